"""Giving existing steel the thickness that was measured on it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

import numpy as np

from hullsmith.errors import InputError
from hullsmith.models.geometry.outline import Span
from hullsmith.models.geometry.prism import Prism
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.junctions.dividing import ENDLESS, box_region, check_choice, divided, halves, is_chosen
from hullsmith.models.junctions.readings import placed
from hullsmith.models.parts import Gauged
from hullsmith.models.roles import ROLES
from hullsmith.parametric.schema.repairs import ANY_OTHER, Gauging, Reading

# Readings that lie this close together are of one spot.
SPOT_MM = 300.0
# Mill tolerance and paint make a reading thicker than the drawing by up to this share, and this much more.
MOST_EXCESS, MOST_EXCESS_MM = 0.1, 0.5
OTHER_ORIGINAL_MM = 0.25
Cell = tuple[Prism, Gauged]


def gauged(parts: Sequence[Blank], name: str, keys: Gauging, notes: list[str]) -> list[Blank]:
    """Each stretch that has a thickness of its own becomes a member of its own."""
    old = [part for part in parts if part.status != "new"]
    check_choice(old, keys)
    for role in keys.limit.keys() - {*ROLES, ANY_OTHER}:
        known = ", ".join(dict.fromkeys(part.role for part in old))
        raise InputError(f"is no role; use {known} or {ANY_OTHER}", key=f"limit.{role}")
    region = box_region(keys.x, keys.y, keys.z)
    chosen = [part for part in old if is_chosen(part, keys) and halves(part.shape, region)[1]]
    if not chosen:
        raise InputError("gauges nothing: no existing steel that it names lies in its region; check the extents")
    cells = _from_readings(chosen, name, keys, notes) if keys.file else _all_alike(chosen, name, keys, region)
    members: dict[str, list[Blank]] = defaultdict(list)
    for part in parts:
        members[part.member].append(part)
    result: list[Blank] = []
    webs: dict[tuple[str, int], str] = {}
    for member, pieces in members.items():
        own = cells.get(pieces[0].as_first_built, ()) if pieces[0].status != "new" else ()
        for number, (cell, found) in enumerate(own):
            label = f"{name}{number + 1}" if len(own) > 1 else name
            pieces, inside = _taken(pieces, cell, label)
            for piece in inside:
                is_flange = piece.is_on_a_web
                host = webs.get((piece.host, number), piece.host) if is_flange else piece.host
                webs[member, number] = piece.member
                result.append(replace(piece, host=host, gauged=_of_the_flange(piece, found) if is_flange else found))
        result += pieces
    return result


def _taken(pieces: Sequence[Blank], cell: Prism, label: str) -> tuple[list[Blank], list[Blank]]:
    """Outside and inside. What is all inside keeps its name."""
    parted = [divided(piece, cell, label) for piece in pieces]
    outside, inside = ([each for pair in parted for each in pair[side]] for side in (0, 1))
    return (outside, inside) if outside else ([], list(pieces))


def _of_the_flange(flange: Blank, found: Gauged) -> Gauged:
    thickness = found.flange or flange.shape.thickness
    return found._replace(thickness=thickness, least=thickness, flange=None)


def _measured(part: Blank, name: str, webs: Sequence[float], flanges: Sequence[float]) -> Gauged:
    """A flange that was not measured has lost as much as its web."""
    profile = part.profile or part.built_profile
    built, flange = part.shape.thickness, profile.flange_thickness if profile and not profile.is_convex else 0.0
    for what, found, original in (("", webs, built), ("the flange of ", flanges if flange else (), flange)):
        if found and max(found) > original * (1 + MOST_EXCESS) + MOST_EXCESS_MM:
            problem = f"found {max(found):g} mm, but {what}{part.id} was built {original:g} mm thick"
            raise InputError(f"{problem}; check the figure, or name the steel that is meant by its `role`")
    mean = round(fmean(webs), 3)
    left = round(fmean(flanges), 3) if flanges else max(flange - max(built - mean, 0), 1.0)
    return Gauged(name, mean, min(webs), len(webs), left if flange else None)


def _all_alike(chosen: Sequence[Blank], name: str, keys: Gauging, region: Prism) -> dict[str, list[Cell]]:
    assert keys.thickness
    own = [part for part in chosen if not part.is_on_a_web]
    if not own:
        raise InputError("finds flanges alone, which are gauged with their webs; widen the extents, and give `flange`")
    cells = {
        part.as_first_built: _measured(part, name, [keys.thickness], [keys.flange] if keys.flange else [])
        for part in own
    }
    if keys.flange and not any(found.flange for found in cells.values()):
        raise InputError("is given, but this steel has no flange; leave it out", key="flange")
    return {member: [(region, found)] for member, found in cells.items()}


def _from_readings(chosen: Sequence[Blank], name: str, keys: Gauging, notes: list[str]) -> dict[str, list[Cell]]:
    assert keys.file
    cells, differing = {}, []
    for part, readings, points in placed(chosen, keys):
        spots = _spots(points, list(range(len(readings))), [keys.x or ENDLESS, keys.y or ENDLESS, keys.z or ENDLESS])
        cells[part.as_first_built] = [
            (box_region(*box), _at_a_spot(part, name, [readings[row] for row in rows], keys)) for box, rows in spots
        ]
        differing += [
            f"row {each.row} has {each.original:g} mm, where {part.id} is modelled with {part.shape.thickness:g}"
            for each in readings
            if each.original and abs(each.original - part.shape.thickness) > OTHER_ORIGINAL_MM
        ]
    if differing:
        problem = f"{len(differing)} original thicknesses differ from the model's, which count"
        notes.append(f"{keys.file.name}: CHECK, {problem}: {differing[0]}")
    return cells


def _at_a_spot(part: Blank, name: str, readings: Sequence[Reading], keys: Gauging) -> Gauged:
    try:
        return _measured(
            part, name, [each.thickness for each in readings], [each.flange for each in readings if each.flange]
        )
    except InputError as error:
        row = max(readings, key=lambda each: each.thickness).row
        raise InputError(error.problem, key=f"row {row}", file=keys.file) from None


def _spots(points: np.ndarray, rows: list[int], box: list[Span]) -> Iterator[tuple[list[Span], list[int]]]:
    """The box is halved again and again across the widest gap between its readings."""
    own = np.sort(points[rows], axis=0)
    if np.ptp(own, axis=0).max() < SPOT_MM:
        yield box, rows
        return
    # Of gaps that are alike the middle one is taken, which keeps the halving shallow.
    gaps = np.diff(own, axis=0) * (1 - 0.1 * np.abs(np.linspace(-1, 1, len(own) - 1)))[:, None]
    after, axis = np.unravel_index(gaps.argmax(), gaps.shape)
    middle = round(float(own[after : after + 2, axis].mean()), 3)
    for span, is_low in (((box[axis][0], middle), True), ((middle, box[axis][1]), False)):
        half = [span if each == axis else other for each, other in enumerate(box)]
        yield from _spots(points, [row for row in rows if (points[row, axis] < middle) == is_low], half)
