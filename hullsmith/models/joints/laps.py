"""Parallel plates that touch, lapped or butted a little out of line, are put on one moulded plane."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import shapely

from hullsmith.models.derived.midsurface import Sheet
from hullsmith.models.geometry.carriers import Plane
from hullsmith.models.geometry.neighbours import overlapping_rows
from hullsmith.models.geometry.rows import connected, dots
from hullsmith.models.joints.atlas import Atlas
from hullsmith.models.joints.hosts import MET_MM, OVER_AIR_MM
from hullsmith.models.joints.meetings import SAME_MM
from hullsmith.models.shapes.touch import TOUCHING_MM

PARALLEL = 1 - 1e-8
# Plates that only share a corner, or cross edge to edge, are not lapped.
SHORTEST_LAP_MM = 40.0


def on_shared_planes(sheets: Sequence[Sheet], gap: float) -> list[Sheet]:
    """Each keeps its steel where it was, by its offset. Built plating stays, or else the greater area does.

    Faces touch that are `gap` apart.
    """
    planes = _Planes(sheets, gap)
    placed = {
        layer for layer, own in planes.layers.items() if not all(sheets[row].part.is_placed_freely for row in own)
    }
    waiting = sorted(
        planes.lapped - placed, key=lambda layer: -round(sum(sheets[row].area for row in planes.layers[layer]))
    )
    while waiting:
        moves = ((layer, base) for layer in waiting for base in planes.bases(layer) if base[0] in placed)
        layer = next((layer for layer, (_, row) in moves if planes.move(layer, row)), waiting[0])
        placed.add(layer)
        waiting.remove(layer)
    return planes.sheets


class _Planes:
    """A layer is plates that butt in one plane, and so can only move together."""

    def __init__(self, sheets: Sequence[Sheet], gap: float) -> None:
        self.sheets, self._atlas = list(sheets), Atlas(sheets)
        charted = np.array([np.mean(each.outline.extent, axis=1) for each in sheets]).reshape(-1, 2)
        self._middles = self._atlas.at(np.arange(len(sheets)), charted)
        one, other, heights = self._touching_pairs(gap)
        self._layer = connected(len(sheets), one[np.abs(heights) < MET_MM], other[np.abs(heights) < MET_MM]).tolist()
        self.layers, self._touching = defaultdict[int, list[int]](list), defaultdict[int, list[int]](list)
        for row, layer in enumerate(self._layer):
            self.layers[layer].append(row)
        for first, second in zip([*one.tolist(), *other.tolist()], [*other.tolist(), *one.tolist()], strict=True):
            if self._layer[first] != self._layer[second]:
                self._touching[first].append(second)
        self.lapped = {self._layer[row] for row in self._touching}

    def bases(self, layer: int) -> list[tuple[int, int]]:
        """The layers that it touches, each with one of its sheets."""
        return list({self._layer[other]: other for row in self.layers[layer] for other in self._touching[row]}.items())

    def move(self, layer: int, base: int) -> bool:
        """Onto the plane of that sheet, unless it would then lie on plating that it only stands over, as on a pad."""
        carrier, own = self.sheets[base].carrier, self.layers[layer]
        if any(self._is_over_air(row, base) for row in own):
            return False
        for row in own:
            sheet, middle = self.sheets[row], self._middles[row, None]
            shift = -float(
                carrier.local(middle)[0, 2] * dots(carrier.normals(middle), sheet.carrier.normals(middle))[0]
            )
            assert sheet.plane
            self.sheets[row] = replace(
                sheet, carrier=Plane(sheet.plane.shifted(normal=shift)), offset=sheet.offset - shift
            )
        return True

    def _is_over_air(self, row: int, base: int) -> bool:
        atlas, carrier = self._atlas, self.sheets[base].carrier
        reach = abs(float(carrier.local(self._middles[row, None])[0, 2])) + np.abs(atlas.depths).max()
        is_near = (
            (atlas.boxes[:, 0] < atlas.boxes[row, 1] + 2 * reach)
            & (atlas.boxes[:, 1] > atlas.boxes[row, 0] - 2 * reach)
        ).all(axis=1)
        level = [
            other
            for other in np.flatnonzero(is_near).tolist()
            if (plane := self.sheets[other].plane) and self._layer[other] != self._layer[row]
            if abs(carrier.normals(self._middles[other, None])[0] @ plane.normal) > PARALLEL
            and abs(carrier.local(np.array([plane.origin]))[0, 2]) < SAME_MM
        ]
        bare = self._seen(row, level).difference(self._seen(row, set(level).intersection(self._touching[row])))
        return not bare.intersection(atlas.figures[row]).buffer(-OVER_AIR_MM / 4).is_empty

    def _seen(self, row: int, others: Iterable[int]) -> shapely.Geometry:
        """Those sheets, in the chart of one."""
        chart, sheets = self.sheets[row].carrier, self.sheets
        return shapely.union_all(
            [
                shapely.transform(
                    self._atlas.figures[other], lambda at, own=sheets[other]: chart.local(own.carrier.at(at))[:, :2]
                )
                for other in others
            ],
            grid_size=1e-3,
        )

    def _touching_pairs(self, gap: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Where one is free or imported; and how far apart their planes are."""
        atlas = self._atlas
        reach = np.abs(atlas.depths).max(axis=1)[:, None, None] * np.array([[-1], [1]])
        one, other = overlapping_rows(atlas.boxes + reach, atlas.boxes + reach, -gap)
        is_free = np.array([each.part.is_placed_freely for each in self.sheets], bool)
        chosen = (one < other) & (is_free[one] | is_free[other]) & ~atlas.is_curved[one] & ~atlas.is_curved[other]
        one, other = one[chosen], other[chosen]
        middles = self._middles[other]
        senses, heights = (
            dots(atlas.normals(one, middles), atlas.normals(other, middles)),
            atlas.local(one, middles)[:, 2],
        )
        steel = np.sort(heights[:, None] + senses[:, None] * atlas.depths[other], axis=1)
        apart = np.maximum(steel[:, 0] - atlas.depths[one, 1], atlas.depths[one, 0] - steel[:, 1])
        near = np.flatnonzero((np.abs(senses) > PARALLEL) & (apart < gap))
        near = near[np.array([self._share_an_edge(one[row], other[row]) for row in near], bool)]
        return one[near], other[near], heights[near]

    def _share_an_edge(self, one: int, other: int) -> bool:
        seen = self._seen(one, [other]).buffer(TOUCHING_MM, join_style="mitre")
        return bool(self._atlas.figures[one].intersection(seen).length > 2 * SHORTEST_LAP_MM)
