"""The edges and the surface of faired steel as cubic splines, which OCX calls NURBS."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.interpolate import make_interp_spline

from hullsmith.models.builders.ocx.curves import Piece
from hullsmith.models.geometry.outline import Span
from hullsmith.models.geometry.patches import Patch, clamped, crossed, peaks
from hullsmith.models.geometry.rows import lengths, units

NEAR_MM = 0.02
PROBES = 1025


class Spline(NamedTuple):
    knots: np.ndarray
    net: np.ndarray
    length: float


Curve = Piece | Spline


def along(path: Callable[[np.ndarray], np.ndarray]) -> list[Curve]:
    """Of a path from 0 to 1: a line where it is straight, and nothing where it is a point, as at a stem's foot."""
    shares = np.linspace(0, 1, PROBES)
    points = path(shares)
    if (length := float(lengths(np.diff(points, axis=0)).sum())) < NEAR_MM:
        return []
    chord = points[-1:] - points[0]
    if lengths(chord)[0] > length / 2 and lengths(np.cross(points - points[0], units(chord))).max() < NEAR_MM:
        return [Piece(points[0], points[-1])]
    kept = np.linspace(0, PROBES - 1, 5).astype(int)
    while True:
        spline = make_interp_spline(shares[kept], points[kept])
        spans = np.unique(np.searchsorted(kept, np.flatnonzero(lengths(spline(shares) - points) > NEAR_MM)))
        if not len(spans):
            return [Spline(spline.t, spline.c, length)]
        kept = np.union1d(kept, (kept[spans - 1] + kept[spans]) // 2)


def cropped(patch: Patch, extent: tuple[Span, Span]) -> tuple[list[np.ndarray], np.ndarray]:
    """The knots and control points of the very same surface, over no more spans than cover the extent."""
    knots = []
    for breaks, (low, high) in zip(map(np.unique, patch.knots), extent, strict=True):
        first = int(np.clip(np.searchsorted(breaks, low, "right") - 1, 0, len(breaks) - 2))
        knots.append(clamped(breaks[first : max(int(np.searchsorted(breaks, high)), first + 1) + 1]))
    places = [peaks(each) for each in knots]
    net = patch.at(crossed(*places)).reshape(*map(len, places), 3)
    for at, own in zip(places, knots, strict=True):
        net = make_interp_spline(at, net, t=own).c.swapaxes(0, 1)
    return knots, net
