"""Single plates and profiles that the user places."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import shapely

from hullsmith.errors import InputError
from hullsmith.models.builders.members import Run, add_member
from hullsmith.models.builders.site import Site
from hullsmith.models.builders.stiffening import direction_of
from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import Point
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import (
    Placement,
    Vector,
    added,
    cross,
    dot,
    horizontal_plane,
    longitudinal_plane,
    scaled,
    transverse_plane,
    unit,
)
from hullsmith.models.geometry.repeats import carried, copies
from hullsmith.models.junctions.cutting import NARROWEST_PIECE_MM, SHORTEST_BAR_MM
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.parametric.schema.free import FreePart, FreePlate, FreeProfile

OFF_PLANE_MM = 0.5
LEAST_RIM_MM = 5.0
_IN_MM = '. A bare length is in mm; for metres write "2.5 m"'


def build_plate(site: Site, keys: FreePlate) -> None:
    plane = _plane(keys)
    outline = _drawn(site, keys) if keys.file else _typed(plane, keys)
    for index, hole in enumerate(keys.holes):
        key = f"holes[{index}]"
        if hole.radius is not None and hole.radius > min(hole.size) / 2:
            raise InputError(f"found {hole.radius:g} mm, more than half the hole's size", key=f"{key}.radius")
        cut = Outline.opening(_in_plane(plane, hole.at, f"{key}.at"), hole.size, hole.radius)
        if not outline.polygon.contains(cut.polygon.buffer(LEAST_RIM_MM)):
            raise InputError(f"must lie {LEAST_RIM_MM:g} mm inside the plate and from other holes", key=key)
        outline = Outline(outline.outer, (*outline.holes, cut.outer))
    facing = (
        0.0
        if keys.side == "centred"
        else dot(direction_of(keys.side, plane.point(*outline.outer[0][:2])[1]), plane.normal)
    )
    if keys.side != "centred" and abs(facing) < 0.1:
        raise InputError(f"found '{keys.side}', which runs along the plate; name one of its two sides", key="side")
    offset = -keys.thickness * (0.5 if keys.side == "centred" else facing < 0)
    for here, own in _copies(site, keys, plane):
        plate = FlatPlate(own, outline, keys.thickness, offset)
        here.add("plate", "plate", plate, is_tight=keys.watertight, passage="stop" if keys.watertight else "slot")


def _copies(site: Site, keys: FreePart, plane: Placement) -> Iterator[tuple[Site, Placement]]:
    for number, move in copies(keys.repeat):
        yield replace(site, place=number, assembly=keys.assembly or ""), carried(plane, move)


def _drawn(site: Site, keys: FreePlate) -> Outline:
    from hullsmith.models.builders.dxf.outlines import drawn_outline  # it needs ezdxf, which loads slowly

    return drawn_outline(keys, site.notes)


def _typed(plane: Placement, keys: FreePlate) -> Outline:
    corners = [_in_plane(plane, corner, f"outline[{index}]") for index, corner in enumerate(keys.outline)]
    radii = list(keys.radius) * (len(corners) // len(keys.radius))
    rounded = [(*corner, radius) for corner, radius in zip(corners, radii, strict=True)]
    rounded = [corner for index, corner in enumerate(rounded) if math.dist(corner[:2], corners[index - 1]) > 0.1]
    sharp = shapely.Polygon([corner[:2] for corner in rounded] if len(rounded) > 2 else None)
    if sharp.is_empty or not sharp.is_valid:
        raise InputError("crosses itself or has no area; list the corners in their order round the edge", key="outline")
    if sharp.buffer(-NARROWEST_PIECE_MM / 4).is_empty:
        raise InputError(f"is nowhere {NARROWEST_PIECE_MM / 2:g} mm wide{_IN_MM}", key="outline")
    _check_radii(rounded)
    return Outline.of(arcs.rounded(rounded))


def _plane(keys: FreePlate) -> Placement:
    for position, plane in ((keys.x, transverse_plane), (keys.y, longitudinal_plane), (keys.z, horizontal_plane)):
        if position is not None:
            return plane(position)
    first, *others = ((x, y, z) for x, y, z in keys.outline)
    rays = [added(corner, first, -1) for corner in others[:: 1 + len(others) // 40]]
    one, other = max(combinations(rays, 2), key=lambda pair: math.hypot(*cross(*pair)))
    if math.hypot(*cross(one, other)) < 1:
        raise InputError(f"has all its corners in a line{_IN_MM}", key="outline")
    normal, along = unit(cross(one, other)), unit(next(ray for ray in rays if math.hypot(*ray) > 0.1))
    across = unit(cross(normal, along))
    return Placement(first, cross(across, normal), across)


def _in_plane(plane: Placement, point: Sequence[float], key: str) -> Point:
    if len(point) == 2:
        return point[0], point[1]
    u, v, off = plane.local((point[0], point[1], point[2]))
    if abs(off) > OFF_PLANE_MM:
        raise InputError(f"lies {abs(off):.1f} mm off the plane of the other corners; a free plate is flat", key=key)
    return u, v


def _check_radii(corners: Sequence[tuple[float, float, float]]) -> None:
    sides = [arcs.Edge(corners[index - 1][:2], corner[:2], 0.0) for index, corner in enumerate(corners)]
    taken = []
    for (_, _, radius), before, after in zip(corners, sides, [*sides[1:], sides[0]], strict=True):
        (a, b), (c, d) = before.heading(1), after.heading(0)
        taken.append(radius * math.tan(abs(math.atan2(a * d - b * c, a * c + b * d)) / 2))
    for index, side in enumerate(sides):
        if taken[index - 1] + taken[index] > side.length + 1e-6:
            raise InputError(f"is too large for an edge {side.length:.0f} mm long; give a smaller one", key="radius")


def build_profile(site: Site, keys: FreeProfile) -> None:
    chord = added(keys.end, keys.start, -1)
    length = math.hypot(*chord)
    if length < SHORTEST_BAR_MM:
        raise InputError(
            f"is {length:g} mm from `start`, and must be {SHORTEST_BAR_MM:g} mm or more{_IN_MM}", key="end"
        )
    axis, y = unit(chord), (keys.start[1] + keys.end[1]) / 2
    web = keys.web or ("up" if abs(axis[2]) < 0.9 else "forward")
    rise: Vector = direction_of(web, y) if isinstance(web, str) else web
    square = added(rise, scaled(axis, -dot(rise, axis)))
    if not math.hypot(*square) > 0.05 * math.hypot(*rise):
        raise InputError("runs along the profile; give the way that the web rises from its foot", key="web")
    foot = added(keys.start, unit(square), -keys.profile.height / 2 * (keys.web is None))
    run = Run(Placement(foot, axis, unit(square)), (0.0, length), (0.0, length), keys.ends)
    if keys.profile.has_side:
        toe = keys.flange_to and direction_of(keys.flange_to, y)
        if not toe or abs(dot(toe, run.placement.normal)) < 0.1:
            found = f"found '{keys.flange_to}'" if toe else "is missing"
            raise InputError(f"{found}; say to which side of the web {keys.profile.name} points", key="flange_to")
        run = run.with_flange_toward(toe)
    for here, own in _copies(site, keys, run.placement):
        add_member(here, "profile", "profile", keys.profile, replace(run, placement=own), keys.bracket)
