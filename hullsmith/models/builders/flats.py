"""The flats of a `[panel]` as it is typed, before the hull trims it. Nothing depends on the order of its points."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from hullsmith.errors import InputError
from hullsmith.models.builders.stiffening import direction_of
from hullsmith.models.geometry.arcs import Point
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.geometry.placement import Box, Placement, Vector, X, Y, Z, added, cross, dot, scaled, unit
from hullsmith.parametric.schema.fields import LEAST_EXTENT_MM
from hullsmith.parametric.schema.panel import StiffenedPanel

AXES = {"x": X, "y": Y, "z": Z}
OFF_PLANE_MM = 1.0
# A direction that leaves a plane by less than this sine names neither of its sides.
LEAST_LEAN = 0.1
SHARPEST_KNUCKLE_DEGREES = 150
_IN_MM = '. A bare length is in mm; for metres write "2.5 m"'


@dataclass(frozen=True)
class Flat:
    """Along an axis of the plane that is one of the ship's, the coordinate is the ship's too.

    Along any other it counts from the lowest edge or, where the axis is level, from the aftmost.
    """

    plane: Placement
    outline: Outline
    face: Vector
    """The side that the stiffeners stand on."""
    knuckles: tuple[tuple[float, float], ...] = ()
    """The v of each, and the tangent of half its turn toward the face."""
    girth: tuple[float, float] = (0.0, 1.0)
    """Of a knuckled panel: the length of its line up to v = 0, and the sense in which that grows with v."""

    @property
    def corners(self) -> list[Vector]:
        return [self.plane.point(u, v) for u, v, _ in self.outline.outer]

    @property
    def is_square(self) -> bool:
        """Whether it lies across one of the ship's axes."""
        return axis_along(self.face) is not None

    def mirrored(self) -> "Flat":
        plane = Placement(*map(mirror_image, (self.plane.origin, self.plane.u, self.plane.v)))
        return replace(self, plane=plane, face=mirror_image(self.face))


@dataclass(frozen=True)
class Hand:
    """A panel, or one of a mirrored pair. `line` is in (y, z) from its lowest end, and empty for an outline."""

    place: str
    flats: tuple[Flat, ...]
    line: tuple[Point, ...] = ()
    is_image: bool = False

    @property
    def box(self) -> Box:
        return Box.around(corner for flat in self.flats for corner in flat.corners)


def mirror_image(vector: Vector) -> Vector:
    return vector[0], -vector[1] + 0.0, vector[2]


def axis_along(direction: Vector) -> str | None:
    return next((name for name, axis in AXES.items() if abs(dot(direction, axis)) > 1 - 1e-12), None)


def hands_of(keys: StiffenedPanel) -> list[Hand]:
    typed = _from_line(keys) if keys.line else Hand("", (_from_outline(keys),))
    return with_its_image(typed) if keys.mirror else [typed]


def with_its_image(typed: Hand) -> list[Hand]:
    (_, starboard, _), (_, port, _) = typed.box
    if min(port, -starboard) > 1e-6 or max(port, -starboard) < LEAST_EXTENT_MM / 2:
        problem = f"the panel lies from y = {starboard:.10g} to {port:.10g} mm, so its image would overlap it"
        raise InputError(f"{problem}; give one side of the centreline, or leave this out", key="mirror")
    own, other = ("port", "starboard") if port > -starboard else ("starboard", "port")
    image = Hand(other, tuple(flat.mirrored() for flat in typed.flats), tuple((-y, z) for y, z in typed.line), True)
    return sorted([replace(typed, place=own), image], key=lambda hand: hand.place)


def _from_line(keys: StiffenedPanel) -> Hand:
    assert keys.x
    line = _corners_of_line(keys.line or ())
    lefts = [cross(X, heading) for heading in _headings(line)]
    middles = [(near[0] + far[0]) / 2 for near, far in pairwise(line)]
    return hand_along(line, keys.x, _sense(keys, lefts, middles, [math.dist(*ends) for ends in pairwise(line)]))


def _headings(line: Sequence[Point]) -> list[Vector]:
    return [unit((0.0, far[0] - near[0], far[1] - near[1])) for near, far in pairwise(line)]


def hand_along(line: Sequence[Point], x: Span, sense: float) -> Hand:
    """`sense` is 1 where the stiffeners stand to the left of the line, as seen from ahead."""
    headings = _headings(line)
    lefts = [cross(X, heading) for heading in headings]
    turns = [sense * math.atan2(cross(one, other)[0], dot(one, other)) for one, other in pairwise(headings)]
    if any(abs(turn) > math.radians(SHARPEST_KNUCKLE_DEGREES) for turn in turns):
        problem = f"folds back on itself; a knuckle may turn by {SHARPEST_KNUCKLE_DEGREES} degrees at most"
        raise InputError(problem, key="line")
    slants, flats, girth = [None, *(round(math.tan(turn / 2), 12) for turn in turns), None], [], 0.0
    for index, ends in enumerate(pairwise(line)):
        plane = _plane_through([(0.0, *end) for end in ends], X, _rising(headings[index]))
        start, end = (round(plane.local((0.0, *each))[1], 9) for each in ends)
        knuckles = tuple(
            (at, slant) for at, slant in zip((start, end), slants[index:], strict=False) if slant is not None
        )
        onward, outline = math.copysign(1, end - start), Outline.rectangle(x, (min(start, end), max(start, end)))
        flats.append(Flat(plane, outline, scaled(lefts[index], sense), knuckles, (girth - onward * start, onward)))
        girth += abs(end - start)
    return Hand("", tuple(flats), tuple(line))


