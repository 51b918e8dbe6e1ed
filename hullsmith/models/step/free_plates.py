"""Solids that may be plates on any smooth surface."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_SurfaceType

from hullsmith.models.builders.free_forms import plates
from hullsmith.models.geometry.free_patches import FreePatch, patches_of
from hullsmith.models.geometry.patches import DEGREE, crossed
from hullsmith.models.geometry.rows import connected, dots, lengths
from hullsmith.models.shapes.contract import Plating
from hullsmith.models.step.boundaries import Boundary, Face
from hullsmith.models.step.sections import gauge
from hullsmith.parametric.profiles import THICKNESS_RANGE_MM

MOST_FACES = 12
# Of the thickness, by which it may vary.
EVEN = 0.03
# Two splines are only so nearly parallel.
NOISE_MM = 0.025


def free_plates(boundary: Boundary) -> Iterator[list[Plating]]:
    """Each list makes up the solid together: one plate for each smooth face on one of its sides."""
    sides = _sides(boundary)
    if len(sides) != 2 or max(map(len, sides)) > MOST_FACES:
        return
    thickness = 2 * boundary.bulk.volume / sum(face.area for side in sides for face in side)
    if not THICKNESS_RANGE_MM[0] <= round(thickness, 1) <= THICKNESS_RANGE_MM[1]:
        return
    if len(sides[0]) == len(sides[1]) == 1 and (twin := _between(sides[0][0], sides[1][0])):
        face, patch, thickness = twin
        yield plates.free_plates([plates.Face(patch)], _loops(face), thickness, 0.0)
    for near, far in (sides, sides[::-1]):
        patches = [_patches(face) for face in near]
        others = np.concatenate([face.points for face in far])
        heights = np.concatenate([_heights(patch, others) for patch in patches[0]])
        thickness = _thickness(np.abs(heights))
        if np.median(np.abs(np.abs(heights) - thickness)) < EVEN * thickness:
            yield [
                each for face, own in zip(near, patches, strict=True) for each in _on_face(face, own, others, thickness)
            ]


def _sides(boundary: Boundary) -> list[list[Face]]:
    """Its broad faces, as they hang together. The narrow ones between them are the plate's edges."""
    thickness = 2 * boundary.bulk.volume / sum(face.area for face in boundary.faces)
    broad = [
        each
        for each in boundary.faces
        if each.area > thickness * sum(line.length for loop in each.loops for line in loop)
    ]
    owners = defaultdict(list)
    for number, face in enumerate(broad):
        for edge in face.shape.Edges():
            owners[edge].append(number)
    pairs = np.array([(own[0], own[-1]) for own in owners.values()], int).reshape(-1, 2)
    groups = connected(len(broad), *pairs.T).tolist() if broad else []
    return [[face for face, own in zip(broad, groups, strict=True) if own == group] for group in sorted(set(groups))]


def _thickness(heights: np.ndarray) -> float:
    return gauge(round(float(np.median(heights)), 3), NOISE_MM)


def _loops(face: Face) -> list[np.ndarray]:
    return [np.concatenate([line.points[:-1] for line in loop]) for loop in face.loops]


def _cubic(face: Face) -> tuple[list[np.ndarray], np.ndarray] | None:
    """The knots and the control points of a face that is a plain cubic spline."""
    surface = BRepAdaptor_Surface(face.shape.wrapped)
    if surface.GetType() != GeomAbs_SurfaceType.GeomAbs_BSplineSurface:
        return None
    spline = surface.BSpline()
    knots = [np.array(list(each)) for each in (spline.UKnotSequence(), spline.VKnotSequence())]
    is_plain = all(len(np.unique(each)) == len(each) - 2 * DEGREE and each[0] == each[DEGREE] for each in knots)
    if not is_plain or spline.IsURational() or spline.IsVRational() or {spline.UDegree(), spline.VDegree()} != {DEGREE}:
        return None
    rows, columns = range(1, spline.NbUPoles() + 1), range(1, spline.NbVPoles() + 1)
    return knots, np.array([[spline.Pole(row, column).Coord() for column in columns] for row in rows])


