"""The parts as a cadquery assembly, for users' own scripts."""

from collections.abc import Sequence

import cadquery as cq

from hullsmith.export.pictures.colours import STATUS_COLOURS
from hullsmith.models.derived.solids import form_solid, location
from hullsmith.models.items import KeptSolid
from hullsmith.models.kept_solids import kept_solid
from hullsmith.models.parts import Part


def assembly(ship: str, parts: Sequence[Part], kept: Sequence[KeptSolid] = ()) -> cq.Assembly:
    components: dict[str, cq.Assembly] = {}
    for part in parts:
        form, placement = part.shape.standard
        component = components.setdefault(part.unit, cq.Assembly(name=part.unit))
        component.add(
            form_solid(form),
            loc=location(placement),
            name=part.id,
            color=cq.Color(*STATUS_COLOURS[part.status]),
        )
    for item in kept:
        component = components.setdefault(item.component, cq.Assembly(name=item.component))
        component.add(kept_solid(item), name=item.id, color=cq.Color(*STATUS_COLOURS[item.status]))
    root = cq.Assembly(name=f"{ship} (ship)" if ship in components else ship)
    for component in components.values():
        root.add(component)
    return root
