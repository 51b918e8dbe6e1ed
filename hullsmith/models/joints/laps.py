"""Parallel plates that touch, lapped or butted a little out of line, are put on one moulded plane."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from hullsmith.models.derived.midsurface import Sheet
from hullsmith.models.geometry.carriers import Plane
from hullsmith.models.geometry.neighbours import overlapping_rows
from hullsmith.models.geometry.rows import connected, dots, grouped
from hullsmith.models.joints.atlas import Atlas
from hullsmith.models.shapes.touch import TOUCHING_MM

PARALLEL = 1 - 1e-8
# Plates that only share a corner, or cross edge to edge, are not lapped.
SHORTEST_LAP_MM = 40.0


def on_shared_planes(sheets: Sequence[Sheet], gap: float) -> list[Sheet]:
    """Each keeps its steel where it was, by its offset. Built plating stays, or else the greater area does.

    Faces touch that are `gap` apart.
    """
    atlas, found = Atlas(sheets), list(sheets)
    one, other = _touching(atlas, sheets, gap)
    for _, rows in grouped(connected(len(sheets), one, other)):
        if len(rows) < 2:
            continue
        first, origins = np.full(len(rows), rows[0]), atlas.at(rows, _middles(atlas, rows))
        levels, areas = atlas.local(first, origins)[:, 2], defaultdict[float, list[float]](lambda: [0.0, 0.0])
        for row, level in zip(rows.tolist(), levels.round(3).tolist(), strict=True):
            areas[level][sheets[row].part.is_placed_freely] += sheets[row].area
        level = max(areas, key=lambda level: (np.round(areas[level]).tolist(), level))
        senses = np.sign(dots(atlas.normals(rows, origins), atlas.normals(first, origins)))
        for row, shift in zip(rows.tolist(), (senses * (level - levels)).tolist(), strict=True):
            if abs(shift) > 0.001 and (plane := sheets[row].plane):
                moved = Plane(plane.shifted(normal=shift))
                found[row] = replace(sheets[row], carrier=moved, offset=sheets[row].offset - shift)
    return found


def _middles(atlas: Atlas, rows: np.ndarray) -> np.ndarray:
    return np.array([np.mean(atlas.surfaces[row].outline.extent, axis=1) for row in rows]).reshape(-1, 2)


def _touching(atlas: Atlas, sheets: Sequence[Sheet], gap: float) -> tuple[np.ndarray, np.ndarray]:
    reach = np.abs(atlas.depths).max(axis=1)[:, None, None] * np.array([[-1], [1]])
    one, other = overlapping_rows(atlas.boxes + reach, atlas.boxes + reach, -gap)
    is_free = np.array([each.part.is_placed_freely for each in sheets], bool)
    # Builders run flanges on through each other, so of built steel only the plating of two components can lap.
    is_plating = np.array([not (each.part.ending or each.part.is_flange) for each in sheets], bool)
    components = np.unique([each.part.component for each in sheets], return_inverse=True)[1]
    may_lap = (
        is_free[one] | is_free[other] | (is_plating[one] & is_plating[other] & (components[one] != components[other]))
    )
    chosen = (one < other) & may_lap & ~atlas.is_curved[one] & ~atlas.is_curved[other]
    one, other = one[chosen], other[chosen]
    middles = atlas.at(other, _middles(atlas, np.arange(len(sheets)))[other])
    senses = dots(atlas.normals(one, middles), atlas.normals(other, middles))
    steel = np.sort(atlas.local(one, middles)[:, 2:] + senses[:, None] * atlas.depths[other], axis=1)
    apart = np.maximum(steel[:, 0] - atlas.depths[one, 1], atlas.depths[one, 0] - steel[:, 1])
    near = np.flatnonzero((np.abs(senses) > PARALLEL) & (apart < gap))
    near = near[np.array([_share_an_edge(atlas, one[row], other[row]) for row in near], bool)]
    return one[near], other[near]


def _share_an_edge(atlas: Atlas, one: int, other: int) -> bool:
    chart, own = atlas.surfaces[one].carrier, atlas.surfaces[other].carrier
    seen = shapely.transform(atlas.figures[other], lambda points: chart.local(own.at(points))[:, :2])
    if not shapely.dwithin(atlas.figures[one], seen, TOUCHING_MM):
        return False
    shared = atlas.figures[one].intersection(seen.buffer(TOUCHING_MM, join_style="mitre"))
    return bool(shared.length > 2 * SHORTEST_LAP_MM)
