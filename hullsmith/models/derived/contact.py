"""Where a part's edges lie, and whether points touch its steel."""

from functools import lru_cache

import numpy as np

from hullsmith.models.shapes.contract import Shape


def edge_points(shape: Shape) -> tuple[np.ndarray, np.ndarray]:
    """Points (points, 2 faces, 3) along the edges of a plate or a web, and the length that each stands for."""
    form, placement = shape.standard
    points, lengths = _form_edge_points(form)
    return points @ placement.axes + placement.origin, lengths


@lru_cache(maxsize=2048)
def _form_edge_points(form: Shape) -> tuple[np.ndarray, np.ndarray]:
    points = form.rim()
    return points[:, 1], np.linalg.norm(points[:, 2, 0] - points[:, 0, 0], axis=1)


def touches(shape: Shape, points: np.ndarray) -> np.ndarray:
    """For points (..., 3)."""
    return shape.touches(shape.placement.local_points(points))
