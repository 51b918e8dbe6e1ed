"""A length of the hull without a step, as strips of smooth surface that each have one role."""

import math
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy
import shapely

from hullsmith.errors import InputError
from hullsmith.models.geometry.arcs import Edge
from hullsmith.models.geometry.outline import Span
from hullsmith.models.geometry.patches import Patch
from hullsmith.models.geometry.placement import Placement, X, Y, Z, as_vector, cross, unit
from hullsmith.models.geometry.rows import lengths
from hullsmith.models.mould.chines import Lines, hull_lines
from hullsmith.models.mould.fairing import Band, faired
from hullsmith.models.mould.half_sections import HalfSection, half_section

SECTIONS, CLOSEST_MM = 160, 100.0
# A hull with no more stations than this is cut at each, as it may knuckle there.
MOST_STATIONS = 300
FLAT_MM = 0.02
DEEP_MM = 250.0
WORST_MM = 60.0
# Of the half girth.
NEAR_ENOUGH, MOST_TRIES = 0.0015, 4
# The bottom ends on a chine that lies within this share of the girth from the turn of the bilge.
NEAR_THE_TURN = 0.1
BILGE_SLOPES = math.radians(20), math.radians(70)


@dataclass(frozen=True, eq=False)
class Strip:
    """What lies between two girths of a patch. `side` is port or starboard, or empty if it lies on both."""

    patch: Patch
    girths: Span
    role: str
    side: str
    name: str
    arc: Edge | None = None

    @cached_property
    def plane(self) -> Placement | None:
        """If it is flat. The first axis runs as nearly forward as it can, and the normal points inward."""
        return plane_of(self.patch, self.patch.net.reshape(-1, 3))


def plane_of(patch: Patch, points: np.ndarray) -> Placement | None:
    middle = points.mean(axis=0)
    normal = np.linalg.svd(points - middle, full_matrices=False)[2][2]
    if np.abs((points - middle) @ normal).max() > FLAT_MM:
        return None
    normal = np.where(np.abs(normal) < 1e-7, 0, normal).round(10)
    normal *= np.sign(patch.normals(patch.local(middle[None])[:, :2])[0] @ normal) / np.linalg.norm(normal)
    up = as_vector(normal + 0.0)
    around = unit(cross(up, X)) if abs(up[0]) < 1 - 1e-9 else (Z if up[0] > 0 else Y)
    return Placement(as_vector(round(float(middle @ normal), 5) * normal + 0.0), cross(around, up), around)


class Trace(NamedTuple):
    """Where a plane cuts a patch."""

    patch: Patch
    places: np.ndarray
    points: np.ndarray


class Reach:
    def __init__(self, surface: np.ndarray, x: Span, top: float, *, has_bilge: bool) -> None:
        own = surface[(surface[..., 0].min(axis=1) <= x[1]) & (surface[..., 0].max(axis=1) >= x[0])]
        sections = [half_section(own, at, x, top) for at in _stations(own, x)]
        lines, bands = _fairest(sections)
        worst = max(bands, key=lambda band: band.error + band.rounding)
        self.x, self.error, self.worst_x = x, float(worst.error + worst.rounding), float(worst.worst_x)
        if self.error > WORST_MM:
            problem = f"no fair shell comes within {WORST_MM:g} mm of the hull at x = {self.worst_x:.0f} mm"
            raise InputError(
                f"{problem}, where its form jumps; mend the hull there, or end the block short of it", key="x"
            )
        widest = max(range(len(sections)), key=lambda row: round(sections[row].area))
        bilge = _bilge(sections[widest], lines.girths[widest], bands, has_bilge)
        self.strips = [strip for band in bands for strip in _strips(band, bilge, lines)]
        self.patches = list(dict.fromkeys(strip.patch for strip in self.strips))
        self._traces: dict[Placement, list[Trace]] = {}

    def lengthened(self, at: float, by: float, patches: Mapping[Patch, Patch]) -> "Reach":
        """On those patches in place of its own."""
        longer = copy(self)
        longer.x = self.x[0] + by * (self.x[0] >= at), self.x[1] + by * (self.x[1] >= at)
        longer.worst_x = self.worst_x + by * (self.worst_x > at)
        longer.strips = [replace(strip, patch=patches[strip.patch]) for strip in self.strips]
        longer.patches, longer._traces = [patches[each] for each in self.patches], {}
        return longer

    def traces(self, plane: Placement) -> list[Trace]:
        if plane not in self._traces:
            self._traces[plane] = [
                Trace(each, line, each.at(line)) for each in self.patches for line in each.cut(plane)
            ]
        return self._traces[plane]

    def depths(self, points: np.ndarray) -> np.ndarray:
        """How far each is within it, up to `DEEP_MM`. One that is far outside may pass for one that is deep within."""
        found = np.full((2, len(self.patches), len(points)), DEEP_MM)
        for number, patch in enumerate(self.patches):
            if len(rows := np.flatnonzero(patch.is_near(points, DEEP_MM))):
                along, around, heights = patch.local(points[rows]).T
                feet = patch.at(np.column_stack([along, around]).clip(*np.transpose(patch.extent)))
                found[:, number, rows] = lengths(points[rows] - feet), heights
        gaps, heights = found
        # At a knuckle two patches are equally near.
        return np.asarray(np.where(gaps < np.minimum(gaps.min(axis=0) + 0.05, DEEP_MM), heights, DEEP_MM).min(axis=0))

    def figure(self, plane: Placement) -> shapely.Geometry:
        """Its inside, in the plane's coordinates."""
        traces = self.traces(plane)
        if not traces:
            return shapely.Polygon()
        starts, ends = (np.array([each.points[end] for each in traces]) for end in (0, -1))
        gaps = ends[:, None] - starts
        # A line that leaves through an end of the reach is joined to one that enters there.
        following = scipy.optimize.linear_sum_assignment(np.sqrt(lengths(gaps)) + np.abs(gaps[..., 0]))[1].tolist()
        left, solids, hollows = set(range(len(traces))), list[shapely.Geometry](), list[shapely.Geometry]()
        while left:
            ring = [min(left)]
            while following[ring[-1]] != ring[0]:
                ring.append(following[ring[-1]])
            left -= set(ring)
            points = plane.local_points(np.concatenate([traces[each].points for each in ring]))[:, :2].round(5)
            if len(points) > 2:
                area = shapely.make_valid(shapely.Polygon(points), method="structure", keep_collapsed=False)
                is_solid = np.trapezoid(*np.r_[points, points[:1]].T) > 0
                (solids if is_solid else hollows).append(area)
        whole = solids[0] if len(solids) == 1 else shapely.union_all(solids)
        return shapely.difference(whole, shapely.union_all(hollows)) if hollows else whole


