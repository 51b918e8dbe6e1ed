"""A shaped hull as its shell is built. It is a hull form itself, so that all other steel is cut to the same surface."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from hullsmith.models.geometry.arc_fitting import fitted_outlines
from hullsmith.models.geometry.booleans import welded
from hullsmith.models.geometry.outline import Outline, Span, merged
from hullsmith.models.geometry.patches import Patch
from hullsmith.models.geometry.placement import PLANES, Box, Placement, transverse_plane
from hullsmith.models.geometry.prism import Slab
from hullsmith.models.geometry.rows import lengths
from hullsmith.models.hull.shaped import ShapedForm
from hullsmith.models.hull.triangles import area_vectors
from hullsmith.models.mould.reaches import Reach, Strip

# The surface is faired this far beyond the steel that needs it.
BEYOND_MM = 100.0
# Steel keeps this far from a curved shell, which its arcs only approximate.
CLEAR_MM = 0.22
SPARED_MM = 0.003
LEAST_STEP_MM2 = 1e4
# Faces within this length of the hull, and this nearly square to it, make one step.
STEP_MM, SQUARE = 25.0, 0.9995
# A plane in the very deck or bottom is moved this far inside.
NUDGE_MM = 1e-4
_FAR = 1e7


class Mould:
    """`top` is the height at which a flat deck cuts the hull off."""

    def __init__(self, form: ShapedForm, lengths: Sequence[Span], top: float, *, has_bilge: bool) -> None:
        self.form, self.top = form, top
        self.reaches = [Reach(form.triangles(), x, top, has_bilge=has_bilge) for x in _reaches(form, lengths)]
        self._figures: dict[tuple[Placement, bool], shapely.Geometry] = {}
        self._sections: dict[Placement, tuple[Outline, ...]] = {}

    def lengthened(self, form: ShapedForm, at: float, by: float) -> tuple["Mould", dict[Patch, Patch]]:
        """Of the form that has the plug, and each patch's new self. Faired anew, it would miss the old shell."""
        longer = Mould(form, (), self.top, has_bilge=False)
        patches = {each: each.lengthened(at, by) for reach in self.reaches for each in reach.patches}
        longer.reaches = [reach.lengthened(at, by, patches) for reach in self.reaches]
        return longer, patches

    @property
    def description(self) -> str:
        return self.form.description

    def triangles(self) -> np.ndarray:
        return self.form.triangles()

    def surely_holds(self, box: Box) -> bool:
        return False

    @cached_property
    def strips(self) -> list[Strip]:
        return [strip for reach in self.reaches for strip in reach.strips]

    def strips_of(self, role: str, side: str = "") -> list[Strip]:
        return [strip for strip in self.strips if strip.role == role and side in ("", strip.side)]

    @cached_property
    def clear(self) -> float:
        """How far steel keeps from the shell."""
        return CLEAR_MM * any(strip.plane is None for strip in self.strips)

    def flats(self) -> Iterator[tuple[float, int, shapely.Geometry]]:
        """Of each face across the ship: its x, whether the hull is forward (1) or aft (-1) of it, and its figure."""
        for reach in self.reaches:
            for x, inward in zip(reach.x, (1, -1), strict=True):
                own, beyond = reach.figure(transverse_plane(x)), transverse_plane(x - inward * (STEP_MM + 1))
                others = [each for each in self.reaches if each.x[0] <= beyond.origin[0] <= each.x[1]]
                if others:
                    own -= others[0].figure(transverse_plane(others[0].x[inward > 0]))
                    yield x, inward, own.intersection(own.buffer(-5).buffer(20))
                elif not self.form.box.low[0] < beyond.origin[0] < self.form.box.high[0]:
                    yield x, inward, own

    def covers(self, box: Box) -> bool:
        """Whether some of the box's length is faired."""
        return any(reach.x[0] < box.high[0] and box.low[0] < reach.x[1] for reach in self.reaches)

    def is_faired_over(self, box: Box) -> bool:
        return not any(low < box.high[0] and box.low[0] < high for low, high in self._gaps)

    def section(self, plane: Placement) -> tuple[Outline, ...]:
        if plane not in self._sections:
            self._sections[plane] = fitted_outlines(
                shapely.transform(self.figure(plane), lambda points: points.round(3))
            )
        return self._sections[plane]

    def figure(self, plane: Placement, *, is_whole: bool = True) -> shapely.Geometry:
        """The section in short chords: whole, or only as far as the hull is faired."""
        axis = int(np.abs(plane.normal).argmax())
        if abs(plane.normal[axis]) < 1 - 1e-12:
            return self._figure(plane, is_whole and bool(self._gaps))
        square = PLANES["xyz"[axis]](round(plane.origin[axis], 4))
        if (key := (square, is_whole and bool(self._gaps))) not in self._figures:
            self._figures[key] = self._figure(*key)
        if square == plane:
            return self._figures[key]
        turn, shift = square.axes[:2] @ plane.axes[:2].T, plane.local(square.origin)[:2]
        return shapely.transform(self._figures[key], lambda points: points @ turn + shift)

    @cached_property
    def _gaps(self) -> list[Span]:
        """The lengths of the hull that are not faired."""
        ends = [self.form.box.low[0], *(end for reach in self.reaches for end in reach.x), self.form.box.high[0]]
        return [(low, high) for low, high in zip(ends[::2], ends[1::2], strict=True) if high - low > 1e-3]

    def depths(self, points: np.ndarray) -> np.ndarray:
        """How far within the shell and the ends each point is, if it is near them."""
        xs = points[:, 0]
        found = np.minimum(xs - self.form.box.low[0], self.form.box.high[0] - xs)
        for reach in self.reaches:
            if len(rows := np.flatnonzero((xs >= reach.x[0]) & (xs <= reach.x[1]))):
                found[rows] = np.minimum(found[rows], reach.depths(points[rows]))
        return np.asarray(found)

    def nudged(self, plane: Placement) -> Placement:
        (aft, _, keel), (bow, _, top) = self.form.box
        middle = (aft + bow) / 2, 1.0, (keel + min(top, self.top)) / 2
        return plane.shifted(normal=NUDGE_MM if plane.local(middle)[2] > 0 else -NUDGE_MM)

    def _figure(self, plane: Placement, is_whole: bool) -> shapely.Geometry:
        inside = self.nudged(plane)
        if abs(plane.normal[0]) == 1:
            own = [reach for reach in self.reaches if reach.x[0] <= inside.origin[0] <= reach.x[1]]
            return own[0].figure(inside) if own else _united(self.form.section(plane))
        pieces = [reach.figure(inside) for reach in self.reaches]
        if is_whole:
            rough = _united(self.form.section(plane))
            pieces += [
                rough & half_plane(plane, transverse_plane(low)) - half_plane(plane, transverse_plane(high))
                for low, high in self._gaps
            ]
        if len(pieces) == 1:
            return pieces[0]
        return welded(pieces)

    def inside(self, slab: Slab) -> shapely.Geometry:
        """What is within the hull all through the slab."""
        levels = [slab.low, slab.high, *[(slab.low + slab.high) / 2] * (slab.high - slab.low > 50)]
        is_whole = True
        if slab.extent:
            (left, right), (foot, top) = slab.extent
            is_whole = not self.is_faired_over(
                Box((left, foot, slab.low), (right, top, slab.high)).placed(slab.placement).grown(50)
            )
        figures = [self.figure(slab.placement.shifted(normal=level), is_whole=is_whole) for level in levels]
        if slab.extent:
            figures = shapely.intersection(figures, shapely.box(left - 50, foot - 50, right + 50, top + 50))
        return shapely.intersection_all(figures).buffer(-self.clear or SPARED_MM, join_style="mitre")


