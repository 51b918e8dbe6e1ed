"""Imported plates get the moulded form that a builder gives its own: without slots, scallops and drain holes."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import Contour, Edge, Point, Vertex
from hullsmith.models.geometry.neighbours import overlapping
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.prism import Slab
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.parts import Part

# A scallop, a cope or a drain hole is no larger than this.
SMALL_MM2, SMALL_MM = 100.0**2, 300.0
# A slot clears its profile by no more than this all round.
CLEARANCE_MM = 100.0
WIDEST_SLOT_MM = 1000.0
LEAST_TURN = math.radians(15)


def without_notches(parts: Sequence[Blank]) -> list[Blank]:
    notched = [
        part
        for part in parts
        if part.is_flat_plate and len(part.moulded) == 1 and not part.moulded[0].outline.is_rectangle
    ]
    passing = passing_bars(notched, [part for part in parts if part.profile])
    closed = {
        part.id: _closed(part.moulded[0].outline, _rooms([cut for _, cut in passing[part.id]]), is_slots_only=False)
        for part in notched
    }
    return [
        replace(part, moulded=tuple(part.moulded[0].with_outlines([closed[part.id]]))) if part.id in closed else part
        for part in parts
    ]


def passing_bars(plates: Sequence[Part], bars: Sequence[Part]) -> dict[str, list[tuple[Part, Outline]]]:
    """By the id of each flat plate that may have slots, the bars that cross its plane there, with their sections."""
    plates = [part for part in plates if not part.shape.outline.is_rectangle]
    found: dict[str, list[tuple[Part, Outline]]] = defaultdict(list)
    for one, other in overlapping([part.shape.box for part in plates], [bar.shape.box for bar in bars]):
        plate = plates[one].shape
        cuts = bars[other].shape.footprint(Slab.plane(plate.placement, sum(plate.web) / 2))
        found[plates[one].id] += [(bars[other], cut) for cut in cuts if max(cut.size) < WIDEST_SLOT_MM]
    return found


def without_slots(outline: Outline, sections: Sequence[Outline]) -> Outline:
    """For the profiles that have those sections in it."""
    return _closed(outline, _rooms(sections), is_slots_only=True)


def _rooms(sections: Sequence[Outline]) -> list[shapely.Geometry]:
    return [each.polygon.envelope.buffer(CLEARANCE_MM, join_style="mitre") for each in sections]


def _is_left_out(contour: Contour, rooms: Sequence[shapely.Geometry], is_slots_only: bool) -> bool:
    """`rooms` are what the slot of each profile that passes may take."""
    points = arcs.chords(contour, 1.0)
    is_small = abs(arcs.signed_area(contour)) <= SMALL_MM2 and np.ptp(points, axis=0).max() <= SMALL_MM
    return bool(
        (is_small and not is_slots_only) or (rooms and shapely.covers(rooms, shapely.multipoints(points)).any())
    )


def _closed(outline: Outline, rooms: Sequence[shapely.Geometry], *, is_slots_only: bool) -> Outline:
    edges = list(arcs.edges(outline.outer))
    count, taken, mouths = len(edges), set[int](), dict[int, list[Vertex]]()
    for first in range(count):
        for last, mouth in _mouths(edges, first) if first not in taken else ():
            run = [index % count for index in range(first, last)]
            notch = (
                *mouth,
                *arcs.backwards((*(outline.outer[index] for index in run), (*edges[last % count].start, 0.0)))[:-1],
            )
            # Its neighbours stay, as they give the line that it is closed along.
            is_clear = not taken.intersection([*run, (first - 1) % count, last % count])
            if is_clear and arcs.signed_area(notch) > 0.1 and _is_left_out(notch, rooms, is_slots_only):
                taken.update(run)
                mouths[first] = mouth
                break
    outer = [
        each for index in range(count) for each in mouths.get(index, [outline.outer[index]] * (index not in taken))
    ]
    found = Outline(
        arcs.without_repeats(outer, 0.01),
        tuple(hole for hole in outline.holes if not _is_left_out(hole, rooms, is_slots_only)),
    )
    return found if found.polygon.is_valid else outline


def _mouths(edges: Sequence[Edge], first: int) -> Iterator[tuple[int, list[Vertex]]]:
    """Each later edge that may go on from the one before `first`, and the vertices that would lead to it."""
    before, start = edges[first - 1], edges[first].start
    if _turn(before.heading(1), edges[first].heading(0)) < LEAST_TURN:
        return
    for last in range(first + 1, first + len(edges) - 1):
        after = edges[last % len(edges)]
        chord = Edge(start, after.start, 0.0)
        if chord.length > WIDEST_SLOT_MM:
            return
        if _turn(edges[(last - 1) % len(edges)].heading(1), after.heading(0)) < LEAST_TURN:
            continue
        into, out_of = _turn(before.heading(1), chord.heading(0)), _turn(chord.heading(0), after.heading(0))
        if max(abs(into), abs(out_of)) < LEAST_TURN:
            yield last, [(*start, round(math.tan((into + out_of) / 4), 7) if before.bulge or after.bulge else 0.0)]
        elif min(into, out_of) > 0 and into + out_of < math.radians(135):
            # At a corner of the plate the two edges run on until they meet.
            reach, (along, up) = chord.length * math.sin(out_of) / math.sin(into + out_of), before.heading(1)
            yield last, [(*start, 0.0), (start[0] + reach * along, start[1] + reach * up, 0.0)]


def _turn(arriving: Point, leaving: Point) -> float:
    """To the left."""
    (a, b), (c, d) = arriving, leaving
    return math.atan2(a * d - b * c, a * c + b * d)
