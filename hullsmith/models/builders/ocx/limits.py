"""The contour of a flat plate for which an OCX file gives only its limits."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import shapely

from hullsmith.models.builders.ocx.curves import Piece, close_points, in_plane, pieces_of
from hullsmith.models.builders.ocx.surfaces import plane_of, surfaces_of
from hullsmith.models.geometry.arc_fitting import fitted_outlines
from hullsmith.models.geometry.placement import Placement
from hullsmith.parametric.ocx_document import Document, Element, NotUnderstoodError, child, children, tag
from hullsmith.parametric.schema.fields import FARTHEST_MM

# Limits that stop this short of each other still meet.
REACH_MM = 2.0


def limited(document: Document, plate: Element, panel: Element | None) -> list[Piece]:
    """Of the fields that its own limits, its panel's and the seams leave, the one that has its declared centre."""
    surfaces = surfaces_of(document, plate, panel)
    if len(surfaces) != 1 or not (plane := plane_of(document, surfaces[0])):
        raise NotUnderstoodError("it has no OuterContour")
    limits = children(child(plate, "LimitedBy"))
    if not limits:
        limits = children(child(panel, "OuterContour")) or children(child(panel, "LimitedBy"))
        limits += children(child(panel, "SplitBy"))
    lines = [line for each in limits for line in _lines(document, each, plane)]
    fields = shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(lines, grid_size=1e-4))))
    fields = fields[shapely.area(fields) > shapely.length(fields) * REACH_MM]
    if len(fields) > 1 and (centre := document.declared_centre(plate)) is not None:
        fields = fields[shapely.intersects_xy(fields, plane.local_points(centre[None])[:, :2])]
    if len(fields) != 1:
        raise NotUnderstoodError("it has no OuterContour, and its limits do not enclose one plate")
    return in_plane(plane, fitted_outlines(fields[0])[0].outer)


def _lines(document: Document, limit: Element, plane: Placement) -> Iterator[shapely.LineString]:
    target = limit
    if tag(limit).endswith("Ref"):
        with suppress(NotUnderstoodError):
            target = document.target(limit)
        others = [plane_of(document, each) for each in surfaces_of(document, target) or [target]]
        if len(others) == 1 and others[0]:
            yield from _crossing(plane, others[0].shifted(normal=document.value(limit, "Offset", 0)))
            return
    pieces = pieces_of(document, trace if (trace := child(target, "TraceLine")) is not None else target)
    if not pieces and (bounds := child(limit, "ContourBounds")) is not None:
        raise NotUnderstoodError(f"it has no OuterContour, and its {tag(bounds)} do not say how a curved limit runs")
    for piece in pieces:
        points = plane.local_points(close_points([piece]))[:, :2]
        first, last = (points[end] - points[inner] for end, inner in ((0, 1), (-1, -2)))
        before, after = (REACH_MM * each / (np.linalg.norm(each) or 1) for each in (first, last))
        yield shapely.LineString([points[0] + before, *points, points[-1] + after])


def _crossing(plane: Placement, other: Placement) -> Iterator[shapely.LineString]:
    across = np.array(plane.components(other.normal)[:2])
    if (sine := float(np.linalg.norm(across))) > 0.01:
        middle = -other.local(plane.origin)[2] * across / sine**2
        along = 4 * FARTHEST_MM * across[::-1] * (1, -1) / sine
        yield shapely.LineString([middle - along, middle + along])
