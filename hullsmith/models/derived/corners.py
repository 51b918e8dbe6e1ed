"""Webs and knees that meet in one plane in a corner of a shaped hull, made to share their edges."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np
import shapely

from hullsmith.models.geometry.arc_fitting import fitted_outlines
from hullsmith.models.geometry.booleans import without_gaps
from hullsmith.models.geometry.neighbours import overlapping
from hullsmith.models.shapes.surfaces import Facet, Surface

# Two edges that follow one line of the hull may be so far apart.
HAIR_MM = 1.0
# What a straight cut leaves of a web beside curved shell is narrower than this.
SLIVER_MM = 30.0
# A knee stands so far off a moulded web at most: the flange's thickness, and the lift of a bar on bevelled shell.
KNEE_GAP_MM = 30.0
LEAST_KEPT = 0.2

Web = TypeVar("Web", bound=Surface)


def with_knees_seated(sheets: Sequence[Web], knees: Sequence[int], webs: Sequence[int]) -> list[Web]:
    """Each knee runs on to the webs that it stands on. It was cut to their steel, which is off the moulded lines."""
    found, around = list(sheets), defaultdict(list)
    for knee, _, figure in _in_one_plane(sheets, knees, webs, KNEE_GAP_MM):
        around[knee].append(figure)
    for knee, figures in around.items():
        own = sheets[knee].outline.polygon
        near = shapely.union_all(figures).intersection(own.envelope.buffer(4 * KNEE_GAP_MM, join_style="mitre"))
        both = own.union(near)
        gaps = shapely.get_parts(_opened(without_gaps(both, KNEE_GAP_MM).difference(both), HAIR_MM / 10))
        seams = [gap.buffer(HAIR_MM / 10, join_style="mitre") for gap in gaps if gap.distance(own) < HAIR_MM / 10]
        if seams:
            seated = shapely.union_all([own, *seams]).difference(near).simplify(HAIR_MM / 2)
            found[knee] = _redrawn(sheets[knee], seated) or sheets[knee]
    return found


def with_webs_met(sheets: Sequence[Web], straight: Sequence[int], bent: Sequence[int]) -> list[Web]:
    """The chord at a straight web's end leaves a sliver of the bent one along the shell, which it then takes over."""
    found = list(sheets)
    for one, other, _ in _in_one_plane(sheets, bent, straight, HAIR_MM):
        whole, end = found[one].outline.polygon, _seen(found[other], found[one])
        if whole.intersection(end).area > HAIR_MM * whole.length:
            left = found[other].outline.polygon.difference(_seen(found[one], found[other]))
            found[other] = _redrawn(found[other], left) or found[other]
            continue
        # Its root is cut off in line with the straight web's edge.
        band = _band(found[other], found[one])
        slivers = [each for each in shapely.get_parts(whole.intersection(band)) if _opened(each, SLIVER_MM).is_empty]
        if taken := [each for each in slivers if each.area > HAIR_MM**2 and each.distance(end) < HAIR_MM]:
            sliver = shapely.union_all(taken)
            shorter = _redrawn(found[one], whole.difference(sliver))
            longer = _redrawn(found[other], _moved(without_gaps(end.union(sliver), HAIR_MM), found[one], found[other]))
            if shorter and longer:
                found[one], found[other] = shorter, longer
    return found


def _in_one_plane(
    sheets: Sequence[Surface], some: Sequence[int], others: Sequence[int], reach: float
) -> Iterator[tuple[int, int, shapely.Geometry]]:
    """The pairs that may be so near each other, with the second's figure in the first's chart."""
    facets = {row: Facet(plane, sheets[row].outline) for row in (*some, *others) if (plane := sheets[row].plane)}
    boxes = {row: facet.box.grown(reach / 2) for row, facet in facets.items()}
    for one, other in overlapping([boxes[row] for row in some], [boxes[row] for row in others]):
        first, second = facets[some[one]].plane, facets[others[other]].plane
        if (
            np.abs(first.local_points(second.origin + 1000 * np.r_[np.zeros((1, 3)), second.axes[:2]])[:, 2]).max()
            < 0.1
        ):
            yield some[one], others[other], _seen(sheets[others[other]], sheets[some[one]])


def _moved(figure: shapely.Geometry, source: Surface, target: Surface) -> shapely.Geometry:
    return shapely.transform(figure, lambda points: target.carrier.local(source.carrier.at(points))[:, :2])


def _seen(sheet: Surface, other: Surface) -> shapely.Geometry:
    """In the other's chart."""
    return shapely.make_valid(_moved(sheet.outline.polygon, sheet, other))


def _band(straight: Surface, other: Surface) -> shapely.Geometry:
    """A straight web at its whole depth and a little longer, in the other's chart."""
    (start, end), (foot, top) = straight.outline.extent
    return _moved(shapely.box(start - SLIVER_MM, foot, end + SLIVER_MM, top), straight, other)


def _opened(figure: shapely.Geometry, width: float) -> shapely.Geometry:
    """Without what is narrower."""
    return figure.buffer(-width / 2, join_style="mitre").buffer(width / 2, join_style="mitre")


def _redrawn(sheet: Web, figure: shapely.Geometry) -> Web | None:
    """None where that is not one piece."""
    figure = _opened(figure, HAIR_MM)
    pieces = [each for each in fitted_outlines(figure) if each.area > LEAST_KEPT * figure.area]
    return replace(sheet, outline=pieces[0]) if len(pieces) == 1 else None
