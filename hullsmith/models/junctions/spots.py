"""The steel that a reading stands for. Plating is shared out in boxes, and a member only along its length."""

from collections.abc import Iterator, Sequence

import numpy as np

from hullsmith.models.geometry.outline import Outline, Span, merged
from hullsmith.models.geometry.prism import Prism
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.junctions.dividing import ENDLESS, box_region, halves

# Readings that lie this close together are of one spot.
SPOT_MM = 300.0


def is_member(part: Blank) -> bool:
    """Its section works as one, so a thickness that is found at any depth counts over all of it."""
    return bool(part.ending or part.profile or part.is_tube or part.flange_plate)


def _is_straight(part: Blank) -> bool:
    """And known to run along its u, which an imported plate need not."""
    forms, is_along_u = part.moulded or (part.shape,), bool(part.ending or part.profile)
    return (
        is_along_u
        and part.guide is None
        and all(form.is_flat and not Outline(form.outline.outer).circles for form in forms)
    )


def _length_of(part: Blank, span: Span) -> Prism:
    return Prism(part.shape.placement.across, Outline.rectangle(ENDLESS, ENDLESS), *span)


def through_its_depth(pieces: Sequence[Blank], region: Prism) -> list[Prism]:
    """The lengths of a member that have some of its web in the region; all of one that is bent."""
    if not _is_straight(first := pieces[0]):
        return [box_region()]
    inside = (shape for piece in pieces for shape in halves(piece.shape, region)[1])
    # Its moulded line runs on past its steel, to what it ends on.
    lines = (shape for form in first.moulded for shape in halves(form, region)[1])
    spans = merged((shape.outline.extent[0] for shape in (*inside, *lines)), gap=SPOT_MM / 10)
    return [_length_of(first, span) for span in spans]


def stations(
    part: Blank, points: np.ndarray, region: Prism, pieces: Sequence[Blank]
) -> Iterator[tuple[Prism, list[int]]]:
    """The lengths of a member within the region, each with the rows of its readings."""
    rows = list(range(len(points)))
    if not _is_straight(part):
        yield through_its_depth(pieces, region)[0], rows
        return
    lengths = through_its_depth(pieces, region)
    along = part.shape.placement.local_points(points)[:, :1]
    for (span,), own in spots(along, rows, [(lengths[0].low, lengths[-1].high)]):
        yield _length_of(part, span), own


def spots(points: np.ndarray, rows: list[int], box: list[Span]) -> Iterator[tuple[list[Span], list[int]]]:
    """The box is halved again and again across the widest gap between its readings."""
    own = np.sort(points[rows], axis=0)
    if np.ptp(own, axis=0).max() < SPOT_MM:
        yield box, rows
        return
    # Of gaps that are alike the middle one is taken, which keeps the halving shallow.
    gaps = np.diff(own, axis=0) * (1 - 0.1 * np.abs(np.linspace(-1, 1, len(own) - 1)))[:, None]
    after, axis = np.unravel_index(gaps.argmax(), gaps.shape)
    middle = round(float(own[after : after + 2, axis].mean()), 3)
    for span, is_low in (((box[axis][0], middle), True), ((middle, box[axis][1]), False)):
        half = [span if each == axis else other for each, other in enumerate(box)]
        yield from spots(points, [row for row in rows if (points[row, axis] < middle) == is_low], half)
