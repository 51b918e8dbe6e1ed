"""The flat plate and the straight profile: geometry alone, in mm."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol, Self

from hullsmith.models.geometry.outline import Motion, Outline, Span
from hullsmith.models.geometry.placement import ORIGIN, Box, Placement, X, Y
from hullsmith.models.geometry.prism import Prism, Slab

AT_ORIGIN = Placement(ORIGIN, X, Y)


class Obstacle(Protocol):
    def footprint(self, slab: Slab) -> tuple[Outline, ...]: ...


@dataclass(frozen=True)
class Cuttable:
    """Steel that is cut by changing one outline."""

    placement: Placement
    outline: Outline

    @property
    def local_box(self) -> Box:
        raise NotImplementedError

    @cached_property
    def box(self) -> Box:
        return self.local_box.placed(self.placement)

    def with_outlines(self, outlines: Iterable[Outline]) -> list[Self]:
        return [self if outline is self.outline else replace(self, outline=outline) for outline in outlines]


@dataclass(frozen=True)
class Outlined(Cuttable):
    """The outline lies in the plane (u, v) of the placement."""

    @property
    def depth(self) -> Span:
        """The reach along the placement's normal."""
        raise NotImplementedError

    @cached_property
    def envelope(self) -> Prism:
        return Prism(self.placement, self.outline, *self.depth)

    @cached_property
    def slab(self) -> Slab:
        return Slab(self.placement, *self.depth, self.outline.extent)

    @property
    def local_box(self) -> Box:
        return self.envelope.local_box

    def footprint(self, slab: Slab) -> tuple[Outline, ...]:
        return self.envelope.footprint(slab)

    def room_for(self, other: Obstacle) -> tuple[Outline, ...]:
        """What must go from the outline for the other to have room."""
        return other.footprint(self.slab)

    def _undone(self, motion: Motion) -> Placement:
        """The placement in which an outline that was moved by `motion` lies where it lay before."""
        (a, b), (c, d), (e, f) = motion
        own = self.placement
        return Placement(own.point(-a * e - b * f, -c * e - d * f), own.direction(a, c), own.direction(b, d))
