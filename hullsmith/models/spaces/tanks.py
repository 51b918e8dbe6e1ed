"""The steel that bounds a tank. Its limits only say which space is meant."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
import shapely

from hullsmith.models.geometry.outline import Span
from hullsmith.models.geometry.placement import Box, Vector
from hullsmith.models.hull.cylinder import CylinderForm
from hullsmith.models.hull.prismatic import PrismaticForm
from hullsmith.models.hull.widening import SponsonBody
from hullsmith.models.parts import Part
from hullsmith.models.spaces.barriers import LEAST_SLOPE, REACH_MM, WALL_REACH_MM, Barrier, Limit
from hullsmith.models.spaces.partings import Partings, on_face
from hullsmith.models.structure import Structure
from hullsmith.parametric.schema.double_bottom import DoubleBottom
from hullsmith.parametric.schema.loading import Tank

SQUARE = 0.999
LEAST_WETTED_MM = 20.0
# A point this far from plating tells which space lies on that side.
BESIDE_MM = 5.0
_PROBES = np.array(list(product((0.02, 0.5, 0.98), repeat=3)))


@dataclass(frozen=True)
class TankBounds:
    """`box` is around the hull within the tank's limits."""

    structure: Structure
    keys: Tank
    box: Box
    barriers: Sequence[Barrier]
    partings: Partings
    sponsons: Sequence[SponsonBody] = ()
    """Those that it lies in. It then has none of the hull itself."""

    @cached_property
    def limits(self) -> list[Limit]:
        spans = enumerate((self.keys.x, self.keys.y, self.keys.z))
        typed = [limit for axis, span in spans if span for limit in self._pair(axis, span)]
        used = {id(barrier) for limit in typed for barrier in limit.barriers}
        return [*typed, *(limit for each in self.barriers if id(each) not in used for limit in self._corner(each))]

    def _corner(self, barrier: Barrier) -> Iterator[Limit]:
        """A hopper or a topside plate: it runs the tank's whole length, from one of its sides to the next."""
        sloped = np.flatnonzero(np.abs(barrier.normal) > LEAST_SLOPE)
        if len(sloped) != 2 or not barrier.parts[0].is_tight or len(barrier.facets) > 1:
            return
        own, plate = np.array(self.box), np.array(barrier.box)
        own[0, 2] = max(
            [own[0, 2], *(each.height for each in self._double_bottoms if each.x[0] < own[:, 0].mean() < each.x[1])]
        )
        # How far the plate falls short of each side of the tank.
        short, (along,) = (plate - own) * np.array([[1], [-1]]), np.setdiff1d(range(3), sloped)
        sides = short[:, sloped].argmin(axis=0)
        is_across = (np.abs(short[sides, sloped]) < WALL_REACH_MM).all() and np.prod(
            barrier.normal[sloped] * (1 - 2 * sides)
        ) > 0
        is_aside = (short[1 - sides, sloped] > (own[1] - own[0])[sloped] / 2).any()
        folded = max((np.ptp(each.box, axis=0)[along] for each in self.barriers if len(each.facets) > 1), default=0)
        if (
            is_across
            and is_aside
            and (short[:, along] < min(WALL_REACH_MM + folded, (own[1] - own[0])[along] / 4)).all()
        ):
            axis, side = int(sloped[1]), int(sides[1])
            yield Limit(axis, self.box[side][axis], 1 - 2 * side, [barrier], is_form=False, is_corner=True)

    @property
    def _double_bottoms(self) -> list[DoubleBottom]:
        """Those that the tank stands on."""
        every = () if self.sponsons else self.structure.project.double_bottom.values()
        return [each for each in every if each.status != "removed" and self.box.high[2] > each.height + REACH_MM]

    @property
    def corners(self) -> list[str]:
        """The members and panels that shut off its corners."""
        plates = [limit.barriers[0].parts[0].member for limit in self.limits if limit.is_corner]
        return [*plates, *(each.name for each in self.partings.others if not each.is_behind)]

    def _pair(self, axis: int, span: Span) -> Iterator[Limit]:
        """A sloped plate stands for a limit that has no square steel, unless it could as well stand for the other."""
        across = [each for each in self.barriers if self._is_across(each, axis) and self._enters(each, axis)]
        is_form = [self._is_form(axis, side, at) for side, at in enumerate(span)]
        # Steel beyond the tank's middle belongs to its other limit, and a limit on the shell means the shell.
        square = [
            self._nearest(
                [each for each in across if abs(each.normal[axis]) > SQUARE],
                axis,
                at,
                REACH_MM if on_form else (span[1] - span[0]) / 2,
            )
            for at, on_form in zip(span, is_form, strict=True)
        ]
        for side, at in enumerate(span):
            is_other_open = not (square[1 - side] or is_form[1 - side])
            sloped = [
                each
                for each in across
                if LEAST_SLOPE < abs(each.normal[axis]) <= SQUARE and each.parts[0].is_tight
                if _gap(each, axis, at) < REACH_MM
                and not (is_other_open and _gap(each, axis, span[1 - side]) < REACH_MM)
            ]
            found = square[side] or sloped * (not is_form[side])
            others = [each for each in across if not any(each is own for own in square[1 - side])]
            yield Limit(axis, at, 1 - 2 * side, self._with_knuckles(found, others, axis), is_form[side])

    def _with_knuckles(self, found: list[Barrier], across: Sequence[Barrier], axis: int) -> list[Barrier]:
        """With the tight plates that go on from their edges, over more of the tank's section."""
        shadows = {id(each): _shadow(each, axis, self.box) for each in (*found, *across)} if found else {}
        waiting = [each for each in across if found and each.parts[0].is_tight and abs(each.normal[axis]) > LEAST_SLOPE]
        found, covered = list(found), shapely.union_all([shadows[id(each)] for each in found])
        while more := [
            each
            for each in waiting
            if shadows[id(each)].difference(covered).area > 0.9 * shadows[id(each)].area
            and any(each.box.overlap(own.box) > -REACH_MM for own in found)
        ]:
            found.append(more[0])
            covered = covered.union(shadows[id(more[0])])
        return found

    def _is_across(self, barrier: Barrier, axis: int) -> bool:
        low, high = np.maximum(barrier.box.low, self.box.low), np.minimum(barrier.box.high, self.box.high)
        return bool((np.delete(high - low, axis) > REACH_MM).all())

    def _enters(self, barrier: Barrier, axis: int) -> bool:
        """A bulkhead that ends on a hopper spans the whole ship's breadth, and still has no steel behind the hopper."""
        if not self.partings:
            return True
        low, high = np.maximum(barrier.box.low, self.box.low), np.minimum(barrier.box.high, self.box.high)
        at = np.clip((low[axis] + high[axis]) / 2, self.box.low[axis] + 1, self.box.high[axis] - 1)
        probes = on_face(Box(tuple(low.tolist()), tuple(high.tolist())), axis, at)
        return bool(barrier.covers(probes[self.partings.admit(probes)], axis).any())

    @staticmethod
    def _nearest(square: Sequence[Barrier], axis: int, at: float, most: float) -> list[Barrier]:
        """Those in the nearest plane."""
        near = [each for each in square if _gap(each, axis, at) <= min(each.reach, most)]
        least = min((_gap(each, axis, at) for each in near), default=0)
        return [each for each in near if _gap(each, axis, at) < least + 1]

    def _is_form(self, axis: int, side: int, at: float) -> bool:
        if axis == 2 and isinstance(hull := self.structure.hull, CylinderForm):
            # A step closes a tank that lies wholly over it or under it.
            inner = self.keys.r[0] if self.keys.r else 0.0
            steps = (step for step in hull.steps if step.sense == 1 - 2 * side and step.radii[0] < inner + REACH_MM)
            if any(abs(step.height - at) < REACH_MM for step in steps):
                return True
        # A shaped hull may end within the limit here, however far it reaches elsewhere.
        if self.structure.mould and not self.partings and (1 - 2 * side) * (at - self.box[side][axis]) < -1:
            return True
        return self._form is not None and (1 - 2 * side) * (at - self._form[side][axis]) < REACH_MM

    @cached_property
    def _form(self) -> Box | None:
        if (hull := self.structure.hull) is None:
            return None
        if isinstance(hull, PrismaticForm) and not hull.length:
            (left, right), (foot, top) = hull.midship.extent
            return Box((-math.inf, left, foot), (math.inf, right, top))
        corners = np.concatenate([each.space for each in self.sponsons] or [hull.triangles()]).reshape(-1, 3)
        return Box(tuple(corners.min(axis=0).tolist()), tuple(corners.max(axis=0).tolist()))

    @property
    def open_limits(self) -> str:
        """In words, those within the hull that find no steel; empty if there are none."""
        bare = [each for each in self.limits if not (each.barriers or each.is_form) and self._reaches(each)]
        places = [f"{'xyz'[each.axis]} = {each.at:.0f}" for each in bare]
        return f"{' or '.join(places)} mm" if places else ""

    def _reaches(self, limit: Limit) -> bool:
        """Whether no panel keeps the tank from it."""
        probes = on_face(self.box, limit.axis, limit.at + limit.inward)
        return not self.partings or bool(self.holds(probes[:, None]).any())

    @cached_property
    def reach(self) -> Box:
        """The box, with each limit moved to the far side of its steel."""
        corners = np.array(self.box)
        for limit in self.limits:
            side = (1 - limit.inward) // 2
            if limit.barriers and not limit.is_corner and abs(corners[side, limit.axis] - limit.at) < 1:
                corners[side, limit.axis] = limit.slab[side]
        return Box(*map(tuple, corners.tolist()))

    def wet_part(self, area: Box, normal: Vector, foot: float) -> Box | None:
        """Of the box around some plating, what the tank presses on, from either side. It holds nothing under `foot`."""
        reach = self.reach
        (x0, y0, z0), (x1, y1, z1) = map(max, area.low, (*reach.low[:2], foot)), map(min, area.high, reach.high)
        for size, share in zip((x1 - x0, y1 - y0, z1 - z0), normal, strict=True):
            if size <= (-REACH_MM if abs(share) > 0.7 else LEAST_WETTED_MM):
                return None
        wet = Box((x0, y0, z0), (x1, y1, z1))
        probes = wet.low + _PROBES * np.subtract(wet.high, wet.low)
        beside = np.concatenate([probes + side * BESIDE_MM * np.array(normal) for side in (-1, 1)])
        if not self.partings.admit(beside).any():
            return None
        # Within that box, steel that is sloped or folded may still stand between them.
        for limit in self._uneven:
            if not limit.admits(beside).any():
                return None
        return wet

    def is_kept_from(self, plating: Part) -> bool:
        """Whether that is a bulkhead which ends on the panel that the tank lies behind."""
        project = self.structure.project
        keys = project.bulkhead.get(plating.component) or project.corrugated_bulkhead.get(plating.component)
        return keys is not None and any(map(self.partings.is_behind, keys.between))

    @cached_property
    def _uneven(self) -> list[Limit]:
        return [limit for limit in self.limits if np.ptp(limit.slab) > REACH_MM]

    def holds(self, corners: np.ndarray) -> np.ndarray:
        """For figures (figures, corners, 3), by their middles. The hull's own surface is not asked about."""
        keys, middles = self.keys, corners.mean(axis=1)
        found = self.partings.admit(middles)
        if self.sponsons:
            found &= np.any([each.holds(middles) for each in self.sponsons], axis=0)
        for limit in self.limits:
            found &= limit.admits(middles)
        if keys.r:  # the middle of a curved figure lies off its radius
            radii = np.hypot(corners[..., 0], corners[..., 1]).mean(axis=1)
            found &= (keys.r[0] < radii) & (radii < keys.r[1])
        for sense, angle in zip((1, -1), map(math.radians, keys.angles or ()), strict=False):
            found &= sense * middles[:, :2] @ (-math.sin(angle), math.cos(angle)) > 0
        for bottom in self._double_bottoms:
            spans = np.array([bottom.x, bottom.y or (-math.inf, math.inf), (-math.inf, bottom.height)])
            found &= ~((spans[:, 0] < middles) & (middles < spans[:, 1])).all(axis=1)
        return found


def _shadow(barrier: Barrier, axis: int, within: Box) -> shapely.Geometry:
    """What it covers of a box, seen along an axis."""
    low, high = np.delete([np.maximum(barrier.box.low, within.low), np.minimum(barrier.box.high, within.high)], axis, 1)
    return shapely.box(*low, *high)


def _gap(barrier: Barrier, axis: int, at: float) -> float:
    return max(barrier.box.low[axis] - at, at - barrier.box.high[axis], 0.0)
