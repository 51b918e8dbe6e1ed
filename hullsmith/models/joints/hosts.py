"""The plating that a line of other steel lies against."""

from typing import NamedTuple

import numpy as np

from hullsmith.models.geometry.curves import Curves, Paths
from hullsmith.models.geometry.neighbours import overlapping_rows
from hullsmith.models.joints.atlas import Atlas

# The sine of the flattest angle at which one piece of steel stands on another.
LEAST_STEEPNESS = 0.2
# Nearer than this, they have met.
MET_MM = 0.01
SHORTEST_CONTACT_MM = 20.0
SHARES = 0.0, 0.5, 1.0


class Near(NamedTuple):
    """Pairs of a line and a host. At the line's start, middle and end: its height over the host, and the normal."""

    line: np.ndarray
    host: np.ndarray
    heights: np.ndarray
    normals: np.ndarray

    def where(self, chosen: np.ndarray) -> "Near":
        return Near(*(each[chosen] for each in self))


def near_hosts(hosts: Atlas, lines: Curves, reach: np.ndarray) -> Near:
    """Those whose steel may be within each line's reach."""
    both_ways = np.array([[-1], [1]])
    steel = hosts.boxes + np.abs(hosts.depths).max(axis=1)[:, None, None] * both_ways
    line, host = overlapping_rows(lines.boxes + reach[:, None, None] * both_ways, steel, 0)
    points = [lines[line].at(share) for share in SHARES]
    heights = np.column_stack([hosts.local(host, each)[:, 2] for each in points])
    return Near(line, host, heights, np.stack([hosts.normals(host, each) for each in points], axis=1))


def is_against(hosts: Atlas, near: Near, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """Whether steel from `low` to `high` over each line reaches the host's steel or its moulded surface, all along."""
    under, over = hosts.depths[near.host].T
    reaches = (near.heights + low < np.maximum(over, 0)[:, None]) & (
        near.heights + high > np.minimum(under, 0)[:, None]
    )
    return np.asarray(reaches.all(axis=1))


def is_over(hosts: Atlas, near: Near, lines: Curves, paths: Paths, margin: np.ndarray) -> np.ndarray:
    """Whether some length of each line is over its host, or within the margin beside it."""
    own, reach = lines[near.line], np.abs(near.heights).max(axis=1) + margin
    # As far along as the host's box goes, but as far aside as the margin.
    aside = reach[:, None] * np.sqrt(np.maximum(1 - (own.chord / np.maximum(own.lengths, 1e-9)[:, None]) ** 2, 0))
    first, last = own.within(hosts.boxes[near.host] + aside[:, None] * np.array([[-1], [1]]))
    is_long = (last - first) * own.lengths >= np.minimum(SHORTEST_CONTACT_MM, own.lengths / 2)
    probes = (
        hosts.local(near.host, paths(near.line, first + share * (last - first))) for share in (0.1, 0.3, 0.5, 0.7, 0.9)
    )
    return np.asarray(is_long & np.any([hosts.holds(near.host, each, margin) for each in probes], axis=0))
