"""Parts as a ship's drawing shows them: cut steel solid, plates in outline, members as single lines."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import shapely

from hullsmith.export.drawing.sketch import Sketch
from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arc_fitting import fitted_outlines
from hullsmith.models.geometry.arcs import Edge, Point
from hullsmith.models.geometry.booleans import intersect
from hullsmith.models.geometry.outline import Outline, Span, merged, spans_without
from hullsmith.models.geometry.placement import Placement, Vector, dot, unit
from hullsmith.models.geometry.prism import Prism, Slab
from hullsmith.models.parts import Part
from hullsmith.models.roles import ROLES, SHELL_ROLES
from hullsmith.models.shapes.contract import AT_ORIGIN, Shape

FACING = 0.6
SHORTEST_MM = 0.5


@dataclass(frozen=True)
class View:
    """The plane cuts, and its normal points at the viewer. Steel shows from `far` behind it to `near` before."""

    plane: Placement
    far: float
    near: float = 0.0
    window: Outline | None = None
    sloping: Literal["", "deck", "bottom"] = ""
    """Plating that is over, or under, all else in a plan, though its slope takes it past members elsewhere."""

    def seen(self, point: Vector) -> Point:
        return self.plane.local(point)[:2]

    def reach(self, part: Part) -> Span:
        """How far the part extends toward the viewer, from the cut."""
        level = dot(self.plane.origin, self.plane.normal)
        low, high = reach(part.shape, self.plane.normal)
        return low - level, high - level

    def framed(self, outlines: tuple[Outline, ...]) -> tuple[Outline, ...]:
        if not (self.window and outlines):
            return outlines
        return intersect(tuple(sound for each in outlines for sound in _sound(each)), (self.window,))


def reach(shape: Shape, direction: Vector) -> Span:
    """A faired or bent shape's own axes may be askew, so its box in the ship's is the closer."""
    if (shape.is_faired or shape.bend) and max(map(abs, direction)) == 1:
        return shape.box.reach(AT_ORIGIN, direction)
    return shape.local_box.reach(shape.placement, direction)


def _sound(outline: Outline) -> tuple[Outline, ...]:
    """Where arcs meet in a hairline tip, their chords may cross."""
    figure = outline.polygon
    return (outline,) if figure.is_valid else fitted_outlines(shapely.make_valid(figure, method="structure"))


@dataclass(frozen=True)
class Seen:
    """A part in a view. `figure` is what can be seen of it: an area, or lines."""

    part: Part
    how: Literal["cut", "face", "line"]
    figure: shapely.Geometry


@dataclass(frozen=True)
class _Face:
    part: Part
    outline: Outline
    level: float

    @cached_property
    def cover(self) -> shapely.Geometry:
        """A little short of the edge, so that a neighbour's shared edge stays in sight."""
        shapely.prepare(cover := self.outline.polygon.buffer(-0.05, join_style="mitre"))
        return cover


def project(sketch: Sketch, view: View, parts: Iterable[Part]) -> list[Seen]:
    faces: list[_Face] = []
    lines: list[Part] = []
    cuts: list[tuple[Part, Outline]] = []
    for part in parts:
        low, high = view.reach(part)
        if high < -view.far or low > view.near or not _is_in_window(view, part):
            continue
        how = _manner(view, part, is_cut=low < 0 < high)
        if how == "face":
            slab = Slab(view.plane, -view.far, max(view.near, high) + 1)
            level = {"deck": 0.0, "bottom": -view.far}[part.role] if part.role == view.sloping else high
            shadow = part.shape.footprint if _is_free_bar(part) else part.shape.silhouette
            faces += [_Face(part, outline, level) for outline in view.framed(shadow(slab))]
        elif how == "cut":
            section = part.shape.silhouette if part.shape.is_faired else part.shape.footprint
            cuts += [(part, outline) for outline in view.framed(section(Slab.plane(view.plane)))]
        elif how == "line":
            lines.append(part)
    tree = shapely.STRtree([face.outline.polygon for face in faces])
    seen = [each for face in faces for each in _draw_face(sketch, view, face, faces, tree)]
    seen += [each for part in lines for each in _draw_line(sketch, view, part, faces, tree)]
    for part, outline in cuts:
        sketch.fill(outline, _layer(part, "CUT"))
        seen.append(Seen(part, "cut", outline.polygon))
    return seen


