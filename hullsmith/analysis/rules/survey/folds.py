"""The lines of a shaped hull's plating that support it: knuckles, and the bilge."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from hullsmith.analysis.rules.survey.bent_ribs import CORNER, BentRib
from hullsmith.analysis.rules.survey.ribs import Kind, Piece, Rib
from hullsmith.analysis.rules.survey.walls import NEAR_MM
from hullsmith.analysis.rules.survey.wraps import Wrap
from hullsmith.models.geometry.rows import runs_through
from hullsmith.models.parts import Part
from hullsmith.models.stretches import Stretch

# A knuckle supports plating and stiffeners from this angle, and primary members only where it is a corner.
SLIGHT_KNUCKLE = math.radians(18)
# The bilge supports frames where the chords from it to the keel and to the deck at side differ by so much.
FULL_BILGE = math.radians(50)


@dataclass(frozen=True, eq=False, kw_only=True)
class Fold(BentRib):
    """A line of the plating itself: a knuckle, the turn of the bilge, or an edge of a bilge rolled to an arc."""

    form: Literal["knuckle", "corner", "turn", "arc edge"]
    radius: float = 0.0

    @cached_property
    def kind(self) -> Kind:
        return "wall"

    @property
    def bounds_fields(self) -> bool:
        return self.form != "turn"

    def bears(self, rib: Rib) -> bool:
        if self.form in ("turn", "arc edge"):
            return isinstance(rib, BentRib) and rib.is_transverse == (self.form == "turn")
        return self.form == "corner" or rib.kind == "stiffener"

    def holds(self, rib: Rib) -> bool:
        return self.form == "arc edge" or self.bears(rib)


def folds(stretch: Stretch, wrap: Wrap) -> Iterator[Fold]:
    part, lines = stretch.sheets[0].part, list(wrap.knuckles())
    for places, turns in lines:
        yield from _folds(part, wrap, places, turns >= SLIGHT_KNUCKLE, form="knuckle")
        yield from _folds(part, wrap, places, turns >= CORNER, form="corner")
    if stretch.role == "deck":
        return
    arcs = []
    for own, form in stretch.sheets:
        if own.role == "bilge" and form.bend:
            aft, low, fore, high = stretch.figure(form).bounds
            arcs.append(((aft, fore), (high - low) / abs(4 * math.atan(form.bend[0][2]))))
            for girth in (low, high):
                places = np.linspace((aft, girth), (fore, girth), 2)
                yield from _folds(part, wrap, places, np.ones(2, bool), form="arc edge")
    for zone in wrap.zones:
        xs, frames = zone.points[:, 0, 0], zone.points[..., 1:] @ (1, 1j)
        girths, turn = _turns(zone.girths, frames)
        below, above = turn - frames[:, 0], frames[:, -1] - turn
        is_full = (np.angle(above * below.conj()) > FULL_BILGE) & (np.minimum(abs(below), abs(above)) > NEAR_MM)
        radius = next((radius for (aft, fore), radius in arcs if aft < xs[-1] - 1 and xs[0] + 1 < fore), 0.0)
        for side in (-1, 1):
            yield from _folds(part, wrap, np.column_stack([xs, side * girths]), is_full, form="turn", radius=radius)


def _turns(girths: np.ndarray, frames: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The girth and the point at which each frame rises at 45 degrees, or the middle of a flat that does."""
    outward = frames.real - frames.imag
    weights = np.maximum(outward - outward.max(axis=1, keepdims=True) + 1e-6, 0)
    found, points = ((weights * each).sum(axis=1) / weights.sum(axis=1) for each in (girths, frames))
    for row, girth in enumerate(found.tolist()):
        # On a smooth bend it lies between two of the points.
        runs, first = np.unique(girths[row].round(3), return_index=True)
        if 0 < (at := int(np.abs(runs - girth).argmin())) < len(runs) - 1:
            around = runs[at - 1 : at + 2]
            before, after = np.diff(outward[row, first[at - 1 : at + 2]]) / np.diff(around)
            if 1e-4 < before - after < SLIGHT_KNUCKLE:
                found[row] = np.interp(0, (after, before), (around[1:].mean(), around[:2].mean()))
    return found, points


def _folds(part: Part, wrap: Wrap, places: np.ndarray, is_kept: np.ndarray, **more: Any) -> Iterator[Fold]:
    for first, last in np.flatnonzero(np.diff(np.r_[False, is_kept, False])).reshape(-1, 2).tolist():
        if (length := float(runs_through(wrap.at(places[first:last]))[-1])) > NEAR_MM:
            yield Fold.through(wrap, places[first:last], [Piece(part, 0.0, length)], **more)
