"""The one order that says which of two parts runs through."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from hullsmith.errors import InputError, suggestion
from hullsmith.models.geometry.outline import Span
from hullsmith.models.geometry.placement import Placement, are_parallel, dot
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.roles import FITTINGS, ROLES
from hullsmith.models.shapes.contract import Profiled, Shape
from hullsmith.models.shapes.revolved import Revolved
from hullsmith.parametric.schema.project import Junctions

BEYOND_MM = 1.0


@dataclass(frozen=True)
class Junction:
    through: int
    cut: int
    is_slot: bool


def selectors(part: Blank) -> tuple[str, ...]:
    """The ways in which the project file can name a part."""
    return *(f"{part.component}.{role}" for role in part.roles), part.component, *part.roles


def check_selectors(names: Sequence[str], parts: Sequence[Blank], key: str) -> None:
    known = dict.fromkeys(name for part in parts for name in selectors(part)) if names else {}
    for index, name in enumerate(names):
        if name not in known:
            problem = f"'{name}' is no component, role or component.role; {suggestion(name, known)}"
            raise InputError(problem, key=f"{key}[{index}]")


class Order:
    def __init__(self, parts: Sequence[Blank], wishes: Junctions) -> None:
        self._parts = parts
        listed = {name: place for place, name in enumerate(wishes.order)}
        self._wished = [
            next((listed[name] for name in selectors(part) if name in listed), len(listed)) for part in parts
        ]
        self._ranks = [
            (
                part.status == "new" and not (part.is_finished or part.is_settled),
                not part.is_finished,
                part.role in FITTINGS,
                wished,
                ROLES[part.role].rank,
                -part.seniority,
                index,
            )
            for index, (part, wished) in enumerate(zip(parts, self._wished, strict=True))
        ]

    def outranks(self, one: int, other: int) -> bool:
        return self._ranks[one] < self._ranks[other]

    def junction(self, one: int, other: int) -> Junction:
        first, second = (one, other) if self.outranks(one, other) else (other, one)
        senior, junior = self._parts[first], self._parts[second]
        if senior.is_shell != junior.is_shell and self._ranks[first][:2] == self._ranks[second][:2]:
            return Junction(*((first, second) if senior.is_shell else (second, first)), False)
        if self._ranks[first][:3] == self._ranks[second][:3]:
            butts = _ends_in(senior, junior) and not _ends_in(junior, senior)
            is_wished = self._wished[first] != self._wished[second]
            if butts or (senior.passage != "stop" and not is_wished and _passes(junior, senior)):
                first, second, senior, junior = second, first, junior, senior
        return Junction(first, second, _passes(senior, junior))


def _crosses(part: Blank, other: Blank) -> bool:
    """Whether the part comes out on both sides of the other's plate or web."""
    shape, own = other.shape, part.shape
    plane, level = shape.placement, dot(shape.placement.origin, shape.placement.normal)
    if not shape.has_flat_web:
        (near, far), level = _radial_reach(own, plane), 0.0
    else:
        near, far = own.local_box.reach(own.placement, plane.normal)
    low, high = shape.web
    return near < level + low - BEYOND_MM and far > level + high + BEYOND_MM


def _radial_reach(shape: Shape, axis: Placement) -> Span:
    """Roughly: the nearest point of the shape's box, and its farthest corner."""
    box, own = shape.local_box, shape.placement
    if isinstance(shape, Revolved) and are_parallel(own.normal, axis.normal):
        off, (inner, outer) = math.hypot(*axis.local(own.origin)[:2]), shape.section.extent[0]
        return max(inner - off, off - outer, 0), outer + off
    middle = axis.local(own.point(*((low + high) / 2 for low, high in zip(*box, strict=True))))
    on_axis = own.local(axis.point(0, 0, middle[2]))
    nearest = (min(max(at, low), high) for at, low, high in zip(on_axis, *box, strict=True))
    corners = product(*zip(*box, strict=True))
    near, *radii = (math.hypot(*axis.local(own.point(*point))[:2]) for point in (nearest, *corners))
    return near, max(radii)


def _ends_in(part: Blank, other: Blank) -> bool:
    """A part that only reaches a plate, or a profile another profile, stops at its face whatever their ranks."""
    own, shape = part.shape, other.shape
    if other.is_flange or other.role in FITTINGS:
        return False
    if isinstance(shape, Profiled) and (other.is_strut or not isinstance(own, Profiled)):
        return False
    is_flush = are_parallel(own.placement.normal, shape.placement.normal) and own.has_flat_web == shape.has_flat_web
    return not is_flush and not _crosses(part, other)


def _passes(profile: Blank, web: Blank) -> bool:
    """Whether a stiffener crosses a flat plate or a primary member, which can then be slotted for it."""
    takes_slots = not web.is_flange and (web.is_tight or web.passage != "stop")
    bar, plane = profile.shape, web.shape.placement
    if not (takes_slots and web.shape.is_flat) or ROLES[profile.role].is_primary:
        return False
    if profile.is_strut or not isinstance(bar, Profiled):
        return False
    return bar.passes_through(plane) and _crosses(profile, web)
