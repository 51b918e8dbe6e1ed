"""A hull that is a closed surface of triangles."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import scipy
import shapely

from hullsmith.models.geometry.booleans import with_arcs
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import Box, Placement
from hullsmith.models.geometry.rows import connected
from hullsmith.models.hull.triangles import area_vectors, below, plane_segments

SECTION_TOLERANCE_MM = 1.0
# A plane on the very deck, end or centreline is moved this far inside.
NUDGE_MM = 0.00437
# A deck or bottom may be this rough and still lie in a plane.
ROUGHNESS_MM = 5.0
# The top of the hull is a deck where it is this level, and no further under the depth than this share of it.
LEVEL = 0.9
DEEPEST_DECK = 0.25


class ShapedForm:
    """`remarks` say how the file was understood. `shortfall` says why it is not the whole ship, if it is not."""

    def __init__(self, surface: np.ndarray, source: str, remarks: Sequence[str] = (), shortfall: str = "") -> None:
        self._surface, self._source, self._remarks, self.shortfall = surface, source, remarks, shortfall
        self._sections: dict[Placement, tuple[Outline, ...]] = {}

    @cached_property
    def box(self) -> Box:
        (x0, y0, z0), (x1, y1, z1) = self._surface.min(axis=(0, 1)).tolist(), self._surface.max(axis=(0, 1)).tolist()
        return Box((x0, y0, z0), (x1, y1, z1))

    @property
    def description(self) -> str:
        (aft, starboard, keel), (bow, port, top) = self.box
        metres = (round(size) / 1000 for size in (bow - aft, aft, bow, port - starboard, keel, top))
        sizes = "length {:g} m from x = {:g} to {:g} m, breadth {:g} m, z from {:g} to {:g} m".format(*metres)
        return f"Moulded hull from {self._source}: {'; '.join([sizes, *self._remarks])}."

    def triangles(self) -> np.ndarray:
        return self._surface

    def changed(self, surface: np.ndarray, remark: str) -> "ShapedForm":
        return ShapedForm(surface, self._source, [*self._remarks, remark], self.shortfall)

    def surely_holds(self, box: Box) -> bool:
        return False

    def raised_to(self, depth: float) -> "ShapedForm":
        """With plumb sides up to that height, wherever her deck lies lower."""
        under = below(self._surface, np.array([0, 0, 1.0]), depth - NUDGE_MM / 2)[0]
        areas = area_vectors(under)
        is_deck = areas[:, 2] > LEVEL * np.linalg.norm(areas, axis=1)
        deck = under[is_deck & (under[..., 2].min(axis=1) > (1 - DEEPEST_DECK) * depth)]
        if not len(deck):
            return self
        top, following = deck * (1, 1, 0) + (0, 0, depth), [1, 2, 0]
        walls = (deck, deck[:, following], top[:, following]), (deck, top[:, following], top)
        prisms = [deck[:, ::-1], top, *(np.stack(corners, axis=2).reshape(-1, 3, 3) for corners in walls)]
        return ShapedForm(np.concatenate([self._surface, *prisms]), self._source)

    def section(self, plane: Placement) -> tuple[Outline, ...]:
        if plane not in self._sections:
            self._sections[plane] = self._section(plane)
        return self._sections[plane]

    @cached_property
    def _areas(self) -> np.ndarray:
        return area_vectors(self._surface)

    def _section(self, plane: Placement) -> tuple[Outline, ...]:
        x, y, z = np.moveaxis(self._surface - plane.origin, 2, 0)
        heights = x * plane.normal[0] + y * plane.normal[1] + z * plane.normal[2]
        ends = plane_segments(self._surface, heights - self._inward(heights, plane)) - plane.origin
        area = enclosed_by(ends @ np.array([plane.u, plane.v]).T)
        return with_arcs(shapely.set_precision(area.simplify(SECTION_TOLERANCE_MM), 0.01))

    def _inward(self, heights: np.ndarray, plane: Placement) -> float:
        """How far the plane is moved, to keep clear of faces that lie in it."""
        is_lying = np.abs(heights).max(axis=1) < ROUGHNESS_MM
        facing = float(self._areas[is_lying].sum(axis=0) @ plane.normal)
        if abs(facing) > 1e5 and heights[is_lying].min() < NUDGE_MM and heights[is_lying].max() > -NUDGE_MM:
            return float(heights[is_lying].min() - NUDGE_MM if facing > 0 else heights[is_lying].max() + NUDGE_MM)
        return NUDGE_MM if heights.max() + heights.min() >= 0 else -NUDGE_MM


def enclosed_by(segments: np.ndarray) -> shapely.Geometry:
    """The area that segments (segments, 2 ends, 2) run round."""
    points = segments.reshape(-1, 2)
    # Two that differ by a hair could be rounded apart, and leave the ring open.
    same = connected(len(points), *scipy.spatial.cKDTree(points).query_pairs(1e-5, output_type="ndarray").T)
    ends = points[np.unique(same, return_index=True)[1]][same].reshape(segments.shape).round(4)
    if not len(ends := ends[(ends[:, 0] != ends[:, 1]).any(axis=1)]):
        return shapely.Polygon()
    lines = shapely.union_all(shapely.linestrings(ends), grid_size=1e-4)
    figures = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
    inside = [each for each in figures if _is_enclosed(shapely.get_coordinates(each.point_on_surface()), ends)]
    return shapely.union_all(inside, grid_size=1e-4)


def _is_enclosed(point: np.ndarray, segments: np.ndarray) -> bool:
    """By the number of times that they wind round it, so that faces back to back cancel."""
    (u, v), (next_u, next_v) = (segments - point).transpose(1, 2, 0)
    return bool(abs(np.arctan2(u * next_v - v * next_u, u * next_u + v * next_v).sum()) > np.pi)
