"""The surfaces of an OCX file, as faces that plating can be laid on."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

import numpy as np

from hullsmith.models.builders.free_forms.plates import Face
from hullsmith.models.builders.ocx.curves import (
    Piece,
    chain,
    close_points,
    controls_of,
    knots_of,
    loops,
    paced,
    unit,
)
from hullsmith.models.geometry.carriers import Plane, Sphere
from hullsmith.models.geometry.free_patches import FreePatch, patches_of, spline_patches
from hullsmith.models.geometry.placement import Placement, axes_about
from hullsmith.parametric.ocx_document import Document, Element, NotUnderstoodError, child, children, required, tag

_GRIDS = {"XRefPlanes": 0, "YRefPlanes": 1, "ZRefPlanes": 2}
_SURFACES = "Plane3D", "Cylinder3D", "Cone3D", "Sphere3D", "ExtrudedSurface", "NURBSSurface"
# A surface without edges of its own is taken so far beyond the plate.
SPARE_MM = 50.0
# The corners of a wider chart would pass the far pole.
WIDEST_CAP = 0.7 * math.pi


def surfaces_of(document: Document, *owners: Element | None) -> list[Element]:
    """Those of the first owner that has any. A reference that leads nowhere is none, as the contour may do."""
    found: list[Element] = []
    for each in next(filter(None, (children(child(owner, "UnboundedGeometry")) for owner in owners)), []):
        with suppress(NotUnderstoodError):
            surface = document.target(each) if tag(each).endswith("Ref") else each
            found += children(surface, *_SURFACES) if tag(surface) == "SurfaceCollection" else [surface]
    return found


def plane_of(document: Document, surface: Element) -> Placement | None:
    """Of a plane, or of one of the ship's grid."""
    if tag(surface) == "Plane3D":
        return axes_about(document.point(required(surface, "Origin")), document.direction(required(surface, "Normal")))
    if tag(surface.getparent()) in _GRIDS:
        normal = np.eye(3)[_GRIDS[tag(surface.getparent())]]
        return axes_about(normal * document.value(surface, "ReferenceLocation", 0), normal)
    return None


def faces_of(
    document: Document, surfaces: list[Element], rim: np.ndarray, centre: np.ndarray | None
) -> Iterator[list[Face]]:
    """Each way to read them, around the points of a plate's rim. `centre` is the plate's own, if it is declared.

    The schema does not say which way a spline's control points are listed.
    """
    for is_turned in (False, True)[: 1 + any(tag(each) == "NURBSSurface" for each in surfaces)]:
        yield [
            Face(patch, _rims(document, surface))
            for surface in surfaces
            for patch in _patches(document, surface, rim, centre, is_turned=is_turned)
        ]


@lru_cache(maxsize=4096)
def _rims(document: Document, surface: Element) -> list[np.ndarray]:
    if (boundary := child(surface, "FaceBoundaryCurve")) is None:
        return []
    try:
        return list(map(close_points, loops(document, boundary)))
    except NotUnderstoodError:  # the surface's own edges may do
        return []


def _patches(
    document: Document, surface: Element, rim: np.ndarray, centre: np.ndarray | None, *, is_turned: bool
) -> list[FreePatch]:
    if plane := plane_of(document, surface):
        return patches_of(Plane(plane).at, _around(plane.local_points(np.vstack([rim, *_rims(document, surface)]))))
    match tag(surface):
        case "NURBSSurface":
            points, reach = _controls(document, surface)[0], np.ptp(rim, axis=0).max()
            is_near = (
                (points.min(axis=0) < rim.max(axis=0) + reach) & (points.max(axis=0) > rim.min(axis=0) - reach)
            ).all()
            return _spline(document, surface, is_turned) if is_near else []
        case "ExtrudedSurface":
            return _swept(document, surface, rim)
        case "Sphere3D":
            origin, radius = document.point(required(surface, "Origin")), document.value(surface, "Radius")
            ball = Sphere(axes_about(origin, unit((rim.mean(axis=0) if centre is None else centre) - origin)), radius)
            return patches_of(ball.at, _around(ball.local(rim), WIDEST_CAP * radius))
        case "Cylinder3D" | "Cone3D":
            return turned_patches(*cone_of(document, surface), rim)
    raise NotUnderstoodError(f"its surface is a {tag(surface)}")


