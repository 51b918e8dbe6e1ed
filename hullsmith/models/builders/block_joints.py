"""A row of members keeps clear of the ends of its block, so two blocks may both leave out the one at their joint."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise, permutations
from typing import NamedTuple

from hullsmith.models.builders.spacing import spaced
from hullsmith.models.geometry.outline import Span, spans_without
from hullsmith.parametric.frames import FrameTable
from hullsmith.parametric.schema.block import Block
from hullsmith.parametric.schema.conversions import Lengthening
from hullsmith.parametric.schema.double_bottom import DoubleBottom
from hullsmith.parametric.schema.fields import Pitch
from hullsmith.parametric.schema.members import Repeated
from hullsmith.parametric.schema.project import Project

MEETING_MM = 1.0
# A bulkhead as near as this stands in for the member.
BULKHEAD_MM = 50.0


class _Length(NamedTuple):
    """Of a block or a double bottom, in the ship after. Old steel has two where a plug parts it."""

    name: str
    keys: Block | DoubleBottom
    x: Span
    places: Callable[[Pitch], list[float]]


def joint_notes(before: Project, after: Project) -> Iterator[str]:
    frames = after.ship.frame_spacing
    walls = [at for each in after.bulkhead.values() if not each.is_longitudinal for at in each.at]
    tables = [list(_lengths(before, after, table)) for table in ("block", "double_bottom")]
    for aft, fore in (pair for table in tables for pair in permutations(table, 2)):
        if abs(aft.x[1] - fore.x[0]) > MEETING_MM:
            continue
        taken = walls + [at for each in (aft, fore) for _, row in _rows(each.keys) for at in row.at or ()]
        lost: dict[str, float] = {}
        for kind, row in _rows(aft.keys):
            if row.spacing and any(kind == theirs and each.spacing == row.spacing for theirs, each in _rows(fore.keys)):
                built = [*aft.places(row.spacing), *fore.places(row.spacing)]
                wanted = spaced(row.spacing, "x", (aft.x[0], fore.x[1]), frames)
                # A plug may have moved the old ones off the pitch.
                reach = min((far - near for near, far in pairwise(wanted)), default=1000) / 4
                for at in (each for each in wanted if abs(each - fore.x[0]) <= reach + MEETING_MM):
                    if all(abs(at - each) > BULKHEAD_MM for each in taken) and all(
                        abs(at - each) > reach for each in built
                    ):
                        lost[kind] = at
        if lost:
            yield (
                f"{aft.name} and {fore.name} meet so near x = {min(lost.values()):.0f} mm that neither has its "
                f"{' or '.join(lost)} there; move their joint a quarter of the spacing away"
            )


def _lengths(before: Project, after: Project, table: str) -> Iterator[_Length]:
    for name, keys in getattr(after, table).items():
        cut = before.lengthening if keys.status != "new" else None
        own = before if cut else after
        places = partial(_places, getattr(own, table)[name].x, own.ship.frame_spacing, cut)
        yield from (_Length(name, keys, x, places) for x in spans_without([keys.x], [cut.plug] if cut else []))


def _places(x: Span, frames: FrameTable | None, cut: Lengthening | None, pitch: Pitch) -> list[float]:
    return [cut.moved(at) if cut else at for at in spaced(pitch, "x", x, frames)]


def _rows(keys: Block | DoubleBottom) -> list[tuple[str, Repeated]]:
    if isinstance(keys, DoubleBottom):
        return [("floor", row) for row in keys.floors]
    found: list[tuple[str, Repeated | None]] = [("web frame", row) for row in keys.web_frames]
    found += [("frame", plating.frames) for plating in (keys.bottom, keys.side) if plating]
    found += [("beam", deck.beams) for deck in (keys.deck, *keys.tween_decks) if deck]
    return [(kind, row) for kind, row in found if row]
