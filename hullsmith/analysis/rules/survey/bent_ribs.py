"""The lines of what stands on a shaped hull's shell or deck."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple, Self

import numpy as np
import shapely

from hullsmith.analysis.rules.survey.ribs import Piece, Rib, depth_of, kind_of
from hullsmith.analysis.rules.survey.walls import LEAST_STEEPNESS, NEAR_MM, Wall, wall_of
from hullsmith.analysis.rules.survey.wraps import Wrap
from hullsmith.models.derived import midsurface
from hullsmith.models.geometry.placement import as_vector
from hullsmith.models.geometry.rows import dots, grouped, lengths, matching, runs_through, units
from hullsmith.models.joints.network import Network
from hullsmith.models.stretches import Stretch

STEP_MM = 150.0
HAIRLINE_MM = 2.0
CORNER = math.radians(45)
# A member shows no more than so many times its depth on plating that it only ends on.
LONGEST_BUTT = 3.0


@dataclass(frozen=True, eq=False, kw_only=True)
class BentRib(Rib):
    """Through `places` of a wrap, which are those `points` of the ship. Distances along it are true."""

    places: np.ndarray = field(repr=False)
    points: np.ndarray = field(repr=False)

    @classmethod
    def through(cls, wrap: Wrap, places: np.ndarray, pieces: Sequence[Piece], **more: Any) -> Self:
        return cls(tuple(pieces), places[0], places[-1], places=places, points=wrap.at(places), **more)

    @cached_property
    def runs(self) -> np.ndarray:
        return runs_through(self.points)

    @cached_property
    def length(self) -> float:
        return float(self.runs[-1])

    @cached_property
    def is_transverse(self) -> bool:
        return bool(np.ptp(self.points[:, 0]) < 0.1 * self.length)

    @cached_property
    def line(self) -> shapely.LineString:
        return shapely.LineString(self.places)

    @cached_property
    def _charted_runs(self) -> np.ndarray:
        return runs_through(self.places)

    def at(self, distance: float) -> np.ndarray:
        return np.array([np.interp(distance, self.runs, column) for column in self.places.T])

    def between(self, near: float, far: float) -> np.ndarray:
        return np.vstack([self.at(near), self.places[(self.runs > near) & (self.runs < far)], self.at(far)])

    def distance(self, at: np.ndarray) -> float:
        return float(np.interp(self.line.project(shapely.Point(at)), self._charted_runs, self.runs))

    def aside(self, at: np.ndarray) -> float:
        return float(self.line.distance(shapely.Point(at)))

    def tangent(self, distance: float) -> np.ndarray:
        """In the ship's axes."""
        index = min(max(int(np.searchsorted(self.runs, distance)), 1), len(self.runs) - 1)
        return units(self.points[index] - self.points[index - 1])

    @cached_property
    def tips(self) -> list[tuple[np.ndarray, np.ndarray]]:
        inner = self.at(NEAR_MM), self.at(self.length - NEAR_MM)
        return [(end, units(end - at)) for end, at in zip((self.start, self.end), inner, strict=True)]


class _Trace(NamedTuple):
    """One member's line, from aft or from starboard. The piece counts from its start."""

    piece: Piece
    wall: Wall
    places: np.ndarray
    points: np.ndarray


def bent_ribs(network: Network, stretch: Stretch, wrap: Wrap) -> Iterator[BentRib]:
    sources, count = network.surface.sources, len(network.surface.sheets)
    members = {sheet.part.member for sheet in stretch.sheets}
    is_own = np.array([each.part.member in members for each in sources])
    owned = np.concatenate([network.line_sheets, network.line_ribs + np.array([0, count])])
    lines = np.unique(owned[is_own[owned[:, 1]], 0])
    standing = owned[matching(lines, owned[:, 0])[1]]
    standing = standing[~is_own[standing[:, 1]]]
    traces: list[_Trace] = []
    for number, rows in grouped(standing[:, 1]):
        source = sources[number]
        facets = source.form.facets if source.form.bend and not source.part.is_flange else ()
        if wall := wall_of(source) or next((Wall(source.part, *facet) for facet in facets), None):
            ends = network.points[network.ends[standing[rows, 0]]]
            for path in _paths(ends):
                traces += _traces(source, wall, path, wrap)
    yield from _chained(traces, wrap)


def _paths(ends: np.ndarray) -> Iterator[np.ndarray]:
    """Joins lines (lines, 2 ends, 3) end to end, and divides them into short steps."""
    points, numbers = np.unique(ends.reshape(-1, 3), axis=0, return_inverse=True)
    # Each point stands as its number, since lines are merged in two dimensions only.
    links = np.stack([numbers.reshape(-1, 2), numbers.reshape(-1, 2) ** 2], axis=2).astype(float)
    for line in shapely.get_parts(shapely.line_merge(shapely.multilinestrings(links))):
        path = points[shapely.get_coordinates(line)[:, 0].astype(int)]
        steps = (np.linspace(a, b, math.ceil(math.dist(a, b) / STEP_MM), endpoint=False) for a, b in pairwise(path))
        yield np.vstack([*steps, path[-1]])


