"""The lines of what stands on plating. Members that follow each other in a line are one rib, new or existing."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import shapely

from hullsmith.analysis.rules.survey.walls import NEAR_MM, Standing, Wall
from hullsmith.models.geometry.placement import Placement, Vector, dot
from hullsmith.models.parts import Part
from hullsmith.models.roles import ROLES
from hullsmith.parametric.profiles import Profile

# A wall is a built or imported plate, or a pillar. A free plate may be anything from a gusset to a bulkhead.
Kind = Literal["wall", "free plate", "primary", "stiffener"]


class Piece(NamedTuple):
    """One member's stretch of a rib, as distances along it."""

    part: Part
    near: float
    far: float
    depth: float = math.inf
    snipes: tuple[bool, bool] = (False, False)
    is_butt: bool = False


def profile_of(part: Part) -> Profile | None:
    """As gauged. None for a plate, and for a strut, which stiffens no plating."""
    if part.is_strut:
        return None
    built = part.profile or part.built_profile
    return built.gauged(part.thickness, part.gauged.flange) if built and part.gauged else built


def kind_of(part: Part) -> Kind:
    if profile_of(part):
        return "primary" if ROLES[part.role].is_primary else "stiffener"
    return "free plate" if part.role == "plate" and not part.is_finished else "wall"


@dataclass(frozen=True, eq=False)
class Rib:
    """In the plating's chart. It runs on past its pieces where a member round the corner has taken their place."""

    pieces: tuple[Piece, ...]
    start: np.ndarray
    end: np.ndarray
    is_hung: bool = False
    """Of a bulkhead that stands on nothing, or a pillar that stands on a beam."""

    @property
    def part(self) -> Part:
        return self.pieces[0].part

    @cached_property
    def kind(self) -> Kind:
        return "free plate" if self.is_hung and not self.part.is_pillar else kind_of(self.part)

    @cached_property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @cached_property
    def along(self) -> np.ndarray:
        return np.asarray((self.end - self.start) / self.length)

    @cached_property
    def own(self) -> tuple[float, float]:
        """From the start of its first piece to the end of its last."""
        return min(piece.near for piece in self.pieces), max(piece.far for piece in self.pieces)

    @cached_property
    def depths(self) -> tuple[float, float]:
        """The least and the greatest."""
        return min(piece.depth for piece in self.pieces), max(piece.depth for piece in self.pieces)

    def at(self, distance: float) -> np.ndarray:
        return np.asarray(self.start + distance * self.along)

    def between(self, near: float, far: float) -> np.ndarray:
        """The places along a stretch of it."""
        return np.array([self.at(near), self.at(far)])

    def distance(self, at: np.ndarray) -> float:
        """Along it, to where it is nearest."""
        return float((at - self.start) @ self.along)

    def aside(self, at: np.ndarray) -> float:
        return float(abs((at - self.start) @ (self.along[::-1] * (1, -1))))

    @cached_property
    def line(self) -> shapely.LineString:
        return shapely.LineString([self.start, self.end])

    @cached_property
    def tips(self) -> list[tuple[np.ndarray, np.ndarray]]:
        """Each end, and the way that it would run on."""
        return [(self.start, -self.along), (self.end, self.along)]

    @property
    def bounds_fields(self) -> bool:
        return not self.part.is_pillar

    def bears(self, rib: "Rib") -> bool:
        """Of a wall, whether it supports what crosses it. A coaming holds what ends on it, but rests on the rest."""
        return self.part.role != "coaming"

    def holds(self, rib: "Rib") -> bool:
        """Of a wall, whether it supports what ends on it."""
        return True


def ribs(chart: Placement, lines: Iterable[Standing]) -> Iterator[Rib]:
    rows: dict[object, list[tuple[Piece, np.ndarray]]] = defaultdict(list)
    for line in lines:
        ends, part = np.array([chart.local(point)[:2] for point in line.ends]), line.wall.part
        if (length := math.dist(*ends)) > 1:
            order = 1 if tuple((ends[1] - ends[0]).round(1)) > (0, 0) else -1
            ends, (first, last), kind = ends[::order], line.snipes[::order], kind_of(part)
            direction = (ends[1] - ends[0]) / length
            aside = round(float(ends[0] @ (direction[::-1] * (1, -1))) + 0.01)
            near, far = (ends @ direction).tolist()
            piece = Piece(part, near, far, depth_of(line.wall, line.ends[0], chart.normal), (first, last), line.is_butt)
            for row_kind in ("primary", "stiffener") if line.is_butt else (kind,):
                rows[row_kind, part.role * (kind == "wall"), *direction.round(3), aside].append((piece, ends))
    for row in rows.values():
        for chain in _chains(sorted(row, key=lambda entry: (entry[0].near, entry[0].far, entry[0].part.member))):
            origin = chain[0][0].near
            own = {
                (piece.part.member, piece.near): piece._replace(near=piece.near - origin, far=piece.far - origin)
                for piece, _ in chain
                if not piece.is_butt
            }
            if own:
                yield Rib(tuple(own.values()), chain[0][1][0], max(chain, key=lambda entry: entry[0].far)[1][1])


def depth_of(wall: Wall, foot: Vector, normal: Vector) -> float:
    """Without a built flange, so that a thicker one changes no member's place in the order of support."""
    part, plane = wall.part, wall.plane
    if profile := profile_of(part):
        return profile.height if profile.is_rolled else profile.web_height
    if kind_of(part) == "wall":
        return math.inf
    level = dot(foot, normal)
    return max(abs(dot(plane.point(u, v), normal) - level) for u, v, _ in wall.outline.outer)


def _chains(row: Sequence[tuple[Piece, np.ndarray]]) -> list[list[tuple[Piece, np.ndarray]]]:
    """A sniped end passes no moment on, so it breaks a chain."""
    chains: list[list[tuple[Piece, np.ndarray]]] = []
    for entry in row:
        piece, last = entry[0], max((each for each, _ in chains[-1]), key=lambda each: each.far) if chains else None
        is_hinge = last and piece.near > last.far - NEAR_MM and (piece.snipes[0] or last.snipes[1])
        if last and piece.near < last.far + NEAR_MM and not is_hinge:
            chains[-1].append(entry)
        else:
            chains.append([entry])
    return chains
