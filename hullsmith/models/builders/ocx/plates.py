"""The flat plates and brackets of an OCX file."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from hullsmith.models.builders.ocx.curved_plates import curved_plate
from hullsmith.models.builders.ocx.curves import Piece, chain, loops, points_of, projected, unit, vector
from hullsmith.models.builders.ocx.holes import cuts
from hullsmith.models.geometry.booleans import subtract
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import Placement, axes_about
from hullsmith.models.shapes.contract import Plating
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.parametric.ocx_document import Document, Element, NotUnderstoodError, child, children, required, tag

# Some exporters round coordinates to the millimetre.
FLAT_WITHIN_MM = 2.0
_GRIDS = {"XRefPlanes": 0, "YRefPlanes": 1, "ZRefPlanes": 2}


def plate_shapes(document: Document, plate: Element, panel: Element | None) -> list[Plating]:
    thickness = document.value(required(plate, "PlateMaterial"), "Thickness")
    if not 0.1 <= thickness <= 1000:
        raise NotUnderstoodError(f"it is {thickness:g} mm thick")
    offset = document.value(plate, "Offset", 0)
    # The steel starts at its offset; NAPA writes half the thickness for a plate that is centred.
    offset = -offset if abs(offset - thickness / 2) < 1e-6 else offset
    is_only = child(plate, "OuterContour") is None and len(children(plate.getparent(), "Plate")) == 1
    contour, *inner = loops(document, required(panel if is_only and panel is not None else plate, "OuterContour"))
    owners = [plate, *([panel] if panel is not None and tag(plate) == "Plate" else [])]
    surface, points = _surface(document, plate, panel), points_of(contour)
    normal = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2][-1]
    if np.ptp(points @ normal) > FLAT_WITHIN_MM or (surface is not None and tag(surface) == "Sphere3D"):
        return curved_plate(document, surface, contour, [*inner, *cuts(document, owners)], thickness, offset)
    stated = _stated_normal(document, surface)
    if stated is not None and np.ptp(points @ stated) < FLAT_WITHIN_MM:
        normal = stated
    else:
        normal = (normal * np.sign(normal[np.abs(normal).argmax()] if stated is None else normal @ stated)).round(12)
    plane = axes_about(normal * round(float(np.median(points @ normal)), 6), normal)
    whole = figure(contour, plane)
    if not all(whole.polygon.buffer(0.5).contains(figure(each, plane).polygon) for each in inner):
        raise NotUnderstoodError("its outer contour is several, side by side")
    if not offset and _stiffened_sides(document, panel, plane) == {1}:
        offset = -thickness
    readings = [
        subtract(
            whole,
            tuple(
                figure(cut, plane)
                for cut in (*inner, *cuts(document, owners, by_half_axes=way))
                if _lies_on(cut, plane)
            ),
        )
        for way in ((False, True) if document.has_ellipses else (False,))
    ]
    declared = document.declared(plate, "NetArea")

    def excess(pieces: tuple[Outline, ...]) -> float:
        return sum(piece.area for piece in pieces) - (declared or whole.area)

    if declared and min(map(excess, readings)) > 1e-3 * declared:
        inserts = tuple(_inserts(document, plate, plane, whole))
        readings += [tuple(each for piece in pieces for each in subtract(piece, inserts)) for pieces in readings]
    outlines = min(readings, key=lambda pieces: abs(excess(pieces)))
    shapes: list[Plating] = [FlatPlate(plane, outline, thickness, offset) for outline in outlines]
    return shapes + _bracket_flange(document, plate, contour, normal, thickness, offset)


def figure(pieces: list[Piece], plane: Placement) -> Outline:
    contour = projected(pieces, plane)
    if len(contour) < 2 or (outline := Outline.of(contour)).area < 1:
        raise NotUnderstoodError("a contour of it has no area")
    if not outline.polygon.is_valid:
        whole = outline.polygon.buffer(0)
        if whole.geom_type != "Polygon" or abs(whole.area / outline.area - 1) > 0.01:
            raise NotUnderstoodError("a contour of it crosses itself")
        return Outline.through(whole.exterior.coords[:-1])
    return outline


def _inserts(document: Document, plate: Element, plane: Placement, whole: Outline) -> Iterator[Outline]:
    """A plate's contour says nothing of the smaller plates of its panel that are let into it."""
    for other in children(plate.getparent(), "Plate") if tag(plate.getparent()) == "ComposedOf" else ():
        with suppress(ValueError):
            outline = figure(chain(document, required(other, "OuterContour")), plane)
            if outline.area < 0.99 * whole.area and whole.polygon.buffer(0.5).contains(outline.polygon):
                yield outline


def _stiffened_sides(document: Document, panel: Element | None, plane: Placement) -> set[int]:
    """Where stiffeners rise from the moulded plane itself. A plate with no offset cannot lie there too."""
    sides = set()
    for stiffener in children(child(panel, "StiffenedBy"), "Stiffener"):
        with suppress(ValueError):
            stance = required(stiffener, "Inclination")
            rise = document.direction(required(stance, "WebDirection")) @ plane.normal
            if abs(rise) > 0.5 and abs(plane.local(vector(document.point(required(stance, "Position"))))[2]) < 0.5:
                sides.add(1 if rise > 0 else -1)
    return sides


def _lies_on(cut: list[Piece], plane: Placement) -> bool:
    """A knuckled panel's hole may be on another of its faces."""
    return bool(np.ptp(points_of(cut) @ plane.normal) < 0.1 * np.ptp(points_of(cut), axis=0).max())


def _surface(document: Document, plate: Element, panel: Element | None) -> Element | None:
    for owner in (plate, panel):
        if (surface := child(child(owner, "UnboundedGeometry"))) is not None:
            try:
                return document.target(surface) if tag(surface).endswith("Ref") else surface
            except NotUnderstoodError:  # the contour alone will do
                return None
    return None


def _stated_normal(document: Document, surface: Element | None) -> np.ndarray | None:
    if surface is not None and tag(surface) == "Plane3D":
        return document.direction(required(surface, "Normal"))
    if surface is not None and tag(surface.getparent()) in _GRIDS:
        return np.asarray(np.eye(3)[_GRIDS[tag(surface.getparent())]])
    return None


def _bracket_flange(
    document: Document, bracket: Element, contour: list[Piece], normal: np.ndarray, thickness: float, offset: float
) -> list[Plating]:
    """On the longest edge that runs along neither arm."""
    sizes = child(bracket, "BracketParameters")
    if (flange := child(sizes, "FlangeEdgeReinforcement")) is None or (
        width := document.value(flange, "FlangeWidth", 0)
    ) <= 0:
        return []
    arms = np.array([document.direction(required(sizes, f"{axis}Direction")) for axis in "UV"])
    free = [piece for piece in contour if np.abs(arms @ unit(piece.end - piece.start)).max() < 0.99]
    start, end, _ = max(free or contour, key=lambda piece: float(np.linalg.norm(piece.end - piece.start)))
    plane = Placement(vector(start), vector(unit(end - start)), vector(normal))
    is_outward = (start - points_of(contour).mean(axis=0)) @ plane.normal > 0
    outline = Outline.rectangle((0, float(np.linalg.norm(end - start))), (offset, offset + width))
    return [FlatPlate(plane, outline, thickness, 0.0 if is_outward else -thickness)]