def _is_free_bar(part: Part) -> bool:
    return part.role == "profile" and part.profile is not None and part.shape.is_flat and not part.is_finished


def _manner(view: View, part: Part, *, is_cut: bool) -> Literal["cut", "face", "line", ""]:
    shape, toward = part.shape, view.plane.normal
    facing = abs(dot(shape.placement.normal, toward))
    if shape.is_faired and not part.profile:
        return "cut" if is_cut else "face" if facing > FACING else ""
    if part.profile and _is_free_bar(part):
        # One line would say nothing of a tube's or an I's breadth, or of any bar's section.
        is_end_on = abs(dot(shape.placement.u, toward)) > FACING
        if is_end_on or not part.profile.stands_on_its_web:
            return "cut" if is_cut and is_end_on else "face"
    if part.is_strut and part.profile:
        return "face" if abs(dot(shape.placement.u, toward)) < 0.1 else "cut" if is_cut else ""
    if shape.radius and not part.profile:
        if part.is_tube and facing < FACING:
            return "face"
        return "cut" if is_cut else "line" if facing > FACING and shape.is_developable and not part.is_flange else ""
    if shape.radius:
        if facing > FACING:
            return "face" if shape.has_flat_web else "line"
        return "line" if shape.has_flat_web and abs(toward[2]) > FACING else "cut" if is_cut else ""
    # A hopper at 45 degrees faces a plan as much as it crosses it, and would hide what the cut is to show.
    is_sloped = part.role in ("plating", *SHELL_ROLES) and shape.is_flat and facing < 0.999
    if (shape.bend or is_sloped) and is_cut and (not view.near or (is_sloped and part.role != "plating")):
        return "cut"
    if facing > FACING:
        return "face"
    if is_cut and shape.is_faired:
        return "cut"
    is_curved = part.ending and shape.outline.circles and is_arc_web(shape)
    web = shape.placement.v if not is_curved else shape.placement.direction(*shape.outline.outer[0][:2])
    stands_on_view = part.role == "bracket" or (part.ending and abs(dot(unit(web), toward)) > FACING)
    if is_cut and (not stands_on_view or (is_curved and abs(toward[2]) < FACING)):
        return "cut"
    is_bare_plate = not (part.ending or part.role == "collar" or shape.bend)
    return "line" if not part.is_flange and (stands_on_view or is_bare_plate) else ""


def is_arc_web(shape: Shape) -> bool:
    """Whether it is the flat web of a member that runs round its placement's origin."""
    return shape.is_flat and any(math.hypot(each.x, each.y) < 50 < 500 < each.radius for each in shape.outline.circles)


def _is_in_window(view: View, part: Part) -> bool:
    if view.window is None:
        return True
    for direction, (start, end) in zip((view.plane.u, view.plane.v), view.window.extent, strict=True):
        low, high = reach(part.shape, direction)
        level = dot(view.plane.origin, direction)
        if high - level < start or low - level > end:
            return False
    return True


def _layer(part: Part, kind: str) -> str:
    return f"{part.status.upper()}-{kind}"


def _covering(
    figure: shapely.Geometry, level: float, faces: Sequence[_Face], tree: shapely.STRtree, *, by_flanges: bool
) -> shapely.Geometry:
    nearer = [face for index in sorted(tree.query(figure)) if (face := faces[index]).level > level + 0.01]
    covers = [face.cover for face in nearer if by_flanges or not face.part.is_flange]
    # Deep in a ship most steel is behind one plate, and the union of all that is nearer would take minutes.
    return next((cover for cover in covers if cover.contains(figure)), None) or shapely.union_all(covers)


