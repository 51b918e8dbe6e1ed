"""Every solid of a file, as the readings of a plate or a bar, or else as it is. A shared one is recognised once."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import cadquery as cq
import numpy as np

from hullsmith.models.derived.solids import Bulk, location
from hullsmith.models.geometry.placement import Placement, as_vector
from hullsmith.models.shapes.contract import Shape
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.models.step.boundaries import Boundary
from hullsmith.models.step.drawn import is_bevelled
from hullsmith.models.step.moulding import moved
from hullsmith.models.step.reading import Contents
from hullsmith.models.step.recognising import MISREADINGS, UnrecognisedError, plating, readings
from hullsmith.models.step.splitting import split

# A solid is taken apart only if so much of it is then plates and bars: a casting has flat walls too.
LEAST_RECOGNISED = 0.9
MOST_SPLITS = 400
UNSOUND = "it is no sound solid, so its MASS MAY BE WRONG"


class Piece(NamedTuple):
    names: tuple[str, ...]
    solid: cq.Shape
    bulk: Bulk
    readings: list[Shape]
    reason: str = ""
    """Why it has none."""
    is_bevelled: bool = False


def pieces_of(contents: Contents, into_ship: np.ndarray) -> Iterator[Piece]:
    for solid, instances in contents.solids.items():
        motions = [into_ship @ each.motion for each in instances]
        # In the ship's axes, as which way is up tells a course of a round hull from a bilge.
        first = _recognised(Boundary(_moved(solid, motions[0])))
        for instance, motion in zip(instances, motions, strict=True):
            onward = motion @ np.linalg.inv(motions[0])
            is_rigid = np.allclose(onward[:3, :3].T @ onward[:3, :3], np.eye(3)) and np.linalg.det(onward) > 0
            if motion is motions[0]:
                own = first
            elif is_rigid and not any(shape.is_faired for piece in first for shape in piece.readings):
                own = [_placed(piece, onward) for piece in first]
            else:
                own = _recognised(Boundary(_moved(solid, motion)))
            yield from (piece._replace(names=instance.names) for piece in own)


def _moved(solid: cq.Shape, motion: np.ndarray) -> cq.Shape:
    u, v, normal, origin = motion[:3].T
    if np.allclose([u @ u, v @ v, *np.cross(u, v)], [1, 1, *normal]):
        return solid.moved(location(Placement(as_vector(origin), as_vector(u), as_vector(v))))
    return solid.transformGeometry(cq.Matrix(motion[:3].tolist()))


def _placed(piece: Piece, motion: np.ndarray) -> Piece:
    centre = as_vector(motion[:3, :3] @ piece.bulk.centre + motion[:3, 3])
    shapes = [moved(each, motion) for each in piece.readings]
    return piece._replace(solid=_moved(piece.solid, motion), bulk=piece.bulk._replace(centre=centre), readings=shapes)


def _recognised(whole: Boundary) -> list[Piece]:
    waiting, found, kept = [whole], list[Piece](), list[Piece]()
    while waiting:
        boundary, parts = waiting.pop(0), []
        try:
            shapes = readings(boundary)
            has_bevels = isinstance(shapes[0], FlatPlate) and is_bevelled(shapes[0], boundary)
            found.append(Piece((), boundary.solid, boundary.bulk, shapes, is_bevelled=has_bevels))
        except UnrecognisedError as reason:
            if plates := plating(boundary):
                found += [Piece((), boundary.solid, share, [plate]) for plate, share in plates]
                continue
            kept.append(Piece((), boundary.solid, boundary.bulk, [], str(reason)))
            with suppress(*MISREADINGS):
                parts = split(boundary) if len(kept) < MOST_SPLITS else []
            waiting += parts
            found += kept[-1:] * (not parts)
    is_taken_apart = sum(each.bulk.volume for each in found if each.readings) > LEAST_RECOGNISED * whole.bulk.volume
    if is_taken_apart:
        return found
    return [kept[0] if whole.solid.isValid() else kept[0]._replace(reason=UNSOUND)]