def _corners_of_line(typed: Sequence[Point]) -> list[Point]:
    """From its lowest end, or else from the one nearer the centreline; without the points that turn nothing."""
    for index, (near, far) in enumerate(pairwise(typed), 1):
        if (length := math.dist(near, far)) < LEAST_EXTENT_MM:
            problem = f"is {length:.4g} mm from the point before, and must be {LEAST_EXTENT_MM:g} mm or more{_IN_MM}"
            raise InputError(problem, key=f"line[{index}]")
    whole = shapely.LineString(typed)
    if whole.is_closed or not whole.is_simple:
        raise InputError("crosses or meets itself; make two panels of a closed section", key="line")
    line = [(y, z) for y, z in shapely.get_coordinates(whole.simplify(OFF_PLANE_MM)).tolist()]
    return min(line, line[::-1], key=lambda points: ([(z, abs(y)) for y, z in points], points))


def _from_outline(keys: StiffenedPanel) -> Flat:
    typed = keys.outline or ()
    points = np.array(sorted(set(typed)))
    arms = points - points.mean(axis=0)
    _, spreads, directions = np.linalg.svd(arms, full_matrices=False)
    if len(points) < 3 or spreads[1] < 1:
        raise InputError(f"has all its corners in a line{_IN_MM}", key="outline")
    normal = _snapped(tuple(directions[2].tolist()))
    if (off := float(np.ptp(arms @ normal))) > OFF_PLANE_MM:
        problem = f"is {off:.1f} mm out of flat; keep it within {OFF_PLANE_MM:g} mm, or make two panels of it"
        raise InputError(problem, key="outline")
    plane = _plane_through(list(map(tuple, points.tolist())), *_axes_in(normal, keys))
    corners = [(round(u, 6) + 0.0, round(v, 6) + 0.0) for u, v, _ in map(plane.local, typed)]
    figure = shapely.Polygon(corners)
    if not figure.is_valid:
        raise InputError("crosses itself; list the corners in their order round the edge", key="outline")
    if figure.buffer(-LEAST_EXTENT_MM / 2 + 1).is_empty:
        raise InputError(f"is nowhere {LEAST_EXTENT_MM:g} mm wide{_IN_MM}", key="outline")
    outline = Outline.through(figure.simplify(1e-3).normalize().exterior.coords[:-1])
    sense = _sense(keys, [plane.normal], [float(points[:, 1].mean())], [1.0])
    return Flat(plane, outline, scaled(plane.normal, sense))


def _axes_in(normal: Vector, keys: StiffenedPanel) -> tuple[Vector, Vector]:
    """Along the members and across them, the more level one first."""
    rows = [("stiffeners", keys.stiffeners), *(("girders", row) for row in keys.girders)]
    key, name = next(((key, row.along) for key, row in rows if row and row.along), ("", None))
    wanted = AXES[name] if name else Z if abs(normal[2]) < 0.99 else X
    along = added(wanted, normal, -dot(wanted, normal))
    if math.hypot(*along) < LEAST_LEAN:
        raise InputError(f"found '{name}', which stands square to the panel; name another axis", key=f"{key}.along")
    pair = _rising(unit(along)), _rising(cross(normal, unit(along)))
    u, v = sorted(pair, key=lambda each: (round(each[2], 9), -abs(each[0])))
    return u, v


def _snapped(direction: Sequence[float]) -> Vector:
    x, y, z = (0.0 if abs(share) < 1e-9 else share for share in direction)
    return unit((x, y, z))


def _rising(direction: Vector) -> Vector:
    """Turned to point up or, where it is level, forward, or else to port."""
    x, y, z = own = _snapped(direction)
    return own if (z, x, y) > (0, 0, 0) else (-x + 0.0, -y + 0.0, -z + 0.0)


def _plane_through(points: Sequence[Vector], u: Vector, v: Vector) -> Placement:
    normal = cross(u, v)
    levels = [dot(point, normal) for point in points]
    origin = scaled(normal, (min(levels) + max(levels)) / 2)
    for axis in (each for each in (u, v) if not axis_along(each)):
        origin = added(origin, axis, min(dot(point, axis) for point in points))
    x, y, z = (round(each, 9) + 0.0 for each in origin)
    return Placement((x, y, z), u, v)


def _sense(keys: StiffenedPanel, normals: Sequence[Vector], ys: Sequence[float], lengths: Sequence[float]) -> float:
    """1 if the stiffeners stand on the side of the normals. Of a knuckled panel, most of the plating decides."""
    for side in [keys.side] if keys.side else ["down", "forward", "port", "inboard"]:
        is_sided = side in ("inboard", "outboard")
        shares = [dot(direction_of(side, y), normal) for normal, y in zip(normals, ys, strict=True)]
        lean = float(np.dot(shares, lengths)) / sum(lengths)
        if abs(lean) > LEAST_LEAN and not (is_sided and len(ys) == 1 and abs(ys[0]) < 1 and abs(lean) < 0.99):
            return math.copysign(1, lean)
    found = f"found '{keys.side}', which runs along the plating" if keys.side else "is missing"
    raise InputError(f"{found}; name the side that the stiffeners stand on", key="side")
