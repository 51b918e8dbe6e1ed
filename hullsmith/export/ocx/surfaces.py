"""A plate's moulded surface, and its contours on that surface."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from hullsmith.errors import InputError
from hullsmith.export.ocx.splines import Curve, along, cropped
from hullsmith.export.ocx.writer import Geometry, add, direction, nurbs, point, quantity
from hullsmith.models.builders.ocx.curves import Piece, in_plane, paced
from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import Contour, Edge, Point
from hullsmith.models.geometry.outline import Outline, is_full_turn
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.shapes.bent_plate import BentPlate
from hullsmith.models.shapes.contract import Plating, Shape
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.models.shapes.hull_plate import HullPlate
from hullsmith.models.shapes.rolled_plate import RolledPlate
from hullsmith.parametric.ocx_document import Element


def about(axis: Placement, radius: float, height: float, first: float, last: float) -> list[Piece]:
    """An arc, in quarters at most."""
    angles = np.linspace(first, last, 2 * math.ceil(abs(last - first) / (math.pi / 2) - 1e-6) + 1).tolist()
    points = [np.array(axis.point(radius * math.cos(angle), radius * math.sin(angle), height)) for angle in angles]
    return [Piece(start, end, via) for start, via, end in zip(points[::2], points[1::2], points[2::2], strict=False)]


def contours(plate: Plating, outline: Outline) -> Sequence[Sequence[Curve]]:
    """Of an outline in its chart. The outer one is first."""
    if isinstance(plate, RolledPlate) and plate.generator.bulge:
        return [_on_sphere(plate)]
    return [[piece for edge in arcs.edges(contour) for piece in laid(plate, edge)] for contour in outline.contours]


def laid(plate: Plating, edge: Edge) -> Sequence[Curve]:
    """An edge in its chart, on its moulded surface."""
    if isinstance(plate, FlatPlate):
        return in_plane(plate.placement, arcs.as_path(edge), closed=False)
    if isinstance(plate, RolledPlate):
        return _on_turned(plate, edge)
    if isinstance(plate, BentPlate):
        return list(_on_bend(plate, edge))
    if isinstance(plate, HullPlate):
        return _on_hull(plate, edge)
    raise unknown_kind(plate)


def on_surface(plate: Plating, edge: Edge, shares: np.ndarray) -> np.ndarray:
    """The points at shares of such an edge."""
    if isinstance(plate, HullPlate):
        return plate.patch.at(edge.points(shares))
    if not (pieces := [each for each in laid(plate, edge) if isinstance(each, Piece)]):
        return np.tile(plate.placement.origin, (len(shares), 1))
    at, breaks = paced(pieces)
    return at(shares * breaks[-1])


def _on_turned(plate: RolledPlate, edge: Edge) -> list[Piece]:
    """On a sphere, only a parallel or a meridian."""
    if not plate.generator.bulge:
        return _on_cylinder(plate, edge)
    (first, low), (last, high), own, radius = edge.start, edge.end, plate.placement, plate.radius
    arc = plate.generator.part(*plate.generator.fractions_between(plate.outline.extent[1]))
    if abs(first - last) > 1e-3:
        out, up = arc.start if low < np.mean(plate.outline.extent[1]) else arc.end
        return about(own, out, up, first / radius, last / radius) if out > 1 else []
    points = (
        np.array(own.point(*arcs.Circle(0, 0, out).at(first / radius), up))
        for out, up in (arc.start, arc.end, arc.middle)
    )
    return [Piece(*points) if high > low else Piece(*points).backwards()]


def unknown_kind(shape: Shape) -> InputError:
    return InputError(f"holds a {type(shape).__name__}, which cannot be written as OCX; export STEP instead")


def _on_hull(plate: HullPlate, edge: Edge) -> list[Curve]:
    return along(lambda shares: plate.patch.at(edge.points(shares)))


def _on_cylinder(plate: RolledPlate, edge: Edge) -> list[Piece]:
    """Or on a cone."""
    (first, low), (last, high), own, radius = edge.start, edge.end, plate.placement, plate.radius
    if abs(first - last) > 1e-3:
        return about(own, plate.radius_at(low), low, first / radius, last / radius)
    ends = ((*arcs.Circle(0, 0, plate.radius_at(height)).at(first / radius), height) for height in (low, high))
    return [Piece(*(np.array(own.point(*end)) for end in ends))]


def _on_sphere(plate: RolledPlate) -> list[Piece]:
    foot, up, top, down = (_on_turned(plate, edge) for edge in plate.outline.bounds().edges())
    return foot if is_full_turn(plate.angles()) and not top else [*foot, *up, *top, *down]


def _on_path(path: Contour, across: float) -> Point:
    met = (edge.at(share) for edge in arcs.edges(path, closed=False) for share in edge.crossings(0, across))
    return next(met, min(path, key=lambda vertex: abs(vertex[0] - across))[:2])


def _on_bend(plate: BentPlate, edge: Edge) -> Iterator[Piece]:
    """The outline is seen along the normal; each of its points is dropped onto the path."""
    if not edge.bulge and abs(edge.start[0] - edge.end[0]) < 1e-6 and any(bulge for *_, bulge in plate.path):
        (u, first), (_, last) = edge.start, edge.end
        steps = arcs.within(list(arcs.edges(plate.path, closed=False)), 0, (min(first, last), max(first, last)))
        plane = plate.placement.shifted(u).across
        own = [
            piece
            for step in steps
            if step.length > 1e-3
            for piece in in_plane(plane, ((*step.start, step.bulge), (*step.end, 0.0)), closed=False)
        ]
        yield from own if last > first else (piece.backwards() for piece in reversed(own))
        return
    across, rise = np.array(arcs.open_chords(plate.path, 0.2)).T
    for (u0, v0), (u1, v1) in pairwise([*edge.chords(0.2), edge.end]):
        low, high = np.clip(sorted((v0, v1)), across[0], across[-1])
        inner = np.flatnonzero((across > low + 1e-6) & (across < high - 1e-6))[:: 1 if v1 > v0 else -1]
        ends = [(u, *_on_path(plate.path, v)) for u, v in ((u0, v0), (u1, v1))]
        between = [(u0 + (u1 - u0) * (across[at] - v0) / (v1 - v0), across[at], rise[at]) for at in inner]
        points = [np.array(plate.placement.point(*each)) for each in (ends[0], *between, ends[1])]
        yield from (Piece(start, end) for start, end in pairwise(points) if math.dist(start, end) > 1e-3)


def add_surface(parent: Element, geometry: Geometry, plate: Plating) -> None:
    """Its normal points to where the plate's offset is counted."""
    holder, own = add(parent, "UnboundedGeometry"), plate.placement
    if isinstance(plate, FlatPlate):
        surface = geometry.add(holder, "Plane3D")
        point(surface, "Origin", own.origin)
        direction(surface, "Normal", own.normal)
    elif isinstance(plate, BentPlate):
        surface, (start, end) = geometry.add(holder, "ExtrudedSurface"), plate.outline.extent[0]
        geometry.composite(surface, in_plane(own.shifted(start).across, plate.path, closed=False), "BaseCurve")
        direction(sweep := add(surface, "Sweep"), "Vector3D", own.u)
        quantity(sweep, "SweepLength", end - start)
    elif isinstance(plate, HullPlate):
        nurbs(geometry.add(holder, "NURBSSurface"), *cropped(plate.patch, plate.outline.extent))
    elif not isinstance(plate, RolledPlate):
        raise unknown_kind(plate)
    elif plate.generator.bulge:
        surface, circle = geometry.add(holder, "Sphere3D"), plate.generator.circle
        point(surface, "Origin", own.point(0, 0, circle.y))
        quantity(surface, "Radius", circle.radius)
    elif plate.lean:
        surface, heights = geometry.add(holder, "Cone3D"), plate.outline.extent[1]
        base, tip = sorted(heights, key=plate.radius_at, reverse=True)
        point(surface, "Origin", own.point(0, 0, base))
        point(surface, "Tip", own.point(0, 0, tip))
        quantity(surface, "BaseRadius", plate.radius_at(base))
        quantity(surface, "TipRadius", plate.radius_at(tip))
    else:
        surface, (foot, top) = geometry.add(holder, "Cylinder3D"), plate.outline.extent[1]
        point(surface, "Origin", own.point(0, 0, foot))
        direction(surface, "Axis", own.normal)
        quantity(surface, "Radius", plate.radius)
        quantity(surface, "Height", top - foot)
