"""Members on a line of a shaped hull: straight where that is, and otherwise bent in the plane of their web."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from hullsmith.models.builders.members import SNIPE_ANGLE, SNIPE_GAP_MM, Run, add_member, bracket_size, shortest_member
from hullsmith.models.builders.shell_lines import BEVEL, MOST_SLANT, NORMAL, POINT, ShellLine, Stop
from hullsmith.models.builders.site import Site
from hullsmith.models.builders.strakes import numbered
from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arc_fitting import fitted_outlines, fitted_path
from hullsmith.models.geometry.arcs import Contour
from hullsmith.models.geometry.booleans import intersect
from hullsmith.models.geometry.courses import Course
from hullsmith.models.geometry.outline import Motion, Outline
from hullsmith.models.geometry.placement import Placement, Vector, as_vector, cross, dot, scaled
from hullsmith.models.geometry.prism import Slab
from hullsmith.models.geometry.rows import lengths, runs_through, units
from hullsmith.models.mould.mould import Mould
from hullsmith.models.parts import Ending
from hullsmith.models.roles import ROLES
from hullsmith.models.shapes.bent_plate import STAND_OFF_MM, BentPlate
from hullsmith.models.shapes.faired_bar import FairedBar
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.parametric.profiles import Profile
from hullsmith.parametric.schema.members import Bracket, End

SHORTEST_MM = 100.0
STRAIGHT_MM = 0.05
# A bar is bent only to a radius of so many times its depth.
LEAST_BEND = 1.5
# A web stands at least at this angle to the shell.
FLATTEST_WEB = math.radians(30)
# A built member's depth may vary by so much, so that its flange is rolled to few radii.
FLANGE_FIT_MM = 1.5
EDGE_STEP_MM = 60.0
OVER_THE_SHELL_MM = 30.0
BEVEL_JUMP, EASING_MM = 0.1, 120.0


@dataclass(frozen=True)
class Member:
    """`ends` are at the lower and the higher x. Across the ship, `bracket` alone asks for knees at the corners."""

    role: str
    profile: Profile
    toe: Vector
    ends: tuple[End, End] = ("square", "square")
    bracket: Bracket | None = None
    seniority: float = 0.0

    @property
    def face(self) -> float:
        return max(*map(abs, self.profile.foot), 1.0)

    @property
    def is_built(self) -> bool:
        return ROLES[self.role].is_primary and not self.profile.is_rolled

    def add(self, site: Site, name: str, lines: Sequence[ShellLine]) -> bool:
        """Returns whether any of it has room."""
        asked = sum(line.length for line in lines if line.length >= SHORTEST_MM)
        steepest = 1 / math.tan(FLATTEST_WEB)
        lines = [each for line in lines for each in line.where(lambda rows: steepest - rows[BEVEL], Stop("mitre"))]
        if not self.is_built:
            lines = [each for line in lines for each in self._bendable(line)]
        lines = [line for line in lines if self._has_room(line)]
        if asked - sum(line.length for line in lines) > 3 * self.profile.height + SHORTEST_MM:
            site.cramped.append("/".join(filter(None, (site.component, site.place, name))))
        is_square = not ROLES[self.role].is_primary and all(
            _is_straight(line) and not line.plane.normal[0] for line in lines
        )
        for piece, line in numbered(name, lines):
            ends = self._ends(line, lines)
            if _is_straight(line):
                self._add_straight(
                    site, piece, line, ends, is_square=is_square and np.ptp(line.rows[NORMAL], axis=0).max() < 1e-4
                )
            else:
                self._add_bent(site, piece, line, ends)
        return bool(lines)

    def _has_room(self, line: ShellLine) -> bool:
        slants = (line.slant(end, np.cross(line.plane.normal, line.heading(end))) for end in (0, 1))
        return line.length - max(sum(slants), 0) * self.profile.height * (not self.is_built) >= SHORTEST_MM

    def _bendable(self, line: ShellLine) -> Iterator[ShellLine]:
        def slack(rows: np.ndarray) -> np.ndarray:
            runs, height = runs_through(rows[POINT]), self.profile.height
            angles = np.unwrap(np.angle(rows[NORMAL] @ line.plane.axes[:2].T @ (1, 1j)))
            before, after = (np.interp(runs + step, runs, angles) for step in (-height / 2, height / 2))
            return np.asarray(1 / LEAST_BEND - np.abs(after - before))

        return line.where(slack, Stop("mitre"))

    def _ends(self, line: ShellLine, lines: Sequence[ShellLine]) -> tuple[End, End]:
        found: list[End] = []
        for end, stop in enumerate(line.stops):
            at = line.rows[-end][POINT]
            if line.plane.normal[0]:
                found.append("bracketed" if self.bracket and stop and stop.kind in ("corner", "plane") else "square")
            elif any(math.dist(at, other.rows[end - 1][POINT]) < 1 for other in lines if other is not line):
                found.append("square")
            else:
                found.append(self.ends[int(at[0] > line.rows[end - 1, 0])])
        ends = found[0], found[1]
        return ends if line.length >= shortest_member(self.profile, ends) else ("square", "square")

    def _add_straight(self, site: Site, name: str, line: ShellLine, ends: tuple[End, End], *, is_square: bool) -> None:
        """`is_square` stands it square to the plating, and not in the plane of its line."""
        assert site.mould
        start, end = _in_plane(line.plane, line.rows[POINT][[0, -1]])
        along, length = units((end - start).round(4)), round(math.dist(start, end), 3)
        web = line.rows[0][NORMAL].round(7) if is_square else np.cross(line.plane.normal, along)
        web = units(web - (web @ along) * along)
        lift = site.mould.clear + (0 if is_square else self.face * float(line.rows[BEVEL].max()))
        lift, slants = 0.0 if self.is_built else round(lift, 3), (line.slant(0, web), line.slant(1, web))
        if sum(slants) * self.profile.height > length - 10:
            slants = 0.0, 0.0
        placement = Placement(as_vector(start.round(3) + 0.0), as_vector(along + 0.0), as_vector(web + 0.0))
        run = Run(placement, (lift * slants[0], length - lift * slants[1]), (0.0, length), ends, lift, slants)
        here = replace(site, is_inside=self.is_built, is_on_shell=True)
        add_member(
            here,
            self.role,
            name,
            self.profile,
            run.with_flange_toward(self.toe),
            self.bracket,
            seniority=self.seniority,
        )

    def _add_bent(self, site: Site, name: str, line: ShellLine, ends: tuple[End, End]) -> None:
        assert site.mould
        normal, rows, height = line.plane.normal, line.rows, self.profile.height
        slants = [line.slant(end, np.cross(normal, line.heading(end))) for end in (0, 1)]
        stops, points = list(line.stops), _in_plane(line.plane, rows[POINT])
        if dot(normal, self.toe) < 0:
            normal, rows, points, slants, ends, stops = (
                scaled(normal, -1),
                rows[::-1],
                points[::-1],
                slants[::-1],
                ends[::-1],
                stops[::-1],
            )
        chord = as_vector(units((points[-1] - points[0]).round(3)) + 0.0)
        placement = Placement(as_vector(points[0].round(3) + 0.0), chord, cross(normal, chord))
        feet, ups = placement.local_points(points)[:, :2], units(rows[NORMAL] @ placement.axes[:2].T)
        sniped, bracketed = ((ends[0] == kind, ends[1] == kind) for kind in ("sniped", "bracketed"))
        size = bracket_size(self.profile, self.bracket or Bracket.model_construct()) if any(bracketed) else None
        slants = [
            1 / math.tan(SNIPE_ANGLE) if is_sniped else slant for is_sniped, slant in zip(sniped, slants, strict=True)
        ]
        traits: dict[str, Any] = {
            "ending": Ending(height, sniped, bracketed, size),
            "seniority": height + self.seniority,
            "passage": "slot" if ROLES[self.role].is_primary else "stop",
        }

        cuts = [
            (feet[-end], placement.axes[:2] @ stop.normal)
            if stop and stop.normal and not sniped[end] and 0 < abs(slants[end]) < MOST_SLANT
            else None
            for end, stop in enumerate(stops)
        ]

        def bar(course: Course, lifts: np.ndarray, gap: float) -> FairedBar:
            first, last = (
                lift * slant + gap * each
                for lift, slant, each in zip(lifts[[0, -1]].tolist(), slants, sniped, strict=True)
            )
            foot = [first, course.length - last]
            top = [foot[0] + slants[0] * height, foot[1] - slants[1] * height]
            foot, top = (
                [_run_at(course, cut, run, level) if cut else run for cut, run in zip(cuts, runs, strict=True)]
                for runs, level in ((foot, 0.0), (top, height))
            )
            top = top if top[1] - top[0] > 10 else foot
            return FairedBar(
                placement,
                Outline.through([(foot[0], 0), (foot[1], 0), (top[1], height), (top[0], height)]),
                self.profile,
                course,
            )

        lifts = (site.mould.clear + self.face * _eased(rows)) * (not self.is_built)
        course = Course.through(lifted := feet + lifts[:, None] * ups, height)
        here, moulded = replace(site, is_on_shell=True), bar(course.beside(lifted, feet), 0 * lifts, 0.0)
        if self.is_built:
            _add_built(
                here,
                self.role,
                name,
                moulded,
                line.plane,
                [bool(each and each.kind == "corner") for each in stops],
                traits,
            )
        else:
            here.add(self.role, name, bar(course, lifts, SNIPE_GAP_MM), moulded, **traits)


def _in_plane(plane: Placement, points: np.ndarray) -> np.ndarray:
    return np.asarray(points - np.outer(plane.local_points(points)[:, 2], plane.normal))


def _run_at(course: Course, cut: tuple[np.ndarray, np.ndarray], run: float, height: float) -> float:
    """Where a height of the bar meets a line, given by a point and a normal. The two halves of a mitre must close."""
    point, normal = cut
    for _ in range(3):
        here, ahead = (course.at(np.array([run, run + 1]), height) - point) @ normal
        run -= float(here / (ahead - here))
    return round(run, 4)


def _eased(rows: np.ndarray) -> np.ndarray:
    """The bevel, which jumps at a knuckle. Where that crosses askew, one side of the foot reaches it sooner."""
    bevels, runs = rows[BEVEL], runs_through(rows[POINT])
    for jump in np.flatnonzero(np.abs(np.diff(bevels)) > BEVEL_JUMP).tolist():
        shares = (2 - np.abs(runs - runs[jump]) / EASING_MM).clip(0, 1)
        bevels = np.maximum(bevels, bevels + shares * (rows[BEVEL][jump : jump + 2].max() - bevels))
    return bevels


def _is_straight(line: ShellLine) -> bool:
    points = line.rows[POINT]
    is_level = np.ptp(line.rows[BEVEL]) < 0.02
    return bool(is_level and lengths(np.cross(points - points[0], units(points[-1] - points[0]))).max() < STRAIGHT_MM)


def _add_built(
    site: Site,
    role: str,
    name: str,
    guide: FairedBar,
    plane: Placement,
    corners: Sequence[bool],
    traits: dict[str, Any],
) -> None:
    """A web plate that is cut to the hull's section, and a flange that is rolled to the web's inner edge."""
    assert site.mould
    profile, course, own = guide.profile, guide.course, guide.placement
    depth, (foot, top) = profile.web_height, guide.cuts
    # In a corner it runs on past the plating, and the hull's section ends it.
    beyond = 0.4 * depth * np.array(corners) * (-1, 1)
    first, last = (foot + (top - foot) * depth / profile.height + beyond).tolist()
    inner = _inner_edge(course, (first, last) if last - first > 10 else (foot[0], foot[1]), depth)
    path = fitted_path(inner, FLANGE_FIT_MM)
    ends = foot + beyond
    outer = np.concatenate(
        [
            course.at(ends[:1]),
            course.at(course.runs_within((ends[0], ends[1]))[::3], -OVER_THE_SHELL_MM),
            course.at(ends[1:], -OVER_THE_SHELL_MM),
            course.at(ends[1:]),
        ]
    )
    blank = Outline.of((*((u, v, 0.0) for u, v in outer.tolist()), *arcs.backwards(path)))
    if not blank.polygon.is_valid:
        blank = max(
            fitted_outlines(shapely.make_valid(blank.polygon, method="structure"), 0.02), key=lambda each: each.area
        )
    section = tuple(each.moved(seen_from(plane, own)) for each in site.mould.section(plane))
    line = shapely.LineString(course.at(course.close_runs, 1.0))
    webs = intersect((blank,), section)
    if not webs:
        return
    web = FlatPlate.centred(
        own, max(webs, key=lambda each: each.polygon.intersection(line).length), profile.web_thickness
    )
    carrier = site.add(role, name, web, built_section=profile.name, guide=guide, **traits)
    if profile.flange_thickness:
        _add_flange(site, site.mould, role, carrier, f"{name}/flange", guide, path, traits["seniority"])


def _inner_edge(course: Course, span: tuple[float, float], depth: float) -> np.ndarray:
    """Where the bend is tighter than the web is deep, the edge has a corner and no loop."""
    runs = np.linspace(*span, 2 + round((span[1] - span[0]) / EDGE_STEP_MM))
    points, line = course.at(runs, depth), shapely.LineString(course.at(course.close_runs))
    kept = [points[0]]
    for point in points[shapely.distance(shapely.points(points), line) > depth - 1]:
        if min(math.dist(point, kept[-1]), math.dist(point, points[-1])) > 0.9 * EDGE_STEP_MM:
            kept.append(point)
    return np.array([*kept, points[-1]])


def _add_flange(
    site: Site, mould: Mould, role: str, host: str, name: str, guide: FairedBar, path: Contour, seniority: float
) -> None:
    profile, own = guide.profile, guide.placement
    placement, thickness = Placement(own.origin, own.normal, own.u), profile.flange_thickness
    on_lines = (0.0, profile.width) if profile.family == "angle" else profile.sideways
    plates: list[BentPlate] = []
    for sides, room in ((profile.sideways, mould.inside(Slab(own, *profile.sideways))), (on_lines, mould.figure(own))):
        is_steel = not plates
        plate = BentPlate.drawn(placement, path, sides, thickness, STAND_OFF_MM)
        lines = [arcs.beside(path, -side) for side in ((0.0, thickness) if is_steel else (0.0,))]
        within = [shapely.LineString(arcs.open_chords(each, 0.05)).intersection(room) for each in lines]
        if any(each.length < SHORTEST_MM for each in within):
            return
        reaches = np.array(
            [
                max(shapely.get_parts(shapely.line_merge(each)), key=lambda part: part.length).bounds[::2]
                for each in within
            ]
        )
        ends = [
            float(whole if abs(at - line_end) < 0.01 else at)
            for at, whole, line_end in zip(
                (reaches[:, 0].max(), reaches[:, 1].min()),
                plate.outline.extent[1],
                (max(each[0][0] for each in lines), min(each[-1][0] for each in lines)),
                strict=True,
            )
        ]
        plates.append(replace(plate, outline=Outline.rectangle(sides, (ends[0], ends[1]))))
    site.add(role, name, *plates, host=host, is_flange=True, built_section=profile.name, seniority=seniority)


def seen_from(plane: Placement, other: Placement) -> Motion:
    """Takes the coordinates of a plane to others in the same plane."""
    (a, b, _), (c, d, _), (e, f, _) = other.components(plane.u), other.components(plane.v), other.local(plane.origin)
    return Motion((a, b), (c, d), (e, f))
