"""Which edges lie against which plates. A STEP file says nothing of that."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from hullsmith.models.geometry.neighbours import overlapping_rows
from hullsmith.models.geometry.rows import dots, grouped, units
from hullsmith.models.shapes.contract import Profiled, Shape
from hullsmith.models.shapes.touch import TOUCHING_MM

STEP_MM, MOST_STEPS = 150.0, 24
# Plates that are nearer to parallel than this cosine are butted or lapped.
PARALLEL = 0.97


class Probes(NamedTuple):
    """Points in the middle of the thickness, each for some length of an edge."""

    owner: np.ndarray
    points: np.ndarray
    normals: np.ndarray
    lengths: np.ndarray
    halves: np.ndarray


class Contacts(NamedTuple):
    """`height` is over the middle of the host, and `leaning` the cosine between the two normals."""

    owner: np.ndarray
    host: np.ndarray
    length: np.ndarray
    height: np.ndarray
    leaning: np.ndarray

    def where(self, chosen: np.ndarray) -> "Contacts":
        return Contacts(*(each[chosen] for each in self))

    def summed(self) -> dict[tuple[int, int], float]:
        """The length for each owner and host."""
        pairs, index = np.unique(np.c_[self.owner, self.host], axis=0, return_inverse=True)
        sums = np.bincount(index.ravel(), self.length, len(pairs))
        return {(owner, host): length for (owner, host), length in zip(pairs.tolist(), sums.tolist(), strict=True)}


def probes(shapes: Sequence[Shape]) -> Probes:
    """Round a plate's edges, and along a bar's foot."""
    rows = [
        (np.full(len(points), owner), points, normals, steps, np.full(len(points), shape.thickness / 2))
        for owner, shape in enumerate(shapes)
        for points, normals, steps in (_along_foot(shape) if isinstance(shape, Profiled) else _round_edges(shape))
    ]
    empty = np.zeros(0, int), np.zeros((0, 3)), np.zeros((0, 3)), np.zeros(0), np.zeros(0)
    return Probes(*(np.concatenate(column) for column in zip(empty, *rows, strict=True)))


def _shares(length: float, least: int = 1) -> np.ndarray:
    count = min(max(math.ceil(length / STEP_MM), least), MOST_STEPS)
    return (np.arange(count) + 0.5) / count


def _round_edges(plate: Shape) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    for surface in plate.surfaces():
        edges = [(edge, _shares(edge.length)) for edge in surface.outline.edges()]
        points = surface.carrier.at(np.concatenate([edge.points(shares) for edge, shares in edges]))
        normals = surface.carrier.normals(points)
        steps = np.concatenate([np.full(len(shares), edge.length / len(shares)) for edge, shares in edges])
        yield points + surface.offset * normals, normals, steps


def _along_foot(bar: Profiled) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """In place of a normal it has the way that its web rises."""
    for foot in (feet := list(bar.feet())):
        start, end = np.array(foot.ends)
        shares = _shares(bar.length / len(feet), 5)
        if foot.way:
            points = foot.way.at(shares)
        elif foot.via:
            own = bar.placement.local_points(np.array([start, foot.via]))
            first, via = own[:, :2] @ (1, 1j)
            arc = first * np.exp(2j * np.angle(via / first) * shares)
            points = np.c_[arc.real, arc.imag, np.full(len(arc), own[0, 2])] @ bar.placement.axes + bar.placement.origin
        else:
            points = start + shares[:, None] * (end - start)
        yield points, units(foot.web_at(points)), np.full(len(shares), bar.length / len(feet) / len(shares))


def against(found: Probes, hosts: Sequence[Shape]) -> Contacts:
    """Each point that is within a host, or no further from it than its own half thickness allows."""
    reach = (found.halves + TOUCHING_MM)[:, None]
    boxes = np.array([host.box for host in hosts]).reshape(-1, 2, 3)
    near, owner = overlapping_rows(np.stack([found.points - reach, found.points + reach], axis=1), boxes, -1e-9)
    rows = [(np.zeros(0, int), np.zeros(0, int), np.zeros(0), np.zeros(0), np.zeros(0))]
    for number, group in grouped(owner):
        own = near[group]
        for surface in hosts[number].surfaces():
            local = surface.carrier.local(found.points[own])
            heights = local[:, 2] - surface.offset
            is_near = np.abs(heights) < surface.thickness / 2 + reach[own, 0]
            margin = 2 * TOUCHING_MM + surface.thickness / 4
            is_near[is_near] = shapely.contains_xy(
                surface.outline.polygon.simplify(0.2).buffer(margin, 2), local[is_near, :2]
            )
            if is_near.any():
                met, own = own[is_near], own[~is_near]
                leaning = dots(found.normals[met], surface.carrier.normals(found.points[met]))
                rows.append(
                    (found.owner[met], np.full(len(met), number), found.lengths[met], heights[is_near], leaning)
                )
            if not len(own):
                break
    return Contacts(*(np.concatenate(column) for column in zip(*rows, strict=True)))
