"""The fields that the lines cut each sheet into. A side is a number: twice its chain, and one more if run back."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely

from hullsmith.analysis.fe.mesh import Floats, Integers
from hullsmith.analysis.fe.meshing.chains import Chains
from hullsmith.errors import InputError
from hullsmith.models.derived.midsurface import Sheet
from hullsmith.models.geometry.rows import counted, grouped, lengths
from hullsmith.models.joints.meetings import SAME_MM

SAG_MM = 0.2


@dataclass
class Face:
    """Its rings are of sides, the outer one first and counter-clockwise in the chart of the first of its sheets.

    It has several sheets where plates are lapped. `chains` and `points` lie within it.
    """

    sheets: list[int]
    rings: list[list[int]]
    chains: list[int] = field(default_factory=list)
    points: list[int] = field(default_factory=list)

    @property
    def every_chain(self) -> list[int]:
        return [*(side // 2 for ring in self.rings for side in ring), *self.chains]


def faces(chains: Chains) -> list[Face]:
    network, found = chains.network, dict[frozenset[int], Face]()
    sheets, owned, drawn = network.surface.sheets, chains.owned(network.line_sheets), _Drawing(chains)
    pinned = {sheet: network.point_sheets[rows, 0] for sheet, rows in grouped(network.point_sheets[:, 1])}
    is_end = np.isin(np.arange(len(network.points)), chains.ends)
    for number, rows in grouped(owned[:, 1]):
        if number < len(sheets):
            own = owned[rows, 0]
            loose = np.setdiff1d(pinned[number][is_end[pinned[number]]], chains.ends[own])
            for face in _faces_of(drawn, number, own, loose):
                first = found.setdefault(frozenset(side // 2 for side in face.rings[0]), face)
                if first is not face and all(_is_beside(chains, first, each, number) for each in first.sheets):
                    first.sheets.append(number)
    return list(found.values())


class _Drawing:
    """Each chain as a row of points. The first two within it carry its two sides, so that a ring shows its way."""

    def __init__(self, chains: Chains) -> None:
        self.chains, lines, points = chains, chains.lines, chains.network.points
        counts = np.ceil(np.sqrt(lengths(lines.bow) / SAG_MM)).astype(int).clip(1)
        counts[chains.firsts[:-1]] = counts[chains.firsts[:-1]].clip(3)
        rows, steps = counted(counts)
        self._points = np.concatenate([points, lines[rows].at(steps / counts[rows])])
        self._firsts = np.r_[0, np.cumsum(counts)][chains.firsts]

    def lines(self, sheet: Sheet, own: Integers) -> np.ndarray:
        counts = self._firsts[own + 1] - self._firsts[own] + 1
        rows, steps = counted(counts)
        index = len(self.chains.network.points) + self._firsts[own][rows] + steps
        index[steps == 0], index[steps == counts[rows] - 1] = self.chains.ends[own].T
        # Each point is charted once, so that ends agree to the last bit.
        distinct, repeats = np.unique(index, return_inverse=True)
        charted = sheet.carrier.local(self._points[distinct])[repeats]
        charted[:, 2] = np.where((steps == 1) | (steps == 2), 2 * own[rows] + steps - 1, -1)
        return np.asarray(shapely.linestrings(charted, indices=rows))


def _faces_of(drawn: _Drawing, number: int, own: Integers, loose: Integers) -> Iterator[Face]:
    network = drawn.chains.network
    sheet, figure = network.surface.sheets[number], network.atlas.figures[number]
    lines = drawn.lines(sheet, own)
    cells = shapely.get_parts(shapely.polygonize(lines))
    cells = shapely.orient_polygons(cells[shapely.intersects(figure, shapely.point_on_surface(cells))])
    if abs(shapely.area(cells).sum() - figure.area) > SAME_MM * figure.length:
        raise InputError(f"the mesher cannot follow the edges of {sheet.part.member}; check it for slivers")
    rings, cell = shapely.get_rings(cells, return_index=True)
    coordinates, ring = shapely.get_coordinates(rings, include_z=True, return_index=True)
    marks = np.flatnonzero(coordinates[:, 2] >= 0)[::2]
    sides, bounds = coordinates[marks, 2].astype(int), np.searchsorted(ring[marks], np.arange(len(rings) + 1))
    found, listed = [Face([number], []) for _ in cells], sides.tolist()
    for index, (first, last) in zip(cell.tolist(), pairwise(bounds.tolist()), strict=True):
        found[index].rings.append(listed[first:last])
    if (is_inner := ~np.isin(own, sides // 2)).any() or len(loose):
        tree = shapely.STRtree(cells)
        for row, index in tree.query(shapely.get_point(lines[is_inner], 1), "within").T.tolist():
            found[index].chains.append(int(own[is_inner][row]))
        for row, index in tree.query(shapely.points(sheet.carrier.local(network.points[loose])), "within").T.tolist():
            found[index].points.append(int(loose[row]))
    yield from found


def _is_beside(chains: Chains, face: Face, one: int, other: int) -> bool:
    """Whether two sheets are layers there. Flanges that run on through each other are the same steel twice."""
    atlas, pair = chains.network.atlas, np.array([one, other])
    normals: Floats = atlas.normals(pair, chains.network.points[chains.ends[[face.rings[0][0] // 2] * 2, 0]])
    (low, high), (under, over) = atlas.depths[one], np.sort(atlas.depths[other] * (normals[0] @ normals[1]))
    return bool(min(high, over) - max(low, under) < min(high - low, over - under) / 2)
