"""Plates, brackets, stiffeners and pillars as OCX elements."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hullsmith.analysis.masses import Weight
from hullsmith.analysis.weights import weigh_part
from hullsmith.export.ocx.splines import Curve, along
from hullsmith.export.ocx.surfaces import about, add_surface, contours, unknown_kind
from hullsmith.export.ocx.writer import Geometry, Identity, add, direction, point, quantity
from hullsmith.models.builders.ocx.bars import is_centred
from hullsmith.models.builders.ocx.curves import Piece, in_plane
from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.booleans import subtract
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.geometry.placement import Vector, as_vector
from hullsmith.models.geometry.rows import runs_through, units
from hullsmith.models.ocx_functions import FAIRED, function_of
from hullsmith.models.parts import Part
from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.contract import Plating, Profiled
from hullsmith.models.shapes.curved_bar import CurvedBar
from hullsmith.models.shapes.faired_bar import FairedBar
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.parametric.ocx_document import Element

# A faired bar's web direction is given at least this often, in radians.
WEB_TURN = math.radians(5)


def add_mass(parent: Element, weight: Weight) -> None:
    """The centre is the solid's, not the moulded surface's."""
    properties = add(parent, "PhysicalProperties")
    quantity(properties, "DryWeight", weight.mass, "UKg")
    point(properties, "CenterOfGravity", weight.centre or ())


@dataclass(frozen=True)
class PartWriter:
    ship: str

    def _start(self, parent: Element, kind: str, part: Part, **attributes: str) -> tuple[Element, Geometry]:
        identity = Identity(self.ship, kind, part.id)
        element, geometry = identity.entity(parent, **attributes), Geometry(identity)
        properties = add(element, "CustomProperties")
        for name, value in (("status", part.status), ("piece mark", part.mark), *[FAIRED] * part.shape.is_faired):
            geometry.add(properties, "CustomProperty", name=name, value=value)
        add_mass(element, weigh_part(part))
        return element, geometry

    def _material(self, parent: Element, name: str, part: Part) -> Element:
        return Identity(self.ship, "Material", part.material.name).reference(parent, name)

    def plate(self, parent: Element, part: Part, *, is_loose: bool = False) -> None:
        shape = part.shape
        assert isinstance(shape, Plating)
        element, geometry = self._start(
            parent, "Plate", part, **({"functionType": function_of(part.role)} if is_loose else {})
        )
        outer, *holes = contours(shape)
        quantity(element, "NetArea", weigh_part(part).mass / part.material.density / shape.thickness / 1e6, "Um2")
        geometry.composite(add(element, "OuterContour"), outer)
        quantity(self._material(element, "PlateMaterial", part), "Thickness", shape.thickness)
        quantity(element, "Offset", shape.offset)
        if is_loose:
            add_surface(element, geometry, shape)
        cut_by = add(element, "PlateCutBy") if holes else None
        for hole in holes:
            geometry.composite(add(cut_by, "OuterContour"), hole)

    def bracket(self, parent: Element, part: Part) -> None:
        shape = part.shape
        assert isinstance(shape, FlatPlate)
        element, geometry = self._start(parent, "Bracket", part, functionType="BRACKET")
        sizes, own = add(element, "BracketParameters", hasEdgeReinforcement="false"), shape.placement
        for axis, length in zip("UV", shape.outline.size, strict=True):
            quantity(sizes, f"ArmLength{axis}", length)
        direction(sizes, "UDirection", own.u)
        direction(sizes, "VDirection", own.v)
        point(sizes, "Origin", own.point(*(low for low, _ in shape.outline.extent)))
        quantity(self._material(element, "PlateMaterial", part), "Thickness", shape.thickness)
        quantity(element, "Offset", shape.offset)
        outer, *holes = contours(shape)
        geometry.composite(add(element, "OuterContour"), outer)
        add_surface(element, geometry, shape)
        for hole in holes:
            geometry.composite(add(element, "InnerContour"), hole)

    def _section(self, parent: Element, part: Part, aside: float = 0.0) -> None:
        self._material(parent, "MaterialRef", part)
        reference = Identity(self.ship, "BarSection", part.section).reference(parent, "SectionRef")
        quantity(reference, "OffsetU", aside)
        quantity(reference, "OffsetV", 0)

    def pillar(self, parent: Element, part: Part) -> None:
        """A truss's diagonal is one too."""
        shape, own = part.shape, part.shape.placement
        element, geometry = self._start(parent, "Pillar", part)
        if not isinstance(shape, Bar):
            self._section(element, part)
            ends = (np.array(own.point(0, 0, height)) for height in shape.outline.extent[1])
            geometry.composite(add(element, "TraceLine"), [Piece(*ends)])
            return
        profile, has_side = shape.profile, shape.profile.has_side
        self._section(element, part, -profile.web_thickness / 2 * (has_side and not is_centred(profile)))
        trace = Piece(*(np.array(own.point(end, profile.height / 2 * is_centred(profile))) for end in shape.ends))
        geometry.composite(add(element, "TraceLine"), [trace])
        _add_inclination(element, own.v, own.normal if has_side else None, trace.start)
        if not shape.is_square_cut:
            _add_end_cuts(element, geometry, shape)

    def stiffener(self, parent: Element, part: Part) -> None:
        """The trace runs under the middle of the web, so a section with a side is set back by half its web."""
        shape = part.shape
        assert isinstance(shape, Profiled)
        element, geometry = self._start(parent, "Stiffener", part)
        own, has_side = shape.placement, shape.profile.has_side
        stances: list[tuple[Vector, Vector, np.ndarray]] = []
        trace: Sequence[Curve]
        if isinstance(shape, Bar):
            trace = [line := Piece(*(np.array(own.point(end, 0)) for end in shape.ends))]
            stances.append((own.v, own.normal, line.start))
        elif isinstance(shape, FairedBar):
            trace, stances = _on_course(shape, shape.outline.extent[0], 0.0), _faired_stances(shape)
        elif not isinstance(shape, CurvedBar):
            raise unknown_kind(shape)
        else:
            trace = quarters = about(own, *shape.stance.shift, *shape.angles())
            for piece in quarters:
                assert piece.via is not None
                angle = math.atan2(*(piece.via - own.origin) @ np.array([own.v, own.u]).T)
                web, toe = (
                    own.direction(out * math.cos(angle), out * math.sin(angle), up) for out, up in shape.stance[:2]
                )
                stances.append((web, toe, piece.via))
        geometry.composite(add(element, "TraceLine"), trace)
        self._section(element, part, -shape.profile.web_thickness / 2 * has_side)
        for web, toe, position in stances:
            _add_inclination(element, web, toe if has_side else None, position)
        if isinstance(shape, Bar) and not shape.is_square_cut:
            _add_end_cuts(element, geometry, shape)
        elif isinstance(shape, FairedBar):
            _add_faired_cuts(element, geometry, shape)


