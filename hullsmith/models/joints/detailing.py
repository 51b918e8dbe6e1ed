"""Which members a mesh must have as shells, and which slots it must have open."""

from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from hullsmith.models.derived.fittings import Details, Slot
from hullsmith.models.geometry.neighbours import overlapping
from hullsmith.models.geometry.placement import Box
from hullsmith.models.geometry.rows import connected, lengths
from hullsmith.models.joints.contacts import SHORTEST_JOINT_MM
from hullsmith.models.joints.joints import Joints
from hullsmith.models.parts import Part
from hullsmith.models.shapes.faired_bar import FairedBar
from hullsmith.models.shapes.sections import thin_walled
from hullsmith.parametric.schema.cases import PointLoad

ON_A_BAR_MM = 20.0
# A flange's outstand squared, over radius times thickness. A beam reads a tee 4 % low here, 30 % at 0.75.
MOST_CURLING = 0.15


def details(joints: Joints, zones: Sequence[Box]) -> Details:
    """Brackets, with the bars that they are welded to; foundations; bars that lean; and bars and slots in zones."""
    parts = joints.parts
    is_bracket = np.array([part.role == "bracket" for part in parts], bool)
    is_bar = np.array([part.profile is not None for part in parts], bool)
    pairs = np.concatenate([joints.near, joints.near[:, ::-1]])
    welded = joints.against(pairs[is_bracket[pairs[:, 0]] & is_bar[pairs[:, 1]]])
    is_within = np.zeros(len(parts), bool)
    is_within[[row for _, row in overlapping(zones, [part.shape.box for part in parts])] if zones else []] = True
    bracketed = {joint.other.member for joint in welded if joint and joint.other}
    is_shells = is_bar & (is_within | np.array([part.member in bracketed for part in parts], bool))
    is_shells |= np.array([_leans(part) or _curls(part) for part in parts], bool)
    bars = [*compress(parts, is_shells), *_in_foundations(joints, pairs[is_bar[pairs[:, 0]]], is_shells)]
    passing = pairs[is_within[pairs].all(axis=1) & is_bar[pairs[:, 1]]]
    slots = list(_slots(joints, passing)) if len(passing) else []
    return Details(True, frozenset(bar.member for bar in bars), slots, zones)


def _leans(part: Part) -> bool:
    """The free flange of a channel or a curved I moves sideways as it bends, which no beam on one line shows."""
    family = part.profile.family if part.profile and not part.is_strut else ""
    return family == "channel" or (family == "i_beam" and not part.shape.is_flat)


def _curls(part: Part) -> bool:
    """On a tight bend a flange's edges give way toward the centre and shed their load, which no beam shows."""
    if not (isinstance(bar := part.shape, FairedBar) and (thin := thin_walled(bar.profile)).flange_thickness):
        return False
    # Over its own depth, as a slight kink is no bend.
    runs, depth = bar.course.runs_within(bar.outline.extent[0]), bar.profile.height
    curvature = lengths(bar.course.up(runs + depth / 2) - bar.course.up(runs - depth / 2)).max() / depth
    return bool(max(map(abs, thin.flange)) ** 2 * curvature / thin.flange_thickness > MOST_CURLING)


def _in_foundations(joints: Joints, pairs: np.ndarray, is_shells: np.ndarray) -> list[Part]:
    """Bars whose section is loaded at an end or on its top, which one node of a beam cannot be.

    Those are the free ones that stand clear of plating but are joined to some, all that they touch, and any bar
    under a free plate, a force or an item. A frame of bars alone stays beams, unless one of them `is_shells`.
    """
    parts = joints.parts
    is_free = np.array([part.is_finished or part.role in ("plate", "profile") for part in parts], bool)
    is_straight = np.array([part.shape.is_flat for part in parts], bool)
    is_faired = np.array([part.shape.is_faired for part in parts], bool)
    pairs = pairs[is_free[pairs].any(axis=1) & (is_straight | is_faired)[pairs[:, 0]]]
    at_foot, on_top, touching = np.zeros(len(parts)), np.zeros(len(parts)), []
    for (bar, other), (own, theirs) in zip(pairs.tolist(), joints.edges(pairs), strict=True):
        touching += [(bar, other)] * bool(own or theirs)
        if own and parts[other].is_plate:
            shape = parts[bar].shape
            seen = shape.placement.local_points(np.concatenate(own.lines))[:, :2]
            heights = (shape.course.local(seen) if isinstance(shape, FairedBar) else seen)[:, 1]
            at_foot[bar] += own.length * (heights < 1).mean()
            on_top[bar] += own.length * (heights > shape.outline.extent[1][1] - 1).mean() * is_free[other]
    is_clear = np.array(
        [bool(part.profile) and part.shape.length > 2 * foot for part, foot in zip(parts, at_foot, strict=True)], bool
    )
    is_strut = np.array([part.is_strut for part in parts], bool)
    is_clear &= is_free & is_straight & ~is_strut
    bar, other = np.reshape(touching, (-1, 2)).astype(int).T
    is_in_frame = is_clear[bar] & is_clear[other]
    frame = connected(len(parts), bar[is_in_frame], other[is_in_frame])
    seeds = np.r_[bar[is_clear[bar] & ~(is_clear | is_strut)[other]], np.flatnonzero(is_shells)]
    is_chosen = is_clear & np.isin(frame, frame[seeds])
    is_chosen[other[is_chosen[bar]]] = True
    is_chosen |= (on_top > SHORTEST_JOINT_MM) | (_is_loaded(joints) & ~is_clear)
    return [part for part in compress(parts, is_chosen) if part.profile]


def _is_loaded(joints: Joints) -> np.ndarray:
    """For each part, whether a force or an item is on it."""
    project = joints.structure.project
    forces = [load for case in project.case.values() for load in case.loads if isinstance(load, PointLoad)]
    names = {name for load in forces for name in load.on}
    names.update(name for item in joints.structure.items if item.base for name in item.base.on)
    names.update(name for each in project.condition.values() for item in each.items for name in item.on)
    places = [Box(load.at, load.at) for load in forces if not load.on]
    return np.array(
        [
            f"{part.component}.{part.role}" in names
            or (part.role == "profile" and any(map(part.belongs_to, names)))
            or any(part.shape.box.overlap(place) > -ON_A_BAR_MM for place in places)
            for part in joints.parts
        ],
        bool,
    )


def _slots(joints: Joints, pairs: np.ndarray) -> Iterator[Slot]:
    parts, slotted = joints.parts, joints.structure.slots
    collars: dict[tuple[str, str], Part] = {
        (parts[one].host, parts[other].member): parts[one]
        for one, other in pairs.tolist()
        if parts[one].role == "collar"
    }
    members = {(parts[one].member, parts[other].member): (parts[one], parts[other]) for one, other in pairs.tolist()}
    for names, (plate, bar) in members.items():
        if bar.profile and bar.profile.is_convex:  # it fills its slot
            continue
        if bar.profile in slotted.get(plate.member, ()) and (names in collars or not plate.is_tight):
            yield Slot(plate, bar, collars.get(names))
