"""Diminution and what must be renewed, as tables, plans and JSON."""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from hullsmith.analysis.diminution import Diminution, GaugingResult
from hullsmith.export.chapters.chapter import Chapter
from hullsmith.export.pictures.gauging_plans import gauging_plan
from hullsmith.export.tables.table import Cell, Column, Table
from hullsmith.models.geometry.placement import Box
from hullsmith.parametric.frames import FrameTable
from hullsmith.parametric.unit_systems import METRIC, UnitSystem

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_PLANS = 30


def gauging_chapter(result: GaugingResult, frames: FrameTable | None = None, units: UnitSystem = METRIC) -> Chapter:
    numbered = list(enumerate(result.rows, 1))
    failing = [(number, row) for number, row in numbered if row.verdict == "renew"]
    counts = Counter(row.verdict for row in result.rows)
    summary = [f"Gauged     {len(numbered)} places: {', '.join(f'{count} {name}' for name, count in counts.items())}"]
    if counts.keys() - {"no limit", "removed"}:
        summary.append(f"Renew      {units.say(result.renewal_mass, 'kg', '.1f')} of new steel")
    plans = _plans(result, frames, units)
    caveats = [f"{counts['no limit']} gauged places have no `limit`, and so no verdict"] * bool(counts["no limit"])
    notes = [*caveats, *[f"only the worst {MOST_PLANS} of {len(plans)} plans are drawn"] * (len(plans) > MOST_PLANS)]
    if ungauged := len({part.member for part in result.ungauged}):
        summary.append(f"Not gauged {ungauged} existing members, which count as built")
    return Chapter(
        "gauging",
        "Gauging",
        [_diminution(numbered), _renewals(failing)],
        {
            "gauged": [_record(number, row) for number, row in numbered],
            "renew_kg": result.renewal_mass,
            "ungauged_members": ungauged,
            "ok": False if failing else None if counts["no limit"] else True,
        },
        summary,
        dict(list(plans.items())[:MOST_PLANS]),
        [f"{len(failing)} gauged places must be renewed"] * bool(failing),
        notes,
        caveats,
        units,
    )


def _box(row: Diminution) -> Box:
    return Box.around(corner for piece in row.pieces for corner in piece.shape.box)


def _diminution(rows: list[tuple[int, Diminution]]) -> Table:
    flanges = ("Flange built", "Flange gauged") * any(row.flange for _, row in rows)
    columns = [
        *map(Column, ("No.", "Part")),
        *(Column(f"{name} (mm)", 1) for name in ("Built", "Gauged", "Least", *flanges)),
        Column("Readings", 0),
        Column("Loss (%)", 1),
        Column("Limit (%)", 1, unknown="none"),
        Column("Verdict"),
    ]
    cells: list[list[Cell]] = [
        [
            str(number),
            row.part.member,
            row.built,
            row.gauged,
            row.least,
            *(row.flange or [""] * len(flanges)),
            row.readings,
            100 * row.loss,
            row.limit and 100 * row.limit,
            row.verdict,
        ]
        for number, row in rows
    ]
    return Table("Diminution", columns, cells)


def _renewals(rows: list[tuple[int, Diminution]]) -> Table:
    """With the extents that a cut-out would be given."""
    places = [Column(f"{axis} {end} (mm)", 0) for axis in "xyz" for end in ("from", "to")]
    columns = [*map(Column, ("No.", "Part", "Section", "Steel")), *places, Column("Mass (kg)", 1, is_summed=True)]
    cells: list[list[Cell]] = [
        [
            str(number),
            row.part.member,
            row.part.section,
            row.part.material.name,
            *(end for ends in zip(*_box(row), strict=True) for end in ends),
            row.mass,
        ]
        for number, row in rows
    ]
    return Table("To be renewed", columns, cells, "Total")


def _record(number: int, row: Diminution) -> dict[str, Any]:
    return {
        "number": number,
        **{key: getattr(row.part, key) for key in ("member", "component", "role", "section")},
        "box_mm": _box(row),
        "built_mm": row.built,
        "gauged_mm": row.gauged,
        "least_mm": row.least,
        "flange_mm": row.flange and row.flange[1],
        "readings": row.readings,
        "loss_percent": 100 * row.loss,
        "limit_percent": row.limit and 100 * row.limit,
        "verdict": row.verdict,
        "mass_kg": row.mass,
    }


def _plans(result: GaugingResult, frames: FrameTable | None, units: UnitSystem) -> dict[str, Callable[[], "Figure"]]:
    """One for each place of a component, those with most to renew first."""
    rows, others = defaultdict(list), defaultdict(list)
    for number, row in enumerate(result.rows, 1):
        rows[f"{row.part.component} {row.part.place}".strip()].append((number, row))
    for part in result.ungauged:
        others[f"{part.component} {part.place}".strip()].append(part)
    names = sorted(rows, key=lambda name: -sum(row.mass for _, row in rows[name] if row.verdict == "renew"))
    return {name: partial(gauging_plan, name, rows[name], others[name], frames, units) for name in names}
