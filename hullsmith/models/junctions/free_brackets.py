"""Brackets that the user puts between any two members, fitted once those are cut."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from hullsmith.errors import InputError, suggestion
from hullsmith.models.geometry.booleans import subtract
from hullsmith.models.geometry.neighbours import overlapping
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import PLANES, Box, Placement, Vector, are_parallel
from hullsmith.models.geometry.repeats import carried, copies
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.junctions.bracket_corners import MEETING_MM, Corner, bracket_planes, corners
from hullsmith.models.junctions.brackets import LEAST_KEPT_SHARE, TOE_MM, edge_flange
from hullsmith.models.roles import FITTINGS
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.parametric.materials import Material
from hullsmith.parametric.schema.free import FreeBracket

SAME_CORNER_MM = 5.0
STRAIGHT_MM = 0.01


def free_brackets(
    name: str, keys: FreeBracket, steel: Material, parts: Sequence[Blank], notes: list[str]
) -> list[Blank]:
    """One in the corner that is nearest to `at`, for each repeat; or one in every corner that has room."""
    one, other = (_named(parts, each, index) for index, each in enumerate(keys.between))
    fitted: list[list[Blank]] = []
    for number, move in copies(keys.repeat):
        at = keys.at and move.point(*keys.at)
        plane = carried(PLANES[keys.plane](keys.at["xyz".index(keys.plane)]), move) if keys.plane and keys.at else None
        found = list(_corners(one, other, keys, at, plane))
        which = f" for repeat {number}" * bool(number)
        if at:
            found = sorted(found, key=lambda each: math.dist(each[1].middle, at))[:1]
        if not found or (at and math.dist(found[0][1].middle, at) > 2 * max(keys.arm)):
            where = f" near ({', '.join(f'{each:.0f}' for each in at)})" if at else ""
            advice = "check `at`, or name its `plane`" if at else "give a point in the bracket as `at`"
            raise InputError(f"finds no corner between these two{where}{which}; they must touch, and else {advice}")
        before = len(fitted)
        for member, corner in found:
            shapes = _fitted(corner, keys, [*parts, *(part for group in fitted for part in group)])
            path = f"{name}/{len(fitted) + 1}"
            fitted += [_parts(path, name, keys, steel, shapes, member)] if shapes else []
            if keys.flange and len(shapes) == 1:
                raise InputError(f"has no room on {path}; make it narrower, or leave it out", key="flange")
        arms = " and ".join(f"{each:g}" for each in keys.arm)
        if len(fitted) == before:
            problem = f"has no room{which}: the two do not reach {arms} mm from their corner, or other steel is there"
            raise InputError(f"{problem}; give shorter arms", key="arm")
        if cramped := len(found) - len(fitted) + before:
            notes.append(f"{name}: {cramped} of its {len(found)} corners have no room for a bracket, and get none")
    return [part for group in fitted for part in group]


def _names(part: Blank) -> tuple[str, ...]:
    return part.component, part.unit, f"{part.component}.{part.role}", f"{part.component}/{part.place}".rstrip("/")


def _named(parts: Sequence[Blank], name: str, index: int) -> list[Blank]:
    members = [part for part in parts if part.role not in FITTINGS]
    if found := [part for part in members if name in _names(part) or f"{part.id}/".startswith(f"{name}/")]:
        return found
    known = dict.fromkeys(each for part in members for each in _names(part))
    raise InputError(f"no steel on board is called '{name}'; {suggestion(name, known)}", key=f"between[{index}]")


def _corners(
    one: Sequence[Blank], other: Sequence[Blank], keys: FreeBracket, at: Vector | None, plane: Placement | None
) -> Iterator[tuple[Blank, Corner]]:
    """Each with the first member."""
    reach, seen = 3 * max(keys.arm), list[Vector]()
    if at:
        one, other = ([part for part in own if part.shape.box.overlap(Box(at, at)) > -reach] for own in (one, other))
    tried: set[tuple[str, Placement]] = set()
    webs = {part.member: part for part in (*one, *other)}
    for first, second in overlapping([part.shape.box for part in one], [part.shape.box for part in other], -MEETING_MM):
        pair = [webs.get(part.host, part) if part.is_on_a_web else part for part in (one[first], other[second])]
        if pair[0].as_first_built == pair[1].as_first_built:
            continue
        own = [part for part in one if part.as_first_built == pair[0].as_first_built] if pair[0].ending else one
        ids = {part.id for part in own}
        theirs = [part for part in other if part.id not in ids and part.shape.box.overlap(pair[0].shape.box) > -reach]
        for each in [plane] if plane else bracket_planes(pair[0], pair[1], at):
            if (pair[0].member, each) not in tried:
                tried.add((pair[0].member, each))
                for corner in corners(own, theirs, each, keys.thickness):
                    if all(math.dist(corner.middle, point) > SAME_CORNER_MM for point in seen):
                        seen.append(corner.middle)
                        yield pair[0], corner


def _fitted(corner: Corner, keys: FreeBracket, steel: Sequence[Blank]) -> list[FlatPlate]:
    """The plate and its flange, as far as they have room."""
    first, second = corner.arm(0, keys.arm[0]), corner.arm(1, keys.arm[-1])
    if first is None or second is None:
        return []
    heel, ahead = complex(*first[0]), complex(*(first[-1] - first[0])) / math.dist(first[0], first[-1])
    far = (complex(*second[-1]) - heel) / ahead
    sense, own = math.copysign(1, far.imag), corner.plane
    plane = Placement(
        own.point(heel.real, heel.imag),
        own.direction(ahead.real, ahead.imag),
        own.direction(-sense * ahead.imag, sense * ahead.real),
    )
    way = complex(far.real, abs(far.imag)) / abs(far)
    ends = complex(keys.arm[0]), keys.arm[-1] * way
    toes = ends[0] + TOE_MM * 1j, ends[1] - TOE_MM * 1j * way
    # It reaches into steel that is not straight under an arm, which then cuts it back.
    sinks = [_sag(first) * -1j, _sag(second) * 1j * way]
    back = -(abs(sinks[1]) + abs(sinks[0]) * way) / way.imag
    figure = Outline.through(map(_point, (back, ends[0] + sinks[0], *toes, ends[1] + sinks[1])))
    shapes = [FlatPlate.centred(plane, figure, keys.thickness)]
    shapes += [edge_flange(plane, _point(toes[0]), _point(toes[1]), keys.thickness, keys.flange)] if keys.flange else []
    whole = [Outline.through(map(_point, (0j, ends[0], *toes, ends[1]))).area, shapes[-1].outline.area]
    fitted = []
    for shape, area in zip(shapes, whole, strict=False):
        near = (part.shape for part in steel if part.shape.box.overlap(shape.box) > 0)
        left = subtract(shape.outline, tuple(room for other in near for room in shape.room_for(other)))
        if (
            largest := max(left, key=lambda each: each.area, default=None)
        ) is None or largest.area < LEAST_KEPT_SHARE * area:
            break
        fitted.append(replace(shape, outline=largest))
    return fitted


def _sag(arm: np.ndarray) -> float:
    sag = float(shapely.LineString(arm[[0, -1]]).hausdorff_distance(shapely.LineString(arm)))
    return math.ceil(sag) + 1.0 if sag > STRAIGHT_MM else 0.0


def _point(place: complex) -> tuple[float, float]:
    return round(place.real, 6) + 0.0, round(place.imag, 6) + 0.0


def _parts(
    path: str, name: str, keys: FreeBracket, steel: Material, shapes: Sequence[FlatPlate], member: Blank
) -> list[Blank]:
    """Only one that lies in the web of its member can shorten that member's span."""
    web, plane = member.shape.placement, shapes[0].placement
    is_in_web = member.ending and are_parallel(web.normal, plane.normal) and abs(web.local(plane.origin)[2]) < 1
    return [
        Blank(
            own, name, "bracket", keys.status, steel, shape,
            member=own, host=member.member * bool(is_in_web), is_flange=own != path, assembly=keys.assembly or "",
        )
        for own, shape in zip((path, f"{path}/flange"), shapes, strict=False)
    ]  # fmt: skip
