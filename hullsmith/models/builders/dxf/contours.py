"""Closed contours from loose lines and arcs."""

import cmath
import math
from collections.abc import Sequence

import numpy as np
import shapely

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arc_fitting import fitted_path
from hullsmith.models.geometry.arcs import Contour, Edge, Point, Vertex

SAME_MM = 1e-3


class BrokenContourError(ValueError):
    def __init__(self, problem: str, at: Point) -> None:
        super().__init__(problem)
        self.at = at


def edges_through(kind: str, points: np.ndarray) -> list[Edge]:
    """Of a line, an arc or a curve, by its points (points, 2) in mm."""
    points = points[np.r_[True, np.hypot(*np.diff(points, axis=0).T) > 1e-6]] if len(points) else points
    if len(points) < 2:
        return []
    if kind == "curve":
        return list(arcs.edges(fitted_path(points), closed=False))
    start, middle, end = (complex(*each) for each in points[[0, len(points) // 2, -1]].tolist())
    turn = cmath.phase((end - middle) / (middle - start)) if len(points) == 3 else 0.0
    edge = Edge((start.real, start.imag), (end.real, end.imag), math.tan(turn / 2) if abs(turn) > 1e-9 else 0.0)
    return [edge.part(0, 0.5), edge.part(0.5, 1)] if abs(edge.bulge) > 1.001 else [edge]


def as_line(edge: Edge) -> shapely.LineString:
    return shapely.LineString([*edge.chords(), edge.end])


def closed_contours(edges: Sequence[Edge], gap: float) -> list[Contour]:
    """Ends are joined nearest first. An edge that is drawn twice counts once."""
    edges = _without_twins([edge for edge in edges if edge.length > SAME_MM])
    ends = np.array([end for edge in edges for end in edge[:2]]).reshape(-1, 2)
    partners, left, found = _partners(ends, gap), set(range(len(edges))), []
    while left:
        first = end = 2 * min(left)
        contour: list[Vertex] = []
        while not contour or end != first:
            left.discard(end // 2)
            # A line gives way to the arc that it meets, whose radius is then kept.
            corner = ends[end] if edges[end // 2].bulge else ends[partners[end]]
            if not (edges[end // 2].bulge or edges[partners[end] // 2].bulge):
                corner = _crossing(edges[end // 2], edges[partners[end] // 2], ends[end], gap)
            contour.append((float(corner[0]), float(corner[1]), edges[end // 2].bulge * (-1 if end % 2 else 1) + 0.0))
            end = partners[end ^ 1]
        found.append(arcs.without_repeats(contour))
    return [contour for contour in found if contour and sum(edge.length for edge in arcs.edges(contour)) > 4 * gap]


def _crossing(one: Edge, other: Edge, near: np.ndarray, gap: float) -> np.ndarray:
    """Of two lines that fall short of their corner or overrun it."""
    (a, b), (c, d) = one.heading(0), other.heading(0)
    if abs(a * d - b * c) < 0.01:
        return near
    run = ((other.start[0] - one.start[0]) * d - (other.start[1] - one.start[1]) * c) / (a * d - b * c)
    crossing = np.array([one.start[0] + run * a, one.start[1] + run * b])
    return crossing if 1e-9 < math.dist(crossing, near) < 2 * gap else near


def _without_twins(edges: list[Edge]) -> list[Edge]:
    middles = shapely.points(np.reshape([edge.middle for edge in edges], (-1, 2)))
    twins = {
        later
        for earlier, later in shapely.STRtree(middles).query(middles, "dwithin", 10 * SAME_MM).T.tolist()
        if earlier < later
        and all(min(math.dist(end, other) for other in edges[earlier][:2]) < 10 * SAME_MM for end in edges[later][:2])
    }
    return [edge for index, edge in enumerate(edges) if index not in twins]


def _partners(ends: np.ndarray, gap: float) -> list[int]:
    points = shapely.points(ends)
    one, other = shapely.STRtree(points).query(points, "dwithin", gap)
    distances = np.hypot(*(ends[one] - ends[other]).T)
    if len(forks := np.flatnonzero(np.bincount(one[distances < SAME_MM], minlength=len(ends)) > 2)):
        raise BrokenContourError("three or more lines meet", tuple(ends[forks[0]].tolist()))
    partners = [-1] * len(ends)
    for index in np.lexsort((distances, one // 2 == other // 2)).tolist():
        first, second = int(one[index]), int(other[index])
        if first != second and partners[first] == partners[second] == -1:
            partners[first], partners[second] = second, first
    if loose := [index for index, partner in enumerate(partners) if partner < 0]:
        nearest = min((math.dist(ends[loose[0]], ends[each]) for each in loose[1:]), default=0.0)
        raise BrokenContourError(f"a contour is open by {nearest:.3g} mm", tuple(ends[loose[0]].tolist()))
    return partners
