"""The members of a cylinder: verticals and stringers on its shell; girders, radials and rings on its decks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from hullsmith.errors import InputError, located
from hullsmith.models.builders.curved_members import Sweep, add_curved_member
from hullsmith.models.builders.members import Run, add_member, lift_in_bend
from hullsmith.models.builders.site import Site
from hullsmith.models.builders.spacing import keyed, positions_of
from hullsmith.models.builders.stiffening import (
    OPENING_CLEARANCE_MM,
    Line,
    check_apart,
    check_slots_fit,
    is_displaced,
    plate_line,
)
from hullsmith.models.builders.strakes import numbered
from hullsmith.models.geometry.booleans import subtract
from hullsmith.models.geometry.outline import FULL_TURN, Motion, Outline, Span, spans_without
from hullsmith.models.geometry.placement import Placement, Z, cross, horizontal_plane, scaled
from hullsmith.models.geometry.prism import Prism, band_spans
from hullsmith.models.geometry.revolution import meridian
from hullsmith.models.junctions.cutting import worth_keeping
from hullsmith.models.parts import Ending
from hullsmith.models.shapes.curved_bar import CurvedBar
from hullsmith.models.shapes.sections import slot_clearance
from hullsmith.parametric.profiles import Profile
from hullsmith.parametric.schema.cylinder import Around, Radials, Rings, Storey
from hullsmith.parametric.schema.fields import LEAST_EXTENT_MM
from hullsmith.parametric.schema.members import End

MOST_MEETING_ON_AXIS = 8
AXIS = horizontal_plane(0)


@dataclass(frozen=True)
class Platform:
    """The bottom, whose members stand on it (`sense` 1), or a deck, whose members hang under it (-1)."""

    place: str
    height: float
    sense: int
    holes: Sequence[Outline] = ()

    @property
    def clearings(self) -> list[Outline]:
        """Where members stop."""
        return [hole.bounds(OPENING_CLEARANCE_MM) for hole in self.holes]


@dataclass(frozen=True)
class Drum:
    """The hull or a tier. `inner` is a radius and `walls` are angles, each with the heights that it covers."""

    radius: float
    heights: Span
    platforms: Sequence[Platform]
    inner: tuple[float, Span] | None = None
    walls: Sequence[tuple[float, Span]] = ()

    def standing_on(self, platform: Platform) -> tuple[float, list[float]]:
        """The inner radius, or 0, and the walls on the side of the platform's members."""
        level = platform.height + platform.sense
        hub = self.inner[0] if self.inner and self.inner[1][0] < level < self.inner[1][1] else 0.0
        return hub, [angle for angle, (foot, top) in self.walls if foot < level < top]


def angle_label(angle: float) -> str:
    return f"{round(math.degrees(angle), 1) % 360 + 0.0:g}deg"


def spokes(count: int, start: float, radius: float, width: float) -> list[float]:
    """The angles of `count` equal parts that all run in to `radius`."""
    most = max(int(math.tau * radius / (width + LEAST_EXTENT_MM / 2)), MOST_MEETING_ON_AXIS)
    if count > most:
        raise InputError(f"found {count}; at a radius of {radius:g} mm there is room for {most}", key="count")
    return [math.radians(start) + math.tau * number / count for number in range(count)]


def _gap(angle: float, others: Sequence[float]) -> float:
    return min((abs(math.remainder(angle - other, math.tau)) for other in others), default=math.inf)


def add_drum_framing(site: Site, keys: Storey, drum: Drum) -> None:
    _check_depths(keys, drum)
    if keys.verticals:
        with located("verticals"):
            _add_verticals(site.of(keys.verticals.steel), keys, keys.verticals, drum)
    elif keys.brackets:
        raise InputError("go on the ends of the verticals, and there are none; give `verticals`", key="brackets")
    taken = [plate_line(1, each.height, 2 * LEAST_EXTENT_MM) for each in drum.platforms]
    for key, row in keyed("stringers", keys.stringers):
        with located(key):
            taken += _add_stringers(site.of(row.steel), keys, row, drum, taken)
    for platform in drum.platforms:
        _add_under(site.at(platform.place), keys, drum, platform)


def _check_depths(keys: Storey, drum: Drum) -> None:
    wing = drum.radius - (drum.inner[0] if drum.inner else 0)
    levels = sorted({*drum.heights, *(each.height for each in drum.platforms)})
    storey = min(top - foot for foot, top in pairwise(levels))
    rows: list[tuple[str, Around | Rings | None, float]] = [("verticals", keys.verticals, wing)]
    rows += [(key, row, wing) for key, row in keyed("stringers", keys.stringers)]
    rows += [(key, getattr(keys, key), storey) for key in ("girders", "radials", "rings")]
    for key, row, room in rows:
        if row and row.profile.height > room / 2 - LEAST_EXTENT_MM / 2:
            problem = f"{row.profile.name} is too deep for a space of {room:g} mm; keep it well under half of that"
            raise InputError(problem, key=f"{key}.profile")


def _add_verticals(site: Site, keys: Storey, row: Around, drum: Drum) -> None:
    profile = row.profile
    ends: tuple[End, End] = ("square", "square") if keys.brackets is None else ("bracketed", "bracketed")
    clear = max(math.pi / 2 / row.count, (profile.width + 2 * slot_clearance(profile)) / drum.radius)
    for angle in spokes(
        row.count, row.start, drum.radius - profile.height, profile.width + 2 * slot_clearance(profile)
    ):
        plane = meridian(AXIS, angle)
        placement = Placement(plane.point(drum.radius, 0), Z, scaled(plane.u, -1))
        walls = [heights for at, heights in drum.walls if _gap(angle, [at]) < clear]
        for name, span in numbered(f"vertical_{angle_label(angle)}", spans_without([drum.heights], walls)):
            run = Run(placement, span, span, ends, lift_in_bend(profile, drum.radius))
            add_member(site, "vertical", name, profile, run.with_flange_toward(cross(Z, plane.u)), keys.brackets)


