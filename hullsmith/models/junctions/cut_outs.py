"""Taking a region out of existing steel. What is inside becomes removed steel, and nothing is lost."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from hullsmith.errors import InputError, suggestion
from hullsmith.models.geometry.booleans import intersect, subtract
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import horizontal_plane
from hullsmith.models.geometry.prism import Prism, Slab
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.contract import Shape
from hullsmith.parametric.schema.fields import FARTHEST_MM
from hullsmith.parametric.schema.items import CutOut

_ENDLESS = -2 * FARTHEST_MM, 2 * FARTHEST_MM


def cut_out(parts: Sequence[Blank], name: str, keys: CutOut) -> list[Blank]:
    existing = [part for part in parts if part.status == "existing"]
    for key in ("component", "role"):
        known = dict.fromkeys(getattr(part, key) for part in existing)
        for wanted in getattr(keys, key):
            if wanted not in known:
                raise InputError(f"no existing steel has the {key} '{wanted}'; {suggestion(wanted, known)}", key=key)
    plan = Outline.rectangle(keys.x or _ENDLESS, keys.y or _ENDLESS)
    region = Prism(horizontal_plane(0), plan, *(keys.z or _ENDLESS))
    result: list[Blank] = []
    for part in parts:
        is_chosen = part.component in (keys.component or [part.component]) and part.role in (keys.role or [part.role])
        result += _divided(part, region, name) if is_chosen and part.status == "existing" else [part]
    if Counter(part.status for part in result)["removed"] == Counter(part.status for part in parts)["removed"]:
        raise InputError("takes out nothing: no existing steel that it names lies in its region; check the extents")
    return result


def _halves(shape: Shape, region: Prism, *, whole_depth: bool = False) -> tuple[Sequence[Shape], Sequence[Shape]]:
    """Outside and inside. A plate's middle, or a bar's web, decides for the whole thickness."""
    if shape.box.overlap(region.local_box) <= 0:
        return [shape], []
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


def _divided(part: Blank, region: Prism, name: str) -> Iterator[Blank]:
    outside, inside = _halves(part.shape, region)
    forms = [_halves(form, region, whole_depth=True) for form in part.moulded]
    kept, taken = (tuple(piece for halves in forms for piece in halves[side]) for side in (0, 1))
    for number, shape in enumerate(outside, 1):
        yield replace(part, id=part.id + f".{number}" * (len(outside) > 1), shape=shape, moulded=kept)
    for number, shape in enumerate(inside, 1):
        identity = f"{part.id}/{name}" + f".{number}" * (len(inside) > 1) if outside else part.id
        yield replace(part, id=identity, member=f"{part.member}/{name}", status="removed", shape=shape, moulded=taken)
