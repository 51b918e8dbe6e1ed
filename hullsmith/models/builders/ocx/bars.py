"""The stiffeners, pillars and edge reinforcements of an OCX file."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hullsmith.models.builders.free_forms.bars import Seat, seat_of
from hullsmith.models.builders.ocx.bent_bars import SNIPE_SLANTS, bent_bar, stances
from hullsmith.models.builders.ocx.catalogues import named_profile, profile, wall_sizes
from hullsmith.models.builders.ocx.curves import WIDEST_GAP_MM, Piece, chain, points_of, projected, unit, vector
from hullsmith.models.builders.ocx.holes import cuts, end_cut, hole_loops
from hullsmith.models.builders.ocx.plates import figure
from hullsmith.models.builders.ocx.walled_sections import WALLED_SECTIONS, walls_of
from hullsmith.models.geometry.arcs import Edge
from hullsmith.models.geometry.booleans import subtract
from hullsmith.models.geometry.outline import FULL_TURN, Motion, Outline
from hullsmith.models.geometry.placement import Placement, axes_about
from hullsmith.models.geometry.rows import units
from hullsmith.models.ocx_functions import REINFORCEMENT
from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.bent_plate import BentPlate
from hullsmith.models.shapes.contract import Plating, Profiled, Shape
from hullsmith.models.shapes.curved_bar import CurvedBar
from hullsmith.models.shapes.faired_bar import end_runs
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.models.shapes.rolled_plate import RolledPlate
from hullsmith.parametric.ocx_document import (
    Document,
    Element,
    NotUnderstoodError,
    child,
    children,
    required,
    shape_in,
    tag,
)
from hullsmith.parametric.profiles import Profile

SQUARE = 0.999
# An arc that rises less than this is taken for its chord.
LEAST_SAG_MM = 0.1
# A bar is cut in two where its trace turns by more than 20 degrees.
KNUCKLE = math.cos(math.radians(20))
# More lines and arcs than these stand for a free curve.
FEW_PIECES = 5
MOST_TWIST = 0.005


class Stance(NamedTuple):
    """Unit vectors up the web and toward the flange, and how far along each the middle of the foot is."""

    web: np.ndarray
    toe: np.ndarray
    up: float
    aside: float


def bar_shapes(
    document: Document, element: Element, plates: Sequence[Plating], remarks: list[str]
) -> Iterator[tuple[Shape, Shape]]:
    """Each piece, and its form on the moulded surface. `plates` are those that it may stand on."""
    section, trace = document.target(required(element, "SectionRef")), _trace(document, element)
    shape, named = shape_in(section), named_profile(document, section)
    if tag(shape) in ("HexagonBar", "OctagonBar"):
        remarks.append("are hexagonal or octagonal bars, and are made round with the same area")
    for run in _smooth_runs(trace):
        tips = (("EndCutEnd1", run[0], trace[0]), ("EndCutEnd2", run[-1], trace[-1]))
        ends, is_straight = [name for name, piece, tip in tips if piece is tip], all(each.via is None for each in run)
        if not named and is_straight and tag(shape) in ("Tube", "RoundBar") and len(run) <= FEW_PIECES:
            diameter = document.value(shape, "Diameter" if tag(shape) == "Tube" else "Height")
            tubes = [_tube(piece, diameter, document.value(shape, "Thickness", diameter / 2)) for piece in run]
            yield from ((each, each) for each in tubes)
        elif not named and is_straight and tag(shape) in WALLED_SECTIONS and len(run) <= FEW_PIECES:
            yield from _walled(document, element, shape, run, plates)
        elif tag(shape) == "ZBar":
            yield from _bent_zed(document, element, shape, run, plates, remarks)
        elif plain := _plain(document, element, run, found := named or profile(document, section), ends, plates):
            yield from plain
        else:
            stance = _stance(document, element, Piece(run[0].start, run[0].end), found)
            yield bent_bar(document, element, run, found, (stance.up, stance.aside), ends, plates, remarks)


def is_reinforcement(element: Element) -> bool:
    properties = children(child(element, "CustomProperties"), "CustomProperty")
    return tag(element) == "EdgeReinforcement" or any(
        (each.get("name"), each.get("value")) == REINFORCEMENT for each in properties
    )


def _trace(document: Document, element: Element) -> list[Piece]:
    """An edge reinforcement may only name the edges or the hole that it runs along."""
    if child(element, "TraceLine") is not None or tag(element) != "EdgeReinforcement":
        return chain(document, required(element, "TraceLine"))
    if (hole := child(element, "HoleContourRef")) is not None:
        return next(hole_loops(document, document.target(hole)))
    required(element, "TraceLine", "EdgeCurveRef")
    return chain(document, *map(document.target, children(element, "EdgeCurveRef")))


def _smooth_runs(trace: Sequence[Piece]) -> Iterator[Sequence[Piece]]:
    knuckles = [at for at, (one, other) in enumerate(pairwise(trace), 1) if one.heading(1) @ other.heading(0) < KNUCKLE]
    # No chart closes, so a ring is made of two halves.
    if not knuckles and len(trace) > 1 and math.dist(trace[0].start, trace[-1].end) < WIDEST_GAP_MM:
        knuckles = [len(trace) // 2]
    return (trace[first:last] for first, last in pairwise([0, *knuckles, len(trace)]))


def _is_twisted(document: Document, element: Element, piece: Piece, section: Profile) -> bool:
    if len(children(element, "Inclination")) < 2 or piece.via is not None:
        return False
    webs, _ = stances(document, element, piece.at(np.linspace(0, 1, 9)), section.height)
    return bool(np.ptp(webs, axis=0).max() > MOST_TWIST)


def _plain(
    document: Document,
    element: Element,
    run: Sequence[Piece],
    section: Profile,
    ends: Sequence[str],
    plates: Sequence[Plating],
) -> list[tuple[Shape, Shape]]:
    """One for each line and arc. None where it is a free curve, or where those could not have its stance or cuts."""
    is_face = is_reinforcement(element) and section.family == "flat"
    if is_face and (bent := _bent_face(document, element, run, section)):
        return [(bent, bent)]
    is_round = all(each.via is not None for each in run) and all(
        math.dist(each.circle()[0], run[0].circle()[0]) < 1 for each in run
    )
    is_spline = next(element.iterfind("{*}TraceLine//{*}NURBS3D"), None) is not None
    is_cut = child(element, "CutBy") is not None or any(child(element, name) is not None for name in ends)
    if not (is_face or is_round) and len(run) > (1 if is_spline else FEW_PIECES):
        return []
    found: list[tuple[Shape, Shape]] = []
    for whole in run:
        is_slight = whole.via is None or whole.length * whole.circle()[2] / 8 < LEAST_SAG_MM
        piece = Piece(whole.start, whole.end) if is_slight else whole
        if len(run) == 1 and _is_twisted(document, element, piece, section):
            return []
        stance = _stance(document, element, piece, section)
        if piece.via is not None:
            if is_cut or not (curved := _curved(piece, stance, section, is_face=is_face)):
                return []
            sunk, lift = (stance.up, 0.0) if is_face else _seat_on_arc(piece, stance, plates)
            steel = _curved(piece, stance._replace(up=max(stance.up, lift)), section, is_face=False) if lift else curved
            on_trace = _curved(piece, stance._replace(up=sunk, aside=0.0), section, is_face=is_face)
            found.append((steel or curved, on_trace or curved))
        elif is_face:
            found.append((face := _face_plate(piece, stance, section), face))
        else:
            own = [name for name in ends if whole is run[-(name == "EndCutEnd2")]]
            found += _straight(document, element, piece, stance, section, own, plates)
    return found


def _bent_face(document: Document, element: Element, run: Sequence[Piece], section: Profile) -> BentPlate | None:
    """A flange of several lines and arcs in a plane, unless it turns so far that it has no chord to rise from."""
    if len(run) < 2 or math.dist(run[0].start, run[-1].end) < 1:
        return None
    stance, points = _stance(document, element, run[0], section), points_of(run)
    chord = unit(run[-1].end - run[0].start)
    if np.ptp(points @ stance.web) > 0.1 or min(each.heading(end) @ chord for each in run for end in (0, 1)) < 0.1:
        return None
    plane = Placement(vector(run[0].start), vector(stance.web), vector(unit(chord - (chord @ stance.web) * stance.web)))
    sense = np.sign(np.cross(stance.web, run[0].heading(0)) @ stance.toe)
    path, offset = projected(run, plane.across, closed=False), float(sense * stance.aside) - section.width / 2
    return BentPlate.drawn(plane, path, (stance.up, stance.up + section.height), section.width, offset)


def _bent_zed(
    document: Document,
    element: Element,
    shape: Element,
    run: Sequence[Piece],
    plates: Sequence[Plating],
    remarks: list[str],
) -> Iterator[tuple[Shape, Shape]]:
    """An angle, and the rest of the lower flange as a flat bar behind it."""
    height, width, web, flange = wall_sizes(document, shape)
    angle = Profile(f"L{height - flange:g}x{web:g}+{width:g}x{flange:g}", "angle", height, web, width, flange)
    rest = Profile(f"FB{flange:g}x{width - web:g}", "flat", flange, width - web, width - web)
    up = document.value(required(element, "SectionRef"), "OffsetV", 0) - height / 2 * (tag(element) == "Pillar")
    for section, aside in ((angle, 0.0), (rest, -width / 2)):
        yield bent_bar(document, element, run, section, (up, aside), (), plates, remarks)


def _tube(piece: Piece, diameter: float, thickness: float) -> RolledPlate:
    if not 0 < thickness <= diameter / 2:
        raise NotUnderstoodError("it is a tube whose wall does not fit it")
    line = Edge((diameter / 2, 0), (diameter / 2, math.dist(piece.start, piece.end)), 0)
    return RolledPlate.turned(
        axes_about(piece.start, unit(piece.end - piece.start)), line, FULL_TURN, thickness, -thickness
    )


def _walled(
    document: Document, element: Element, shape: Element, trace: Sequence[Piece], plates: Sequence[Plating]
) -> Iterator[tuple[Shape, Shape]]:
    """A pillar is centred on its trace. Ends are square."""
    walls = walls_of(document, shape)
    for piece in trace:
        stance = _stance(document, element, piece, walls.web)
        line, length = _line(piece, stance), math.dist(piece.start, piece.end)
        if tag(element) == "Pillar":
            yield from walls.plates(line.shifted(v=-walls.web.height / 2), length, 0.0)
        else:
            sunk, lift = _seat(line, length, plates)
            up = max(stance.up, lift) if lift else stance.up
            yield from walls.plates(line.shifted(v=up), length, min(sunk - up, 0.0))


def _line(piece: Piece, stance: Stance) -> Placement:
    """Along the bar, up its web, and toward its flange; so it may start at the far end."""
    along = unit(piece.end - piece.start)
    start, along = (piece.end, -along) if np.cross(along, stance.web) @ stance.toe < 0 else (piece.start, along)
    return Placement(vector(start), vector(along.round(12)), vector(stance.web.round(12)))


def _stance(document: Document, element: Element, piece: Piece, section: Profile) -> Stance:
    """At the start of a piece. The back of the web lies on the trace, unless the section has no side."""
    given = [(document.point(required(each, "Position")), each) for each in children(element, "Inclination")]
    start, second = piece.points(201)[:2]
    along = unit(second - start)
    if given:
        points = piece.points()
        probe = points[0 if piece.via is None else len(points) // 2]
        position, nearest = min(given, key=lambda each: math.dist(each[0], probe))
        web, flange = document.direction(required(nearest, "WebDirection")), child(nearest, "FlangeDirection")
        toward = None if flange is None else document.direction(flange)
    else:
        position, web, toward = start, np.array(axes_about(start, along).u), None
    if piece.via is not None:
        # Carried round the arc from where they were given.
        centre, normal, _ = piece.circle()
        along, there = unit(np.cross(normal, start - centre)), unit(np.cross(normal, position - centre))
        turn = np.array([along, np.cross(along, normal), normal]).T @ np.array([there, np.cross(there, normal), normal])
        web, toward = turn @ web, None if toward is None else turn @ toward
    web = unit(web - along * (web @ along))
    toe = np.cross(along, web)
    toe *= -1 if toward is not None and toe @ toward < 0 else 1
    up, aside = (document.value(required(element, "SectionRef"), name, 0) for name in ("OffsetV", "OffsetU"))
    has_side = section.has_side or (section.family == "flat" and _has_flange_direction(element))
    if section.family == "tee" and abs(aside + section.width / 2) < 0.01:
        # NAPA measures from the edge of the flange, and then stands the web like any other.
        aside, has_side = 0.0, True
    if tag(element) == "Pillar" and is_centred(section):
        return Stance(web, toe, up - section.height / 2, aside)
    return Stance(web, toe, up, aside + section.web_thickness / 2 * has_side)


def is_centred(section: Profile) -> bool:
    """Whether a pillar of it has its trace half way up the middle of the web, and not at the foot."""
    return not section.stands_on_its_web


def _has_flange_direction(element: Element) -> bool:
    return child(child(element, "Inclination"), "FlangeDirection") is not None


def _face_plate(piece: Piece, stance: Stance, section: Profile) -> FlatPlate:
    plane = Placement(vector(piece.start), vector(unit(piece.end - piece.start)), vector(stance.web))
    outline = Outline.rectangle((0, math.dist(piece.start, piece.end)), (stance.up, stance.up + section.height))
    return FlatPlate(plane, outline, section.width, stance.aside * float(stance.toe @ plane.normal) - section.width / 2)


def _curved(piece: Piece, stance: Stance, section: Profile, *, is_face: bool) -> Shape | None:
    """Only where the web lies in the arc's plane or square to it."""
    centre, normal, sweep = piece.circle()
    outward, radius = unit(piece.start - centre), math.dist(piece.start, centre)
    web, toe = (np.array([each @ outward, each @ normal]) for each in (stance.web, stance.toe))
    if np.abs(web).max() < SQUARE or radius < 1.1 * section.height * abs(web[0]) + section.width:
        return None
    (web_out, web_up), (toe_out, toe_up) = ((each.round() + 0.0).tolist() for each in (web, toe))
    axis = Placement(vector(centre), vector(outward), vector(np.cross(normal, outward)))
    if is_face and web_up:
        low, high = sorted(web_up * each for each in (stance.up, stance.up + section.height))
        line = Edge((radius, low), (radius, high), 0)
        return RolledPlate.turned(axis, line, (0, sweep), section.width, toe_out * stance.aside - section.width / 2)
    foot = radius + stance.up * web_out + stance.aside * toe_out, stance.up * web_up + stance.aside * toe_up
    return CurvedBar.turned(axis, section, Motion((web_out, web_up), (toe_out, toe_up), foot), (0, sweep))


