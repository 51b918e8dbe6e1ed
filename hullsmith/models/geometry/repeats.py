"""Where the copies of a repeated part lie."""

import math
from collections.abc import Sequence

from hullsmith.models.geometry.placement import ORIGIN, Placement, X, Y, scaled
from hullsmith.parametric.schema.free import Repeat


def carried(plane: Placement, move: Placement) -> Placement:
    """By the motion that takes the ship's axes to `move`."""
    return Placement(move.point(*plane.origin), move.direction(*plane.u), move.direction(*plane.v))


def copies(repeats: Sequence[Repeat]) -> list[tuple[str, Placement]]:
    """The number of each, which is empty for a lone part, and the motion from the first to it."""
    moves = [Placement(ORIGIN, X, Y)]
    for repeat in repeats:
        moves = [carried(move, _step(repeat, number)) for number in range(repeat.count) for move in moves]
    return [(str(number) * (len(moves) > 1), move) for number, move in enumerate(moves, 1)]


def _step(repeat: Repeat, number: int) -> Placement:
    if repeat.about is None:
        return Placement(scaled(repeat.step or ORIGIN, number), X, Y)
    angle, (x, y) = math.radians(number * (repeat.angle or 360 / repeat.count)), repeat.about
    cosine, sine = round(math.cos(angle), 15) + 0.0, round(math.sin(angle), 15) + 0.0
    return Placement(
        (x - cosine * x + sine * y, y - sine * x - cosine * y, 0.0), (cosine, sine, 0.0), (-sine, cosine, 0.0)
    )
