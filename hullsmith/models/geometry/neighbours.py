"""Which parts are close enough to meet."""

from collections.abc import Sequence

import numpy as np
import shapely

from hullsmith.models.geometry.placement import Box
from hullsmith.models.geometry.prism import TOUCH_MM


def overlapping(first: Sequence[Box], second: Sequence[Box], by: float = TOUCH_MM) -> list[tuple[int, int]]:
    """Index pairs of boxes that overlap by more than `by` along every axis; a negative `by` is a gap."""
    if not (first and second):
        return []
    one, other = np.array(first), np.array(second)

    def plans(boxes: np.ndarray, grown: float) -> np.ndarray:
        low, high = boxes[:, 0] - grown, boxes[:, 1] + grown
        return np.asarray(shapely.box(low[:, 0], low[:, 1], high[:, 0], high[:, 1]))

    left, right = shapely.STRtree(plans(other, 0)).query(plans(one, max(-by, 0)))
    shared = np.minimum(one[left, 1], other[right, 1]) - np.maximum(one[left, 0], other[right, 0])
    keep = shared.min(axis=1) > by
    return sorted(zip(left[keep].tolist(), right[keep].tolist(), strict=True))
