"""A profile along a curve in space, whose web may lean and twist."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from hullsmith.models.geometry.arc_fitting import fitted_outlines
from hullsmith.models.geometry.convex import shadow_of_cells
from hullsmith.models.geometry.outline import Outline, Span, merged
from hullsmith.models.geometry.patches import between, peaks, through
from hullsmith.models.geometry.placement import Box, Placement, Vector, as_vector, dot
from hullsmith.models.geometry.prism import Prism, Slab
from hullsmith.models.geometry.rows import dots, lengths, units
from hullsmith.models.geometry.skins import Tube
from hullsmith.models.geometry.spines import Ribbon, Spine, Track
from hullsmith.models.shapes.contract import AT_ORIGIN, Body, Obstacle, Profiled
from hullsmith.models.shapes.faired_bar import LEAST_STEEPNESS, THICKEST_PLATE_MM, control_points, end_runs
from hullsmith.models.shapes.sections import cope_outline, head_depth, section_moments, section_outline
from hullsmith.models.shapes.surfaces import Foot, Surface
from hullsmith.models.shapes.touch import TOUCHING_MM, as_rim, is_near, steps_along
from hullsmith.models.shapes.walls import walls
from hullsmith.parametric.profiles import Profile


@dataclass(frozen=True)
class TwistedBar(Profiled):
    """The spine is in the placement's axes: u along its chord, and v up its web at the middle.

    The outline is in (run along the spine, height). Each end is one straight cut.
    """

    profile: Profile
    spine: Spine

    @property
    def is_faired(self) -> bool:
        return True

    @property
    def web(self) -> Span:
        return self.local_box.low[2], self.local_box.high[2]

    @cached_property
    def cuts(self) -> np.ndarray:
        return end_runs(self.outline, self.profile.height)

    def _swept(self, runs: np.ndarray, heights: np.ndarray, sides: np.ndarray) -> np.ndarray:
        """(runs, points, 3): points of its section, from cut to cut. The runs are those at its foot."""
        (start, end), slants = self.cuts[0], (self.cuts[1] - self.cuts[0]) / self.profile.height
        slides = np.outer(np.interp(runs, (start, end), slants), heights)
        return self.spine.at(runs[:, None] + slides, heights, sides)

    @cached_property
    def _cells(self) -> np.ndarray:
        """(cells, 8 corners, 3): convex pieces of the web, and of what is wider."""
        profile, runs = self.profile, self.spine.runs_within(tuple(self.cuts[0]))
        height, face = profile.height, profile.web_thickness / 2
        blocks = [((0.0, height), profile.sideways)]
        if profile.stands_on_its_web and profile.family != "flat":
            blocks = [((0.0, height), (-face, face)), ((height - head_depth(profile), height), profile.sideways)]
        rings = [self._swept(runs, np.repeat(heights, 2), np.tile(sides, 2)) for heights, sides in blocks]
        return np.concatenate([np.concatenate([ring[:-1], ring[1:]], axis=1) for ring in rings])

    def _in_ship(self, points: np.ndarray) -> np.ndarray:
        return np.asarray(points @ self.placement.axes + self.placement.origin)

    @cached_property
    def local_box(self) -> Box:
        return Box(as_vector(self._cells.min(axis=(0, 1))), as_vector(self._cells.max(axis=(0, 1))))

    @cached_property
    def box(self) -> Box:
        corners = self._in_ship(self._cells)
        return Box(as_vector(corners.min(axis=(0, 1))), as_vector(corners.max(axis=(0, 1))))

    @cached_property
    def standard(self) -> tuple[Self, Placement]:
        return replace(self, placement=AT_ORIGIN), self.placement

    @property
    def length(self) -> float:
        """Along its centroid, and over both its cuts."""
        line = self.spine.at(self.spine.runs_within(self.outline.extent[0]), section_moments(self.profile).centroid)
        return float(lengths(np.diff(line, axis=0)).sum())

    def runs_along(self, direction: Vector) -> bool:
        return abs(dot(self.placement.u, direction)) > 0.7

    def along(self, points: np.ndarray) -> np.ndarray:
        return self.spine.local(self.placement.local_points(points))[:, 0]

    @property
    def body(self) -> Body:
        knots, loops, weights = between(np.unique(self.spine.spline.t), tuple(self.cuts[0])), [], []
        foot, top = self.spine.at(self.cuts, np.array([[0.0], [self.profile.height]]))
        normals = units(np.cross(top - foot, self.spine.axes(self.cuts[0])[:, 2]))[:, None]
        for contour in section_outline(self.profile).contours:
            heights, sides, own = control_points(contour).T
            net = through([knots], self._swept(peaks(knots), heights, sides))
            # The CAD kernel wants its end faces flat.
            net[[0, -1]] -= dots(net[[0, -1]] - foot[:, None], normals)[..., None] * normals
            loops.append(net)
            weights.append(own)
        return Body(Tube(knots, loops, weights))

    @property
    def cope(self) -> Obstacle:
        return self

    def footprint(self, slab: Slab) -> tuple[Outline, ...]:
        corners = slab.placement.local_points(self._in_ship(self._cells))
        return fitted_outlines(shadow_of_cells(corners, (slab.low, slab.high), 1e-3))

    def silhouette(self, slab: Slab) -> tuple[Outline, ...]:
        is_cut = slab.high - slab.low < THICKEST_PLATE_MM
        return (is_cut and self.passing(section_outline(self.profile), slab)) or self.footprint(slab)

    def _tangent(self, run: float) -> Placement:
        """The axes of a straight bar that is the same there."""
        ahead, web, _ = self.spine.axes(np.array(run)) @ self.placement.axes
        web = units(web - (web @ (ahead := units(ahead))) * ahead)
        return Placement(as_vector(self._in_ship(self.spine.at(np.array(run)))), as_vector(ahead), as_vector(web))

    def _crossings(self, plane: Placement) -> np.ndarray:
        """The runs at which the middle of its web crosses the plane steeply."""
        runs = self.spine.runs_within(self.outline.extent[0])
        points = plane.local_points(self._in_ship(self.spine.at(runs, self.profile.height / 2)))
        levels, steps = points[:, 2], np.diff(points, axis=0)
        is_steep = np.abs(steps[:, 2]) > LEAST_STEEPNESS * lengths(steps)
        at = np.flatnonzero(((levels[:-1] > 0) != (levels[1:] > 0)) & is_steep)
        return np.asarray(runs[at] - levels[at] / steps[at, 2] * np.diff(runs)[at])

    def passes_through(self, plane: Placement) -> bool:
        return len(self._crossings(plane)) > 0

    def passing(self, section: Outline, slab: Slab) -> tuple[Outline, ...]:
        runs, reach = self._crossings(slab.placement.shifted(normal=(slab.low + slab.high) / 2)), self.profile.height
        prisms = (Prism(self._tangent(run).across, section, -10 * reach, 10 * reach) for run in runs.tolist())
        return tuple(each for prism in prisms for each in prism.footprint(slab))

    def room_for(self, other: Obstacle) -> tuple[Outline, ...]:
        """It is cut square, where the other meets the middle of its web."""
        height, taken = self.profile.height, list[Span]()
        runs = self.spine.runs_within(self.outline.bounds(1).extent[0]).tolist()
        for start, end in pairwise(runs):
            middle, half = (start + end) / 2, (end - start) / 2
            slab = replace(Slab.plane(self._tangent(middle)), extent=((-half, half), (0, height)))
            spans = (span for each in other.footprint(slab) for span in each.spans(1, height / 2))
            taken += [(max(start, middle + a), min(end, middle + b)) for a, b in spans if a < half and b > -half]
        return tuple(Outline.rectangle(span, (-1, height + 1)) for span in merged(taken, TOUCHING_MM))

    def rim(self) -> np.ndarray:
        steps, face = steps_along(self.outline.edges()), self.profile.web_thickness / 2
        return as_rim([list(np.moveaxis(self.spine.at(*steps, side), -1, 0)) for side in (-face, face)])

    def touches(self, points: np.ndarray) -> np.ndarray:
        flat, found = points.reshape(-1, 3), np.zeros(math.prod(points.shape[:-1]), bool)
        low, high = self.local_box.grown(2 * TOUCHING_MM)
        if len(rows := np.flatnonzero(((flat > low) & (flat < high)).all(axis=1))):
            runs, heights, sides = self.spine.local(flat[rows]).T
            found[rows] = is_near(cope_outline(self.profile), heights, sides) & is_near(self.outline, runs, heights)
        return found.reshape(points.shape[:-1])

    def feet(self) -> Iterator[Foot]:
        track = Track(self.placement, self.spine, tuple(self.cuts[0].tolist()))
        start, via, end = map(as_vector, track.at(np.linspace(0, 1, 3)))
        yield Foot((start, end), None, via, way=track)

    def surfaces(self) -> Iterator[Surface]:
        for wall in walls(self.profile):
            (low, near), (high, far), breadth = wall.start, wall.end, wall.breadth
            shares = np.array([[low], [high]]) / self.profile.height
            (first, last), (first_top, last_top) = (self.cuts[0] + shares * (self.cuts[1] - self.cuts[0])).tolist()
            ribbon = Ribbon(self.placement, self.spine, wall.start, ((high - low) / breadth, (far - near) / breadth))
            outline = Outline.through([(first, 0), (last, 0), (last_top, breadth), (first_top, breadth)])
            yield Surface(ribbon, outline, wall.thickness, wall.offset)
