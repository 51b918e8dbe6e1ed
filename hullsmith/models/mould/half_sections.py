"""The port half of a hull's sections, from the keel over the deck edge to the centreline."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from hullsmith.errors import InputError
from hullsmith.models.geometry.outline import Span
from hullsmith.models.geometry.rows import runs_through
from hullsmith.models.hull.shaped import enclosed_by
from hullsmith.models.hull.triangles import plane_segments

STRAIGHT_MM = 0.3
STEEPEST_DECK = math.radians(30)
# A knuckle turns so many times as much as the gentler of its neighbours, which the facets of a curve do not.
STANDING_OUT = 2.2
LEAST_CHAMFER = math.radians(15)
# Of the girth.
NEIGHBOURLY = 0.08
# A hull that ends in an edge or a point is cut this far from there.
FROM_A_POINT_MM = 0.5
LOPSIDED_MM = 10.0
LOOSE_MM2 = 100.0
_FAR = 1e7


class Corners(NamedTuple):
    """Of a line: which points they are, how far each turns, and whether that stands out from its neighbours."""

    points: np.ndarray
    turns: np.ndarray
    stands_out: np.ndarray
    shorter_side: np.ndarray

    @classmethod
    def of(cls, line: np.ndarray, tolerance: float = STRAIGHT_MM) -> "Corners":
        numbered = shapely.LineString(np.column_stack([line, np.arange(len(line))]))
        kept = shapely.get_coordinates(numbered.simplify(tolerance, preserve_topology=False), include_z=True)
        steps = np.diff(kept[:, :2], axis=0) @ (1, 1j)
        turns = np.abs(np.angle(steps[1:] * steps[:-1].conj()))
        beside = np.pad(turns, 1)
        stands_out = turns > STANDING_OUT * np.minimum(beside[:-2], beside[2:])
        return cls(kept[1:-1, 2].astype(int), turns, stands_out, np.minimum(np.abs(steps[1:]), np.abs(steps[:-1])))


@dataclass(frozen=True, eq=False)
class HalfSection:
    """Points (points, 2) of y and z. The deck begins at the point `edge`."""

    x: float
    points: np.ndarray
    edge: int

    @cached_property
    def girths(self) -> np.ndarray:
        return runs_through(self.points)

    def at(self, girths: np.ndarray) -> np.ndarray:
        return np.stack([np.interp(girths, self.girths, column) for column in self.points.T], axis=-1)

    @cached_property
    def corners(self) -> Corners:
        """Of the shell. A chine stands out from its near neighbours, alone or as one of the two edges of a chamfer."""
        found = Corners.of(self.points[: max(self.edge + 1, 2)])
        is_near = np.diff(self.girths[found.points]) < NEIGHBOURLY * self.girths[self.edge]
        count = len(found.turns)
        before, after = np.r_[0, found.turns[:-1] * is_near][:count], np.r_[found.turns[1:] * is_near, 0][:count]
        lesser = np.minimum(found.turns[:-1], found.turns[1:])
        is_pair = is_near & (lesser > np.maximum(STANDING_OUT * np.maximum(before[:-1], after[1:]), LEAST_CHAMFER))
        is_paired = (np.r_[is_pair, False] | np.r_[False, is_pair])[:count]
        return found._replace(stands_out=is_paired | (found.turns > STANDING_OUT * np.maximum(before, after)))

    @property
    def area(self) -> float:
        return float(np.trapezoid(*self.points.T))


def half_section(surface: np.ndarray, x: float, within: Span, top: float) -> HalfSection:
    """As it is just within a length of the hull, and cut off at the height `top`."""
    sense = 1 if x < sum(within) / 2 else -1
    near = surface[(surface[..., 0].min(axis=1) <= x + 1) & (surface[..., 0].max(axis=1) >= x - 1)]
    for inward in (0.0, FROM_A_POINT_MM):
        figure = enclosed_by(plane_segments(near, sense * (near[..., 0] - x) - inward)[..., 1:])
        if figure.area > 100:
            break
    port, starboard = (shapely.clip_by_rect(figure, low, -_FAR, high, top) for low, high in ((0, _FAR), (-_FAR, 0)))
    pieces = sorted(shapely.get_parts(port), key=lambda piece: piece.bounds[1]) if port.area else []
    where = f"at x = {x:.0f} mm"
    if not pieces:
        raise InputError(f"the hull has no section under the deck {where}; end the block short of that", key="x")
    if abs(port.area - starboard.area) > LOPSIDED_MM * port.length / 2:
        raise InputError(f"the hull differs to port and to starboard {where}; only a symmetric one can be plated")
    whole = max(pieces, key=lambda piece: piece.area)
    points = _off_the_centreline(whole, where)
    if port.area - whole.area > LOOSE_MM2 * (not inward) or (inward and len(pieces) > 1):
        for piece in pieces:
            _off_the_centreline(piece, where)
        problem = (
            f"the hull's section falls into two {where}, as a bulb's does ahead of the stem, and cannot be plated there"
        )
        raise InputError(f"{problem}; end the block short of that", key="x")
    edge = _deck_edge(points)
    return HalfSection(x, points * (points[:, 0].max() > 4 * FROM_A_POINT_MM or not inward, 1), edge)


def _off_the_centreline(piece: shapely.Polygon, where: str) -> np.ndarray:
    ring = shapely.get_coordinates(piece.exterior)[:: 1 if piece.exterior.is_ccw else -1][:-1]
    on_it = np.flatnonzero(ring[:, 0] < 1e-6)
    if len(on_it) < 2 or any(shapely.Polygon(hole).area > 1e4 for hole in piece.interiors):
        problem = f"the hull has a tunnel or twin hulls {where}, which cannot be plated"
        raise InputError(f"{problem}; end the block short of that, or use panels", key="x")
    first, last = on_it[ring[on_it, 1].argmin()], on_it[ring[on_it, 1].argmax()]
    return np.asarray(np.roll(ring, -first, axis=0)[: (last - first) % len(ring) + 1])


def _deck_edge(points: np.ndarray) -> int:
    inboard, rise = (np.diff(points, axis=0) * (-1, 1)).T
    is_shell = np.abs(rise) > math.tan(STEEPEST_DECK) * inboard + 1e-3
    return int(np.flatnonzero(is_shell).max(initial=0)) + 1
