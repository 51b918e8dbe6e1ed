"""A profile that is bent in the plane of its web to follow a shaped hull."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import pairwise
from typing import Self

import numpy as np
import shapely

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arc_fitting import fitted_outlines
from hullsmith.models.geometry.arcs import Contour
from hullsmith.models.geometry.carriers import Plane
from hullsmith.models.geometry.courses import Course, Flanged, Rail
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.geometry.patches import between, peaks, through
from hullsmith.models.geometry.placement import Box, Placement, Vector, are_parallel, as_vector, dot
from hullsmith.models.geometry.prism import TOUCH_MM, Prism, Slab
from hullsmith.models.geometry.rows import lengths, units
from hullsmith.models.geometry.skins import Tube
from hullsmith.models.shapes.contract import AT_ORIGIN, Body, Obstacle, Profiled
from hullsmith.models.shapes.end_cuts import ABOVE_FOOT_MM, end_cuts
from hullsmith.models.shapes.patterns import CURVE_STEP_MM, Curve
from hullsmith.models.shapes.sections import cope_outline, head_depth, section_moments, section_outline
from hullsmith.models.shapes.surfaces import Facet, Foot, Surface
from hullsmith.models.shapes.touch import TOUCHING_MM, as_rim, is_near, steps_along
from hullsmith.models.shapes.walls import walls
from hullsmith.parametric.profiles import Profile

# A slab thicker than this is a view, and no plate.
THICKEST_PLATE_MM = 100.0
# The sine of the flattest angle at which it passes through a slot.
LEAST_STEEPNESS = 0.4
_STEPS = np.array([0.0, 1.0]).reshape(2, 1, 1)


@dataclass(frozen=True)
class FairedBar(Profiled):
    """The course lies in the plane (u, v), and the flange points along the normal.

    The outline is in (run along the course, height). Each end is one straight cut.
    """

    profile: Profile
    course: Course

    @property
    def is_faired(self) -> bool:
        return True

    @property
    def web(self) -> Span:
        face = self.profile.web_thickness / 2
        return self.profile.sideways if self.profile.is_convex else (-face, face)

    @cached_property
    def cuts(self) -> np.ndarray:
        return end_runs(self.outline, self.profile.height)

    @cached_property
    def _corners(self) -> np.ndarray:
        return self.course.at(self.cuts, np.array([[0.0], [self.profile.height]]))

    def _ends(self, heights: np.ndarray) -> np.ndarray:
        """(heights, start and end): the runs at which its cuts, which are straight in the plane, have those heights."""
        runs = self.cuts[0] + np.outer(heights / self.profile.height, self.cuts[1] - self.cuts[0])
        if (self.cuts[0] == self.cuts[1]).all():
            return np.asarray(runs)
        across, levels = (self._corners[1] - self._corners[0])[:, ::-1] * (1, -1), heights[:, None]
        for _ in range(2):
            here, ahead = ((self.course.at(runs + _STEPS, levels) - self._corners[0]) * across).sum(axis=3)
            runs = runs - here / (ahead - here)
        return np.asarray(runs)

    def _strip(self, low: float, high: float) -> shapely.Geometry:
        ends = self._ends(np.array([low, high])).tolist()
        under, over = (
            self.course.at(self.course.runs_within((a, b)), level)
            for (a, b), level in zip(ends, (low, high), strict=True)
        )
        return shapely.make_valid(
            shapely.Polygon(np.concatenate([under, over[::-1]])), method="structure", keep_collapsed=False
        )

    @cached_property
    def layers(self) -> list[tuple[Span, shapely.Geometry]]:
        """The sideways reach and the figure of the web, and of what is wider."""
        profile = self.profile
        if not profile.stands_on_its_web or profile.family == "flat":
            return [(profile.sideways, self._strip(0, profile.height))]
        head = self._strip(profile.height - head_depth(profile), profile.height)
        return [(self.web, self._strip(0, profile.height)), (profile.sideways, head)]

    @cached_property
    def _figures(self) -> list[tuple[Outline, ...]]:
        return [fitted_outlines(figure, 0.02) for _, figure in self.layers]

    @cached_property
    def local_box(self) -> Box:
        left, foot, right, top = self.layers[0][1].bounds
        return Box((left, foot, self.profile.sideways[0]), (right, top, self.profile.sideways[1]))

    @cached_property
    def box(self) -> Box:
        points = shapely.get_coordinates(self.layers[0][1]) @ self.placement.axes[:2] + self.placement.origin
        aside = np.outer(self.profile.sideways, self.placement.normal)
        return Box(as_vector(points.min(axis=0) + aside.min(axis=0)), as_vector(points.max(axis=0) + aside.max(axis=0)))

    @cached_property
    def standard(self) -> tuple[Self, Placement]:
        outline = Outline(tuple((round(run, 2), round(up, 3), 0.0) for run, up, _ in self.outline.outer))
        return replace(self, placement=AT_ORIGIN, outline=outline), self.placement

    @property
    def length(self) -> float:
        """Along its centroid, which bending does not stretch, and over both its cuts."""
        runs = self.course.runs_within(self.outline.extent[0])
        return float(lengths(np.diff(self.course.at(runs, section_moments(self.profile).centroid), axis=0)).sum())

    def curve(self) -> Curve:
        start, end = self.cuts[0]
        runs = np.linspace(start, end, 3 + int((end - start) / CURVE_STEP_MM))
        neutral = self.course.at(np.r_[self.outline.extent[0][0], runs], section_moments(self.profile).centroid)
        marks, edge = lengths(np.diff(neutral, axis=0)).cumsum(), self.course.at(runs)
        # No bar takes a bend that is shorter than its depth.
        reach = min(self.profile.height, end - start) / 2
        before, after = (self.course.up(runs + step) @ (1, 1j) for step in (-reach, reach))
        radius = 2 * reach / max(float(np.abs(np.angle(after / before)).max()), 1e-9)
        return Curve(self.placement, max(self._figures[0], key=lambda each: each.area), edge, marks, radius)

    def runs_along(self, direction: Vector) -> bool:
        return abs(dot(self.placement.normal, direction)) < 1e-6 and abs(dot(self.placement.u, direction)) > 0.5

    def along(self, points: np.ndarray) -> np.ndarray:
        return self.course.local(self.placement.local_points(points)[:, :2])[:, 0]

    @property
    def body(self) -> Body:
        start, end = self.cuts[0].tolist()
        knots = between(np.unique(self.course.knots), (start, end))
        runs, loops, weights = peaks(knots), [], []
        for contour in section_outline(self.profile).contours:
            heights, sides, own = control_points(contour).T
            first, last = (self._ends(heights) - (start, end)).T
            shares = ((runs - start) / (end - start))[:, None]
            points = self.course.at(runs[:, None] + first + shares * (last - first), heights)
            net = through([knots], points)
            net[[0, -1]] = self._on_the_cuts(net[[0, -1]])
            loops.append(np.concatenate([net, np.broadcast_to(sides[:, None], (*net.shape[:2], 1))], axis=2))
            weights.append(own)
        return Body(Tube(knots, loops, weights))

    def _on_the_cuts(self, points: np.ndarray) -> np.ndarray:
        """Moves points (start and end, points, 2) right into its end faces, which the CAD kernel wants flat."""
        foot, top = self._corners[:, :, None]
        up = units(top - foot)
        return np.asarray(foot + ((points - foot) * up).sum(axis=2, keepdims=True) * up)

    @property
    def cope(self) -> Obstacle:
        return self

    def footprint(self, slab: Slab) -> tuple[Outline, ...]:
        own = self.placement
        if abs(dot(own.normal, slab.placement.normal)) > 1e-9:
            prisms = (
                Prism(own, each, *sides)
                for (sides, _), figures in zip(self.layers, self._figures, strict=True)
                for each in figures
            )
            return tuple(shadow for prism in prisms for shadow in prism.footprint(slab))
        seen = [self._seen_edge_on(slab, figure, sides) for sides, figure in self.layers]
        return fitted_outlines(shapely.union_all([each for layer in seen for each in layer]))

    def silhouette(self, slab: Slab) -> tuple[Outline, ...]:
        is_cut = slab.high - slab.low < THICKEST_PLATE_MM and self.passes_through(slab.placement)
        return (is_cut and self.passing(section_outline(self.profile), slab)) or self.footprint(slab)

    def _across(self, slab: Slab) -> tuple[np.ndarray, np.ndarray, float]:
        """In the web's plane: the ways across and along a slab that stands square to it, and the slab's level."""
        across = np.array(self.placement.components(slab.placement.normal)[:2])
        return across, across[::-1] * (1, -1), -slab.placement.local(self.placement.origin)[2]

    def _into(self, slab: Slab, figure: shapely.Geometry) -> shapely.Geometry:
        """From (the way along the slab, sideways)."""
        own, target = self.placement, slab.placement
        axes = [target.components(each)[:2] for each in (own.direction(*self._across(slab)[1]), own.normal)]
        return shapely.transform(figure, lambda points: points @ np.array(axes) + target.local(own.origin)[:2])

    def _seen_edge_on(self, slab: Slab, figure: shapely.Geometry, sides: Span) -> list[shapely.Geometry]:
        across, along, level = self._across(slab)
        turned = shapely.transform(figure, lambda points: points @ np.column_stack([along, across]))
        within = shapely.clip_by_rect(turned, -1e8, level + slab.low + TOUCH_MM, 1e8, level + slab.high - TOUCH_MM)
        spans = shapely.bounds(shapely.get_parts(within))[:, ::2].tolist() if not within.is_empty else []
        return [self._into(slab, shapely.box(start, sides[0], end, sides[1])) for start, end in spans]

    def _crossings(self, plane: Placement) -> np.ndarray:
        """The runs at which the middle of its web crosses the plane steeply."""
        runs = self.course.runs_within(self.outline.extent[0])
        points = self.course.at(runs, self.profile.height / 2)
        levels = points @ self.placement.components(plane.normal)[:2] + plane.local(self.placement.origin)[2]
        rises = np.diff(levels)
        at = np.flatnonzero(
            ((levels[:-1] > 0) != (levels[1:] > 0))
            & (np.abs(rises) > LEAST_STEEPNESS * lengths(np.diff(points, axis=0)))
        )
        return np.asarray(runs[at] - levels[at] / rises[at] * np.diff(runs)[at])

    def passes_through(self, plane: Placement) -> bool:
        return len(self._crossings(plane)) > 0

    def passing(self, section: Outline, slab: Slab) -> tuple[Outline, ...]:
        own, found = self.placement, list[Outline]()
        for run in self._crossings(slab.placement.shifted(normal=(slab.low + slab.high) / 2)).tolist():
            if abs(dot(own.normal, slab.placement.normal)) > 1e-9:
                (foot,), ((u, v),) = self.course.at(np.array([run])), self.course.up(np.array([run])).tolist()
                tangent = Placement(own.point(*foot.tolist()), own.direction(v, -u), own.direction(u, v))
                found += Prism(tangent.across, section, -10 * self.profile.height, 10 * self.profile.height).footprint(
                    slab
                )
            else:
                found += fitted_outlines(self._into(slab, self._swept(section, slab, run)))
        return tuple(found)

    def _swept(self, section: Outline, slab: Slab, run: float) -> shapely.Geometry:
        """Each point of the figure passes the two faces of the slab at its own places along it."""
        (across, along, level), points = self._across(slab), np.array(arcs.chords(section.outer, 0.02))
        runs, faces = np.full((2, len(points)), run), level + np.array([[slab.low], [slab.high]])
        for _ in range(4):
            here, ahead = (self.course.at(runs + step, points[:, 0]) @ across - faces for step in (0, 1))
            runs -= here / (ahead - here)
        near, far = (np.column_stack([each, points[:, 1]]) for each in self.course.at(runs, points[:, 0]) @ along)
        between = np.stack([near, np.roll(near, -1, axis=0), np.roll(far, -1, axis=0), far], axis=1)
        pieces = np.r_[shapely.polygons(np.array([near, far])), shapely.convex_hull(shapely.multipoints(between))]
        return shapely.union_all(shapely.make_valid(pieces[shapely.area(pieces) > 0]), grid_size=1e-4)

    def room_for(self, other: Obstacle) -> tuple[Outline, ...]:
        """It is always cut right through."""
        other = getattr(other, "cope", other)
        shadows = ((figure, each) for slab, figure in self.exposed() for each in _shadows(other, slab))
        return self.cut_for([figure.intersection(shadow) for figure, shadow in shadows if figure.intersects(shadow)])

    def exposed(self) -> Iterator[tuple[Slab, shapely.Geometry]]:
        """The slabs of its web and its head, each with the figure in which nothing else may lie."""
        low, high = self.local_box
        for number, (sides, figure) in enumerate(self.layers):
            slab = Slab(self.placement, *sides, ((low[0], high[0]), (low[1], high[1])))
            yield slab, figure if number else self._over_its_foot

    def cut_for(self, taken: Sequence[shapely.Geometry]) -> tuple[Outline, ...]:
        return tuple(end_cuts(taken, self.profile.height, self.course.local, lambda at: self.course.at(*at.T)))

    @cached_property
    def _over_its_foot(self) -> shapely.Geometry:
        figure = self._strip(ABOVE_FOOT_MM, self.profile.height)
        shapely.prepare(figure)
        return figure

    def rim(self) -> np.ndarray:
        u, v = np.moveaxis(self.course.at(*steps_along(self.outline.edges())), -1, 0)
        return as_rim([(u, v, np.full_like(u, side)) for side in self.web])

    def touches(self, points: np.ndarray) -> np.ndarray:
        flat, found = points.reshape(-1, 3), np.zeros(math.prod(points.shape[:-1]), bool)
        heel, toe = self.profile.sideways
        rows = np.flatnonzero((flat[:, 2] > heel - TOUCHING_MM) & (flat[:, 2] < toe + TOUCHING_MM))
        if len(rows := rows[shapely.contains_xy(self._surroundings, flat[rows, :2])]):
            runs, heights = self.course.local(flat[rows, :2]).T
            found[rows] = is_near(cope_outline(self.profile), heights, flat[rows, 2]) & is_near(
                self.outline, runs, heights
            )
        return found.reshape(points.shape[:-1])

    @cached_property
    def _surroundings(self) -> shapely.Geometry:
        figure = self.layers[0][1].simplify(TOUCHING_MM).buffer(3 * TOUCHING_MM, join_style="mitre")
        shapely.prepare(figure)
        return figure

    @property
    def facets(self) -> Sequence[Facet]:
        return [Facet(self.placement, each) for each in self._figures[0]]

    def feet(self) -> Iterator[Foot]:
        rail = Rail(self.placement, self.course, (float(self.cuts[0, 0]), float(self.cuts[0, 1])))
        start, via, end = map(as_vector, rail.at(np.linspace(0, 1, 3)))
        yield Foot((start, end), None, via, way=rail)

    def surfaces(self) -> Iterator[Surface]:
        for (low, near), (high, far), thickness, offset in walls(self.profile):
            if low != high:
                plane = Plane(self.placement.shifted(normal=near))
                yield from (Surface(plane, each, thickness, offset) for each in fitted_outlines(self._strip(low, high)))
            else:
                ((start, end),) = self._ends(np.array([low])).tolist()
                outline = Outline.rectangle((start, end), (-max(near, far), -min(near, far)))
                yield Surface(Flanged(self.placement, self.course, low), outline, thickness, -offset)


def _shadows(other: Obstacle, slab: Slab) -> Iterator[shapely.Geometry]:
    """One that is bent in the same plane is known in chords already."""
    if not (isinstance(other, FairedBar) and are_parallel(other.placement.normal, slab.placement.normal)):
        yield from (each.polygon for each in other.footprint(slab))
        return
    turn, shift = other.placement.axes @ slab.placement.axes.T, np.array(slab.placement.local(other.placement.origin))
    for sides, figure in other.layers:
        low, high = sorted(shift[2] + turn[2, 2] * side for side in sides)
        if low < slab.high - TOUCH_MM and high > slab.low + TOUCH_MM:
            yield shapely.transform(figure, lambda points: points @ turn[:2, :2] + shift[:2])


def end_runs(outline: Outline, height: float) -> np.ndarray:
    """(foot and top, start and end): the runs at which a bar with that elevation is cut."""
    levels = (outline.spans(1, level) or [outline.extent[0]] for level in (0.0, height))
    return np.array([(spans[0][0], spans[-1][1]) for spans in levels])


@cache
def control_points(contour: Contour) -> np.ndarray:
    """(points, 3): height, sideways and weight. An arc has one between its ends, where its tangents meet."""
    found: list[tuple[float, ...]] = []
    for edge in arcs.edges(contour):
        for first, last in pairwise(np.linspace(0, 1, 1 + max(math.ceil(abs(edge.sweep) / 2), 1)).tolist()):
            part = edge.part(first, last)
            found.append((*part.start, 1.0))
            if part.bulge:
                reach = part.circle.radius * math.tan(abs(part.sweep) / 2)
                found.append((*np.add(part.start, reach * np.array(part.heading(0))), math.cos(part.sweep / 2)))
    return np.array(found)
