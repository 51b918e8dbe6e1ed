"""The materials, bar sections and units that an OCX file ends with."""

from collections.abc import Mapping, Sequence

from lxml import etree

from hullsmith.export.ocx.writer import Identity, add, quantity
from hullsmith.models.builders.ocx.catalogues import corner_words, section_sizes
from hullsmith.models.parts import Part
from hullsmith.models.shapes.contract import Profiled
from hullsmith.models.shapes.rolled_plate import RolledPlate
from hullsmith.parametric.materials import GRADES, Material
from hullsmith.parametric.ocx_document import Element
from hullsmith.parametric.profiles import Profile

UNITSML = "urn:oasis:names:tc:unitsml:schema:xsd:UnitsMLSchema_lite-0.9.18"
# The least tensile strength of IACS UR W11, by yield stress.
_TENSILE = {235: 400, 315: 440, 355: 490, 390: 510}
# Each unit's name, symbol, and roots as (prefix, unit, power).
_UNITS = {
    "Umm": ("millimeter", "mm", [("m", "meter", 1)]),
    "Um2": ("square meter", "m2", [("", "meter", 2)]),
    "UKg": ("kilogram", "kg", [("k", "gram", 1)]),
    "UKgOverm3": ("kilogram per cubic meter", "kg/m3", [("k", "gram", 1), ("", "meter", -3)]),
    "UNOvermm2": ("newton per square millimeter", "N/mm2", [("", "newton", 1), ("m", "meter", -2)]),
    "URad": ("radian", "rad", [("", "radian", 1)]),
    "UKnots": ("knot", "kn", [("", "knot", 1)]),
    "UDimless": ("dimensionless", "", []),
}


def _grade(material: Material) -> str:
    """The schema's list lacks E and own materials; those are told by their names."""
    return {"E": "D"}.get(material.name, material.name.replace("H", "")) if material.name in GRADES else "A"


def add_catalogues(root: Element, ship: str, parts: Sequence[Part], flats: Mapping[str, Profile]) -> Element:
    """`flats` are the sections of the flanges."""
    catalogue = add(root, "ClassCatalogue", id="catalogue")
    materials = add(catalogue, "MaterialCatalogue", id="materials")
    for name, each in {part.material.name: part.material for part in parts}.items():
        element = Identity(ship, "Material", name).entity(materials, grade=_grade(each))
        quantity(element, "Density", each.density * 1e9, "UKgOverm3")
        quantity(element, "YoungsModulus", each.youngs_modulus, "UNOvermm2")
        quantity(element, "PoissonRatio", each.poissons_ratio, "UDimless")
        quantity(element, "YieldStress", each.yield_stress, "UNOvermm2")
        quantity(
            element,
            "UltimateStress",
            _TENSILE[round(each.yield_stress)] if GRADES.get(name) == each else None,
            "UNOvermm2",
        )
    bars = {name: section_sizes(profile) for name, profile in flats.items()}
    for part in (each for each in parts if not each.is_plate):
        shape = part.shape
        if isinstance(shape, Profiled):
            bars[part.section] = section_sizes(shape.profile)
        else:
            assert isinstance(shape, RolledPlate)
            bars[part.section] = "Tube", {"Diameter": 2 * shape.section.extent[0][1], "Thickness": shape.thickness}
    corners = {part.section: corner_words(part.profile) for part in parts if part.profile}
    sections = add(catalogue, "XSectionCatalogue", id="sections", name="Sections") if bars else None
    for name, (kind, sizes) in bars.items():
        section = Identity(ship, "BarSection", name).entity(sections)
        if corners.get(name):
            add(section, "Description").text = corners[name]
        element = add(section, kind)
        for key, size in sizes.items():
            quantity(element, key, size)
    return catalogue


def add_units(root: Element) -> None:
    def within(parent: Element, name: str, attributes: dict[str, str] | None = None) -> Element:
        return etree.SubElement(parent, f"{{{UNITSML}}}{name}", attributes)

    units = within(within(root, "UnitsML"), "UnitSet")
    for key, (name, symbol, roots) in _UNITS.items():
        unit = within(units, "Unit", {"{http://www.w3.org/XML/1998/namespace}id": key})
        within(unit, "UnitName").text = name
        within(unit, "UnitSymbol", {"type": symbol}).text = symbol
        listed = within(unit, "RootUnits") if roots else None
        for prefix, base, power in roots:
            within(
                listed,
                "EnumeratedRootUnit",
                {"unit": base, "powerNumerator": str(power)} | ({"prefix": prefix} if prefix else {}),
            )
