"""The cadquery solid of each part. Equal parts share one, placed many times."""

import math
from functools import lru_cache
from typing import NamedTuple

import cadquery as cq
import numpy as np
import shapely
from OCP.BRep import BRep_Builder
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakeVertex
from OCP.BRepGProp import BRepGProp
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol
from OCP.GC import GC_MakeArcOfCircle
from OCP.Geom import Geom_BezierCurve, Geom_Curve
from OCP.gp import gp_Ax1, gp_Dir, gp_Pln, gp_Pnt, gp_Trsf, gp_Vec
from OCP.GProp import GProp_GProps
from OCP.Message import Message
from OCP.TColgp import TColgp_Array1OfPnt
from OCP.TColStd import TColStd_Array1OfReal
from OCP.TopoDS import TopoDS, TopoDS_Wire

from hullsmith.errors import InputError
from hullsmith.models.derived.spline_solids import spline_solid
from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import Contour
from hullsmith.models.geometry.outline import Outline, is_full_turn
from hullsmith.models.geometry.placement import Placement, Vector, as_vector, scaled
from hullsmith.models.geometry.prism import Prism
from hullsmith.models.geometry.revolution import Revolution, meridian
from hullsmith.models.geometry.skin_volumes import moments
from hullsmith.models.geometry.skins import Thickened, Tube
from hullsmith.models.shapes.contract import Body, Shape

OVERCUT_MM = 5.0
FACET_SAG_MM = 2.0
FACET_ANGLE = 0.5
# What a boolean takes for one place, in the order of trying.
FUZZ_MM = 2e-3, 1e-5, 0.02, 0.1
# Unless it is asked for these, the kernel integrates a spline of many spans up to 2 % wrong.
SPLINE_ACCURACY, AREA_ACCURACY = 1e-6, 1e-4
VOLUMES_AGREE = 0.01
GAUSS_SHARES = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)
# A centre further off than this costs the kernel its precision.
LARGEST_RADIUS_MM = 1e6


class Bulk(NamedTuple):
    volume: float
    centre: Vector


def silence_kernel() -> None:
    """Its file readers and writers would chatter on standard output."""
    Message.DefaultMessenger_s().ChangePrinters().Clear()


def solid(shape: Shape) -> cq.Shape:
    form, placement = shape.standard
    return form_solid(form).moved(location(placement))


def bulk(shape: Shape) -> Bulk:
    """The volume of the solid, and its centre in ship coordinates."""
    form, placement = shape.standard
    volume, centre = _form_bulk(form)
    return Bulk(volume, placement.point(*centre))


def surface_area(shape: Shape) -> float:
    return _form_area(shape.standard[0])


@lru_cache(maxsize=20_000)
def _form_area(form: Shape) -> float:
    if not form.is_faired:
        return form_solid(form).Area()
    properties = GProp_GProps()
    BRepGProp.SurfaceProperties_s(form_solid(form).wrapped, properties, AREA_ACCURACY)
    return float(properties.Mass())


def location(placement: Placement) -> cq.Location:
    transform = gp_Trsf()
    rows = zip(placement.u, placement.v, placement.normal, placement.origin, strict=True)
    transform.SetValues(*(value for row in rows for value in row))
    return cq.Location(transform)


@lru_cache(maxsize=2000)
def _body(form: Shape) -> Body:
    return form.body


@lru_cache(maxsize=20_000)
def form_solid(form: Shape) -> cq.Shape:
    stock, trim, windows = _body(form)
    if isinstance(stock, Tube | Thickened):
        return spline_solid(stock)
    # Extruding the section's own length would leave faces that coincide with those of the end cuts.
    whole = _turned(stock) if isinstance(stock, Revolution) else _extruded(_overcut(stock) if trim else stock)
    if trim and isinstance(stock, Prism):
        whole = _trimmed(whole, stock, trim)
    if windows:
        whole = whole.cut(*map(_turned, windows), tol=FUZZ_MM[0]).clean()
    return max(whole.Solids(), key=lambda piece: piece.Volume()) if trim or windows else whole


def _trimmed(whole: cq.Shape, stock: Prism, trim: Prism) -> cq.Shape:
    """A boolean may fail without a word, so its volume is held against that of the two outlines."""
    wanted = _crossed_volume(stock.outline, trim.outline)
    for fuzz in FUZZ_MM:
        cut = whole.intersect(_extruded(_overcut(trim)), tol=fuzz)
        for found in (cut.clean(), cut):
            if abs(sum(each.Volume() for each in found.Solids()) - wanted) < VOLUMES_AGREE * wanted:
                return found
    raise InputError("the CAD kernel makes no sound solid of this part; move it, or what cuts it, by a millimetre")


def _crossed_volume(section: Outline, elevation: Outline) -> float:
    """Of what two prisms share. The first coordinate of the section is the second of the elevation."""
    turned = shapely.transform(section.polygon, lambda points: points[:, ::-1])
    levels = np.union1d(*(shapely.get_coordinates(each.simplify(0.02))[:, 1] for each in (turned, elevation.polygon)))
    steps = np.diff(levels)
    probes = (levels[:-1] + steps * GAUSS_SHARES[:, None]).ravel()
    breadths, runs = (_chords(each, probes) for each in (turned, elevation.polygon))
    return float(breadths * runs @ np.tile(steps / 2, 2))


