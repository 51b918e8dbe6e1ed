"""Showing a chapter, and writing it where that is asked for."""

from collections.abc import Sequence
from pathlib import Path

import typer

from hullsmith.cli import doors
from hullsmith.cli.console import file_record, print_files, print_json, print_tables, say, warn
from hullsmith.export.chapters.chapter import Chapter

FAILED_CHECK = 1


def present(
    chapter: Chapter,
    output: Path | None = None,
    *,
    as_json: bool,
    force: bool = False,
    strict: bool = False,
    in_full: bool = False,
    notes: Sequence[str] = (),
    files: Sequence[Path] = (),
) -> None:
    """`notes` have been shown already, and `files` written."""
    for note in chapter.notes:
        warn(note)
    files = [*files, *(doors.saving.save_chapter(chapter, output, force=force) if output else ())]
    if as_json:
        print_json({**chapter.record, "notes": [*notes, *chapter.notes], **file_record(files)})
    else:
        print_tables(table for table in chapter.tables if in_full or not table.is_detail)
        print_files(files)
        for line in chapter.summary:
            say(line)
    if strict and chapter.failures:
        raise typer.Exit(FAILED_CHECK)
