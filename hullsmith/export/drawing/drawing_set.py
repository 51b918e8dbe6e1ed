"""Which drawings a structure gets, and writing them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any

from ezdxf.document import Drawing

from hullsmith.errors import InputError
from hullsmith.export.drawing.dxf import sheet_document
from hullsmith.export.drawing.ink import Ink, page_ink
from hullsmith.export.drawing.own_title_block import OwnTitleBlock
from hullsmith.export.drawing.papers import scale_name
from hullsmith.export.drawing.pdf import write_pdf
from hullsmith.export.drawing.sheet import Page, Sheet, lay_out
from hullsmith.export.drawing.sheets.block import block_sheets
from hullsmith.export.drawing.sheets.bulkhead import bulkhead_sheet
from hullsmith.export.drawing.sheets.cylinder import cylinder_sheets
from hullsmith.export.drawing.sheets.double_bottom import double_bottom_sheets
from hullsmith.export.drawing.sheets.general import asked_sheets, removal_sheet, three_views_sheet
from hullsmith.export.drawing.sheets.lines_plan import lines_plan_sheet
from hullsmith.export.drawing.sheets.panel import panel_sheets
from hullsmith.export.drawing.sheets.shaped_block import shaped_block_sheets
from hullsmith.export.drawing.subject import Subject
from hullsmith.export.drawing.title_block import StandardTitleBlock, TitleBlock
from hullsmith.export.saving.files import distinct_stems
from hullsmith.models.hull.shaped import ShapedForm
from hullsmith.models.structure import Structure
from hullsmith.parametric.schema.block import Block
from hullsmith.parametric.unit_systems import UnitSystem


def _block_sheets(subject: Subject, name: str, keys: Block) -> Iterator[Sheet]:
    mould = subject.structure.mould
    is_plated = mould and (keys.bottom or keys.side or keys.bilge or keys.ends or keys.deck)
    return shaped_block_sheets(subject, name, keys, mould) if mould and is_plated else block_sheets(subject, name, keys)


_SHEETS: dict[str, Callable[[Subject, str, Any], Iterator[Sheet]]] = {
    "block": _block_sheets,
    "cylinder": cylinder_sheets,
    "double_bottom": double_bottom_sheets,
    "panel": panel_sheets,
    "sponson": lambda subject, name, keys: panel_sheets(subject, name, keys.as_panel, "Sponson"),
}


def has_drawings(structure: Structure) -> bool:
    return bool(structure.parts) or _has_lines_plan(structure)


def _has_lines_plan(structure: Structure) -> bool:
    asked = structure.project.drawing.lines_plan
    if asked and structure.hull is None:
        raise InputError("needs a hull; give a [hull] table", key="drawing.lines_plan")
    return isinstance(structure.hull, ShapedForm) if asked is None else asked


@dataclass(frozen=True)
class Drawn:
    stem: str
    title: str
    document: Drawing
    pages: Sequence[Page]
    units: UnitSystem

    @cached_property
    def inks(self) -> list[Ink]:
        return [
            page_ink(page, self.document.paperspace(f"Sheet {number}"), self.units)
            for number, page in enumerate(self.pages, 1)
        ]


def drawings(structure: Structure) -> Iterator[Drawn]:
    project, keys, units = structure.project, structure.project.drawing, structure.project.units
    block: TitleBlock = OwnTitleBlock(keys.title_block) if keys.title_block else StandardTitleBlock(units)
    sheets = list(_sheets(structure))
    stems = distinct_stems(sheet.name for sheet in sheets)
    for number, (sheet, stem) in enumerate(zip(sheets, stems, strict=True), 1):
        scale, pages = lay_out(sheet, units, block.size)
        fields = {
            "PROJECT": project.ship.name,
            "COMPANY": keys.company or "",
            "TITLE": sheet.title,
            "SCALE": scale_name(scale, units),
            "UNITS": "ft-in, lb" if units.is_imperial else "mm, kg",
            "MASS": "" if sheet.mass is None else units.say(sheet.mass, "kg", ".1f"),
            "DATE": keys.date or date.today().isoformat(),
            "DRAWING_NUMBER": f"{keys.number or 'HS'}-{number:02}",
            "REVISION": keys.revision,
        }
        fields |= {tag.upper(): text for tag, text in keys.fields.items()}
        yield Drawn(stem, sheet.title, sheet_document(pages, block, fields, units), pages, units)


def write_drawings(folder: Path, drawn: Sequence[Drawn]) -> None:
    for each in drawn:
        each.document.saveas(folder / f"{each.stem}.dxf")
    write_pdf(folder / "drawings.pdf", (ink for each in drawn for ink in each.inks))


def _sheets(structure: Structure) -> Iterator[Sheet]:
    """A component that is partly cut out is drawn as it stays; one that goes wholly, as it was."""
    if (form := structure.hulls.envelope) and _has_lines_plan(structure):
        lines = lines_plan_sheet(form, structure.project.ship.length, structure.project.units)
        yield replace(lines, is_packed=structure.mould is not None)
    for table, name, keys in structure.project.components():
        own = [part for part in structure.parts if part.component == name and not part.assembly]
        own = [part for part in own if part.status != "removed" or keys.status == "removed"]
        panels = [panel for panel in structure.panels if panel.component == name and table not in _SHEETS]
        for panel in panels:
            if parts := [part for part in own if panel.owns(part)]:
                yield bulkhead_sheet(Subject(structure, parts), panel)
        if own and not panels:
            subject = Subject(structure, own)
            yield from _SHEETS[table](subject, name, keys) if table in _SHEETS else [three_views_sheet(subject, name)]
    for name in structure.project.assemblies:
        own = [part for part in structure.parts if part.assembly == name]
        if own := [part for part in own if part.status != "removed"] or own:
            yield three_views_sheet(Subject(structure, own), name)
    if removed := [part for part in structure.parts if part.status == "removed"]:
        yield removal_sheet(Subject(structure, removed))
    yield from asked_sheets(Subject(structure, structure.on_board()))
