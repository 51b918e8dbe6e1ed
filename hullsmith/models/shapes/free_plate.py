"""Plating on any smooth surface, as a CAD system hands it over."""

from dataclasses import dataclass
from typing import ClassVar

from hullsmith.models.geometry.free_patches import FreePatch
from hullsmith.models.geometry.placement import Vector, dot
from hullsmith.models.shapes.hull_plate import HullPlate


@dataclass(frozen=True)
class FreePlate(HullPlate):
    """It takes its surface along when it is given another placement, and its edges are just where they were given."""

    patch: FreePatch
    root_gap: ClassVar[float] = 0.0

    def __post_init__(self) -> None:
        if self.placement != self.tangent:
            object.__setattr__(self, "patch", self.patch.moved(self.tangent, self.placement))
            object.__setattr__(self, "tangent", self.placement)

    def runs_along(self, direction: Vector) -> bool:
        return abs(dot(self.placement.normal, direction)) < 0.7
