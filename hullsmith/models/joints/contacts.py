"""The joints of finished parts: where the edge of one lies against another."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy.spatial import cKDTree

from hullsmith.models.derived.contact import edge_points, touches
from hullsmith.models.geometry.placement import dot
from hullsmith.models.geometry.rows import dots, units
from hullsmith.models.parts import Part
from hullsmith.models.roles import SHELL_ROLES
from hullsmith.models.shapes.touch import STEP_MM, TOUCHING_MM
from hullsmith.models.spaces.skin import Skin

# An edge that only passes another part's thickness makes no joint of its own.
SHORTEST_JOINT_MM = 40.0
PARALLEL = 0.95
WITHIN_MM = 1.5 * TOUCHING_MM

# In line; an edge on a face; face to face; a member's end; a plate round a profile that runs through it.
Kind = Literal["butt", "tee", "lap", "end", "pass"]


@dataclass(frozen=True, eq=False)
class Joint:
    """The edge of `part` against `other`, or against a hull that is a form only.

    `steps` are those of the part's edge points that lie there.
    """

    part: Part
    other: Part | None
    kind: Kind
    length: float
    steps: np.ndarray

    @property
    def lines(self) -> list[np.ndarray]:
        """Each as points (points, 3), in the middle of the part's thickness."""
        points = edge_points(self.part.shape)[0][self.steps].mean(axis=1)
        breaks = (np.diff(self.steps) > 1) | (np.linalg.norm(np.diff(points, axis=0), axis=1) > 4 * STEP_MM)
        return np.split(points, np.flatnonzero(breaks) + 1)


def edges_against(part: Part, others: Sequence[Part]) -> list[Joint | None]:
    """For each of the others, whatever of the part's edge lies on it."""
    points, lengths = edge_points(part.shape)
    low, high = points.min(axis=1) - TOUCHING_MM, points.max(axis=1) + TOUCHING_MM
    found: list[Joint | None] = []
    for other in others:
        steps = np.flatnonzero(((low < other.shape.box.high) & (high > other.shape.box.low)).all(axis=1))
        steps = steps[touches(other.shape, points[steps]).any(axis=1)] if len(steps) else steps
        is_met = len(steps) > 0
        found.append(
            Joint(part, other, _kind(part, other, points[steps]), float(lengths[steps].sum()), steps)
            if is_met
            else None
        )
    return found


def welded(one: Joint | None, other: Joint | None) -> list[Joint]:
    """Of the edges that two parts have against each other: the longer, or both where they are lapped."""
    long = [each for each in (one, other) if each and each.length >= SHORTEST_JOINT_MM]
    if all(each.kind == "lap" for each in long):
        return _without_flush_edges(long)
    # A butt in the shell may lie along a frame. It is still the frame that stands on the plates.
    standing = [each for each in long if each.part.ending and each.other and each.other.is_faired_plate]
    return [max(standing or long, key=lambda each: each.length)]


def _without_flush_edges(laps: list[Joint]) -> list[Joint]:
    """Edges that lie one above the other have one weld between them, and the longer lap keeps it."""
    if len(laps) < 2:
        return laps
    longer, shorter = sorted(laps, key=lambda each: -each.length)
    points, lengths = edge_points(shorter.part.shape)
    own = shorter.part.shape.placement.local_points(points[shorter.steps].mean(axis=1))[:, :2]
    theirs = shorter.part.shape.placement.local_points(np.concatenate(longer.lines))[:, :2]
    steps = shorter.steps[cKDTree(theirs).query(own)[0] > 0.55 * STEP_MM]
    left = replace(shorter, steps=steps, length=float(lengths[steps].sum()))
    return [longer, left] if left.length >= SHORTEST_JOINT_MM else [longer]


def to_the_form(skin: Skin, part: Part, joints: Sequence[Joint]) -> Iterator[Joint]:
    """The edges of a new plate that lie in the hull's surface, and against no steel in any of its joints."""
    hull = skin.structure.hull
    is_shell = skin.has(part) and part.component not in skin.structure.project.sponson
    if hull is None or part.status != "new" or not part.is_plate or part.is_finished or is_shell:
        return
    if not hull.surely_holds(part.shape.box.grown(2 * TOUCHING_MM)):
        points, lengths = edge_points(part.shape)
        steps = np.setdiff1d(np.arange(len(lengths)), np.concatenate([[-1], *(each.steps for each in joints)]))
        steps = steps[skin.is_on_form(part, points[steps])]
        if (length := float(lengths[steps].sum())) >= SHORTEST_JOINT_MM:
            yield Joint(part, None, "tee", length, steps)


def _kind(part: Part, other: Part, points: np.ndarray) -> Kind:
    own, theirs = part.shape, other.shape
    is_shell = part.role in SHELL_ROLES and other.role in SHELL_ROLES and _is_seam(part, other)
    if part.member == other.member or is_shell:
        return "butt"
    is_parallel = (
        own.has_flat_web == theirs.has_flat_web and abs(dot(own.placement.normal, theirs.placement.normal)) > PARALLEL
    )
    if is_parallel and _is_by_one_face(part, other, points):
        return "lap"
    if is_parallel and not (part.profile or other.profile):
        return "butt"
    if other.profile and not part.profile and not (other.is_flange or is_parallel) and _runs_through(other, part):
        return "pass"
    return "end" if part.ending and _is_across(part, points.mean(axis=1)) else "tee"


def _is_seam(one: Part, other: Part) -> bool:
    """Between curved shell plates, along a chine too. A plate that closes the hull's end makes a corner."""
    is_end = any(part.shape.is_flat and abs(part.shape.placement.normal[0]) == 1 for part in (one, other))
    return "bilge" in (one.role, other.role) or ((one.shape.is_faired or other.shape.is_faired) and not is_end)


def _is_by_one_face(part: Part, other: Part, points: np.ndarray) -> bool:
    """As a lap touches: not a little way into its thickness too."""
    within = points + (WITHIN_MM / part.thickness) * (points[:, ::-1] - points)
    return bool(touches(other.shape, within).any(axis=1).mean() < 0.5)


def _runs_through(bar: Part, plate: Part) -> bool:
    own = plate.shape.placement
    low, high = bar.shape.local_box.reach(bar.shape.placement, own.normal)
    level, (near, far) = dot(own.origin, own.normal), plate.shape.web
    return (
        plate.shape.is_flat
        and low < level + near - TOUCHING_MM
        and high > level + far + TOUCHING_MM
        and (bool(bar.shape.radius) or abs(dot(bar.shape.placement.u, own.normal)) > 0.5)
    )


def _is_across(member: Part, line: np.ndarray) -> bool:
    """Whether the line reaches less far along the member than its end can, and so does not run along its foot."""
    return bool(
        member.ending and np.linalg.norm(np.ptp(line, axis=0)) < 2 * member.ending.depth and _rises(member, line)
    )


def _rises(member: Part, line: np.ndarray) -> bool:
    own = member.shape.placement
    along = units(np.cross(own.normal, line[0] - own.origin)) if member.shape.radius else np.array(own.u)
    return bool(np.ptp(dots(line, along)) <= np.linalg.norm(np.ptp(line, axis=0)) / 2**0.5)
