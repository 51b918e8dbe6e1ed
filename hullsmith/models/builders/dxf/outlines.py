"""Which lines of a drawing are the plate, how large it is, and where it lies."""

import math
import re
from collections.abc import Sequence

import numpy as np
import shapely

from hullsmith.errors import InputError, located, suggestion
from hullsmith.models.builders.dxf.contours import BrokenContourError, closed_contours, edges_through
from hullsmith.models.builders.dxf.frames import looks_framed, within_frame
from hullsmith.models.geometry.arcs import Edge, Point
from hullsmith.models.geometry.outline import Motion, Outline
from hullsmith.parametric.dxf_document import Stroke, read_dxf
from hullsmith.parametric.schema.drawn import DrawnOutline
from hullsmith.parametric.units import LENGTH

UNIT_CODES = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
SIZE_RANGE_MM = 20.0, 100_000.0
# Without a unit in the file, one is taken only where it alone gives a plate that a mill could roll.
STOCK_MM = 5_000.0, 25_000.0
OFF_PLANE_MM = 0.5
_LINES = "line", "arc", "curve"
_NOT_CUT = re.compile(
    r"(?<![a-z])(dim(s|ension\w*)?|defpoints|te?xt\w*|notes?|anno\w*|hatch(ing)?|border|frame|sheet|title\w*|stock"
    r"|mark(s|ing\w*)?|etch\w*|engrav\w*|scribe|bend\w*|cent(er|re)\w*|axis|hidden|construction|viewports?)(?![a-z])"
)
_CUT = re.compile(r"cut|outer|inner|outline|contour|hole|opening|drill|plate|part|profile")
_NAME_THE_LAYER = "name the layers to cut with `layer`"


def drawn_outline(keys: DrawnOutline, notes: list[str]) -> Outline:
    """In the coordinates of the plate's plane."""
    assert keys.file
    sketch = read_dxf(keys.file)
    with located(file=keys.file):
        strokes, left_out = _to_cut(sketch.strokes, keys.layer)
        points = np.concatenate([each.points for each in strokes])
        unit = keys.units or _unit(sketch.unit_code, np.ptp(points, axis=0)[:2])
        scale = LENGTH.units[unit]
        if np.ptp(points[:, 2]) * scale > OFF_PLANE_MM:
            raise InputError(f"has lines {np.ptp(points[:, 2]):g} {unit} apart in z; draw the plate flat in x and y")
        if not SIZE_RANGE_MM[0] <= (size := np.ptp(points, axis=0).max()) * scale <= SIZE_RANGE_MM[1]:
            raise InputError(f'is {size:.6g} {unit} across; say what it is drawn in, as in units = "mm"')
        marks = [each.points[0, :2] * scale for each in sketch.strokes if each.kind == "DIMENSION"]
        try:
            outline, is_framed = _unframed(strokes, scale, keys, np.reshape(marks, (-1, 2)))
        except BrokenContourError as error:
            where = ", ".join(f"{at / scale:.6g}" for at in error.at)
            layers = ", ".join(sorted({each.layer for each in strokes}))
            raise InputError(
                f"{error} at ({where}); it must hold one closed outline and its holes. Mend the drawing, "
                f"{_NAME_THE_LAYER} (read: {layers}), widen `gap`, or write frame = true if it has a frame"
            ) from None
    source = "" if keys.units or sketch.unit_code else " (the file names no unit)"
    left_out += ["the frame"] * is_framed
    notes.append(
        f"{keys.file.name}: read in {unit}{source} as a plate of {outline.size[0]:.0f} x {outline.size[1]:.0f} mm "
        f"with {len(outline.holes)} hole{'s' * (len(outline.holes) != 1)}"
        + f"; not cut: {', '.join(left_out)}"
        * bool(left_out)
    )
    return _placed(outline, keys)


def _to_cut(strokes: Sequence[Stroke], named: Sequence[str]) -> tuple[list[Stroke], list[str]]:
    """With words for what is left out."""
    drawn = [each for each in strokes if each.kind != "DIMENSION"]
    layers = {each.layer.lower(): each.layer for each in drawn}
    for name in (name for name in named if name.lower() not in layers):
        raise InputError(f"has no lines on a layer '{name}'; {suggestion(name, layers.values())}")
    shown = {each.layer.lower() for each in drawn if each.is_shown}
    wanted = {name.lower() for name in named} or {name for name in shown if not _NOT_CUT.search(name)}
    own = [each for each in drawn if each.layer.lower() in wanted and (each.is_shown or named)]
    solid = [each for each in own if not each.is_dashed] or own
    for each in (each for each in solid if each.kind not in _LINES):
        raise InputError(f"has a {each.kind} on layer '{each.layer}'; explode it into lines and arcs")
    if not (solid := [each for each in solid if len(each.points)]):
        advice = f"{_NAME_THE_LAYER}: {', '.join(layers.values())}" if layers else "draw the plate there"
        raise InputError(f"has no lines to cut in its model space; {advice}")
    left_out = [f"layer {layers[name]}" for name in sorted(set(layers) - wanted)]
    return solid, left_out + ["dashed lines"] * (len(solid) < len(own))


