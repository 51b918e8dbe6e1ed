"""Convex figures around points."""

import numpy as np
import shapely
from numpy.typing import ArrayLike

# A power of two, so that the rounded coordinates are exact.
STEPS_PER_MM = 2.0**20


def convex_figure(points: ArrayLike) -> shapely.Geometry:
    """They are rounded: of points in line but for the last digit, GEOS can make a figure that crosses itself."""
    return shapely.multipoints(np.round(np.asarray(points, float) * STEPS_PER_MM) / STEPS_PER_MM).convex_hull
