"""Steel that a file holds twice in one place."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from scipy.spatial import KDTree

from hullsmith.models.geometry.placement import Vector

SAME_PLACE_MM = 0.1
SAME_VOLUME = 1e-4
TWICE = "lie exactly where another does, and COUNT TWICE; remove them from the file"


def duplicates(
    names: Sequence[str], volumes: Sequence[float], places: Sequence[Vector], corners: Callable[[int], np.ndarray]
) -> Iterator[str]:
    """Each that repeats an earlier one. Two braces of a cross share volume and place, so the corners decide."""
    earlier = defaultdict(list)
    for one, other in sorted(KDTree(np.reshape(places, (-1, 3))).query_pairs(SAME_PLACE_MM)):
        if abs(volumes[one] - volumes[other]) <= SAME_VOLUME * abs(volumes[one]):
            earlier[other].append(one)
    for row in sorted(earlier):
        own = corners(row)
        for first in earlier[row]:
            if KDTree(corners(first)).query(own)[0].max() < SAME_PLACE_MM:
                yield f"{names[row]} (as {names[first]})"
                break
