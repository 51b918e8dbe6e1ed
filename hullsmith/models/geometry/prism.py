"""An extruded outline, and the room that it takes up in a slab."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import combinations, pairwise, product

import numpy as np
import shapely

from hullsmith.models.geometry.arcs import Point, chords
from hullsmith.models.geometry.booleans import with_arcs
from hullsmith.models.geometry.convex import convex_figure
from hullsmith.models.geometry.outline import Motion, Outline, Span, merged
from hullsmith.models.geometry.placement import Box, Placement, Vector, unit

# Parts that overlap by less than this only touch.
TOUCH_MM = 1e-3
DIGITS = 5
FEW_HOLES = 4


@dataclass(frozen=True)
class Slab:
    """The space between two planes parallel to a placement's own. Beyond `extent` a footprint may be left out."""

    placement: Placement
    low: float
    high: float
    extent: tuple[Span, Span] | None = None

    @classmethod
    def plane(cls, placement: Placement, level: float = 0.0) -> "Slab":
        """So thin that a footprint in it is a section. What only touches it is left out."""
        return cls(placement, level - 1.5 * TOUCH_MM, level + 1.5 * TOUCH_MM)


@dataclass(frozen=True)
class Prism:
    placement: Placement
    outline: Outline
    low: float
    high: float

    @cached_property
    def local_box(self) -> Box:
        (u0, u1), (v0, v1) = self.outline.extent
        return Box((u0, v0, self.low), (u1, v1, self.high))

    @property
    def is_convex(self) -> bool:
        return bool(self.outline.polygon.area > self.outline.polygon.convex_hull.area * (1 - 1e-9))

    def faces(self, sagitta: float) -> Iterator[Placement]:
        """The planes of its ends and of the chords round it, each with its normal inward."""
        own, corners = self.placement, chords(self.outline.outer, sagitta)
        yield own.shifted(normal=self.low)
        yield Placement(own.point(0, 0, self.high), own.v, own.u)
        for start, end in zip(corners, [*corners[1:], corners[0]], strict=True):
            yield Placement(own.point(*start), own.normal, unit(own.direction(end[0] - start[0], end[1] - start[1])))

    def footprint(self, slab: Slab) -> tuple[Outline, ...]:
        """The shadow on the slab's plane of what lies within the slab."""
        if len(self.outline.holes) > FEW_HOLES and slab.extent:
            return self._without_far_holes(slab).footprint(replace(slab, extent=None))
        own, target = self.placement, slab.placement
        axes = target.components(own.u), target.components(own.v), target.components(own.normal)
        origin = target.local(own.origin)
        low, high = slab.low - origin[2] + TOUCH_MM, slab.high - origin[2] - TOUCH_MM
        tilt = axes[2][2]
        if abs(tilt) > 1 - 1e-14:
            ends = sorted((tilt * self.low, tilt * self.high))
            if ends[0] >= high or ends[1] <= low:
                return ()
            return (_moved(self.outline, Motion(*(_tidy(each) for each in (*axes[:2], origin[:2])))),)
        if abs(tilt) < 1e-9:
            return self._edge_on(axes, origin, (low, high))
        return self._oblique(axes, origin, (low, high))

    def _without_far_holes(self, slab: Slab) -> "Prism":
        """A long girder would otherwise cost its whole length at every junction."""
        corners = product(*(slab.extent or ()), (slab.low, slab.high))
        low, high = Box.around(self.placement.local(slab.placement.point(*corner)) for corner in corners)
        extents = self.outline.hole_extents
        near = np.flatnonzero(((extents[..., 0] <= high[:2]) & (extents[..., 1] >= low[:2])).all(axis=1))
        return replace(self, outline=Outline(self.outline.outer, tuple(self.outline.holes[index] for index in near)))

    def _edge_on(self, axes: tuple[Vector, Vector, Vector], origin: Vector, band: Span) -> tuple[Outline, ...]:
        rise = round(axes[0][2], 12), round(axes[1][2], 12)
        along = [rise[1] * axes[0][i] - rise[0] * axes[1][i] for i in (0, 1)]
        return tuple(
            Outline.through(
                (
                    round(origin[0] + distance * along[0] + depth * axes[2][0], DIGITS),
                    round(origin[1] + distance * along[1] + depth * axes[2][1], DIGITS),
                )
                for distance, depth in (
                    (start, self.low),
                    (end, self.low),
                    (end, self.high),
                    (start, self.high),
                )
            )
            for start, end in band_spans(self.outline, rise, (round(band[0], DIGITS), round(band[1], DIGITS)))
        )

    def _oblique(self, axes: tuple[Vector, Vector, Vector], origin: Vector, band: Span) -> tuple[Outline, ...]:
        shadows = []
        for piece in _convex_pieces(self.outline):
            corners = [
                [u * axes[0][i] + v * axes[1][i] + depth * axes[2][i] for i in range(3)]
                for u, v in piece
                for depth in (self.low, self.high)
            ]
            inside = [(x, y) for x, y, level in corners if band[0] <= level <= band[1]]
            for (x0, y0, level0), (x1, y1, level1) in combinations(corners, 2):
                for face in band:
                    if (level0 - face) * (level1 - face) < 0:
                        share = (face - level0) / (level1 - level0)
                        inside.append((x0 + share * (x1 - x0), y0 + share * (y1 - y0)))
            if len(inside) > 2:
                shadows.append(convex_figure(inside))
        if not shadows:
            return ()
        shift = Motion(shift=_tidy(origin[:2]))
        return tuple(outline.moved(shift) for outline in with_arcs(shapely.union_all(shadows, grid_size=1e-4)))


def _tidy(values: tuple[float, ...]) -> Point:
    """Rounded, so that equal junctions give equal footprints and are worked out once."""
    digits = 13 if len(values) == 3 else DIGITS
    return round(values[0], digits), round(values[1], digits)


@lru_cache(maxsize=4096)
def _moved(outline: Outline, motion: Motion) -> Outline:
    return outline.moved(motion)


@lru_cache(maxsize=8192)
def band_spans(outline: Outline, rise: Point, band: Span) -> tuple[Span, ...]:
    """Where the outline enters the band `low < rise . point < high`, measured along the band."""
    turned = _moved(outline, Motion((rise[1], rise[0]), (-rise[0], rise[1])))
    (left, right), (bottom, top) = turned.extent
    low, high = max(band[0], bottom), min(band[1], top)
    if high <= low:
        return ()
    if turned.is_rectangle or (low, high) == (bottom, top):
        return ((left, right),)
    spans = turned.spans(1, low) + turned.spans(1, high)
    for edge in turned.edges():
        cuts = sorted({0.0, 1.0, *edge.crossings(1, low), *edge.crossings(1, high)})
        for first, last in pairwise(cuts):
            if low <= edge.at((first + last) / 2)[1] <= high and last - first > 1e-9:
                part = edge.part(first, last)
                xs = [x for x, _ in (*part.chords(sagitta=math.inf), part.end)]
                spans.append((min(xs), max(xs)))
    return tuple(span for span in merged(spans) if span[1] - span[0] > TOUCH_MM)


@lru_cache(maxsize=256)
def _convex_pieces(outline: Outline) -> list[list[Point]]:
    polygon = outline.polygon.simplify(0.05)
    is_convex = len(polygon.exterior.coords) < 10 and polygon.area > polygon.convex_hull.area * (1 - 1e-9)
    pieces = [polygon] if is_convex else shapely.constrained_delaunay_triangles(polygon).geoms
    return [list(piece.exterior.coords)[:-1] for piece in pieces]
