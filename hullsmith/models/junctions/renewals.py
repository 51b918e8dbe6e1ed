"""New steel in the very place of removed steel."""

from collections.abc import Sequence
from dataclasses import replace

from hullsmith.errors import InputError
from hullsmith.models.geometry.booleans import intersect
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.roles import FITTINGS
from hullsmith.models.shapes.contract import Plating, Shape
from hullsmith.parametric.schema.repairs import Renewal

LEAST_CLASH_MM2 = 25.0


def renewed(taken: Sequence[Blank], around: Sequence[Blank], name: str, keys: Renewal) -> list[Blank]:
    """`taken` are the pieces that the cut-out of that name removes."""
    members = {part.member for part in taken}
    parts = [
        replace(
            part,
            id=f"{part.id}/new",
            member=f"{part.member}/new",
            host=part.host + "/new" * (part.host in members),
            status="new",
            material=keys.steel or part.material,
            assembly=keys.assembly or name,
            is_settled=True,
        )
        for part in taken
    ]
    if keys.thickness is None:
        return parts
    if not any(map(_is_plating, parts)):
        raise InputError("is that of plating, and this takes out none; leave it out", key="renew.thickness")
    steel = [*parts, *(part for part in around if part.status != "removed")]
    return [_thickened(part, keys.thickness, steel) if _is_plating(part) else part for part in parts]


def _is_plating(part: Blank) -> bool:
    return part.is_plate and not (part.ending or part.is_flange or part.role in FITTINGS)


def _thickened(part: Blank, thickness: float, steel: Sequence[Blank]) -> Blank:
    """It keeps its moulded face. A centred plate grows both ways, or else away from what stands on it."""
    plate, clash = part.plate, None
    assert plate
    is_centred, more = abs(plate.middle) < 1e-6, thickness - plate.thickness
    for lift in (-more / 2, 0.0, -more) if is_centred else (-more * (plate.middle < 0),):
        shape = _with_thickness(plate, thickness, lift)
        others = (each for each in steel if more > 0 and each.member != part.member)
        if (clash := next((each for each in others if _is_newly_in_the_way(each.shape, shape, plate)), None)) is None:
            forms = tuple(_with_thickness(form, thickness, lift) for form in part.moulded)
            return replace(part, shape=shape, moulded=forms)
    assert clash
    problem = f"found {thickness:g} mm, but {clash.id} stands on the face of {part.id.removesuffix('/new')}"
    raise InputError(f"{problem}; cut that back first, or renew at {plate.thickness:g} mm", key="renew.thickness")


def _with_thickness(shape: Shape, thickness: float, lift: float) -> Shape:
    assert isinstance(shape, Plating)
    return replace(shape, thickness=thickness, offset=shape.offset + lift)  # type: ignore[call-arg]


def _is_newly_in_the_way(other: Shape, plate: Shape, before: Shape) -> bool:
    """Imported steel may have overlapped all along."""

    def shared(shape: Shape) -> float:
        rooms = shape.room_for(other)
        return sum(each.area for each in intersect((shape.outline,), rooms)) if rooms else 0.0

    return plate.box.overlap(other.box) > 0 and shared(plate) > shared(before) + LEAST_CLASH_MM2
