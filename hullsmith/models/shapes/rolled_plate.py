"""Plate that is turned about an axis: a cylinder, a tube or a dome."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import Edge
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.geometry.prism import band_spans
from hullsmith.models.shapes.outlined import AT_ORIGIN
from hullsmith.models.shapes.revolved import DOME_LAYERS, Revolved, lowered_point


@dataclass(frozen=True)
class RolledPlate(Revolved):
    """A cylinder or a dome. The steel lies from `offset` to `offset + thickness` outside the rising `generator`."""

    generator: Edge
    thickness: float
    offset: float = 0.0

    @classmethod
    def turned(cls, axis: Placement, generator: Edge, angles: Span, thickness: float, offset: float = 0.0) -> Self:
        radius, section = generator.start[0], Outline.strip(arcs.as_path(generator), offset, offset + thickness)
        outline = Outline.rectangle((angles[0] * radius, angles[1] * radius), section.extent[1])
        return cls(axis, outline, generator, thickness, offset)

    @cached_property
    def section(self) -> Outline:
        return Outline.strip(arcs.as_path(self.generator), self.offset, self.offset + self.thickness)

    @property
    def radius(self) -> float:
        return self.generator.start[0]

    @property
    def scantling(self) -> str:
        return f"PL{self.thickness:g}"

    @cached_property
    def layers(self) -> list[tuple[Span, Span]]:
        if not self.generator.bulge:
            return [self.section.extent]
        levels = np.linspace(*self.section.extent[1], DOME_LAYERS + 1).tolist()
        return [(radii, band) for band in pairwise(levels) for radii in band_spans(self.section, (0.0, 1.0), band)]

    def _lowered(self, outline: Outline, by: float) -> Self:
        start, end, bulge = self.generator
        generator = Edge(lowered_point(start, by), lowered_point(end, by), bulge)
        if not bulge:
            generator = Edge((generator.start[0], 0.0), (generator.start[0], outline.extent[1][1]), 0.0)
        return type(self)(AT_ORIGIN, outline, generator, self.thickness, self.offset)