def _around(charted: np.ndarray, most: float = math.inf) -> list[np.ndarray]:
    return [np.clip([each.min() - SPARE_MM, each.max() + SPARE_MM], -most, most) for each in charted.T[:2]]


def cone_of(document: Document, surface: Element) -> tuple[Placement, float, float]:
    """Or of a cylinder: its axis, its radius at the origin, and how that grows along the axis."""
    origin = document.point(required(surface, "Origin"))
    if tag(surface) == "Cylinder3D":
        return axes_about(origin, document.direction(required(surface, "Axis"))), document.value(surface, "Radius"), 0.0
    tip, radius = document.point(required(surface, "Tip")), document.value(surface, "BaseRadius")
    if (height := math.dist(origin, tip)) < 1:
        raise NotUnderstoodError("its cone has no height")
    # The axis points up, as a builder's does.
    sense, narrow = math.copysign(1, tip[2] - origin[2]), document.value(surface, "TipRadius", 0)
    return axes_about(origin, sense * unit(tip - origin)), radius, sense * (narrow - radius) / height


def turned_patches(axis: Placement, radius: float, slope: float, rim: np.ndarray) -> list[FreePatch]:
    """Of a cone or a cylinder, with its seam in the widest gap that the rim leaves."""
    own = axis.local_points(rim)
    angles = np.sort(np.arctan2(own[:, 1], own[:, 0]))
    gaps = np.diff(angles, append=angles[0] + math.tau)
    spare = 0.0 if gaps.max() < 0.3 else min(0.1, gaps.max() / 4)
    first = angles[(gaps.argmax() + 1) % len(angles)] - spare
    sweep = math.tau - gaps.max() + 2 * spare if spare else math.tau
    heights = np.array([own[:, 2].min() - SPARE_MM, own[:, 2].max() + SPARE_MM])
    if slope:
        # It ends at its apex, and reaches that if a single loop may go round it.
        end, apex = int(slope < 0), -radius / slope
        if radius + slope * heights[end] < 0 or (not spare and abs(slope) > 0.1):
            heights[end], heights[1 - end] = apex, (own[:, 2].min(), own[:, 2].max())[1 - end]

    def form(places: np.ndarray) -> np.ndarray:
        radii, (turns, ups) = radius + slope * places[:, 1], places.T
        return np.asarray(
            np.column_stack([radii * np.cos(turns), radii * np.sin(turns), ups]) @ axis.axes + axis.origin
        )

    return patches_of(form, [np.array([first, first + sweep]), heights])


def _swept(document: Document, surface: Element, rim: np.ndarray) -> list[FreePatch]:
    """The normal is the sweep's direction crossed with the base curve's."""
    base = chain(document, required(surface, "BaseCurve"))
    if (sweep := child(surface, "Sweep")) is None:
        path = chain(document, required(surface, "SweepCurve"))
        start = path[0].start
    else:
        along, start = document.direction(required(sweep, "Vector3D")), np.zeros(3)
        own, reach = close_points(base) @ along, rim @ along
        path = [Piece((reach.min() - own.max() - SPARE_MM) * along, (reach.max() - own.min() + SPARE_MM) * along)]
    (ahead, ahead_breaks), (aside, aside_breaks) = paced(path), paced(base)
    return patches_of(lambda at: ahead(at[:, 0]) - start + aside(at[:, 1]), [ahead_breaks, aside_breaks])


@lru_cache(maxsize=4096)
def _controls(document: Document, surface: Element) -> tuple[np.ndarray, np.ndarray]:
    return controls_of(document, surface)


@lru_cache(maxsize=4096)
def _spline(document: Document, surface: Element, is_turned: bool) -> list[FreePatch]:
    points, weights = _controls(document, surface)
    stated = [required(surface, f"{axis}_NURBSproperties") for axis in "UV"]
    counts = [int(each.get("numCtrlPts", "")) for each in stated]
    if math.prod(counts) != len(points):
        raise NotUnderstoodError(f"its surface has {len(points)} control points, and not {counts[0]} by {counts[1]}")
    (first, first_knots), (second, second_knots) = (
        knots_of(each, required(surface, f"{axis}knotVector"), count)
        for each, axis, count in zip(stated, "UV", counts, strict=True)
    )
    rows = np.arange(len(points)).reshape(counts, order="F" if is_turned else "C")
    return spline_patches((first, second), (first_knots, second_knots), points[rows], weights[rows])
