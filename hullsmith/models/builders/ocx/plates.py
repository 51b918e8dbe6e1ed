"""The plates and brackets of an OCX file."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from hullsmith.models.builders.free_forms.plates import Face, free_plates
from hullsmith.models.builders.ocx.curved_plates import between_circles, by_its_contour, on_its_surface, whole_turn
from hullsmith.models.builders.ocx.curves import Piece, chain, close_points, loops, points_of, projected, unit, vector
from hullsmith.models.builders.ocx.holes import cuts
from hullsmith.models.builders.ocx.limits import limited
from hullsmith.models.builders.ocx.surfaces import faces_of, plane_of, surfaces_of, turned_patches
from hullsmith.models.geometry.arc_fitting import fitted_outlines
from hullsmith.models.geometry.booleans import subtract
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import Placement, axes_about
from hullsmith.models.shapes.contract import Plating
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.parametric.ocx_document import Document, Element, NotUnderstoodError, child, children, required, tag

# Some exporters round coordinates to the millimetre.
FLAT_WITHIN_MM = 2.0
# A reading whose area is this near the declared one needs no other beside it.
NEAR_SHARE = 0.015
# No plate is so much larger than a flat figure within its rim.
TOO_SMALL = 1.1


@dataclass(frozen=True)
class _Given:
    """What the file says of one plate. Its largest loop is first, and `offset` is None where the file gives none."""

    document: Document
    plate: Element
    panel: Element | None
    loops: list[list[Piece]]
    surfaces: list[Element]
    thickness: float
    offset: float | None

    def holes(self, *, by_half_axes: bool = False) -> list[list[Piece]]:
        owners = [self.plate, *([self.panel] if self.panel is not None and tag(self.plate) == "Plate" else [])]
        return list(cuts(self.document, owners, by_half_axes=by_half_axes))

    @cached_property
    def area(self) -> float:
        """As declared, or 0."""
        return self.document.declared(self.plate, "NetArea")


def plate_shapes(document: Document, plate: Element, panel: Element | None, remarks: list[str]) -> list[Plating]:
    thickness = document.value(required(plate, "PlateMaterial"), "Thickness")
    if not 0.1 <= thickness <= 1000:
        raise NotUnderstoodError(f"it is {thickness:g} mm thick")
    offset = None if child(plate, "Offset") is None else document.value(plate, "Offset", 0)
    # The steel starts at its offset; NAPA writes half the thickness for a plate that is centred.
    offset = -offset if offset and abs(offset - thickness / 2) < 1e-6 else offset
    is_only = child(plate, "OuterContour") is None and len(children(plate.getparent(), "Plate")) == 1
    contour = child(panel if is_only else plate, "OuterContour")
    rims = [limited(document, plate, panel)] if not children(contour) else loops(document, contour, remarks)
    given = _Given(document, plate, panel, rims, surfaces_of(document, plate, panel), thickness, offset)
    return _best(given)


def _best(given: _Given) -> list[Plating]:
    """The first reading that has the declared area, or else the nearest."""
    found: list[tuple[float, list[Plating]]] = []
    reason = "it is curved both ways, or twisted, and the file gives it no surface"
    for reading in _readings(given):
        try:
            shapes = reading(given)
        except ValueError as error:
            reason = str(error)
            continue
        if shapes:
            area = sum(map(_area, shapes)) if given.area else 0
            found.append((abs(area - given.area), shapes))
            if found[-1][0] <= NEAR_SHARE * given.area:
                break
    if not found:
        raise NotUnderstoodError(reason)
    return min(found, key=lambda each: round(each[0] / (NEAR_SHARE * given.area or 1)))[1]


def _area(shape: Plating) -> float:
    return shape.volume / shape.thickness if shape.is_flat or shape.is_faired else shape.pattern().outline.area


def _readings(given: _Given) -> Iterator[Callable[[_Given], list[Plating]]]:
    """The simplest first, unless only the surface can tell which side the steel lies on, or how large it is."""
    planes = [plane_of(given.document, each) for each in given.surfaces]
    if planes[1:] or not all(planes):
        yield _exact
        is_free_first = given.offset or not given.area
        yield from (_free, _flat, _from_its_edges) if is_free_first else (_flat, _from_its_edges, _free)
    else:
        yield from (_flat, _from_its_edges)


def _curved_offset(given: _Given) -> float:
    """Exporters weigh a plate on its moulded surface, so one whose side they do not give is centred on that."""
    return -given.thickness / 2 if given.offset is None else given.offset


def _exact(given: _Given) -> list[Plating]:
    (contour, *inner), sizes = given.loops, (given.thickness, _curved_offset(given))
    if given.surfaces[1:]:
        return []
    if tube := between_circles(given.loops):
        is_plain = tag(given.surfaces[0]) in ("Cylinder3D", "Cone3D") and not given.holes()
        return [whole_turn(*tube, *sizes)] if is_plain else []
    return on_its_surface(given.document, given.surfaces[0], contour, [*inner, *given.holes()], *sizes)


def _from_its_edges(given: _Given) -> list[Plating]:
    (contour, *inner), holes, centred = given.loops, given.holes(), (given.thickness, -given.thickness / 2)
    if tube := between_circles(given.loops):
        if not holes:
            return [whole_turn(*tube, *centred)]
        rims = list(map(close_points, given.loops))
        faces = list(map(Face, turned_patches(*tube[:3], np.concatenate(rims))))
        return free_plates(faces, rims, *centred, list(map(close_points, holes)))
    return [] if _normal_if_flat(contour) is not None else by_its_contour(contour, [*inner, *holes], given.thickness)


def _free(given: _Given) -> list[Plating]:
    document, rims, holes = given.document, list(map(close_points, given.loops)), list(map(close_points, given.holes()))
    for faces in faces_of(document, given.surfaces, np.concatenate(rims), document.declared_centre(given.plate)):
        with suppress(ValueError):
            return free_plates(faces, rims, given.thickness, _curved_offset(given), holes, given.area)
    raise NotUnderstoodError("its edges do not lie on its surface")


def _normal_if_flat(contour: list[Piece]) -> np.ndarray | None:
    points = points_of(contour)
    normal = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2][-1]
    return None if np.ptp(points @ normal) > FLAT_WITHIN_MM else normal


def _flat(given: _Given) -> list[Plating]:
    document, plate, contour, thickness = given.document, given.plate, given.loops[0], given.thickness
    points = points_of(contour)
    if (normal := _normal_if_flat([piece for loop in given.loops for piece in loop])) is None:
        return []
    planes = [plane for each in given.surfaces if (plane := plane_of(document, each))]
    stated = np.array(min(planes, key=lambda each: np.ptp(points @ each.normal)).normal) if planes else None
    if stated is not None and np.ptp(points @ stated) < FLAT_WITHIN_MM:
        normal = stated
    else:
        normal = (normal * np.sign(normal[np.abs(normal).argmax()] if stated is None else normal @ stated)).round(12)
    plane = axes_about(normal * round(float(np.median(points @ normal)), 6), normal)
    wholes, inner = _nested([figure(each, plane) for each in given.loops])
    if not (len(given.surfaces) == 1 and planes) and given.area > TOO_SMALL * sum(each.area for each in wholes):
        raise NotUnderstoodError("its rim is flat, but its declared area is too large for a flat plate")
    offset = given.offset or -thickness * (_stiffened_sides(document, given.panel, plane) == {1})
    readings = []
    for way in (False, True) if document.has_ellipses else (False,):
        holes = (*inner, *(hole for cut in given.holes(by_half_axes=way) for hole in _through(cut, plane)))
        readings.append(tuple(piece for whole in wholes for piece in subtract(whole, holes)))

    def excess(pieces: tuple[Outline, ...]) -> float:
        return sum(piece.area for piece in pieces) - (given.area or wholes[0].area)

    if given.area and min(map(excess, readings)) > 1e-3 * given.area:
        inserts = tuple(_inserts(document, plate, plane, wholes[0]))
        readings += [tuple(each for piece in pieces for each in subtract(piece, inserts)) for pieces in readings]
    if not (outlines := min(readings, key=lambda pieces: abs(excess(pieces)))):
        raise NotUnderstoodError("its holes leave nothing of it")
    shapes: list[Plating] = [FlatPlate(plane, outline, thickness, offset) for outline in outlines]
    return shapes + _bracket_flange(document, plate, contour, normal, thickness, offset)


def _nested(figures: list[Outline]) -> tuple[list[Outline], list[Outline]]:
    """Those that lie side by side, and those within them. The largest is given first."""
    wholes, inner = figures[:1], list[Outline]()
    for each in figures[1:]:
        (inner if any(whole.polygon.buffer(0.5).contains(each.polygon) for whole in wholes) else wholes).append(each)
    return wholes, inner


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


def _through(cut: list[Piece], plane: Placement) -> list[Outline]:
    """A hole that is drawn askew goes through along its own normal. A knuckled panel's may be on another face."""
    points = plane.local_points(points_of(cut))
    if np.ptp(points[:, 2]) < 0.1 * np.ptp(points, axis=0).max():
        return [figure(cut, plane)]
    normal = _normal_if_flat(cut)
    if normal is None or abs(normal @ plane.normal) < 0.3 or np.ptp(np.sign(points[:, 2].round())) < 2:
        return []
    points, way = plane.local_points(close_points(cut)), plane.axes @ normal
    return list(fitted_outlines(shapely.Polygon(points[:, :2] - np.outer(points[:, 2] / way[2], way[:2]))))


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
