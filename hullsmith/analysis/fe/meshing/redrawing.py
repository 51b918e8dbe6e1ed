"""Redrawing a poor element together with a neighbour. No node moves, and no given edge changes."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from hullsmith.analysis.fe.mesh import Floats
from hullsmith.analysis.fe.meshing.figures import Ring
from hullsmith.analysis.fe.meshing.shapeliness import POOR_DEGREES, angles, shapeliness

MOST_PASSES = 6


def redrawn(points: Floats, elements: list[Ring], edges: Iterable[tuple[int, int]]) -> tuple[list[Ring], list[float]]:
    """The elements, and the shapeliness of each."""
    given = {pair for start, end in edges for pair in ((start, end), (end, start))}
    alive = _scored(points, elements, given)
    for _ in range(MOST_PASSES):
        poor = sorted((ring for ring, score in alive.items() if score < POOR_DEGREES), key=alive.__getitem__)
        beyond = {
            (ring[index], ring[index - 1]): ring for ring in (alive if poor else ()) for index in range(len(ring))
        }
        before = set(alive) if poor else None
        for ring in (each for each in poor if each in alive):
            ways: list[tuple[tuple[Ring, ...], ...]] = [((ring,), way) for way in _ways(ring) if len(way) > 1]
            for index in range(len(ring)):
                edge = ring[index - 1], ring[index]
                if edge not in given and (other := beyond.get(edge)) in alive and other:
                    at = other.index(edge[0])
                    whole = (*ring[index:], *ring[:index], *(other * 2)[at + 1 : at + len(other) - 1])
                    ways += [((ring, other), way) for way in _ways(whole) if len(set(whole)) == len(whole)]
            scores = _scored(points, list({each for _, way in ways for each in way}), given)
            # Of those that are good enough, the fewest elements.
            ranked = [
                (min(worst := min(scores[each] for each in way), 2 * POOR_DEGREES), -len(way), worst) for _, way in ways
            ]
            if ways and max(ranked)[2] > alive[ring] + 1e-6:
                old, new = ways[ranked.index(max(ranked))]
                for each in old:
                    del alive[each]
                alive |= {each: scores[each] for each in new}
        if before is None or before == set(alive):
            break
    return list(alive), list(alive.values())


def _scored(points: Floats, elements: Sequence[Ring], given: set[tuple[int, int]]) -> dict[Ring, float]:
    found: dict[Ring, float] = {}
    for count in (4, 3):
        if own := [ring for ring in elements if len(ring) == count]:
            measured = angles(points[np.array(own)])
            is_given = np.zeros(measured.shape, bool)
            for row, at in np.argwhere(measured < 2 * POOR_DEGREES).tolist():
                ring = own[row]
                is_given[row, at] = (ring[at - 1], ring[at]) in given and (ring[at], ring[(at + 1) % count]) in given
            found |= zip(own, shapeliness(measured, is_given).tolist(), strict=True)
    return found


def _ways(polygon: Ring) -> Iterator[tuple[Ring, ...]]:
    """Every way to cut it into triangles and quadrilaterals, by the element that its last edge belongs to."""
    last = len(polygon) - 1
    if last < 2:
        yield ()
    for first in range(1, last):
        for second in range(first, last):
            element = tuple(polygon[at] for at in sorted({0, first, second, last}))
            for before in _ways(polygon[: first + 1]):
                for between in _ways(polygon[first : second + 1]):
                    for after in _ways(polygon[second:]):
                        yield element, *before, *between, *after
