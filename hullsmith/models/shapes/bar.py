"""The straight profile."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from hullsmith.models.geometry.booleans import intersect
from hullsmith.models.geometry.carriers import Plane
from hullsmith.models.geometry.congruence import AS_IT_IS, END_FOR_END, standard_position
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.geometry.placement import Placement, Vector, cross
from hullsmith.models.geometry.prism import Prism, Slab
from hullsmith.models.shapes.contract import AT_ORIGIN, Obstacle, Profiled
from hullsmith.models.shapes.outlined import Drawn, Flat
from hullsmith.models.shapes.sections import cope_outline, head_depth, section_outline, thin_walled
from hullsmith.models.shapes.surfaces import Foot, Surface
from hullsmith.parametric.profiles import Profile


@dataclass(frozen=True)
class Bar(Flat, Drawn, Profiled):
    """A straight profile along u, with its web along v and its flange toward the normal.

    The outline is its elevation with all end cuts. The foot is at v = 0.
    """

    profile: Profile

    @property
    def depth(self) -> Span:
        return self.profile.sideways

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
        return Prism(self.placement.across, section_outline(self.profile), *self.ends)

    @cached_property
    def cope(self) -> Obstacle:
        return Prism(self.placement.across, cope_outline(self.profile), *self.ends) if self.is_square_cut else self

    def passing(self, section: Outline, slab: Slab) -> tuple[Outline, ...]:
        return Prism(self.placement.across, section, *self.ends).footprint(slab)

    @property
    def creases(self) -> Sequence[tuple[Vector, Vector]]:
        """The underside of its flange or its bulb."""
        profile, own = self.profile, self.placement
        height = profile.web_height if profile.flange_thickness else 0.9 * profile.height
        spans = self.outline.spans(1, height) if profile.family != "flat" else ()
        return [(own.point(start, height), own.point(end, height)) for start, end in spans]

    def feet(self) -> Iterator[Foot]:
        own, on_foot = self.placement, [u for u, v, _ in self.outline.outer if v < 1e-3] or self.ends
        yield Foot((own.point(min(on_foot), 0), own.point(max(on_foot), 0)), own.v)

    def surfaces(self) -> Iterator[Surface]:
        walls, own = thin_walled(self.profile), self.placement
        for web in intersect((self.outline,), (Outline.rectangle(self.ends, (0, walls.web_height)),)):
            yield Surface(Plane(own), web, walls.web_thickness)
            top = web.extent[1][1]
            on_top = [u for u, v, _ in web.outer if v > top - 1e-3]
            if walls.flange_thickness and max(on_top) - min(on_top) > 1:
                plane = Plane(Placement(own.point(0, top), own.u, cross(own.v, own.u)))
                flange = Outline.rectangle((min(on_top), max(on_top)), (-walls.flange[1], -walls.flange[0]))
                yield Surface(plane, flange, walls.flange_thickness)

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
