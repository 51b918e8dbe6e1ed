"""Brackets at the ends of members, fitted once the members are cut."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from hullsmith.models.geometry.arc_fitting import FIT_MM, fitted_outlines
from hullsmith.models.geometry.arcs import Edge, Point
from hullsmith.models.geometry.booleans import subtract, valid
from hullsmith.models.geometry.neighbours import overlapping
from hullsmith.models.geometry.outline import Outline, Span, merged
from hullsmith.models.geometry.placement import Placement, scaled
from hullsmith.models.geometry.rows import units
from hullsmith.models.hull.form import HullForm
from hullsmith.models.hull.trimming import inside_of
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.junctions.cutting import HAIR_MM
from hullsmith.models.junctions.outside import Outside
from hullsmith.models.mould.mould import Mould
from hullsmith.models.parts import BracketSize
from hullsmith.models.shapes.contract import Obstacle
from hullsmith.models.shapes.faired_bar import FairedBar
from hullsmith.models.shapes.flat_plate import FlatPlate

TOE_MM = 15.0
# The flange stops this far from either toe, clear of the welds.
FLANGE_SETBACK_MM = 25.0
LEAST_KEPT_SHARE = 0.7
SAME_END_MM = 500.0
MOST_LEAN = 0.2
# On a shaped hull a frame meets a deck or a chine at any angle.
MOST_FALL_ON_SHELL = 0.8


@dataclass(frozen=True)
class Seat:
    """The corner where a bracket goes: u runs along the member, away from its end, and v off its face."""

    member: Blank
    name: str
    corner: Placement
    size: BracketSize
    span: float
    lean: float = 0.0
    """How far back the other arm's toe lies, where what it stands on slopes away."""
    fall: float = 0.0
    """The same for a steep slope, such as a hopper's, which takes that toe and the free edge along."""
    skew: float = 0.0
    """The cosine of the angle between its arms, where the member leans over level plating."""
    sink: float = 0.0
    """How far a bent member's face may fall away under the arm."""

    @property
    def _toes(self) -> tuple[Point, Point]:
        """The ends of the free edge."""
        arm, sine = self.size.arm, math.sqrt(1 - self.skew**2)
        return (arm, TOE_MM), (arm * self.skew + TOE_MM * sine - self.fall, arm * sine - TOE_MM * self.skew)

    @property
    def plate(self) -> FlatPlate:
        arm, skew = self.size.arm, self.skew
        outline = Outline.through(
            [
                (self.fall * self.sink / arm, -self.sink),
                (arm, -self.sink),
                *self._toes,
                (arm * skew - self.lean - self.fall, arm * math.sqrt(1 - skew**2)),
            ]
        )
        return FlatPlate.centred(self.corner, outline, self.size.thickness)

    @property
    def flange(self) -> FlatPlate | None:
        if self.size.flange is None:
            return None
        return edge_flange(self.corner, *self._toes, self.size.thickness, self.size.flange)

    def as_part(self, shape: FlatPlate, *, is_flange: bool = False) -> Blank:
        member = self.member
        name = f"{member.id}/{self.name}" + "/flange" * is_flange
        identity = name, member.component, "bracket", member.status, member.material
        part = Blank(*identity, shape, member=name, place=member.place, host=member.member, is_flange=is_flange)
        return replace(part, assembly=member.assembly)


def edge_flange(plane: Placement, start: Point, end: Point, thickness: float, width: float) -> FlatPlate:
    """On the free edge of a bracket that lies to the left of it."""
    free = Edge(start, end, 0.0)
    edge = Placement(plane.point(*start), plane.direction(*free.heading(0)), plane.normal)
    setback, behind = min(FLANGE_SETBACK_MM, free.length / 4), thickness / 2
    return FlatPlate(edge, Outline.rectangle((setback, free.length - setback), (-behind, width - behind)), thickness)


