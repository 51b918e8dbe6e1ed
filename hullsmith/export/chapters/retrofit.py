"""Weights with the lightship statement, and the comparison of two projects."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from hullsmith.analysis.comparison import Comparison
from hullsmith.analysis.lightship import Particulars, Statement
from hullsmith.analysis.weights import Weights
from hullsmith.export.chapters.afloat import flotation_record
from hullsmith.export.chapters.chapter import Chapter
from hullsmith.export.chapters.imports import import_tables, imports_record
from hullsmith.export.chapters.weights import (
    GROUPINGS,
    assembly_table,
    change_table,
    group_table,
    parts_table,
    weight_record,
    weights_record,
)
from hullsmith.export.tables.table import Cell, Column, Table
from hullsmith.parametric.unit_systems import METRIC, UnitSystem

VERDICTS = {
    "re-incline": "she must be inclined again",
    "amend": "no new inclining test, but the stability information must be amended",
    "within limits": "within the limits",
    "unknown": "no verdict, as a centre or the ship's length is unknown",
}
_PARTICULARS = {
    "Length (m)": "length",
    "Breadth (m)": "breadth",
    "Displacement (t)": "displacement",
    "Deadweight (t)": "deadweight",
}


def weights_chapter(weights: Weights, statement: Statement | None, units: UnitSystem = METRIC) -> Chapter:
    tables = [
        parts_table(weights, "existing", "new"),
        parts_table(weights, "removed", title="Removed parts"),
        *(group_table(weights, by) for by in GROUPINGS),
        assembly_table(weights),
        group_table(weights, "role", removed=True),
        change_table(weights),
        *import_tables(weights),
    ]
    record = weights_record(weights) | imports_record(weights)
    if statement:
        tables += statement_tables(statement)
        record["lightship"] |= _statement_record(statement)
    summary = list(_summary(weights, statement, units))
    return Chapter(
        "weights",
        "Weights and lightship",
        tables,
        record,
        summary,
        notes=statement.notes if statement else (),
        units=units,
    )


def _summary(weights: Weights, statement: Statement | None, units: UnitSystem) -> Iterator[str]:
    def mass(value: float, sign: str = "") -> str:
        return units.say(value, "kg", f"{sign}.1f")

    def tons(value: float, sign: str = "") -> str:
        return units.say(value / 1000, "t", f"{sign}.3f")

    if count := sum(row.part.status != "removed" for row in weights.parts):
        yield f"Steel      {mass(weights.steel.mass)} in {count} parts"
    if weights.items:
        yield f"Total      {mass(weights.total.mass)} with items and allowances"
    added, removed = weights.added.mass, weights.removed.mass
    yield f"Change     {mass(added)} added, {mass(removed)} removed, net {mass(weights.net, '+')}"
    if statement:
        change, sinkage = statement.change, statement.sinkage
        yield f"Lightship  {tons(change.before.mass)} -> {tons(change.after.mass)} ({change.change_percent:+.2f} %)"
        draught = "" if sinkage is None else f", or {units.say(sinkage, 'mm', '+.0f')} of draught when loaded"
        if (lost := statement.deadweight_lost) is None:
            yield "Deadweight unknown, as the hull changes; that needs ship.draught and a hull that floats"
        else:
            yield f"Deadweight {tons(-lost, '+')}{draught}"
        yield f"SOLAS      {VERDICTS[statement.verdict]}{', as her hull changes' * statement.is_converted}"


def _side_by_side(old: float | None, new: float | None) -> list[Cell]:
    """In t or m, with the change."""
    return [old and old / 1000, new and new / 1000, None if old is None or new is None else (new - old) / 1000]


def statement_tables(statement: Statement) -> list[Table]:
    before, after = statement.change.before, statement.change.after
    lines: list[tuple[str, float | None, float | None]] = [
        ("Mass (t)", before.mass, after.mass),
        *zip(("LCG (m)", "TCG (m)", "VCG (m)"), before.coordinates, after.coordinates, strict=True),
        *(
            (label, getattr(statement.before, name, None), getattr(statement.after, name, None))
            for label, name in (("Draught (m)", "draught"), ("Trim by the stern (m)", "trim"), ("GM (m)", "gm"))
        ),
    ]
    rows: list[list[Cell]] = [[label, *_side_by_side(old, new)] for label, old, new in lines]
    columns = [
        Column("Lightship", names_units=True),
        *(Column(heading, 3, unknown="unknown") for heading in ("Before", "After", "Change")),
    ]
    limits: list[list[Cell]] = [
        [each.name, each.change, each.amend, each.incline, each.verdict] for each in statement.limits
    ]
    shares = Column("Change (%)", 2, unknown="unknown"), Column("Amend over (%)", 1), Column("Re-incline over (%)", 1)
    hulls: list[list[Cell]] = [
        [label, *_side_by_side(*(getattr(each, name) for each in statement.hulls))]
        for label, name in _PARTICULARS.items()
        if statement.hulls
    ]
    return [
        Table("Lightship statement", columns, rows),
        *[Table("Hull before and after", [replace(columns[0], heading="At the design draught"), *columns[1:]], hulls)]
        * bool(hulls),
        Table("SOLAS II-1/5", [Column("Limit"), *shares, Column("Verdict")], limits),
    ]


def _statement_record(statement: Statement) -> dict[str, Any]:
    before, after = flotation_record(statement.before), flotation_record(statement.after)
    changes = {
        f"{name}_change_mm": getattr(statement.after, name) - getattr(statement.before, name)
        if statement.before and statement.after
        else None
        for name in ("draught", "trim", "gm")
    }
    return {
        "deadweight_lost_kg": statement.deadweight_lost,
        "sinkage_mm": statement.sinkage,
        **changes,
        "hull_before": _hull_record(statement.hulls[0]) if statement.hulls else None,
        "hull_after": _hull_record(statement.hulls[1]) if statement.hulls else None,
        "afloat_before": before,
        "afloat_after": after,
        "verdict": statement.verdict,
        "limits": [
            {"name": each.name, "change_percent": each.change, "verdict": each.verdict} for each in statement.limits
        ],
    }


def _hull_record(hull: Particulars) -> dict[str, Any]:
    sizes = {"length_mm": hull.length, "breadth_mm": hull.breadth}
    return sizes | {"displacement_kg": hull.displacement, "deadweight_kg": hull.deadweight}


def comparison_chapter(comparison: Comparison, units: UnitSystem = METRIC) -> Chapter:
    record: dict[str, Any] = {"added": [], "removed": [], "changed": []}
    rows: list[list[Cell]] = []
    for each in sorted(comparison.differences, key=lambda each: list(record).index(each.kind)):
        old, new = each.masses
        sections = dict.fromkeys(
            f"{side.section} {side.material}".strip() for side in (each.before, each.after) if side
        )
        rows.append([each.id, each.kind, " -> ".join(sections), old, new, new - old])
        record[each.kind].append({"id": each.id, "before_kg": old, "after_kg": new, "change_kg": new - old})
    masses = (Column(f"{name} (kg)", 1, is_summed=True) for name in ("Before", "After", "Change"))
    table = Table("Differences", [*map(Column, ("Part", "Is", "Section")), *masses], rows, "Total")
    counts = ", ".join(f"{len(parts)} {kind}" for kind, parts in record.items())
    record |= {
        "before": weight_record(comparison.before),
        "after": weight_record(comparison.after),
        "net_kg": comparison.net,
    }
    return Chapter(
        "comparison",
        "Comparison",
        [table],
        record,
        [f"Parts      {counts}; net {units.say(comparison.net, 'kg', '+.1f')}"],
        units=units,
    )
