"""A profile that is bent to an arc: a ring, a cambered beam, a frame round the bilge."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from hullsmith.models.geometry.outline import Motion, Outline, Span
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.geometry.prism import Slab
from hullsmith.models.geometry.revolution import Revolution
from hullsmith.models.shapes.outlined import AT_ORIGIN, Obstacle
from hullsmith.models.shapes.revolved import HORN_SHARE, Revolved, lowered_point
from hullsmith.models.shapes.sections import cope_outline, head_depth, section_outline
from hullsmith.parametric.profiles import Profile


@dataclass(frozen=True)
class CurvedBar(Revolved):
    """A profile bent to an arc. `stance` takes its section, as (up the web, toward the flange), to (radius, height)."""

    profile: Profile
    stance: Motion

    @classmethod
    def turned(cls, axis: Placement, profile: Profile, stance: Motion, angles: Span) -> Self:
        radius, heights = stance.shift[0], section_outline(profile).moved(stance).extent[1]
        return cls(axis, Outline.rectangle((angles[0] * radius, angles[1] * radius), heights), profile, stance)

    @cached_property
    def section(self) -> Outline:
        return section_outline(self.profile).moved(self.stance)

    @property
    def radius(self) -> float:
        return self.stance.shift[0]

    @property
    def scantling(self) -> str:
        return self.profile.name

    @property
    def has_flat_web(self) -> bool:
        """As a beam has; a ring's web is a cylinder."""
        return bool(self.stance.x_axis[0])

    @cached_property
    def cope(self) -> Obstacle:
        """What the end of another profile is cut to. A beam's counts a little past its ends, to leave no horn there."""
        (first, last), beyond = self.angles(), HORN_SHARE * self.profile.height / self.radius * self.has_flat_web
        angles = (first, last) if last - first > math.pi / 3 else (first - beyond, last + beyond)
        return Revolution(self.placement, cope_outline(self.profile).moved(self.stance), angles)

    def passing(self, section: Outline, slab: Slab) -> tuple[Outline, ...]:
        """The footprint of a figure, given in the profile's own coordinates, that runs along with the bar."""
        return Revolution(self.placement, section.moved(self.stance), self.angles()).footprint(slab)

    @cached_property
    def layers(self) -> list[tuple[Span, Span]]:
        height, face = self.profile.height, self.profile.web_thickness / 2
        boxes = [Outline.rectangle((0, height), (-face, face))]
        if self.profile.family != "flat":
            boxes.append(Outline.rectangle((height - head_depth(self.profile), height), self.profile.sideways))
        return [box.moved(self.stance).extent for box in boxes]

    def _heights_taken(self, other: Obstacle, shared: Outline, heights: Span) -> list[Span]:
        """It is always cut right through."""
        bottom, top = self.outline.extent[1]
        return [(bottom - 1, top + 1)]

    def _lowered(self, outline: Outline, by: float) -> Self:
        return type(self)(
            AT_ORIGIN, outline, self.profile, self.stance._replace(shift=lowered_point(self.stance.shift, by))
        )
