"""How a lightship's mass is taken to lie along her, and what a lengthening does to that."""

from dataclasses import dataclass

import numpy as np

from hullsmith.analysis.masses import Weight
from hullsmith.errors import InputError
from hullsmith.models.geometry.outline import Span
from hullsmith.parametric.schema.conversions import Lengthening

BILES_MIDDLE = 1.195
STRIPS = 200


@dataclass(frozen=True)
class Forebody:
    """What of the lightship lay forward of the cut, and how far that moves.

    `behind` is the share of the lightship that lies aft of each of the `edges`, in the ship after.
    """

    weight: Weight
    shift: float
    edges: np.ndarray
    behind: np.ndarray
    is_assumed: bool

    @property
    def moved(self) -> Weight:
        x, y, z = self.weight.coordinates
        return Weight(self.weight.mass, (x if x is None else x + self.shift, y, z))


def forebody(lightship: Weight, ends: Span, cut: Lengthening) -> Forebody:
    """By Biles's curve. A given `forward_mass` scales its two bodies, which are then tilted to keep the centre."""
    (aft, bow), (x, y, z) = ends, lightship.coordinates
    centre = (aft + bow) / 2 if x is None else x
    edges = np.linspace(aft, cut.at, STRIPS + 1), np.linspace(cut.at, bow, STRIPS + 1)
    middles, widths = (
        np.concatenate(each) for each in zip(*(((e[1:] + e[:-1]) / 2, np.diff(e)) for e in edges), strict=True)
    )
    shares = widths * biles((middles - aft) / (bow - aft), (centre - aft) / (bow - aft))
    shares, is_forward = centred(shares / shares.sum(), middles, centre), middles > cut.at
    if cut.forward_mass:
        shares = _with_a_forward_share(shares, middles, is_forward, cut.forward_mass / lightship.mass, x)
    share = float(shares[is_forward].sum())
    own = None if x is None else float(shares[is_forward] @ middles[is_forward]) / share
    behind = np.r_[0, shares.cumsum()]
    return Forebody(
        Weight(cut.forward_mass or share * lightship.mass, (own, y, z)),
        cut.length,
        np.r_[edges[0], edges[1] + cut.length],
        np.insert(behind, STRIPS, behind[STRIPS]),
        cut.forward_mass is None,
    )


def _with_a_forward_share(
    shares: np.ndarray, middles: np.ndarray, is_forward: np.ndarray, share: float, centre: float | None
) -> np.ndarray:
    bodies = [shares * own / shares[own].sum() for own in (~is_forward, is_forward)]
    means = [float(body @ middles) for body in bodies]
    off = 0.0 if centre is None else centre - (1 - share) * means[0] - share * means[1]
    ranges = [middles[own][[0, -1]] for own in (~is_forward, is_forward)]
    # Each body's centre goes the same share of the way to its end.
    rooms = [float(ends[int(off > 0)]) - mean for ends, mean in zip(ranges, means, strict=True)]
    if share >= 1 or (way := off / ((1 - share) * rooms[0] + share * rooms[1])) > 0.6:
        problem = f"is {100 * share:.0f} % of the lightship, which does not fit her mass and centre; check the three"
        raise InputError(problem, key="lengthening.forward_mass", is_absolute=True)
    aft, fore = (
        centred(body, middles, mean + way * room) for body, mean, room in zip(bodies, means, rooms, strict=True)
    )
    return np.asarray((1 - share) * aft + share * fore)


def biles(shares: np.ndarray, centre: float) -> np.ndarray:
    """Mass per length over its mean, at shares of the length: level over the middle third, and straight to the ends."""
    ends, tilt = 3 - 2 * BILES_MIDDLE, 54 / 7 * (centre - 0.5)
    tilt = min(max(tilt, -ends), ends)
    return np.asarray(np.interp(shares, np.arange(4) / 3, [ends - tilt, BILES_MIDDLE, BILES_MIDDLE, ends + tilt]))


def centred(shares: np.ndarray, middles: np.ndarray, centre: float) -> np.ndarray:
    """Tilted to its true centre; where a tilt would make part of it negative, some is moved to the far end."""
    mean = shares @ middles
    spread = shares @ (middles - mean) ** 2
    if spread < 1e-6:
        return shares
    tilted = shares * (1 + (centre - mean) * (middles - mean) / spread)
    if tilted.min() >= -1e-12:
        return np.asarray(tilted)
    far = np.flatnonzero(shares)[-1 if centre > mean else 0]
    moved = min((centre - mean) / (middles[far] - mean), 1)
    return np.asarray((1 - moved) * shares + moved * (np.arange(len(shares)) == far))