def _straight(
    document: Document,
    element: Element,
    piece: Piece,
    stance: Stance,
    section: Profile,
    ends: Sequence[str],
    plates: Sequence[Plating],
) -> Iterator[tuple[Shape, Shape]]:
    line, length = _line(piece, stance), math.dist(piece.start, piece.end)
    is_turned = math.dist(line.origin, piece.start) > length / 2
    is_strut = tag(element) == "Pillar" and is_centred(section)
    sunk, lift = (stance.up, 0.0) if is_strut else _seat(line, length, plates)
    steel, blank = (
        line.shifted(v=max(stance.up, lift) if lift else stance.up, normal=stance.aside),
        Outline.rectangle((0, length), (0, section.height)),
    )
    taken = [figure(cut, steel) for cut in cuts(document, [element])]
    for name in ends:
        taken += end_cut(document, element, name, section.height, length * ((name == "EndCutEnd2") != is_turned))
    for outline in subtract(blank, tuple(taken)):
        bar = Bar(steel, outline, section)
        yield bar, replace(bar, placement=line.shifted(v=sunk), outline=on_its_line(bar))


def sniped_ends(bar: Profiled) -> tuple[bool, bool]:
    """Those whose web runs down toward the foot in a long, straight slope. A cope is no snipe."""
    height = bar.profile.height
    if bar.is_faired:
        first, last = (np.diff(end_runs(bar.outline, height), axis=0)[0] * (1, -1) / height).tolist()
        return SNIPE_SLANTS[0] < first < SNIPE_SLANTS[1], SNIPE_SLANTS[0] < last < SNIPE_SLANTS[1]
    return web_snipes(bar.outline, height) if bar.is_flat else (False, False)


