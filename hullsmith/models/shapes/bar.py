"""The straight profile."""

from dataclasses import dataclass
from functools import cached_property

from hullsmith.models.geometry.booleans import intersect
from hullsmith.models.geometry.congruence import AS_IT_IS, END_FOR_END, standard_position
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.geometry.prism import Prism, Slab
from hullsmith.models.shapes.outlined import AT_ORIGIN, Obstacle, Outlined
from hullsmith.models.shapes.sections import cope_outline, head_depth, section_outline
from hullsmith.parametric.profiles import Profile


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
