"""The section of bent plate: a middle line and one thickness."""

import math
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import Contour, Edge, Point
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.step.sections import gauge
from hullsmith.parametric.profiles import THICKNESS_RANGE_MM

EVEN_MM = 0.05


class Strip(NamedTuple):
    """The path ends at the middle of each cut. `cuts` are their directions; None where one is square."""

    path: Contour
    thickness: float
    cuts: tuple[Point | None, Point | None]

    def extended(self, by: tuple[float, float]) -> Contour:
        """Further at each end."""
        return _run_on(arcs.backwards(_run_on(arcs.backwards(self.path), by[0])), by[1])


def strip_of(section: Outline) -> Strip | None:
    edges = _merged(list(section.edges()))
    if section.holes or len(edges) < 4:
        return None
    longest = max(edges, key=lambda edge: edge.length)
    thickness = gauge(min(_distance(edge, longest.middle) for edge in edges if edge is not longest))
    if not THICKNESS_RANGE_MM[0] <= thickness <= min(THICKNESS_RANGE_MM[1], longest.length / 1.5):
        return None

    middles, inward = (
        np.array([edge.middle for edge in edges]),
        np.array([edge.heading(0.5) for edge in edges])[:, ::-1] * (-1, 1),
    )
    across, half_way = (
        shapely.distance(section.polygon.exterior, shapely.points(middles + deep * inward))
        for deep in (thickness, thickness / 2)
    )
    marks = ((across < EVEN_MM) & (half_way > thickness / 2 - EVEN_MM)).tolist()
    first = next((index for index in range(len(edges)) if marks[index] and not marks[index - 1]), 0)
    order = [*range(first, len(edges)), *range(first)]
    runs = [[edges[index] for index in run] for _, run in groupby(order, key=marks.__getitem__)]
    if len(runs) != 4:
        return None
    start = 2 * (len(runs[2]) > len(runs[0]))
    face, last, _, before = runs[start:] + runs[:start]
    middle = arcs.beside((*((*edge.start, edge.bulge) for edge in face), (*face[-1].end, 0.0)), -thickness / 2)
    ends = [_end(arcs.backwards(middle), before), _end(middle, last)]
    found = Strip(middle, thickness, (ends[0][1], ends[1][1]))
    return found._replace(path=found.extended((ends[0][0], ends[1][0])))


def _end(path: Contour, cut: list[Edge]) -> tuple[float, Point | None]:
    """How far beyond the path's end the middle of the cut lies, and its direction unless it is square."""
    (a, b), chord = list(arcs.edges(path, closed=False))[-1].heading(1), Edge(cut[0].start, cut[-1].end, 0.0)
    (x, y), (c, d) = chord.middle, chord.heading(0)
    return (x - path[-1][0]) * a + (y - path[-1][1]) * b, (c, d) if abs(a * c + b * d) > 1e-4 else None


def _run_on(path: Contour, by: float) -> Contour:
    last = list(arcs.edges(path, closed=False))[-1]
    longer = last.part(0, max(1 + by / last.length, 0.01))
    return (*path[:-2], *arcs.as_path(longer)) if abs(by) > 1e-6 else path


def _distance(edge: Edge, point: Point) -> float:
    if not edge.bulge:
        return float(shapely.LineString(edge[:2]).distance(shapely.Point(point)))
    circle = edge.circle
    if abs(math.remainder(circle.angle(point) - circle.angle(edge.middle), math.tau)) <= abs(edge.sweep) / 2:
        return abs(math.dist(point, circle[:2]) - circle.radius)
    return min(math.dist(point, end) for end in edge[:2])


def _merged(edges: list[Edge]) -> list[Edge]:
    """Arcs of one circle as one, up to half a turn."""
    found: list[Edge] = []
    for edge in edges:
        is_same = found and edge.bulge * found[-1].bulge > 0 and math.dist(edge.circle, found[-1].circle) < 0.01
        if is_same and abs(sweep := edge.sweep + found[-1].sweep) <= math.pi:
            edge = Edge(found.pop().start, edge.end, math.tan(sweep / 4))
        found.append(edge)
    return found
