"""What has been added to a member or taken from it: the brackets that were fitted, and the bites of cut-outs."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hullsmith.models.geometry.neighbours import overlapping
from hullsmith.models.geometry.placement import Box, are_parallel
from hullsmith.models.parts import Part
from hullsmith.models.structure import Structure


class Fittings(NamedTuple):
    """By member."""

    brackets: Mapping[str, Sequence[Part]]
    bites: Mapping[str, Sequence[Box]]


def fittings(structure: Structure) -> Fittings:
    on_board = structure.on_board()
    plates = [part for part in on_board if part.role == "bracket" and not part.is_flange]
    bracketed = [part for part in on_board if part.ending and part.ending.bracket]
    brackets, bites = defaultdict(list), defaultdict(list)
    # By touch and not by host, since two members that meet share the bracket in their corner.
    for one, other in overlapping([part.shape.box for part in bracketed], [part.shape.box for part in plates], -0.5):
        member, plate = bracketed[one], plates[other]
        own = member.shape.placement
        is_in_plane = abs(own.local(plate.shape.placement.origin)[2]) < member.thickness
        if plate.host == member.member or (is_in_plane and are_parallel(own.normal, plate.shape.placement.normal)):
            brackets[member.member].append(plate)
    # The flange of a built member is a part of its own, and may stand between its web and the bracket.
    for plate in plates:
        brackets[plate.host].append(plate)
    for part in structure.parts:
        for name in structure.project.cut_out if part.status == "removed" else ():
            if part.member.endswith(f"/{name}"):
                bites[part.host if part.is_flange else part.member.removesuffix(f"/{name}")].append(part.shape.box)
    return Fittings(dict(brackets), dict(bites))
