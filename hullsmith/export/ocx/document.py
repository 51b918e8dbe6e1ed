"""A whole OCX file: the vessel, its frames, and its parts gathered into panels."""

import math
from collections import defaultdict
from collections.abc import Sequence
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

from lxml import etree

from hullsmith.analysis.masses import combined
from hullsmith.analysis.weights import weigh_part
from hullsmith.export.ocx.catalogues import UNITSML, add_catalogues, add_units
from hullsmith.export.ocx.parts import PartWriter, add_mass
from hullsmith.export.ocx.surfaces import add_surface, contours, in_plane
from hullsmith.export.ocx.writer import NAMESPACE, Geometry, Identity, add, quantity
from hullsmith.export.saving.files import SIGNATURE
from hullsmith.models.geometry.booleans import unite
from hullsmith.models.geometry.neighbours import overlapping
from hullsmith.models.geometry.placement import Box, added, dot
from hullsmith.models.ocx_functions import function_of
from hullsmith.models.parts import Part
from hullsmith.models.roles import FITTINGS
from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.contract import Plating, Profiled
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.parametric.ocx_document import Element
from hullsmith.parametric.schema.project import Project
from hullsmith.parametric.units import SPEED


def write_ocx(path: Path, project: Project, parts: Sequence[Part]) -> None:
    ship = project.ship.name
    root = etree.Element(f"{{{NAMESPACE}}}ocxXML", schemaVersion="3.1.0", nsmap={"ocx": NAMESPACE, "unitsml": UNITSML})
    root.addprevious(etree.Comment(f" {SIGNATURE} "))
    company = project.drawing.company or ""
    add(
        root, "Header", time_stamp=datetime.now(UTC).isoformat(timespec="seconds"), name=ship, author=company,
        organization=company, originating_system="Hullsmith", application_version=version("hullsmith"),
    )  # fmt: skip
    vessel, writer = Identity(ship, "Vessel", ship).entity(root), PartWriter(ship)
    _add_particulars(vessel, project, parts)
    panels = _panels([part for part in parts if part.is_plate and part.role not in FITTINGS])
    carried = _stiffeners_by_panel(panels, [part for part in parts if isinstance(part.shape, Profiled)])
    for name, plates in panels.items():
        _add_panel(vessel, writer, name, plates, carried[name])
    brackets = {
        part.id for part in parts if part.role == "bracket" and isinstance(part.shape, FlatPlate) and not part.is_flange
    }
    for part in parts:
        if part.is_plate and part.role in FITTINGS and part.id not in brackets:
            writer.plate(vessel, part, is_loose=True)
    for part in carried[None]:
        writer.stiffener(vessel, part)
    for part in (each for each in parts if each.id in brackets):
        writer.bracket(vessel, part)
    for part in (each for each in parts if each.is_tube):
        writer.pillar(vessel, part)
    add_catalogues(root, ship, parts)
    add_units(root)
    with path.open("wb") as stream:
        root.getroottree().write(stream, encoding="utf-8", xml_declaration=True, pretty_print=True)


def _add_particulars(vessel: Element, project: Project, parts: Sequence[Part]) -> None:
    """What the project does not know is NaN."""
    ship, frames = project.ship, project.ship.frame_spacing
    quantity(vessel, "DistanceTolerance", 0.1)
    quantity(vessel, "AngleTolerance", 0.001, "URad")
    planes = add(Identity(ship.name, "CoordinateSystem", "Ship").entity(vessel, isGlobal="true"), "XRefPlanes")
    reach = [0, *(corner[0] for part in parts for corner in part.shape.box), ship.length or 0]
    for number in (
        range(math.floor(frames.frame(min(reach))), math.ceil(frames.frame(max(reach))) + 2) if frames else [0]
    ):
        plane = Identity(ship.name, "RefPlane", f"FR{number}").entity(planes, displayGrid="true")
        quantity(plane, "ReferenceLocation", frames.position(number) if frames else 0)
    # The schema demands a society, and has no value for none.
    society = "NK" if project.rules.society == "classnk" else "BK"
    particulars = add(
        add(vessel, "ClassificationData", newbuildingSociety=society, identification=""), "PrincipalParticulars"
    )
    for name, value, unit in (
        ("Lpp", ship.length, "Umm"),
        ("RuleLength", ship.length, "Umm"),
        ("BlockCoefficient", ship.block_coefficient, "UDimless"),
        ("FP_Pos", ship.length, "Umm"),
        ("MouldedBreadth", ship.breadth, "Umm"),
        ("MouldedDepth", ship.depth, "Umm"),
        ("ScantlingDraught", ship.draught, "Umm"),
        ("DesignSpeed", ship.speed and ship.speed / SPEED.units["kn"], "UKnots"),
        ("FreeboardLength", None, "Umm"),
    ):
        quantity(particulars, name, value, unit)


