"""A changed project as text again, with the comments and the layout of its file."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import tomlkit

from hullsmith.parametric.overrides import dotted, leaves
from hullsmith.parametric.reader import Source


def named_files(source: Source) -> Iterator[tuple[str, Path]]:
    """The key and the path of each file that the project reads."""
    for steps, value in leaves(source.content):
        if steps[-1] in ("file", "title_block", "outline") and steps[0] != "parameters" and isinstance(value, str):
            yield dotted(steps), source.path.parent / value.replace("\\", "/")


def project_text(source: Source, folder: Path) -> str:
    """For a file in `folder`, from where its paths must still lead to the same files."""
    if folder.resolve() != source.path.parent.resolve():
        source = source.changed({key: _seen_from(folder, path) for key, path in named_files(source)})
    document = tomlkit.parse(source.text)
    _update(document, source.content, depth=0)
    return tomlkit.dumps(document)


def _seen_from(folder: Path, path: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return path.resolve().as_posix()


def _update(written: Any, content: Any, depth: int) -> None:
    """Only what differs is touched."""
    for key in [key for key in written if key not in content] if isinstance(content, dict) else ():
        del written[key]
    for key, value in content.items() if isinstance(content, dict) else enumerate(content):
        old = written.get(key) if isinstance(content, dict) else written[key]
        are_tables = isinstance(old, dict) and isinstance(value, dict)
        if are_tables or (isinstance(old, list) and isinstance(value, list | tuple) and len(old) == len(value)):
            _update(old, value, depth + 1)
        elif old != value:
            written[key] = value if depth == 0 else _inline(value)


def _inline(value: object) -> object:
    if isinstance(value, dict):
        pairs = (
            f"{tomlkit.key(key).as_string()} = {tomlkit.item(_inline(each)).as_string()}" for key, each in value.items()
        )
        return tomlkit.value(f"{{ {', '.join(pairs)} }}")
    if isinstance(value, list | tuple):
        return tomlkit.value(f"[{', '.join(tomlkit.item(_inline(each)).as_string() for each in value)}]")
    return value
