"""Taking a region out of existing steel. What is inside becomes removed steel."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hullsmith.errors import InputError
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import PLANES
from hullsmith.models.geometry.prism import Prism
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.junctions.dividing import ENDLESS, box_region, check_choice, divided, halves, is_chosen
from hullsmith.models.junctions.renewals import renewed
from hullsmith.parametric.schema.repairs import CutOut


def cut_out(parts: Sequence[Blank], name: str, keys: CutOut) -> list[Blank]:
    """With the new steel of a renewal."""
    existing = [part for part in parts if part.status == "existing"]
    check_choice(existing, keys)
    region = _region([part for part in existing if is_chosen(part, keys)], keys)
    result: list[Blank] = []
    taken: list[Blank] = []
    hosts: dict[str, str] = {}
    for part in parts:
        is_own = part.status == "existing" and is_chosen(part, keys)
        outside, inside = divided(part, region, name) if is_own else ([part], [])
        if inside:
            hosts[part.member] = inside[0].member
        taken += (removed := [replace(each, status="removed", host=hosts.get(each.host, each.host)) for each in inside])
        result += outside + removed
    if not taken:
        raise InputError("takes out nothing: no existing steel that it names lies in its region; check the extents")
    if keys.radius and (turned := next((part for part in taken if part.is_plate and part.shape.radius), None)):
        problem = f"cannot round a cut in {turned.id}, which is rolled about an axis"
        raise InputError(f"{problem}; leave it out, or name other steel with `role`", key="radius")
    return result + (renewed(taken, result, name, keys.renew) if keys.renew else [])


def _region(chosen: Sequence[Blank], keys: CutOut) -> Prism:
    square, extents = box_region(keys.x, keys.y, keys.z), keys.extents
    if not keys.radius:
        return square
    axis = next((each for each in "xyz" if each not in extents), None) or _across_the_plating(chosen, square)
    first, second = (extents[each] for each in "xyz" if each != axis)
    size = first[1] - first[0], second[1] - second[0]
    if keys.radius > min(size) / 2 + 1e-6:
        problem = f"found {keys.radius:g} mm, but the region is {size[0]:g} by {size[1]:g} mm"
        raise InputError(f"{problem}; give {min(size) / 2:g} mm at most", key="radius")
    plane, ends = PLANES[axis](0), extents.get(axis, ENDLESS)
    low, high = sorted(end * plane.normal["xyz".index(axis)] for end in ends)
    outline = Outline.opening((sum(first) / 2, sum(second) / 2), size, min(keys.radius, min(size) / 2))
    return Prism(plane, outline, low, high)


def _across_the_plating(chosen: Sequence[Blank], region: Prism) -> str:
    """The axis along which most of the steel in the region is seen face on."""
    seen = np.zeros(3)
    for piece in (each for part in chosen for each in halves(part.shape, region)[1]):
        x, y, z = np.subtract(piece.box.high, piece.box.low)
        seen += y * z, x * z, x * y
    return "xyz"[int(seen.argmax())]
