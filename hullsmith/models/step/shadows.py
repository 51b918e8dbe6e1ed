"""Faces as they are seen along a direction, with their arcs exact."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arc_fitting import fitted_outlines, fitted_path
from hullsmith.models.geometry.arcs import Vertex
from hullsmith.models.geometry.booleans import valid, welded, with_arcs
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import Placement, as_vector
from hullsmith.models.step.boundaries import Face, Line

# The sine of the angle within which two directions are one.
ALIGNED = 2e-5
FIT_MM = 0.02


def is_along(one: np.ndarray, other: np.ndarray) -> bool:
    """For unit vectors, either way."""
    return bool(abs(one @ other) > 1 - ALIGNED**2 / 2)


def tidy(direction: np.ndarray) -> np.ndarray:
    """As a unit vector, and exactly along a ship's axis where it all but is."""
    found = np.where(np.abs(direction) < 1e-8 * np.linalg.norm(direction), 0.0, direction)
    return np.asarray(found / np.linalg.norm(found))


def axes(origin: np.ndarray, normal: np.ndarray, along: np.ndarray | None = None) -> Placement:
    """With u as near to `along` as may be."""
    normal = tidy(normal)
    along = np.eye(3)[np.abs(normal).round(6).argmin()] if along is None else along
    v = tidy(np.cross(normal, along))
    return Placement(as_vector(origin), as_vector(tidy(np.cross(v, normal))), as_vector(v))


def distinct(directions: Iterable[tuple[np.ndarray, float]]) -> list[np.ndarray]:
    """From directions with weights, the weightiest first. Opposite ways are one."""
    found: list[np.ndarray] = []
    weights: list[float] = []
    for direction, weight in sorted(directions, key=lambda each: -each[1]):
        if (size := np.linalg.norm(direction)) > 1e-3:
            near = np.flatnonzero(np.abs(np.reshape(found, (-1, 3)) @ direction) > size * (1 - 1e-8))
            if len(near):
                weights[near[0]] += weight
            else:
                found, weights = [*found, tidy(direction)], [*weights, weight]
    return [found[index] for index in np.argsort(-np.round(weights, 3), kind="stable")]


def is_edge_on(face: Face, direction: np.ndarray) -> bool:
    if face.kind == "plane":
        return bool(abs(face.normal @ direction) < ALIGNED)
    return face.kind == "cylinder" and face.round is not None and is_along(face.round.axis, direction)


def figure_of(face: Face, plane: Placement) -> shapely.Geometry:
    rings = [plane.local_points(np.concatenate([line.points[:-1] for line in loop]))[:, :2] for loop in face.loops]
    rings = [ring for ring in rings if len(ring) > 2]
    outer, *holes = sorted(map(shapely.Polygon, rings), key=lambda each: -each.area) or [shapely.Polygon()]
    return (
        valid(shapely.Polygon(outer.exterior, [each.exterior for each in holes]))
        if outer.area > 1e-3
        else shapely.Polygon()
    )


def shadow(faces: Sequence[Face], plane: Placement) -> Outline | None:
    """Along the plane's normal. None if it is not in one piece."""
    normal = np.array(plane.normal)
    seen = [(each, figure_of(each, plane)) for each in faces if not is_edge_on(each, normal)]
    if not (seen := [(each, figure) for each, figure in seen if figure.area > 1e-3]):
        return None
    largest, figure = max(seen, key=lambda each: each[1].area)
    whole = welded([figure for _, figure in seen]) if len(seen) > 1 else figure
    if whole.area - figure.area < 1e-4 * whole.length and is_along(largest.normal, normal):
        return _exact(largest, plane)
    found = outlines_of(whole, faces, plane)
    return found[0] if len(found) == 1 else None


def outlines_of(figure: shapely.Geometry, faces: Sequence[Face], plane: Placement) -> tuple[Outline, ...]:
    """With the arcs of those faces put back."""
    normal = np.array(plane.normal)
    lines = [line for face in faces for loop in face.loops for line in loop]
    rounds = filter(None, [*(line.round for line in lines), *(face.round for face in faces if face.kind == "cylinder")])
    circles = [
        Outline.circle(each.radius, plane.local(as_vector(each.centre))[:2])
        for each in rounds
        if is_along(each.axis, normal)
    ]
    found = with_arcs(shapely.set_precision(figure.simplify(2e-4), 1e-5), circles)
    if any(face.kind == "free" for face in faces):
        return min(
            found, fitted_outlines(figure, FIT_MM), key=lambda own: sum(len(each.outer) for each in own) or math.inf
        )
    return found


def _exact(face: Face, plane: Placement) -> Outline:
    contours = ([vertex for line in loop for vertex in _vertices(line, plane)] for loop in face.loops)
    outer, *holes = sorted((Outline.of(_joined(each)) for each in contours), key=lambda each: -each.area)
    return Outline(outer.outer, tuple(each.outer for each in holes))


def _vertices(line: Line, plane: Placement) -> Iterator[Vertex]:
    points = plane.local_points(line.points)[:, :2]
    if not line.round:
        path = fitted_path(points, FIT_MM) if len(points) > 2 else [(x, y, 0.0) for x, y in points.tolist()]
        yield from ((round(x, 6), round(y, 6), bulge) for x, y, bulge in path[:-1])
        return
    angles = np.unwrap(np.angle((points - plane.local(as_vector(line.round.centre))[:2]) @ (1, 1j)))
    sweep = float(angles[-1] - angles[0])
    starts = [0, len(points) // 2][: 1 + (abs(sweep) > math.pi + 1e-6)]
    yield from ((x, y, round(math.tan(sweep / 4 / len(starts)), 12)) for x, y in points[starts].round(6).tolist())


def _joined(vertices: list[Vertex]) -> arcs.Contour:
    """Without the corners at which a straight edge only goes on."""
    contour = arcs.without_repeats(vertices, 1e-4)
    edges = list(arcs.edges(contour))
    return tuple(
        vertex
        for vertex, before, after in zip(contour, edges[-1:] + edges[:-1], edges, strict=True)
        if before.bulge or after.bulge or math.dist(before.heading(1), after.heading(0)) > 1e-7
    )
