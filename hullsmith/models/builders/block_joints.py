"""A row of members keeps clear of the ends of its block, so two blocks may both leave out the one at their joint."""

from collections.abc import Iterator, Sequence
from itertools import permutations

from hullsmith.models.builders.spacing import spaced
from hullsmith.models.geometry.outline import Span, spans_without
from hullsmith.parametric.schema.block import Block
from hullsmith.parametric.schema.double_bottom import DoubleBottom
from hullsmith.parametric.schema.members import Repeated
from hullsmith.parametric.schema.project import Project

MEETING_MM = 1.0
# A bulkhead as near as this stands in for the member.
BULKHEAD_MM = 50.0


def joint_notes(project: Project) -> Iterator[str]:
    frames = project.ship.frame_spacing
    walls = [at for each in project.bulkhead.values() if not each.is_longitudinal for at in each.at]
    tables: list[Sequence[tuple[str, Block | DoubleBottom]]] = [
        [*project.block.items()],
        [*project.double_bottom.items()],
    ]
    if cut := project.lengthening:
        tables = [[(name, each) for name, keys in table for each in _bodies(keys, cut.plug)] for table in tables]
    for (name, aft), (other, fore) in (pair for table in tables for pair in permutations(table, 2)):
        if abs(aft.x[1] - fore.x[0]) > MEETING_MM:
            continue
        taken = walls + [at for keys in (aft, fore) for _, row in _rows(keys) for at in row.at or ()]
        lost: dict[str, float] = {}
        for kind, row in _rows(aft):
            if row.spacing and any(kind == theirs and each.spacing == row.spacing for theirs, each in _rows(fore)):
                own, built, beyond = (
                    spaced(row.spacing, "x", x, frames) for x in (aft.x, (aft.x[0], fore.x[1]), fore.x)
                )
                for at in set(built) - {*own, *beyond}:
                    if all(abs(at - each) > BULKHEAD_MM for each in taken):
                        lost[kind] = at
        if lost:
            yield (
                f"{name} and {other} meet so near x = {min(lost.values()):.0f} mm that neither has its "
                f"{' or '.join(lost)} there; move their joint a quarter of the spacing away"
            )


def _bodies(keys: Block | DoubleBottom, plug: Span) -> list[Block | DoubleBottom]:
    """Old steel has a gap at the plug."""
    return [keys.model_copy(update={"x": x}) for x in spans_without([keys.x], [plug] * (keys.status != "new"))]


def _rows(keys: Block | DoubleBottom) -> list[tuple[str, Repeated]]:
    if isinstance(keys, DoubleBottom):
        return [("floor", row) for row in keys.floors]
    found: list[tuple[str, Repeated | None]] = [("web frame", row) for row in keys.web_frames]
    found += [("frame", plating.frames) for plating in (keys.bottom, keys.side) if plating]
    found += [("beam", deck.beams) for deck in (keys.deck, *keys.tween_decks) if deck]
    return [(kind, row) for kind, row in found if row]
