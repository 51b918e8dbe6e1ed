"""A drawing's frame. By its lines alone it is a rectangular plate with a hole, so other signs must tell them apart."""

from collections.abc import Sequence

import numpy as np
import shapely

from hullsmith.models.builders.dxf.contours import as_line
from hullsmith.models.geometry.arcs import Edge
from hullsmith.models.geometry.outline import Outline

# ISO and ANSI sheets, long side over short.
PAPERS = 2**0.5, 11 / 8.5, 17 / 11
INNER_BORDER = 0.75


def within_frame(edges: Sequence[Edge], gap: float) -> list[int]:
    """The edges that are clear of a rectangle round all the others, and of the title block that hangs on it."""
    lines = np.array([as_line(edge) for edge in edges])
    kept, whole = np.arange(len(lines)), shapely.box(*shapely.total_bounds(lines))
    inner = _inside(lines, gap)
    if len(inner) and shapely.box(*shapely.total_bounds(lines[inner])).area > INNER_BORDER * whole.area:
        second = inner[_inside(lines[inner], gap)]
        margins = np.abs(shapely.total_bounds(lines[inner]) - whole.bounds)
        # A second border lies close within the first, and has the title block on it.
        if len(second) and margins.max() < 0.1 * whole.area**0.5 and len(inner) - len(second) > 4:
            inner = second
    return list(kept[inner].tolist())


def _inside(lines: np.ndarray, gap: float) -> np.ndarray:
    border, tree = shapely.box(*shapely.total_bounds(lines)).exterior, shapely.STRtree(lines)
    taken = fresh = tree.query(border, "dwithin", gap)
    if not shapely.union_all(shapely.buffer(lines[taken], gap)).contains(border):
        return np.zeros(0, int)
    while len(fresh):
        fresh = np.setdiff1d(tree.query(lines[fresh], "dwithin", gap)[1], taken)
        taken = np.r_[taken, fresh]
    return np.setdiff1d(np.arange(len(lines)), taken)


def looks_framed(plate: Outline, dimensions: np.ndarray) -> bool:
    """For a rectangle with holes. `dimensions` has a point of each dimension line."""
    if len(plate.holes) != 1:
        return False
    hole, size = Outline(plate.holes[0]), plate.size
    is_paper = any(abs(max(size) / min(size) / paper - 1) < 0.002 for paper in PAPERS)
    are_within = len(dimensions) > 1 and shapely.contains_xy(Outline(plate.outer).polygon, dimensions).all()
    is_centred = hole.polygon.centroid.distance(hole.polygon.envelope.centroid) < 0.5
    is_opening = hole.circles and is_centred and hole.area > 0.99 * hole.polygon.convex_hull.area
    return bool(is_paper or are_within or not is_opening)
