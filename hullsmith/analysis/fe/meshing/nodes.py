"""The nodes of a mesh as it is made. Each chain is divided once, for all the faces and beams that it bounds."""

from bisect import bisect
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from hullsmith.analysis.fe.mesh import Floats, Integers
from hullsmith.analysis.fe.meshing.chains import Chains
from hullsmith.analysis.fe.meshing.sizes import WIDEST_TURN, Sizes
from hullsmith.models.geometry.rows import connected, counted, matching

# Opposite sides get the same number of elements if the one wants no more than so many times the other's.
MOST_TAPER = 1.5
MOST_STRETCH = 1.2
# So much of an element may be shared among the others, to save one.
SPARE = 0.0701


class Split(NamedTuple):
    """A new node, a share of the way along a chain, unless another is within `clear` of it."""

    chain: int
    share: float
    clear: float


class Nodes:
    """`along` has each chain's nodes in order, and `shares` how far along it each is, counted in elements."""

    def __init__(self, chains: Chains, sizes: Sizes, opposite: Integers) -> None:
        self._chains, lines = chains, chains.lines
        finest = sizes.least(*np.moveaxis(lines.boxes, 1, 0))
        counts = np.where(finest < sizes.usual, np.ceil(2 * lines.lengths / finest), 1).astype(int)
        self._line, self._step = counted(counts)
        self._steps = counts[self._line]
        middles = lines[self._line].at((self._step + 0.5) / self._steps)
        wanted = np.maximum(lines.lengths[self._line] / sizes.at(middles), chains.turns[self._line] / WIDEST_TURN)
        self._wanted, self._firsts = wanted / self._steps, np.r_[0, np.cumsum(counts)][chains.firsts]
        self._reached = np.r_[0, np.cumsum(self._wanted)]
        self._totals = np.add.reduceat(self._wanted, self._firsts[:-1])
        self._blocks, self._count = [chains.network.points], len(chains.network.points)
        counts = self._counts(opposite)
        rows, steps = counted(counts - 1)
        inner = self.add(self._at(rows, (steps + 1) / counts[rows])).tolist()
        self.along = [
            [start, *inner[last - count + 1 : last], end]
            for (start, end), count, last in zip(
                chains.ends.tolist(), counts.tolist(), np.cumsum(counts - 1).tolist(), strict=True
            )
        ]
        self._shares: dict[int, list[float]] = {}

    def _counts(self, opposite: Integers) -> Integers:
        totals, ends = self._totals, self._chains.ends
        is_alike = totals[opposite].max(axis=1, initial=0) < MOST_TAPER * totals[opposite].min(
            axis=1, initial=1e9
        ).clip(1)
        group = connected(len(totals), *opposite[is_alike].T)
        longest = np.zeros(group.max() + 1)
        np.maximum.at(longest, group, totals)
        wanted = np.maximum(np.bincount(group, totals) / np.bincount(group), longest / MOST_STRETCH)[group]
        counts = np.maximum(np.ceil(wanted - SPARE), np.where(ends[:, 0] == ends[:, 1], 3, 1)).astype(np.int64)
        # A grid has an odd number, so that mid-span has an element's middle, where its stress is taken.
        counts[opposite[is_alike]] |= 1
        return np.asarray(counts)

    def _at(self, chain: Integers, shares: Floats) -> Floats:
        """On the very surfaces that the chain lies on: a node a little off a cylinder would bend it."""
        first, network = self._firsts[chain], self._chains.network
        wanted = self._reached[first] + shares * self._totals[chain]
        station = np.clip(np.searchsorted(self._reached, wanted) - 1, first, self._firsts[chain + 1] - 1)
        # From the chain's own start, as a long running sum would blur equal elements.
        within = (shares * self._totals[chain] - (self._reached[station] - self._reached[first])) / self._wanted[
            station
        ]
        points = self._chains.lines[self._line[station]].at((self._step[station] + within) / self._steps[station])
        rows, pairs = matching(self._chains.leading[chain], network.line_sheets[:, 0])
        return network.onto_sheets(points, rows, network.line_sheets[pairs, 1])

    @property
    def points(self) -> Floats:
        if len(self._blocks) > 1:
            self._blocks = [np.concatenate(self._blocks)]
        return self._blocks[0]

    def add(self, points: Floats) -> Integers:
        self._blocks.append(points)
        self._count += len(points)
        return np.arange(self._count - len(points), self._count)

    def shares(self, chain: int) -> list[float]:
        if chain not in self._shares:
            self._shares[chain] = np.linspace(0, 1, len(self.along[chain])).tolist()
        return self._shares[chain]

    def on(self, sides: Sequence[int]) -> list[int]:
        """Along those sides in turn, without the last."""
        along = self.along
        return [node for side in sides for node in (along[side // 2][:0:-1] if side % 2 else along[side // 2][:-1])]

    def split(self, splits: Iterable[Split]) -> set[int]:
        """Returns the chains that changed."""
        made: list[tuple[int, float]] = []
        for chain, share, clear in sorted(splits, key=lambda each: each.clear):
            shares = self.shares(chain)
            at = bisect(shares, share)
            if 0 < at < len(shares) and min(share - shares[at - 1], shares[at] - share) > clear:
                shares.insert(at, share)
                self.along[chain].insert(at, self._count + len(made))
                made.append((chain, share))
        changed = np.array([chain for chain, _ in made], np.int64)
        self.add(self._at(changed, np.array([share for _, share in made])))
        return set(changed.tolist())
