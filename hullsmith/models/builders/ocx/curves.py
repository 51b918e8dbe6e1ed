"""OCX curves as chains of straight lines and circular arcs in space."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np
from scipy.interpolate import BSpline
from scipy.spatial import cKDTree

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import Contour, Point
from hullsmith.models.geometry.placement import Placement, Vector, axes_about, cross
from hullsmith.models.geometry.rows import grouped
from hullsmith.parametric.ocx_document import (
    Document,
    Element,
    NotUnderstoodError,
    child,
    children,
    numbers,
    required,
    tag,
    within_reach,
)

FIT_MM = 0.05
SAG_MM = 0.01
WIDEST_GAP_MM = 5.0
SAMPLES_A_SPAN = 8
HIGHEST_DEGREE = 25
_CURVES = (
    "Line3D",
    "PolyLine3D",
    "CircumArc3D",
    "Circle3D",
    "CircumCircle3D",
    "Ellipse3D",
    "NURBS3D",
    "CompositeCurve3D",
)


def vector(values: np.ndarray) -> Vector:
    x, y, z = (values + 0.0).tolist()
    return x, y, z


def unit(values: np.ndarray) -> np.ndarray:
    if (length := math.hypot(*values.tolist())) < 1e-9:
        raise NotUnderstoodError("its directions or points coincide")
    return np.asarray(values / length)


def _cross(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """For a single pair, at which numpy's is twenty times slower."""
    return np.array(cross(one.tolist(), other.tolist()))


class Piece(NamedTuple):
    """An arc if it has a point `via` which it runs."""

    start: np.ndarray
    end: np.ndarray
    via: np.ndarray | None = None

    def backwards(self) -> "Piece":
        return Piece(self.end, self.start, self.via)

    def circle(self) -> tuple[np.ndarray, np.ndarray, float]:
        """Its centre, the normal about which it turns counter-clockwise, and its sweep."""
        assert self.via is not None
        one, other = self.start - self.via, self.end - self.via
        normal = _cross(one, other)
        centre = self.via + _cross(one @ one * other - other @ other * one, normal) / (2 * normal @ normal)
        return centre, -unit(normal), 2 * (math.pi - math.atan2(float(np.linalg.norm(normal)), one @ other))

    @property
    def length(self) -> float:
        if self.via is None:
            return math.dist(self.start, self.end)
        centre, _, sweep = self.circle()
        return math.dist(centre, self.start) * sweep

    def at(self, shares: np.ndarray) -> np.ndarray:
        if self.via is None:
            return np.asarray(self.start + shares[:, None] * (self.end - self.start))
        centre, normal, sweep = self.circle()
        angles, spoke = sweep * shares[:, None], self.start - centre
        return np.asarray(centre + np.cos(angles) * spoke + np.sin(angles) * _cross(normal, spoke))

    def points(self, count: int = 17) -> np.ndarray:
        return np.array([self.start, self.end]) if self.via is None else self.at(np.linspace(0, 1, count))

    def heading(self, end: int) -> np.ndarray:
        return unit(np.diff(self.at(np.array([0, 1e-4]) + end * (1 - 1e-4)), axis=0)[0] * 1e4)


def _arc(start: np.ndarray, via: np.ndarray, end: np.ndarray) -> Piece:
    rise = np.linalg.norm(_cross(via - start, end - start)) / (np.linalg.norm(end - start) or 1)
    return Piece(start, end, via if rise > FIT_MM / 10 else None)


def _holds(piece: Piece, points: np.ndarray) -> bool:
    if piece.via is None:
        chord = piece.end - piece.start
        shares = np.clip((points - piece.start) @ chord / (chord @ chord or 1), 0, 1)
        return bool(np.linalg.norm(points - piece.start - shares[:, None] * chord, axis=1).max() < FIT_MM)
    centre, normal, sweep = piece.circle()
    off = np.linalg.norm(points - centre, axis=1) - np.linalg.norm(piece.start - centre)
    return bool(sweep < 1.01 * math.pi and np.hypot(off, (points - centre) @ normal).max() < FIT_MM)