def _unit(code: int, size: np.ndarray) -> str:
    if code in UNIT_CODES:
        return UNIT_CODES[code]
    sizes = {unit: np.sort(size) * LENGTH.units[unit] for unit in ("mm", "in", "m")}
    likely = [unit for unit, each in sizes.items() if each[0] >= SIZE_RANGE_MM[0] and (each <= STOCK_MM).all()]
    if code or not (likely == ["mm"] or (sizes["mm"] > STOCK_MM).any()):
        raise InputError(
            f'is {size[0]:.6g} x {size[1]:.6g} and names no unit that is known; give one, as in units = "mm"'
        )
    return "mm"


def _unframed(strokes: list[Stroke], scale: float, keys: DrawnOutline, dimensions: np.ndarray) -> tuple[Outline, bool]:
    drawn = [(edge, each.layer) for each in strokes for edge in edges_through(each.kind, each.points[:, :2] * scale)]
    edges = [edge for edge, _ in drawn]
    inner = within_frame(edges, keys.gap) if keys.frame is not False else []
    if keys.frame and not inner:
        raise InputError("has no rectangle round the plate, though `frame` says so; leave that key out")
    if keys.frame or not inner:
        return _plate([edges[index] for index in inner] or edges, keys.gap), bool(inner)
    doubt = InputError("is either a plate in a frame or a rectangle with openings; write frame = true or frame = false")
    try:
        whole = _plate(edges, keys.gap)
    except BrokenContourError as error:
        try:
            framed = _plate([edges[index] for index in inner], keys.gap)
        except BrokenContourError:
            raise error from None
        # A hole has no holes. Without any it may be one, in a plate with stray lines on it.
        if not framed.holes:
            raise doubt from None
        return framed, True
    within = {drawn[index][1] for index in inner}
    border = {drawn[index][1] for index in set(range(len(drawn))) - set(inner)}
    is_named = any(_CUT.search(name.lower()) for name in border) or all("hole" in name.lower() for name in within)
    if not is_named and (within.isdisjoint(border) or looks_framed(whole, dimensions)):
        raise doubt
    if len(whole.holes) == 1 and within == border and looks_framed(whole, dimensions) and border != {"CUT"}:
        raise doubt
    return whole, False


def _plate(edges: Sequence[Edge], gap: float) -> Outline:
    figures = sorted(map(Outline.of, closed_contours(edges, gap)), key=lambda each: -each.area)
    if not figures:
        raise BrokenContourError("no contour closes", edges[0].start)
    for each in figures:
        if len(each.outer) + len(each.circles) < 3 or each.area < gap**2:
            raise BrokenContourError("a contour has no area", each.outer[0][:2])
        if not each.polygon.is_valid:
            raise BrokenContourError("a contour crosses itself", _fault(each))
    outer, *holes = figures
    for hole in (hole for hole in holes if not outer.polygon.contains_properly(hole.polygon)):
        problem = "two contours cross" if outer.polygon.intersects(hole.polygon) else "a second outer contour lies"
        raise BrokenContourError(problem, hole.outer[0][:2])
    polygons = np.array([hole.polygon for hole in holes], object)
    for one, other in shapely.STRtree(polygons).query(polygons, "intersects").T.tolist():
        if one < other:
            raise BrokenContourError("a contour lies in or across a hole", holes[other].outer[0][:2])
    return Outline(outer.outer, tuple(hole.outer for hole in holes))


def _fault(figure: Outline) -> Point:
    found = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(figure.polygon))
    return (float(found[1]), float(found[2])) if found else figure.outer[0][:2]


def _placed(outline: Outline, keys: DrawnOutline) -> Outline:
    cosine, sine = (round(each(math.radians(keys.turn)), 15) for each in (math.cos, math.sin))
    hand = -1 if keys.mirror else 1
    turned = outline.moved(Motion((hand * cosine, hand * sine), (-sine, cosine)))
    (left, _), (bottom, _) = turned.extent
    shift = (keys.corner[0] - left, keys.corner[1] - bottom) if keys.corner else keys.origin or (0.0, 0.0)
    return turned.moved(Motion(shift=shift))