def seats(blank: Blank, pieces: Sequence[Blank], tight_stops: Sequence[Span]) -> Iterator[Seat]:
    """At the member's own bracketed ends, and wherever a tight boundary interrupts it."""
    ending = blank.ending
    if ending is None or ending.bracket is None:
        return
    guide = blank.guide or (blank.shape if isinstance(blank.shape, FairedBar) else None)
    whole = guide.outline.extent[0] if guide else blank.shape.outline.extent[0]
    for piece in pieces:
        own = piece.shape.placement
        spans = _on_top(piece, guide)
        if not spans:
            continue
        ends = spans[0][0], spans[-1][1]
        for side, inward in enumerate((1, -1)):
            is_outermost = piece is pieces[-side]
            is_own_end = is_outermost and abs(ends[side] - whole[side]) < SAME_END_MM
            is_stopped = any(-1 <= inward * (ends[side] - stop[1 - side]) < SAME_END_MM for stop in tight_stops)
            if blank.guide:
                is_own_end, is_stopped = abs(ends[side] - whole[side]) < SAME_END_MM + 2 * ending.depth, True
            if ending.bracketed[side] if is_own_end else is_stopped:
                corner, sink = Placement(own.point(ends[side], ending.depth), scaled(own.u, inward), own.v), 0.0
                if guide:
                    corner, sink = _on_a_bend(guide, ends[side], inward * ending.bracket.arm)
                fall = ending.slopes[side] * ending.bracket.arm
                skew = round(-corner.v[2] * math.copysign(1, corner.u[2]), 12) * (blank.role == "vertical")
                yield Seat(
                    piece, f"bracket{side + 1}", corner, ending.bracket, ends[1] - ends[0], 0.0, fall, skew, sink
                )


def _on_top(piece: Blank, guide: FairedBar | None) -> list[Span]:
    """Along the member, where the piece has its whole depth."""
    outline = piece.shape.outline
    if not (guide and piece.guide):
        return outline.spans(1, outline.extent[1][1] - 0.01)
    runs = np.linspace(-guide.profile.height, guide.course.length + guide.profile.height, 4001)
    held = runs[shapely.contains_xy(outline.polygon, guide.course.at(runs, guide.profile.web_height - 5))]
    return [(float(held[0]), float(held[-1]))] if len(held) else []


def _on_a_bend(guide: FairedBar, run: float, arm: float) -> tuple[Placement, float]:
    """The arm lies on a chord, and reaches into the member until that cuts it back."""
    start, middle, end = guide.course.at(run + arm * np.array([0, 0.5, 1]), guide.profile.height)
    (u, v), own = units(end - start).tolist(), guide.placement
    corner = Placement(
        own.point(*start.tolist()), own.direction(u, v), scaled(own.direction(-v, u), math.copysign(1, arm))
    )
    return corner, round(math.dist(middle, (start + end) / 2) + 2.5)


def fit_brackets(
    wanted: Sequence[Seat], parts: Sequence[Blank], hull: HullForm | None
) -> tuple[list[Blank], list[str]]:
    """The brackets that have room, and the ids of those that have none."""
    reaches = [_reach(seat).box for seat in wanted]
    outside = Outside(hull) if isinstance(hull, Mould) else None
    is_held = [bool(outside and outside.holds(seat.member)) for seat in wanted]
    obstacles: list[list[Obstacle]] = [[outside] if outside and each else [] for each in is_held]
    for seat_index, part_index in overlapping(reaches, [part.shape.box for part in parts]):
        if not (is_held[seat_index] and parts[part_index].is_shell):
            obstacles[seat_index].append(parts[part_index].shape)
    earlier: list[list[int]] = [[] for _ in wanted]
    for one, other in overlapping(reaches, reaches):
        if other < one:
            earlier[one].append(other)
    fitted: list[list[Blank]] = []
    left_out = []
    for seat, steel, rivals in zip(wanted, obstacles, earlier, strict=True):
        brackets = [part.shape for rival in rivals for part in fitted[rival]]
        seat = seat if seat.fall or seat.skew else _slid_clear(seat, steel)
        fitted.append(_fit(seat, [*steel, *brackets], hull if seat.member.is_inside else None))
        # Two members that meet share the one bracket in their corner.
        is_shared = any(_same_corner(seat, wanted[rival]) and fitted[rival] for rival in rivals)
        if not (fitted[-1] or is_shared):
            left_out.append(seat.as_part(seat.plate).id)
    return [part for group in fitted for part in group], left_out


