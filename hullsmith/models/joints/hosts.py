"""The plating that a line of other steel lies against."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullsmith.models.derived.midsurface import Rib, Sheet
from hullsmith.models.geometry.curves import Curves, Paths
from hullsmith.models.geometry.neighbours import overlapping_rows
from hullsmith.models.geometry.rows import counted, dots, least_of_each, matching
from hullsmith.models.joints.atlas import Atlas
from hullsmith.models.joints.meetings import SAME_MM

# The sine of the flattest angle at which one piece of steel stands on another.
LEAST_STEEPNESS = 0.2
# Nearer than this, they have met.
MET_MM = 0.01
SHORTEST_CONTACT_MM = 20.0
# So much of a line may be joined to plating that it only passes over.
OVER_AIR_MM = 60.0
# A line that touches over less than half its length moves no further than this.
SLIGHT_MOVE_MM = 15.0
PROBE_STEP_MM = 20.0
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
    """Whether steel from `low` to `high` over each line reaches the host's steel, all along."""
    under, over = hosts.depths[near.host].T
    return np.asarray(((near.heights + low < over[:, None]) & (near.heights + high > under[:, None])).all(axis=1))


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


def nearest_to_move_to(hosts: Atlas, touching: Near, lines: Curves, paths: Paths, margin: np.ndarray) -> Near:
    """One host for each line. None where the move would join it to what it is clear of, as a beam on two pads is."""
    chosen = touching.where(least_of_each(touching.line, np.abs(touching.heights).max(axis=1)))
    moves = np.abs(chosen.heights).max(axis=1)
    moving = np.flatnonzero(moves > SAME_MM)
    line = chosen.line[moving]
    level = near_hosts(hosts, lines[line], moves[moving] + SAME_MM)
    seen = level.heights * dots(level.normals, chosen.normals[moving[level.line]])
    level = level.where(np.abs(seen - chosen.heights[moving[level.line]]).max(axis=1, initial=0) < SAME_MM)
    counts = np.ceil(lines[line].lengths / PROBE_STEP_MM).astype(int).clip(4, 1000)
    own, steps = counted(counts)
    probes = paths(line[own], (steps + 0.5) / counts[own])

    def is_held(of: np.ndarray, host: np.ndarray, beside: np.ndarray) -> np.ndarray:
        probe, pair = matching(own, of)
        holds = hosts.holds(host[pair], hosts.local(host[pair], probes[probe]), beside[own[probe]])
        return np.asarray(np.bincount(probe[holds], minlength=len(own)) > 0)

    number, pair = matching(line, touching.line)
    is_borne = is_held(number, touching.host[pair], margin[line])
    is_over_air = is_held(level.line, level.host, np.full(len(line), SAME_MM)) & ~is_borne
    borne, over_air = (np.bincount(own, each, len(line)) / counts for each in (is_borne, is_over_air))
    stays = (over_air * lines[line].lengths > OVER_AIR_MM) | ((borne < 0.5) & (moves[moving] > SLIGHT_MOVE_MM))
    return chosen.where(np.delete(np.arange(len(moves)), moving[stays]))


def may_move(
    movers: Sequence[Sheet | Rib], hosts: Sequence[Sheet | Rib], mover: np.ndarray, host: np.ndarray
) -> np.ndarray:
    """For pairs of their rows. A builder leaves its own members on their moulded lines."""
    parts = [each.part for each in (*movers, *hosts)]
    is_free = np.array([part.is_placed_freely for part in parts], bool)
    components = np.unique([part.component for part in parts], return_inverse=True)[1]
    other = len(movers) + host
    return np.asarray(is_free[mover] | is_free[other] | (components[mover] != components[other]))
