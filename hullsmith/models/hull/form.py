"""What every hull form can tell."""

from typing import Protocol

import numpy as np
import shapely

from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import Box, Placement, transverse_plane


class HullForm(Protocol):
    @property
    def description(self) -> str:
        """The main dimensions, as one sentence."""

    def section(self, plane: Placement) -> tuple[Outline, ...]:
        """The inside of the moulded hull in a plane, in that plane's coordinates."""

    def surely_holds(self, box: Box) -> bool:
        """A quick test; it may say no to a box that is inside."""

    def triangles(self) -> np.ndarray:
        """The closed surface, (triangles, 3 corners, 3), counter-clockwise from outside."""


def figure_at(hull: HullForm, x: float) -> shapely.Geometry:
    return shapely.union_all([each.polygon for each in hull.section(transverse_plane(x))])
