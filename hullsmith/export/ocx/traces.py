"""A stiffener's trace on the moulded surface of its plating, and how its steel stands on that."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hullsmith.export.ocx.splines import Curve, along
from hullsmith.export.ocx.surfaces import about, unknown_kind
from hullsmith.models.builders.free_forms.bars import FreeBar, in_elevation, on_web, runs_on, seat_of
from hullsmith.models.builders.ocx.curves import Piece, in_plane
from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.booleans import subtract
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.geometry.rows import runs_through, units
from hullsmith.models.parts import Part
from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.contract import Plating, Profiled
from hullsmith.models.shapes.curved_bar import CurvedBar

# A bent bar's web direction is given at least this often, in radians.
WEB_TURN = math.radians(5)
STANCE_STEP_MM = 25.0


class Trace(NamedTuple):
    """The foot is `lift` above the curves. Each stance is a position, and the ways of the web and the toe there."""

    curves: Sequence[Curve]
    lift: float
    stances: Sequence[tuple[np.ndarray, np.ndarray, np.ndarray]]


def trace_of(part: Part, plates: Sequence[Plating]) -> Trace:
    """Under the middle of the web. `plates` are those of its panel."""
    bar, own = part.shape, part.shape.placement
    if isinstance(bar, Bar):
        feet = Piece(*(np.array(own.point(end, 0)) for end in bar.ends)).at(np.linspace(0.05, 0.95, 7))
        lift = _lift(feet, np.tile(own.v, (len(feet), 1)), plates)
        line = Piece(*(np.array(own.point(end, -lift)) for end in bar.ends))
        return Trace([line], lift, [(line.start, np.array(own.v), np.array(own.normal))])
    if isinstance(bar, CurvedBar):
        return _on_arc(bar, plates)
    if isinstance(bar, FreeBar):
        return _on_curve(bar, next((each for each in part.moulded if isinstance(each, FreeBar)), bar))
    raise unknown_kind(bar)


def _lift(feet: np.ndarray, webs: np.ndarray, plates: Sequence[Plating]) -> float:
    return -round(float(np.median(seat_of(feet, webs, plates).moulded)), 3)


def _on_arc(bar: CurvedBar, plates: Sequence[Plating]) -> Trace:
    own, (web, toe, foot), angles = bar.placement, bar.stance, bar.angles()

    def turned(figure: tuple[float, float], turns: np.ndarray) -> np.ndarray:
        return np.asarray(
            np.column_stack([figure[0] * np.cos(turns), figure[0] * np.sin(turns), figure[1] + 0 * turns]) @ own.axes
        )

    turns = np.linspace(*angles, 9)[1:-1]
    lift = _lift(turned(foot, turns) + own.origin, turned(web, turns), plates)
    line = foot[0] - lift * web[0], foot[1] - lift * web[1]
    quarters = about(own, *line, *angles)
    turns = np.linspace(*angles, 2 * len(quarters) + 1)[1::2]
    return Trace(
        quarters, lift, list(zip(turned(line, turns) + own.origin, turned(web, turns), turned(toe, turns), strict=True))
    )


def _on_curve(bar: FreeBar, moulded: FreeBar) -> Trace:
    """On a bevel the steel is lifted by more than the least, which is all that the file can say."""
    start, end = bar.outline.extent[0]
    runs = np.linspace(start, end, 3 + int((end - start) / STANCE_STEP_MM))
    feet = on_web(bar, runs)
    own, lifts = runs_on(moulded, bar, runs), in_elevation(moulded, feet)[:, 1]
    webs = units(on_web(bar, runs, 1.0) - feet)
    toes = units(np.cross(np.gradient(feet, axis=0), webs))
    # A web that leans out of its plane needs more places than one that only follows the curve.
    turned = runs_through(webs) + 4 * runs_through(toes)
    kept = np.union1d(np.unique(turned // WEB_TURN, return_index=True)[1], [len(runs) - 1])
    stances = list(zip(on_web(moulded, own[kept]), webs[kept], toes[kept], strict=True))
    return Trace(_along(moulded, (own[0], own[-1]), 0.0), round(float(lifts.min()), 3), stances)


def _along(bar: FreeBar, runs: Span, height: float) -> list[Curve]:
    return along(lambda shares: on_web(bar, runs[0] + shares * (runs[1] - runs[0]), height))


def offcuts(bar: Profiled) -> Iterator[Sequence[Curve]]:
    """As contours in the plane of the web, since a cope or a slot is none of OCX's parametric end cuts."""
    if not isinstance(bar, Bar | FreeBar) or (isinstance(bar, Bar) and bar.is_square_cut):
        return
    for offcut in subtract(Outline.rectangle(bar.outline.extent[0], (0, bar.profile.height)), (bar.outline,)):
        yield in_plane(bar.placement, offcut.outer) if isinstance(bar, Bar) else list(_bent(bar, offcut))


def _bent(bar: FreeBar, offcut: Outline) -> Iterator[Curve]:
    """Each cut is straight, and the rest of its offcut follows the bar."""
    for (first, low), (last, high), _ in arcs.edges(offcut.outer):
        ends = on_web(bar, np.array([first, last]), np.array([low, high]))
        yield from _along(bar, (first, last), low) if abs(high - low) < 1e-3 else [Piece(*ends)]
