"""The points where curves meet each other, and where they pass through plating."""

from typing import NamedTuple

import numpy as np

from hullsmith.models.geometry.curves import Curves
from hullsmith.models.geometry.neighbours import overlapping_rows
from hullsmith.models.geometry.rows import counted, dots, lengths
from hullsmith.models.joints.atlas import Atlas

# Points nearer than this are one. It exceeds the gap that counts as touching, and a shipyard's rounding.
SAME_MM = 2.0
# The sine of the flattest angle at which two lines still cross in a point.
LEAST_CROSSING = 0.01
_CURVED_STEPS = 8


class Places(NamedTuple):
    """Each is a share of the way along a curve."""

    curve: np.ndarray
    share: np.ndarray
    point: np.ndarray


def crossing_each_other(curves: Curves) -> Places:
    """Two places for each crossing, with the same point."""
    one, other = overlapping_rows(curves.boxes, curves.boxes, -SAME_MM)
    one, other = one[one < other], other[one < other]
    # Where one is bowed they may cross twice.
    rows, repeats = counted(1 + (curves.is_bowed[one] | curves.is_bowed[other]))
    one, other = np.where(curves.is_bowed[one], (one, other), (other, one))[:, rows]
    first, second = curves[one], curves[other]
    along = 0.1 + 0.8 * repeats
    across = second.nearest(first.at(along))
    for _ in range(4):
        a, b, gap = first.slopes(along), second.slopes(across), second.at(across) - first.at(along)
        aa, ab, bb = dots(a, a), dots(a, b), dots(b, b)
        skew = aa * bb - ab**2
        along = np.clip(along + (dots(gap, a) * bb - dots(gap, b) * ab) / (skew + 1e-9 * aa * bb + 1e-12), 0, 1)
        across = second.nearest(first.at(along), across)
    here, there = first.at(along), second.at(across)
    met = (lengths(here - there) < SAME_MM) & (skew > LEAST_CROSSING**2 * aa * bb)
    # An end that comes near is found as a point on the other curve, and stays where it is.
    met &= (np.minimum(along, across) > 0) & (np.maximum(along, across) < 1)
    points = (here[met] + there[met]) / 2
    return Places(np.r_[one[met], other[met]], np.r_[along[met], across[met]], np.r_[points, points])


def passing_through(curves: Curves, atlas: Atlas) -> Places:
    curve, index = overlapping_rows(curves.boxes, atlas.boxes, -SAME_MM)
    first, last = curves[curve].within(atlas.boxes[index] + np.array([[-4], [4]]) * SAME_MM)
    counts = (first < last) * np.where(atlas.is_curved[index], _CURVED_STEPS, 1 + curves.is_bowed[curve])
    rows, steps = counted(counts)
    low, high = (first[rows] + (last - first)[rows] * (steps + end) / counts[rows] for end in (0, 1))
    curve, index = curve[rows], index[rows]
    below, above = (atlas.local(index, curves[curve].at(share))[:, 2] for share in (low, high))
    leaves = np.zeros(len(counts), bool)
    leaves[rows[np.maximum(np.abs(below), np.abs(above)) > SAME_MM]] = True
    chosen = np.flatnonzero(leaves[rows] & ((below > 0) != (above > 0)))
    curve, index, low, high, below, above = (each[chosen] for each in (curve, index, low, high, below, above))
    passing = curves[curve]
    for _ in range(5):
        share = low + (high - low) * below / (below - above)
        local = atlas.local(index, passing.at(share))
        is_low = (local[:, 2] > 0) == (below > 0)
        low, below = np.where(is_low, (share, local[:, 2]), (low, below))
        high, above = np.where(is_low, (high, above), (share, local[:, 2]))
    held = atlas.holds(index, local, SAME_MM)
    return Places(curve[held], share[held], passing.at(share)[held])


def lying_on(curves: Curves, points: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The curves that points lie on, how far along, and which points those are."""
    curve, point = overlapping_rows(curves.boxes, np.stack([points, points], axis=1), -SAME_MM)
    near = curves[curve]
    share = near.nearest(points[point])
    is_on = lengths(near.at(share) - points[point]) < SAME_MM
    return curve[is_on], share[is_on], point[is_on]
