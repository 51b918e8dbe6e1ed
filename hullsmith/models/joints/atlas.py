"""Many surfaces, asked at once. `index` says which surface each row is meant for."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.curves import on_arcs
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.rows import grouped, lengths, units
from hullsmith.models.shapes.contract import AT_ORIGIN
from hullsmith.models.shapes.surfaces import Facet, Surface

FIGURE_SAG_MM = 0.1
_GRID = np.stack(np.meshgrid(*[np.linspace(0, 1, 9)] * 2), axis=-1).reshape(-1, 2)


@dataclass(frozen=True)
class Rims:
    """Every edge of every outline, contour by contour. Points of a chart are complex numbers."""

    surface: np.ndarray
    start: np.ndarray
    end: np.ndarray
    sweep: np.ndarray
    outward: np.ndarray
    """(edges, 2): the way off the steel, at the middle of each."""

    def charted(self, rows: np.ndarray, shares: np.ndarray | float) -> np.ndarray:
        along = on_arcs(self.sweep[rows], np.broadcast_to(shares, rows.shape))
        found = self.start[rows] + (self.end[rows] - self.start[rows]) * along
        return np.column_stack([found.real, found.imag])


class Atlas:
    def __init__(self, surfaces: Sequence[Surface]) -> None:
        self.surfaces = surfaces
        self.is_curved = np.array([each.plane is None for each in surfaces], bool)
        planes = [each.plane or AT_ORIGIN for each in surfaces]
        self._origins = np.array([each.origin for each in planes]).reshape(-1, 3)
        self._axes = np.array([(each.u, each.v, each.normal) for each in planes]).reshape(-1, 3, 3)

    def __len__(self) -> int:
        return len(self.surfaces)

    def at(self, index: np.ndarray, charted: np.ndarray) -> np.ndarray:
        flat = self._origins[index] + np.einsum("ni,nij->nj", charted, self._axes[index, :2])
        return self._with_curved(flat, "at", index, charted)

    def local(self, index: np.ndarray, points: np.ndarray) -> np.ndarray:
        flat = np.einsum("nij,nj->ni", self._axes[index], points - self._origins[index])
        return self._with_curved(flat, "local", index, points)

    def normals(self, index: np.ndarray, points: np.ndarray) -> np.ndarray:
        return self._with_curved(self._axes[index, 2], "normals", index, points)

    def _with_curved(self, found: np.ndarray, question: str, index: np.ndarray, given: np.ndarray) -> np.ndarray:
        curved = np.flatnonzero(self.is_curved[index])
        for number, rows in grouped(index[curved]):
            found[curved[rows]] = getattr(self.surfaces[number].carrier, question)(given[curved[rows]])
        return found

    def holds(self, index: np.ndarray, charted: np.ndarray, margin: np.ndarray | float = 0.0) -> np.ndarray:
        """Whether each point of a chart is on the plating, or within the margin of it."""
        extents, margins = self._extents[index], np.broadcast_to(margin, index.shape)
        beyond = np.maximum(np.maximum(extents[..., 0] - charted[:, :2], charted[:, :2] - extents[..., 1]), 0)
        found = lengths(beyond) <= margins
        rows = np.flatnonzero(found & ~self._is_rectangle[index])
        found[rows] = shapely.intersects_xy(self.figures[index[rows]], charted[rows, 0], charted[rows, 1])
        rows = rows[~found[rows] & (margins[rows] > 0)]
        found[rows] = shapely.dwithin(self.figures[index[rows]], shapely.points(charted[rows, :2]), margins[rows])
        return np.asarray(found)

    def onto(self, points: np.ndarray, rows: np.ndarray, index: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """The points, each moved as little as takes it to all the surfaces that its rows name."""
        heights = self.local(index, points[rows])[:, 2]
        off, moved = np.unique(rows[np.abs(heights) > 1e-7]), points.copy()
        chosen = np.isin(rows, off)
        normals, own = self.normals(index[chosen], points[rows[chosen]]), np.searchsorted(off, rows[chosen])
        pulls, stiffness, weighted = (
            np.zeros((len(off), 3)),
            np.zeros((len(off), 3, 3)),
            normals * weights[chosen, None],
        )
        np.add.at(pulls, own, -weighted * heights[chosen, None])
        np.add.at(stiffness, own, weighted[:, :, None] * normals[:, None, :])
        # Surfaces that are nearly parallel would meet far away, so they count as one.
        strengths, axes = np.linalg.eigh(stiffness)
        shares = np.einsum("nik,ni->nk", axes, pulls) / np.where(strengths > 0.01, strengths, np.inf)
        moved[off] += np.einsum("nik,nk->ni", axes, shares)
        return moved

    @cached_property
    def figures(self) -> np.ndarray:
        return np.array([_figure(each.outline) for each in self.surfaces], dtype=object)

    @cached_property
    def _extents(self) -> np.ndarray:
        return np.array([each.outline.extent for each in self.surfaces]).reshape(-1, 2, 2)

    @cached_property
    def _is_rectangle(self) -> np.ndarray:
        return np.array([each.outline.is_rectangle for each in self.surfaces], bool)

    @cached_property
    def boxes(self) -> np.ndarray:
        """(surfaces, 2 corners, 3)."""
        return np.array([_box(each) for each in self.surfaces]).reshape(-1, 2, 3)

    @cached_property
    def depths(self) -> np.ndarray:
        """(surfaces, 2): where the steel lies along the normal."""
        middles = np.array([(each.offset, each.thickness / 2) for each in self.surfaces]).reshape(-1, 2)
        return np.asarray(middles @ np.array([(1, 1), (-1, 1)]))

    @cached_property
    def rims(self) -> Rims:
        table = np.array(
            [
                (number, *start, *end, bulge, 1 if contour is each.outline.outer else -1)
                for number, each in enumerate(self.surfaces)
                for contour in each.outline.contours
                for start, end, bulge in arcs.edges(contour)
            ]
        ).reshape(-1, 7)
        surface, u0, v0, u1, v1, bulge, sense = table.T
        outward = sense[:, None] * units(np.column_stack([v1 - v0, u0 - u1]))
        return Rims(surface.astype(int), u0 + 1j * v0, u1 + 1j * v1, 4 * np.arctan(bulge), outward)

    def on_rims(self, rows: np.ndarray, shares: np.ndarray | float) -> np.ndarray:
        return self.at(self.rims.surface[rows], self.rims.charted(rows, shares))


@lru_cache(maxsize=4096)
def _figure(outline: Outline) -> shapely.Geometry:
    outer, *holes = (arcs.chords(contour, FIGURE_SAG_MM) for contour in outline.contours)
    figure = shapely.Polygon(outer if len(outer) > 2 else None, [hole for hole in holes if len(hole) > 2])
    # An edge that has run on may fold a notch flat.
    figure = figure if figure.is_valid else shapely.make_valid(figure, method="structure", keep_collapsed=False)
    shapely.prepare(figure)
    return figure


def _box(surface: Surface) -> np.ndarray:
    if surface.plane:
        return np.array(Facet(surface.plane, surface.outline).box)
    low, high = np.transpose(surface.outline.extent)
    points = surface.carrier.at(low + _GRID * (high - low))
    # What bulges between those points is less than this.
    spare = 0.02 * min(surface.outline.size) + np.abs(np.diff(points.reshape(9, 9, 3), 2, axis=1)).max() / 4
    return np.array([points.min(axis=0) - spare, points.max(axis=0) + spare])
