"""Every member as flat figures on its moulded planes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import Box, Placement, Vector, added, dot
from hullsmith.models.parts import Part
from hullsmith.models.roles import ROLES
from hullsmith.models.shapes.contract import Shape
from hullsmith.models.shapes.surfaces import Facet

# Steel this close to plating stands on it. It must exceed the sag of a facet.
NEAR_MM = 30.0
LEAST_STEEPNESS = 0.3


@dataclass(frozen=True)
class Wall:
    part: Part
    plane: Placement
    outline: Outline

    @cached_property
    def box(self) -> Box:
        return Facet(self.plane, self.outline).box

    @cached_property
    def reach(self) -> shapely.Polygon:
        return shapely.Polygon(self.outline.polygon.exterior).buffer(NEAR_MM, join_style="mitre")

    @cached_property
    def foot(self) -> tuple[Vector, Vector] | None:
        """Of a straight stiffener or web."""
        spans = self.outline.spans(1, 0.001) if self.part.ending and abs(self.outline.extent[1][0]) < 1 else ()
        return (self.plane.point(spans[0][0], 0), self.plane.point(spans[-1][1], 0)) if spans else None

    @cached_property
    def snipes(self) -> tuple[bool, bool]:
        """At the two ends of its foot. An end that a cut-out or other steel has made is square."""
        ending, foot = self.part.ending, self.outline.spans(1, 0.001)
        half_way = self.outline.spans(1, self.outline.extent[1][1] / 2)
        if not (ending and foot and half_way):
            return False, False
        return ending.sniped[0] and half_way[0][0] > foot[0][0] + 1, ending.sniped[1] and half_way[-1][1] < foot[-1][
            1
        ] - 1

    def line_on(self, plating: "Wall") -> "Standing | None":
        """Where this stands on the other, or as a primary member ends on it."""
        own, other, ending = self.plane, plating.plane, self.part.ending
        slopes = dot(own.u, other.normal), dot(own.v, other.normal)
        if (steepness := math.hypot(*slopes)) < LEAST_STEEPNESS:
            return None
        may_butt = ending is not None and ROLES[self.part.role].is_primary
        if self.foot:
            start, end = map(other.local, self.foot)
            if abs(slopes[0]) < 0.01 and abs(start[2]) < NEAR_MM:
                is_on = plating.reach.intersects(shapely.LineString([start[:2], end[:2]]))
                return Standing(self, self.foot, self.snipes) if is_on else None
            if not may_butt:
                return None
        across = np.array(slopes) / steepness
        nearest = -dot(added(own.origin, other.origin, -1), other.normal) / steepness * across
        line = shapely.LineString([nearest + far * across[::-1] * (1, -1) for far in (-1e7, 1e7)])
        pieces = shapely.get_coordinates(line.intersection(self.reach))
        if len(pieces) < 2:
            return None
        seen = shapely.LineString([other.local(own.point(*pieces[end]))[:2] for end in (0, -1)])
        shared = shapely.get_coordinates(seen.intersection(plating.reach)).tolist()
        if len(shared) < 2 or (length := math.dist(shared[0], shared[-1])) < 3 * NEAR_MM:
            return None
        # A bent member that only ends on the plating shows its depth there, and no more.
        is_butt = bool(self.foot or (ending and abs(other.normal[2]) < 0.5 and length < ending.depth + 3 * NEAR_MM))
        if is_butt and not may_butt:
            return None
        ends = np.array([shared[0], shared[-1]])
        # A member's span is measured to its own ends, without the reach that found them.
        ends += bool(ending) * NEAR_MM * (ends[::-1] - ends) / length
        return Standing(self, (other.point(*ends[0].tolist()), other.point(*ends[1].tolist())), is_butt=is_butt)


class Standing(NamedTuple):
    """A wall's line on some plating. A butt is the end of a member that runs away from the plating."""

    wall: Wall
    ends: tuple[Vector, Vector]
    snipes: tuple[bool, bool] = (False, False)
    is_butt: bool = False


def walls_of(part: Part, form: Shape) -> Iterator[Wall]:
    return (Wall(part, *facet) for facet in form.facets)
