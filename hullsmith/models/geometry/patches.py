"""A smooth piece of a hull's surface: a cubic spline over the ship's x and a girth."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, ClassVar

import contourpy
import numpy as np
import scipy
import shapely

from hullsmith.models.geometry.outline import Span
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.geometry.rows import counted, dots, lengths, units

DEGREE = 3
GRID_MM = 400.0, 200.0
# Chords keep this near a cut.
CUT_SAG_MM = 0.03
# At an edge that shrinks to a point the normal is taken this far within.
WITHIN_MM = 0.02
# A chart's breadth may be wrong by this share.
CHART_ERROR = 0.08
AT_AN_END_MM = 0.01


@dataclass(frozen=True, eq=False)
class Patch:
    """A place on it is (x, w). The girth w runs counter-clockwise round the ship, so that the normal points inward.

    w is true where the patch is widest, and shrinks with it elsewhere. `net` (along, around, 3) are the control points.
    `rises` are those of the way through one millimetre of plating, which leans at a hollow knuckle to make a mitre.
    """

    knots: tuple[np.ndarray, np.ndarray]
    net: np.ndarray
    rises: np.ndarray
    is_by_frames: ClassVar[bool] = True
    """Whether the first coordinate is x."""

    @property
    def extent(self) -> tuple[Span, Span]:
        along, around = self.knots
        return (float(along[0]), float(along[-1])), (float(around[0]), float(around[-1]))

    def mirrored(self) -> "Patch":
        flip = np.array([1, -1, 1])
        return Patch((self.knots[0], -self.knots[1][::-1]), self.net[:, ::-1] * flip, self.rises[:, ::-1] * flip)

    def lengthened(self, at: float, by: float) -> "Patch":
        """With its section at that x drawn forward, and all that lies ahead moved. A cut on its end adds to it."""
        (aft, fore), step = self.extent[0], np.array([by, 0, 0])
        if fore < at - AT_AN_END_MM:
            return self
        if aft > at - AT_AN_END_MM:
            return Patch((self.knots[0] + by, self.knots[1]), self.net + step, self.rises)
        knots, both = self.knots[0], np.concatenate([self.net, self.rises], axis=2)
        at = float(knots[near[0]]) if (near := np.flatnonzero(np.abs(knots - at) <= AT_AN_END_MM)).size else at
        if (missing := DEGREE - len(near)) > 0:
            spline = scipy.interpolate.BSpline(knots, both, DEGREE).insert_knot(at, missing)
            knots, both = spline.t, spline.c[: len(spline.t) - DEGREE - 1]
        # The last row aft of the cut is now its section.
        first = int(np.searchsorted(knots, at))
        ahead = np.r_[step, 0, 0, 0]
        plug = both[first - 1] + np.array([1 / 3, 2 / 3, 1])[:, None, None] * ahead
        both = np.concatenate([both[:first], plug, both[first:] + ahead])
        return Patch((np.r_[knots[: first + DEGREE], knots[first:] + by], self.knots[1]), both[..., :3], both[..., 3:])

    @cached_property
    def _spline(self) -> Any:
        return scipy.interpolate.NdBSpline(self.knots, np.ascontiguousarray(self.net), DEGREE)

    @cached_property
    def _limits(self) -> np.ndarray:
        return np.transpose(self.extent)

    def at(self, places: np.ndarray, depth: float = 0.0) -> np.ndarray:
        """`depth` along the normal. Beyond its edges it runs on straight."""
        within = places.clip(*self._limits)
        points = self._spline(within)
        if (beyond := np.flatnonzero((within != places).any(axis=1))).size:
            along, around = self.slopes(within[beyond])
            steps = (places - within)[beyond]
            points[beyond] += steps[:, :1] * along + steps[:, 1:] * around
        return np.asarray(points + depth * self.rise(within) if depth else points)

    def rise(self, places: np.ndarray) -> np.ndarray:
        return np.asarray(self._rising(places.clip(*self._limits)))

    @cached_property
    def _rising(self) -> Any:
        return scipy.interpolate.NdBSpline(self.knots, np.ascontiguousarray(self.rises), DEGREE)

    def slopes(self, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        within = places.clip(self._limits[0] + (WITHIN_MM, 0), self._limits[1] - (WITHIN_MM, 0))
        return self._spline(within, nu=(1, 0)), self._spline(within, nu=(0, 1))

    def normals(self, places: np.ndarray) -> np.ndarray:
        along, around = self.slopes(places)
        return units(np.cross(along, units(around)))

    @cached_property
    def lines(self) -> tuple[np.ndarray, np.ndarray]:
        """Of a grid that no bend hides in."""
        along, around = (_divided_up(np.unique(knots), step) for knots, step in zip(self.knots, GRID_MM, strict=True))
        return along, around

    @cached_property
    def grid(self) -> np.ndarray:
        """(along, around, 3)."""
        return self.at(crossed(*self.lines)).reshape(*map(len, self.lines), 3)

    @cached_property
    def girths(self) -> np.ndarray:
        """At each of the grid's lines."""
        return np.asarray(lengths(np.diff(self.grid, axis=1)).sum(axis=1))

    @cached_property
    def _tree(self) -> Any:
        return scipy.spatial.cKDTree(self.grid.reshape(-1, 3))

    @cached_property
    def box(self) -> np.ndarray:
        """(2 corners, 3), of its control points."""
        return np.array([self.net.min(axis=(0, 1)), self.net.max(axis=(0, 1))])

    def is_near(self, points: np.ndarray, reach: float) -> np.ndarray:
        """True for each point within that reach of it, and for some beyond."""
        found = ((points > self.box[0] - reach) & (points < self.box[1] + reach)).all(axis=1)
        if found.any():
            found[found] = np.isfinite(self._tree.query(points[found], distance_upper_bound=reach + GRID_MM[0])[0])
        return np.asarray(found)

    def local(self, points: np.ndarray) -> np.ndarray:
        """The place that is nearest to each point, and the height over it."""
        along, around = self.lines
        gaps, nearest = self._tree.query(points, eps=0.2)
        places = np.column_stack([along[nearest // len(around)], around[nearest % len(around)]])
        # Where the girth is nothing, no step can be taken along it.
        places[:, 0] = places[:, 0].clip(along[0] + 1, along[-1] - 1)
        heights, rows = np.zeros(len(points)), np.arange(len(points))
        for _ in range(8):
            if not len(rows):
                break
            own = places[rows]
            one, other = self.slopes(own)
            gap, size = points[rows] - self.at(own), np.maximum(lengths(other), 1e-9)
            other = other / size[:, None]
            normals = np.cross(one, other)
            skew = dots(normals, normals) + 1e-12
            heights[rows] = dots(gap, normals) / np.sqrt(skew)
            ahead = (dots(gap, one) - dots(gap, other) * dots(one, other)) / skew
            aside = dots(gap, other) - ahead * dots(one, other)
            places[rows] += np.column_stack([ahead, aside / size])
            # A point that is far off needs no exact foot, and may have several.
            step = np.abs(ahead) + np.abs(aside)
            is_beyond = lengths(points[rows] - self._spline(places[rows].clip(*self._limits))) > 300
            rows = rows[(step > 1e-4 + np.abs(heights[rows]) / 100) & ~(is_beyond & (gaps[rows] > 300))]
        return np.column_stack([places, heights])

    def cut(self, plane: Placement) -> list[np.ndarray]:
        """The places along each line in which the plane cuts it, with the hull on their left in that plane."""
        along, around = self.lines
        if self.is_by_frames and abs(plane.normal[0]) == 1:
            if not along[0] <= plane.origin[0] <= along[-1]:
                return []
            return [crossed(np.array(plane.origin[:1]), self._close_girths)[:: round(plane.normal[0])]]
        heights = self.grid @ plane.normal - np.dot(plane.origin, plane.normal)
        if heights.min() > 0 or heights.max() <= 0:
            return []
        rough: Any = contourpy.contour_generator(along, around, heights.T, line_type="Separate").lines(0.0)
        lines = [self._onto(line, plane, self._ways(line)) for line in rough]
        found = []
        for line in lines:
            line = line[np.r_[True, lengths(np.diff(line, axis=0)) > 1e-6]]
            if len(line) > 1:
                line = self._divided(line, plane)
                ways = np.cross(self.normals((line[1:] + line[:-1]) / 2), plane.normal)
                found.append(line[:: 1 if dots(ways, np.diff(self.at(line), axis=0)).sum() > 0 else -1])
        return found

    @cached_property
    def _close_girths(self) -> np.ndarray:
        """Between which every frame is as good as straight."""
        along, around = self.lines
        middles = self.at(crossed(along, (around[1:] + around[:-1]) / 2)).reshape(len(along), -1, 3)
        sags = lengths(np.cross(middles - self.grid[:, :-1], units(np.diff(self.grid, axis=1)))).max(axis=0)
        counts = _counts(sags)
        rows, steps = counted(counts)
        return np.asarray(np.r_[around[rows] + np.diff(around)[rows] * steps / counts[rows], around[-1]])

    def _ways(self, places: np.ndarray) -> np.ndarray:
        """Along the line of the grid that each place is on, so that those on an edge stay there."""
        along, around = self.lines
        is_on_edge = np.abs(places[:, 1:] - around[[0, -1]]).min(axis=1) < 1e-7
        is_on_frame = (np.abs(places[:, :1] - along).min(axis=1) < 1e-7) & ~is_on_edge
        return np.where(is_on_frame[:, None], (0.0, GRID_MM[1]), (GRID_MM[0], 0.0))

    def _onto(self, places: np.ndarray, plane: Placement, ways: np.ndarray) -> np.ndarray:
        """Each moves along its way, and no further than that is long."""
        shares = np.zeros(len(places))
        for _ in range(5):
            moved = (places + shares[:, None] * ways).clip(*self._limits)
            heights = (self._spline(moved) - plane.origin) @ plane.normal
            if np.abs(heights).max() < 1e-6:
                break
            along, around = self.slopes(moved)
            rates = ways[:, 0] * (along @ plane.normal) + ways[:, 1] * (around @ plane.normal)
            shares = (shares - heights * rates / (rates**2 + 1e-12)).clip(-1, 1)
        return np.asarray((places + shares[:, None] * ways).clip(*self._limits))

    def _divided(self, line: np.ndarray, plane: Placement) -> np.ndarray:
        def between(rows: np.ndarray, shares: np.ndarray) -> np.ndarray:
            steps = line[rows + 1] - line[rows]
            places = line[rows] + shares[:, None] * steps
            aside = steps[:, ::-1] * (1, -1) * (shares > 0)[:, None]
            return self._onto(places, plane, aside)

        points, every = self._spline(line), np.arange(len(line) - 1)
        headings = units(np.diff(points, axis=0))
        sags = lengths(np.cross(self._spline(between(every, np.full(len(every), 0.5))) - points[:-1], headings))
        counts = _counts(sags)
        if counts.max() == 1:
            return line
        rows, steps = counted(counts)
        return np.concatenate([between(rows, steps / counts[rows]), line[-1:]])

    def side_of(self, plane: Placement) -> shapely.Geometry:
        """The places that lie on the side of the plane that its normal points to."""
        (aft, fore), (first, last) = self.extent
        whole = shapely.box(aft, first, fore, last)
        lines = [whole.exterior, *map(shapely.LineString, self.cut(plane))]
        pieces = shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(lines, grid_size=1e-5))))
        middles = self.at(shapely.get_coordinates(shapely.point_on_surface(pieces)))
        return shapely.union_all(pieces[(middles - plane.origin) @ plane.normal > 0])

    def under(self, plan: np.ndarray) -> np.ndarray:
        """The places of a deck or a bottom that have those values of (x, y)."""
        places = np.column_stack([plan[:, 0], np.full(len(plan), np.mean(self.extent[1]))])
        for _ in range(6):
            places[:, 1] += (plan[:, 1] - self.at(places)[:, 1]) / self.slopes(places)[1][:, 1]
        return places

    @cached_property
    def chart(self) -> "Girthed":
        shares = self.girths / (self.extent[1][1] - self.extent[1][0])
        along, kept = self.lines[0], [0, len(shares) - 1]
        while (
            errors := np.abs(np.interp(along, along[kept], shares[kept]) - shares) / (shares + 0.05)
        ).max() > CHART_ERROR:
            kept = sorted([*kept, int(errors.argmax())])
        return Girthed(self, along[kept], np.maximum(shares[kept], 1e-6))


