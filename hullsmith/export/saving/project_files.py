"""Writing a project file. Its first line seals the rest, so that one which the user has edited is not replaced."""

import hashlib
import re
from pathlib import Path

from hullsmith.errors import InputError
from hullsmith.export.saving.files import single_file
from hullsmith.parametric.reader import Source
from hullsmith.parametric.writer import project_text

_SEAL = re.compile(r"# Sized by Hullsmith \((\w+)\)\n")


def seal_of(text: str) -> str:
    return hashlib.sha256(_SEAL.sub("", text, count=1).encode()).hexdigest()[:12]


def check_target(target: Path, *, force: bool) -> None:
    if target.is_dir():
        raise InputError("is a folder; name the project file to write, as in best.toml", file=target)
    if force or not target.exists():
        return
    text = target.read_text("utf-8", errors="replace")
    if text and not ((seal := _SEAL.match(text)) and seal[1] == seal_of(text)):
        raise InputError("exists, and is your own work; name another file, or pass --force to replace it", file=target)


def write_project(source: Source, target: Path, *, force: bool, is_sealed: bool = True) -> None:
    check_target(target, force=force)
    text = _SEAL.sub("", project_text(source, target.parent), count=1)
    newline = "\r\n" if target.is_file() and b"\r" in target.read_bytes() else "\n"
    with single_file(target, force=True) as path:
        path.write_text(f"# Sized by Hullsmith ({seal_of(text)})\n" * is_sealed + text, "utf-8", newline=newline)
