"""Any smooth surface as patches of ours: cubic splines whose two coordinates are about millimetres."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import ClassVar

import numpy as np
import scipy

from hullsmith.models.geometry.patches import Patch, clamped, crossed, peaks, through
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.geometry.rows import dots, lengths, units

Form = Callable[[np.ndarray], np.ndarray]
"""Takes rows of a surface's own two parameters to points (points, 3)."""

FIT_MM, WORST_FIT_MM = 0.02, 1.0
SHORTEST_SPAN_MM = 4.0
MOST_SPANS = 160
# Of the normal within one span, so that the plate's other face is as true.
MOST_TURN = math.radians(12)
KNUCKLE = math.radians(2)
# Parameters whose pace changes by more than this factor give way to lengths.
UNEVEN = 3.0
PROBES = 13


@dataclass(frozen=True, eq=False)
class FreePatch(Patch):
    """Neither coordinate is one of the ship's. If one of its sides shrinks to a point, the second runs along that."""

    is_by_frames: ClassVar[bool] = False

    def moved(self, source: Placement, target: Placement) -> "FreePatch":
        turn = source.axes.T @ target.axes
        return FreePatch(self.knots, (self.net - source.origin) @ turn + target.origin, self.rises @ turn)


def spline_patches(
    degrees: tuple[int, int], knots: Sequence[np.ndarray], net: np.ndarray, weights: np.ndarray | None = None
) -> list[FreePatch]:
    """Of a NURBS surface with the control points `net` (first, second, 3). Each knot stands as often as it counts."""
    pulls = np.ones((*net.shape[:2], 1)) if weights is None else weights[..., None]
    spline = scipy.interpolate.NdBSpline(tuple(knots), np.concatenate([net * pulls, pulls], axis=2), degrees)

    def form(places: np.ndarray) -> np.ndarray:
        values = spline(places)
        return np.asarray(values[:, :3] / values[:, 3:])

    return patches_of(form, [np.unique(own[degree:-degree]) for own, degree in zip(knots, degrees, strict=True)])


def patches_of(form: Form, breaks: Sequence[np.ndarray]) -> list[FreePatch]:
    """One for each smooth piece, and two for a surface that closes. `breaks` are where it may have a knuckle.

    The first and the last of each are its edges. The normal stays the cross product of its two directions.
    """
    pieces = [list(_smooth_stretches(_along(form, breaks, axis), breaks[axis])) for axis in (0, 1)]
    return [_fitted(form, each) for each in product(*pieces)]


def _along(form: Form, breaks: Sequence[np.ndarray], axis: int) -> Form:
    """For values of one parameter: (values, probes, 3), on some lines across."""
    across = np.linspace(breaks[1 - axis][0], breaks[1 - axis][-1], PROBES)
    return lambda values: form(crossed(values, across)[:, :: 1 - 2 * axis]).reshape(len(values), PROBES, 3)


def _smooth_stretches(lines: Form, breaks: np.ndarray) -> Iterator[np.ndarray]:
    inner, steps = breaks[1:-1], 1e-4 * np.minimum(np.diff(breaks)[1:], np.diff(breaks)[:-1])
    before, here, after = (lines(inner + sense * steps) for sense in (-1, 0, 1))
    # Only a turn out of the surface is a knuckle.
    aside = units(np.gradient(here, axis=1))
    into, out_of = (units(np.cross(each, aside)) for each in (here - before, after - here))
    turns = np.median(lengths(into - out_of), axis=1) if len(inner) else inner
    cuts = inner[turns > KNUCKLE]
    if len(cuts) < 2 and lengths(np.diff(lines(breaks[[0, -1]]), axis=0)).max() < WORST_FIT_MM:
        cuts = cuts if len(cuts) else np.array([(breaks[0] + breaks[-1]) / 2])
    for low, high in pairwise([breaks[0], *cuts, breaks[-1]]):
        yield np.r_[low, breaks[(breaks > low) & (breaks < high)], high]


def _divided(breaks: np.ndarray, count: int) -> np.ndarray:
    return np.append(np.linspace(breaks[:-1], breaks[1:], count, endpoint=False, axis=1).ravel(), breaks[-1])