def _chords(figure: shapely.Polygon, levels: np.ndarray) -> np.ndarray:
    """The length within it at each value of the second coordinate."""
    rings = [shapely.get_coordinates(each) for each in shapely.get_rings(shapely.orient_polygons(figure))]
    (x0, y0), (x1, y1) = (np.concatenate([ring[part] for ring in rings]).T for part in (np.s_[:-1], np.s_[1:]))
    senses = (y1 > levels[:, None]).astype(int) - (y0 > levels[:, None])
    return np.asarray((senses * (x0 + (levels[:, None] - y0) * (x1 - x0) / np.where(y1 == y0, 1, y1 - y0))).sum(axis=1))


def _overcut(prism: Prism) -> Prism:
    return Prism(prism.placement, prism.outline, prism.low - OVERCUT_MM, prism.high + OVERCUT_MM)


@lru_cache(maxsize=20_000)
def _form_bulk(form: Shape) -> Bulk:
    stock = _body(form)[0]
    if isinstance(stock, Tube) or (isinstance(stock, Thickened) and not stock.loops):
        volume, *first = moments(stock).tolist()
        return Bulk(volume, as_vector(np.divide(first, volume)))
    properties = GProp_GProps()
    accuracy = [SPLINE_ACCURACY] * isinstance(stock, Thickened)
    BRepGProp.VolumeProperties_s(form_solid(form).wrapped, properties, *accuracy)
    return Bulk(properties.Mass(), properties.CentreOfMass().Coord())


def _extruded(prism: Prism) -> cq.Shape:
    base = face(prism.placement.shifted(normal=prism.low), prism.outline)
    rise = gp_Vec(*scaled(prism.placement.normal, prism.high - prism.low))
    return cq.Shape.cast(BRepPrimAPI_MakePrism(base.wrapped, rise).Shape())


def _turned(revolution: Revolution) -> cq.Shape:
    own, (first, last) = revolution.placement, revolution.angles
    axis = gp_Ax1(gp_Pnt(*own.origin), gp_Dir(*own.normal))
    base = face(meridian(own, first), revolution.section).wrapped
    sweep = math.tau if is_full_turn(revolution.angles) else last - first
    return cq.Shape.cast(BRepPrimAPI_MakeRevol(base, axis, sweep).Shape())


def face(placement: Placement, outline: Outline) -> cq.Face:
    plane = gp_Pln(gp_Pnt(*placement.origin), gp_Dir(*placement.normal))
    builder = BRepBuilderAPI_MakeFace(plane, _wire(placement, outline.outer))
    for hole in outline.holes:
        builder.Add(TopoDS.Wire_s(_wire(placement, hole).Reversed()))
    return cq.Face(builder.Face())


def _wire(placement: Placement, contour: Contour) -> TopoDS_Wire:
    points = [gp_Pnt(*placement.point(x, y)) for x, y, _ in contour]
    vertices = [BRepBuilderAPI_MakeVertex(point).Vertex() for point in points]
    builder, wire = BRep_Builder(), TopoDS_Wire()
    builder.MakeWire(wire)
    for index, edge in enumerate(arcs.edges(contour)):
        following = (index + 1) % len(contour)
        curve = [_arc(placement, edge, points[index], points[following])] if edge.bulge else []
        builder.Add(wire, BRepBuilderAPI_MakeEdge(*curve, vertices[index], vertices[following]).Edge())
    wire.Closed(True)
    return wire


def _arc(placement: Placement, edge: arcs.Edge, start: gp_Pnt, end: gp_Pnt) -> Geom_Curve:
    if edge.circle.radius < LARGEST_RADIUS_MM:
        return GC_MakeArcOfCircle(start, gp_Pnt(*placement.point(*edge.middle)), end).Value()
    # The same arc as a rational spline, which has no centre.
    weight, (x, y), (ahead, aside) = math.cos(edge.sweep / 2), edge.start, edge.heading(0)
    reach = math.dist(edge.start, edge.end) / 2 / weight
    poles, weights = TColgp_Array1OfPnt(1, 3), TColStd_Array1OfReal(1, 3)
    for index, pole in enumerate((start, gp_Pnt(*placement.point(x + reach * ahead, y + reach * aside)), end), 1):
        poles.SetValue(index, pole)
        weights.SetValue(index, weight if index == 2 else 1.0)
    return Geom_BezierCurve(poles, weights)


def form_triangles(form: Shape) -> tuple[list[Vector], list[tuple[int, int, int]]]:
    return triangles_of(form_solid(form))


def triangles_of(shape: cq.Shape) -> tuple[list[Vector], list[tuple[int, int, int]]]:
    """Of a copy: the kernel would use a solid's triangles for its bounding box ever after."""
    copy = shape.copy()
    BRepMesh_IncrementalMesh(copy.wrapped, FACET_SAG_MM, False, FACET_ANGLE)
    points, triangles = copy.tessellate(1e6, FACET_ANGLE)
    return [point.toTuple() for point in points], triangles
