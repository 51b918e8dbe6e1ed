"""Weights as tables and as JSON."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from hullsmith.analysis.masses import Weight, combined
from hullsmith.analysis.weights import Group, Weights
from hullsmith.export.tables.table import Cell, Column, Table
from hullsmith.models.items import Item
from hullsmith.models.parts import Part

GROUPINGS: dict[str, Callable[[Part | Item], str]] = {
    "component": lambda part: part.component,
    "role": lambda part: part.group if isinstance(part, Item) else part.role,
    "section": lambda part: part.built_section or part.section or part.role,
}


def weight_columns(mass_index: int) -> list[Column]:
    centres = (Column(f"{axis} (mm)", 0, weighted_by=mass_index, unknown="unknown") for axis in ("LCG", "TCG", "VCG"))
    return [Column("Mass (kg)", 1, is_summed=True), *centres]


def weight_cells(weight: Weight) -> list[Cell]:
    return [weight.mass, *(weight.coordinates if weight.mass else [""] * 3)]


def parts_table(weights: Weights, *statuses: str, title: str = "Parts") -> Table:
    headings = ("Part", "Mark", "Component", "Role", "Section", "Steel", "Status")
    rows = [
        [
            part.id,
            part.mark,
            part.component,
            part.role,
            part.section,
            part.material.name if part.material else "",
            part.status,
            *weight_cells(row.weight),
        ]
        for row in weights.rows
        if (part := row.part).status in statuses or not statuses
    ]
    return Table(
        title, [*map(Column, headings), *weight_columns(len(headings))], rows, "Total" * bool(statuses), is_detail=True
    )


def group_table(weights: Weights, by: str, *, removed: bool = False) -> Table:
    """What is on board after the change, or else what is removed."""
    groups = [group for group in weights.grouped(GROUPINGS[by]) if (group.status == "removed") == removed]
    rows = [[group.name, group.status, group.count, *weight_cells(group.weight)] for group in groups]
    columns = [
        Column(by.capitalize()),
        Column("Status"),
        Column("Parts", 0, is_summed=True),
        *weight_columns(3),
    ]
    return Table(f"{'Removed' if removed else 'Mass'} by {by}", columns, rows, "Total")


def _assemblies(weights: Weights) -> list[Group]:
    own = replace(weights, parts=tuple(row for row in weights.parts if row.part.assembly), items=())
    return own.grouped(_assembly)


def _assembly(part: Part | Item) -> str:
    return part.assembly if isinstance(part, Part) else ""


def assembly_table(weights: Weights) -> Table:
    rows = [[group.name, group.status, group.count, *weight_cells(group.weight)] for group in _assemblies(weights)]
    return Table("Assemblies", [Column("Assembly"), Column("Status"), Column("Parts", 0), *weight_columns(3)], rows)


def change_table(weights: Weights) -> Table:
    lines = []
    for status, label in (("new", "Added"), ("removed", "Removed")):
        groups: dict[str, list[Weight]] = {}
        for row in weights.rows:
            if row.part.status == status:
                name = f"{label}: {row.part.component}" if row.part.role == "allowance" else label
                groups.setdefault(name, []).append(row.weight if status == "new" else -row.weight)
        lines += [(name, combined(group)) for name, group in groups.items()]
    if fore := weights.forebody:
        lines[:0] = [("Fore body, from", -fore.weight), ("Fore body, to", fore.moved)]
    if weights.lightship_before:
        lines.insert(0, ("Lightship before", weights.lightship_before))
    rows = [[name, *weight_cells(weight)] for name, weight in lines if weight.mass]
    total = "Lightship after" if weights.lightship_before else "Net change"
    return Table("Change", [Column("Item"), *weight_columns(1)], rows, total)


def weight_record(weight: Weight) -> dict[str, Any]:
    return {
        "mass_kg": weight.mass,
        "cog_mm": weight.centre and [round(each, 6) + 0.0 for each in weight.centre],
    }


def weights_record(weights: Weights) -> dict[str, Any]:
    lightship = weights.lightship
    grouped = {by: weights.grouped(name) for by, name in GROUPINGS.items()} | {"assembly": _assemblies(weights)}
    return {
        "parts": [
            {key: getattr(row.part, key) for key in ("id", "mark", "component", "role", "section", "status")}
            | {"assembly": _assembly(row.part) or None}
            | {"material": row.part.material and row.part.material.name, **weight_record(row.weight)}
            for row in weights.rows
        ],
        **{
            f"by_{by}": [
                {by: group.name, "status": group.status, "count": group.count, **weight_record(group.weight)}
                for group in groups
            ]
            for by, groups in grouped.items()
        },
        "total": weight_record(weights.total),
        "steel": weight_record(weights.steel),
        "change": {"added_kg": weights.added.mass, "removed_kg": weights.removed.mass, "net_kg": weights.net},
        "lightship": lightship
        and {
            "before": weight_record(lightship.before),
            "after": weight_record(lightship.after),
            "change_percent": lightship.change_percent,
        },
    }
