"""The plating of an upright cylindrical hull, the tiers on it and the dome."""

import math
from collections.abc import Sequence

from hullsmith.errors import InputError, located
from hullsmith.models.builders.openings import apertures, refuse_headers
from hullsmith.models.builders.round_framing import AXIS, Drum, Platform, add_drum_framing, angle_label, spokes
from hullsmith.models.builders.site import Site
from hullsmith.models.builders.spacing import keyed
from hullsmith.models.builders.stiffening import Field, add_row
from hullsmith.models.builders.strakes import strake_spans
from hullsmith.models.geometry.arcs import Edge
from hullsmith.models.geometry.outline import FULL_TURN, Outline, Span
from hullsmith.models.geometry.placement import horizontal_plane
from hullsmith.models.geometry.revolution import meridian
from hullsmith.models.hull.cylinder import CylinderForm
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.models.shapes.rolled_plate import RolledPlate
from hullsmith.parametric.schema.cylinder import Cylinder, Disc, Dome, RadialBulkheads, Storey, Tier
from hullsmith.parametric.schema.fields import metres_hint
from hullsmith.parametric.schema.members import Opening, Row

LEAST_ROOM_MM = 300.0


def build_cylinder(site: Site, keys: Cylinder) -> None:
    hull = site.hull
    if not isinstance(hull, CylinderForm):
        raise InputError('needs a round hull; add [hull] with form = "cylinder" and its diameter')
    radius, top = hull.radius, hull.depth
    _add_shell(site, keys, radius, (0.0, top))
    _add_disc(site.at("bottom"), "bottom", keys.bottom, 0.0, radius, keys.shell[0].thickness, [])
    platforms = [Platform("bottom", 0.0, 1), *_add_decks(site, keys, hull)]
    inner = _add_inner(site, keys, hull)
    walls = []
    for key, row in keyed("bulkheads", keys.bulkheads):
        with located(key):
            walls += _add_bulkheads(site, row, hull, inner)
    add_drum_framing(site, keys, Drum(radius, (0.0, top), platforms, inner, walls))
    is_decked = platforms[-1].height == top
    for number, (key, tier) in enumerate(keyed("tiers", keys.tiers), 1):
        with located(key):
            if tier.radius > radius:
                raise InputError(f"found {tier.radius:g} mm, more than the {radius:g} mm under it", key="radius")
            _check_carried(tier.radius, radius, is_decked=is_decked)
            _add_tier(site.at(f"tier{number}").of(tier.steel), tier, top)
        radius, top, is_decked = tier.radius, top + tier.height, tier.deck is not None
    if keys.dome:
        with located("dome"):
            _add_dome(site, keys.dome, radius, top, is_decked=is_decked)


def _check_carried(radius: float, below: float, *, is_decked: bool) -> None:
    if radius < below and not is_decked:
        raise InputError("is narrower than what is under it, which has no deck on top to stand on; add that deck")


def _tube(radius: float, heights: Span, thickness: float, offset: float = 0.0) -> RolledPlate:
    return RolledPlate.turned(AXIS, Edge((radius, heights[0]), (radius, heights[1]), 0.0), FULL_TURN, thickness, offset)


def _add_shell(site: Site, keys: Storey, radius: float, heights: Span) -> None:
    for number, (course, span) in enumerate(strake_spans(keys.shell, heights, "shell"), 1):
        site.of(course.steel).add("shell", f"course{number}", _tube(radius, span, course.thickness), is_tight=True)


def _add_disc(
    site: Site, role: str, keys: Disc, height: float, radius: float, overhang: float, holes: Sequence[Outline]
) -> None:
    """A bottom or a top deck reaches over the shell."""
    inner = tuple(hole.outer for hole in holes)
    offset = -keys.thickness * (role == "bottom")
    plates = (
        FlatPlate(horizontal_plane(height), Outline(Outline.circle(reach).outer, inner), keys.thickness, offset)
        for reach in (radius + overhang, radius)
    )
    site.of(keys.steel).add(role, "plating" if site.place.startswith(role) else role, *plates, is_tight=True)


def _holes(openings: Sequence[Opening], radius: float) -> list[Outline]:
    refuse_headers(openings)
    return [aperture.outline for aperture in apertures(openings, Outline.circle(radius))]


