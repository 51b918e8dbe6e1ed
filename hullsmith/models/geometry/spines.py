"""The line of a bar that is bent and twisted in space, with the way that its web and its toe point."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import scipy

from hullsmith.models.geometry.arcs import Point
from hullsmith.models.geometry.outline import Span
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.geometry.rows import counted, dots, lengths, runs_through, units

NEAR_MM = 0.1
SAG_MM = 0.05
SHORTEST_SPAN_MM = 10.0
LONGEST_STEP_MM = 100.0


def resampled(runs: np.ndarray, own: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Rows that are given at `own` runs, at others."""
    return np.column_stack([np.interp(runs, own, column) for column in rows.T])


def headings(feet: np.ndarray, reach: float) -> np.ndarray:
    """Along chords that reach so far each way, so that a slight kink is rounded."""
    runs = runs_through(feet)
    reach = min(reach, runs[-1] / 2)

    def at(wanted: np.ndarray) -> np.ndarray:
        """Beyond its ends it bends on as it did."""
        beyond = wanted - (end := wanted.clip(0, runs[-1]))
        here, back, further = (resampled(end - steps * beyond, runs, feet) for steps in range(3))
        return np.asarray(3 * here - 3 * back + further)

    return units(at(runs + reach) - at(runs - reach))


@dataclass(frozen=True, eq=False)
class Spine:
    """One cubic spline of the run for the foot, the web and the toe, which is the heading crossed with the web."""

    spline: Any
    depth: float
    """Of the bar, which is kept true that far from its foot."""

    @classmethod
    def through(cls, feet: np.ndarray, webs: np.ndarray, depth: float) -> "Spine":
        """Close points (points, 3), and the web's direction at each."""
        own = runs_through(feet)
        runs = np.union1d(own, np.arange(0, own[-1] - 1, LONGEST_STEP_MM))
        feet, webs = resampled(runs, own, feet), resampled(runs, own, webs)
        toes = units(np.cross(ahead := headings(feet, depth / 2), webs))
        wanted, kept = np.hstack([feet, np.cross(toes, ahead), toes]), np.linspace(0, runs[-1], 4)
        while True:
            spline = scipy.interpolate.make_interp_spline(kept, resampled(kept, runs, wanted))
            foot, web, toe = np.split(spline(runs) - wanted, 3, axis=1)
            # The web may lean along the bar, which moves no steel aside.
            misses = lengths(np.cross(foot, ahead)) + depth * (lengths(np.cross(web, ahead)) + lengths(toe) / 20)
            worst = np.zeros(len(kept) - 1)
            np.maximum.at(worst, np.searchsorted(kept[1:-1], runs), misses)
            if not (is_split := (worst > NEAR_MM) & (np.diff(kept) > SHORTEST_SPAN_MM)).any():
                return cls(spline, depth)
            kept = np.union1d(kept, ((kept[1:] + kept[:-1]) / 2)[is_split])

    @property
    def length(self) -> float:
        return float(self.spline.t[-1])

    def axes(self, runs: np.ndarray) -> np.ndarray:
        """(..., 3, 3): the heading, the web and the toe as rows."""
        found = self.spline(np.clip(runs, 0, self.length))
        web, toe = units(found[..., 3:6]), units(found[..., 6:])
        return np.stack([np.cross(web, toe), web, toe], axis=-2)

    def at(self, runs: np.ndarray, heights: np.ndarray | float = 0.0, sides: np.ndarray | float = 0.0) -> np.ndarray:
        """Beyond its ends it runs on straight."""
        foot, web, toe = np.split(self.spline(within := np.clip(runs, 0, self.length)), 3, axis=-1)
        aside = np.asarray(heights)[..., None] * web + np.asarray(sides)[..., None] * toe
        return np.asarray(foot + aside + (runs - within)[..., None] * np.cross(web, toe))

    @cached_property
    def close_runs(self) -> np.ndarray:
        """Between which it is as good as straight."""
        runs = np.unique(self.spline.t)
        bends = lengths(self.spline(runs, 2).reshape(-1, 3, 3)) @ (1, self.depth, 0)
        steps = np.minimum(np.sqrt(8 * SAG_MM / (np.maximum(bends[1:], bends[:-1]) + 1e-12)), 4 * LONGEST_STEP_MM)
        counts = np.ceil(np.diff(runs) / np.maximum(steps, 5)).astype(int)
        rows, numbers = counted(counts)
        return np.asarray(np.r_[runs[rows] + np.diff(runs)[rows] * numbers / counts[rows], self.length])

    def runs_within(self, span: Span) -> np.ndarray:
        close = self.close_runs
        return np.asarray(np.r_[span[0], close[(close > span[0] + 0.5) & (close < span[1] - 0.5)], span[1]])

    @cached_property
    def _tree(self) -> Any:
        return scipy.spatial.cKDTree(self.at(self.close_runs))

    def local(self, points: np.ndarray) -> np.ndarray:
        """For points (points, 3): the run, the height over the foot, and the distance toward the toe."""
        runs = self.close_runs[self._tree.query(points)[1]]
        for _ in range(6):
            axes = self.axes(runs)
            ahead, heights, sides = np.einsum("nij,nj->in", axes, points - self.at(runs))
            if np.abs(ahead).max(initial=0) < 1e-3:
                break
            rates = dots(self.at(runs + 0.5, heights, sides) - self.at(runs - 0.5, heights, sides), axes[:, 0])
            runs = runs + ahead / np.maximum(rates, 0.3)
        return np.column_stack([runs, heights, sides])


@dataclass(frozen=True)
class Track:
    """A stretch of a spine's foot, which is given in the axes of a placement."""

    placement: Placement
    spine: Spine
    span: Span

    def at(self, shares: np.ndarray) -> np.ndarray:
        points = self.spine.at(self.span[0] + shares * (self.span[1] - self.span[0]))
        return np.asarray(points @ self.placement.axes + self.placement.origin)

    def between(self, first: float, last: float) -> "Track":
        start, length = self.span[0], self.span[1] - self.span[0]
        return Track(self.placement, self.spine, (start + first * length, start + last * length))

    def web_at(self, points: np.ndarray) -> np.ndarray:
        runs = self.spine.local(self.placement.local_points(points))[:, 0]
        return np.asarray(self.spine.axes(runs)[:, 1] @ self.placement.axes)


@dataclass(frozen=True)
class Ribbon:
    """The carrier of one wall of a section along a spine. Its chart is the run, and the distance along the wall.

    The wall leaves `start` in the unit direction `way`, both as (height, toward the toe).
    """

    placement: Placement
    spine: Spine
    start: Point
    way: Point

    def at(self, charted: np.ndarray) -> np.ndarray:
        heights, sides = (self.start + charted[:, 1:] * self.way).T
        return np.asarray(self.spine.at(charted[:, 0], heights, sides) @ self.placement.axes + self.placement.origin)

    def local(self, points: np.ndarray) -> np.ndarray:
        found = self.spine.local(self.placement.local_points(points))
        seen = (found[:, 1:] - self.start) @ (1, 1j) / complex(*self.way)
        return np.column_stack([found[:, 0], seen.real, seen.imag])

    def normals(self, points: np.ndarray) -> np.ndarray:
        axes = self.spine.axes(self.spine.local(self.placement.local_points(points))[:, 0])
        return np.asarray((self.way[0] * axes[:, 2] - self.way[1] * axes[:, 1]) @ self.placement.axes)
