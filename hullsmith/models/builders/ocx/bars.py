"""The stiffeners, pillars and edge reinforcements of an OCX file."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hullsmith.models.builders.ocx.catalogues import named_profile, profile
from hullsmith.models.builders.ocx.curves import Piece, chain, unit, vector
from hullsmith.models.builders.ocx.holes import cuts
from hullsmith.models.builders.ocx.plates import figure
from hullsmith.models.builders.ocx.walled_sections import WALLED_SECTIONS, walls_of
from hullsmith.models.geometry.arcs import Edge
from hullsmith.models.geometry.booleans import subtract
from hullsmith.models.geometry.outline import FULL_TURN, Motion, Outline
from hullsmith.models.geometry.placement import Placement, axes_about
from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.contract import Profiled, Shape
from hullsmith.models.shapes.curved_bar import CurvedBar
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
# An arc that bends less than this is taken for its chord.
LEAST_SWEEP = 0.01


class Stance(NamedTuple):
    """Unit vectors up the web and toward the flange, and how far along each the middle of the foot is."""

    web: np.ndarray
    toe: np.ndarray
    up: float
    aside: float


def bar_shapes(document: Document, element: Element, plates: Sequence[FlatPlate]) -> Iterator[tuple[Shape, Shape]]:
    """Each piece, and its form on the moulded surface. `plates` are those of its panel."""
    reference = required(element, "SectionRef")
    section, trace = document.target(reference), chain(document, required(element, "TraceLine"))
    shape, named = shape_in(section), named_profile(document, section)
    if not named and tag(shape) in ("Tube", "RoundBar"):
        diameter = document.value(shape, "Diameter" if tag(shape) == "Tube" else "Height")
        tubes = [_tube(piece, diameter, document.value(shape, "Thickness", diameter / 2)) for piece in trace]
        yield from ((each, each) for each in tubes)
        return
    if not named and tag(shape) in WALLED_SECTIONS:
        yield from _walled(document, element, shape, trace, plates)
        return
    found = named or profile(document, section)
    is_face = tag(element) == "EdgeReinforcement" and found.family == "flat"
    for piece in trace:
        if piece.via is not None and piece.circle()[2] < LEAST_SWEEP:
            piece = Piece(piece.start, piece.end)
        if piece.via is not None:
            stance = _stance(document, element, piece, found)
            if curved := _curved(piece, stance, found, is_face=is_face):
                on_trace = _curved(piece, stance._replace(aside=0.0), found, is_face=is_face)
                yield curved, on_trace or curved
                continue
        points = piece.points(2 + (0 if piece.via is None else math.ceil(piece.circle()[2] / 0.1)))
        for start, end in pairwise(points):
            straight = Piece(start, end)
            stance = _stance(document, element, straight, found)
            if is_face:
                yield (face := _face_plate(straight, stance, found)), face
            else:
                ends = [
                    name
                    for name, point, own in (("EndCutEnd1", start, trace[0].start), ("EndCutEnd2", end, trace[-1].end))
                    if math.dist(point, own) < 1
                ]
                yield from _straight(document, element, straight, stance, found, ends, plates)


def _tube(piece: Piece, diameter: float, thickness: float) -> RolledPlate:
    if piece.via is not None or not 0 < thickness <= diameter / 2:
        raise NotUnderstoodError("it is a bent tube, or one whose wall does not fit it")
    line = Edge((diameter / 2, 0), (diameter / 2, math.dist(piece.start, piece.end)), 0)
    return RolledPlate.turned(
        axes_about(piece.start, unit(piece.end - piece.start)), line, FULL_TURN, thickness, -thickness
    )


def _walled(
    document: Document, element: Element, shape: Element, trace: Sequence[Piece], plates: Sequence[FlatPlate]
) -> Iterator[tuple[Shape, Shape]]:
    """A pillar is centred on its trace. Ends are square."""
    walls = walls_of(document, shape)
    for piece in trace:
        if piece.via is not None and piece.circle()[2] >= LEAST_SWEEP:
            raise NotUnderstoodError(f"it is a bent {tag(shape)}")
        piece = Piece(piece.start, piece.end)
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
    web, toe = web.round() + 0.0, toe.round() + 0.0
    axis = Placement(vector(centre), vector(outward), vector(np.cross(normal, outward)))
    if is_face and web[1]:
        low, high = sorted(web[1] * each for each in (stance.up, stance.up + section.height))
        line = Edge((radius, low), (radius, high), 0)
        return RolledPlate.turned(axis, line, (0, sweep), section.width, toe[0] * stance.aside - section.width / 2)
    foot = (radius, 0) + stance.up * web + stance.aside * toe
    return CurvedBar.turned(axis, section, Motion((web[0], web[1]), (toe[0], toe[1]), (foot[0], foot[1])), (0, sweep))


def _straight(
    document: Document,
    element: Element,
    piece: Piece,
    stance: Stance,
    section: Profile,
    ends: Sequence[str],
    plates: Sequence[FlatPlate],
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
        if (cut := child(element, name)) is not None:
            is_far = (name == "EndCutEnd2") != is_turned
            taken += [
                each.moved(Motion((-1, 0), (0, 1), (length, 0))) if is_far else each
                for each in _end_cut(document, cut, section.height)
            ]
    for outline in subtract(blank, tuple(taken)):
        bar = Bar(steel, outline, section)
        yield bar, replace(bar, placement=line.shifted(v=sunk), outline=_on_its_line(bar))


def sniped_ends(bar: Profiled) -> tuple[bool, bool]:
    """Those whose web runs down toward the foot in a long, straight slope. A cope is no snipe."""
    height = bar.profile.height
    spans = [bar.outline.spans(1, share * height) for share in (0.01, 0.5, 0.7, 0.9)] if bar.is_flat else [[]]
    if not all(spans):
        return False, False

    def is_snipe(foot: float, low: float, middle: float, high: float) -> bool:
        return high - low > 0.3 * height and abs(low + high - 2 * middle) < 2 and low > foot

    return is_snipe(*(each[0][0] for each in spans)), is_snipe(*(-each[-1][1] for each in spans))


def _on_its_line(bar: Bar) -> Outline:
    """Square, or run out to a point at a snipe."""
    (start, end), height, (first, last) = bar.ends, bar.profile.height, sniped_ends(bar)
    top = bar.outline.spans(1, 0.999 * height) or [bar.ends]
    return Outline.through(
        [(start, 0), (end, 0), (top[-1][1] if last else end, height), (top[0][0] if first else start, height)]
    )


def _seat(line: Placement, length: float, plates: Sequence[FlatPlate]) -> tuple[float, float]:
    """How far up the web from the trace the moulded plane lies, and the face of the plating."""
    for plate in plates:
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
    return 0.0, 0.0


def _end_cut(document: Document, cut: Element, height: float) -> Iterator[Outline]:
    """At u = 0. An end that is not sniped is cut square."""
    setback, angle = (document.value(cut, name, 0) for name in ("CutbackDistance", "WebCutBackAngle"))
    nose = min(document.value(cut, "WebNoseHeight", 0), height)
    if setback > 0:
        yield Outline.rectangle((-1, setback), (-1, height + 1))
    if cut.get("sniped") in ("true", "1") and 0.05 < angle < 1.5 and nose < height:
        taper = (height - nose) / math.tan(angle)
        yield Outline.through(
            [
                (setback - 1, nose),
                (setback, nose),
                (setback + taper, height),
                (setback + taper, height + 1),
                (setback - 1, height + 1),
            ]
        )
