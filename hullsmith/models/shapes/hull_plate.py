"""Plating on the smooth surface of a shaped hull."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import ClassVar, Self

import numpy as np
import shapely

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arc_fitting import fitted_outlines
from hullsmith.models.geometry.arcs import Contour
from hullsmith.models.geometry.convex import shadow_of_cells
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.geometry.patches import CUT_SAG_MM, Patch, between, crossed, peaks, through
from hullsmith.models.geometry.placement import Box, Placement, Vector, as_vector, cross, dot, unit
from hullsmith.models.geometry.prism import Prism, Slab
from hullsmith.models.geometry.rows import lengths, units
from hullsmith.models.geometry.skins import Thickened
from hullsmith.models.shapes.contract import AT_ORIGIN, Body, Obstacle, Plating
from hullsmith.models.shapes.developing import developed
from hullsmith.models.shapes.patterns import Pattern
from hullsmith.models.shapes.surfaces import Surface
from hullsmith.models.shapes.touch import TOUCHING_MM, as_rim, is_near, steps_along

# Curved plates keep this far from their seams: the CAD kernel fails on splines that coincide but for rounding.
ROOT_GAP_MM = 0.12
# Edges that turn less than this are one smooth edge of the solid.
SMOOTH = math.radians(3)
CELL_MM = 150.0
# A slab thicker than this is a view, and no plate.
THICKEST_SLAB_MM = 300.0
# The sine of the flattest angle at which a slab cuts the plate, and does not lie on it.
LEAST_STEEPNESS = 0.25


@dataclass(frozen=True)
class HullPlate(Plating):
    """The outline is in the places of the patch. Its own axes are those of `tangent`, a plane at its middle."""

    patch: Patch
    tangent: Placement
    thickness: float
    offset: float
    root_gap: ClassVar[float] = ROOT_GAP_MM

    @classmethod
    def on(cls, patch: Patch, outline: Outline, thickness: float) -> Self:
        """Outside the hull."""
        middle = shapely.get_coordinates(outline.polygon.point_on_surface())
        ahead = unit(as_vector(patch.slopes(middle)[0][0]))
        tangent = Placement(as_vector(patch.at(middle)[0]), ahead, cross(as_vector(patch.normals(middle)[0]), ahead))
        return cls(tangent, outline, patch, tangent, thickness, -thickness)

    @property
    def is_faired(self) -> bool:
        return True

    @property
    def is_developable(self) -> bool:
        return False

    @property
    def depths(self) -> Span:
        return self.offset, self.offset + self.thickness

    @property
    def web(self) -> Span:
        return self.local_box.low[2], self.local_box.high[2]

    @cached_property
    def cells(self) -> np.ndarray:
        """(triangles, 3 corners, 2): places that cover it."""
        lines = [
            np.linspace(*span, 1 + min(math.ceil((span[1] - span[0]) / size), 60))
            for span, size in zip(self.outline.extent, (2 * CELL_MM, CELL_MM), strict=True)
        ]
        boxes = shapely.box(*crossed(lines[0][:-1], lines[1][:-1]).T, *crossed(lines[0][1:], lines[1][1:]).T)
        if not self.outline.is_rectangle:
            boxes = shapely.intersection(boxes, self.outline.polygon.simplify(0.2))
        triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(boxes[shapely.area(boxes) > 0]))
        return np.asarray(shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3])

    @cached_property
    def _samples(self) -> np.ndarray:
        """Places along its edges and within it."""
        figure = self.outline.polygon
        inner = crossed(*(np.linspace(*span, 11)[1:-1] for span in self.outline.extent))
        return np.concatenate(
            [shapely.get_coordinates(figure.segmentize(CELL_MM)), inner[shapely.contains_xy(figure, inner)]]
        )

    def _box(self, depths: Sequence[float], axes: Placement) -> Box:
        points = axes.local_points(np.concatenate([self.patch.at(self._samples, depth) for depth in depths]))
        return Box(as_vector(points.min(axis=0)), as_vector(points.max(axis=0)))

    @cached_property
    def local_box(self) -> Box:
        return self._box(self.depths, self.tangent)

    @cached_property
    def box(self) -> Box:
        return self._box(self.depths, AT_ORIGIN) if self.placement == self.tangent else super().box

    @cached_property
    def moulded_box(self) -> Box:
        return self._box([0.0], AT_ORIGIN)

    @cached_property
    def standard(self) -> tuple[Self, Placement]:
        return replace(self, placement=AT_ORIGIN), self.placement

    @property
    def volume(self) -> float:
        first, second, third = self.patch.at(self.cells.reshape(-1, 2), self.middle).reshape(-1, 3, 3).swapaxes(0, 1)
        return float(lengths(np.cross(second - first, third - first)).sum()) / 2 * self.thickness

    def runs_along(self, direction: Vector) -> bool:
        return direction[0] != 0

    @property
    def body(self) -> Body:
        if self.outline.is_rectangle:
            along, around = map(between, self.patch.knots, self.outline.bounds(-self.root_gap).extent)
            places = crossed(peaks(along), peaks(around))
            points = (self.tangent.local_points(self.patch.at(places, depth)) for depth in self.depths)
            near, far = (through((along, around), each.reshape(len(peaks(along)), -1, 3)) for each in points)
            return Body(Thickened((along, around), (near, far), []))
        outline = self.outline
        if self.root_gap:
            figure = outline.polygon.buffer(-self.root_gap, join_style="mitre")
            outline = max(fitted_outlines(figure, 0.02), key=lambda each: each.area)
        near, far = (self.tangent.local_points(self.patch.net + depth * self.patch.rises) for depth in self.depths)
        return Body(Thickened(self.patch.knots, (near, far), [list(_runs(each)) for each in outline.contours]))

    def footprint(self, slab: Slab) -> tuple[Outline, ...]:
        low, high = self.local_box.reach(self.placement, slab.placement.normal)
        level = dot(slab.placement.origin, slab.placement.normal)
        if high - level < slab.low or low - level > slab.high:
            return ()
        cut = self._cut(slab) if slab.high - slab.low < THICKEST_SLAB_MM else None
        return fitted_outlines(self._shadow(slab), 1.0) if cut is None else fitted_outlines(cut)

    def lines_in(self, plane: Placement) -> list[np.ndarray]:
        """The places along each line in which a plane cuts its moulded surface."""
        within = shapely.intersection(self.outline.polygon, [*map(shapely.LineString, self.patch.cut(plane))] or None)
        lines = shapely.get_parts(shapely.line_merge(shapely.get_parts(shapely.get_parts(within))))
        return [shapely.get_coordinates(each) for each in lines if each.length > 0.1]

    def _cut(self, slab: Slab) -> shapely.Geometry | None:
        """By a thin slab, unless that lies nearly flat on it."""
        middle, reach, strips = (slab.low + slab.high) / 2, (slab.high - slab.low) / 2, []
        levels = [(middle, reach)]
        if not self.outline.is_rectangle and reach > 2 * ROOT_GAP_MM:
            # The round corner of an opening runs on further at one face of the slab than in its middle.
            levels += [(slab.low + ROOT_GAP_MM, 0.0), (slab.high - ROOT_GAP_MM, 0.0)]
        planes = [(slab.placement.shifted(normal=level), half) for level, half in levels]
        lines = [(plane, half, line) for plane, half in planes for line in self.lines_in(plane)]
        for plane, half, line in lines:
            normals = self.patch.normals(line) @ plane.axes.T
            steepness, spread = lengths(normals[:, :2]), half * np.abs(normals[:, 2])
            if steepness.min() < LEAST_STEEPNESS:
                return None
            points, inward = plane.local_points(self.patch.at(line))[:, :2], units(normals[:, :2])
            outer, inner = (
                points + inward * (depth / steepness)[:, None]
                for depth in (self.depths[0] - spread, self.depths[1] + spread)
            )
            strips.append(shapely.make_valid(shapely.Polygon(np.concatenate([outer, inner[::-1]]))))
        is_grazed = not strips and abs(dot(self.placement.normal, slab.placement.normal)) > 0.7
        return None if is_grazed else shapely.union_all(strips)

    def _shadow(self, slab: Slab) -> shapely.Geometry:
        """Each cell is a prism."""
        faces = [slab.placement.local_points(self.patch.at(self.cells.reshape(-1, 2), depth)) for depth in self.depths]
        corners = np.concatenate([each.reshape(-1, 3, 3) for each in faces], axis=1)
        return shadow_of_cells(corners, (slab.low, slab.high), TOUCHING_MM)

    def room_for(self, other: Obstacle) -> tuple[Outline, ...]:
        """Only a cut-out takes from it, as the shell runs through at every junction."""
        if not (isinstance(other, Prism) and other.is_convex):
            return ()
        figure = self.outline.bounds(10).polygon
        for plane in other.faces(CUT_SAG_MM):
            figure = figure.intersection(self.patch.side_of(plane))
        return fitted_outlines(figure, 0.02 if other.outline.is_rectangle else 3 * CUT_SAG_MM)

    def rim(self) -> np.ndarray:
        places = np.stack(steps_along(self.outline.edges()), axis=-1)
        faces = (self.tangent.local_points(self.patch.at(places.reshape(-1, 2), depth)) for depth in self.depths)
        return as_rim([list(each.T.reshape(3, *places.shape[:2])) for each in faces])

    def touches(self, points: np.ndarray) -> np.ndarray:
        flat, found = points.reshape(-1, 3), np.zeros(math.prod(points.shape[:-1]), bool)
        low, high = self.local_box.grown(5 * TOUCHING_MM)
        if len(rows := np.flatnonzero(((flat > low) & (flat < high)).all(axis=1))):
            along, around, heights = self.patch.local(flat[rows] @ self.tangent.axes + self.tangent.origin).T
            is_level = np.abs(heights - self.middle) < self.thickness / 2 + TOUCHING_MM
            found[rows] = is_level & is_near(self.outline, along, around)
        return found.reshape(points.shape[:-1])

    def surfaces(self) -> Iterator[Surface]:
        chart, figure = self.patch.chart, self.outline.polygon
        bays = [
            figure.intersection(shapely.box(low, -1e7, high, 1e7)) for low, high in pairwise(chart.stations.tolist())
        ]
        is_plain = self.outline.is_rectangle
        figure = shapely.union_all(bays, grid_size=1e-5)
        charted = shapely.transform(figure if is_plain else figure.segmentize(CELL_MM), chart.charted)
        if is_plain:
            yield Surface(
                chart,
                Outline.of(
                    arcs.without_repeats([(u, v, 0.0) for u, v in charted.simplify(1e-6).exterior.coords], 0.05)
                ),
                self.thickness,
                self.middle,
            )
        else:
            yield from (Surface(chart, each, self.thickness, self.middle) for each in fitted_outlines(charted))

    def pattern(self) -> Pattern:
        return developed(self.patch, self.outline, self.middle, self.thickness, self.tangent)


def _runs(contour: Contour) -> Iterator[np.ndarray]:
    """Its smooth edges, each as places that a spline through them follows."""
    edges = list(arcs.edges(contour))
    corners = [index for index, edge in enumerate(edges) if _is_corner(edges[index - 1], edge)]
    corners = corners if len(corners) > 1 else [0, len(edges) // 2]
    for first, last in pairwise([*corners, corners[0] + len(edges)]):
        own = (edges * 2)[first:last]
        if len(own) == 1 and not own[0].bulge:
            yield np.array([own[0].start, own[0].end])
            continue
        counts = (max(math.ceil(edge.length / 100), math.ceil(abs(edge.sweep) / 0.15), 1) for edge in own)
        yield np.concatenate(
            [*(edge.points(np.arange(count) / count) for edge, count in zip(own, counts, strict=True)), [own[-1].end]]
        )


def _is_corner(before: arcs.Edge, after: arcs.Edge) -> bool:
    """A spline would not stay straight beside an arc, so a long line ends there too."""
    is_kinked = math.dist(before.heading(1), after.heading(0)) > SMOOTH
    return is_kinked or any(not edge.bulge and edge.length > 200 for edge in (before, after))
