"""A chapter's tables and plots as files."""

from pathlib import Path

from hullsmith.export.chapters.chapter import Chapter
from hullsmith.export.saving.files import Staging, file_stems, output_folder, single_file
from hullsmith.export.tables.spreadsheets import write_csv, write_xlsx


def stage_chapter(staging: Staging, chapter: Chapter, *within: str) -> None:

    tables = [table for table in chapter.tables if table.rows]
    stems = file_stems([*(table.title for table in tables), *chapter.figures])
    if tables:
        write_xlsx(staging.path(*within, f"{chapter.name}.xlsx"), tables)
    for table in tables:
        write_csv(staging.path(*within, f"{chapter.name}.{stems[table.title].lower()}.csv"), table)
    for name, figure in chapter.figures.items():
        figure().savefig(staging.path(*within, f"{chapter.name}.{stems[name].lower()}.png"), dpi=130)


def save_chapter(chapter: Chapter, target: Path, *, force: bool) -> list[Path]:
    """To one workbook, to a CSV file of the first table, or everything to a folder."""

    ending, tables = target.suffix.lower(), [table for table in chapter.tables if table.rows] or chapter.tables[:1]
    if ending in (".csv", ".xlsx"):
        with single_file(target, force=force) as path:
            write_csv(path, tables[0]) if ending == ".csv" else write_xlsx(path, tables)
        return [target]
    with output_folder(target, chapter.name, force=force) as staging:
        stage_chapter(staging, chapter)
    return staging.published