def _traces(source: midsurface.Sheet | midsurface.Rib, wall: Wall, path: np.ndarray, wrap: Wrap) -> Iterator[_Trace]:
    part, ending, headings = wall.part, wall.part.ending, units(np.diff(path, axis=0))
    is_corner = (dots(headings[1:], headings[:-1]) < math.cos(CORNER)) & (ending is not None)
    for first, last in pairwise([0, *(np.flatnonzero(is_corner) + 1).tolist(), len(path) - 1]):
        points = path[first : last + 1]
        places, length = wrap.places(points), float(runs_through(points)[-1])
        reach = places[-1] - places[0]
        if reach[int(abs(reach[0]) < 0.1 * length)] < 0:
            places, points = places[::-1], points[::-1]
        normals = wrap.normals((places[1:] + places[:-1]) / 2)
        if length < NEAR_MM or lengths(np.cross(normals, wall.plane.normal)).max() < LEAST_STEEPNESS:
            continue
        own, is_butt = source.form.placement, False
        if ending and isinstance(source, midsurface.Sheet) and length < LONGEST_BUTT * ending.depth:
            # The chord of a member that is bent far does not tell which way its end points.
            is_tip = wall.outline.size[1] > 1.5 * ending.depth and length < wall.outline.size[0] / 2
            is_butt = is_tip or abs(units(points[-1] - points[0]) @ own.u) < 0.7
        if is_butt and kind_of(part) != "primary":
            continue
        at_start, at_end = (ending.sniped if ending else (False, False))[
            :: 1 if (points[-1] - points[0]) @ own.u > 0 else -1
        ]
        if isinstance(source, midsurface.Rib):
            tips = midsurface.snipe_tips(source)
            at_start, at_end = (any(math.dist(tip, end) < NEAR_MM for tip in tips) for end in points[[0, -1]])
        depth = depth_of(wall, as_vector(points[0]), as_vector(normals[0]))
        solid = _solid_length(wall, points) if part.built_section and not part.profile else (0.0, length)
        near, far = (0.0, length) if is_butt or solid is None else solid
        yield _Trace(Piece(part, near, far, depth, (at_start, at_end), is_butt or solid is None), wall, places, points)


def _solid_length(wall: Wall, points: np.ndarray) -> tuple[float, float] | None:
    """Where along its line a web has depth. A hairline of it may run on past the member that it ends on."""
    line = shapely.LineString(wall.plane.local_points(points)[:, :2])
    web = wall.outline.polygon.buffer(-HAIRLINE_MM, join_style="mitre").buffer(HAIRLINE_MM, join_style="mitre")
    foot = shapely.points(shapely.get_coordinates(web.intersection(line.buffer(HAIRLINE_MM, cap_style="flat"))))
    if not len(foot):
        return None
    near, far = (float(each(shapely.line_locate_point(line, foot))) for each in (np.min, np.max))
    return 0.0 if near < NEAR_MM else near, float(runs_through(points)[-1]) if far > line.length - NEAR_MM else far


def _follows(last: _Trace, trace: _Trace) -> bool:
    """Whether they are one beam. A sniped end passes no moment on, and nor does a corner."""
    kinds = [kind_of(each.piece.part) for each in (last, trace)]
    if kinds[0] != kinds[1] and not (last.piece.is_butt or trace.piece.is_butt):
        return False
    if "wall" in kinds or last.piece.snipes[1] or trace.piece.snipes[0]:
        return False
    ahead, onward = units(last.points[-1] - last.points[-2]), units(trace.points[1] - trace.points[0])
    return bool(
        ahead @ onward > math.cos(CORNER) and abs(np.dot(last.wall.plane.normal, trace.wall.plane.normal)) > 0.7
    )


def _chained(traces: Sequence[_Trace], wrap: Wrap) -> Iterator[BentRib]:
    starts, ends = (shapely.points(np.reshape([each.places[end] for each in traces], (-1, 2))) for end in (0, -1))
    following: dict[int, int] = {}
    for one, other in shapely.STRtree(starts).query(ends, "dwithin", NEAR_MM).T.tolist():
        if one != other and other not in following.values() and _follows(traces[one], traces[other]):
            following.setdefault(one, other)
    for first in sorted(set(range(len(traces))) - set(following.values())):
        chain = [first]
        while chain[-1] in following:
            chain.append(following[chain[-1]])
        # Each starts where the last has ended.
        rows = [traces[first].places[:1], *(traces[each].places[1:] for each in chain)]
        places = np.concatenate(rows)
        limits = runs_through(wrap.at(places))[np.cumsum([len(each) for each in rows]) - 1].tolist()
        pieces = [
            piece._replace(near=near + piece.near, far=far - runs_through(points)[-1].item() + piece.far)
            for (piece, _, _, points), (near, far) in zip(map(traces.__getitem__, chain), pairwise(limits), strict=True)
            if not piece.is_butt
        ]
        if pieces and limits[-1] > 1:
            yield BentRib.through(wrap, places, pieces)
