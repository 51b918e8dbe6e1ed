"""Where a part's edges lie, and whether points touch its steel."""

import math
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
import shapely

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import Edge
from hullsmith.models.geometry.outline import Outline, is_full_turn
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.parts import Shape
from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.bent_plate import BentPlate
from hullsmith.models.shapes.curved_bar import CurvedBar
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.models.shapes.revolved import Revolved
from hullsmith.models.shapes.rolled_plate import RolledPlate

TOUCHING_MM = 1.0
STEP_MM = 25.0
MOST_STEPS = 2000


def _axes(placement: Placement) -> np.ndarray:
    return np.array([placement.u, placement.v, placement.normal])


def edge_points(shape: Shape) -> tuple[np.ndarray, np.ndarray]:
    """Points (points, 2 faces, 3) along the edges of a plate or a web, and the length that each stands for."""
    form, placement = shape.standard
    points, lengths = _form_edge_points(form)
    return points @ _axes(placement) + placement.origin, lengths


def _sampled(edges: Iterable[Edge]) -> tuple[np.ndarray, np.ndarray]:
    """(points, 3 along the edge, 2): the start, middle and end of each step."""
    steps = [
        [edge.at((number + share) / count) for share in (0, 0.5, 1)]
        for edge in edges
        for count in [min(math.ceil(edge.length / STEP_MM), MOST_STEPS)]
        for number in range(count)
    ]
    return np.array(steps)[..., 0], np.array(steps)[..., 1]


@lru_cache(maxsize=2048)
def _form_edge_points(form: Shape) -> tuple[np.ndarray, np.ndarray]:
    u, v = _sampled(_edges(form))
    if isinstance(form, FlatPlate | Bar):
        faces = [(u, v, np.full_like(u, side)) for side in (form.web if isinstance(form, Bar) else form.depth)]
    elif isinstance(form, BentPlate):
        paths = [arcs.beside(form.path, -side) for side in (form.offset, form.offset + form.thickness)]
        lines = [
            np.array([*(at for edge in arcs.edges(path, closed=False) for at in edge.chords(0.1)), path[-1][:2]]).T
            for path in paths
        ]
        faces = [(u, np.clip(v, across[0], across[-1]), np.interp(v, across, up)) for across, up in lines]
    else:
        faces = [(r * np.cos(u / form.radius), r * np.sin(u / form.radius), h) for r, h in _meridian_points(form, v)]
    points = np.moveaxis(np.array(faces), (0, 1), (2, 3))
    return points[:, 1], np.linalg.norm(points[:, 2, 0] - points[:, 0, 0], axis=1)


def _edges(form: Shape) -> list[Edge]:
    """A curved bar's are in (arc length, height up the web). A closed ring has no ends."""
    outline = (
        Outline.rectangle(form.outline.extent[0], (0, form.profile.height))
        if isinstance(form, CurvedBar)
        else form.outline
    )
    is_closed = isinstance(form, Revolved) and is_full_turn(form.angles())
    return [edge for edge in outline.edges() if not (is_closed and edge.start[0] == edge.end[0])]


def _meridian_points(form: CurvedBar | RolledPlate, v: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    if isinstance(form, CurvedBar):
        (a, b), _, (radius, height) = form.stance
        return [(radius + a * v, height + b * v)] * 2
    sides = (arcs.beside(arcs.as_path(form.generator), side) for side in (form.offset, form.offset + form.thickness))
    lines = [np.array([*Edge(path[0][:2], path[1][:2], path[0][2]).chords(0.1), path[1][:2]]).T for path in sides]
    return [(np.interp(v, heights, radii), v) for radii, heights in lines]


def touches(shape: Shape, points: np.ndarray) -> np.ndarray:
    """For points (..., 3)."""
    u, v, normal = np.moveaxis((points - shape.placement.origin) @ _axes(shape.placement).T, -1, 0)
    if isinstance(shape, FlatPlate):
        return np.asarray(
            (np.abs(normal - sum(shape.depth) / 2) < shape.thickness / 2 + TOUCHING_MM) & _near(shape.outline, u, v)
        )
    if isinstance(shape, Bar | BentPlate):
        return np.asarray(_near(shape.stock.outline, v, normal) & _near(shape.outline, u, v))
    first = shape.angles()[0] - TOUCHING_MM / shape.radius
    along = (first + (np.arctan2(v, u) - first) % math.tau) * shape.radius
    return np.asarray(_near(shape.section, np.hypot(u, v), normal) & _near(shape.outline, along, normal))


def _near(outline: Outline, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    if outline.is_rectangle:
        (left, right), (bottom, top) = outline.bounds(TOUCHING_MM).extent
        return np.asarray((left < first) & (first < right) & (bottom < second) & (second < top))
    return np.asarray(shapely.contains_xy(_grown(outline), first, second))


@lru_cache(maxsize=4096)
def _grown(outline: Outline) -> shapely.Geometry:
    grown = outline.polygon.simplify(0.1).buffer(TOUCHING_MM, join_style="mitre", mitre_limit=1.5)
    shapely.prepare(grown)
    return grown
