"""Tables as CSV and as xlsx. What a user typed stays text in both."""

import csv
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from hullsmith.export.saving.files import SIGNATURE
from hullsmith.export.tables.table import SIGNIFICANT, Cell, Table

_FORMULA_STARTS = ("=", "+", "-", "@")


def write_csv(path: Path, table: Table) -> None:
    """Without a total row, so that the columns can be summed. The byte-order mark is for Excel."""
    with path.open("w", encoding="utf-8-sig", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(_inert(column.heading, 0) for column in table.columns)
        for row in table.rows:
            writer.writerow(_inert(cell, column.digits) for column, cell in zip(table.columns, row, strict=True))


def _inert(cell: Cell, digits: int | None) -> Cell:
    if isinstance(cell, str):
        return f"'{cell}" if cell.lstrip().startswith(_FORMULA_STARTS) else cell
    return round(cell, (digits or 0) + 2) + 0 if cell and digits != SIGNIFICANT else cell


def write_xlsx(path: Path, tables: Sequence[Table]) -> None:
    """One sheet for each table. Totals are formulas, so they follow a user's edits."""
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = SIGNATURE
    for table in tables:
        _fill(book.create_sheet(re.sub(r"[\\/*?:\[\]']", " ", table.title)[:29].strip()), table)
    book.save(path)


def _fill(sheet: Any, table: Table) -> None:
    total, texts = table.total, table.texts()
    last = len(table.rows) + 1
    for index, column in enumerate(table.columns):
        letter = get_column_letter(index + 1)
        heading = _put(sheet[f"{letter}1"], column.heading)
        heading.font, heading.fill = Font(bold=True), PatternFill("solid", fgColor="DDE5EE")
        heading.alignment = Alignment(horizontal="left" if column.digits is None else "right")
        cells = [_put(sheet[f"{letter}{number}"], row[index]) for number, row in enumerate(table.rows, 2)]
        for cell in cells if column.product_of else ():
            cell.value = "=" + "*".join(
                f"{get_column_letter(factor + 1)}{cell.row}" for factor in column.product_of or ()
            )
        if total:
            foot = _put(sheet[f"{letter}{last + 1}"], total[index])
            foot.font, foot.border = Font(bold=True), Border(top=Side("thin"))
            values = f"{letter}2:{letter}{last}"
            if column.is_summed:
                foot.value = f"=SUM({values})"
            elif column.weighted_by is not None:
                by = get_column_letter(column.weighted_by + 1)
                weights = f"{by}2:{by}{last}"
                is_known = f"AND(COUNT({values})=ROWS({values}),SUM({weights})<>0)"
                foot.value = f'=IF({is_known},SUMPRODUCT({weights},{values})/SUM({weights}),"unknown")'
            cells.append(foot)
        for cell in cells if column.digits not in (None, SIGNIFICANT) else ():
            cell.number_format = f"{0:.{column.digits}f}"
        widest = max(len(text) for text in (column.heading, *(row[index] for row in texts)))
        sheet.column_dimensions[letter].width = min(widest + 3, 70)
    sheet.freeze_panes = "A2"


def _put(cell: Any, value: Cell) -> Any:
    cell.value = None if value == "" else value
    if value and isinstance(value, str):
        cell.data_type = "s"
    return cell
