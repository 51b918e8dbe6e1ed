"""Every solid of a STEP file becomes a part of ours, or else is kept as it is."""

import io
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import cadquery as cq
import numpy as np

from hullsmith.errors import InputError, suggestion
from hullsmith.models.builders.ocx.bars import on_its_line, sniped_ends
from hullsmith.models.builders.ocx.notches import without_notches
from hullsmith.models.builders.site import Site
from hullsmith.models.derived.duplicates import TWICE, duplicates
from hullsmith.models.items import KeptSolid
from hullsmith.models.junctions.joinery import counted_note
from hullsmith.models.parts import Declared, Ending
from hullsmith.models.roles import FITTINGS, ROLES
from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.contract import Profiled, Shape
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.models.step.arrangement import Arrangement, ranked
from hullsmith.models.step.boundaries import Boundary
from hullsmith.models.step.drawn import with_whole_edges
from hullsmith.models.step.moulding import on_face, on_plane, ships_plane
from hullsmith.models.step.pieces import UNSOUND, Piece, pieces_of
from hullsmith.models.step.reading import read_step
from hullsmith.models.step.recognising import fits
from hullsmith.models.step.roles import TIGHT_ROLES, Roles
from hullsmith.parametric.schema.fields import FARTHEST_MM
from hullsmith.parametric.schema.step import StepFile
from hullsmith.parametric.units import LENGTH

_BAR_ROLES = (
    "longitudinal",
    "ring",
    "beam",
    "radial",
    "frame",
    "vertical",
    "header",
    "stiffener",
    "profile",
    "pillar",
    "diagonal",
)


class _Member(NamedTuple):
    """`host` and `layer` are rows of the members: what it stands on, and the largest plate in its plane."""

    piece: Piece
    shape: Shape
    role: str
    host: int | None
    layer: int


class _Steel(NamedTuple):
    members: list[_Member]
    kept: list[Piece]
    surfaces: list[str]


def build_step(site: Site, keys: StepFile) -> None:
    state = keys.file.stat()
    placing = keys.units, keys.forward, keys.up, keys.origin
    members, kept, surfaces = _steel(keys.file, (state.st_mtime_ns, state.st_size), *placing)
    places = [_place(site, members, row) for row in range(len(members))]
    # By the roles that were found, so that `roles` changes no id.
    own = [*(_name(each.piece, each.role) for each in members), *(_name(each, "solid") for each in kept)]
    first, names = len(site.parts), list(_numbered(own))
    paths = ["/".join(filter(None, (site.component, *each))) for each in zip(places, names, strict=False)]
    roles = _roles(members, paths, keys)
    for member, role, place, name in zip(members, roles, places, names, strict=False):
        _add(site.at(place), member, role, name, "" if member.host is None else paths[member.host])
    site.parts[first:] = without_notches(site.parts[first:])
    site.items.extend(_kept(site, piece, name) for piece, name in zip(kept, names[len(members) :], strict=True))
    twice = _twice([*(each.piece for each in members), *kept], names)
    site.notes.extend(f"{keys.file.name}: {note}" for note in (*_notes(site, members, kept, surfaces), *twice))


def _add(site: Site, member: _Member, role: str, name: str, host: str) -> None:
    shape, mass = member.shape, member.piece.bulk.volume * site.material.density
    ending = Ending(shape.profile.height, sniped_ends(shape)) if isinstance(shape, Profiled) else None
    is_flange = bool(host) and not ending
    site.add(
        role,
        name,
        shape,
        _moulded(shape, member.piece),
        declared=Declared(f"{site.place}/{name}", "Profile" if ending else "Plate", mass),
        host=host,
        is_flange=is_flange,
        is_tight=role in TIGHT_ROLES and not is_flange,
        ending=ending,
    )


def _moulded(shape: Shape, piece: Piece) -> Shape:
    if isinstance(shape, Bar):
        return replace(shape, outline=on_its_line(shape))
    return (
        with_whole_edges(shape, Boundary(piece.solid)) if piece.is_bevelled and isinstance(shape, FlatPlate) else shape
    )