def _in_ship(bar: FairedBar, runs: np.ndarray, heights: np.ndarray | float) -> np.ndarray:
    return np.asarray(bar.course.at(runs, heights) @ bar.placement.axes[:2] + bar.placement.origin)


def _on_course(bar: FairedBar, runs: Span, height: float) -> list[Curve]:
    return along(lambda shares: _in_ship(bar, runs[0] + shares * (runs[1] - runs[0]), height))


def _faired_stances(bar: FairedBar) -> list[tuple[Vector, Vector, np.ndarray]]:
    runs = bar.course.runs_within(bar.outline.extent[0])
    webs = units(bar.course.up(runs) @ bar.placement.axes[:2])
    turned = runs_through(webs)
    kept = np.union1d(np.unique(turned // WEB_TURN, return_index=True)[1], [len(runs) - 1])
    feet = _in_ship(bar, runs[kept], 0.0)
    return [(as_vector(web), bar.placement.normal, foot) for web, foot in zip(webs[kept], feet, strict=True)]


def _add_faired_cuts(element: Element, geometry: Geometry, bar: FairedBar) -> None:
    """Each cut is straight, and the rest of its offcut follows the bar."""
    offcuts = subtract(Outline.rectangle(bar.outline.extent[0], (0, bar.profile.height)), (bar.outline,))
    cut_by = add(element, "CutBy") if offcuts else None
    for offcut in offcuts:
        pieces: list[Curve] = []
        for (first, low), (last, high), _ in arcs.edges(offcut.outer):
            is_along = abs(high - low) < 1e-3
            ends = _in_ship(bar, np.array([first, last]), np.array([low, high]))
            pieces += _on_course(bar, (first, last), low) if is_along else [Piece(*ends)]
        geometry.composite(add(cut_by, "InnerContour"), pieces)


def _add_inclination(element: Element, web: Vector, toe: Vector | None, position: np.ndarray) -> None:
    direction(inclination := add(element, "Inclination"), "WebDirection", web)
    if toe:
        direction(inclination, "FlangeDirection", toe)
    point(inclination, "Position", position)


def _add_end_cuts(element: Element, geometry: Geometry, bar: Bar) -> None:
    """As contours in the plane of the web, since a cope or a slot is none of OCX's parametric end cuts."""
    offcuts = subtract(Outline.rectangle(bar.ends, (0, bar.profile.height)), (bar.outline,))
    cut_by = add(element, "CutBy") if offcuts else None
    for offcut in offcuts:
        geometry.composite(add(cut_by, "InnerContour"), in_plane(bar.placement, offcut.outer))
