"""Steel that ends on a flat plate's face runs on to its moulded plane, so that the two are meshed as one.

Builders leave their own members on those planes. Free and imported ones lie where they were put.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from hullsmith.models.derived.midsurface import FlatSheet, MidSurface, Rib, Sheet
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import Box, Vector, added, dot
from hullsmith.models.parts import Part
from hullsmith.models.shapes.surfaces import Facet
from hullsmith.models.shapes.touch import TOUCHING_MM

# Nearer than this the mesher joins them by itself.
MET_MM = 0.01
# The sine of the flattest angle at which one meets another.
LEAST_STEEPNESS = 0.2
SHORTEST_EDGE_MM = 40.0


def met_on_moulded_planes(surface: MidSurface, worn: float = 0.0) -> MidSurface:
    """`worn` is the corrosion that the surface has lost: steel touches where the whole thickness would."""
    if not any(map(_is_placed_freely, surface.parts)):
        return surface
    plates = [replace(each, thickness=each.thickness + worn) for each in surface.sheets if isinstance(each, FlatSheet)]
    boxes = np.array([Facet(each.placement, each.outline).box for each in plates]).reshape(-1, 2, 3)
    reach = np.array([abs(each.offset) + each.thickness / 2 + TOUCHING_MM for each in plates])[:, None]
    low, high = boxes[:, 0] - reach, boxes[:, 1] + reach

    def hosts(part: Part, box: Box) -> list[FlatSheet]:
        near = [plates[index] for index in np.flatnonzero(((low < box.high) & (high > box.low)).all(axis=1))]
        is_free = _is_placed_freely(part) or any(_is_placed_freely(each.part) for each in near)
        return [each for each in near if is_free and each.part.principal != part.principal]

    sheets: list[Sheet] = [
        _run_on(each, hosts(each.part, Facet(each.placement, each.outline).box))
        if isinstance(each, FlatSheet)
        else each
        for each in surface.sheets
    ]
    ribs = [_set_down(rib, hosts(rib.part, Box.around(rib.ends))) if rib.web else rib for rib in surface.ribs]
    return MidSurface(tuple(sheets), tuple(ribs))


def _is_placed_freely(part: Part) -> bool:
    return part.is_finished or part.role in ("plate", "profile")


def _touches(host: FlatSheet, ends: Sequence[Vector]) -> bool:
    """Whether a point or a line lies on the plate or in it, for a fair part of its length."""
    local = [host.placement.local(each) for each in ends]
    reach = host.thickness / 2 + TOUCHING_MM
    if any(abs(height - host.offset) > reach and abs(height) > MET_MM for _, _, height in local):
        return False
    figure = host.outline.polygon.buffer(TOUCHING_MM)
    if len(ends) == 1:
        return bool(shapely.contains_xy(figure, *local[0][:2]))
    return bool(figure.intersection(shapely.LineString([each[:2] for each in local])).length > SHORTEST_EDGE_MM)


def _run_on(sheet: FlatSheet, hosts: Sequence[FlatSheet]) -> FlatSheet:
    """Each corner moves, in its own plane, to the planes that its two edges stand on."""
    own, outer = sheet.placement, sheet.outline.outer
    corners = [own.point(u, v) for u, v, _ in outer]
    gaps: dict[int, list[tuple[float, float, float]]] = defaultdict(list)
    for index, (_, _, bulge) in enumerate(outer):
        pair = index, (index + 1) % len(outer)
        ends = [corners[each] for each in pair]
        across = (each for each in hosts if math.hypot(*own.components(each.placement.normal)[:2]) > LEAST_STEEPNESS)
        if not bulge and (touched := [each for each in across if _touches(each, ends)]):
            plane = min((each.placement for each in touched), key=lambda each: abs(each.local(ends[0])[2]))
            for corner in pair:
                gaps[corner].append((*own.components(plane.normal)[:2], -plane.local(corners[corner])[2]))
    moves = {
        index: np.linalg.lstsq(np.array(rows)[:, :2], np.array(rows)[:, 2], rcond=0.05)[0].tolist()
        for index, rows in gaps.items()
        if max(abs(row[2]) for row in rows) > MET_MM
    }
    if not moves:
        return sheet
    moved = tuple(
        (u + du, v + dv, bulge) for index, (u, v, bulge) in enumerate(outer) for du, dv in [moves.get(index, (0, 0))]
    )
    kept = tuple(
        corner for index, corner in enumerate(moved) if math.dist(corner[:2], moved[(index + 1) % len(moved)][:2]) > 0.1
    )
    outline = Outline(kept, sheet.outline.holes)
    return replace(sheet, outline=outline) if len(kept) > 2 and outline.polygon.is_valid else sheet


def _set_down(rib: Rib, hosts: Sequence[FlatSheet]) -> Rib:
    """Its foot moves along its web, and its offset keeps the steel where it was. An end moves along its length."""
    assert rib.web
    if rib.via:
        return rib
    under = [
        each.placement
        for each in hosts
        if abs(dot(each.placement.normal, rib.web)) > LEAST_STEEPNESS and _touches(each, rib.ends)
    ]
    rises = [[plane.local(end)[2] / dot(plane.normal, rib.web) for end in rib.ends] for plane in under]
    first, last = min(rises, key=lambda pair: abs(pair[0]), default=(0.0, 0.0))
    ends = [added(end, rib.web, -rise) for end, rise in zip(rib.ends, (first, last), strict=True)]
    along = tuple((np.subtract(ends[1], ends[0]) / math.dist(*ends)).tolist())
    for side, end in enumerate(ends):
        across = [each for each in hosts if abs(dot(each.placement.normal, along)) > LEAST_STEEPNESS]
        planes = [each.placement for each in across if _touches(each, [end])]
        ends[side] = added(
            end, along, -min((each.local(end)[2] / dot(each.normal, along) for each in planes), key=abs, default=0)
        )
    if max(map(math.dist, ends, rib.ends)) < MET_MM:
        return rib
    return replace(
        rib, ends=(ends[0], ends[1]), section=rib.section._replace(offset=rib.section.offset + (first + last) / 2)
    )
