"""The flat plate."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullsmith.models.geometry.carriers import Plane
from hullsmith.models.geometry.congruence import ANY_WAY, standard_position
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.geometry.placement import Box, Placement, Vector, dot
from hullsmith.models.shapes.contract import AT_ORIGIN, Body, Plating
from hullsmith.models.shapes.outlined import Flat
from hullsmith.models.shapes.patterns import Pattern
from hullsmith.models.shapes.surfaces import Facet, Surface
from hullsmith.models.shapes.touch import TOUCHING_MM, is_near


@dataclass(frozen=True)
class FlatPlate(Flat, Plating):
    """The placement is the moulded plane. The steel lies from `offset` to `offset + thickness` above it."""

    thickness: float
    offset: float = 0.0

    @classmethod
    def centred(cls, placement: Placement, outline: Outline, thickness: float) -> "FlatPlate":
        return cls(placement, outline, thickness, -thickness / 2)

    @property
    def depth(self) -> Span:
        return self.offset, self.offset + self.thickness

    @property
    def moulded_box(self) -> Box:
        return Facet(self.placement, self.outline).box

    @property
    def body(self) -> Body:
        return Body(self.envelope)

    def runs_along(self, direction: Vector) -> bool:
        return abs(dot(self.placement.normal, direction)) < 1e-6

    def touches(self, points: np.ndarray) -> np.ndarray:
        u, v, normal = np.moveaxis(points, -1, 0)
        is_level = np.abs(normal - self.middle) < self.thickness / 2 + TOUCHING_MM
        return np.asarray(is_level & is_near(self.outline, u, v))

    def surfaces(self) -> Iterator[Surface]:
        yield Surface(Plane(self.placement), self.outline, self.thickness, self.middle)

    def pattern(self) -> Pattern:
        return Pattern(self.outline, lambda points: np.subtract(points, (0, 0, self.middle)))

    @cached_property
    def standard(self) -> tuple["FlatPlate", Placement]:
        outline, motion = standard_position(self.outline, ANY_WAY)
        lift = -self.depth[1] if motion.is_mirror else self.offset
        return FlatPlate(AT_ORIGIN, outline, self.thickness), self._undone(motion).shifted(normal=lift)
