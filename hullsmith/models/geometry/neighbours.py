"""Which boxes are close enough to meet."""

from collections.abc import Sequence

import numpy as np
import shapely

from hullsmith.models.geometry.placement import Box
from hullsmith.models.geometry.prism import TOUCH_MM

# The search is in two dimensions. Seen at a slant, members that lie above each other are apart.
_SEEN = np.array([(1.0, 0.0), (0.0, 1.0), (0.0, 0.38)])


def overlapping(first: Sequence[Box], second: Sequence[Box], by: float = TOUCH_MM) -> list[tuple[int, int]]:
    """Index pairs of boxes that overlap by more than `by` along every axis; a negative `by` is a gap."""
    left, right = overlapping_rows(np.array(first).reshape(-1, 2, 3), np.array(second).reshape(-1, 2, 3), by)
    return sorted(zip(left.tolist(), right.tolist(), strict=True))


def overlapping_rows(first: np.ndarray, second: np.ndarray, by: float) -> tuple[np.ndarray, np.ndarray]:
    """The same for arrays (boxes, 2 corners, 3), in no order."""

    def shadows(boxes: np.ndarray, grown: float) -> np.ndarray:
        return np.asarray(shapely.box(*((boxes[:, 0] - grown) @ _SEEN).T, *((boxes[:, 1] + grown) @ _SEEN).T))

    left, right = shapely.STRtree(shadows(second, 0)).query(shadows(first, max(-by, 0)))
    for axis in (2, 1, 0):
        low = np.maximum(first[left, 0, axis], second[right, 0, axis])
        keep = np.minimum(first[left, 1, axis], second[right, 1, axis]) - low > by
        left, right = left[keep], right[keep]
    return left, right
