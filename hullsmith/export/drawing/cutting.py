"""DXF files for the cutter: one for each piece mark, and one for each stock plate."""

from collections.abc import Sequence
from pathlib import Path

import shapely
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment

from hullsmith.analysis.production.blanks import Blank
from hullsmith.analysis.production.plan import ProductionPlan
from hullsmith.export.chapters.production import nest_names
from hullsmith.export.drawing.lettering import literal, text_width
from hullsmith.export.drawing.style import BLACK, BLUE, GREY, RED, TEXT_STYLE, Layer, new_document
from hullsmith.export.saving.files import Staging, file_stems
from hullsmith.models.geometry.outline import Outline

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
TALLEST_MARK_MM = 80.0


def stage_cutting_files(staging: Staging, plan: ProductionPlan) -> None:
    stems = file_stems(blank.part.mark for blank, _ in plan.plates)
    for blank, count in plan.plates:
        part = blank.part
        notes = [f"{count} OFF  {part.section}  {part.material.name}", blank.forming]
        _write(staging.path("parts", f"{stems[part.mark]}.dxf"), [blank], blank.outline, notes)
    for name, nest in zip(nest_names(plan.nests), plan.nests, strict=True):
        length, width = nest.size
        note = f"{length:g} × {width:g} × {nest.thickness:g}  {nest.material.name}"
        note += f"  YIELD {100 * nest.used / nest.area:.0f} %"
        _write(
            staging.path("nesting", f"{name}.dxf"),
            nest.blanks,
            Outline.rectangle((0, length), (0, width)),
            [note],
            is_stock=True,
        )


def _write(
    path: Path, blanks: Sequence[Blank], extent: Outline, notes: Sequence[str], *, is_stock: bool = False
) -> None:
    document = new_document(LAYERS)
    space, (length, width) = document.modelspace(), extent.size
    if is_stock:
        space.add_lwpolyline(extent.outer, format="xyb", close=True, dxfattribs={"layer": "STOCK"})
    for blank in blanks:
        # Holes first, while the plate is still held by its surroundings.
        for contour in (*blank.outline.holes, blank.outline.outer):
            space.add_lwpolyline(contour, format="xyb", close=True, dxfattribs={"layer": "CUT"})
        lines = [(each.line, "MARKING-FAR" if each.is_far else "MARKING") for each in blank.markings]
        for line, layer in (*lines, *((bend, "BEND") for bend in blank.bends)):
            space.add_lwpolyline(shapely.get_coordinates(line).tolist(), dxfattribs={"layer": layer})
        _piece_mark(document, blank, [*(line for line, _ in lines), *blank.bends])
    height = max(length, width) / 60
    for row, note in enumerate(filter(None, notes), 1):
        style = {"layer": "NOTE", "style": TEXT_STYLE}
        space.add_text(literal(note), height=height, dxfattribs=style).set_placement((0, -2 * row * height))
    document.set_modelspace_vport(1.3 * max(width, length / 1.5), (length / 2, width / 2))
    document.saveas(path)


def _piece_mark(document: Drawing, blank: Blank, lines: Sequence[shapely.LineString]) -> None:
    """Within the largest circle that is clear of edges and lines."""
    clear = blank.outline.polygon.simplify(0.5).difference(
        shapely.buffer(shapely.GeometryCollection(list(lines)), 8, quad_segs=1)
    )
    ray = shapely.maximum_inscribed_circle(
        blank.outline.polygon if clear.is_empty else clear, max(blank.outline.size) / 300
    )
    words = blank.part.mark
    height = min(TALLEST_MARK_MM, 1.8 * ray.length / (text_width(words, 1) ** 2 + 1) ** 0.5)
    style = {"layer": "PIECE-MARK", "style": TEXT_STYLE}
    text = document.modelspace().add_text(literal(words), height=max(height, 0.5), dxfattribs=style)
    text.set_placement(ray.coords[0], align=TextEntityAlignment.MIDDLE_CENTER)