def _same_corner(seat: Seat, other: Seat) -> bool:
    return bool(seat.plate.room_for(other.plate)) and seat.member.id != other.member.id


def _reach(seat: Seat) -> FlatPlate:
    size = seat.size
    back = min(-MOST_FALL_ON_SHELL if seat.member.is_on_shell else -MOST_LEAN, seat.skew) * size.arm - seat.fall
    outline = Outline.rectangle((back, 2 * size.arm), (-seat.sink, size.arm + TOE_MM * bool(seat.skew)))
    return FlatPlate.centred(seat.corner, outline, max(size.thickness, 2 * (size.flange or 0)))


def _slid_clear(seat: Seat, steel: Sequence[Obstacle]) -> Seat:
    """Moved along its member onto whatever lies under its other arm, such as a deck longitudinal."""
    plate, arm, is_on_shell = _reach(seat), seat.size.arm, seat.member.is_on_shell
    plate = replace(plate, thickness=seat.size.thickness, offset=-seat.size.thickness / 2)
    rooms = [room for shape in steel for room in plate.room_for(shape)]

    def bearing(level: float) -> float:
        spans = merged((span for room in rooms for span in room.spans(1, level)), gap=0.5)
        return max(
            (end for start, end in spans if start < TOE_MM + level * is_on_shell and end < arm), default=-math.inf
        )

    if is_on_shell:
        low = 1.0 + seat.sink
        heel, middle, toe = bearing(low), bearing((low + arm) / 2), bearing(arm - 0.1)
        if abs(heel - toe) < MOST_FALL_ON_SHELL * arm and abs(heel + toe - 2 * middle) < TOE_MM:
            fall = round((heel - toe) * arm / (arm - 0.1 - low), 3)
            # It reaches a little into what it stands on, which may be curved and cuts it back.
            slide = round(heel + fall * low / arm - 1 - abs(heel + toe - 2 * middle), 3)
            return replace(seat, corner=seat.corner.shifted(slide), span=seat.span - slide, fall=fall)
    heel, middle, toe = bearing(0.1), bearing((arm - TOE_MM) / 2), bearing(arm - TOE_MM)
    is_slope = 0.1 < heel - toe < MOST_LEAN * arm and abs(heel + toe - 2 * middle) < (heel - toe) / 2
    slide, lean = (heel, round((heel - toe) * arm / (arm - TOE_MM), 3)) if is_slope else (max(toe, 0.0), 0.0)
    return (
        replace(seat, corner=seat.corner.shifted(slide), span=seat.span - slide, lean=lean) if slide or lean else seat
    )


def _fit(seat: Seat, steel: Sequence[Obstacle], hull: HullForm | None) -> list[Blank]:
    if seat.span < seat.size.arm:
        return []
    fitted: list[Blank] = []
    for shape in filter(None, (seat.plate, seat.flange)):
        rooms = tuple(room for other in steel for room in shape.room_for(other))
        inside = inside_of(hull, shape) if hull else (shape.outline,)
        left = [piece for outline in inside for piece in subtract(outline, rooms)]
        if seat.member.is_on_shell:  # bent steel leaves hairs
            left = [each for piece in left for each in _without_hairs(piece)]
        largest = max(left, key=lambda outline: outline.area, default=None)
        if largest is None or largest.area < LEAST_KEPT_SHARE * shape.outline.area:
            break
        if seat.member.is_on_shell and not fitted and _is_slit(largest):
            break
        fitted.append(seat.as_part(replace(shape, outline=largest), is_flange=bool(fitted)))
    return fitted


def _is_slit(outline: Outline) -> bool:
    """As a knee over the keel is by the centre girder, which leaves its halves hanging by a thread."""
    cores = shapely.get_parts(outline.polygon.buffer(-TOE_MM))
    return bool((shapely.area(cores) > outline.area / 10).sum() > 1)


def _without_hairs(outline: Outline) -> tuple[Outline, ...]:
    figure = valid(outline.polygon)
    core = figure.buffer(-HAIR_MM / 2 - 2 * FIT_MM, join_style="mitre")
    return fitted_outlines(core.buffer(HAIR_MM / 2, join_style="mitre").intersection(figure))
