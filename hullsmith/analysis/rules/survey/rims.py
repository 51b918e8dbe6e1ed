"""The edges of bulkheads that end in mid-air, inside a shell that is modelled; and those of panels that hardly turn."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress, pairwise

import numpy as np
import shapely

from hullsmith.analysis.rules.survey.ribs import Rib
from hullsmith.analysis.rules.survey.surfaces import Surface
from hullsmith.analysis.rules.survey.walls import NEAR_MM
from hullsmith.models.geometry.placement import Box, are_parallel
from hullsmith.models.joints.joints import joints_of
from hullsmith.models.mould.mould import Mould
from hullsmith.models.parts import Part
from hullsmith.models.roles import FITTINGS
from hullsmith.models.stretches import Stretch, member_box
from hullsmith.models.structure import Structure

CLEAR_MM = 3 * NEAR_MM
STEP_MM = 100.0


def shell_boxes(stretches: Sequence[Stretch], shaped: Sequence[Part]) -> list[Box]:
    """Around each pair of sides, down to the base line; and around each block's shell among the `shaped` members."""
    sides = [each.box for each in stretches if each.role == "side" and not shaped]
    blocks = {part.component for part in shaped if part.place == "side_port"}
    shell = [part for part in shaped if part.role in ("bottom", "bilge", "side")]
    around = [Box.around(at for part in shell if part.component == name for at in member_box(part)) for name in blocks]
    return around + [
        Box((max(one.low[0], other.low[0]), one.low[1], 0.0), (min(one.high[0], other.high[0]), *other.high[1:]))
        for one in sides
        for other in sides
        if one.high[1] < other.low[1]
    ]


def loose_rim(stretch: Stretch, ribs: Sequence[Rib], shells: Sequence[Box], mould: Mould | None) -> shapely.Geometry:
    """Where no plating meets its edge. Outside the modelled shell the rest of the ship is taken to do so."""
    if stretch.role != "plating" or not shells:
        return shapely.LineString()
    bare = stretch.extent.boundary.difference(_walls(ribs).buffer(CLEAR_MM))
    # A bulkhead across the end of a block is still within it.
    margins = np.array([-NEAR_MM if abs(stretch.chart.normal[0]) > 0.9 else CLEAR_MM, CLEAR_MM, CLEAR_MM])
    steps = []
    for line in shapely.get_parts(shapely.segmentize(bare, STEP_MM)):
        for ends in pairwise(shapely.get_coordinates(line)):
            at = np.array(stretch.chart.point(*np.mean(ends, axis=0).tolist()))
            if any(((box.low + margins < at) & (at < box.high - margins)).all() for box in shells):
                steps.append(ends)
    if mould and steps:
        middles = np.mean(steps, axis=1) @ stretch.chart.axes[:2] + stretch.chart.origin
        steps = list(compress(steps, mould.depths(middles) > NEAR_MM))
    return shapely.MultiLineString(steps)


def shallow_knuckles(structure: Structure, stretch: Stretch, ribs: Sequence[Rib]) -> shapely.Geometry:
    """Where a panel goes on in another at so small an angle that neither stands on the other. It is no support."""
    own = structure.project.panelled
    if not any(sheet.part.component in own for sheet in stretch.sheets):
        return shapely.LineString()
    edges = []
    for panel in (each for each in structure.panels if each.component in own):
        if own[panel.component].status != "removed" and not are_parallel(panel.face, stretch.chart.normal):
            rim = np.array(
                [stretch.chart.local(panel.placement.point(*at)) for at in panel.outline.polygon.exterior.coords]
            )
            edges += [ends[:, :2] for ends in np.stack([rim[:-1], rim[1:]], axis=1) if abs(ends[:, 2]).max() < NEAR_MM]
    met = stretch.extent.boundary.intersection(shapely.MultiLineString(edges).buffer(NEAR_MM, cap_style="flat"))
    bare = shapely.get_parts(met.difference(_walls(ribs).buffer(CLEAR_MM)))
    return shapely.MultiLineString([each for each in bare if each.length > CLEAR_MM])


def imported_knuckles(structure: Structure, stretch: Stretch, ribs: Sequence[Rib]) -> shapely.Geometry:
    """The same where imported plating is butted to any but a bilge."""
    own = {sheet.part.member for sheet in stretch.sheets}
    if not any(sheet.part.is_surveyed for sheet in stretch.sheets):
        return shapely.LineString()
    joints, points = joints_of(structure), [np.empty((0, 3))]
    is_own = np.array([part.member in own for part in joints.parts], bool)
    is_other = ~is_own & np.array([part.is_plate and part.role not in ("bilge", *FITTINGS) for part in joints.parts])
    pairs = np.concatenate([joints.near, joints.near[:, ::-1]])
    for joint in joints.against(pairs[is_own[pairs[:, 0]] & is_other[pairs[:, 1]]]):
        points += joint.lines if joint and joint.kind == "butt" else []
    near = shapely.multipoints(stretch.chart.local_points(np.concatenate(points))[:, :2]).buffer(CLEAR_MM, quad_segs=1)
    bare = shapely.get_parts(stretch.extent.boundary.intersection(near).difference(_walls(ribs).buffer(CLEAR_MM)))
    return shapely.MultiLineString([each for each in bare if each.length > 2 * CLEAR_MM])


def _walls(ribs: Sequence[Rib]) -> shapely.Geometry:
    return shapely.MultiLineString([[rib.start, rib.end] for rib in ribs if rib.kind == "wall"])


def as_hung(rib: Rib, plating: Surface, bulkhead: Surface) -> Rib:
    """A bulkhead whose far edge is loose stands on nothing, so it is only a plate of that depth."""
    wall, loose, depths = bulkhead.stretch, bulkhead.loose, []
    for foot in map(rib.at, np.linspace(0, rib.length, 11)[1::2]):
        at = np.array(wall.chart.local(plating.point(foot))[:2])
        across = np.array(wall.chart.components(plating.normal(foot))[:2])
        ray = shapely.LineString([at - 1e7 * across, at + 1e7 * across])
        edges = shapely.get_coordinates(ray.intersection(wall.extent.boundary))
        if len(edges):
            far = edges[np.abs((edges - at) @ across).argmax()]
            if not loose.dwithin(shapely.Point(far), CLEAR_MM):
                return rib
            depths.append(float(np.linalg.norm(far - at)))
    pieces = tuple(piece._replace(depth=min(depths, default=piece.depth)) for piece in rib.pieces)
    return replace(rib, pieces=pieces, is_hung=bool(depths))
