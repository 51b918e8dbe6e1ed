"""The welds that the joints of new steel take."""

import math
from typing import NamedTuple

from hullsmith.models.joints.contacts import Joint
from hullsmith.models.joints.joints import joints_of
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
    butts = sum(each.length for each in joints if each.kind == "butt")
    return WeldLengths(float(butts), float(fillets + sum(2 * part.shape.outline.size[0] for part in built)))
