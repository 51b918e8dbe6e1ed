"""Contours of lines and arcs.

A vertex is (x, y, bulge). The bulge belongs to the edge that starts there and is, as in DXF,
the tangent of a quarter of its sweep: 0 for a line, positive counter-clockwise.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

Point = tuple[float, float]
Vertex = tuple[float, float, float]
Contour = tuple[Vertex, ...]

SAGITTA_MM = 0.01


class Circle(NamedTuple):
    x: float
    y: float
    radius: float

    def at(self, angle: float) -> Point:
        return self.x + self.radius * math.cos(angle), self.y + self.radius * math.sin(angle)

    def angle(self, point: Point) -> float:
        return math.atan2(point[1] - self.y, point[0] - self.x)

    def step(self, sagitta: float = SAGITTA_MM) -> float:
        """The angle of one chord. It divides a right angle, so mirrored arcs get the same chords."""
        finest = 2 * math.acos(max(1 - sagitta / self.radius, 0.9))
        return math.pi / 2 / math.ceil(math.pi / 2 / finest)


class Edge(NamedTuple):
    start: Point
    end: Point
    bulge: float

    @property
    def sweep(self) -> float:
        return 4 * math.atan(self.bulge)

    @property
    def circle(self) -> Circle:
        (x0, y0), (x1, y1), bulge = self
        lean = (1 - bulge**2) / (4 * bulge)
        radius = math.dist(self.start, self.end) * (1 + bulge**2) / (4 * abs(bulge))
        return Circle((x0 + x1) / 2 - lean * (y1 - y0), (y0 + y1) / 2 + lean * (x1 - x0), radius)

    @property
    def length(self) -> float:
        return self.circle.radius * abs(self.sweep) if self.bulge else math.dist(self.start, self.end)

    @property
    def middle(self) -> Point:
        (x0, y0), (x1, y1), bulge = self
        return (x0 + x1 + bulge * (y1 - y0)) / 2, (y0 + y1 - bulge * (x1 - x0)) / 2

    def at(self, fraction: float) -> Point:
        if self.bulge:
            circle = self.circle
            return circle.at(circle.angle(self.start) + fraction * self.sweep)
        (x0, y0), (x1, y1), _ = self
        return x0 + fraction * (x1 - x0), y0 + fraction * (y1 - y0)

    def points(self, fractions: np.ndarray) -> np.ndarray:
        """As `at`, in rows."""
        if not self.bulge:
            return np.asarray(self.start + fractions[:, None] * np.subtract(self.end, self.start))
        circle = self.circle
        angles = circle.angle(self.start) + fractions * self.sweep
        return np.asarray(circle[:2] + circle.radius * np.column_stack([np.cos(angles), np.sin(angles)]))

    def heading(self, fraction: float) -> Point:
        """The unit tangent."""
        (x0, y0), (x1, y1), _ = self
        angle = math.atan2(y1 - y0, x1 - x0) + (fraction - 0.5) * self.sweep
        return math.cos(angle), math.sin(angle)

    def part(self, first: float, last: float) -> "Edge":
        return Edge(self.at(first), self.at(last), math.tan((last - first) * self.sweep / 4))

    def chords(self, sagitta: float = SAGITTA_MM) -> list[Point]:
        """Points from the start up to, but without, the end."""
        if not self.bulge:
            return [self.start]
        circle = self.circle
        step, first = circle.step(sagitta), circle.angle(self.start)
        low, high = sorted((first / step, (first + self.sweep) / step))
        inner = [circle.at(i * step) for i in range(math.ceil(low + 1e-3), math.floor(high - 1e-3) + 1)]
        return [self.start, *(inner if self.bulge > 0 else reversed(inner))]

    def fractions_between(self, heights: tuple[float, float]) -> tuple[float, float]:
        """Where it first reaches each of two values of the second coordinate, or else its own ends."""
        first, last = (min(self.crossings(1, level), default=end) for end, level in enumerate(heights))
        return first, last

    def crossings(self, axis: int, level: float) -> list[float]:
        """The fractions at which coordinate `axis` has the value `level`."""
        if not self.bulge:
            rise = self.end[axis] - self.start[axis]
            fractions = [(level - self.start[axis]) / rise] if abs(rise) > 1e-9 else []
        else:
            circle = self.circle
            cosine = (level - circle[axis]) / circle.radius
            if abs(cosine) > 1 + 1e-12:
                return []
            middle, opening = circle.angle(self.middle), math.acos(max(-1, min(1, cosine)))
            angles = (axis * math.pi / 2 + side * opening for side in (-1, 1))
            fractions = [0.5 + math.remainder(angle - middle, math.tau) / self.sweep for angle in angles]
        return [min(max(fraction, 0), 1) for fraction in fractions if -1e-9 <= fraction <= 1 + 1e-9]


def edges(contour: Sequence[Vertex], *, closed: bool = True) -> Iterator[Edge]:
    for index in range(len(contour) - (not closed)):
        (x0, y0, bulge), (x1, y1, _) = contour[index], contour[(index + 1) % len(contour)]
        yield Edge((x0, y0), (x1, y1), bulge)


def chords(contour: Contour, sagitta: float = SAGITTA_MM) -> list[Point]:
    return [point for edge in edges(contour) for point in edge.chords(sagitta)]


def open_chords(path: Contour, sagitta: float = SAGITTA_MM) -> list[Point]:
    """Of an open contour, with both its ends."""
    return [*(point for edge in edges(path, closed=False) for point in edge.chords(sagitta)), path[-1][:2]]


def signed_area(contour: Contour) -> float:
    area, (x, y, _) = 0.0, contour[0]
    for edge in edges(contour):
        (x0, y0), (x1, y1), bulge = edge
        area += ((x0 - x) * (y1 - y) - (x1 - x) * (y0 - y)) / 2
        if bulge:
            area += edge.circle.radius**2 * (edge.sweep - math.sin(edge.sweep)) / 2
    return area


def backwards(contour: Contour) -> Contour:
    """The same contour, open or closed, run the other way."""
    return tuple((*contour[i][:2], -contour[i - 1][2] + 0.0) for i in reversed(range(len(contour))))


def rounded(corners: Sequence[tuple[float, float, float]]) -> Contour:
    """A closed polygon of (x, y, radius), each corner replaced by an arc of that radius."""
    vertices: list[Vertex] = []
    for index, (x, y, radius) in enumerate(corners):
        (x0, y0, _), (x1, y1, _) = corners[index - 1], corners[(index + 1) % len(corners)]
        arriving, leaving = math.atan2(y - y0, x - x0), math.atan2(y1 - y, x1 - x)
        turn = math.remainder(leaving - arriving, math.tau)
        tangent = radius * math.tan(abs(turn) / 2)
        if tangent > 1e-9:
            start = x - tangent * math.cos(arriving), y - tangent * math.sin(arriving)
            vertices.append((*start, math.tan(turn / 4)))
        vertices.append((x + tangent * math.cos(leaving), y + tangent * math.sin(leaving), 0.0))
    return without_repeats(vertices)


def without_repeats(vertices: Sequence[Vertex], tolerance: float = 1e-6) -> Contour:
    return tuple(
        vertex
        for vertex, edge in zip(vertices, edges(vertices), strict=True)
        if math.dist(edge.start, edge.end) > tolerance
    )


def thinned(contour: Contour, least: float) -> Contour:
    """Without the mild corners between straight edges that lie nearer than `least` to one that stays."""
    sides = list(edges(contour))

    def is_mild(index: int) -> bool:
        (a, b), (c, d) = sides[index - 1].heading(1), sides[index].heading(0)
        return not (sides[index - 1].bulge or sides[index].bulge) and a * c + b * d > 0.9

    kept = [0]
    for index in range(1, len(contour)):
        is_near = math.dist(contour[index][:2], contour[kept[-1]][:2]) < least
        if not (is_near and is_mild(index)):
            kept[len(kept) - (is_near and is_mild(kept[-1])) :] = [index]
    return tuple(contour[index] for index in kept)


def beside(path: Contour, distance: float) -> Contour:
    """An open contour moved to its right, with mitred corners."""
    runs = list(edges(path, closed=False))
    arriving = [runs[0].heading(0), *(edge.heading(1) for edge in runs)]
    leaving = [*(edge.heading(0) for edge in runs), runs[-1].heading(1)]
    moved = []
    for (x, y, bulge), (a, b), (c, d) in zip(path, arriving, leaving, strict=True):
        reach = distance / (1 + a * c + b * d)
        moved.append((x + reach * (b + d), y - reach * (a + c), bulge))
    for index, edge in enumerate(runs):
        # A mitre slides an arc's end along it, so with its old bulge the arc would not stay concentric.
        if edge.bulge and any(math.dist(arriving[end], leaving[end]) > 1e-6 for end in (index, index + 1)):
            (x, y), (a, b) = edge.middle, edge.heading(0.5)
            start, via, end = moved[index][:2], (x + distance * b, y - distance * a), moved[index + 1][:2]
            turn = math.atan2(end[1] - via[1], end[0] - via[0]) - math.atan2(via[1] - start[1], via[0] - start[0])
            moved[index] = (*start, math.tan(math.remainder(turn, math.tau) / 2))
    return tuple(moved)


def as_path(edge: Edge) -> Contour:
    return (*edge.start, edge.bulge), (*edge.end, 0.0)


def within(edges: Sequence[Edge], axis: int, span: tuple[float, float]) -> list[Edge]:
    """The stretches whose coordinate `axis` lies in the span."""
    found = []
    for edge in edges:
        cuts = sorted({0.0, 1.0, *(at for level in span if math.isfinite(level) for at in edge.crossings(axis, level))})
        for first, last in pairwise(cuts):
            if (last - first) * edge.length > 0.5 and span[0] <= edge.at((first + last) / 2)[axis] <= span[1]:
                found.append(edge if last - first == 1 else edge.part(first, last))
    return found
