"""Bars from close points along their foot, and the way that the web points at each."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from hullsmith.models.geometry.courses import Course
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import Box, Placement, as_vector
from hullsmith.models.geometry.rows import dots, lengths, runs_through, units
from hullsmith.models.geometry.spines import Spine, headings, resampled
from hullsmith.models.shapes.contract import Plating
from hullsmith.models.shapes.faired_bar import FairedBar
from hullsmith.models.shapes.surfaces import Surface
from hullsmith.models.shapes.twisted_bar import TwistedBar
from hullsmith.parametric.profiles import Profile

FLAT_MM = 0.1
# So far from its end, a point is nearer to that end of a ring than to the other.
END_MM = 250.0
# The sine of the flattest angle at which a web stands on plating.
LEAST_STEEPNESS = 0.2
# A foot stands on plating that is no further from it than this, as on a bevel.
WIDEST_GAP_MM = 25.0

FreeBar = FairedBar | TwistedBar


def free_bar(feet: np.ndarray, webs: np.ndarray, profile: Profile) -> FreeBar:
    """With square ends. `feet` (points, 3) run under the middle of the web, and are joined by straight steps.

    The toe points along the way that they run, crossed with the web. The outline is in (run from the first point,
    height); `cut_bar` gives it other ends.
    """
    is_new = np.r_[True, lengths(np.diff(feet, axis=0)) > 1e-3]
    feet, webs = feet[is_new], webs[is_new]
    if len(feet) < 2 or (length := float(runs_through(feet)[-1])) < 1:
        raise ValueError("its line has no length")
    toes = np.cross(headings(feet, profile.height / 2), units(webs))
    if lengths(toes).min() < LEAST_STEEPNESS:
        raise ValueError("its web points along its line")
    toes = units(toes)
    # A ring has no chord, so its first half gives the axes.
    chord = max(feet[-1] - feet[0], (feet[len(feet) // 2] - feet[0]) / 2, key=lambda each: each @ each)
    normal = np.linalg.svd(np.r_[feet - feet[0], profile.height * units(webs)], full_matrices=False)[2][-1]
    is_plane = max(np.ptp(feet @ normal), profile.height * np.abs(units(webs) @ normal).max()) < FLAT_MM
    is_plane &= bool(np.ptp(np.sign(toes @ normal)) == 0)
    toe = units(normal.round(6)) * np.sign(normal @ toes[0]) if is_plane else toes[len(feet) // 2]
    web = units(np.cross(toe, chord))
    placement = Placement(as_vector(feet[0]), as_vector(np.cross(web, toe)), as_vector(web))
    own, outline = placement.local_points(feet), Outline.rectangle((0, length), (0, profile.height))
    if is_plane:
        return FairedBar(placement, outline, profile, Course.through(own[:, :2], profile.height))
    return TwistedBar(placement, outline, profile, Spine.through(own, webs @ placement.axes.T, profile.height))


def in_elevation(bar: FreeBar, points: np.ndarray) -> np.ndarray:
    """(points, 2): where points of the ship lie in the bar's outline."""
    own = bar.placement.local_points(points)
    return bar.course.local(own[:, :2]) if isinstance(bar, FairedBar) else bar.spine.local(own)[:, :2]


def on_web(bar: FreeBar, runs: np.ndarray, heights: np.ndarray | float = 0.0) -> np.ndarray:
    """The points of the ship at places of its outline."""
    own = bar.course.at(runs, heights) if isinstance(bar, FairedBar) else bar.spine.at(runs, heights)
    return np.asarray(own @ bar.placement.axes[: own.shape[-1]] + bar.placement.origin)


def runs_on(other: FreeBar, bar: FreeBar, runs: np.ndarray, heights: np.ndarray | float = 0.0) -> np.ndarray:
    """Where places of a bar's outline lie along another beside it. The two ends of a ring are told apart."""
    (start, end), tips = bar.outline.extent[0], on_web(bar, np.array(bar.outline.extent[0]))
    spare = min(END_MM, (end - start) / 4) * (lengths(tips[1] - tips[0]) < min(END_MM, (end - start) / 4))
    within = runs.clip(start + spare, end - spare)
    return np.asarray(in_elevation(other, on_web(bar, within, heights))[:, 0] + runs - within)


def cut_bar(bar: FreeBar, foot: tuple[float, float], top: tuple[float, float]) -> FreeBar:
    """Between those runs at its foot and at its top."""
    height = bar.profile.height
    return bar.with_outlines([Outline.through([(foot[0], 0), (foot[1], 0), (top[1], height), (top[0], height)])])[0]


class Seat(NamedTuple):
    """For each foot: how far up the web the plating's moulded surface lies, and its face. Both are 0 without any."""

    moulded: np.ndarray
    face: np.ndarray


@lru_cache(maxsize=4096)
def _sheets(plate: Plating) -> tuple[Surface, ...]:
    return tuple(plate.surfaces())


def seat_of(feet: np.ndarray, webs: np.ndarray, plates: Iterable[Plating], breadth: float = 0.0) -> Seat:
    """The mesh joins a curved bar to plating only if its moulded form has its foot on that moulded surface.

    A foot of some `breadth` that leans reaches the face with its edge, and so the sooner.
    """
    found, box = np.full((len(feet), 2), np.inf), Box(as_vector(feet.min(axis=0)), as_vector(feet.max(axis=0)))
    for sheet in (each for plate in plates if plate.box.overlap(box) > -WIDEST_GAP_MM for each in _sheets(plate)):
        own, rising = sheet.carrier.local(feet), dots(webs, sheet.carrier.normals(feet))
        is_on = (np.abs(own[:, 2] - sheet.offset) < sheet.thickness / 2 + WIDEST_GAP_MM) & (
            np.abs(rising) > LEAST_STEEPNESS
        )
        is_on[is_on] = shapely.dwithin(sheet.outline.polygon, shapely.points(own[is_on, :2]), 1.0)
        heights, rising = own[is_on, 2], rising[is_on]
        lean = breadth * np.sqrt(np.maximum(1 - rising**2, 0))
        face = sheet.offset + np.sign(rising) * (sheet.thickness + lean) / 2
        rises = np.column_stack([-heights / rising, (face - heights) / rising])
        found[is_on] = np.where(np.abs(rises[:, 1:]) < np.abs(found[is_on, 1:]), rises, found[is_on])
    is_borne, runs = np.isfinite(found[:, 0]), runs_through(feet)
    # One that only ends on plating does not stand on it.
    if is_borne.mean() < 0.3:
        return Seat(np.zeros(len(feet)), np.zeros(len(feet)))
    return Seat(*resampled(runs, runs[is_borne], found[is_borne]).T)