def web_snipes(outline: Outline, height: float) -> tuple[bool, bool]:
    """Of a straight web that stands on v = 0."""
    spans = [outline.spans(1, share * height) for share in (0.01, 0.5, 0.7, 0.9)]
    if not all(spans):
        return False, False

    def is_snipe(foot: float, low: float, middle: float, high: float) -> bool:
        return high - low > 0.3 * height and abs(low + high - 2 * middle) < 2 and low > foot

    return is_snipe(*(each[0][0] for each in spans)), is_snipe(*(-each[-1][1] for each in spans))


def on_its_line(bar: Bar) -> Outline:
    """Square, or run out to a point at a snipe."""
    (start, end), height, (first, last) = bar.ends, bar.profile.height, sniped_ends(bar)
    top = bar.outline.spans(1, 0.999 * height) or [bar.ends]
    return Outline.through(
        [(start, 0), (end, 0), (top[-1][1] if last else end, height), (top[0][0] if first else start, height)]
    )


def _seat(line: Placement, length: float, plates: Sequence[Plating]) -> tuple[float, float]:
    """How far up the web from the trace the moulded plane lies, and the face of the plating."""
    for plate in (each for each in plates if isinstance(each, FlatPlate)):
        own = plate.placement
        (u, v, above), rise = own.local(line.point(length / 2, 0)), own.components(line.v)[2]
        (left, right), (foot, top) = plate.outline.extent
        if (
            abs(rise) > 0.3
            and abs(above) < plate.thickness + 1
            and left - 1 <= u <= right + 1
            and foot - 1 <= v <= top + 1
        ):
            return round(-above / rise, 6), max(round((plate.depth[rise > 0] - above) / rise, 6), 0)
    feet = np.array([line.point(share * length, 0) for share in (0.1, 0.5, 0.9)])
    return _evenly(seat_of(feet, np.tile(line.v, (3, 1)), (each for each in plates if not each.is_flat)))


def _seat_on_arc(piece: Piece, stance: Stance, plates: Sequence[Plating]) -> tuple[float, float]:
    (centre, normal, _), feet = piece.circle(), piece.at(np.array([0.1, 0.5, 0.9]))
    webs = (stance.web @ unit(piece.start - centre)) * units(feet - centre) + (stance.web @ normal) * normal
    return _evenly(seat_of(feet, webs, plates))


def _evenly(seat: Seat) -> tuple[float, float]:
    sunk, lift = (round(float(each.mean()), 3) for each in seat)
    return sunk, lift * (lift > LEAST_SAG_MM)