@dataclass(frozen=True, eq=False)
class Girthed:
    """A patch as a carrier. Its chart is x and nearly the true girth: w times a share that is linear by stages."""

    patch: Patch
    stations: np.ndarray
    shares: np.ndarray

    def charted(self, places: np.ndarray) -> np.ndarray:
        return np.column_stack([places[:, 0], places[:, 1] * np.interp(places[:, 0], self.stations, self.shares)])

    def at(self, charted: np.ndarray) -> np.ndarray:
        girths = charted[:, 1] / np.interp(charted[:, 0], self.stations, self.shares)
        return self.patch.at(np.column_stack([charted[:, 0], girths]))

    def local(self, points: np.ndarray) -> np.ndarray:
        found = self.patch.local(points)
        return np.column_stack([self.charted(found), found[:, 2]])

    def normals(self, points: np.ndarray) -> np.ndarray:
        return self.patch.normals(self.patch.local(points)[:, :2])


def _counts(sags: np.ndarray) -> np.ndarray:
    return np.asarray(np.ceil(np.sqrt(sags / CUT_SAG_MM)).astype(int).clip(1, 40))


def _divided_up(breaks: np.ndarray, step: float) -> np.ndarray:
    spans = (np.linspace(low, high, 1 + max(math.ceil((high - low) / step), 2)) for low, high in pairwise(breaks))
    return np.unique(np.concatenate(list(spans)))