def _add_decks(site: Site, keys: Cylinder, hull: CylinderForm) -> list[Platform]:
    platforms, low = [], LEAST_ROOM_MM
    for key, deck in sorted(keyed("decks", keys.decks), key=lambda entry: entry[1].at):
        with located(key):
            is_top = abs(deck.at - hull.depth) < 0.5 and deck.at >= low
            if not (is_top or low <= deck.at <= hull.depth - LEAST_ROOM_MM):
                raise InputError(
                    f"found {deck.at:.10g} mm; a deck lies at the depth, {hull.depth:.10g} mm, or {LEAST_ROOM_MM:g} mm "
                    f"or more from that, the bottom and other decks{metres_hint(deck.at, low, hull.depth)}",
                    key="at",
                )
            height, holes = hull.depth if is_top else deck.at, _holes(deck.openings, hull.radius)
        platforms.append(Platform(f"deck_{site.label('z', height)}", height, -1, holes))
        _add_disc(
            site.at(platforms[-1].place), "deck", deck, height, hull.radius, keys.shell[-1].thickness * is_top, holes
        )
        low = deck.at + LEAST_ROOM_MM
    return platforms


def _heights(given: Span | None, hull: CylinderForm) -> Span:
    if given and not 0 <= given[0] < given[1] <= hull.depth:
        raise InputError(f"runs from {given[0]:g} to {given[1]:g} mm; keep it from 0 to {hull.depth:.10g} mm", key="z")
    return given or (0.0, hull.depth)


def _add_inner(site: Site, keys: Cylinder, hull: CylinderForm) -> tuple[float, Span] | None:
    """Its plating lies inside its radius."""
    if (inner := keys.inner) is None:
        return None
    with located("inner"):
        if inner.radius > hull.radius - LEAST_ROOM_MM:
            problem = f"found {inner.radius:g} mm; it must be {hull.radius - LEAST_ROOM_MM:g} mm or less"
            raise InputError(problem, key="radius")
        heights = _heights(inner.z, hull)
    plate = _tube(inner.radius, heights, inner.thickness, -inner.thickness)
    site.of(inner.steel).add("inner_shell", "inner", plate, is_tight=True)
    return inner.radius, heights


def _add_bulkheads(
    site: Site, row: RadialBulkheads, hull: CylinderForm, inner: tuple[float, Span] | None
) -> list[tuple[float, Span]]:
    heights, start = _heights(row.z, hull), inner[0] if inner else 0.0
    angles = spokes(row.count, row.start, start, row.thickness)
    for angle in angles:
        here, plane = (
            site.at(f"bulkhead_{angle_label(angle)}_{site.label('z', heights[0])}").of(row.steel),
            meridian(AXIS, angle),
        )
        fitting = math.sqrt(hull.radius**2 - row.thickness**2 / 4)
        edge, moulded = (Outline.rectangle((start, reach), heights) for reach in (fitting, hull.radius))
        plates = (FlatPlate.centred(plane, outline, row.thickness) for outline in (edge, moulded))
        here.add("radial_bulkhead", "plating", *plates, is_tight=True)
        if row.stiffeners:
            with located("stiffeners"):
                field = Field(plane, moulded, plane.normal, lift=row.thickness / 2, across="r")
                add_row(here, "stiffener", Row.model_construct(**dict(row.stiffeners)), 0, field)
    return [(angle, heights) for angle in angles]


def _add_tier(site: Site, tier: Tier, foot: float) -> None:
    top = foot + tier.height
    _add_shell(site, tier, tier.radius, (foot, top))
    platforms = []
    if tier.deck:
        holes = _holes(tier.openings, tier.radius)
        _add_disc(site, "deck", tier.deck, top, tier.radius, tier.shell[-1].thickness, holes)
        platforms.append(Platform(site.place, top, -1, holes))
    elif key := next((key for key in ("girders", "radials", "rings", "openings") if getattr(tier, key)), None):
        raise InputError("belong to a deck, and this tier has none; give `deck`", key=key)
    add_drum_framing(site, tier, Drum(tier.radius, (foot, top), platforms))


def _add_dome(site: Site, dome: Dome, below: float, foot: float, *, is_decked: bool) -> None:
    radius = dome.radius or below
    for key, found, most in (("radius", radius, below), ("rise", dome.rise, radius)):
        if found > most:
            raise InputError(f"found {found:g} mm; it must be {most:g} mm or less", key=key)
    _check_carried(radius, below, is_decked=is_decked)
    generator = Edge((radius, foot), (0.0, foot + dome.rise), math.tan(math.atan2(dome.rise, radius) / 2))
    site.of(dome.steel).add(
        "dome", "dome", RolledPlate.turned(AXIS, generator, FULL_TURN, dome.thickness), is_tight=True
    )
