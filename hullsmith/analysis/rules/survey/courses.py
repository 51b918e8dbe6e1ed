"""Where imported members run: what passes through a web, and which built bars are stiffeners."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from hullsmith.models.geometry.neighbours import overlapping
from hullsmith.models.geometry.placement import Placement, dot
from hullsmith.models.parts import Part
from hullsmith.models.shapes.contract import Shape

# A member that stops this short of a web ends on it.
REACH_MM = 60.0
# A member carries another if it is so much deeper.
DEEPER = 1.25
WIDEST_SPACING_MM = 1200.0
# Members are of about one depth within this factor.
ALIKE = 1.5
# The cosines between two members that run side by side, and between two webs that rise from the same plating.
ALONGSIDE, RISING_ALIKE = 0.97, 0.7


class Course(NamedTuple):
    """`form` runs along u and rises along v, unless it is bent. A plate that has no section has no `depth`."""

    part: Part
    form: Shape
    depth: float

    @property
    def ends(self) -> np.ndarray:
        """Half way up its web."""
        runs, (_, top) = self.form.outline.extent
        return np.array([self.form.placement.point(run, top - self.depth / 2) for run in runs])

    def sides(self, plane: Placement) -> tuple[float, float]:
        """How far its ends lie off a plane, the lesser first."""
        low, high = sorted(plane.local_points(self.ends)[:, 2].tolist())
        return low, high

    def meets(self, web: Shape) -> bool:
        """Whether it ends on that or passes through it."""
        if not self.form.is_flat:
            return self.form.is_faired or abs(dot(self.form.placement.normal, web.placement.normal)) < ALONGSIDE
        start, end = web.placement.local_points(self.ends)
        low, high = self.sides(web.placement)
        if high - low < 0.3 * np.linalg.norm(end - start) or low > REACH_MM or high < -REACH_MM:
            return False
        at = start + (end - start) * start[2] / (start[2] - end[2])
        return all(low - REACH_MM < at[axis] < high + REACH_MM for axis, (low, high) in enumerate(web.outline.extent))

    def passes(self, web: Shape) -> bool:
        low, high = self.sides(web.placement) if self.form.is_flat else (-np.inf, np.inf)
        return low < -REACH_MM and high > REACH_MM and self.meets(web)

    def rises_as(self, other: "Course") -> bool:
        is_known = self.form.is_flat and other.form.is_flat
        return not is_known or dot(self.form.placement.v, other.form.placement.v) > RISING_ALIKE


def _near(some: Sequence[Course], others: Sequence[Course], gap: float) -> Iterator[tuple[Course, Course]]:
    first, second = ([each.part.shape.box for each in own] for own in (some, others))
    for one, other in overlapping(first, second, -gap):
        if some[one].part.member != others[other].part.member:
            yield some[one], others[other]


def passing(webs: Sequence[Course], members: Sequence[Course]) -> dict[str, list[Part]]:
    """By member, the shallower ones that go through it, whether or not its file cuts their slots."""
    found = defaultdict(list)
    for web, other in _near(webs, members, 0):
        if other.depth < web.depth and (other.passes(web.form) or _ends_in_a_slot(other, web)):
            found[web.part.member].append(other.part)
    return found


def _ends_in_a_slot(bar: Course, web: Course) -> bool:
    """As one does that is butted there, or that ends with the model."""
    if bar.part.is_strut or not (bar.form.is_flat and bar.meets(web.form)):
        return False
    steel = web.part.shape
    nearest = min(steel.placement.local_points(bar.ends).tolist(), key=lambda each: abs(each[2]))
    beside = shapely.Point(nearest[:2]).buffer(bar.part.shape.thickness / 4)
    return bool(steel.outline.polygon.convex_hull.covers(beside) and not steel.outline.polygon.covers(beside))


def stiffeners(built: Sequence[Course], bars: Sequence[Course], plates: Sequence[Course]) -> set[str]:
    """Those of the built members that carry nothing, and that deeper ones carry or that stand in a row.

    `plates` are the floors and webs that have no section.
    """
    carried, laden, headed = set[str](), set[str](), defaultdict[str, int](int)
    for own, other in _near(built, [*built, *bars], REACH_MM):
        member = own.part.member
        if other.part.is_strut:
            laden.add(member)
        elif own.rises_as(other) and other.depth >= DEEPER * own.depth:
            carried.update([member] * (other.form.is_flat and own.meets(other.form)))
        elif own.rises_as(other) and other.meets(own.form):
            # A header between two stiffeners makes no girders of them.
            is_header = other.form.is_flat and np.ptp(other.form.outline.extent[0]) < WIDEST_SPACING_MM
            if is_header and not other.passes(own.form):
                headed[member] += 1
            else:
                laden.add(member)
    for own, plate in _near(built, plates, REACH_MM):
        low, high = plate.form.local_box.reach(plate.form.placement, own.form.placement.v)
        if high - low >= DEEPER * own.depth and own.passes(plate.form):
            carried.add(own.part.member)
    beside = list(_beside(built, [*built, *bars]))
    rows = _in_rows(beside)
    # One that is much deeper than the stiffeners next to it was put there as a girder or a web frame.
    carried -= {
        own.part.member
        for own, other, aside in beside
        if abs(aside) <= WIDEST_SPACING_MM and own.depth > ALIKE * other.depth
    }
    return {
        member
        for member in (each.part.member for each in built)
        if member not in laden and (member in rows or (member in carried and not headed[member]))
    }


def _beside(built: Sequence[Course], members: Sequence[Course]) -> Iterator[tuple[Course, Course, float]]:
    """Each with those that run beside it on the same plating, and how far to the side."""
    for own, other in _near(built, members, 2 * WIDEST_SPACING_MM):
        plane, form = own.form.placement, other.form
        if other.part.is_strut or form.is_faired or not own.rises_as(other):
            continue
        if abs(dot(plane.normal, form.placement.normal)) < ALONGSIDE:
            continue
        (start, end), (_, top) = own.form.outline.extent
        corners = plane.local_points(other.ends if form.is_flat else np.array(other.part.shape.box))
        low, high = corners.min(axis=0), corners.max(axis=0)
        aside = float(low[2] + high[2]) / 2
        slack = own.depth / 2 + 0.3 * abs(aside)
        is_level = low[1] < top + slack and high[1] > top - own.depth - slack
        if is_level and min(end, high[0]) - max(start, low[0]) > REACH_MM and abs(aside) > 2 * REACH_MM:
            yield own, other, round(aside, -2)


def _in_rows(beside: Sequence[tuple[Course, Course, float]]) -> set[str]:
    """Those that have two more of about their depth beside them, at the spacing of stiffeners."""
    offsets = defaultdict(set)
    for own, other, aside in beside:
        if 1 / ALIKE < other.depth / own.depth < ALIKE:
            offsets[own.part.member].add(aside)

    def is_in_a_row(own: set[float]) -> bool:
        places = sorted({0.0, *own})
        threes = (places[row : row + 3] for row in range(len(places) - 2))
        return any(0 in each and np.diff(each).max() <= WIDEST_SPACING_MM for each in threes)

    return {member for member, own in offsets.items() if is_in_a_row(own)}