def fitted(points: np.ndarray) -> Iterator[Piece]:
    """The fewest lines and arcs that pass through densely sampled points."""
    points = points[np.concatenate([[True], np.linalg.norm(np.diff(points, axis=0), axis=1) > 1e-6])]
    first = 0
    while first < len(points) - 1:
        best, reach = Piece(points[first], points[first + 1]), first + 1
        for is_arc in (False, True):
            low, high = (max(reach, first + 3) if is_arc else reach), len(points)
            step = 1
            while low + 1 < high:  # by doubling, then by halving
                last = min(low + step, high - 1) if step else (low + high) // 2
                ends = points[first], points[last]
                piece = _arc(ends[0], points[(first + last) // 2], ends[1]) if is_arc else Piece(*ends)
                if _holds(piece, points[first : last + 1]):
                    best, reach, low, step = piece, last, last, 2 * step
                else:
                    high, step = last, 0
        yield best
        first = reach


def _round(centre: np.ndarray, one: np.ndarray, other: np.ndarray) -> list[Piece]:
    return [Piece(centre + one, centre - one, centre + other), Piece(centre - one, centre + one, centre - other)]


def pieces_of(document: Document, curve: Element) -> list[Piece]:
    def at(name: str) -> np.ndarray:
        return document.point(required(curve, name))

    match tag(curve):
        case "Line3D":
            return [Piece(at("StartPoint"), at("EndPoint"))]
        case "PolyLine3D":
            points = [document.point(each) for each in children(curve, "Point3D")]
            return [Piece(*ends) for ends in pairwise(points + points[:1] * (curve.get("isClosed") in ("true", "1")))]
        case "CircumArc3D":
            return [_arc(at("StartPoint"), at("IntermediatePoint"), at("EndPoint"))]
        case "Circle3D":
            axes = axes_about(at("Center"), document.direction(required(curve, "Normal")))
            return _round(at("Center"), *(document.value(curve, "Diameter") / 2 * np.array([axes.u, axes.v])))
        case "CircumCircle3D":
            start, via, end = map(document.point, children(required(curve, "Positions"), "Point3D")[:3])
            centre, normal, _ = Piece(start, end, via).circle()
            return _round(centre, start - centre, _cross(normal, start - centre))
        case "Ellipse3D":
            major, minor = (
                document.value(curve, f"{name}Diameter") / 2 * document.direction(required(curve, f"{name}Axis"))
                for name in ("Major", "Minor")
            )
            angles = np.linspace(0, math.tau, 721)[:, None]
            return list(fitted(at("Center") + np.cos(angles) * major + np.sin(angles) * minor))
        case "NURBS3D":
            return list(fitted(_sampled(document, curve)))
    return [piece for each in children(curve, *_CURVES) for piece in pieces_of(document, each)]


def controls_of(document: Document, spline: Element) -> tuple[np.ndarray, np.ndarray]:
    """The control points of a curve or a surface, and their weights."""
    controls = [each for listed in children(spline, "ControlPtList") for each in listed]
    points = [document.point(each if (inner := child(each, "Point3D")) is None else inner) for each in controls]
    return np.reshape(points, (-1, 3)), np.array([float(each.get("weight", 1)) for each in controls])


def knots_of(properties: Element, given: Element, count: int) -> tuple[int, np.ndarray]:
    """The degree and the knots of a spline on so many points."""
    degree = int(properties.get("degree", ""))
    if not 0 < degree < min(count, HIGHEST_DEGREE + 1):
        raise NotUnderstoodError(f"it has a spline of degree {degree} on {count} points")
    knots = numbers(given.get("value") or " ".join(each.get("value", "") for each in children(given)))
    # Some leave out the two that no span uses.
    return degree, np.pad(knots, 1, "edge") if len(knots) == count + degree - 1 else knots


def _sampled(document: Document, curve: Element) -> np.ndarray:
    points, weights = controls_of(document, curve)
    degree, knots = knots_of(required(curve, "NURBSproperties"), required(curve, "KnotVector"), len(points))
    spline = BSpline(knots, np.column_stack([points * weights[:, None], weights]), degree)
    breaks = np.unique(knots[degree : len(points) + 1])
    count = 1 if degree == 1 else max(SAMPLES_A_SPAN, 256 // len(breaks))
    values = spline(np.append(np.linspace(breaks[:-1], breaks[1:], count, endpoint=False).T.ravel(), breaks[-1]))
    return np.asarray(values[:, :3] / values[:, 3:]).round(6)


def _pieces_in(document: Document, element: Element) -> list[Piece]:
    if not (found := [piece for piece in pieces_of(document, element) if math.dist(piece.start, piece.end) > 1e-3]):
        raise NotUnderstoodError(f"its {tag(element)} has no curve")
    return found


def _chains(pieces: Sequence[Piece]) -> list[list[Piece]]:
    """End to end, whatever their order and sense. The chain that reaches furthest is first."""
    left, found = list(pieces), []
    while left:
        joined = [left.pop(0)]
        for _ in range(2):  # onward, and then from the other end
            while left:
                gaps = np.linalg.norm(np.array([piece[:2] for piece in left]) - joined[-1].end, axis=2).round(3)
                index, is_reversed = divmod(int(gaps.argmin()), 2)
                if gaps.min() > WIDEST_GAP_MM:
                    break
                joined.append(left.pop(index).backwards() if is_reversed else left.pop(index))
            joined = [piece.backwards() for piece in reversed(joined)]
        found.append(joined)
        within_reach(points_of(joined))  # an arc can leave by far the points that it was given
    return sorted(found, key=lambda each: -float(np.ptp(points_of(each), axis=0).sum())) if found[1:] else found


def chain(document: Document, element: Element, *more: Element) -> list[Piece]:
    first, *others = _chains([piece for each in (element, *more) for piece in _pieces_in(document, each)])
    if others:
        raise NotUnderstoodError(f"the curves of its {tag(element)} do not meet")
    return first


def loops(
    document: Document, element: Element, remarks: list[str] | None = None, *, may_be_open: bool = False
) -> list[list[Piece]]:
    """Only a lone chain may be open, as a notch in an edge is. With `remarks`, curves that close nothing are left."""
    found = _chains(pieces := _pieces_in(document, element))
    if all(map(_is_closed, found)) or (may_be_open and not found[1:]):
        return found
    found = _chains(_without_strays(pieces)) if remarks is not None else []
    # An outer loop that is open must not leave a hole in its place.
    size = np.ptp(points_of(pieces), axis=0).sum()
    if not (found and all(map(_is_closed, found)) and np.ptp(points_of(found[0]), axis=0).sum() > 0.8 * size):
        raise NotUnderstoodError(f"its {tag(element)} is not closed")
    assert remarks is not None
    remarks.append("have curves in their contour that close nothing, which are left out")
    return found


def _is_closed(pieces: Sequence[Piece]) -> bool:
    return math.dist(pieces[0].start, pieces[-1].end) <= WIDEST_GAP_MM


def _without_strays(pieces: Sequence[Piece]) -> list[Piece]:
    """Without repeats, and without all that leads to a loose end."""
    middles = (tuple(np.r_[each.at(np.array([0.5]))[0], each.length].round(1)) for each in pieces)
    left = list(dict(zip(middles, pieces, strict=True)).values())
    while left:
        ends = np.array([each[:2] for each in left]).reshape(-1, 3)
        is_met = (
            (cKDTree(ends).query_ball_point(ends, WIDEST_GAP_MM, return_length=True) > 1).reshape(-1, 2).all(axis=1)
        )
        if is_met.all():
            break
        left = list(compress(left, is_met))
    return left


def close_points(pieces: Sequence[Piece]) -> np.ndarray:
    """Between which the chain is as good as straight."""
    counts = (
        2 if each.via is None else 3 + int(math.sqrt(each.length * each.circle()[2] / (8 * SAG_MM))) for each in pieces
    )
    lines = [each.points(count)[:-1] for each, count in zip(pieces, counts, strict=True)]
    return np.concatenate([*lines, [pieces[-1].end]])


def paced(pieces: Sequence[Piece]) -> tuple[Callable[[np.ndarray], np.ndarray], np.ndarray]:
    """The points at lengths along a chain, and the lengths at which its pieces meet."""
    breaks = np.cumsum([0, *(each.length for each in pieces)])

    def at(runs: np.ndarray) -> np.ndarray:
        points = np.empty((len(runs), 3))
        for number, rows in grouped(np.searchsorted(breaks[1:-1], runs)):
            points[rows] = pieces[number].at((runs[rows] - breaks[number]) / (breaks[number + 1] - breaks[number]))
        return points

    return at, breaks


def in_plane(plane: Placement, contour: Contour, *, closed: bool = True) -> list[Piece]:
    def at(where: Point) -> np.ndarray:
        return np.array(plane.point(*where))

    return [
        Piece(at(edge.start), at(edge.end), at(edge.middle) if edge.bulge else None)
        for edge in arcs.edges(contour, closed=closed)
    ]


def points_of(pieces: Sequence[Piece]) -> np.ndarray:
    return np.concatenate([piece.points() for piece in pieces])


def projected(pieces: Sequence[Piece], plane: Placement, *, closed: bool = True) -> Contour:
    """Seen along the plane's normal. An arc that does not lie parallel to it becomes chords."""
    vertices = []
    for piece in pieces:
        tilt = 0.0 if piece.via is None else float(piece.circle()[1] @ plane.normal)
        if abs(tilt) > 0.9999:
            sweep = piece.circle()[2]
            halves = 1 + (sweep > 1.01 * math.pi)
            steps = [
                (point, math.copysign(math.tan(sweep / 4 / halves), tilt)) for point in piece.points(halves + 1)[:-1]
            ]
        else:
            steps = [(point, 0.0) for point in piece.points()[:-1]]
        vertices += [
            (*(round(each, 5) + 0.0 for each in plane.local(vector(point))[:2]), bulge) for point, bulge in steps
        ]
    last = plane.local(vector(pieces[-1].end))
    contour: Contour = tuple((u, v, bulge) for u, v, bulge in [*vertices, (last[0], last[1], 0.0)])
    return arcs.without_repeats(contour, 0.02) if closed else (*arcs.without_repeats(contour, 0.02)[:-1], contour[-1])
