"""The frame tables of an OCX file. A CAD system may write several, and all as planes of one list."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from hullsmith.errors import InputError, suggestion
from hullsmith.parametric.ocx_document import Document, Element, children

_FRAME = re.compile(r"(?i)(fr(?:ame)?|f|#)[ ._]?(-?\d+)")
# As CADMATIC has it: the table, and then the frame.
_OF_A_TABLE = re.compile(r"_?(X\d+)plane(-?\d+)")
COUNTED = "counted"


class Frames(NamedTuple):
    """`zones` are as `ship.frame_spacing` has them. `note` says what was chosen, where there was a choice."""

    zones: list[dict[str, float]] | None
    note: str = ""


def frames_of(document: Document, wanted: str | None = None) -> Frames:
    """Of the table with that name, or else of the first whose frame 0 lies at x = 0."""
    lists = sorted(document.every("XRefPlanes"), key=lambda each: each.get("isMainSystem") not in ("true", "1"))
    tables: dict[str, list[dict[str, float]]] = {}
    for number, planes in enumerate(lists, 1):
        for name, frames in _tables(document, planes):
            if zones := _zones(frames):
                tables[f"{name} {number}" if name in tables else name] = zones
    if wanted is not None and wanted not in tables:
        raise InputError(f"{document.path.name} has no frame table '{wanted}'; {suggestion(wanted, tables)}")
    name = wanted or next(iter(tables), "")
    if not wanted and len(tables) > 1:
        listed = ", ".join(f"{each} ({_spacings(zones)} mm)" for each, zones in tables.items())
        advice = "choose another with its `frame_table`, or give ship.frame_spacing"
        return Frames(tables[name], f"{document.path.name} has the frame tables {listed}; {name} is used; {advice}")
    if not wanted and name == COUNTED:
        counted = f"its planes are counted from x = 0, at {_spacings(tables[name])} mm"
        return Frames(tables[name], f"{document.path.name} numbers no frames, so {counted}; or give ship.frame_spacing")
    return Frames(tables.get(name))


def _spacings(zones: list[dict[str, float]]) -> str:
    return "/".join(f"{each:g}" for each in list(dict.fromkeys(zone["spacing"] for zone in zones))[:4])


def _tables(document: Document, planes: Element) -> Iterator[tuple[str, dict[int, float]]]:
    """Each with the x of its frames."""
    numbered, places = defaultdict[str, dict[int, float]](dict), set[float]()
    for plane in (each for each in children(planes, "RefPlane") if each.get("displayGrid") != "false"):
        with suppress(ValueError):
            places.add(at := round(document.value(plane, "ReferenceLocation"), 3))
            for key in ("id", "name"):
                if match := _FRAME.fullmatch(plane.get(key, "")) or _OF_A_TABLE.fullmatch(plane.get(key, "")):
                    name, frame = match[1].upper(), int(match[2])
                    # A number that comes again elsewhere starts another table.
                    while numbered[name].get(frame, at) != at:
                        name += "'"
                    numbered[name][frame] = at
                    break
    tables = {name: frames for name, frames in numbered.items() if len(frames) > 1}
    yield from tables.items()
    if not tables and 0 in places:
        yield COUNTED, dict(enumerate(sorted(places), -sum(at < 0 for at in places)))


def _zones(frames: dict[int, float]) -> list[dict[str, float]] | None:
    """None unless frame 0 lies at x = 0."""
    zones: list[dict[str, float]] = []
    for (first, aft), (last, fore) in pairwise(sorted(frames.items())):
        spacing = round((fore - aft) / (last - first), 3)
        zones = [
            *(zones[:-1] if zones and zones[-1]["spacing"] == spacing else zones),
            {"to": last, "spacing": spacing},
        ]
    if not zones or not all(100 <= zone["spacing"] <= 10_000 for zone in zones):
        return None
    nearest = min(frames, key=abs)
    return zones if abs(frames[nearest] - nearest * zones[0 if nearest >= 0 else -1]["spacing"]) < 0.5 else None
