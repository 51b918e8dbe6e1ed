"""A solid's faces and edges as plain data, and its volume."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepClass3d import BRepClass3d_SolidClassifier
from OCP.BRepGProp import BRepGProp
from OCP.BRepTools import BRepTools_WireExplorer
from OCP.GCPnts import GCPnts_QuasiUniformDeflection
from OCP.GeomAbs import GeomAbs_CurveType, GeomAbs_SurfaceType
from OCP.GeomLib import GeomLib_IsPlanarSurface
from OCP.gp import gp_Pnt
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_IN, TopAbs_REVERSED

from hullsmith.models.derived.solids import SPLINE_ACCURACY, Bulk, face
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.geometry.rows import lengths

SAG_MM = 0.008
FLAT_MM = 2e-3
_TURNED = {
    GeomAbs_SurfaceType.GeomAbs_Cylinder: "Cylinder",
    GeomAbs_SurfaceType.GeomAbs_Cone: "Cone",
    GeomAbs_SurfaceType.GeomAbs_Sphere: "Sphere",
    GeomAbs_SurfaceType.GeomAbs_Torus: "Torus",
}


class Round(NamedTuple):
    centre: np.ndarray
    axis: np.ndarray
    radius: float


class Line(NamedTuple):
    """An edge by points (points, 3): two if it is straight, else an odd number at even steps if it is round."""

    points: np.ndarray
    round: Round | None = None

    @property
    def length(self) -> float:
        return float(lengths(np.diff(self.points, axis=0)).sum())


class Face(NamedTuple):
    kind: str
    """plane, cylinder, cone, sphere, torus or free."""
    normal: np.ndarray
    """Of a plane, out of the steel; otherwise zero."""
    round: Round | None
    area: float
    loops: list[list[Line]]
    shape: cq.Face

    @property
    def points(self) -> np.ndarray:
        return np.concatenate([line.points for loop in self.loops for line in loop])


@dataclass(frozen=True, eq=False)
class Boundary:
    solid: cq.Shape

    @cached_property
    def faces(self) -> list[Face]:
        """The largest first."""
        return sorted(faces_of(self.solid), key=lambda each: -round(each.area, 3))

    @cached_property
    def lines(self) -> list[Line]:
        """Each twice, once for each of its faces."""
        return [line for each in self.faces for loop in each.loops for line in loop]

    @cached_property
    def points(self) -> np.ndarray:
        return np.concatenate([line.points for line in self.lines])

    @cached_property
    def is_free(self) -> bool:
        """Whether it has splines for faces."""
        return any(each.geomType() in ("BSPLINE", "BEZIER", "OFFSET", "EXTRUSION") for each in self.solid.Faces())

    @cached_property
    def bulk(self) -> Bulk:
        properties = GProp_GProps()
        BRepGProp.VolumeProperties_s(self.solid.wrapped, properties, *[SPLINE_ACCURACY] * self.is_free)
        return Bulk(abs(properties.Mass()), properties.CentreOfMass().Coord())

    def holds(self, point: np.ndarray) -> bool:
        self._classifier.Perform(gp_Pnt(*point.tolist()), 1e-4)
        return bool(self._classifier.State() == TopAbs_IN)

    @cached_property
    def _classifier(self) -> Any:
        return BRepClass3d_SolidClassifier(self.solid.wrapped)

    def sliced(self, plane: Placement, within: Outline) -> list[Face]:
        return list(faces_of(self.solid.intersect(face(plane, within))))


def faces_of(shape: cq.Shape) -> Iterator[Face]:
    known: dict[cq.Shape, Line] = {}
    for each in shape.Faces():
        if loops := [loop for wire in each.Wires() if (loop := list(_loop(wire, each, known)))]:
            yield _face(each, loops)


def _loop(wire: cq.Wire, owner: cq.Face, known: dict[cq.Shape, Line]) -> Iterator[Line]:
    explorer = BRepTools_WireExplorer(wire.wrapped, owner.wrapped)
    while explorer.More():
        if not BRep_Tool.Degenerated_s(edge := explorer.Current()):
            line = known.get(key := cq.Edge(edge)) or known.setdefault(key, _line(edge))
            yield line._replace(points=line.points[::-1]) if edge.Orientation() == TopAbs_REVERSED else line
        explorer.Next()


def _line(edge: Any) -> Line:
    curve = BRepAdaptor_Curve(edge)
    first, last = curve.FirstParameter(), curve.LastParameter()
    if curve.GetType() == GeomAbs_CurveType.GeomAbs_Line:
        return Line(np.array([curve.Value(first).Coord(), curve.Value(last).Coord()]))
    if curve.GetType() == GeomAbs_CurveType.GeomAbs_Circle:
        own, radius = curve.Circle().Position(), curve.Circle().Radius()
        centre, axis, u, v = (
            np.array(each.Coord()) for each in (own.Location(), own.Direction(), own.XDirection(), own.YDirection())
        )
        angles = np.linspace(first, last, 4 * math.ceil((last - first) / math.sqrt(8 * SAG_MM / radius) / 4) + 1)
        return Line(
            centre + radius * (np.outer(np.cos(angles), u) + np.outer(np.sin(angles), v)), Round(centre, axis, radius)
        )
    steps = GCPnts_QuasiUniformDeflection(curve, SAG_MM, first, last)
    # Its test of one middle point takes an S for a straight line.
    places = np.union1d([steps.Parameter(index + 1) for index in range(steps.NbPoints())], np.linspace(first, last, 9))
    places = places[np.r_[True, np.diff(places) > 1e-7 * (last - first)]]
    points = np.array([curve.Value(place).Coord() for place in places.tolist()])
    chord = points[-1] - points[0]
    is_straight = lengths(np.cross(points - points[0], chord)).max() < FLAT_MM * np.linalg.norm(chord)
    return Line(points[[0, -1]] if is_straight else points)


def _face(shape: cq.Face, loops: list[list[Line]]) -> Face:
    surface = BRepAdaptor_Surface(shape.wrapped)
    if name := _TURNED.get(surface.GetType()):
        own = getattr(surface, name)()
        radius = own.Radius() if name in ("Cylinder", "Sphere") else 0.0
        turned = Round(np.array(own.Location().Coord()), np.array(own.Position().Direction().Coord()), radius)
        return Face(name.lower(), np.zeros(3), turned, shape.Area(), loops, shape)
    if surface.GetType() == GeomAbs_SurfaceType.GeomAbs_Plane:
        own = surface.Plane().Position()
        normal = np.cross(own.XDirection().Coord(), own.YDirection().Coord())
        normal *= -1 if shape.wrapped.Orientation() == TopAbs_REVERSED else 1
    elif GeomLib_IsPlanarSurface(BRep_Tool.Surface_s(shape.wrapped), FLAT_MM).IsPlanar():
        points = np.concatenate([line.points for line in loops[0]])
        normal = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2][2]
        normal *= np.sign(normal @ shape.normalAt().toTuple())
    else:
        return Face("free", np.zeros(3), None, shape.Area(), loops, shape)
    rings = [np.concatenate([line.points for line in loop]) - loop[0].points[0] for loop in loops]
    *holes, outer = sorted(abs(float(np.cross(ring[:-1], ring[1:]).sum(axis=0) @ normal)) / 2 for ring in rings)
    return Face("plane", normal, None, outer - sum(holes), loops, shape)