def _draw_face(
    sketch: Sketch, view: View, face: _Face, faces: Sequence[_Face], tree: shapely.STRtree
) -> Iterator[Seen]:
    polygon, part = face.outline.polygon, face.part
    cover = _covering(polygon, face.level, faces, tree, by_flanges=True)
    visible = polygon.difference(cover)
    # New steel of an assembly is dashed where it is hidden, since its drawing is there to show it.
    is_dashed = part.status == "new" and bool(part.assembly)
    if visible.area < 0.02 * polygon.area and not cover.is_empty:
        if not is_dashed:
            return
        visible = polygon
    hiding = cover
    layer = _layer(part, "PROFILE" if not part.is_plate or part.is_flange else "PLATE")
    if view.window:
        cover = cover.union(view.window.polygon.exterior.buffer(0.05))
    for contour in face.outline.contours:
        edges = list(arcs.edges(contour))
        if not cover.intersects(shapely.linearrings(arcs.chords(contour))):
            sketch.stroke(contour, layer, is_closed=True)
            continue
        for edge in edges:
            _draw_spans(sketch, edge, spans_without([(0, 1)], _covered(edge, cover)), layer)
            if is_dashed:
                _draw_spans(sketch, edge, _covered(edge, hiding), _layer(part, "STIFFENER-FAR"))
    for start, end in part.shape.creases:
        edge = Edge(view.seen(start), view.seen(end), 0)
        within = _covered(edge, polygon) if edge.length > SHORTEST_MM else []
        _draw_spans(sketch, edge, spans_without(within, _covered(edge, cover)), layer)
    yield Seen(part, "face", visible)


def _draw_line(sketch: Sketch, view: View, part: Part, faces: Sequence[_Face], tree: shapely.STRtree) -> Iterator[Seen]:
    is_light = part.ending is not None and not ROLES[part.role].is_primary
    kind = "BRACKET" if part.role == "bracket" else "STIFFENER" if is_light else "PRIMARY"
    drawn = []
    for edge in _traces(view, part):
        within = _covered(edge, view.window.polygon) if view.window else [(0.0, 1.0)]
        cover = _covering(_linestring(edge), view.reach(part)[1], faces, tree, by_flanges=False)
        near = spans_without(within, _covered(edge, cover))
        drawn += _draw_spans(sketch, edge, near, _layer(part, f"{kind}-NEAR"))
        drawn += _draw_spans(sketch, edge, spans_without(within, near), _layer(part, f"{kind}-FAR"))
    if drawn:
        yield Seen(part, "line", shapely.line_merge(shapely.multilinestrings(drawn)))


def _traces(view: View, part: Part) -> list[Edge]:
    """A part that is seen edge on, as a line."""
    shape = part.shape
    own = shape.placement
    if shape.radius:
        rim = Outline.sector((0, shape.radius), shape.turn)
        if abs(dot(own.normal, view.plane.normal)) > FACING:
            return [
                edge
                for each in Prism(own, rim, -1e9, 1e9).footprint(Slab.plane(view.plane))
                for edge in each.edges()
                if edge.bulge
            ]
        corners, middle = [edge.start for edge in rim.edges() if edge.bulge] + [rim.outer[-2][:2]], 0.0
    else:
        middle = sum(shape.web) / 2
        is_straight_member = part.ending and not is_arc_web(shape)
        outline = shape.facets[0].outline if shape.is_faired and shape.facets else shape.outline
        corners = [(u, 0.0) for u in outline.extent[0]] if is_straight_member else arcs.chords(outline.outer, 5)
    points = np.array([view.seen(own.point(u, v, middle)) for u, v in corners])
    along = points[:, np.ptp(points, axis=0).argmax()]
    (x0, y0), (x1, y1) = points[[along.argmin(), along.argmax()]].tolist()
    return [Edge((x0, y0), (x1, y1), 0.0)] if np.ptp(along) > SHORTEST_MM else []


def _linestring(edge: Edge) -> shapely.LineString:
    return shapely.LineString([*edge.chords(), edge.end])


def _covered(edge: Edge, cover: shapely.Geometry) -> list[Span]:
    """The fractions of an edge that lie within a figure."""
    line = _linestring(edge)
    pieces = [piece for piece in shapely.get_parts(line.intersection(cover)) if piece.length > 0]
    ends = (shapely.line_locate_point(line, shapely.get_point(piece, [0, -1]), normalized=True) for piece in pieces)
    return merged((float(pair.min()), float(pair.max())) for pair in ends)


def _draw_spans(sketch: Sketch, edge: Edge, spans: Sequence[Span], layer: str) -> list[shapely.LineString]:
    drawn = [edge.part(first, last) for first, last in spans if (last - first) * edge.length > SHORTEST_MM]
    for start, end, bulge in drawn:
        sketch.stroke(((*start, bulge), (*end, 0.0)), layer)
    return [_linestring(each) for each in drawn]
