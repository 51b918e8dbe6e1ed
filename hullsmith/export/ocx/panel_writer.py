"""A panel as an OCX element, with all that belongs to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from hullsmith.analysis.masses import combined
from hullsmith.analysis.weights import weigh_part
from hullsmith.export.ocx.flanges import Flange
from hullsmith.export.ocx.holes import HoleCatalogue
from hullsmith.export.ocx.limits import Rim, add_limits, is_flanged, plate_rim
from hullsmith.export.ocx.panels import Panel, Plate, Slot
from hullsmith.export.ocx.parts import PartWriter, add_mass
from hullsmith.export.ocx.surfaces import add_surface, contours, laid
from hullsmith.export.ocx.writer import Geometry, Identity, add, quantity
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.ocx_functions import WEATHER_DECK, function_of
from hullsmith.models.parts import Part
from hullsmith.models.shapes.contract import Plating
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.parametric.ocx_document import Element


def is_bracket(part: Part) -> bool:
    return part.role == "bracket" and isinstance(part.shape, FlatPlate) and not part.is_flange


@dataclass(frozen=True)
class PanelWriter:
    """`slots` are by the id of the bar that passes, and `flanges` by that of their bracket."""

    parts: PartWriter
    holes: HoleCatalogue
    slots: Mapping[str, Sequence[Slot]]
    flanges: Mapping[str, Sequence[Flange]]

    def write(self, vessel: Element, panel: Panel, rim: Rim) -> None:
        ship, shape = self.parts.ship, panel.shape
        identity, tightness = Identity(ship, "Panel", panel.name), "WaterTight" if panel.first.is_tight else "NonTight"
        element, geometry = (
            identity.entity(vessel, functionType=_function(panel), tightness=tightness),
            Geometry(identity),
        )
        add_surface(element, geometry, shape)
        free = add_limits(element, geometry, panel, rim)
        seams = [Identity(ship, "Seam", f"{panel.name}/seam{number}") for number in range(1, len(panel.seams) + 1)]
        composed = add(element, "ComposedOf")
        for plate in panel.plates:
            self._plate(composed, panel, plate, plate_rim(panel, plate, rim, seams))
        self.fittings(composed, panel.fittings)
        members = [*panel.stiffeners, *panel.fittings, *(each.part for each in panel.flanges)]
        members += [each.part for part in panel.fittings for each in self.flanges.get(part.id, ())]
        add_mass(element, combined(map(weigh_part, [*(plate.part for plate in panel.plates), *members])))
        outer, *holes = contours(shape, panel.outline)
        geometry.composite(add(element, "OuterContour"), outer)
        stiffened = add(element, "StiffenedBy") if panel.stiffeners or panel.flanges else None
        plates = [each.part.shape for each in panel.plates if isinstance(each.part.shape, Plating)]
        for part in panel.stiffeners:
            self.parts.stiffener(stiffened, part, plates, self.slots.get(part.id, ()))
        for flange in panel.flanges:
            if panel.stiffeners:
                self.parts.flange_as_stiffener(stiffened, flange)
            else:
                own = replace(panel, flanges=[flange])
                self.parts.reinforcement(stiffened, flange, (name for name, points in free if is_flanged(own, points)))
        split = add(element, "SplitBy") if seams else None
        for seam, edge in zip(seams, panel.seams, strict=True):
            Geometry(seam).composite(add(seam.entity(split), "TraceLine"), laid(shape, edge))
        cut_by = add(element, "CutBy") if holes else None
        for hole, curves in zip(panel.outline.holes, holes, strict=True):
            if shape.is_flat:
                self.holes.place(cut_by, "Hole2DContour", geometry, shape.placement, Outline(hole))
            else:
                geometry.composite(add(cut_by, "InnerContour"), curves)

    def fittings(self, parent: Element, parts: Sequence[Part]) -> None:
        for part in (each for each in parts if not is_bracket(each)):
            self.parts.lone_plate(parent, part)
        for part in filter(is_bracket, parts):
            self.parts.bracket(parent, part, self.flanges.get(part.id, ()))

    def _plate(self, parent: Element, panel: Panel, plate: Plate, rim: Rim) -> None:
        shape = plate.part.shape
        assert isinstance(shape, Plating)
        element, geometry = self.parts.plate(parent, plate.part, plate.outline)
        add_limits(element, geometry, panel, rim)
        quantity(element, "Offset", shape.offset)
        cut_by = add(element, "PlateCutBy") if plate.slots or plate.outline.holes else None
        for slot in plate.slots:
            self.holes.place(cut_by, "SlotContour", geometry, shape.placement, slot.outline)
        for insert in contours(shape, plate.outline)[1:] if plate.outline.holes else ():
            geometry.composite(add(cut_by, "OuterContour"), insert)


def _function(panel: Panel) -> str:
    first = panel.first
    if first.role == "plating" and abs(panel.shape.placement.normal[0]) < 0.5:
        return "LONGITUDINAL: Bulkhead"
    return WEATHER_DECK if first.role == first.place == "deck" else function_of(first.role)