def _fairest(sections: Sequence[HalfSection]) -> tuple[Lines, list[Band]]:
    """With more chines only where they bring the surface much nearer."""
    troubles, best = list[float](), None
    for _ in range(MOST_TRIES):
        bands = faired(sections, lines := hull_lines(sections, troubles))
        worst = max(bands, key=lambda band: band.error)
        if best is None or worst.error < 0.7 * best[0]:
            best = worst.error, lines, bands
        if worst.error < NEAR_ENOUGH * max(each.girths[-1] for each in sections) or worst.worst_x in troubles:
            break
        troubles.append(worst.worst_x)
    assert best
    return best[1:]


def _stations(surface: np.ndarray, x: Span) -> list[float]:
    given, counts = np.unique(surface[..., 0], return_counts=True)
    is_inside = (given > x[0] + 1) & (given < x[1] - 1)
    given = given[is_inside][np.argsort(-counts[is_inside], kind="stable")[:MOST_STATIONS]]
    step = max((x[1] - x[0]) / SECTIONS, min(CLOSEST_MM, (x[1] - x[0]) / 8))
    # A nose is rounder toward its tip.
    tips = step * 0.5 ** np.arange(1, 4)
    found = list(x)
    even = np.linspace(*x, 1 + round((x[1] - x[0]) / step))
    for wanted, clear in ((given, step / 5), (even, step / 2), (np.r_[x[0] + tips, x[1] - tips], step / 10)):
        for at in wanted.tolist():
            if np.abs(np.subtract(found, at)).min() > clear:
                found.append(at)
    return sorted(found)


def _bilge(section: HalfSection, girths: np.ndarray, bands: Sequence[Band], is_wanted: bool) -> Span:
    """Where the bilge strake begins and ends. Without one, both are where the bottom becomes the side.

    Each is the number of a band and the share of the way across it. They are found on the greatest section.
    """
    shell, lines = section.points[: section.edge + 1], girths[:-1]
    turn = float(section.girths[(shell @ (1, -1)).argmax()])

    def share(girth: float) -> float:
        nearest = int(np.abs(lines - girth).argmin())
        is_near = abs(lines[nearest] - girth) < NEAR_THE_TURN * lines[-1]
        return float(nearest if is_near else np.interp(girth, lines, np.arange(len(lines))))

    for number in (band.number for band in bands if band.arc and band.arc.bulge > 0):
        if number < len(lines) - 1 and lines[number] <= turn <= lines[number + 1]:
            return number, number + 1
    if turn == 0 and len(lines) > 2:
        turn = float(lines[1])
    slopes = np.angle(np.diff(shell, axis=0) @ (1, 1j))
    flat, steep = np.flatnonzero(slopes < BILGE_SLOPES[0]) + 1, np.flatnonzero(slopes > BILGE_SLOPES[1])
    below, above = section.girths[flat], section.girths[steep]
    ends = below[below <= turn].max(initial=0), above[above >= turn].min(initial=lines[-1])
    return (share(ends[0]), share(ends[1])) if is_wanted else (share(turn), share(turn))


def _strips(band: Band, bilge: Span, lines: Lines) -> Iterator[Strip]:
    patch, count = band.patch, lines.girths.shape[1] - 1
    name, girth = f"{band.zone + 1}.{band.number + 1}", patch.extent[1][1]
    if band.number == count - 1:
        yield Strip(patch, patch.extent[1], "deck", "", name, band.arc)
        return
    other = patch if band.is_across else patch.mirrored()
    for role, ends in (("bottom", (0, bilge[0])), ("bilge", bilge), ("side", (bilge[1], count))):
        low, high = (girth * min(max(end - band.number, 0), 1) for end in ends)
        arc = band.arc if high - low == girth else None
        if high > low and band.is_across and not low:
            yield Strip(patch, (-high, high), role, "", name, arc)
        elif high > low:
            arc = None if band.is_across else arc
            yield Strip(other, (-high, -low), role, "starboard", name, arc and _mirrored(arc))
            yield Strip(patch, (low, high), role, "port", name, arc)


def _mirrored(arc: Edge) -> Edge:
    return Edge((-arc.end[0], arc.end[1]), (-arc.start[0], arc.start[1]), arc.bulge)
