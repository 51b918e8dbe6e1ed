"""Writing outputs whole or not at all, and never over a file that is the user's own."""

import hashlib
import json
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from hullsmith.errors import InputError

SIGNATURE = "Written by Hullsmith"
MANIFEST = ".hullsmith.json"
_SIGNED_WITHIN_BYTES = 2000
_DEVICE_NAMES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)")


def file_stems(names: Iterable[str]) -> dict[str, str]:
    unique = list(dict.fromkeys(names))
    return dict(zip(unique, distinct_stems(unique), strict=True))


def distinct_stems(names: Iterable[str]) -> Iterator[str]:
    """For each name a stem that is safe on every system, and distinct even where case is ignored."""
    taken: set[str] = set()
    for name in names:
        safe = re.sub(r"[^\w+-]+", "_", name).encode()[:120].decode(errors="ignore").strip("_+-") or "unnamed"
        stem = safe = f"{safe}_" if _DEVICE_NAMES.fullmatch(safe) else safe
        number = 1
        while stem.casefold() in taken:
            number += 1
            stem = f"{safe}_{number}"
        taken.add(stem.casefold())
        yield stem


@dataclass
class Staging:
    """A hidden folder to write into. `published` is filled once everything is in its place."""

    folder: Path
    published: list[Path] = field(default_factory=list)

    def path(self, *steps: str) -> Path:
        path = self.folder.joinpath(*steps)
        path.parent.mkdir(parents=True, exist_ok=True)
        return path


@contextmanager
def _staged_in(folder: Path) -> Iterator[Staging]:
    created = [each for each in (folder, *folder.parents) if not each.exists()]
    staging = None
    try:
        folder.mkdir(parents=True, exist_ok=True)
        staging = Staging(Path(tempfile.mkdtemp(prefix=".hullsmith-", dir=folder)))
        yield staging
    except OSError as error:
        if "shared object" in str(error):
            raise
        reason = "it is a file" if folder.is_file() else error.strerror or error
        raise InputError(f"cannot be written to ({reason}); choose another folder or make room", file=folder) from None
    finally:
        if staging:
            shutil.rmtree(staging.folder, ignore_errors=True)
        for each in created:
            with suppress(OSError):
                each.rmdir()


@contextmanager
def single_file(target: Path, *, force: bool = False) -> Iterator[Path]:
    """A path to write to, which becomes `target` if the block ends well."""
    with _staged_in(target.parent) as staging:
        _check_replaceable(target, None, force)
        yield staging.path(target.name)
        staging.path(target.name).replace(target)


@contextmanager
def output_folder(folder: Path, maker: str, *, force: bool = False) -> Iterator[Staging]:
    """Files staged in the block replace those that the same `maker` left in `folder` before."""
    with _staged_in(folder) as staging:
        yield staging
        manifest = _read_manifest(folder)
        staged = sorted(path for path in staging.folder.rglob("*") if path.is_file())
        fresh = {path.relative_to(staging.folder).as_posix(): _digest(path) for path in staged}
        known = {name: digest for files in manifest.values() for name, digest in files.items()}
        for name in fresh:
            _check_replaceable(folder / name, known.get(name), force)
        for name in fresh:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
        stale = {name: digest for name, digest in manifest.get(maker, {}).items() if name not in fresh}
        others = {key: {name: files[name] for name in files.keys() - fresh} for key, files in manifest.items()}
        staging.path(MANIFEST).write_text(json.dumps(others | {maker: fresh}, indent=1, sort_keys=True), "utf-8")
        _swap_in(staging, folder, [*fresh, MANIFEST])
        for name, digest in stale.items():
            path = folder / name
            if path.resolve().is_relative_to(folder.resolve()) and path.is_file() and _digest(path) == digest:
                path.unlink()
        staging.published = [folder / name for name in fresh]


def _swap_in(staging: Staging, folder: Path, names: list[str]) -> None:
    """If one file cannot be replaced, as when CAD holds it open, the earlier set comes back."""
    earlier = Path(tempfile.mkdtemp(dir=staging.folder))
    done = []
    try:
        for number, name in enumerate(names):
            if (folder / name).exists():
                (folder / name).replace(earlier / str(number))
            done.append(name)
            staging.path(name).replace(folder / name)
    except BaseException:
        for number, name in enumerate(names):
            if (earlier / str(number)).exists():
                (earlier / str(number)).replace(folder / name)
            elif name in done:
                (folder / name).unlink(missing_ok=True)
        raise


def _check_replaceable(target: Path, digest: str | None, force: bool) -> None:
    if target.is_dir():
        raise InputError("is a folder, where a file is to be written; choose another name", file=target)
    if force or not target.exists() or target.stat().st_size == 0:
        return
    if digest is not None:
        if _digest(target) != digest and not _is_plain_export(target):
            raise InputError(
                "was changed after Hullsmith wrote it; move it, or pass --force to replace it", file=target
            )
    elif not _is_signed(target):
        raise InputError("exists, and Hullsmith did not write it; move it, or pass --force to replace it", file=target)


def _is_plain_export(path: Path) -> bool:
    """`export` may have written over a file of `build`; no program that edits STEP keeps our header."""
    return path.suffix == ".step" and _is_signed(path)


def _is_signed(path: Path) -> bool:
    with path.open("rb") as stream:
        return SIGNATURE.encode() in stream.read(_SIGNED_WITHIN_BYTES)


def _digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _read_manifest(folder: Path) -> dict[str, dict[str, str]]:
    """A damaged manifest counts as none: the files are then taken for the user's own."""
    try:
        content = json.loads((folder / MANIFEST).read_text("utf-8"))
        return {maker: {name: str(digest) for name, digest in files.items()} for maker, files in content.items()}
    except (OSError, ValueError, AttributeError):
        return {}
