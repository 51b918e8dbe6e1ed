"""Choosing existing steel, and parting it at the edge of a region. Nothing is lost."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hullsmith.errors import InputError, suggestion
from hullsmith.models.geometry.booleans import intersect, subtract
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.geometry.placement import X, Y, horizontal_plane
from hullsmith.models.geometry.prism import Prism, Slab
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.parts import Part
from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.contract import Shape
from hullsmith.parametric.schema.fields import FARTHEST_MM
from hullsmith.parametric.schema.repairs import Choice

ENDLESS = -2 * FARTHEST_MM, 2 * FARTHEST_MM
Halves = tuple[Sequence[Shape], Sequence[Shape]]


def check_choice(parts: Sequence[Part], keys: Choice) -> None:
    for key in ("component", "role"):
        known = dict.fromkeys(name for part in parts for name in (part.roles if key == "role" else [part.component]))
        for wanted in getattr(keys, key):
            if wanted not in known:
                raise InputError(f"no existing steel has the {key} '{wanted}'; {suggestion(wanted, known)}", key=key)


def is_chosen(part: Part, keys: Choice) -> bool:
    """By its names alone."""
    has_role = not keys.role or any(role in keys.role for role in part.roles)
    return has_role and part.component in (keys.component or [part.component])


def box_region(x: Span | None = None, y: Span | None = None, z: Span | None = None) -> Prism:
    return Prism(horizontal_plane(0), Outline.rectangle(x or ENDLESS, y or ENDLESS), *(z or ENDLESS))


def halves(shape: Shape, region: Prism, *, whole_depth: bool = False) -> Halves:
    """Outside and inside. A plate's middle, or a bar's web, decides for the whole thickness."""
    box = region.local_box.placed(region.placement)
    if shape.box.overlap(box) <= 0:
        return [shape], []
    if region.placement.u == X and region.placement.v == Y and region.outline.is_rectangle and box.holds(shape.box):
        return [], [shape]
    if shape.is_flat:
        rooms = region.footprint(Slab.plane(shape.placement, sum(shape.web) / 2))
    else:
        rooms = shape.room_for(region)
    if whole_depth and isinstance(shape, Bar):
        height = shape.profile.height
        rooms = tuple(Outline.rectangle(span, (-1, height + 1)) for room in rooms for span in room.spans(1, height / 2))
    inside = intersect((shape.outline,), rooms) if rooms else ()
    outside = subtract(shape.outline, rooms) if inside else (shape.outline,)
    return shape.with_outlines(outside), shape.with_outlines(inside) if outside else [shape]


def divided(part: Blank, region: Prism, name: str) -> tuple[list[Blank], list[Blank]]:
    """The pieces outside, and those inside, which are a member of their own with that name added."""
    part = replace(part, divided_from=part.as_first_built)
    outside, inside = halves(part.shape, region)
    forms = [halves(form, region, whole_depth=True) for form in part.moulded]
    kept, taken = (tuple(piece for each in forms for piece in each[side]) for side in (0, 1))
    inner = replace(part, id=f"{part.id}/{name}" if outside else part.id, member=f"{part.member}/{name}", moulded=taken)
    return list(_pieces(replace(part, moulded=kept), outside)), list(_pieces(inner, inside))


def _pieces(part: Blank, shapes: Sequence[Shape]) -> Iterator[Blank]:
    for number, shape in enumerate(shapes, 1):
        yield replace(part, id=part.id + f".{number}" * (len(shapes) > 1), shape=shape)
