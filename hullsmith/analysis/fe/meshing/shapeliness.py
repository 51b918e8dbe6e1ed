"""How well shaped elements are, in degrees."""

import numpy as np

from hullsmith.analysis.fe.mesh import Floats

# An element is poor under this. It leaves a margin over the 5 degrees that are promised.
POOR_DEGREES = 7.0
# Two thin triangles are stiffer than a blunt quadrilateral, so a corner near 180 degrees counts for less.
BLUNT_WEIGHT = 3.0


def angles(corners: Floats) -> Floats:
    """For (elements, corners, 2), counter-clockwise. A corner that turns inward has over 180."""
    after, before = np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners
    sines = after[..., 0] * before[..., 1] - after[..., 1] * before[..., 0]
    return np.asarray(np.degrees(np.arctan2(sines, (after * before).sum(axis=2))) % 360)


def shapeliness(found: Floats, is_given: np.ndarray) -> Floats:
    """The worst of each element's angles. One that the steel itself gives may be as sharp as it likes."""
    return np.asarray(np.minimum(np.where(is_given, 90, found), BLUNT_WEIGHT * (180 - found)).min(axis=1))
