"""The joints that new steel has: where one part's edge lies against another part."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from hullsmith.models.derived.contact import edge_points, touches
from hullsmith.models.geometry.neighbours import overlapping
from hullsmith.models.geometry.placement import dot
from hullsmith.models.parts import Part
from hullsmith.models.roles import SHELL_ROLES
from hullsmith.models.shapes.touch import TOUCHING_MM
from hullsmith.models.spaces.skin import Skin
from hullsmith.models.structure import Structure

# An edge that only passes another part's thickness makes no joint of its own.
SHORTEST_JOINT_MM = 40.0


@dataclass(frozen=True)
class Joint:
    """The edge of `part` against `other`. That is the part itself for its own flange, or a hull that is a form only."""

    part: Part
    other: Part
    length: float
    is_butt: bool = False

    @property
    def weld_length(self) -> float:
        """Fillets run on both sides."""
        return self.length * (1 if self.is_butt else 2)


def throat(joint: Joint) -> float:
    """A drawing default and no rule size: 0.35 of the thinner part, rounded up to 0.5 mm, and 3 mm at least."""
    return max(math.ceil(0.7 * min(joint.part.thickness, joint.other.thickness) - 1e-9) / 2, 3.0)


def joints(structure: Structure) -> Iterator[Joint]:
    parts = structure.on_board()
    yield from _to_the_form(structure, parts)
    boxes = [part.shape.box for part in parts]
    lengths: dict[tuple[int, int], float] = {}
    sampled = None
    for one, other in overlapping(boxes, boxes, by=-TOUCHING_MM):
        if one == other or "new" not in (parts[one].status, parts[other].status):
            continue
        if sampled is None or sampled[0] != one:
            points, steps = edge_points(parts[one].shape)
            sampled = one, points.min(axis=1) - TOUCHING_MM, points.max(axis=1) + TOUCHING_MM
        near = ((sampled[1] < boxes[other].high) & (sampled[2] > boxes[other].low)).all(axis=1)
        if near.any():
            lengths[one, other] = float(steps[near] @ touches(parts[other].shape, points[near]).any(axis=1))
    for (one, other), length in lengths.items():
        if length >= SHORTEST_JOINT_MM and (length, other) > (lengths.get((other, one), 0.0), one):
            yield Joint(parts[one], parts[other], length, _is_butt(parts[one], parts[other]))
    for part in parts:
        if part.status == "new" and part.profile and "+" in part.section:
            yield Joint(part, part, part.shape.outline.size[0])


def _to_the_form(structure: Structure, parts: Sequence[Part]) -> Iterator[Joint]:
    """The edges of new plates that lie in the hull's surface, where the model has no shell or deck to meet them."""
    hull, skin = structure.hull, Skin(structure)
    if hull is None:
        return
    plates = [part for part in parts if part.status == "new" and part.is_plate and not skin.has(part)]
    plates = [
        part for part in plates if not (part.is_finished or hull.surely_holds(part.shape.box.grown(2 * TOUCHING_MM)))
    ]
    near: dict[int, list[Part]] = defaultdict(list)
    for one, other in overlapping(
        [part.shape.box.grown(2 * TOUCHING_MM) for part in plates], [part.shape.box for part in parts]
    ):
        near[one] += [parts[other]] * (parts[other] is not plates[one])
    for index, part in enumerate(plates):
        points, steps = edge_points(part.shape)
        is_bare = np.ones(len(steps), bool)
        for neighbour in near[index]:
            is_bare[is_bare] = ~touches(neighbour.shape, points[is_bare]).any(axis=1)
        if (length := float(steps[is_bare] @ skin.is_on_form(part, points[is_bare]))) >= SHORTEST_JOINT_MM:
            yield Joint(part, part, length)


def _is_butt(one: Part, other: Part) -> bool:
    first, second = one.shape, other.shape
    if one.profile or other.profile:
        return one.member == other.member
    if one.role in SHELL_ROLES and other.role in SHELL_ROLES and "bilge" in (one.role, other.role):
        return True
    if one.member == other.member:
        return True
    is_alike = first.has_flat_web == second.has_flat_web
    return is_alike and abs(dot(first.placement.normal, second.placement.normal)) > 0.95
