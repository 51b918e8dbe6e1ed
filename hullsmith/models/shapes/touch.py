"""What the shapes share in telling where their edges lie, and whether a point touches them."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np
import shapely

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import Contour, Edge
from hullsmith.models.geometry.outline import Outline

TOUCHING_MM = 1.0
STEP_MM = 25.0
MOST_STEPS = 2000


def steps_along(edges: Iterable[Edge]) -> tuple[np.ndarray, np.ndarray]:
    """Each coordinate as (steps, 3): the start, middle and end of each step."""
    steps = []
    for edge in edges:
        count = min(math.ceil(edge.length / STEP_MM), MOST_STEPS)
        steps.append(edge.points(((np.arange(count)[:, None] + (0, 0.5, 1)) / count).ravel()).reshape(-1, 3, 2))
    return np.concatenate(steps)[..., 0], np.concatenate(steps)[..., 1]


def as_rim(faces: Sequence[Sequence[np.ndarray]]) -> np.ndarray:
    """From the three coordinates of those steps on each face."""
    return np.moveaxis(np.array(faces), (0, 1), (2, 3))


def face_lines(path: Contour, sides: Iterable[float]) -> list[np.ndarray]:
    """The two coordinates of a line at each distance to the right of an open contour."""
    paths = [arcs.beside(path, side) for side in sides]
    return [np.array(arcs.open_chords(each, 0.1)).T for each in paths]


def is_near(outline: Outline, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    if outline.is_rectangle:
        (left, right), (bottom, top) = outline.bounds(TOUCHING_MM).extent
        return np.asarray((left < first) & (first < right) & (bottom < second) & (second < top))
    return np.asarray(shapely.contains_xy(_grown(outline), first, second))


@lru_cache(maxsize=4096)
def _grown(outline: Outline) -> shapely.Geometry:
    grown = outline.polygon.simplify(0.1).buffer(TOUCHING_MM, join_style="mitre", mitre_limit=1.5)
    shapely.prepare(grown)
    return grown
