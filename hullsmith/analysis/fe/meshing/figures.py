"""A face as a plane figure of nodes, in a standard position so that equal and mirrored faces are filled once."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from hullsmith.analysis.fe.mesh import Floats, Integers

DIGITS = 3
_TURNS = [np.diag([a, b])[::order] for order in (1, -1) for a in (1.0, -1.0) for b in (1.0, -1.0)]

Ring = tuple[int, ...]


@dataclass(frozen=True)
class Figure:
    """Rings and inner edges are of indices into its points. A point in neither stands alone within it."""

    coordinates: bytes
    rings: tuple[Ring, ...]
    inner: tuple[Ring, ...]
    size: float
    is_curved: bool

    @cached_property
    def points(self) -> Floats:
        return np.frombuffer(self.coordinates).reshape(-1, 2)

    @cached_property
    def edges(self) -> list[tuple[int, int]]:
        """Those that the elements must have."""
        return [pair for line in (*((*ring, ring[0]) for ring in self.rings), *self.inner) for pair in pairwise(line)]

    @cached_property
    def polygon(self) -> shapely.Polygon:
        outer, *holes = (self.points[list(ring)] for ring in self.rings)
        return shapely.Polygon(outer, holes)

    @cached_property
    def area(self) -> float:
        """0 where the chords of its curves cross, or leave nothing between them."""
        if min(map(len, self.rings)) < 3:
            return 0.0
        polygon = self.polygon
        inner = shapely.MultiLineString([self.points[list(edge)] for edge in self.inner])
        is_sound = polygon.is_valid and (inner.is_empty or (inner.is_simple and polygon.covers(inner)))
        return float(polygon.area * is_sound)


class Stance(NamedTuple):
    """The figure's points are `order` of the face's, times `turn`, and moved to start at 0."""

    figure: Figure
    order: Integers
    turn: Floats


def standard(figure: Figure) -> Stance:
    """Of a figure whose least coordinates are 0."""
    tries = []
    for turn in _TURNS:
        points = figure.points @ turn
        points = (points - points.min(axis=0)).round(DIGITS) + 0.0
        order = np.lexsort(points.round(DIGITS - 2).T)
        tries.append((points[order].round(DIGITS - 2).tobytes(), points[order], order, turn))
    _, points, order, turn = min(tries, key=lambda each: each[0])
    place, sense = np.argsort(order).tolist(), round(np.linalg.det(turn))
    outer, *holes = (_from_its_least([place[node] for node in ring[::sense]]) for ring in figure.rings)
    inner = sorted(tuple(sorted(place[node] for node in edge)) for edge in figure.inner)
    return Stance(
        replace(figure, coordinates=points.tobytes(), rings=(outer, *sorted(holes)), inner=tuple(inner)), order, turn
    )


def _from_its_least(ring: list[int]) -> Ring:
    first = ring.index(min(ring))
    return *ring[first:], *ring[:first]
