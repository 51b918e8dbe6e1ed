"""The flat plate and the straight profile: geometry alone, in mm."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol, Self

from hullsmith.models.geometry.booleans import intersect
from hullsmith.models.geometry.congruence import ANY_WAY, AS_IT_IS, END_FOR_END, standard_position
from hullsmith.models.geometry.outline import Motion, Outline, Span
from hullsmith.models.geometry.placement import ORIGIN, Box, Placement, X, Y
from hullsmith.models.geometry.prism import Prism, Slab
from hullsmith.models.shapes.sections import cope_outline, head_depth, section_outline
from hullsmith.parametric.profiles import Profile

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


@dataclass(frozen=True)
class FlatPlate(Outlined):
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
    def scantling(self) -> str:
        return f"PL{self.thickness:g}"

    @cached_property
    def standard(self) -> tuple["FlatPlate", Placement]:
        """The form that equal plates share, and where it is put to give this one."""
        outline, motion = standard_position(self.outline, ANY_WAY)
        lift = -self.depth[1] if motion.is_mirror else self.offset
        return FlatPlate(AT_ORIGIN, outline, self.thickness), self._undone(motion).shifted(normal=lift)


@dataclass(frozen=True)
class Bar(Outlined):
    """A straight profile along u, with its web along v and its flange toward the normal.

    The outline is its elevation with all end cuts. The foot is at v = 0.
    """

    profile: Profile

    @property
    def depth(self) -> Span:
        return self.profile.sideways

    @property
    def scantling(self) -> str:
        return self.profile.name

    @property
    def web(self) -> Span:
        return -self.profile.web_thickness / 2, self.profile.web_thickness / 2

    @property
    def ends(self) -> Span:
        return self.outline.extent[0]

    @cached_property
    def is_square_cut(self) -> bool:
        return self.outline.is_rectangle and self.outline.size[1] > self.profile.height - 1e-3

    @cached_property
    def stock(self) -> Prism:
        """The bar before its end cuts."""
        return Prism(self.placement.across, section_outline(self.profile), *self.ends)

    @cached_property
    def cope(self) -> Obstacle:
        """What the end of another profile is cut to."""
        return Prism(self.placement.across, cope_outline(self.profile), *self.ends) if self.is_square_cut else self

    def passing(self, section: Outline, slab: Slab) -> tuple[Outline, ...]:
        """The footprint of a figure, given in the profile's own coordinates, that runs along with the bar."""
        return Prism(self.placement.across, section, *self.ends).footprint(slab)

    def footprint(self, slab: Slab) -> tuple[Outline, ...]:
        found = self.stock.footprint(slab)
        return found if self.is_square_cut or not found else intersect(found, self.envelope.footprint(slab))

    def room_for(self, other: Obstacle) -> tuple[Outline, ...]:
        """The web and the wider head are looked at apart: what passes beside the web is no obstacle."""
        other = getattr(other, "cope", other)
        overall = other.footprint(self.slab)
        if not overall or self.profile.family == "flat":
            return overall
        height = self.profile.height
        at_web = other.footprint(Slab(self.placement, *self.web, self.outline.extent))
        if at_web == overall:
            return overall
        head = Outline.rectangle(self.ends, (height - head_depth(self.profile), height))
        return at_web + intersect(overall, (head,))

    @cached_property
    def standard(self) -> tuple["Bar", Placement]:
        is_symmetric = self.profile.family in ("flat", "tee")
        outline, motion = standard_position(self.outline, END_FOR_END if is_symmetric else AS_IT_IS)
        return Bar(AT_ORIGIN, outline, self.profile), self._undone(motion)
