"""The line that a bent member follows in the plane of its web."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import scipy
import shapely

from hullsmith.models.geometry.arcs import Point
from hullsmith.models.geometry.outline import Span
from hullsmith.models.geometry.patches import DEGREE, basis
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.geometry.rows import counted, lengths, runs_through, units

NEAR_MM = 0.1
SAG_MM = 0.02
LONGEST_STEP_MM = 100.0
_RIGHT = np.array([1.0, -1.0])


@dataclass(frozen=True)
class Course:
    """A cubic spline through points, at so many `runs` along it. The web rises to its left.

    The web's direction is that of a chord as long as `smoothing`, so that the member's top rounds a slight kink.
    """

    runs: tuple[float, ...]
    points: tuple[Point, ...]
    smoothing: float

    @classmethod
    def through(cls, line: np.ndarray, smoothing: float) -> "Course":
        """With as few of the points of a close line (points, 2) as will do."""
        run = runs_through(line)
        probes = np.union1d(run, np.arange(0, run[-1], LONGEST_STEP_MM))
        plane, kept = line @ (1, 1j), np.linspace(0, run[-1], 4)
        wanted = np.interp(probes, run, plane)
        ahead = np.gradient(wanted)
        while True:
            knots = _not_a_knot(kept)
            fitted = basis(knots, probes) @ np.linalg.solve(basis(knots, kept), np.interp(kept, run, plane))
            worst = np.zeros(len(kept) - 1)
            np.maximum.at(
                worst,
                np.searchsorted(kept[1:-1], probes),
                np.abs(((fitted - wanted) * np.exp(-1j * np.angle(ahead))).imag),
            )
            if not (is_split := (worst > NEAR_MM) & (np.diff(kept) > 10)).any():
                return cls(tuple(kept.round(3).tolist()), _rounded(np.interp(kept, run, plane)), smoothing)
            kept = np.sort(np.concatenate([kept, ((kept[1:] + kept[:-1]) / 2)[is_split]]))

    def beside(self, line: np.ndarray, other: np.ndarray) -> "Course":
        """Along another line that has a point for each of the one that it was made from."""
        own, theirs = (runs_through(each) for each in (line, other))
        runs = np.interp(self.runs, own, theirs)
        return Course(tuple(runs.round(3).tolist()), _rounded(np.interp(runs, theirs, other @ (1, 1j))), self.smoothing)

    @property
    def length(self) -> float:
        return self.runs[-1]

    @cached_property
    def knots(self) -> np.ndarray:
        return _not_a_knot(np.array(self.runs))

    @cached_property
    def _spline(self) -> Any:
        """Of the foot and the web's direction, as four columns."""
        runs = np.array(self.runs)
        reach = np.minimum(np.minimum(runs, self.length - runs), self.smoothing / 2) + 1
        at, ahead, behind = basis(self.knots, np.concatenate([runs, runs + reach, runs - reach])).reshape(
            3, len(runs), -1
        )
        feet = (inverse := np.linalg.inv(at)) @ self.points
        ups = units((ahead - behind) @ feet)[:, ::-1] * (-1, 1)
        return scipy.interpolate.BSpline.construct_fast(self.knots, np.column_stack([feet, inverse @ ups]), DEGREE)

    def up(self, runs: np.ndarray) -> np.ndarray:
        return np.asarray(self._spline(np.minimum(np.maximum(runs, 0), self.length))[..., 2:])

    def at(self, runs: np.ndarray, heights: np.ndarray | float = 0.0) -> np.ndarray:
        """Beyond its ends it runs on straight."""
        found = self._spline(within := np.minimum(np.maximum(runs, 0), self.length))
        up = found[..., 2:]
        beyond = (runs - within)[..., None] * up[..., ::-1] * _RIGHT
        return np.asarray(found[..., :2] + np.asarray(heights)[..., None] * up + beyond)

    @cached_property
    def close_runs(self) -> np.ndarray:
        """Between which it is as good as straight."""
        runs = np.array(self.runs)
        bends = lengths(self._spline(runs, 2)[:, :2])
        counts = np.ceil(np.diff(runs) * np.sqrt(np.maximum(bends[1:], bends[:-1]) / (8 * SAG_MM)) + 1e-9).astype(int)
        rows, steps = counted(counts)
        return np.asarray(np.r_[runs[rows] + np.diff(runs)[rows] * steps / counts[rows], self.length])

    def runs_within(self, span: Span) -> np.ndarray:
        close = self.close_runs
        return np.asarray(np.r_[span[0], close[(close > span[0] + 0.5) & (close < span[1] - 0.5)], span[1]])

    @cached_property
    def _line(self) -> shapely.LineString:
        return shapely.LineString(self.at(self.close_runs))

    def local(self, points: np.ndarray) -> np.ndarray:
        """For points (points, 2): the run, and the height over the foot."""
        runs = shapely.line_locate_point(self._line, shapely.points(points)) * self.length / self._line.length
        wanted = points @ np.array([1, 1j])
        for _ in range(4):
            within = np.minimum(np.maximum(runs, 0), self.length)
            (foot, up), (ahead, turning) = (self._spline(within, nu).view(complex).T for nu in (0, 1))
            seen = (wanted - foot) / up
            rates = np.where(runs == within, -((ahead + seen.real * turning) / up).imag, 1)
            steps = (within - runs - seen.imag) / np.maximum(rates, 0.3)
            runs = runs + steps
            if np.abs(steps).max(initial=0) < 0.02:
                break
        return np.column_stack([runs, seen.real])


def _not_a_knot(runs: np.ndarray) -> np.ndarray:
    return np.concatenate([runs[:1].repeat(4), runs[2:-2], runs[-1:].repeat(4)])


def _rounded(points: np.ndarray) -> tuple[Point, ...]:
    return tuple((each.real, each.imag) for each in (points.round(3) + 0.0).tolist())


@dataclass(frozen=True)
class Rail:
    """A stretch of a course, in the plane of a placement."""

    placement: Placement
    course: Course
    span: Span

    def at(self, shares: np.ndarray) -> np.ndarray:
        points = self.course.at(self.span[0] + shares * (self.span[1] - self.span[0]))
        return np.asarray(points @ self.placement.axes[:2] + self.placement.origin)

    def between(self, first: float, last: float) -> "Rail":
        start, length = self.span[0], self.span[1] - self.span[0]
        return Rail(self.placement, self.course, (start + first * length, start + last * length))

    def web_at(self, points: np.ndarray) -> np.ndarray:
        runs = self.course.local(self.placement.local_points(points)[:, :2])[:, 0]
        return units(self.course.up(runs) @ self.placement.axes[:2])


@dataclass(frozen=True)
class Flanged:
    """The carrier of a flange at a height over a course. Its chart is the run, and the distance against the normal."""

    placement: Placement
    course: Course
    height: float

    def at(self, charted: np.ndarray) -> np.ndarray:
        own = np.column_stack([self.course.at(charted[:, 0], self.height), -charted[:, 1]])
        return np.asarray(own @ self.placement.axes + self.placement.origin)

    def local(self, points: np.ndarray) -> np.ndarray:
        own = self.placement.local_points(points)
        runs, heights = self.course.local(own[:, :2]).T
        return np.column_stack([runs, -own[:, 2], heights - self.height])

    def normals(self, points: np.ndarray) -> np.ndarray:
        return Rail(self.placement, self.course, (0, 0)).web_at(points)
