"""Section properties in the units of profile tables."""

from hullsmith.analysis.section_properties import SectionProperties
from hullsmith.export.tables.table import Column, Table

_LINES = (
    ("area", "cm2", 1e2, "Area"),
    ("neutral_axis", "mm", 1, "Neutral axis above the foot"),
    ("inertia", "cm4", 1e4, "Moment of inertia"),
    ("modulus_flange", "cm3", 1e3, "Section modulus at the flange"),
    ("modulus_plate", "cm3", 1e3, "Section modulus at the plating"),
)


def section_record(properties: SectionProperties) -> dict[str, float]:
    return {f"{name}_{unit}": getattr(properties, name) / size for name, unit, size, _ in _LINES}


def section_table(title: str, properties: SectionProperties) -> Table:
    rows = [[label, getattr(properties, name) / size, unit] for name, unit, size, label in _LINES]
    return Table(title, [Column("Property"), Column("Value", 2), Column("Unit")], rows)
