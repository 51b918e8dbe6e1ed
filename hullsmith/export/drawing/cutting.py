"""DXF files for the cutter: one for each piece mark, and one for each stock plate. The templates go with them."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from pathlib import Path

import shapely
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment

from hullsmith.analysis.production.blanks import Blank
from hullsmith.analysis.production.plan import ProductionPlan
from hullsmith.export.chapters.production import nest_names
from hullsmith.export.drawing.datums import side_letter
from hullsmith.export.drawing.lettering import literal, text_width
from hullsmith.export.drawing.papers import file_unit
from hullsmith.export.drawing.style import BLACK, BLUE, GREY, RED, TEXT_STYLE, Layer, in_file, new_document
from hullsmith.export.drawing.templates import write_template
from hullsmith.export.saving.files import Staging, file_stems
from hullsmith.models.geometry.booleans import valid
from hullsmith.models.geometry.outline import Outline
from hullsmith.parametric.unit_systems import UnitSystem

GREEN, MAGENTA = 3, 6
LAYERS = {
    "CUT": Layer(BLACK, 25),
    "MARKING": Layer(BLUE, 13),
    "MARKING-FAR": Layer(GREEN, 13),
    "BEND": Layer(RED, 13),
    "PIECE-MARK": Layer(MAGENTA, 13),
    "STOCK": Layer(GREY, 13),
    "NOTE": Layer(GREY, 13),
}
LEAST_STRAIN = 1e-4
TALLEST_MARK_MM = 80.0


def stage_cutting_files(staging: Staging, plan: ProductionPlan, units: UnitSystem) -> None:
    stems = file_stems(blank.part.mark for blank, _ in plan.plates)
    for blank, count in plan.plates:
        part = blank.part
        notes = [f"{count} OFF  {units.scantling(part.section)}  {part.material.name}", units.forming(blank.forming)]
        notes += [*_hand_notes(blank), *_strain_notes(plan, blank)]
        _write(staging.path("parts", f"{stems[part.mark]}.dxf"), [blank], blank.outline, notes, units)
    for name, nest in zip(nest_names(plan.nests, units), plan.nests, strict=True):
        length, width = nest.size
        note = f"{' × '.join(map(units.gauge, (length, width, nest.thickness)))}  {nest.material.name}"
        note += f"  YIELD {100 * nest.used / nest.area:.0f} %"
        stock = Outline.rectangle((0, length), (0, width))
        _write(staging.path("nesting", f"{name}.dxf"), nest.blanks, stock, [note], units, is_stock=True)
    stems = file_stems(each.part.mark for each in plan.templates)
    for template in plan.templates:
        write_template(staging.path("templates", f"{stems[template.part.mark]}.dxf"), template, units)


def _hand_notes(blank: Blank) -> Iterator[str]:
    """A plate and its mirror image are cut alike, and differ only in the face that is marked and bent."""
    part = blank.part
    if part.shape.is_faired:
        side = {"P": "PORT SIDE", "S": "STARBOARD SIDE", "": "ON THE CENTRELINE"}[side_letter([part])]
        face = "UNDERSIDE" if part.role == "deck" else "INBOARD FACE"
        yield f"{side}. THE {face} IS SHOWN AND MARKED. FORWARD IS TO THE RIGHT."


def _strain_notes(plan: ProductionPlan, blank: Blank) -> Iterator[str]:
    if abs(blank.strain) >= LEAST_STRAIN:
        kind = "STRETCH" if blank.strain > 0 else "SHRINKAGE"
        yield f"GREATEST MEMBRANE STRAIN {100 * abs(blank.strain):.2f} % ({kind})"
    elif blank.part.shape.is_faired:
        yield f"MEMBRANE STRAIN UNDER {100 * LEAST_STRAIN:g} %"
    if plan.is_overstrained(blank):
        yield f"OVER THE LIMIT OF {100 * plan.strain_limit:g} %: PRESS OR HEAT, WITH GREEN"


def _write(
    path: Path,
    blanks: Sequence[Blank],
    extent: Outline,
    notes: Sequence[str],
    units: UnitSystem,
    *,
    is_stock: bool = False,
) -> None:
    document, unit = new_document(LAYERS, units), file_unit(units)
    space, (length, width) = document.modelspace(), (size / unit for size in extent.size)
    if is_stock:
        space.add_lwpolyline(in_file(extent.outer, units), format="xyb", close=True, dxfattribs={"layer": "STOCK"})
    for blank in blanks:
        # Holes first, while the plate is still held by its surroundings.
        for contour in (*blank.outline.holes, blank.outline.outer):
            space.add_lwpolyline(in_file(contour, units), format="xyb", close=True, dxfattribs={"layer": "CUT"})
        lines = [(each.line, "MARKING-FAR" if each.is_far else "MARKING") for each in blank.markings]
        for line, layer in (*lines, *((bend, "BEND") for bend in blank.bends)):
            space.add_lwpolyline((shapely.get_coordinates(line) / unit).tolist(), dxfattribs={"layer": layer})
        figures = [] if is_stock else _radii(document, blank, units)
        _piece_mark(document, blank, [*(line for line, _ in lines), *blank.bends, *figures], unit)
    height = max(length, width) / 60
    # Many a cutter's program takes no notice of the units that a file declares.
    for row, note in enumerate(filter(None, [*notes, "UNITS: INCHES" * units.is_imperial]), 1):
        style = {"layer": "NOTE", "style": TEXT_STYLE}
        space.add_text(literal(note), height=height, dxfattribs=style).set_placement((0, -2 * row * height))
    document.set_modelspace_vport(1.3 * max(width, length / 1.5), (length / 2, width / 2))
    document.saveas(path)


def _radii(document: Drawing, blank: Blank, units: UnitSystem) -> list[shapely.Polygon]:
    """Each starts at its point of a roll line, small enough to keep apart. Returns the room that they take."""
    words = [f"R{units.marked(abs(each.size))} {'HOLLOW' if each.size > 0 else 'CROWN'}" for each in blank.radii]
    points, unit = shapely.get_coordinates([each.at for each in blank.radii]), file_unit(units)
    width = max((text_width(each, 1) for each in words), default=0) + 1
    gaps = [max(abs(x0 - x1) / width, abs(y0 - y1) / 1.6) for (x0, y0), (x1, y1) in combinations(points, 2)]
    height = min(TALLEST_MARK_MM / 2, min(blank.outline.size) / 8, *gaps)
    for text, (x, y) in zip(words, points.tolist(), strict=True):
        document.modelspace().add_circle((x / unit, y / unit), height / 4 / unit, dxfattribs={"layer": "NOTE"})
        style = {"layer": "NOTE", "style": TEXT_STYLE}
        written = document.modelspace().add_text(literal(text), height=height / unit, dxfattribs=style)
        written.set_placement(((x + height / 2) / unit, (y + height / 4) / unit))
    return [shapely.box(x, y, x + width * height, y + 1.5 * height) for x, y in points.tolist()]


def _piece_mark(document: Drawing, blank: Blank, lines: Sequence[shapely.Geometry], unit: float) -> None:
    """Within the largest circle that is clear of edges and lines."""
    figure = valid(blank.outline.polygon)  # at a hairline tip the chords of two arcs may cross
    clear = figure.simplify(0.5).difference(shapely.buffer(shapely.GeometryCollection(list(lines)), 8, quad_segs=1))
    ray = shapely.maximum_inscribed_circle(figure if clear.is_empty else clear, max(blank.outline.size) / 300)
    words = blank.part.mark
    height = min(TALLEST_MARK_MM, 1.8 * ray.length / (text_width(words, 1) ** 2 + 1) ** 0.5)
    style = {"layer": "PIECE-MARK", "style": TEXT_STYLE}
    text = document.modelspace().add_text(literal(words), height=max(height, 0.5) / unit, dxfattribs=style)
    text.set_placement([at / unit for at in ray.coords[0]], align=TextEntityAlignment.MIDDLE_CENTER)
