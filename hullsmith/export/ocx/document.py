"""A whole OCX file: the vessel, its frames, and its parts gathered into panels."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

from lxml import etree

from hullsmith.analysis.masses import combined
from hullsmith.analysis.weights import weigh_part
from hullsmith.export.ocx.catalogues import UNITSML, add_catalogues, add_units
from hullsmith.export.ocx.parts import PartWriter, add_mass
from hullsmith.export.ocx.surfaces import add_surface, contours
from hullsmith.export.ocx.writer import NAMESPACE, Geometry, Identity, add, quantity
from hullsmith.export.saving.files import SIGNATURE
from hullsmith.models.builders.ocx.curves import in_plane
from hullsmith.models.geometry.booleans import unite
from hullsmith.models.joints.joints import Joints, joints_of
from hullsmith.models.ocx_functions import function_of
from hullsmith.models.parts import Part
from hullsmith.models.roles import FITTINGS
from hullsmith.models.shapes.contract import Plating
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.models.structure import State, Structure
from hullsmith.parametric.ocx_document import Element
from hullsmith.parametric.schema.project import Project
from hullsmith.parametric.units import SPEED


def write_ocx(path: Path, structure: Structure, state: State) -> None:
    project, parts = structure.project, structure.on_board(state)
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
    carried = _stiffeners_by_panel(panels, joints_of(structure, state))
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
    for part in (each for each in parts if each.is_strut):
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


def _stiffeners_by_panel(panels: dict[str, list[Part]], joints: Joints) -> dict[str | None, list[Part]]:
    """Each goes with the flat or faired panel that most of its foot is joined to, or else under None."""
    plates = ((name, part) for name, group in panels.items() for part in group if not part.is_flange)
    names = {part.id: name for name, part in plates if part.is_flat_plate or part.shape.is_faired}
    lengths: dict[str, Counter[str]] = defaultdict(Counter)
    for joint in joints.of(lambda part: part.profile is not None):
        if joint.kind == "tee" and joint.other and joint.other.id in names:
            lengths[joint.part.id][names[joint.other.id]] += round(joint.length)
    carried: dict[str | None, list[Part]] = defaultdict(list)
    for part in (each for each in joints.parts if each.profile and not each.is_strut):
        carried[next((name for name, _ in lengths[part.id].most_common(1)), None)].append(part)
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