def crossed(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Every pair, as rows."""
    return np.column_stack([np.repeat(first, len(second)), np.tile(second, len(first))])


def peaks(knots: np.ndarray) -> np.ndarray:
    """Where each control point has most weight: Greville's abscissae."""
    return np.asarray(np.convolve(knots[1:-1], np.ones(DEGREE) / DEGREE, "valid").clip(knots[0], knots[-1]))


def clamped(breaks: np.ndarray) -> np.ndarray:
    return np.asarray(np.r_[[breaks[0]] * DEGREE, breaks, [breaks[-1]] * DEGREE])


def between(knots: np.ndarray, span: Span) -> np.ndarray:
    """Those of a stretch of the spline. A knot close to its end would only leave a sliver of a span."""
    return clamped(np.r_[span[0], knots[(knots > span[0] + 2) & (knots < span[1] - 2)], span[1]])


def basis(knots: np.ndarray, places: np.ndarray, derivative: int = 0) -> np.ndarray:
    """(places, control points)."""
    unit = scipy.interpolate.BSpline.construct_fast(knots, np.eye(len(knots) - DEGREE - 1), DEGREE)
    return np.asarray(unit(places, derivative))


def through(knots: Sequence[np.ndarray], values: np.ndarray) -> np.ndarray:
    """The control points of the spline that has those values at their peaks: of a curve, or of a surface."""
    for axis, own in enumerate(knots):
        values = np.moveaxis(np.tensordot(np.linalg.inv(basis(own, peaks(own))), values, (1, axis)), 0, axis)
    return values
