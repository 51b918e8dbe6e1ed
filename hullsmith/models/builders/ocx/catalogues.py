"""The materials and bar sections of an OCX file."""

import math
import re
from contextlib import suppress
from dataclasses import astuple, replace
from functools import lru_cache

import numpy as np

from hullsmith.models.builders.ocx.curves import chain, points_of
from hullsmith.parametric.materials import GRADES, Material, aluminium_alloy, structural_grade
from hullsmith.parametric.ocx_document import (
    Document,
    Element,
    NotUnderstoodError,
    attribute,
    bare_number,
    child,
    required,
    shape_in,
    tag,
)
from hullsmith.parametric.profiles import Family, Profile, catalogue, parse_profile
from hullsmith.parametric.text import one_line

SECTION_SIZES = "Height", "Width", "WebThickness", "FlangeThickness"
_CORNERS = re.compile(r"root radius (\d+\.\d+) mm, toe radius (\d+\.\d+) mm")
_CORNERED: dict[str, Family] = {
    "BulbFlat": "bulb", "LBar": "angle", "TBar": "tee", "IBar": "i_beam", "UBar": "channel", "RectangularTube": "box",
}  # fmt: skip
ALUMINIUM = Material("aluminium", 125, 2.7e-6, 70_000, 0.33)


def material(document: Document, element: Element) -> Material:
    """A value that is missing, or that no metal has, is that of the grade."""
    grade = attribute(element, "grade")
    usual = GRADES.get(grade) or GRADES.get(f"{grade[:1]}H{grade[1:]}") or GRADES["A"]
    usual = ALUMINIUM if 0 < document.declared(element, "Density") < 1.2 * ALUMINIUM.density else usual
    name, ratio = one_line(element.get("name") or grade or usual.name), bare_number(child(element, "PoissonRatio"))

    def stated(key: str, default: float, least: float, most: float) -> float:
        given = child(element, key)
        if (number := bare_number(given)) > 0 and not document.known_scale(given):
            # Whatever the unit is called, the grade's own figure times a power of ten can be nothing else.
            decades = math.log10(default / number) if math.isfinite(number) else 0.5
            if abs(decades - round(decades)) < 0.02:
                return float(f"{number * 10.0 ** round(decades):.12g}")
            raise document.unknown_unit(given)
        return value if least <= (value := document.declared(element, key)) <= most else default

    found = Material(
        name,
        stated("YieldStress", stated("WeldedYieldStrength", usual.yield_stress, 1, 5000), 1, 5000),
        stated("Density", usual.density, 1e-7, 2.5e-5),
        stated("YoungsModulus", usual.youngs_modulus, 1e3, 1e6),
        round(ratio, 4) if 0 < ratio < 0.5 else usual.poissons_ratio,
    )
    if (alloy := aluminium_alloy(name)) and np.allclose(astuple(alloy)[1:5], astuple(found)[1:5], atol=0):
        return alloy
    standard = structural_grade(name)
    if standard and abs(standard.yield_stress - found.yield_stress) < 2 and found.density == usual.density:
        return replace(standard, youngs_modulus=found.youngs_modulus, poissons_ratio=found.poissons_ratio)
    return replace(found, name=f"{name} (OCX)") if GRADES.get(name, found) != found else found


def material_of(document: Document, part: Element) -> Material:
    return material(document, document.target(required(part, "MaterialRef", "PlateMaterial")))


@lru_cache(maxsize=2)
def _tees_are_given_by_their_webs(document: Document) -> bool:
    """The schema's height is overall, but some NAPA exports write the web's. Their declared masses tell."""
    votes = 0
    for stiffener in document.every("Stiffener"):
        with suppress(ValueError, ArithmeticError):
            if tag(tee := shape_in(document.target(required(stiffener, "SectionRef")))) != "TBar":
                continue
            height, width, web, flange = (document.value(tee, name) for name in SECTION_SIZES)
            length = np.linalg.norm(
                np.diff(points_of(chain(document, required(stiffener, "TraceLine"))), axis=0), axis=1
            ).sum()
            density = material_of(document, stiffener).density
            area = document.declared_mass(stiffener) / density / float(length)
            by_web, overall = (
                abs(area / (each * web + width * flange) - 1) < 0.002 for each in (height, height - flange)
            )
            votes += by_web - overall
    return votes > 0


def section_sizes(own: Profile) -> tuple[str, dict[str, float]]:
    """The schema's name for a section's kind, and its sizes in the schema's order."""
    height, width, web = own.height, own.width, own.web_thickness
    flanged = dict(zip(SECTION_SIZES, (height, width, web, own.flange_thickness), strict=True))
    return {
        "flat": ("FlatBar", {"Height": height, "Width": width}),
        "bulb": ("BulbFlat", {"Height": height, "WebThickness": web, "FlangeWidth": width}),
        "angle": ("LBar", flanged),
        "tee": ("TBar", flanged),
        "i_beam": ("IBar", flanged),
        "channel": ("UBar", flanged),
        "box": ("RectangularTube", {"Height": height, "Width": width, "Thickness": web}),
        "tube": ("Tube", {"Diameter": height, "Thickness": web}),
        "round": ("RoundBar", {"Height": height}),
        "half_round": ("HalfRoundBar", {"Diameter": width}),
    }[own.family]