def _united(outlines: Sequence[Outline]) -> shapely.Geometry:
    return shapely.union_all([each.polygon for each in outlines])


def half_plane(plane: Placement, limit: Placement) -> shapely.Polygon:
    """The part of a plane that lies on the side of the limit that its normal points to."""
    ahead, level = np.array(plane.components(limit.normal)[:2]), limit.local(plane.origin)[2]
    if (size := float(np.linalg.norm(ahead))) < 1e-9:
        return shapely.box(-_FAR, -_FAR, _FAR, _FAR) if level > 0 else shapely.Polygon()
    start, ahead = -level * ahead / size**2, _FAR * ahead / size
    aside = ahead[::-1] * (1, -1)
    return shapely.Polygon([start - aside, start + aside, start + aside + ahead, start - aside + ahead])


def _reaches(form: ShapedForm, wanted: Sequence[Span]) -> Iterator[Span]:
    surface, (aft, bow) = form.triangles(), (form.box.low[0], form.box.high[0])
    areas = area_vectors(surface)
    is_square = (np.abs(areas[:, 0]) > SQUARE * lengths(areas)) & (np.ptp(surface[..., 0], axis=1) < STEP_MM)
    xs, sizes = np.sort(surface[is_square, :, 0])[:, [0, 2]], areas[is_square, 0]
    steps = [
        (low, high)
        for low, high in merged(map(tuple, xs.tolist()), gap=1.0)
        if abs(sizes[(xs[:, 0] >= low) & (xs[:, 1] <= high)].sum()) > LEAST_STEP_MM2
    ]
    for low, high in merged((max(low - BEYOND_MM, aft), min(high + BEYOND_MM, bow)) for low, high in wanted):
        cuts = [(low, low), *(step for step in steps if step[1] >= low and step[0] <= high), (high, high)]
        yield from ((start, end) for (_, start), (end, _) in pairwise(cuts) if end - start > 2 * STEP_MM)
