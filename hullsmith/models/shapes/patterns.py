"""A plate laid flat."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from hullsmith.models.geometry.arcs import Point
from hullsmith.models.geometry.outline import Outline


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


def bends_across(outline: Outline, axis: int, level: float) -> Iterator[Bend]:
    for start, end in outline.spans(axis, level):
        yield Bend((level, start), (level, end)) if axis == 0 else Bend((start, level), (end, level))
