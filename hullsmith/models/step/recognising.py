"""What a solid is. No reading is taken unless its own solid has the volume and the centre of the file's."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
from OCP.Standard import Standard_Failure
from OCP.StdFail import StdFail_NotDone
from shapely.errors import GEOSException

from hullsmith.errors import InputError
from hullsmith.models.derived.solids import Bulk, bulk
from hullsmith.models.shapes.contract import Plating, Shape
from hullsmith.models.step.boundaries import Boundary
from hullsmith.models.step.drawn import DEEPEST_FLAT_BAR_MM, FLAT_BAR_SLENDERNESS, drawn_shapes, flat_bars, flat_plates
from hullsmith.models.step.free_bars import free_bars
from hullsmith.models.step.free_plates import free_plates
from hullsmith.models.step.turned import turned_shapes
from hullsmith.parametric.profiles import THICKNESS_RANGE_MM

VOLUME_TOLERANCE = 5e-4
CENTRE_TOLERANCE_MM = 1.0
# What a solid that is not of the kind being tried can raise on its way to a shape.
MISREADINGS = (ValueError, ArithmeticError, LookupError, GEOSException, InputError, Standard_Failure, StdFail_NotDone)


class UnrecognisedError(Exception):
    """With the reason."""


def misfit(shape: Shape, wanted: Bulk) -> tuple[float, float]:
    """The share by which its volume differs, and the distance between the centres."""
    with suppress(*MISREADINGS):
        volume, centre = bulk(shape)
        return abs(volume / wanted.volume - 1), math.dist(centre, wanted.centre)
    return math.inf, math.inf


def fits(shape: Shape, wanted: Bulk) -> bool:
    share, distance = misfit(shape, wanted)
    return share <= VOLUME_TOLERANCE and distance <= CENTRE_TOLERANCE_MM


def readings(boundary: Boundary) -> list[Shape]:
    """The first fits. The others are further ways in which it may stand, which only its neighbours can decide."""
    nearest: list[tuple[tuple[float, float], str]] = []
    for kind in (_as_flat, _as_upright, drawn_shapes, _as_turned, _as_free_bar):
        with suppress(*MISREADINGS):
            for group in kind(boundary):
                for index, shape in enumerate(group):
                    if fits(shape, boundary.bulk):
                        return list(group[index:])
                    nearest.append((misfit(shape, boundary.bulk), shape.scantling))
    raise UnrecognisedError(_reason(boundary, nearest))


def _as_flat(boundary: Boundary) -> Iterator[Sequence[Shape]]:
    for plate in flat_plates(boundary):
        bars: list[Shape] = [*flat_bars(plate)]
        if (
            not bars
            and 2 <= len(plate.outline.circles) <= 4
            and all(each.radius > 100 for each in plate.outline.circles)
        ):
            with suppress(*MISREADINGS):
                bars = [each for each in turned_shapes(boundary) if not isinstance(each, Plating)]
        is_narrow = 2 * plate.outline.area / plate.outline.polygon.length < min(
            DEEPEST_FLAT_BAR_MM, FLAT_BAR_SLENDERNESS * plate.thickness
        )
        is_bent = len(plate.outline.circles) > 1 and plate.outline.area < 0.9 * plate.outline.polygon.convex_hull.area
        is_bent |= any(face.kind == "free" for face in boundary.faces)
        if not bars and is_narrow and is_bent and not plate.outline.holes and len(boundary.faces) <= 16:
            with suppress(*MISREADINGS):
                bars = [*next(free_bars(boundary), ())]
        yield [plate, *bars]


def _as_upright(boundary: Boundary) -> Iterator[Sequence[Shape]]:
    """A course of a round hull is rolled about its axis, where a bilge is bent along the ship."""
    turned = boundary.faces[0].round
    if turned and abs(turned.axis[2]) > 0.999 and turned.radius > 500:
        yield turned_shapes(boundary)


def _as_turned(boundary: Boundary) -> Iterator[Sequence[Shape]]:
    yield turned_shapes(boundary)


def _as_free_bar(boundary: Boundary) -> Iterator[Sequence[Shape]]:
    """A bent strip, which has six faces, is left to be a face plate."""
    if len(boundary.faces) != 6 and any(face.kind != "plane" for face in boundary.faces):
        yield from free_bars(boundary)


def plating(boundary: Boundary) -> list[tuple[Plating, Bulk]]:
    """Plates on free surfaces that make it up together, each with its share of the solid's volume."""
    with suppress(*MISREADINGS):
        for plates in free_plates(boundary):
            volumes, centres = zip(*map(bulk, plates), strict=True)
            share, centre = boundary.bulk.volume / sum(volumes), np.average(centres, axis=0, weights=volumes)
            if (
                abs(1 / share - 1) <= VOLUME_TOLERANCE
                and math.dist(centre, boundary.bulk.centre) <= CENTRE_TOLERANCE_MM
            ):
                return [
                    (plate, Bulk(share * volume, at))
                    for plate, volume, at in zip(plates, volumes, centres, strict=True)
                ]
    return []


def _reason(boundary: Boundary, nearest: list[tuple[tuple[float, float], str]]) -> str:
    area = sum(face.area for face in boundary.faces)
    if 2 * boundary.bulk.volume < 0.9 * THICKNESS_RANGE_MM[0] * area:
        return f"it is under {THICKNESS_RANGE_MM[0]:g} mm thick; if it is drawn in inches or metres, give `units`"
    if nearest and (best := min(nearest))[0][0] < 0.2:
        (share, distance), name = best
        return f"as {name} it would be {100 * share:.2f} % off in volume and {distance:.1f} mm in centre"
    is_stout = 2 * boundary.bulk.volume / area > 0.1 * np.ptp(boundary.points, axis=0).max()
    return "it is a block, and no plate or profile" if is_stout else "it has no one thickness and no known section"
