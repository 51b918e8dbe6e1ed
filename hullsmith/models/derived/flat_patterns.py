"""Plates laid flat on their neutral axis, and the length that a bar is cut to."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import Edge, Point, Vertex
from hullsmith.models.geometry.booleans import intersect, unite
from hullsmith.models.geometry.outline import Motion, Outline, is_full_turn
from hullsmith.models.parts import Plate, Shape
from hullsmith.models.shapes.bent_plate import BentPlate
from hullsmith.models.shapes.curved_bar import CurvedBar
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.models.shapes.rolled_plate import RolledPlate
from hullsmith.models.shapes.sections import section_moments

# An arc stays an arc where laying it flat stretches it by less than this share.
UNSTRETCHED = 0.005
GORE_STEPS = 48


@dataclass(frozen=True)
class Bend:
    """A fold, or a line that the plate is rolled about."""

    start: Point
    end: Point


@dataclass(frozen=True)
class Pattern:
    """Seen from the side that the plate's normal points to, or from outside.

    `flatten` takes points (points, 3) in the plate's own axes to the pattern, with their height over its middle.
    """

    outline: Outline
    flatten: Callable[[np.ndarray], np.ndarray]
    bends: tuple[Bend, ...] = ()
    forming: str = ""


def cut_length(shape: Shape) -> float:
    if isinstance(shape, CurvedBar):
        radius = shape.radius + shape.stance.x_axis[0] * section_moments(shape.profile).centroid
        return shape.outline.size[0] * radius / shape.radius
    return shape.outline.size[isinstance(shape, RolledPlate)]


@lru_cache(maxsize=4096)
def flat_pattern(plate: Plate) -> Pattern:
    middle = plate.offset + plate.thickness / 2
    if isinstance(plate, FlatPlate):
        return Pattern(plate.outline, lambda points: np.subtract(points, (0, 0, middle)))
    if isinstance(plate, BentPlate):
        return _unbent(plate, list(arcs.edges(arcs.beside(plate.path, -middle), closed=False)))
    neutral = next(arcs.edges(arcs.beside(arcs.as_path(plate.generator), middle), closed=False))
    return _gore(plate, neutral) if neutral.bulge else _unrolled(plate, neutral.start[0])


def _across(outline: Outline, axis: int, level: float) -> Iterator[Bend]:
    for start, end in outline.spans(axis, level):
        yield Bend((level, start), (level, end)) if axis == 0 else Bend((start, level), (end, level))


def _unbent(plate: BentPlate, path: list[Edge]) -> Pattern:
    starts = np.cumsum([0, *(edge.length for edge in path)]).tolist()
    length, pieces = plate.outline.bounds(1).extent[0], []
    for edge, start in zip(path, starts, strict=False):
        if abs(edge.end[0] - edge.start[0]) < 1e-6:
            pieces += [
                Outline.rectangle(span, (start, start + edge.length)) for span in plate.outline.spans(1, edge.start[0])
            ]
            continue
        for piece in intersect((plate.outline,), (Outline.rectangle(length, (edge.start[0], edge.end[0])),)):
            outer, *holes = (tuple(_laid_flat(contour, edge, start)) for contour in piece.contours)
            pieces.append(Outline(outer, tuple(holes)))
    outline = max(unite(pieces), key=lambda piece: piece.area)
    (_, (low, high)), arc = outline.extent, path[0]
    if path[1:] and any(edge.bulge for edge in path):  # only imported plates mix lines and arcs
        levels, forming = [(low + high) / 2], "FORM TO ITS SECTION IN THE 3D MODEL"
    elif arc.bulge:
        levels = np.linspace(low, high, 5)[1:-1].tolist()
        upward = "HOLLOW" if arc.bulge > 0 else "CROWN"
        forming = f"ROLL TO R{arc.circle.radius - plate.thickness / 2:.0f} INSIDE, {upward} UP"
    else:
        levels = [level for level in starts[1:-1] if low + 0.5 < level < high - 0.5]
        turns = [
            math.degrees(math.remainder(_bearing(after) - _bearing(before), math.tau))
            for before, after in pairwise(path)
        ]
        shown = (turn for turn, level in zip(turns, starts[1:-1], strict=True) if level in levels)
        forming = "FOLD, FROM THE LOWER EDGE: " + ", ".join(
            f"{abs(turn):.4g}° {'UP' if turn > 0 else 'DOWN'}" for turn in shown
        )
    line = shapely.LineString([*(point for edge in path for point in edge.chords(0.1)), path[-1].end])

    def flatten(points: np.ndarray) -> np.ndarray:
        along = shapely.line_locate_point(line, shapely.points(points[:, 1:]))
        foot = shapely.get_coordinates(shapely.line_interpolate_point(line, along))
        return np.column_stack([points[:, 0], along, points[:, 2] - foot[:, 1]])

    bends = tuple(bend for level in levels for bend in _across(outline, 1, level))
    return Pattern(outline, flatten, bends, forming * bool(bends))


def _bearing(edge: Edge) -> float:
    return math.atan2(*edge.heading(0)[::-1])


def _laid_flat(contour: arcs.Contour, edge: Edge, start: float) -> Iterator[Vertex]:
    def along(across: float) -> float:
        at_ends = [share for share, end in enumerate((edge.start[0], edge.end[0])) if abs(across - end) < 0.05]
        return start + edge.length * (at_ends or edge.crossings(0, across))[0]

    for side in arcs.edges(contour):
        (u, v), rise = side.start, side.end[1] - side.start[1]
        if not side.bulge or (abs(rise) > 1 and abs((along(side.end[1]) - along(v)) / rise - 1) < UNSTRETCHED):
            yield u, along(v), side.bulge
        else:
            yield from ((u, along(v), 0.0) for u, v in side.chords(0.1))


def _angles(plate: RolledPlate, points: np.ndarray) -> np.ndarray:
    first = plate.angles()[0] - 1e-3
    return np.asarray(first + (np.arctan2(points[:, 1], points[:, 0]) - first) % math.tau)


def _unrolled(plate: RolledPlate, radius: float) -> Pattern:
    outline = plate.outline.moved(Motion((radius / plate.radius, 0.0)))
    levels = np.linspace(*outline.extent[0], 5)[1:-1].tolist()

    def flatten(points: np.ndarray) -> np.ndarray:
        return np.column_stack([radius * _angles(plate, points), points[:, 2], np.hypot(*points[:, :2].T) - radius])

    bends = tuple(bend for level in levels for bend in _across(outline, 0, level))
    return Pattern(outline, flatten, bends, f"ROLL TO R{radius - plate.thickness / 2:.0f} INSIDE, CROWN UP")


def _gore(plate: RolledPlate, neutral: Edge) -> Pattern:
    """A sphere cannot be laid flat. The blank has the true area, and true lengths along its middle and parallels."""
    sphere, (first, last) = neutral.circle, plate.angles()
    ends = neutral.fractions_between(plate.outline.extent[1])
    meridian, forming = neutral.part(*ends), f"PRESS TO A SPHERE OF R{sphere.radius - plate.thickness / 2:.0f} INSIDE"
    if is_full_turn((first, last)):
        outer, inner = (
            math.sqrt(2 * sphere.radius * max(neutral.end[1] - end[1], 0)) for end in (meridian.start, meridian.end)
        )
        outline = Outline.sector((inner * (inner > 1), outer))
    else:
        side = [
            (share * meridian.length, max(meridian.at(share)[0], 0) * (last - first) / 2)
            for share in np.linspace(0, 1, GORE_STEPS).tolist()
        ]
        outline = Outline.through([*side, *((along, -half) for along, half in reversed(side))])
    return Pattern(outline, lambda points: np.zeros((0, 3)), (), forming)
