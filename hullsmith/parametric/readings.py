"""A table of thickness readings: a place and a thickness to a row."""

import re
from collections.abc import Iterator

from hullsmith.parametric.expressions import Scope
from hullsmith.parametric.lists.cells import Cells
from hullsmith.parametric.lists.header import Column
from hullsmith.parametric.lists.stations import station
from hullsmith.parametric.lists.words import side_named
from hullsmith.parametric.schema.items import ListUnits
from hullsmith.parametric.schema.repairs import Reading
from hullsmith.parametric.tables import Grid, Line, heading, is_blank

_THICKNESS = r"(?:thickness|thk|t)"
_MEASURED = (
    rf"(?:(?:gauged|measured|actual|residual|web)(?: {_THICKNESS})?|{_THICKNESS}(?: (?:gauged|measured))?|reading|utm)"
)
_MEANINGS = {
    "x": r"x|position",
    "frame": r"(?:frame|frm?)(?: no)?",
    "y": r"y|(?:distance )?(?:off|from) (?:cl|centre ?line|center ?line)",
    "z": r"z|height|(?:height )?above (?:bl|base|base ?line)",
    "side": r"side|p/s",
    "thickness": _MEASURED,
    "port": rf"(?:{_MEASURED} )?(?:port|p|ps)",
    "starboard": rf"(?:{_MEASURED} )?(?:starboard|stbd|s|sb)",
    "flange": rf"(?:gauged |measured )?flange(?: {_THICKNESS})?",
    "original": rf"(?:original|orig|org|as built|nominal)(?: {_THICKNESS})?|{_THICKNESS} (?:original|as built)",
    "role": r"role",
    "component": r"component",
}
_GAUGED = "thickness", "port", "starboard"
LEAST_MM, MOST_MM = 0.5, 200.0


def read_readings(grid: Grid, scope: Scope, units: ListUnits) -> list[Reading]:
    header = next((line for line in grid.lines if _is_header(line)), None)
    if header is None:
        advice = "head the columns 'frame' or 'x (m)', 'y (m)', 'z (m)' and 'thickness (mm)'"
        raise grid.problem(f"has no header with a place and a thickness; {advice}", grid.lines[0])
    titles, body = grid.under(header)
    columns: dict[str, Column] = {}
    for index, title in enumerate(titles):
        if (meaning := _meaning(title.name)) in columns or (meaning in ("x", "frame") and {"x", "frame"} & {*columns}):
            raise grid.problem(f"has a second column for {meaning}; rename one of them", header, index)
        if meaning:
            kind = "thickness" if meaning in (*_GAUGED, "flange", "original") else meaning
            usual = units.thickness if kind == "thickness" else units.length if kind in ("x", "y", "z") else None
            columns[meaning] = Column(index, (str(header.cell(index)),), kind, title.unit or usual or "")
    used = {column.index for column in columns.values()}
    if others := [f"'{cell}'" for index, cell in enumerate(header.cells) if index not in used and cell != ""]:
        grid.notes.append(f"{grid.path.name}: the columns {', '.join(others)} are not read")
    readings, bare = [], []
    for line in (each for each in body if each.cells != header.cells):
        readings += (own := list(_readings(Cells(grid, line, scope), columns)))
        bare += [str(line.number)] * (not own)
    if not readings:
        raise grid.problem("has no reading under its header", header)
    if bare:
        listed = ", ".join(bare[:5]) + " and more" * (len(bare) > 5)
        grid.notes.append(f"{grid.path.name}: {len(bare)} rows have no thickness, and are left out: {listed}")
    return readings


def _meaning(name: str) -> str:
    return next((meaning for meaning, words in _MEANINGS.items() if re.fullmatch(words, name)), "")


def _is_header(line: Line) -> bool:
    meanings = {_meaning(heading(cell).name) for cell in line.cells}
    return bool(meanings & {*_GAUGED}) and bool(meanings & {"x", "frame", "y", "z"})


def _readings(cells: Cells, columns: dict[str, Column]) -> Iterator[Reading]:
    given = {meaning: column for meaning, column in columns.items() if not is_blank(cells.of(column))}
    for meaning in [each for each in _GAUGED if each in given] or ["flange"] * ("flange" in given):
        along = given.get("x") or given.get("frame")
        x = station(cells, along, "").x.value if along else None
        z = cells.quantity(given["z"]).value if "z" in given else None
        at = x, _y(cells, given, meaning), z
        if at.count(None) > 1:
            raise cells.problem(given[meaning], "has no place; give two of its x, y and z at least")
        flange, original = (_thickness(cells, given[key]) if key in given else None for key in ("flange", "original"))
        yield Reading.model_construct(
            row=cells.line.number,
            at=at,
            hand={"port": 1, "starboard": -1}.get(_side(cells, given, meaning), 0),
            thickness=_thickness(cells, given[meaning]) if meaning in _GAUGED else None,
            flange=flange,
            original=original,
            role=str(cells.of(given["role"])).lower().replace(" ", "_") if "role" in given else "",
            component=str(cells.of(given["component"])) if "component" in given else "",
        )


def _side(cells: Cells, given: dict[str, Column], meaning: str) -> str:
    if meaning in ("port", "starboard") or "side" not in given:
        return meaning
    side = side_named(str(cell := cells.of(given["side"])))
    if side not in ("port", "starboard", "centre"):
        raise cells.problem(given["side"], f"found {cell!r}; write P, S or C")
    return side


def _y(cells: Cells, given: dict[str, Column], meaning: str) -> float | None:
    side = _side(cells, given, meaning)
    if "y" not in given:
        return 0.0 if side == "centre" else None
    figure, own = cells.transverse(given["y"])
    own = own or ("starboard" if figure.value < 0 else None)
    if own in ("port", "starboard") and side in ("port", "starboard") and own != side:
        raise cells.problem(given["y"], f"is to {own}, but the reading is to {side}; mend one")
    if own not in (None, "port", "starboard", "centre"):
        raise cells.problem(given["y"], "names both sides; give each reading a row or a column of its own")
    return {"port": abs(figure.value), "starboard": -abs(figure.value)}.get(own or side, figure.value)


def _thickness(cells: Cells, column: Column) -> float:
    if not LEAST_MM <= (found := cells.quantity(column).value) <= MOST_MM:
        raise cells.problem(column, f"found {found:g} mm; a thickness is from {LEAST_MM:g} to {MOST_MM:g} mm")
    return found
