"""Small operations on whole arrays of rows."""

from collections.abc import Iterator

import numpy as np


def dots(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.asarray(np.einsum("...i,...i->...", first, second))


def lengths(vectors: np.ndarray) -> np.ndarray:
    return np.asarray(np.sqrt(dots(vectors, vectors)))


def units(vectors: np.ndarray) -> np.ndarray:
    return np.asarray(vectors / np.maximum(lengths(vectors), 1e-12)[..., None])


def runs_through(points: np.ndarray) -> np.ndarray:
    """How far along their line each of the points lies."""
    return np.asarray(np.r_[0, lengths(np.diff(points, axis=0)).cumsum()])


def counted(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row so many times, and the number of each repeat from 0."""
    rows = np.repeat(np.arange(len(counts)), counts)
    return rows, np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]


def grouped(keys: np.ndarray) -> Iterator[tuple[int, np.ndarray]]:
    """Each whole number that occurs, with its rows in their order."""
    order = np.argsort(keys, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if len(keys) else ():
        yield int(keys[rows[0]]), rows


def matching(first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every pair of rows, one of each, that have the same key."""
    order = np.argsort(second, kind="stable")
    start, end = (np.searchsorted(second[order], first, side) for side in ("left", "right"))
    rows, repeats = counted(end - start)
    return rows, order[start[rows] + repeats]


def least_of_each(keys: np.ndarray, values: np.ndarray) -> np.ndarray:
    """For each key that occurs, the row with the least value."""
    order = np.lexsort((values, keys))
    return np.asarray(order[np.diff(keys[order], prepend=-1) != 0])


def distinct_pairs(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """(pairs, 2) of whole numbers, sorted."""
    base = int(second.max(initial=0)) + 1
    return np.column_stack(np.divmod(np.unique(first * base + second), base))


def connected(count: int, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """For each of so many things, the number of its group, where each pair belongs to one."""
    roots = np.arange(count)
    while (is_apart := roots[first] != roots[second]).any():
        first, second = roots[first[is_apart]], roots[second[is_apart]]
        np.minimum.at(roots, np.maximum(first, second), np.minimum(first, second))
        while (roots != (higher := roots[roots])).any():
            roots = higher
    return np.asarray(((roots == np.arange(count)).cumsum() - 1)[roots])


def strongest_tree(count: int, first: np.ndarray, second: np.ndarray, strengths: np.ndarray) -> np.ndarray:
    """The rows of the strongest pairs that link each group without a circle."""
    from scipy import sparse  # it loads slowly, and few runs come here

    order = np.argsort(-strengths, kind="stable")
    ends = np.sort([first[order], second[order]], axis=0)
    ranks = np.unique(ends[0] * count + ends[1], return_index=True)[1]
    tree = sparse.csgraph.minimum_spanning_tree(sparse.coo_array((ranks + 1.0, ends[:, ranks]), shape=(count, count)))
    return np.asarray(order[tree.data.astype(np.int64) - 1])
