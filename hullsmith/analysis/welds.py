"""The welds that the joints of new steel take."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullsmith.models.derived.contact import edge_points
from hullsmith.models.joints.contacts import Joint
from hullsmith.models.joints.joints import joints_of
from hullsmith.models.parts import Part
from hullsmith.models.structure import Structure


class WeldLengths(NamedTuple):
    butt: float
    fillet: float


def throat(joint: Joint) -> float:
    """A drawing default and no rule size: 0.35 of the thinner part, rounded up to 0.5 mm, and 3 mm at least."""
    thinner = min(joint.part.thickness, (joint.other or joint.part).thickness)
    return max(math.ceil(0.7 * thinner - 1e-9) / 2, 3.0)


def weld_lengths(structure: Structure) -> WeldLengths:
    """Fillets run on both sides, but for a lap. A built profile has them along its own flange too."""
    joints = joints_of(structure).new
    built = [part for part in structure.on_board("new") if part.profile and "+" in part.section]
    fillets = sum(each.length * (1 if each.kind == "lap" else 2) for each in joints if each.kind != "butt")
    fillets -= 2 * _along_seams(joints)
    butts = sum(each.length for each in joints if each.kind == "butt")
    return WeldLengths(float(butts), float(fillets + sum(2 * _flange_length(part) for part in built)))


def _along_seams(joints: Sequence[Joint]) -> float:
    """An edge that stands on a seam of a curved shell has a joint with each plate, but is welded once."""
    standing = defaultdict(list)
    for joint in joints:
        if joint.kind in ("tee", "end") and joint.other and joint.other.is_faired_plate:
            standing[joint.part.id].append(joint)
    twice = 0.0
    for own in (each for each in standing.values() if len(each) > 1):
        steps = np.unique(np.concatenate([each.steps for each in own]))
        twice += sum(each.length for each in own) - edge_points(own[0].part.shape)[1][steps].sum()
    return twice


def _flange_length(part: Part) -> float:
    """Of a bent bar the flange is longer or shorter than the foot, by its height times the angle that it turns."""
    if not (part.profile and (curve := part.shape.curve())):
        return part.shape.outline.size[0]
    turn = np.diff(np.unwrap(np.angle(np.diff(curve.edge @ (1, 1j))))).sum()
    return float(part.shape.outline.size[0] - part.profile.web_height * turn)
