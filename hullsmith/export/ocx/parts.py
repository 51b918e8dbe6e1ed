"""Plates, brackets, stiffeners, edge reinforcements and pillars as OCX elements."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from hullsmith.analysis.masses import Weight
from hullsmith.analysis.weights import weigh_part
from hullsmith.export.ocx.flanges import Flange
from hullsmith.export.ocx.panels import Slot
from hullsmith.export.ocx.surfaces import add_surface, contours
from hullsmith.export.ocx.traces import offcuts, trace_of
from hullsmith.export.ocx.writer import Geometry, Identity, add, direction, point, quantity
from hullsmith.models.builders.ocx.bars import is_centred
from hullsmith.models.builders.ocx.curves import Piece
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.ocx_functions import REINFORCEMENT, function_of
from hullsmith.models.parts import Part
from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.contract import Plating, Profiled
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.parametric.ocx_document import Element
from hullsmith.parametric.profiles import Profile


def add_mass(parent: Element, weight: Weight) -> None:
    """The centre is the solid's, not the moulded surface's."""
    properties = add(parent, "PhysicalProperties")
    quantity(properties, "DryWeight", weight.mass, "UKg")
    point(properties, "CenterOfGravity", weight.centre or ())


@dataclass(frozen=True)
class PartWriter:
    """`flats` gathers the sections of the flanges that it has written."""

    ship: str
    flats: dict[str, Profile] = field(default_factory=dict)

    def _start(
        self, parent: Element, kind: str, part: Part, *more: tuple[str, str], **attributes: str
    ) -> tuple[Element, Geometry]:
        identity = Identity(self.ship, kind, part.id)
        element, geometry = identity.entity(parent, **attributes), Geometry(identity)
        properties = add(element, "CustomProperties")
        for name, value in (("status", part.status), ("piece mark", part.mark), *more):
            geometry.add(properties, "CustomProperty", name=name, value=value)
        add_mass(element, weigh_part(part))
        return element, geometry

    def _material(self, parent: Element, name: str, part: Part) -> Element:
        return Identity(self.ship, "Material", part.material.name).reference(parent, name)

    def plate(self, parent: Element, part: Part, outline: Outline, **attributes: str) -> tuple[Element, Geometry]:
        """As far as its material; its limits, offset, surface and cuts are to follow in that order."""
        shape = part.shape
        assert isinstance(shape, Plating)
        element, geometry = self._start(parent, "Plate", part, **attributes)
        quantity(element, "NetArea", weigh_part(part).mass / part.material.density / shape.thickness / 1e6, "Um2")
        geometry.composite(add(element, "OuterContour"), contours(shape, outline)[0])
        quantity(self._material(element, "PlateMaterial", part), "Thickness", shape.thickness)
        return element, geometry

    def lone_plate(self, parent: Element, part: Part) -> None:
        """One that has its own surface, as a collar has."""
        shape = part.shape
        assert isinstance(shape, Plating)
        element, geometry = self.plate(parent, part, shape.outline, functionType=function_of(part.role))
        quantity(element, "Offset", shape.offset)
        add_surface(element, geometry, shape)
        cut_by = add(element, "PlateCutBy") if shape.outline.holes else None
        for hole in contours(shape, shape.outline)[1:]:
            geometry.composite(add(cut_by, "OuterContour"), hole)

    def bracket(self, parent: Element, part: Part, flanges: Sequence[Flange]) -> None:
        shape = part.shape
        assert isinstance(shape, FlatPlate)
        element, geometry = self._start(parent, "Bracket", part, functionType="BRACKET")
        sizes, own = add(element, "BracketParameters", hasEdgeReinforcement=str(bool(flanges)).lower()), shape.placement
        for axis, length in zip("UV", shape.outline.size, strict=True):
            quantity(sizes, f"ArmLength{axis}", length)
        direction(sizes, "UDirection", own.u)
        direction(sizes, "VDirection", own.v)
        point(sizes, "Origin", own.point(*(low for low, _ in shape.outline.extent)))
        quantity(self._material(element, "PlateMaterial", part), "Thickness", shape.thickness)
        quantity(element, "Offset", shape.offset)
        outer, *holes = contours(shape, shape.outline)
        geometry.composite(add(element, "OuterContour"), outer)
        add_surface(element, geometry, shape)
        for hole in holes:
            geometry.composite(add(element, "InnerContour"), hole)
        stiffened = add(element, "StiffenedBy") if flanges else None
        for flange in flanges:
            self.reinforcement(stiffened, flange, ())

    def _section(self, parent: Element, name: str, aside: float, up: float) -> None:
        reference = Identity(self.ship, "BarSection", name).reference(parent, "SectionRef")
        quantity(reference, "OffsetU", aside)
        quantity(reference, "OffsetV", up)

    def reinforcement(self, parent: Element, flange: Flange, edges: Iterable[str]) -> None:
        """`edges` are the ids of the free edges that it runs along."""
        element, geometry = self._start(parent, "EdgeReinforcement", flange.part)
        self._flat(element, flange)
        self._material(element, "MaterialRef", flange.part)
        _add_inclination(element, flange.trace[0].start, flange.across, flange.out)
        for edge in edges:
            add(element, "EdgeCurveRef", localRef=edge, refType="ocx:FreeEdgeCurve3D")
        geometry.composite(add(element, "TraceLine"), flange.trace)

    def flange_as_stiffener(self, parent: Element, flange: Flange) -> None:
        """The schema lets no panel have both stiffeners and edge reinforcements."""
        element, geometry = self._start(parent, "Stiffener", flange.part, REINFORCEMENT)
        geometry.composite(add(element, "TraceLine"), flange.trace)
        self._material(element, "MaterialRef", flange.part)
        self._flat(element, flange)
        _add_inclination(element, flange.trace[0].start, flange.across, flange.out)

    def _flat(self, parent: Element, flange: Flange) -> None:
        self.flats[flange.section.name] = flange.section
        self._section(parent, flange.section.name, flange.offset, flange.aside)

    def pillar(self, parent: Element, part: Part) -> None:
        """A truss's diagonal is one too."""
        shape, own = part.shape, part.shape.placement
        element, geometry = self._start(parent, "Pillar", part)
        self._material(element, "MaterialRef", part)
        if not isinstance(shape, Bar):
            self._section(element, part.section, 0, 0)
            ends = (np.array(own.point(0, 0, height)) for height in shape.outline.extent[1])
            geometry.composite(add(element, "TraceLine"), [Piece(*ends)])
            return
        profile, has_side = shape.profile, shape.profile.has_side
        self._section(element, part.section, -profile.web_thickness / 2 * (has_side and not is_centred(profile)), 0)
        trace = Piece(*(np.array(own.point(end, profile.height / 2 * is_centred(profile))) for end in shape.ends))
        geometry.composite(add(element, "TraceLine"), [trace])
        _add_inclination(element, trace.start, own.v, own.normal if has_side else None)
        _add_cuts(element, geometry, shape)

    def stiffener(self, parent: Element, part: Part, plates: Sequence[Plating], slots: Sequence[Slot]) -> None:
        """The trace runs under the middle of the web, so a section with a side is set back by half its web."""
        shape, trace = part.shape, trace_of(part, plates)
        assert isinstance(shape, Profiled)
        element, geometry = self._start(parent, "Stiffener", part)
        geometry.composite(add(element, "TraceLine"), trace.curves)
        self._material(element, "MaterialRef", part)
        self._section(element, part.section, -shape.profile.web_thickness / 2 * shape.profile.has_side, trace.lift)
        for position, web, toe in trace.stances:
            _add_inclination(element, position, web, toe if shape.profile.has_side else None)
        for slot in slots if isinstance(shape, Bar) else ():
            self._penetration(element, geometry, slot)
        _add_cuts(element, geometry, shape)

    def _penetration(self, parent: Element, geometry: Geometry, slot: Slot) -> None:
        """Its overall sizes in the bar's axes. The plate has its true contour."""
        plane, own = slot.plate.shape.placement, slot.bar.shape.placement
        element = geometry.add(parent, "Penetration", tightness="WaterTight" if slot.plate.is_tight else "NonTight")
        Identity(self.ship, "Plate", slot.plate.id).reference(element, "PlateRef")
        run = -plane.local(own.origin)[2] / (plane.components(own.u)[2] or 1)
        point(element, "Point3D", own.point(run, 0))
        rim = own.local_points(shapely.get_coordinates(slot.outline.polygon) @ plane.axes[:2] + plane.origin)
        sizes = add(element, "SlotParameters", asymmetric=str(bool(abs(rim[:, 2].min() + rim[:, 2].max()) > 1)).lower())
        quantity(sizes, "Height", round(float(np.ptp(rim[:, 1])), 1))
        quantity(sizes, "Width", round(float(np.ptp(rim[:, 2])), 1))
        bends = [edge for edge in slot.outline.edges() if edge.bulge]
        top = max(bends, key=lambda edge: own.local(plane.point(*edge.middle))[1], default=None)
        quantity(sizes, "UpperRadius", round(top.circle.radius, 1) if top else 0)


def _add_inclination(element: Element, position: np.ndarray, web: Iterable[float], toe: Iterable[float] | None) -> None:
    direction(inclination := add(element, "Inclination"), "WebDirection", web)
    if toe is not None:
        direction(inclination, "FlangeDirection", toe)
    point(inclination, "Position", position)


def _add_cuts(element: Element, geometry: Geometry, bar: Profiled) -> None:
    cut_by = add(element, "CutBy") if (cuts := list(offcuts(bar))) else None
    for cut in cuts:
        geometry.composite(add(cut_by, "InnerContour"), cut)