def corner_words(own: Profile) -> str:
    """The schema has no radii, so a section whose name does not tell them has them in its description."""
    with suppress(ValueError):
        named = parse_profile(own.name)
        # An I, a channel or a box of no series would come back as loose walls.
        if (named.series or not own.has_two_flanges) and (named.root_radius, named.toe_radius) == (
            own.root_radius,
            own.toe_radius,
        ):
            return ""
    return f"root radius {own.root_radius:.3f} mm, toe radius {own.toe_radius:.3f} mm"


def _with_its_corners(document: Document, section: Element) -> Profile | None:
    """One that is called sharp, or whose description gives its radii."""
    shape, name = shape_in(section), one_line(section.get("name", ""))
    radii = _CORNERS.fullmatch(section.findtext("{*}Description") or "")
    if not ((radii or name.endswith(" SHARP")) and (family := _CORNERED.get(tag(shape)))):
        return None
    if tag(shape) in ("IBar", "UBar", "RectangularTube"):
        height, width, web, flange = wall_sizes(document, shape)
    elif family == "bulb":
        height, width, web = (document.value(shape, key) for key in ("Height", "FlangeWidth", "WebThickness"))
        flange = 0.0
    else:
        height, width, web, flange = (document.value(shape, key) for key in SECTION_SIZES)
    root, toe = map(float, radii.groups()) if radii else (0.0, 0.0)
    if not (0 < web < min(height, width) and 0 <= flange < height and max(root, toe) < width):
        raise NotUnderstoodError(f"the walls or the radii of its {tag(shape)} do not fit its size")
    return Profile(name, family, height, web, width, flange, root, toe)


def named_profile(document: Document, section: Element) -> Profile | None:
    """The section of a series that its name gives, if its kind and sizes agree. TUBE is a pillar rolled from plate."""
    if own := _with_its_corners(document, section):
        return own
    shape, name = shape_in(section), section.get("name", "")
    with suppress(ValueError):
        kind, sizes = section_sizes(named := parse_profile(name))
        is_alike = named.series and kind == tag(shape) and not name.startswith("TUBE")
        if is_alike and all(abs(document.value(shape, key) - size) < 0.06 for key, size in sizes.items()):
            return named
    return None


def profile(document: Document, section: Element) -> Profile:
    """A catalogue size has its true outline, which OCX has no radii for."""
    shape = shape_in(section)

    def size(name: str, default: float | None = None) -> float:
        return round(document.value(shape, name, default), 3)

    match tag(shape):
        case "FlatBar" | "SquareBar":
            height, width = size("Height"), size("Width", size("Height"))
            return Profile(f"FB{height:g}x{width:g}", "flat", height, width, width)
        case "BulbFlat":
            name = f"HP{size('Height'):g}x{size('WebThickness'):g}"
            bulb = size("FlangeWidth", 0) - size("WebThickness")
            name += "" if name in catalogue() else f"x{bulb if bulb > 0 else round(size('Height') / 7):g}"
        case "LBar" | "LBarOF" | "LBarOW":
            height = size("Height") - (size("Overshoot") if tag(shape) == "LBarOW" else 0)
            name = f"L{height:g}x{size('Width'):g}x{size('WebThickness'):g}x{size('FlangeThickness'):g}"
        case "TBar":
            flange = size("FlangeThickness")
            web = size("Height") - (0 if _tees_are_given_by_their_webs(document) else flange)
            name = f"T{web:g}x{size('WebThickness'):g}+{size('Width'):g}x{flange:g}"
        case "HalfRoundBar":
            name = f"HR{size('Diameter'):g}"
        case "Tube":
            name = f"CHS{size('Diameter'):g}x{size('Thickness'):g}"
        case "RoundBar":
            name = f"RB{size('Height'):g}"
        case "HexagonBar" | "OctagonBar":
            sides = 6 if tag(shape) == "HexagonBar" else 8
            name = f"RB{size('Height') * math.sqrt(sides * math.tan(math.pi / sides) / math.pi):.2f}"
        case "IBar" | "UBar" | "RectangularTube":
            return _with_sharp_corners(document, shape)
        case other:
            with suppress(ValueError):
                return parse_profile(section.get("name", "") if other == "UserDefinedBarSection" else "")
            raise NotUnderstoodError(f"its section is a {other}")
    found = parse_profile(name)
    with suppress(ValueError):  # its own name may tell a welded or a JIS angle from the EN one
        named = parse_profile(section.get("name", ""))
        sizes = "height", "web_thickness", "width", "flange_thickness"
        # Sizes are read to a thousandth of a millimetre, which 5/16 in is not.
        if named.family == found.family and all(abs(getattr(named, key) - getattr(found, key)) < 2e-3 for key in sizes):
            return named
    return found


def _with_sharp_corners(document: Document, shape: Element) -> Profile:
    height, width, web, flange = wall_sizes(document, shape)
    name = f"{tag(shape)}{height:g}x{width:g}x{web:g}x{flange:g}"
    return Profile(name, _CORNERED[tag(shape)], height, web, width, flange)


def wall_sizes(document: Document, shape: Element) -> tuple[float, float, float, float]:
    """The height, the width, and the thicknesses of the web and the flanges."""
    names = ("Height", "Width", "Thickness", "Thickness") if tag(shape) == "RectangularTube" else SECTION_SIZES
    height, width, web, flange = (document.value(shape, name) for name in names)
    if not (0 < 3 * web <= width and 0 < 3 * flange <= height):
        raise NotUnderstoodError(f"the walls of its {tag(shape)} do not fit its size")
    return height, width, web, flange
