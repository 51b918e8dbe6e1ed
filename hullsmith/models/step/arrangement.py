"""How the recognised parts stand on each other, and which face of each plate is its moulded one."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullsmith.models.geometry.rows import connected
from hullsmith.models.shapes.contract import Plating, Profiled, Shape
from hullsmith.models.shapes.touch import TOUCHING_MM
from hullsmith.models.step.contacts import PARALLEL, Contacts, against, probes

FLUSH_MM = 0.05
# A face is the moulded one if it carries this share of the bars, or else of the plates, that stand on the plating.
MOST = 0.8


def ranked(choices: Sequence[Sequence[Shape]]) -> list[list[Shape]]:
    """Each part's readings, the best first: a bar has its foot on plating, and a strip that has not is a plate."""
    plates = [row for row, own in enumerate(choices) if isinstance(own[0], Plating)]
    bars = [(row, each) for row, own in enumerate(choices) for each in own if isinstance(each, Profiled) and own[1:]]
    rows, hosts = np.array([row for row, _ in bars], int), [choices[row][0] for row in plates]
    met = _on_faces(against(probes([bar for _, bar in bars]), hosts), hosts)
    met = met.where(rows[met.owner] != np.array(plates, int)[met.host])
    borne = defaultdict(list)
    for (row, bar), length in zip(bars, np.bincount(met.owner, met.length, len(bars)).tolist(), strict=True):
        borne[row].append((min(length / bar.length, 1.0), bar))
    found = [list(own) for own in choices]
    for row, own in borne.items():
        share, best = max(own, key=lambda each: round(each[0], 1))
        # Between plating and a face plate it is a web, and so it is between two plates.
        is_web = isinstance(found[row][0], Plating) and sum(other > 0.5 for other, _ in own) > 1
        if share > 0.5 and not is_web:
            found[row].sort(key=lambda each: each is not best)
    return found


def _on_faces(met: Contacts, hosts: Sequence[Shape]) -> Contacts:
    """The feet whose webs rise from plating, with the height of that face. A script may sink them into it."""
    halves = np.array([each.thickness / 2 for each in hosts])[met.host]
    is_rising = (np.abs(met.leaning) > 0.3) & (met.height * np.sign(met.leaning) > -halves - FLUSH_MM)
    return met._replace(height=halves * np.sign(met.leaning)).where(is_rising)


@dataclass(frozen=True)
class Arrangement:
    """Owners and hosts are rows of `shapes`."""

    shapes: Sequence[Shape]

    @cached_property
    def is_plate(self) -> np.ndarray:
        return np.array([isinstance(each, Plating) for each in self.shapes], bool)

    @cached_property
    def _halves(self) -> np.ndarray:
        return np.array([each.thickness / 2 for each in self.shapes])

    @cached_property
    def _contacts(self) -> Contacts:
        plates = np.flatnonzero(self.is_plate)
        met = against(probes(self.shapes), [self.shapes[row] for row in plates.tolist()])
        met = met._replace(host=plates[met.host])
        return met.where(met.owner != met.host)

    @cached_property
    def feet(self) -> Contacts:
        return _on_faces(self._contacts.where(~self.is_plate[self._contacts.owner]), self.shapes)

    @cached_property
    def tees(self) -> Contacts:
        """The edges of plates that end on the face of another."""
        met, halves = self._contacts, self._halves
        slack = halves[met.owner] * np.abs(met.leaning) + 2 * TOUCHING_MM
        is_at_face = np.abs(met.height) < halves[met.host] + slack
        return met.where(self.is_plate[met.owner] & (np.abs(met.leaning) < PARALLEL) & is_at_face)

    @cached_property
    def parallel(self) -> Contacts:
        """Butted or lapped."""
        met = self._contacts
        return met.where(self.is_plate[met.owner] & (np.abs(met.leaning) >= PARALLEL))

    @cached_property
    def butts(self) -> Contacts:
        met = self.parallel
        return met.where(np.abs(met.height) < np.maximum(self._halves[met.owner], self._halves[met.host]))

    @cached_property
    def layers(self) -> np.ndarray:
        """For each part, a number that it shares with the flat plates that it is butted to in one plane."""
        is_flat, met = np.array([each.is_flat for each in self.shapes], bool), self.butts
        met = met.where(is_flat[met.owner] & is_flat[met.host] & (np.abs(met.leaning) > 1 - 1e-9))
        return connected(len(self.shapes), met.owner, met.host)

    @cached_property
    def moulded_faces(self) -> np.ndarray:
        """For each plate 1 or -1, the face along or against its normal; or 0, its middle.

        Plates that are butted share it. It is the face on which they are flush, or else that with the bars.
        """
        count, butts = len(self.shapes), self.butts
        # Each plate's two faces are linked to those that they run on into.
        across = count * (butts.leaning < 0)
        face = connected(
            2 * count, np.r_[butts.owner, butts.owner + count], np.r_[butts.host + across, butts.host + count - across]
        )

        def votes(met: Contacts, side: np.ndarray) -> np.ndarray:
            return np.reshape(np.bincount(face[met.host + count * (side < 0)], met.length, 2 * count)[face], (2, count))

        step = self._halves[butts.host] - self._halves[butts.owner]
        is_flush = (np.abs(step) > FLUSH_MM) & (np.abs(np.abs(butts.height) - np.abs(step)) < FLUSH_MM)
        is_centred = (np.abs(step) > FLUSH_MM) & (np.abs(butts.height) < FLUSH_MM)
        found, is_open = np.zeros(count), np.ones(count, bool)
        evidence = [
            votes(butts.where(is_flush), (butts.height * step)[is_flush]),
            sum(votes(butts.where(is_centred), side * step[is_centred]) for side in (1, -1)) + np.zeros((2, count)),
            votes(self.feet, self.feet.height),
            votes(self.tees, self.tees.height),
        ]
        for along, against_it in evidence:
            is_told = is_open & (along + against_it > 0)
            is_clear = np.maximum(along, against_it) >= MOST * (along + against_it)
            found[is_told] = (np.sign(along - against_it) * is_clear)[is_told]
            is_open &= ~is_told
        return np.asarray(found * self.is_plate)
