"""Redrawing elements that have three nodes nearly in line, as the mesher leaves them along a faceted edge."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from hullsmith.analysis.fe.cleaning import SHORTEST_MM, Found
from hullsmith.analysis.fe.mesh import Floats

# By the number of corners. Two thin triangles are stiffer than a poor quadrilateral, so that is left much longer.
FLATTEST_DEGREES = {3: 168.0, 4: 178.0}
MOST_PASSES = 6

Ring = tuple[int, ...]


def without_caps(points: Floats, blocks: Sequence[Found]) -> tuple[Floats, list[Found]]:
    """A member that just misses a free edge leaves a flat triangle there. That goes, and its apex moves to the edge."""
    quadrilaterals, (triangles, source, patch), lines = blocks
    angles, points = _angles(points[triangles]), points.copy()
    is_kept = np.ones(len(triangles), bool)
    for row in np.flatnonzero(angles.max(axis=1) > FLATTEST_DEGREES[3]):
        apex, start, end = np.roll(triangles[row], -angles[row].argmax())
        uses = sum(int(((nodes == start).any(axis=1) & (nodes == end).any(axis=1)).sum()) for nodes, _, _ in blocks)
        side = points[end] - points[start]
        foot = points[start] + side * ((points[apex] - points[start]) @ side) / (side @ side)
        if uses == 1 and np.linalg.norm(foot - points[apex]) < SHORTEST_MM:
            points[apex], is_kept[row] = foot, False
    return points, [quadrilaterals, (triangles[is_kept], source[is_kept], patch[is_kept]), lines]


def without_slivers(points: Floats, blocks: Sequence[Found]) -> list[Found]:
    """Of quadrilaterals, triangles and lines. No node moves, and no edge of a patch or a beam changes."""
    *shells, lines = blocks
    flawed = {
        int(each)
        for nodes, _, patch in shells
        for each in patch[_angles(points[nodes]).max(axis=1) > FLATTEST_DEGREES[nodes.shape[1]]]
    }
    if not flawed:
        return list(blocks)
    fixed, rings, sources = {frozenset(pair) for pair in lines[0].tolist()}, defaultdict(list), {}
    kept = [~np.isin(patch, list(flawed)) for _, _, patch in shells]
    for (nodes, source, patch), is_kept in zip(shells, kept, strict=True):
        for row in np.flatnonzero(~is_kept):
            rings[int(patch[row])].append(tuple(nodes[row].tolist()))
            sources[int(patch[row])] = int(source[row])
    redrawn = [(ring, sources[patch], patch) for patch, own in rings.items() for ring in _mended(points, own, fixed)]
    found = []
    for (nodes, source, patch), is_kept in zip(shells, kept, strict=True):
        corners = nodes.shape[1]
        rows = np.array([(*ring, *rest) for ring, *rest in redrawn if len(ring) == corners], np.int64)
        rows = np.concatenate([np.column_stack([nodes, source, patch])[is_kept], rows.reshape(-1, corners + 2)])
        found.append((rows[:, :corners], rows[:, -2], rows[:, -1]))
    return [*found, lines]


def _angles(corners: Floats) -> Floats:
    """In degrees, for (elements, corners, 3). A corner that turns inward has over 180."""
    after, before = np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners
    turns = np.cross(after, before)
    normals = turns.sum(axis=1, keepdims=True)
    sines = np.copysign(np.linalg.norm(turns, axis=2), (turns * normals).sum(axis=2))
    return np.asarray(np.degrees(np.arctan2(sines, (after * before).sum(axis=2))) % 360)


def _mended(points: Floats, rings: list[Ring], fixed: set[frozenset[int]]) -> list[Ring]:
    """A flat corner is cut through: in a triangle, together with the neighbour that lies opposite it."""
    for _ in range(MOST_PASSES):
        alive = dict.fromkeys(rings)
        beyond = {(ring[index], ring[index - 1]): ring for ring in rings for index in range(len(ring))}
        for ring in rings:
            angles = _angles(points[None, list(ring)])[0]
            if ring not in alive or angles.max() <= FLATTEST_DEGREES[len(ring)]:
                continue
            flat, *others = ring[int(angles.argmax()) :] + ring[: int(angles.argmax())]
            old = [ring]
            if len(ring) == 3:
                neighbour = beyond.get((others[0], others[1]))
                if neighbour is None or neighbour not in alive or frozenset(others) in fixed:
                    continue
                start = neighbour.index(others[0])
                old, others = [ring, neighbour], [*neighbour[start:], *neighbour[:start]]
            cuts = [[(flat, *others[: at + 1]), (flat, *others[at:])] for at in range(1, len(others) - 1)]
            if _flattest(points, best := min(cuts, key=lambda cut: _flattest(points, cut))) < _flattest(points, old):
                for each in old:
                    del alive[each]
                alive |= dict.fromkeys(best)
        if list(alive) == rings:
            break
        rings = list(alive)
    return rings


def _flattest(points: Floats, rings: Sequence[Ring]) -> float:
    """360 where they fold over each other."""
    corners = [points[list(ring)] - points[rings[0][0]] for ring in rings]
    normals = [np.cross(each, np.roll(each, -1, axis=0)).sum(axis=0) for each in corners]
    if normals[0] @ normals[-1] < 0:
        return 360.0
    return max(float(_angles(each[None]).max()) for each in corners)