def _add_stringers(site: Site, keys: Storey, row: Rings, drum: Drum, taken: Sequence[Line]) -> list[Line]:
    if keys.verticals:
        check_slots_fit(row.profile, keys.verticals.profile)
    lines: list[Line] = []
    for z in positions_of(row, "z", drum.heights, None, row.profile.sideways[1], "the shell"):
        line = Line(1, z, row.profile)
        if not is_displaced(line, [*taken, *lines], 0):
            lines.append(line)
            sweep = Sweep(horizontal_plane(z), drum.radius, toe=-1)
            add_curved_member(site, "stringer", f"stringer_{site.label('z', z)}", row.profile, sweep)
        elif row.at:
            raise InputError(f"z = {z:.10g} mm is too close to a deck or another stringer; move it", key="at")
    return lines


def _add_under(site: Site, keys: Storey, drum: Drum, platform: Platform) -> None:
    hub, walls = drum.standing_on(platform)
    rings: list[float] = []
    if keys.rings:
        with located("rings"):
            rings = _add_rings(site.of(keys.rings.steel), keys.rings, drum, platform, hub)
    if row := keys.girders:
        with located("girders"):
            if keys.rings:
                check_slots_fit(row.profile, keys.rings.profile)
            girders = [at for at in spokes(row.count, row.start, hub, row.profile.width) if _gap(at, walls) > 0.1]
            for angle in girders:
                _add_spoke(site.of(row.steel), "girder", row.profile, angle, (hub, drum.radius), platform)
        walls += girders
    if radials := keys.radials:
        with located("radials"):
            for angle, start in _thinned(radials, drum, hub, rings, walls):
                _add_spoke(site.of(radials.steel), "radial", radials.profile, angle, (start, drum.radius), platform)


def _add_rings(site: Site, row: Rings, drum: Drum, platform: Platform, hub: float) -> list[float]:
    profile = row.profile
    radii = positions_of(row, "r", (0, drum.radius), None, 2 * profile.width, "the deck")
    spacing = min((far - near for near, far in pairwise(radii)), default=0.0) if row.spacing else 0.0
    if spacing:
        check_apart(profile, spacing)
    walls = [plate_line(0, radius, 40) for radius in (0, hub, drum.radius)]
    radii = [radius for radius in radii if not is_displaced(Line(0, radius, profile), walls, spacing)]
    plane = horizontal_plane(platform.height)
    voids = [Prism(plane, area, -2 * profile.height, 2 * profile.height) for area in platform.clearings]
    for radius in radii:
        ring = CurvedBar.turned(
            plane, profile, Motion((0.0, float(platform.sense)), (-1.0, 0.0), (radius, 0.0)), FULL_TURN
        )
        pieces = worth_keeping(
            ring, subtract(ring.outline, tuple(room for void in voids for room in ring.room_for(void)))
        )
        for name, piece in numbered(f"ring_{site.label('r', radius)}", pieces):
            site.add("ring", name, piece, ending=Ending(profile.height))
    return radii


def _thinned(
    row: Radials, drum: Drum, hub: float, rings: Sequence[float], walls: Sequence[float]
) -> Iterator[tuple[float, float]]:
    """Each radial's angle, and the radius that it starts at: the first ring where it is far enough from the others."""
    closest = max(row.closest, row.profile.width + 3 * slot_clearance(row.profile))
    angles = spokes(row.count, row.start, drum.radius, row.profile.width + 2 * slot_clearance(row.profile))
    pitch, strides = math.tau / row.count, [1]
    while (left := row.count // strides[-1]) > 1:
        strides.append(strides[-1] * next(factor for factor in range(2, left + 1) if left % factor == 0))
    for number, angle in enumerate(angles):
        apart = min(pitch * max(stride for stride in strides if number % stride == 0), _gap(angle, walls), 1.0)
        if apart < pitch / 4:
            continue
        least = closest / apart
        start = hub if least <= hub else min((radius for radius in rings if radius >= least), default=least)
        if start < drum.radius - 2 * closest:
            yield angle, round(start, 3)


def _add_spoke(site: Site, role: str, profile: Profile, angle: float, radii: Span, platform: Platform) -> None:
    plane, end = meridian(AXIS, angle), radii[1]
    is_one_bar = profile.is_rolled or role == "radial"
    fitting = math.sqrt(end**2 - (profile.sideways[1] if is_one_bar else profile.web_thickness / 2) ** 2)
    toe, reach = cross(Z, plane.u), profile.sideways
    gaps = [span for area in platform.clearings for span in band_spans(area, toe[:2], reach)]
    placement = Placement(plane.point(0, platform.height), plane.u, scaled(Z, platform.sense))
    spans = [span for span in spans_without([radii], gaps) if span[1] - span[0] >= LEAST_EXTENT_MM]
    for name, span in numbered(f"{role}_{angle_label(angle)}", spans):
        run = Run(placement, (span[0], round(min(span[1], fitting), 3)), span)
        add_member(site, role, name, profile, run.with_flange_toward(toe))