def _panels(plates: Sequence[Part]) -> dict[str, list[Part]]:
    """Flat plates of one role on one moulded plane are a panel, named after the first; a curved plate is its own."""
    groups: dict[object, list[Part]] = defaultdict(list)
    for part in plates:
        is_flat = isinstance(part.shape, FlatPlate)
        groups[(part.component, part.place, part.role, part.shape.placement) if is_flat else part.id].append(part)
    return {group[0].id: group for group in groups.values()}


def _stiffeners_by_panel(panels: dict[str, list[Part]], bars: Sequence[Part]) -> dict[str | None, list[Part]]:
    """Each goes with the panel that its foot runs along, or else under None."""
    plates = [(name, part.shape) for name, group in panels.items() for part in group if not part.is_flange]
    reaches = [Box(added(bar.shape.box.low, (-1, -1, -1)), added(bar.shape.box.high, (1, 1, 1))) for bar in bars]
    hosts: dict[int, str] = {}
    for index, other in overlapping(reaches, [shape.box for _, shape in plates]):
        bar, (name, plate) = bars[index].shape, plates[other]
        if isinstance(bar, Bar) and isinstance(plate, FlatPlate):
            above = plate.placement.local(bar.placement.point(bar.ends[0], 0))[2]
            is_standing = (
                abs(dot(bar.placement.v, plate.placement.normal)) > 0.9
                and abs(dot(bar.placement.u, plate.placement.normal)) < 1e-6
            )
            if is_standing and min(abs(above - face) for face in plate.depth) < 0.5:
                hosts.setdefault(index, name)
    carried: dict[str | None, list[Part]] = defaultdict(list)
    for index, part in enumerate(bars):
        carried[hosts.get(index)].append(part)
    return carried


def _add_panel(
    vessel: Element, writer: PartWriter, name: str, plates: Sequence[Part], stiffeners: Sequence[Part]
) -> None:
    first, shape, identity = plates[0], plates[0].shape, Identity(writer.ship, "Panel", name)
    assert isinstance(shape, Plating)
    is_lengthwise = first.role == "plating" and abs(shape.placement.normal[0]) < 0.5
    function = "LONGITUDINAL: Bulkhead" if is_lengthwise else function_of(first.role)
    panel = identity.entity(vessel, functionType=function, tightness="WaterTight" if first.is_tight else "NonTight")
    geometry = Geometry(identity)
    add_surface(panel, geometry, shape)
    limits, edges = add(panel, "LimitedBy"), contours(shape)[:1]
    if len(plates) > 1:
        edges = [in_plane(shape.placement, each.outer) for each in unite([part.shape.outline for part in plates])]
    for edge in edges:
        geometry.composite(limits, edge, "FreeEdgeCurve3D")
    composed = add(panel, "ComposedOf")
    for part in plates:
        writer.plate(composed, part)
    add_mass(panel, combined(weigh_part(part) for part in (*plates, *stiffeners)))
    stiffened = add(panel, "StiffenedBy") if stiffeners else None
    for part in stiffeners:
        writer.stiffener(stiffened, part)