def _between(one: Face, other: Face) -> tuple[Face, FreePatch, float] | None:
    """Two faces on the same knots also give the way through the plate, and so its mitred edges."""
    first, second = _cubic(one), _cubic(other)
    if not (first and second) or first[1].shape != second[1].shape or not all(map(np.allclose, first[0], second[0])):
        return None
    (along, around), net = first
    reaches = [lengths(np.diff(net, axis=axis)).sum(axis=axis).max() for axis in (0, 1)]
    along, around = (
        own * (1 if 0.3 < reach / np.ptp(own) < 3 else reach / np.ptp(own))
        for own, reach in zip((along, around), reaches, strict=True)
    )
    patch = FreePatch((along, around), net, second[1] - net)
    places = crossed(*(np.linspace(*span, 7)[1:-1] for span in patch.extent))
    heights = dots(patch.rise(places), patch.normals(places))
    if not (thickness := _thickness(heights)) or np.median(np.abs(heights / thickness - 1)) > EVEN:
        return None
    face, net = (one, net) if thickness > 0 else (other, second[1])
    return face, FreePatch(patch.knots, net, patch.rises / thickness), abs(thickness)


def _patches(face: Face) -> list[FreePatch]:
    surface = BRepAdaptor_Surface(face.shape.wrapped)

    def form(places: np.ndarray) -> np.ndarray:
        return np.array([surface.Value(u, v).Coord() for u, v in places.tolist()]).reshape(-1, 3)

    spans = (surface.FirstUParameter(), surface.LastUParameter()), (surface.FirstVParameter(), surface.LastVParameter())
    return patches_of(form, [_breaks(span, knots) for span, knots in zip(spans, _knots(surface), strict=True)])


def _knots(surface: Any) -> tuple[Sequence[float], Sequence[float]]:
    if surface.GetType() != GeomAbs_SurfaceType.GeomAbs_BSplineSurface:
        return (), ()
    return list(surface.BSpline().UKnots()), list(surface.BSpline().VKnots())


def _breaks(span: tuple[float, float], knots: Sequence[float]) -> np.ndarray:
    (low, high), spare = span, 1e-4 * (span[1] - span[0])
    return np.array([low, *(each for each in knots if low + spare < each < high - spare), high])


def _heights(patch: FreePatch, points: np.ndarray) -> np.ndarray:
    """Of those of the points that are over it, or else of the nearest."""
    local = patch.local(points[:: 1 + len(points) // 300])
    beside = lengths(local[:, :2] - local[:, :2].clip(*np.transpose(patch.extent)))
    return np.asarray(local[beside <= beside.min() + 1, 2])


def _on_face(face: Face, patches: list[FreePatch], others: np.ndarray, thickness: float) -> list[Plating]:
    heights = _heights(patches[0], others)
    offset = -thickness * bool(heights[np.abs(np.abs(heights) - thickness).argmin()] < 0)
    if len(patches) == 1:
        return plates.free_plates([plates.Face(patches[0])], _loops(face), thickness, offset)
    # A face that closes on itself is in halves, and its seam is no edge.
    seams = [line for loop in face.loops for line in loop if _is_seam(line.points, face)]
    edges = [line.points for loop in face.loops for line in loop if not any(line is each for each in seams)]
    loops = _chained(edges) if seams else _loops(face)
    return plates.free_plates([plates.Face(each) for each in patches], loops, thickness, offset, area=face.area)


def _is_seam(points: np.ndarray, face: Face) -> bool:
    return any(np.array_equal(points[::-1], line.points) for loop in face.loops for line in loop)


def _chained(edges: list[np.ndarray]) -> list[np.ndarray]:
    loops = []
    while edges:
        loop = edges.pop()
        while np.linalg.norm(loop[0] - loop[-1]) > 0.01:
            nearest = min(range(len(edges)), key=lambda row: float(np.linalg.norm(edges[row][0] - loop[-1])))
            loop = np.r_[loop, edges.pop(nearest)[1:]]
        loops.append(loop[:-1])
    return loops
