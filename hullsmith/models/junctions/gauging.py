"""Giving existing steel the thickness that was measured on it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from statistics import fmean

import numpy as np

from hullsmith.errors import InputError
from hullsmith.models.geometry.prism import Prism
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.junctions.dividing import ENDLESS, box_region, check_choice, divided, halves, is_chosen
from hullsmith.models.junctions.readings import placed
from hullsmith.models.junctions.spots import is_member, spots, stations, through_its_depth
from hullsmith.models.parts import Gauged
from hullsmith.models.roles import FITTINGS, ROLES
from hullsmith.parametric.schema.repairs import ANY_OTHER, Gauging, Reading

# Mill tolerance and paint make a reading thicker than the drawing by up to this share, and this much more.
MOST_EXCESS, MOST_EXCESS_MM = 0.1, 0.5
OTHER_ORIGINAL_MM = 0.25
Cell = tuple[Prism, Gauged]


def gauged(parts: Sequence[Blank], name: str, keys: Gauging, notes: list[str]) -> list[Blank]:
    """Each stretch that has a thickness of its own becomes a member of its own."""
    parts = _with_their_flanges(parts)
    old = [part for part in parts if part.status != "new"]
    check_choice(old, keys)
    for role in keys.limit.keys() - {*ROLES, ANY_OTHER}:
        known = ", ".join(dict.fromkeys(part.role for part in old))
        raise InputError(f"is no role; use {known} or {ANY_OTHER}", key=f"limit.{role}")
    region = box_region(keys.x, keys.y, keys.z)
    chosen = [part for part in old if is_chosen(part, keys) and halves(part.shape, region)[1]]
    if not chosen:
        raise InputError("gauges nothing: no existing steel that it names lies in its region; check the extents")
    webs_of: dict[str, list[Blank]] = defaultdict(list)
    for part in (each for each in chosen if not each.is_on_a_web):
        webs_of[part.as_first_built].append(part)
    cells = _from_readings(webs_of, name, keys, notes) if keys.file else _all_alike(webs_of, name, keys)
    members: dict[str, list[Blank]] = defaultdict(list)
    for part in parts:
        members[part.member].append(part)
    result: list[Blank] = []
    webs: dict[tuple[str, int], str] = {}
    for member, pieces in members.items():
        stretches = cells.get(pieces[0].as_first_built, ()) if pieces[0].status != "new" else ()
        for number, (cell, found) in enumerate(stretches):
            label = f"{name}{number + 1}" if len(stretches) > 1 else name
            pieces, inside = _taken(pieces, cell, label)
            for piece in inside:
                is_flange = piece.is_on_a_web
                host = webs.get((piece.host, number), piece.host) if is_flange else piece.host
                webs[member, number] = piece.member
                own = _of_the_flange(piece, found) if is_flange else found
                # Two gaugings of a member may be of its upper and its lower half, so neither hides the other.
                is_slender = is_flange or is_member(piece)
                result.append(
                    replace(
                        piece, host=host, gauged=_worst([own, piece.gauged]) if is_slender and piece.gauged else own
                    )
                )
        result += pieces
    return result


def _with_their_flanges(parts: Sequence[Blank]) -> list[Blank]:
    """A file may not say which web a flange is on. It is then the plate of its panel that it runs furthest along."""
    panels: dict[tuple[str, str], list[Blank]] = defaultdict(list)
    for part in (each for each in parts if each.is_finished and each.is_plate and not each.is_flange):
        panels[part.component, part.place] += [part] * (part.role not in FITTINGS)

    def along(web: Blank, flange: Blank) -> float:
        one, other = web.shape.box.grown(1), flange.shape.box
        shared = np.minimum(one.high, other.high) - np.maximum(one.low, other.low)
        return float(shared.max() if shared.min() > 0 else 0)

    found = []
    for part in parts:
        is_loose = part.is_flange and not part.host and part.role not in FITTINGS
        web = (
            max(panels[part.component, part.place], key=partial(along, flange=part), default=None) if is_loose else None
        )
        found.append(
            replace(part, host=web.member, divided_from=web.as_first_built) if web and along(web, part) else part
        )
    flanges = {
        part.as_first_built: part.shape.thickness
        for part in sorted(found, key=lambda each: -each.shape.thickness)
        if part.is_on_a_web
    }
    return [
        part
        if part.is_flange or part.as_first_built not in flanges
        else replace(part, flange_plate=flanges[part.as_first_built])
        for part in found
    ]


def _taken(pieces: Sequence[Blank], cell: Prism, label: str) -> tuple[list[Blank], list[Blank]]:
    """Outside and inside. What is all inside keeps its name."""
    parted = [divided(piece, cell, label) for piece in pieces]
    outside, inside = ([each for pair in parted for each in pair[side]] for side in (0, 1))
    return (outside, inside) if outside else ([], list(pieces))


def _of_the_flange(flange: Blank, found: Gauged) -> Gauged:
    thickness = min(found.flange or math.inf, flange.shape.thickness)
    return found._replace(thickness=thickness, least=thickness, flange=None)


def _measured(part: Blank, name: str, webs: Sequence[float], flanges: Sequence[float]) -> Gauged:
    """A flange that was not measured has lost as much as its web."""
    built, flange = part.shape.thickness, part.flange_thickness
    for what, found, original in (("", webs, built), ("the flange of ", flanges if flange else (), flange)):
        if found and max(found) > original * (1 + MOST_EXCESS) + MOST_EXCESS_MM:
            problem = f"found {max(found):g} mm, but {what}{part.id} was built {original:g} mm thick"
            raise InputError(f"{problem}; check the figure, or name the steel that is meant by its `role`")
    # One that is over the built thickness must not make up for a thin one.
    mean = round(fmean(min(each, built) for each in webs or [built]), 3)
    left = round(fmean(min(each, flange) for each in flanges), 3) if flanges else max(flange - built + mean, 1.0)
    return Gauged(name, mean, min(webs or [built]), max(len(webs), len(flanges)), left if flange else None)


def _worst(found: Sequence[Gauged]) -> Gauged:
    flanges = [each.flange for each in found if each.flange]
    return min(found, key=lambda each: each.thickness)._replace(
        least=min(each.least for each in found),
        readings=sum(each.readings for each in found),
        flange=min(flanges, default=None),
    )


def _all_alike(webs: Mapping[str, Sequence[Blank]], name: str, keys: Gauging) -> dict[str, list[Cell]]:
    assert keys.thickness
    if not webs:
        raise InputError("finds flanges alone, which are gauged with their webs; widen the extents, and give `flange`")
    region, cells = box_region(keys.x, keys.y, keys.z), {}
    for member, pieces in webs.items():
        found = _measured(pieces[0], name, [keys.thickness], [keys.flange] if keys.flange else [])
        cells[member] = [
            (each, found) for each in (through_its_depth(pieces, region) if is_member(pieces[0]) else [region])
        ]
    if keys.flange and not any(found.flange for own in cells.values() for _, found in own):
        raise InputError("is given, but this steel has no flange; leave it out", key="flange")
    return cells


def _from_readings(
    webs: Mapping[str, Sequence[Blank]], name: str, keys: Gauging, notes: list[str]
) -> dict[str, list[Cell]]:
    assert keys.file
    cells, differing = {}, []
    for part, readings, points in placed([part for pieces in webs.values() for part in pieces], keys):
        cells[part.as_first_built] = list(_cells(webs[part.as_first_built], name, keys, readings, points))
        differing += [
            f"row {each.row} has {each.original:g} mm, where {part.id} is modelled with {part.shape.thickness:g}"
            for each in readings
            if each.original and abs(each.original - part.shape.thickness) > OTHER_ORIGINAL_MM
        ]
    if differing:
        problem = f"{len(differing)} original thicknesses differ from the model's, which count"
        notes.append(f"{keys.file.name}: CHECK, {problem}: {differing[0]}")
    return cells


def _cells(
    pieces: Sequence[Blank], name: str, keys: Gauging, readings: Sequence[Reading], points: np.ndarray
) -> Iterator[Cell]:
    """A station of a member has the thinnest of its spots."""
    part, limits = pieces[0], [keys.x or ENDLESS, keys.y or ENDLESS, keys.z or ENDLESS]

    def at_a_spot(rows: Sequence[int]) -> Gauged:
        own = [readings[row] for row in rows]
        webs, flanges = [each.thickness for each in own if each.thickness], [each.flange for each in own if each.flange]
        try:
            return _measured(part, name, webs, flanges)
        except InputError as error:
            row = max(own, key=lambda each: each.thickness or 0).row
            raise InputError(error.problem, key=f"row {row}", file=keys.file) from None

    if is_member(part):
        for length, rows in stations(part, points, box_region(*limits), pieces):
            yield length, _worst([at_a_spot(own) for _, own in spots(points, rows, limits)])
    else:
        for box, rows in spots(points, list(range(len(readings))), limits):
            yield box_region(*box), at_a_spot(rows)
