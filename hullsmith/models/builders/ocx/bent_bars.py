"""The stiffeners of an OCX file that follow a free curve, or whose web twists."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.ndimage import maximum_filter1d, uniform_filter1d

from hullsmith.models.builders.free_forms.bars import FreeBar, cut_bar, free_bar, in_elevation, runs_on, seat_of
from hullsmith.models.builders.free_forms.plates import closely
from hullsmith.models.builders.ocx.curves import Piece, close_points, unit
from hullsmith.models.builders.ocx.holes import cuts, end_cut
from hullsmith.models.geometry.outline import Outline, Span, spans_without
from hullsmith.models.geometry.placement import axes_about
from hullsmith.models.geometry.rows import lengths, runs_through, units
from hullsmith.models.geometry.spines import headings
from hullsmith.models.shapes.contract import Plating
from hullsmith.parametric.ocx_document import Document, Element, NotUnderstoodError, child, children, required
from hullsmith.parametric.profiles import Profile

# The shares of its height at which an end's cut is measured.
PROBED = 0.25, 0.75
# A cut that comes this near an end is at that end.
AT_END_MM = 3.0
# The points of a trace over which a step in its lift is spread.
EASED = 9
SNIPE_SLANTS = 1.5, 2.0


def stances(document: Document, element: Element, feet: np.ndarray, depth: float) -> tuple[np.ndarray, bool]:
    """The web's direction at each foot, and whether the toe points along the feet's way crossed with that.

    Between the places where it is given the web turns evenly, and beyond them it does not twist.
    """
    ahead = headings(feet, depth / 2)
    carried = [np.array(axes_about(feet[0], ahead[0]).u)]
    for heading in ahead[1:]:
        carried.append(unit(carried[-1] - (carried[-1] @ heading) * heading))
    ups, runs = np.array(carried), runs_through(feet)
    asides, rolls, votes = np.cross(ahead, ups), {}, 0.0
    for each in children(element, "Inclination"):
        row = int(lengths(feet - document.point(required(each, "Position"))).argmin())
        web = document.direction(required(each, "WebDirection"))
        rolls[runs[row]] = math.atan2(web @ asides[row], web @ ups[row])
        if (flange := child(each, "FlangeDirection")) is not None:
            votes += np.cross(ahead[row], web) @ document.direction(flange)
    places, given = np.array(sorted(rolls.items()) or [(0.0, 0.0)]).T
    angles = np.interp(runs, places, np.unwrap(given))[:, None]
    return np.cos(angles) * ups + np.sin(angles) * asides, votes >= 0


def bent_bar(
    document: Document,
    element: Element,
    trace: Sequence[Piece],
    section: Profile,
    offsets: tuple[float, float],
    ends: Sequence[str],
    plates: Sequence[Plating],
    remarks: list[str],
) -> tuple[FreeBar, FreeBar]:
    """Its steel, and its form on the moulded surface. The middle of its foot is `offsets` up and toward the toe."""
    feet = closely(close_points(trace))
    webs, is_forward = stances(document, element, feet, section.height)
    if not is_forward:
        feet, webs = feet[::-1], webs[::-1]
    (up, aside), seat = offsets, seat_of(feet, webs, plates, section.web_thickness)
    # The face may step at a seam, and the bevel at a knuckle, but the bar does not.
    lifts = uniform_filter1d(maximum_filter1d(np.where(seat.face > 0.1, np.maximum(seat.face, up), up), EASED), EASED)
    toes = units(np.cross(headings(feet, section.height / 2), webs))
    steel = free_bar(feet + lifts[:, None] * webs + aside * toes, webs, section)
    taken = [Outline.through(in_elevation(steel, close_points(cut)).tolist()) for cut in cuts(document, [element])]
    length = steel.outline.size[0]
    for name in ends:
        taken += end_cut(document, element, name, section.height, length * ((name == "EndCutEnd2") == is_forward))
    foot, top = _ends(taken, length, section.height)
    if any(
        min(foot[0], top[0]) + AT_END_MM < each.extent[0][0] < each.extent[0][1] < max(foot[1], top[1]) - AT_END_MM
        for each in taken
    ):
        remarks.append("are bent, and lack the slots or holes that the file cuts in their webs")
    steel = cut_bar(steel, foot, top)
    moulded = free_bar(feet + seat.moulded[:, None] * webs, webs, section)
    heights = np.repeat([0.0, section.height], 2)
    first, last, first_top, last_top = runs_on(moulded, steel, np.array([*foot, *top]), heights).tolist()
    return steel, cut_bar(moulded, (first, last), (first_top, last_top))


def _ends(taken: Sequence[Outline], length: float, height: float) -> tuple[Span, Span]:
    """At its foot and at its top, with one straight cut at each end."""
    found = []
    for share in PROBED:
        gaps = [span for each in taken for span in each.spans(1, share * height)]
        if not (left := [span for span in spans_without([(0.0, length)], gaps) if span[1] - span[0] > AT_END_MM]):
            raise NotUnderstoodError("its cuts leave nothing of it")
        found.append((left[0][0], left[-1][1]))
    slants = np.diff(found, axis=0)[0] / (PROBED[1] - PROBED[0])
    foot, top = (np.clip(found[0] + (share - PROBED[0]) * slants, 0, length).round(3).tolist() for share in (0, 1))
    if min(foot[1] - foot[0], top[1] - top[0]) < 1:
        foot = top = np.mean(found, axis=0).tolist()
    return (foot[0], foot[1]), (top[0], top[1])
