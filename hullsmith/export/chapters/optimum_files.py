"""The optimiser's result, kept beside the project file that it wrote, for that file's report."""

import json
from dataclasses import asdict
from pathlib import Path

from hullsmith.export.chapters.chapter import Chapter
from hullsmith.export.saving.files import SIGNATURE, single_file
from hullsmith.export.saving.project_files import seal_of
from hullsmith.export.tables.table import Column, Table
from hullsmith.parametric.reader import Source


def _beside(project: Path) -> Path:
    return project.with_suffix(".optimum.json")


def write_optimum(project: Path, chapter: Chapter, *, force: bool) -> Path:
    seal = seal_of(project.read_text("utf-8"))
    kept = {"about": SIGNATURE, "seal": seal, "summary": chapter.summary, "record": chapter.record}
    with single_file(_beside(project), force=force) as path:
        path.write_text(json.dumps(kept | {"tables": [asdict(table) for table in chapter.tables]}), "utf-8")
    return _beside(project)


def read_optimum(source: Source) -> Chapter | None:
    """None if there is none, or if the project has changed since."""
    try:
        kept = json.loads(_beside(source.path).read_text("utf-8"))
        tables = [
            Table(each["title"], [Column(**column) for column in each["columns"]], each["rows"])
            for each in kept["tables"]
        ]
        is_current = kept["seal"] == seal_of(source.text) and source.is_as_read
        return Chapter("optimum", "Optimisation", tables, kept["record"], kept["summary"]) if is_current else None
    except (OSError, ValueError, KeyError, TypeError):
        return None
