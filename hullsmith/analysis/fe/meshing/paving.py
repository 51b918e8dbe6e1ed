"""Filling a plane figure with quadrilaterals and a few triangles, by gmsh. No node is added to its edges."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from hullsmith.analysis.fe.mesh import Floats
from hullsmith.analysis.fe.meshing.figures import Figure, Ring
from hullsmith.analysis.fe.meshing.redrawing import redrawn
from hullsmith.analysis.fe.meshing.shapeliness import POOR_DEGREES
from hullsmith.models.geometry.rows import lengths

_KINDS = {3: 4, 2: 3}
_FRONTAL_DELAUNAY, _FOR_QUADRILATERALS = 6, 8
SHORT_RATIO = 3.0
# In lengths of the edge, to its left and to its right.
SEED_STEPS = 2, -2, 8, -8, 32, -32
OPTIONS = {
    "Geometry.AutoCoherence": 0,
    "Mesh.RecombineAll": 1,
    "Mesh.RecombinationAlgorithm": 0,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.Smoothing": 3,
}

Grading = Callable[[float, float], float]


class Paving(NamedTuple):
    """The figure's points come first. `poor` are the elements that need more nodes on its edges."""

    points: Floats
    elements: list[Ring]
    poor: list[Ring]
    worst: float


def paved(gmsh: Any, figure: Figure, grading: Grading | None = None) -> Paving | None:
    """None where it cannot be. If even elements come out poor, they are graded from the figure's edges instead."""
    best = None
    for is_even in (True, False) if figure.area else ():
        if found := _by_gmsh(gmsh, figure if is_even else _seeded(figure), grading, is_even=is_even):
            elements, scores = redrawn(*found, figure.edges)
            poor = [element for element, score in zip(elements, scores, strict=True) if score < POOR_DEGREES]
            if best is None or min(scores) > best.worst:
                best = Paving(found[0], elements, poor, min(scores))
            if not poor:
                break
    return best


def _seeded(figure: Figure) -> Figure:
    """With points in front of each edge that is short beside the next, as gmsh would fan a needle from it."""
    ends = figure.points[np.array(figure.edges)]
    sizes, lines, seeds = lengths(ends[:, 1] - ends[:, 0]), shapely.multilinestrings(ends), list[Floats]()
    longest = np.zeros(len(figure.points))
    np.maximum.at(longest, np.array(figure.edges), sizes[:, None])
    short = np.flatnonzero(sizes * SHORT_RATIO < longest[np.array(figure.edges)].max(axis=1))
    for row in short[np.argsort(sizes[short], kind="stable")].tolist():
        across, middle = (ends[row, 1] - ends[row, 0])[::-1] * (-1, 1), ends[row].mean(axis=0)
        for step in (each for each in SEED_STEPS if abs(each) * sizes[row] < figure.size / 2):
            seed, clear = middle + step * across, 0.7 * abs(step) * sizes[row]
            is_free = (
                all(math.dist(seed, other) > clear for other in seeds) and lines.distance(shapely.Point(seed)) > clear
            )
            seeds += [seed] * bool(is_free and shapely.contains_xy(figure.polygon, *seed))
    return replace(figure, coordinates=np.concatenate([figure.points, np.reshape(seeds, (-1, 2))]).tobytes())


def _by_gmsh(gmsh: Any, figure: Figure, grading: Grading | None, *, is_even: bool) -> tuple[Floats, list[Ring]] | None:
    gmsh.clear()
    # The algorithm for quadrilaterals can leave a narrow face with no inner node, and so cut across a bilge.
    gmsh.option.setNumber(
        "Mesh.Algorithm", _FOR_QUADRILATERALS if is_even and not figure.is_curved else _FRONTAL_DELAUNAY
    )
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", not is_even)
    gmsh.option.setNumber("Mesh.MeshSizeMax", figure.size)
    _draw(gmsh, figure)
    mesher = gmsh.model.mesh
    if grading:
        mesher.setSizeCallback(lambda _dimension, _tag, u, v, _w, size: min(grading(u, v), size))
    try:
        mesher.generate(2)
    except Exception as error:
        if type(error) is not Exception:  # gmsh raises the bare class
            raise
        return None
    finally:
        mesher.removeSizeCallback()
    given, (inner, coordinates, _) = mesher.getNodes(0)[0], mesher.getNodes(2)
    if len(mesher.getNodes(1)[0]) or len(given) != len(figure.points):
        return None
    index = np.zeros(int(max(given.max(), inner.max(initial=0))) + 1, np.int64)
    index[np.r_[given, inner]] = np.arange(len(given) + len(inner))
    points, elements, area = np.concatenate([figure.points, coordinates.reshape(-1, 3)[:, :2]]), list[Ring](), 0.0
    for kind, corners in _KINDS.items():
        nodes = index[mesher.getElementsByType(kind)[1]].reshape(-1, corners)
        first, second = points[nodes[:, 2]] - points[nodes[:, 0]], points[nodes[:, -1]] - points[nodes[:, 1]]
        areas = (first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]) / 2
        elements += map(tuple, np.where(areas[:, None] < 0, nodes[:, ::-1], nodes).tolist())
        area += np.abs(areas).sum()
    return (points, elements) if abs(area / figure.area - 1) < 1e-6 else None


def _draw(gmsh: Any, figure: Figure) -> None:
    kernel = gmsh.model.geo
    for tag, (u, v) in enumerate(figure.points.tolist(), 1):
        kernel.addPoint(u, v, 0, tag=tag)
    for tag, (start, end) in enumerate(figure.edges, 1):
        kernel.mesh.setTransfiniteCurve(kernel.addLine(start + 1, end + 1, tag), 2)
    loops, first = [], 1
    for ring in figure.rings:
        loops.append(kernel.addCurveLoop(list(range(first, first + len(ring)))))
        first += len(ring)
    face = kernel.addPlaneSurface(loops)
    kernel.synchronize()
    if figure.inner:
        gmsh.model.mesh.embed(1, list(range(first, first + len(figure.inner))), 2, face)
    if alone := sorted(set(range(len(figure.points))).difference(*figure.edges)):
        gmsh.model.mesh.embed(0, [point + 1 for point in alone], 2, face)