def _in_lengths(lines: Form, breaks: np.ndarray) -> tuple[np.ndarray, Form, float]:
    """Those breaks in mm from the middle; the way back; and the shortest line's share of the longest."""
    values = _divided(breaks, max(4, 128 // len(breaks)))
    steps = lengths(np.diff(lines(values), axis=0))
    if (longest := float(steps.sum(axis=0).max())) < WORST_FIT_MM:
        raise ValueError("its surface has no area")
    paces = steps.mean(axis=1) / np.diff(values)
    runs = values - values[0]
    if paces.max() > UNEVEN * paces.min():
        runs = np.r_[0, (steps.mean(axis=1) + 1e-6).cumsum()]
    runs = (runs / runs[-1] - 0.5) * longest
    back = scipy.interpolate.PchipInterpolator(runs, values)
    return np.interp(breaks, values, runs), back, float(steps.sum(axis=0).min()) / longest


def _fitted(form: Form, own: Sequence[np.ndarray]) -> FreePatch:
    (first, to_first, first_share), (second, to_second, second_share) = (
        _in_lengths(_along(form, own, axis), own[axis]) for axis in (0, 1)
    )
    is_turned = first_share < min(second_share, 0.7)

    def at(places: np.ndarray) -> np.ndarray:
        one, other = (-places[:, 1], places[:, 0]) if is_turned else places.T
        return form(np.column_stack([to_first(one), to_second(other)]))

    breaks = [_thinned(each) for each in ((second, -first[::-1]) if is_turned else (first, second))]
    while True:
        patch = _through(at, breaks)
        misses, turns = zip(*(_misses(patch, at, axis) for axis in (0, 1)), strict=True)
        halves = [
            ((each[1:] + each[:-1]) / 2)[((miss > FIT_MM) | (turn > MOST_TURN)) & (np.diff(each) > SHORTEST_SPAN_MM)]
            for each, miss, turn in zip(breaks, misses, turns, strict=True)
        ]
        halves = [more[: max(MOST_SPANS - len(each), 0)] for each, more in zip(breaks, halves, strict=True)]
        if not any(map(len, halves)):
            if max(each.max() for each in misses) > WORST_FIT_MM:
                raise ValueError("its surface is not smooth")
            return patch
        breaks = [np.union1d(each, more) for each, more in zip(breaks, halves, strict=True)]


def _thinned(breaks: np.ndarray) -> np.ndarray:
    inner = breaks[1:-1][(np.diff(breaks)[:-1] > 1) & (breaks[-1] - breaks[1:-1] > 1)]
    return np.asarray(np.r_[breaks[0], inner[:: 1 + 2 * len(inner) // MOST_SPANS], breaks[-1]])


def _through(form: Form, breaks: Sequence[np.ndarray]) -> FreePatch:
    knots = clamped(breaks[0]), clamped(breaks[1])
    places, shape = crossed(*map(peaks, knots)), (*(len(each) + 2 for each in breaks), 3)
    net = through(knots, form(places).reshape(shape))
    return FreePatch(knots, net, through(knots, FreePatch(knots, net, net).normals(places).reshape(shape)))


def _misses(patch: Patch, form: Form, axis: int) -> tuple[np.ndarray, np.ndarray]:
    """In each span of one coordinate: how far it is from the surface, and by how much its normal turns."""
    values, across = _divided(np.unique(patch.knots[axis]), 4), peaks(patch.knots[1 - axis])
    places, shape = crossed(values, across)[:, :: 1 - 2 * axis], (len(values), len(across), 3)
    gaps, ahead = form(places) - patch.at(places), units(patch.slopes(places)[axis])
    misses = lengths((gaps - dots(gaps, ahead)[:, None] * ahead).reshape(shape)).max(axis=1)
    turns = lengths(np.diff(patch.normals(places).reshape(shape), axis=0)).reshape(-1, 4, len(across)).sum(axis=1)
    return misses[:-1].reshape(-1, 4).max(axis=1), np.median(turns, axis=1)
