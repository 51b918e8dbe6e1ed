"""Pillars that stand in a wall. A tube that is split along its length is no pillar, so the wall takes its place."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from hullsmith.models.geometry.neighbours import overlapping
from hullsmith.models.geometry.outline import Outline, Span, common_spans, merged, spans_without
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.shapes.contract import Shape

SHORTEST_PILLAR_MM = 200.0
_WALL_ROLES = ("plating", "stool", "inner_side", "side")


def clear_of_walls(blanks: Sequence[Blank], settled: Sequence[Blank]) -> list[Blank]:
    """The blanks, with each pillar cut square, or left out, where a wall or other steel runs along in it."""
    pillars, others = [part for part in blanks if part.is_tube], [*blanks, *settled]
    near: dict[str, list[Blank]] = defaultdict(list)
    for one, other in overlapping([part.shape.box for part in pillars], [part.shape.box for part in others]):
        if not others[other].is_tube:
            near[pillars[one].id].append(others[other])
    return [piece for part in blanks for piece in (_clear(part, near[part.id]) if part.id in near else [part])]


def _clear(pillar: Blank, others: Sequence[Blank]) -> Iterator[Blank]:
    foot, top = pillar.shape.outline.extent[1]
    rooms = [(other, room.extent[1]) for other in others for room in pillar.shape.room_for(other.shape)]
    # A longitudinal or a gusset at one end only notches it.
    taken = [span for span in merged(span for _, span in rooms) if span[1] - span[0] > (top - foot) / 2]
    taken += [span for other, span in rooms if other.role in _WALL_ROLES]
    if not taken:
        yield pillar
        return
    kept = [span for span in spans_without([(foot, top)], taken) if span[1] - span[0] >= SHORTEST_PILLAR_MM]
    moulded = tuple(
        _between(form, span)
        for form in pillar.moulded
        for span in spans_without([form.outline.extent[1]], taken)
        if common_spans([span], kept)
    )
    yield from (replace(pillar, shape=_between(pillar.shape, span), moulded=moulded) for span in kept)


def _between(tube: Shape, heights: Span) -> Shape:
    return tube.with_outlines([Outline.rectangle(tube.outline.extent[0], heights)])[0]
