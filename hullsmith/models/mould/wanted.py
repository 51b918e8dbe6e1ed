"""Which lengths of a shaped hull a project plates."""

import math
from functools import lru_cache

from hullsmith.errors import located
from hullsmith.models.geometry.outline import Span
from hullsmith.models.hull.form import HullForm
from hullsmith.models.hull.shaped import ShapedForm
from hullsmith.models.mould.mould import Mould
from hullsmith.parametric.schema.block import Block
from hullsmith.parametric.schema.conversions import Lengthening
from hullsmith.parametric.schema.double_bottom import DoubleBottom
from hullsmith.parametric.schema.hull import FileHull
from hullsmith.parametric.schema.project import Project

# Nearer than this, the shell is the hull's own surface for all purposes.
WORTH_A_NOTE_MM = 0.5
OVER_THE_DECK_MM = 10.0


def mould_of(project: Project, hull: HullForm | None) -> Mould | None:
    if not (isinstance(hull, ShapedForm) and isinstance(project.hull, FileHull) and project.is_plated):
        return None
    plated: list[Block | DoubleBottom] = [*project.block.values(), *project.double_bottom.values()]
    lengths = [each.x if each.status != "new" else _before(each.x, project.lengthening) for each in plated]
    top = project.ship.depth if project.hull.camber is None and project.ship.depth else math.inf
    table, name = next((table, name) for table in ("block", "double_bottom") for name in getattr(project, table))
    with located(f"{table}.{name}"):
        return _mould(hull, tuple(lengths), top, any(each.bilge for each in project.block.values()))


def _before(x: Span, cut: Lengthening | None) -> Span:
    """Where a length of the ship after a lengthening lay in the ship before it."""
    low, high = (end - min(max(end - cut.at, 0), cut.length) if cut else end for end in x)
    return low, high


@lru_cache(maxsize=2)
def _mould(form: ShapedForm, lengths: tuple[Span, ...], top: float, has_bilge: bool) -> Mould:
    return Mould(form, lengths, top, has_bilge=has_bilge)


def mould_notes(mould: Mould) -> list[str]:
    worst, notes = max(mould.reaches, key=lambda reach: reach.error, default=None), []
    if worst and worst.error > WORTH_A_NOTE_MM:
        notes.append(
            f"The shell is faired: it lies within {worst.error:.1f} mm of the hull's facets, "
            f"and furthest at x = {worst.worst_x:.0f} mm."
        )
    if mould.reaches and mould.form.box.high[2] > mould.top + OVER_THE_DECK_MM:
        notes.append(
            f"The hull rises to z = {mould.form.box.high[2]:.0f} mm, but its shell and deck end at ship.depth; "
            "with hull.camber, which may be 0, they follow the sheer."
        )
    return notes