@lru_cache(maxsize=4)
def _steel(path: Path, _version: object, units: str | None, forward: str, up: str, origin: Sequence[float]) -> _Steel:
    """A sweep or the live page builds the same file many times."""
    contents, into_ship = read_step(path, LENGTH.units[units] if units else None), np.eye(4)
    ahead, above = (np.eye(3)["xyz".index(axis[-1])] * (-1 if axis[0] == "-" else 1) for axis in (forward, up))
    into_ship[:3] = np.c_[[ahead, np.cross(above, ahead), above], origin]
    pieces = list(pieces_of(contents, into_ship))
    if (farthest := max(np.abs(each.bulk.centre).max() for each in pieces)) > FARTHEST_MM:
        raise InputError(f"has steel {farthest / 1000:.0f} m from the origin; give `units` or `origin`", file=path)
    known, kept = [each for each in pieces if each.readings], [each for each in pieces if not each.readings]
    choices = zip(known, ranked([each.readings for each in known]), strict=True)
    shapes = [
        next(each for each in own if each is piece.readings[0] or fits(each, piece.bulk)) for piece, own in choices
    ]
    arrangement = Arrangement(shapes)
    roles, layers = Roles(arrangement), arrangement.layers.tolist()
    largest = {layers[row]: row for row in sorted(range(len(known)), key=lambda row: round(known[row].bulk.volume))}
    moulded = [on_face(*each) for each in zip(shapes, arrangement.moulded_faces.tolist(), strict=True)]
    members = []
    for row, (piece, shape) in enumerate(zip(known, moulded, strict=True)):
        shape = on_plane(shape, moulded[largest[layers[row]]].placement) if isinstance(shape, FlatPlate) else shape
        # What is handed on is itself held against the file, and not only what it was made from.
        if (held := next((each for each in (shape, shapes[row]) if fits(each, piece.bulk)), None)) is None:
            raise InputError(
                f"the CAD kernel makes no sound solid of '{'/'.join(piece.names)}'; export it again", file=path
            )
        members.append(_Member(piece, held, roles.of_parts[row], roles.hosts.get(row), largest[layers[row]]))
    return _Steel(members, kept, contents.surfaces)


def _roles(members: Sequence[_Member], ids: Sequence[str], keys: StepFile) -> list[str]:
    """The user's go before those that were found, and a later one before an earlier."""
    found = [each.role for each in members]
    # Its names in the file, and its id with and without the component and the place.
    called = [
        (*each.piece.names, *(path.split("/", steps)[-1] for steps in range(3)))
        for each, path in zip(members, ids, strict=True)
    ]
    for role, patterns in keys.roles.items():
        if role not in ROLES:
            raise InputError(f"is no role; {suggestion(role, ROLES)}", key=f"roles.{role}")
        for pattern in patterns:
            rows = [
                row
                for row, each in enumerate(members)
                if isinstance(each.shape, Profiled) == (role in _BAR_ROLES)
                and any(fnmatchcase(name.lower(), pattern.lower()) for name in called[row])
            ]
            if not rows:
                kind, known = "profile" if role in _BAR_ROLES else "plate", {own[-1] for own in called}
                known.update(name for each in members for name in each.piece.names)
                raise InputError(
                    f"no {kind} in the file is called '{pattern}'; {suggestion(pattern, sorted(known)[:20])}",
                    key=f"roles.{role}",
                )
            for row in rows:
                found[row] = role
    return found


def _place(site: Site, members: Sequence[_Member], row: int) -> str:
    """Plating in one plane is a place, and what stiffens it is there too."""
    for _ in range(2):
        row = row if (host := members[row].host) is None else host
    plate = members[members[row].layer]
    if not isinstance(plate.shape, FlatPlate) or plate.role in FITTINGS:
        return ""
    named = ships_plane(plate.shape.placement)
    return site.label(*named) if named else f"plane{members[row].layer + 1}"


def _name(piece: Piece, role: str) -> str:
    return piece.names[-1].replace("/", "_") if piece.names else role


def _numbered(names: Sequence[str]) -> Iterator[str]:
    counts, seen = Counter(names), Counter[str]()
    for name in names:
        seen[name] += 1
        yield name + f"~{seen[name]}" * (counts[name] > 1)


def _kept(site: Site, piece: Piece, name: str) -> KeptSolid:
    piece.solid.translate(cq.Vector(*piece.bulk.centre) * -1).exportBrep(stream := io.BytesIO())
    box, mass = piece.solid.BoundingBox(), piece.bulk.volume * site.material.density
    return KeptSolid(
        f"{site.component}/{name}", site.component, site.status, mass, piece.bulk.centre, "solid", site.component,
        (box.xmin, box.xmax), reason=piece.reason, brep=stream.getvalue(),
    )  # fmt: skip


def _twice(pieces: Sequence[Piece], names: Sequence[str]) -> list[str]:
    def corners(row: int) -> np.ndarray:
        return np.array([vertex.toTuple() for vertex in pieces[row].solid.Vertices()])

    volumes, centres = zip(*(each.bulk for each in pieces), strict=True)
    return counted_note(f"solids {TWICE}", list(duplicates(names, volumes, centres, corners)))


def _notes(site: Site, members: Sequence[_Member], kept: Sequence[Piece], surfaces: list[str]) -> Iterator[str]:
    if kept:
        own, known = sum(each.bulk.volume for each in kept), sum(each.piece.bulk.volume for each in members)
        share = f"{own * site.material.density:.1f} kg or {100 * own / (own + known):.3g} % of its mass"
        yield (
            f"{len(kept)} of its solids, {share}, are no plate or profile; "
            f"they are weighed as they are, but not cut, joined, meshed or checked (the first: {kept[0].reason})"
        )
    faulty = [_name(each, "solid") for each in kept if each.reason == UNSOUND]
    yield from counted_note("solids are not sound, so their MASS MAY BE WRONG", faulty)
    yield from counted_note("surfaces or open shells have no volume and are NOT WEIGHED", list(dict.fromkeys(surfaces)))
