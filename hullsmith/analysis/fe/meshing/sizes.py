"""The size that elements should have at each place."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullsmith.analysis.fe.mesh import Floats
from hullsmith.models.geometry.placement import Box
from hullsmith.models.geometry.rows import lengths

# The size grows to the usual one over so many times their difference.
GRADING = 3.0
# Twelve elements to a circle at least.
WIDEST_TURN = math.tau / 12


class RefinedBox(NamedTuple):
    box: Box
    size: float


@dataclass(frozen=True)
class Sizes:
    usual: float
    boxes: Sequence[RefinedBox] = ()

    def least(self, low: Floats, high: Floats) -> Floats:
        """Within boxes whose corners are (boxes, 3)."""
        found = np.full(len(low), float(self.usual))
        for box, size in self.boxes:
            away = lengths(np.maximum(np.maximum(box.low - high, low - box.high), 0))
            found = np.minimum(found, size + away / GRADING)
        return found

    def at(self, points: Floats) -> Floats:
        return self.least(points, points)
