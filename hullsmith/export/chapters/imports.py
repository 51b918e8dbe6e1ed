"""Imported steel beside the masses that its own CAD system declares."""

from collections import defaultdict

from hullsmith.analysis.weights import Weights
from hullsmith.export.tables.table import Cell, Column, Table
from hullsmith.models.parts import Declared, ImportedPart

# Beyond these a part is listed, as shares of its declared mass.
PLATE_TOLERANCE, OTHER_TOLERANCE = 0.005, 0.03


def import_tables(weights: Weights) -> list[Table]:
    ours: dict[tuple[str, Declared], float] = defaultdict(float)
    for row in weights.parts:
        if isinstance(row.part, ImportedPart) and row.part.declared.mass:
            ours[row.part.component, row.part.declared] += row.weight.mass
    kinds: dict[tuple[str, str], list[tuple[float, float]]] = defaultdict(list)
    off: list[list[Cell]] = []
    for (component, (name, kind, declared)), mass in ours.items():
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
            "Imported steel",
            [Column("Component"), Column("Kind"), Column("Count", 0), *masses],
            [
                [*key, len(kinds[key]), declared, mass, 100 * (mass / declared - 1)]
                for key, (declared, mass) in sums.items()
            ],
        ),
        Table("Off the declared mass", [Column("Part"), Column("Kind"), *masses], off),
        Table(
            "Imported without a shape",
            [Column("Part"), Column("Why"), Column("Declared (kg)", 1, is_summed=True)],
            unread,
            "Total",
        ),
    ]
    return [table for table in tables if table.rows]
