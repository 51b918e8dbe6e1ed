"""Where a part's edges lie, and whether points touch its steel."""

from functools import lru_cache

import numpy as np

from hullsmith.models.shapes.contract import Shape


def edge_points(shape: Shape) -> tuple[np.ndarray, np.ndarray]:
    """Points (points, 2 faces, 3) along the edges of a plate or a web, and the length that each stands for."""
    form, placement = shape.standard
    points = _rim(form)
    lengths = np.linalg.norm(points[:, 2, 0] - points[:, 0, 0], axis=1)
    return points[:, 1] @ placement.axes + placement.origin, lengths


def step_ends(shape: Shape, steps: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where the stretches of edge start and end that some of those points stand for."""
    form, placement = shape.standard
    start, _, end = np.moveaxis(_rim(form)[steps] @ placement.axes + placement.origin, 1, 0)
    return start, end


@lru_cache(maxsize=2048)
def _rim(form: Shape) -> np.ndarray:
    return form.rim()


def touches(shape: Shape, points: np.ndarray) -> np.ndarray:
    """For points (..., 3)."""
    return shape.touches(shape.placement.local_points(points))
