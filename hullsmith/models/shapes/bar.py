"""The straight profile."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.booleans import intersect
from hullsmith.models.geometry.carriers import Plane
from hullsmith.models.geometry.congruence import AS_IT_IS, END_FOR_END, standard_position
from hullsmith.models.geometry.outline import FULL_TURN, Motion, Outline, Span
from hullsmith.models.geometry.placement import Placement, Vector, cross
from hullsmith.models.geometry.prism import Prism, Slab
from hullsmith.models.shapes.contract import AT_ORIGIN, Body, Obstacle, Profiled
from hullsmith.models.shapes.outlined import Drawn, Flat
from hullsmith.models.shapes.sections import cope_outline, head_depth, section_outline, thin_walled
from hullsmith.models.shapes.surfaces import Foot, Surface, turned_surfaces
from hullsmith.models.shapes.touch import as_rim, steps_along
from hullsmith.models.shapes.walls import Wall, walls
from hullsmith.parametric.profiles import Profile

ALL_BUT_MM = 0.06
# From this diameter on a tube is meshed as a cylinder. A smaller one has flat walls, which can lie on plating.
ROUND_TUBE_MM = 300.0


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
        face = self.profile.web_thickness / 2
        return self.profile.sideways if self.profile.is_convex else (-face, face)

    @property
    def ends(self) -> Span:
        return self.outline.extent[0]

    @cached_property
    def is_square_cut(self) -> bool:
        return self.outline.is_rectangle and self.outline.size[1] > self.profile.height - 1e-3

    @cached_property
    def stock(self) -> Prism:
        return Prism(self.placement.across, section_outline(self.profile), *self.ends)

    @property
    def body(self) -> Body:
        """The CAD kernel fails on an edge that all but lies in the foot or the top."""
        if self.is_square_cut:
            return Body(self.stock)

        def levelled(up: float) -> float:
            return next((level for level in (0.0, self.profile.height) if abs(up - level) < ALL_BUT_MM), up)

        outer = arcs.without_repeats([(run, levelled(up), bulge) for run, up, bulge in self.outline.outer], 1e-4)
        return Body(self.stock, Prism(self.placement, Outline(outer, self.outline.holes), *self.depth))

    @cached_property
    def cope(self) -> Obstacle:
        return Prism(self.placement.across, cope_outline(self.profile), *self.ends) if self.is_square_cut else self

    def rim(self) -> np.ndarray:
        """That of a hollow or round section lies on its outer face."""
        if not self.profile.is_convex:
            return super().rim()
        u, v = steps_along(self.outline.edges())
        corners = np.array(section_outline(self.profile).polygon.exterior.coords)
        ups, sides = np.unique(corners[corners[:, 1] > -1e-6].round(6), axis=0).T
        reach = np.interp(v, ups, sides)
        return as_rim([(u, v, -reach), (u, v, reach)])

    def passing(self, section: Outline, slab: Slab) -> tuple[Outline, ...]:
        return Prism(self.placement.across, section, *self.ends).footprint(slab)

    @property
    def creases(self) -> Sequence[tuple[Vector, Vector]]:
        """The inner faces of its flanges, or the underside of its bulb."""
        profile, own = self.profile, self.placement
        height = profile.web_height if profile.flange_thickness else 0.9 * profile.height
        levels = [height, *[profile.flange_thickness] * profile.has_two_flanges]
        return [
            (own.point(start, level), own.point(end, level))
            for level in (() if profile.family == "flat" or profile.is_convex else levels)
            for start, end in self.outline.spans(1, level)
        ]

    def feet(self) -> Iterator[Foot]:
        own, on_foot = self.placement, [u for u, v, _ in self.outline.outer if v < 1e-3] or self.ends
        yield Foot((own.point(min(on_foot), 0), own.point(max(on_foot), 0)), own.v)

    def surfaces(self) -> Iterator[Surface]:
        if self.profile.family == "tube" and self.profile.height >= ROUND_TUBE_MM and self.is_square_cut:
            yield from self._as_a_cylinder()
            return
        if not self.profile.stands_on_its_web:
            yield from (surface for wall in walls(self.profile) for surface in self._along(wall))
            return
        thin, own = thin_walled(self.profile), self.placement
        for web in intersect((self.outline,), (Outline.rectangle(self.ends, (0, thin.web_height)),)):
            yield Surface(Plane(own), web, thin.web_thickness)
            top = web.extent[1][1]
            on_top = [u for u, v, _ in web.outer if v > top - 1e-3]
            if thin.flange_thickness and max(on_top) - min(on_top) > 1:
                plane = Plane(Placement(own.point(0, top), own.u, cross(own.v, own.u)))
                flange = Outline.rectangle((min(on_top), max(on_top)), (-thin.flange[1], -thin.flange[0]))
                yield Surface(plane, flange, thin.flange_thickness)

    def _as_a_cylinder(self) -> Iterator[Surface]:
        """With a band at each end, which takes up the nodes of what it stands on and leaves the rest a regular grid."""
        (start, end), wall = self.ends, self.thickness
        radius, axis = (self.profile.height - wall) / 2, self.placement.shifted(v=self.profile.height / 2).across
        bands = [start + 0.8 * radius, end - 0.8 * radius] if end - start > 2.4 * radius else []
        for low, high in pairwise([start, *bands, end]):
            yield from turned_surfaces(axis, arcs.Edge((radius, low), (radius, high), 0.0), FULL_TURN, wall, 0.0)

    def _along(self, wall: Wall) -> Iterator[Surface]:
        """What the end cuts leave of one wall."""
        (low, near), (high, far), own = wall.start, wall.end, self.placement
        rise, lean = (high - low) / wall.breadth, (far - near) / wall.breadth
        plane = Plane(
            Placement(own.point(0, low, near), own.u, own.v if wall.is_upright else own.direction(0, rise, lean))
        )
        if wall.is_level:
            spans = (span for span in self.outline.spans(1, low) if span[1] - span[0] > 1)
            pieces = [Outline.rectangle(span, (0, wall.breadth)) for span in spans]
        else:
            strips = intersect((self.outline,), (Outline.rectangle(self.ends, (low, high)),))
            pieces = [strip.moved(Motion((1, 0), (0, 1 / rise), (0, -low / rise))) for strip in strips]
        yield from (Surface(plane, piece, wall.thickness, wall.offset) for piece in pieces)

    def room_for(self, other: Obstacle) -> tuple[Outline, ...]:
        """The web and the wider head are looked at apart: what passes beside the web is no obstacle."""
        other = getattr(other, "cope", other)
        overall = other.footprint(self.slab)
        if not overall or self.profile.family == "flat" or not self.profile.stands_on_its_web:
            return overall
        height = self.profile.height
        at_web = other.footprint(Slab(self.placement, *self.web, self.outline.extent))
        if at_web == overall:
            return overall
        head = Outline.rectangle(self.ends, (height - head_depth(self.profile), height))
        return at_web + intersect(overall, (head,))

    @cached_property
    def standard(self) -> tuple["Bar", Placement]:
        outline, motion = standard_position(self.outline, AS_IT_IS if self.profile.has_side else END_FOR_END)
        return Bar(AT_ORIGIN, outline, self.profile), self._undone(motion)
