"""Imported steel beside the masses that its own CAD system declares."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from hullsmith.analysis.weights import Weights, weigh_part
from hullsmith.export.tables.table import Cell, Column, Table
from hullsmith.models.items import KeptSolid
from hullsmith.models.parts import Declared, ImportedPart

# Beyond these a part is listed, as shares of its declared mass.
PLATE_TOLERANCE, OTHER_TOLERANCE = 0.005, 0.03
KINDS, OFF, UNREAD = "Imported steel", "Off the declared mass", "Imported without a shape"
KEPT = "Solids kept as they are"
_MASS_KEYS = "declared_kg", "mass_kg", "difference_percent"


def _ours(weights: Weights) -> dict[tuple[str, Declared], float]:
    """By component and declared part, the mass of all its pieces."""
    ours: dict[tuple[str, Declared], float] = defaultdict(float)
    for row in weights.parts:
        # A renewal is no part of the file, and the file knows nothing of gauging.
        if isinstance(part := row.part, ImportedPart) and part.declared.mass and not part.assembly:
            weight = weigh_part(replace(part, gauged=None)) if part.gauged else row.weight
            ours[part.component, part.declared] += weight.mass
    return ours


def imports_record(weights: Weights) -> dict[str, Any]:
    """The same as the tables; nothing where no steel is imported."""
    keys = {
        KINDS: ("kinds", ("component", "kind", "count", *_MASS_KEYS)),
        OFF: ("off", ("part", "kind", *_MASS_KEYS)),
        UNREAD: ("without_shape", ("part", "why", "mass_kg")),
        KEPT: ("kept_solids", ("part", "why", "mass_kg")),
    }
    if not (tables := {table.title: table.rows for table in import_tables(weights)}):
        return {}
    lists = {
        name: [dict(zip(own, row, strict=True)) for row in tables.get(title, ())] for title, (name, own) in keys.items()
    }
    declared, ours = sum(each.mass for _, each in _ours(weights)), sum(_ours(weights).values())
    sums = declared, ours, 100 * (ours / declared - 1) if declared else None
    return {"imported": dict(zip(_MASS_KEYS, sums, strict=True)) | lists}


def import_tables(weights: Weights) -> list[Table]:
    ours = _ours(weights)
    kinds: dict[tuple[str, str], list[tuple[float, float]]] = defaultdict(list)
    off: list[list[Cell]] = []
    for (component, (name, kind, declared, *_)), mass in ours.items():
        kinds[component, kind].append((declared, mass))
        if abs(mass / declared - 1) > (PLATE_TOLERANCE if kind == "Plate" else OTHER_TOLERANCE):
            off.append([f"{component}/{name.lstrip('/')}", kind, declared, mass, 100 * (mass / declared - 1)])
    sums = {key: [sum(column) for column in zip(*rows, strict=True)] for key, rows in kinds.items()}
    masses = [Column("Declared (kg)", 1), Column("Ours (kg)", 1), Column("Difference (%)", 2)]
    unread: list[list[Cell]] = [
        [row.part.id, row.part.group, row.weight.mass] for row in weights.items if row.part.role == "unread"
    ]
    tables = [
        Table(
            KINDS,
            [Column("Component"), Column("Kind"), Column("Count", 0), *masses],
            [
                [*key, len(kinds[key]), declared, mass, 100 * (mass / declared - 1)]
                for key, (declared, mass) in sums.items()
            ],
        ),
        Table(OFF, [Column("Part"), Column("Kind"), *masses], off),
        Table(
            UNREAD,
            [Column("Part"), Column("Why"), Column("Declared (kg)", 1, is_summed=True)],
            unread,
            "Total",
        ),
        Table(
            KEPT,
            [Column("Part"), Column("Why"), Column("Mass (kg)", 1, is_summed=True)],
            [
                [row.part.id, row.part.reason, row.weight.mass]
                for row in weights.items
                if isinstance(row.part, KeptSolid)
            ],
            "Total",
        ),
    ]
    return [table for table in tables if table.rows]
