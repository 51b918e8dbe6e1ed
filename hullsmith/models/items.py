"""Masses without shape."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from hullsmith.models.geometry.outline import Span
from hullsmith.models.shapes.sections import section_outline
from hullsmith.parametric.materials import Material
from hullsmith.parametric.schema.fields import Status
from hullsmith.parametric.schema.items import ItemKeys, Shared

Coordinates = tuple[float | None, float | None, float | None]
UNKNOWN: Coordinates = None, None, None


class Base(NamedTuple):
    """The steel that an item stands on; and its length and breadth there, about its centre of gravity."""

    on: tuple[str, ...]
    size: tuple[float, float] | None


@dataclass(frozen=True)
class Item:
    """Mass (kg), power (kW), price, area (mm2) and length (mm) are for the whole count. Steel has a material."""

    id: str
    component: str
    status: Status
    mass: float
    coordinates: Coordinates = UNKNOWN
    role: str = "item"
    group: str = ""
    extent: Span | None = None
    section: str = ""
    material: Material | None = None
    area: float = 0.0
    length: float = 0.0
    power: float = 0.0
    price: float = 0.0
    mark: str = ""
    built_section: str = ""
    base: Base | None = None


@dataclass(frozen=True, kw_only=True)
class KeptSolid(Item):
    """An imported solid that is no plate or profile. `brep` is the solid about its centre, as the kernel saves it."""

    reason: str
    brep: bytes = field(repr=False)


def items_of(component: str, entries: Sequence[ItemKeys], shared: Shared, steel: Material) -> Iterator[Item]:
    seen: Counter[str] = Counter()
    for number, keys in enumerate(entries, 1):
        path = f"{component}/{keys.name or number}" if keys.name or len(entries) > 1 else component
        seen[path] += 1
        material, count = keys.steel or shared.steel or steel, keys.count
        area, length = (keys.area or 0) * bool(keys.thickness), (keys.length or 0) * bool(keys.profile)
        section = keys.profile.name if keys.profile and length else f"PL{keys.thickness:g}" if area else ""
        volume = area * (keys.thickness or 0) + (section_outline(keys.profile).area * length if keys.profile else 0)
        extent = keys.extent or shared.extent
        listed = zip((keys.x, keys.y, keys.z), keys.cog or shared.cog or UNKNOWN, strict=True)
        x, y, z = (usual if own is None else own for own, usual in listed)
        yield Item(
            path + f"/{seen[path]}" * (seen[path] > 1),
            component,
            keys.status or shared.status or "new",
            count * (volume * material.density if keys.mass is None else keys.mass),
            (sum(extent) / 2 if x is None and extent else x, y, z),
            group=keys.group or shared.group or component,
            extent=extent,
            section=section,
            material=material if section else None,
            area=count * area,
            length=count * length,
            power=count * (keys.power or 0) / 1e6,
            price=count * (keys.price or 0),
            base=Base(on, keys.base or shared.base) if (on := keys.on or shared.on) else None,
        )
