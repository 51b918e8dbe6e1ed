"""Plates and bars that were fused into one solid, taken apart again: the broadest plate first, then what is left."""

from collections.abc import Iterator, Sequence
from itertools import product

import cadquery as cq
import numpy as np
import shapely

from hullsmith.models.derived.solids import solid
from hullsmith.models.geometry.booleans import welded, without_gaps
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.models.step.boundaries import Boundary, Face
from hullsmith.models.step.shadows import axes, figure_of, outlines_of
from hullsmith.parametric.profiles import THICKNESS_RANGE_MM

THICKEST_MM = 60.0
# A face is broken by what stands on it over no more than this width.
WIDEST_FOOT_MM = 60.0
# A step in a face that is wider than this is another plate, and no bar's foot.
NARROWEST_STRAKE_MM = 150.0
MOST_FACES, PLANES_TRIED = 20_000, 12
FUZZ_MM = 1e-3
VOLUME_TOLERANCE = 1e-4


def split(boundary: Boundary) -> list[Boundary]:
    """Its broadest plate and the rest, or nothing if it has none."""
    if len(boundary.faces) > MOST_FACES:
        return []
    for plates in _broadest(boundary):
        knife = cq.Compound.makeCompound([solid(each) for each in plates])
        halves = boundary.solid.intersect(knife, tol=FUZZ_MM), boundary.solid.cut(knife, tol=FUZZ_MM)
        pieces = [Boundary(each.clean()) for half in halves for each in half.Solids()]
        if pieces[1:] and abs(sum(each.bulk.volume for each in pieces) / boundary.bulk.volume - 1) < VOLUME_TOLERANCE:
            return pieces
    return []


def _broadest(boundary: Boundary) -> Iterator[list[FlatPlate]]:
    flat = [face for face in boundary.faces if face.kind == "plane"]
    normals, points = (
        np.reshape(each, (-1, 3)) for each in ([face.normal for face in flat], [face.points[0] for face in flat])
    )
    seen, found = np.zeros(len(flat), bool), list[tuple[float, shapely.Geometry, Placement, float]]()
    for row in (row for row in range(len(flat)) if not seen[row] and len(found) < PLANES_TRIED):
        plane, leaning, depths = (
            axes(points[row], normals[row]),
            normals @ normals[row],
            (points[row] - points) @ normals[row],
        )
        is_level = (leaning > 1 - 1e-9) & (np.abs(depths) < 0.01)
        seen |= is_level
        is_behind = (leaning < 1e-9 - 1) & (depths > THICKNESS_RANGE_MM[0] - 0.01) & (depths < THICKEST_MM)
        is_before = (leaning > 1 - 1e-9) & (np.abs(depths) < THICKEST_MM) & ~is_level
        for depth in np.unique(depths[is_behind].round(4)).tolist():
            is_back = is_behind & (np.abs(depths - depth) < 0.01)
            front, back, others = (
                [flat[each] for each in np.flatnonzero(own)]
                for own in (is_level, is_back, (is_behind & ~is_back) | is_before)
            )
            breadth, figure = _figure(front, back, others, plane)
            if breadth > 2.5 * depth:
                found.append((breadth, figure, plane, depth))
    for _, figure, plane, depth in sorted(found, key=lambda each: -round(each[0], 1))[:3]:
        yield [FlatPlate(plane, outline, depth, -depth) for outline in outlines_of(figure, boundary.faces, plane)]


def _figure(
    front: Sequence[Face], back: Sequence[Face], others: Sequence[Face], plane: Placement
) -> tuple[float, shapely.Geometry]:
    """Of the plate between faces on two levels, with its greatest breadth. Its neighbours have faces on others."""
    one, other, steps = (welded([figure_of(face, plane) for face in each]) for each in (front, back, others))
    shared = shapely.get_parts(one.intersection(other))
    if not len(shared := shared[shapely.area(shared) > 1]):
        return 0.0, shapely.Polygon()
    strakes = without_gaps(without_gaps(steps, WIDEST_FOOT_MM), -NARROWEST_STRAKE_MM)
    pieces = shapely.get_parts(
        without_gaps(without_gaps(welded([one, other]), WIDEST_FOOT_MM).difference(strakes), -0.1)
    )
    # A gap that was closed may be a slot, but the knife takes only what is steel.
    own = {
        index
        for index, each in product(range(len(pieces)), shapely.point_on_surface(shared))
        if pieces[index].contains(each)
    }
    figure = shapely.MultiPolygon([pieces[index] for index in sorted(own)])
    return (2 * shapely.maximum_inscribed_circle(figure, 1.0).length if own else 0.0), figure
