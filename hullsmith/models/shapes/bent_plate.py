"""Plate that is bent about lines in one direction: a bilge, a cambered deck, a corrugation."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import Contour, Edge, Vertex
from hullsmith.models.geometry.booleans import intersect, unite
from hullsmith.models.geometry.carriers import Cylinder, Plane
from hullsmith.models.geometry.congruence import AS_IT_IS, standard_position
from hullsmith.models.geometry.outline import Motion, Outline, Span
from hullsmith.models.geometry.placement import Box, Placement, Vector, as_vector, cross, dot, scaled
from hullsmith.models.geometry.prism import Prism, Slab
from hullsmith.models.shapes.contract import AT_ORIGIN, Obstacle, Plating
from hullsmith.models.shapes.outlined import Drawn
from hullsmith.models.shapes.patterns import CURVE_STEP_MM, Curve, Pattern, bends_across
from hullsmith.models.shapes.surfaces import Facet, Surface
from hullsmith.models.shapes.touch import as_rim, face_lines, steps_along

# Curved shell plating stands this far off its moulded line: CAD kernels fail on arcs that coincide but for rounding.
STAND_OFF_MM = 0.005
FACET_SAG_MM = 10.0
# An arc stays an arc where laying it flat stretches it by less than this share.
UNSTRETCHED = 0.005


@dataclass(frozen=True)
class BentPlate(Drawn, Plating):
    """The open contour `path`, in (v, normal) and rising in v, is drawn along u and trimmed to the outline.

    The steel lies from `offset` to `offset + thickness` on the side of the path that the normal points to.
    """

    path: Contour
    thickness: float
    offset: float = 0.0

    @classmethod
    def drawn(cls, placement: Placement, path: Contour, length: Span, thickness: float, offset: float) -> "BentPlate":
        across = Outline.strip(path, -offset - thickness, -offset).extent[0]
        return cls(placement, Outline.rectangle(length, across), path, thickness, offset)

    @cached_property
    def section(self) -> Outline:
        return Outline.strip(self.path, -self.offset - self.thickness, -self.offset)

    @property
    def depth(self) -> Span:
        return self.section.extent[1]

    @cached_property
    def rise(self) -> Span:
        """The reach of the path along the normal."""
        heights = [up for _, up in arcs.open_chords(self.path, 1.0)]
        return min(heights), max(heights)

    @cached_property
    def box(self) -> Box:
        """Of its steel. That of a bilge, whose axes lie at 45 degrees, would reach far under the base line."""
        if not (pieces := intersect((self.section,), (Outline.rectangle(self.outline.extent[1], (-1e7, 1e7)),))):
            return self.local_box.placed(self.placement)
        rim = np.concatenate([arcs.chords(each.outer, 0.01) for each in pieces])
        points = np.concatenate([np.insert(rim, 0, u, axis=1) for u in self.outline.extent[0]])
        points = points @ self.placement.axes + self.placement.origin
        return Box(as_vector(points.min(axis=0)), as_vector(points.max(axis=0)))

    @property
    def moulded_box(self) -> Box:
        (left, right), (foot, top) = self.outline.extent
        return Box((left, foot, self.rise[0]), (right, top, self.rise[1])).placed(self.placement)

    @property
    def bend(self) -> Contour:
        return self.path

    @property
    def creases(self) -> Sequence[tuple[Vector, Vector]]:
        own, (start, end) = self.placement, self.outline.extent[0]
        return [(own.point(start, across, up), own.point(end, across, up)) for across, up, _ in self.path[1:-1]]

    @cached_property
    def stock(self) -> Prism:
        return Prism(self.placement.across, self.section, *self.outline.extent[0])

    @cached_property
    def is_square_cut(self) -> bool:
        (low, high), (first, last) = self.outline.extent[1], self.section.extent[0]
        return self.outline.is_rectangle and low < first + 0.01 and high > last - 0.01

    def footprint(self, slab: Slab) -> tuple[Outline, ...]:
        """What is tangent to its face, as a doubler on a cambered deck is, only touches it."""
        if slab.high - slab.low > 1 and abs(dot(slab.placement.normal, self.placement.u)) < 1e-9:
            thinner = replace(slab, low=slab.low + 2 * STAND_OFF_MM, high=slab.high - 2 * STAND_OFF_MM)
            if not self.stock.footprint(thinner):
                return ()
        return super().footprint(slab)

    def rim(self) -> np.ndarray:
        u, v = steps_along(self.outline.edges())
        lines = face_lines(self.path, (-self.offset, -self.offset - self.thickness))
        return as_rim([(u, np.clip(v, across[0], across[-1]), np.interp(v, across, up)) for across, up in lines])

    @cached_property
    def facets(self) -> Sequence[Facet]:
        length, across = self.outline.extent
        return [
            Facet(self._plane_of(chord := Edge(start, end, 0)), Outline.rectangle(length, (0, chord.length)))
            for edge in arcs.within(list(arcs.edges(self.path, closed=False)), 0, across)
            for start, end in pairwise([*edge.chords(FACET_SAG_MM), edge.end])
        ]

    def _plane_of(self, line: Edge) -> Placement:
        own = self.placement
        return Placement(own.point(0, *line.start), own.u, own.direction(0, *line.heading(0)))

    def surfaces(self) -> Iterator[Surface]:
        """One for each edge of the path."""
        own = self.placement
        for edge in arcs.edges(self.path, closed=False):
            for outline in _unbent_along(self.outline, edge, 0.0):
                if not edge.bulge:
                    yield Surface(Plane(self._plane_of(edge)), outline, self.thickness, self.middle)
                    continue
                (across, up, radius), back = edge.circle, scaled(own.u, -1)
                outward = own.direction(0, (edge.middle[0] - across) / radius, (edge.middle[1] - up) / radius)
                axis = Placement(own.point(0, across, up), outward, cross(back, outward))
                charted = outline.moved(Motion((0.0, -1.0), (1.0, 0.0), (-edge.length / 2, 0.0)))
                yield Surface(Cylinder(axis, radius, -1 if edge.bulge > 0 else 1), charted, self.thickness, self.middle)

    def pattern(self) -> Pattern:
        return _unbent(self, list(arcs.edges(arcs.beside(self.path, -self.middle), closed=False)))

    def curve(self) -> Curve | None:
        if len(self.path) < 3 or not any(bulge for _, _, bulge in self.path):
            return None
        span = self.outline.extent[1]
        face, neutral = (
            arcs.within(list(arcs.edges(arcs.beside(self.path, -depth), closed=False)), 0, span)
            for depth in (self.offset, self.middle)
        )
        if not (face and neutral):
            return None
        edge, middle = (
            shapely.LineString([*(point for edge in edges for point in edge.chords(0.01)), edges[-1].end])
            for edges in (face, neutral)
        )
        points = shapely.get_coordinates(edge.segmentize(CURVE_STEP_MM))
        figure = intersect((self.section,), (Outline.rectangle(span, self.section.bounds(1).extent[1]),))
        return Curve(
            self.placement.across,
            max(figure, key=lambda each: each.area),
            points,
            shapely.line_locate_point(middle, shapely.points(points)),
            min((each.circle.radius for each in face if each.bulge), default=math.inf),
        )

    def room_for(self, other: Obstacle) -> tuple[Outline, ...]:
        """What lies in the hollow of the bend is no obstacle."""
        start, end = self.outline.extent[0]
        end_on = other.footprint(Slab(self.placement.across, start, end, self.section.extent))
        shared = intersect(end_on, (self.section,)) if end_on else ()
        overall = other.footprint(self.slab) if shared else ()
        if not overall:
            return ()
        return intersect(overall, tuple(Outline.rectangle((start - 1, end + 1), each.extent[0]) for each in shared))

    @cached_property
    def standard(self) -> tuple["BentPlate", Placement]:
        across, up, _ = self.path[0]
        outline, motion = standard_position(self.outline.moved(Motion(shift=(0.0, -across))), AS_IT_IS)
        path = tuple(
            (round(v - across, 5) + 0.0, round(n - up, 5) + 0.0, round(bulge, 11)) for v, n, bulge in self.path
        )
        form = BentPlate(AT_ORIGIN, outline, path, self.thickness, self.offset)
        return form, self.placement.shifted(-motion.shift[0], across, up)


def _unbent(plate: BentPlate, path: list[Edge]) -> Pattern:
    starts = np.cumsum([0, *(edge.length for edge in path)]).tolist()
    pieces = [
        each for edge, start in zip(path, starts, strict=False) for each in _unbent_along(plate.outline, edge, start)
    ]
    outline = max(unite(pieces), key=lambda piece: piece.area)
    (_, (low, high)), arc = outline.extent, path[0]
    radii: dict[float, float] = {}
    if is_mixed := bool(path[1:]) and any(edge.bulge for edge in path):
        for edge, start, end in zip(path, starts, starts[1:], strict=False):
            if edge.bulge and min(end, high) - max(start, low) > 1:
                inside = edge.circle.radius - plate.thickness / 2
                radii[(max(start, low) + min(end, high)) / 2] = math.copysign(inside, edge.bulge)
        levels, forming = list(radii), "BEND TO ITS TEMPLATE"
    elif arc.bulge:
        levels = np.linspace(low, high, 5)[1:-1].tolist()
        upward = "HOLLOW" if arc.bulge > 0 else "CROWN"
        forming = f"ROLL TO R{arc.circle.radius - plate.thickness / 2:.0f} INSIDE, {upward} UP"
    else:
        levels = [level for level in starts[1:-1] if low + 0.5 < level < high - 0.5]
        turns = [
            math.degrees(math.remainder(_bearing(after) - _bearing(before), math.tau))
            for before, after in pairwise(path)
        ]
        shown = (turn for turn, level in zip(turns, starts[1:-1], strict=True) if level in levels)
        forming = "FOLD, FROM THE LOWER EDGE: " + ", ".join(
            f"{abs(turn):.4g}° {'UP' if turn > 0 else 'DOWN'}" for turn in shown
        )
    line = shapely.LineString([*(point for edge in path for point in edge.chords(0.1)), path[-1].end])

    def flatten(points: np.ndarray) -> np.ndarray:
        along = shapely.line_locate_point(line, shapely.points(points[:, 1:]))
        foot = shapely.get_coordinates(shapely.line_interpolate_point(line, along))
        return np.column_stack([points[:, 0], along, points[:, 2] - foot[:, 1]])

    bends = tuple(
        replace(bend, radius=radii.get(level, 0.0)) for level in levels for bend in bends_across(outline, 1, level)
    )
    return Pattern(outline, flatten, bends, forming * bool(bends or is_mixed))


def _unbent_along(outline: Outline, edge: Edge, start: float) -> Iterator[Outline]:
    """What the outline covers of one edge of the path, in (u, `start` and the length along that edge)."""
    if abs(edge.end[0] - edge.start[0]) < 1e-6:
        yield from (Outline.rectangle(span, (start, start + edge.length)) for span in outline.spans(1, edge.start[0]))
        return
    band = Outline.rectangle(outline.bounds(1).extent[0], (edge.start[0], edge.end[0]))
    for piece in intersect((outline,), (band,)):
        outer, *holes = (tuple(_laid_flat(contour, edge, start)) for contour in piece.contours)
        yield Outline(outer, tuple(holes))


def _bearing(edge: Edge) -> float:
    return math.atan2(*edge.heading(0)[::-1])


def _laid_flat(contour: arcs.Contour, edge: Edge, start: float) -> Iterator[Vertex]:
    def along(across: float) -> float:
        at_ends = [share for share, end in enumerate((edge.start[0], edge.end[0])) if abs(across - end) < 0.05]
        return start + edge.length * (at_ends or edge.crossings(0, across))[0]

    for side in arcs.edges(contour):
        (u, v), rise = side.start, side.end[1] - side.start[1]
        if not side.bulge or (abs(rise) > 1 and abs((along(side.end[1]) - along(v)) / rise - 1) < UNSTRETCHED):
            yield u, along(v), side.bulge
        else:
            yield from ((u, along(v), 0.0) for u, v in side.chords(0.1))
