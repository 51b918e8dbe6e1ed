"""Solids that may be turned about an axis: cylinders, cones, domes, and profiles that are bent to an arc."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import Edge
from hullsmith.models.geometry.booleans import subtract, unite
from hullsmith.models.geometry.outline import FULL_TURN, Motion, Outline, Span, is_full_turn
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.geometry.revolution import meridian
from hullsmith.models.shapes.conical_plate import ConicalPlate
from hullsmith.models.shapes.curved_bar import CurvedBar
from hullsmith.models.shapes.rolled_plate import RolledPlate
from hullsmith.models.step.boundaries import Boundary, Face
from hullsmith.models.step.drawn import DEEPEST_FLAT_BAR_MM, FLAT_BAR_SLENDERNESS
from hullsmith.models.step.sections import matches
from hullsmith.models.step.shadows import ALIGNED, axes, is_along, shadow
from hullsmith.models.step.strips import Strip, strip_of

ON_AXIS_MM = 0.05
MOST_CELLS = 4000


def turned_shapes(boundary: Boundary) -> list[RolledPlate | CurvedBar]:
    """The ways in which it can be read, a plate first."""
    axis = _axis(boundary)
    if axis is None:
        return []
    ends = [(angle, face) for face in boundary.faces if (angle := _angle(axis, face)) is not None]
    turn = _turn(boundary, axis, [angle for angle, _ in ends])
    if (section := _section(boundary, axis, turn, ends)) is None:
        return []
    strip = strip_of(section)
    plates = list(_plates(axis, turn, strip, section)) if strip and len(strip.path) == 2 else []
    return [*(_with_windows(boundary, plate) for plate in plates), *_bars(axis, turn, section)]


def _axis(boundary: Boundary) -> Placement | None:
    """That of its largest round face. A sphere has any, so its edges tell, and it points to the crown."""
    face = next((each for each in boundary.faces if each.round), None)
    if not (face and face.round) or face.area < 0.002 * boundary.faces[0].area:
        return None
    centre, direction, _ = face.round
    if face.kind != "sphere":
        return axes(centre, direction * (1 if direction @ (0.01, 0.1, 1) > 0 else -1))
    rims = [line.round for line in boundary.lines if line.round and math.dist(line.round.centre, centre) > ON_AXIS_MM]
    direction = max(rims, key=lambda each: each.radius).axis if rims else direction
    return axes(centre, direction * np.sign((boundary.bulk.centre - centre) @ direction or 1))


def _angle(axis: Placement, face: Face) -> float | None:
    """Of a flat face that lies in a half plane of the axis."""
    if face.kind != "plane" or abs(face.normal @ axis.normal) > ALIGNED:
        return None
    if abs((face.points[0] - axis.origin) @ face.normal) > ON_AXIS_MM:
        return None
    seen = axis.local_points(face.points)[:, :2] @ (1, 1j)
    return float(np.angle(seen[np.abs(seen).argmax()])) % math.tau


def _turn(boundary: Boundary, axis: Placement, ends: list[float]) -> Span:
    """From the end face after the widest gap that no edge runs through, round to the one before it."""
    ends, seen = _apart(ends), axis.local_points(boundary.points)[:, :2] @ (1, 1j)
    angles = np.angle(seen[np.abs(seen) > 1])
    for first, last in sorted(
        pairwise([*ends, *(each + math.tau for each in ends[:1])]), key=lambda gap: gap[0] - gap[1]
    ):
        beyond = (angles - first) % math.tau
        if len(ends) > 1 and not ((beyond > 1e-5) & (beyond < last - first - 1e-5)).any():
            return last - math.tau, first
    return FULL_TURN


def _apart(values: list[float], least: float = 1e-7) -> list[float]:
    ordered = sorted(values)
    return [each for before, each in zip([-math.inf, *ordered], ordered, strict=False) if each - before > least]


def _section(boundary: Boundary, axis: Placement, turn: Span, ends: list[tuple[float, Face]]) -> Outline | None:
    """In (radius, height): all that its end faces and a few cuts show, since windows leave each of them short."""
    seen = axis.local_points(boundary.points)
    room = Outline.rectangle((0, 2 * np.hypot(*seen[:, :2].T).max()), (seen[:, 2].min() - 1e4, seen[:, 2].max() + 1e4))
    shares = () if len(ends) == 2 and not is_full_turn(turn) else (0.013, 0.5171, 0.77)
    planes = [meridian(axis, turn[0] + share * (turn[1] - turn[0])) for share in shares]
    cuts = [(face, plane) for plane in planes for face in boundary.sliced(plane, room)]
    cuts += [(face, meridian(axis, angle)) for angle, face in ends]
    figures = sorted(filter(None, (shadow([face], plane) for face, plane in cuts)), key=lambda each: -each.area)
    whole = unite(figures) if figures else ()
    if len(whole) != 1:
        return None
    return figures[0] if figures[0].area > (1 - 1e-4) * whole[0].area else whole[0]


def _plates(axis: Placement, turn: Span, strip: Strip, section: Outline) -> Iterator[RolledPlate]:
    if strip.path[0][1] > strip.path[1][1]:
        strip = Strip(arcs.backwards(strip.path), strip.thickness, strip.cuts[::-1])
    edge, thickness = next(arcs.edges(strip.path, closed=False)), strip.thickness
    (wide, foot), (narrow, top) = edge.start, edge.end
    if edge.bulge > 0 and abs(edge.circle.x) < ON_AXIS_MM:
        # A level cut is made by the outline, in a sphere that runs on past it.
        reaches = [3 * thickness / max(abs(edge.heading(end)[1]), 0.05) * bool(strip.cuts[end]) for end in (0, 1)]
        longer = next(arcs.edges(strip.extended((reaches[0], reaches[1])), closed=False))
        if longer.end[0] < ON_AXIS_MM:
            sphere = edge.circle._replace(x=0.0)
            longer = Edge(
                longer.start, (0.0, sphere.y + sphere.radius), math.tan((math.pi / 2 - sphere.angle(longer.start)) / 4)
            )
        dome = RolledPlate.turned(axis, longer, turn, thickness, -thickness / 2)
        yield replace(dome, outline=Outline.rectangle(dome.outline.extent[0], section.extent[1]))
    elif not edge.bulge and abs(wide - narrow) < 1e-3:
        yield RolledPlate.turned(axis, Edge((wide, foot), (wide, top), 0.0), turn, thickness, -thickness / 2)
    elif not edge.bulge and top - foot > thickness:
        yield ConicalPlate.turned(axis, edge, turn, thickness, -thickness / 2)


def _with_windows(boundary: Boundary, plate: RolledPlate) -> RolledPlate:
    """Its level and radial faces divide it into cells, and each is steel or air."""
    axis, (lengths, heights), first = plate.placement, plate.outline.extent, plate.angles()[0]
    level = [face for face in boundary.faces if is_along(face.normal, np.array(axis.normal))]
    ups = [*heights, *(float(axis.local_points(face.points[:1])[0, 2]) for face in level)]
    angles = [angle for face in boundary.faces if (angle := _angle(axis, face)) is not None]
    runs = [*lengths, *((first + (angle - first + 1e-7) % math.tau - 1e-7) * plate.radius for angle in angles)]
    cells = list(product(pairwise(_apart(runs, 0.01)), pairwise(_apart(ups, 0.01))))
    if not 1 < len(cells) <= MOST_CELLS:
        return plate

    def is_steel(run: Span, up: Span) -> bool:
        radii = plate.section.spans(1, sum(up) / 2)
        plane = meridian(axis, sum(run) / 2 / plate.radius)
        return not radii or boundary.holds(np.array(plane.point(sum(radii[0]) / 2, sum(up) / 2)))

    windows = tuple(Outline.rectangle(*cell) for cell in cells if not is_steel(*cell))
    left = subtract(plate.outline, windows)
    return replace(plate, outline=left[0]) if len(left) == 1 else plate


def _bars(axis: Placement, turn: Span, section: Outline) -> Iterator[CurvedBar]:
    for profile, (up, toe, foot), _ in matches(section):
        is_web = profile.family == "flat" and profile.height > min(
            DEEPEST_FLAT_BAR_MM, FLAT_BAR_SLENDERNESS * profile.width
        )
        if max(map(abs, up)) > 1 - 1e-8 and section.extent[0][0] > min(section.size) and not is_web:
            (a, b), (c, d) = ((float(round(x)), float(round(y))) for x, y in (up, toe))
            yield CurvedBar.turned(axis, profile, Motion((a, b), (c, d), (round(foot[0], 5), round(foot[1], 5))), turn)
