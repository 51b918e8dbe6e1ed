"""Convex figures around points."""

import numpy as np
import shapely
from numpy.typing import ArrayLike

# A power of two, so that the rounded coordinates are exact.
STEPS_PER_MM = 2.0**20


def convex_figure(points: ArrayLike) -> shapely.Geometry:
    """They are rounded: of points in line but for the last digit, GEOS can make a figure that crosses itself."""
    return shapely.multipoints(np.round(np.asarray(points, float) * STEPS_PER_MM) / STEPS_PER_MM).convex_hull


def shadow_of_cells(corners: np.ndarray, band: tuple[float, float], touching: float) -> shapely.Geometry:
    """Of what convex cells (cells, corners, 3) have within a band of the third coordinate, seen along that."""
    low, high = band
    is_near = (corners[..., 2].max(axis=1) > low + touching) & (corners[..., 2].min(axis=1) < high - touching)
    one, other = (corners[is_near][:, each] for each in np.triu_indices(corners.shape[1], 1))
    rise = np.where(np.abs(other - one)[..., 2] < 1e-9, 1e-9, (other - one)[..., 2])
    shares = [((level - one[..., 2]) / rise).clip(0, 1) for level in band]
    points = np.concatenate([one + each[..., None] * (other - one) for each in shares], axis=1)
    cell, point = np.nonzero((points[..., 2] > low - 1e-6) & (points[..., 2] < high + 1e-6))
    if not len(cell):
        return shapely.Polygon()
    hulls = shapely.convex_hull(
        shapely.multipoints(points[cell, point, :2], indices=np.unique(cell, return_inverse=True)[1])
    )
    return shapely.union_all(hulls, grid_size=1e-3)
