"""Points, directions and local axes in ship coordinates."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

Vector = tuple[float, float, float]

ORIGIN: Vector = (0.0, 0.0, 0.0)
X: Vector = (1.0, 0.0, 0.0)
Y: Vector = (0.0, 1.0, 0.0)
Z: Vector = (0.0, 0.0, 1.0)


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def scaled(a: Vector, factor: float) -> Vector:
    return a[0] * factor, a[1] * factor, a[2] * factor


def added(a: Vector, b: Vector, factor: float = 1.0) -> Vector:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


def unit(a: Vector) -> Vector:
    return scaled(a, 1 / math.hypot(*a))


def as_vector(row: np.ndarray) -> Vector:
    x, y, z = row.tolist()
    return x, y, z


def are_parallel(a: Vector, b: Vector) -> bool:
    """For unit vectors, pointing the same way or opposite ways."""
    return math.hypot(*cross(a, b)) < 1e-7


@dataclass(frozen=True)
class Placement:
    """Right-handed axes u, v and their normal, at an origin."""

    origin: Vector
    u: Vector
    v: Vector

    @cached_property
    def normal(self) -> Vector:
        return cross(self.u, self.v)

    def direction(self, u: float, v: float, normal: float = 0.0) -> Vector:
        a, b, c = self.u, self.v, self.normal
        return (
            u * a[0] + v * b[0] + normal * c[0],
            u * a[1] + v * b[1] + normal * c[1],
            u * a[2] + v * b[2] + normal * c[2],
        )

    def point(self, u: float, v: float, normal: float = 0.0) -> Vector:
        return added(self.origin, self.direction(u, v, normal))

    def components(self, direction: Vector) -> Vector:
        return dot(direction, self.u), dot(direction, self.v), dot(direction, self.normal)

    def local(self, point: Vector) -> Vector:
        return self.components(added(point, self.origin, -1))

    def local_points(self, points: np.ndarray) -> np.ndarray:
        """As `local`, for each row."""
        return np.asarray((points - self.origin) @ self.axes.T)

    @property
    def axes(self) -> np.ndarray:
        """u, v and the normal as rows."""
        return np.array([self.u, self.v, self.normal])

    def shifted(self, u: float = 0.0, v: float = 0.0, normal: float = 0.0) -> "Placement":
        return Placement(self.point(u, v, normal), self.u, self.v)

    @cached_property
    def across(self) -> "Placement":
        """The axes of a cross-section: (v, normal) in its plane, and u as its normal."""
        return Placement(self.origin, self.v, self.normal)


class Box(NamedTuple):
    low: Vector
    high: Vector

    @classmethod
    def around(cls, points: Iterable[Vector]) -> "Box":
        xs, ys, zs = zip(*points, strict=True)
        return cls((min(xs), min(ys), min(zs)), (max(xs), max(ys), max(zs)))

    def reach(self, placement: Placement, direction: Vector) -> tuple[float, float]:
        """How far this box, given in `placement`, extends along a ship direction."""
        low = high = dot(placement.origin, direction)
        for share, start, end in zip(placement.components(direction), self.low, self.high, strict=True):
            low += share * (start if share > 0 else end)
            high += share * (end if share > 0 else start)
        return low, high

    def placed(self, placement: Placement) -> "Box":
        (x0, x1), (y0, y1), (z0, z1) = (self.reach(placement, axis) for axis in (X, Y, Z))
        return Box((x0, y0, z0), (x1, y1, z1))

    def grown(self, by: float) -> "Box":
        return Box(added(self.low, (by, by, by), -1), added(self.high, (by, by, by)))

    def holds(self, other: "Box") -> bool:
        return all(self.low[i] <= other.low[i] and other.high[i] <= self.high[i] for i in range(3))

    def overlap(self, other: "Box") -> float:
        """The least overlap along any axis; a gap is negative."""
        return min(min(self.high[i], other.high[i]) - max(self.low[i], other.low[i]) for i in range(3))


def transverse_plane(x: float) -> Placement:
    """Coordinates (y, z)."""
    return Placement((x, 0.0, 0.0), Y, Z)


def longitudinal_plane(y: float) -> Placement:
    """Coordinates (x, z); the normal points to starboard."""
    return Placement((0.0, y, 0.0), X, Z)


def horizontal_plane(z: float) -> Placement:
    """Coordinates (x, y)."""
    return Placement((0.0, 0.0, z), X, Y)


# Drawn sections look aft, to port or down, so that the bow is on the right.
PLANES = {"x": transverse_plane, "y": longitudinal_plane, "z": horizontal_plane}


def axes_about(origin: np.ndarray, normal: np.ndarray) -> Placement:
    """With u along a ship's axis where one lies in the plane."""
    along = np.eye(3)[np.flatnonzero(np.abs(normal) < 0.9)[0]]
    u = along - normal * (along @ normal)
    u /= np.linalg.norm(u)
    return Placement(as_vector(origin + 0.0), as_vector(u + 0.0), as_vector(np.cross(normal, u) + 0.0))
