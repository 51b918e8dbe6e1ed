"""Stiffened plating in any plane, or knuckled along the ship: hoppers, ramps, deckhouses and platforms."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import shapely

from hullsmith.errors import InputError
from hullsmith.models.builders.flats import Flat, Hand, axis_along, hands_of, mirror_image
from hullsmith.models.builders.openings import aperture_in
from hullsmith.models.builders.panel_members import add_panel_members
from hullsmith.models.builders.panel_webs import add_webs, end_frames
from hullsmith.models.builders.partitions import EVERYWHERE
from hullsmith.models.builders.site import Site
from hullsmith.models.builders.strakes import band, numbered, strake_spans, strakes_from_centreline
from hullsmith.models.geometry.booleans import intersect, subtract
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.geometry.placement import Box, Z, dot, scaled
from hullsmith.models.geometry.regions import HalfSpace, Region
from hullsmith.models.panels import Panel
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.parametric.schema.fields import LEAST_EXTENT_MM
from hullsmith.parametric.schema.members import Opening, Strake
from hullsmith.parametric.schema.panel import StiffenedPanel

NEAR_MM = 50.0
# Above that of a stool, so that the panel runs through whatever of a bulkhead ends on it.
ENDED_ON_SENIORITY = 3


def build_panel(site: Site, keys: StiffenedPanel) -> None:
    hands = hands_of(keys)
    is_on_deck = _is_on_deck(site, hands[0])
    for hand in hands:
        here = site.at(hand.place)
        panels = list(_panels(here, keys, hand, is_on_deck=is_on_deck))
        openings = with_openings(panels, keys, hand)
        site.panels.extend(panels)
        add_plating(here, keys, panels)
        is_inside = keys.trim and not is_on_deck
        add_panel_members(here.inside() if is_inside else here, keys, hand, panels, openings)
        if is_inside:
            end_frames(here, keys, hand)
        add_webs(here, keys, hand, is_on_deck=is_on_deck)


def _area(outlines: Sequence[Outline]) -> float:
    return sum(each.area for each in outlines)


def _inside(site: Site, flat: Flat) -> tuple[Outline, ...]:
    section = site.hull.section(flat.plane) if site.hull else ()
    return intersect(section, (flat.outline,)) if section else ()


def _is_on_deck(site: Site, hand: Hand) -> bool:
    """Whether it starts no lower than the deck, and most of it is outside the hull."""
    depth = site.project.ship.depth
    if site.hull is None or depth is None or hand.box.low[2] < depth - NEAR_MM:
        return False
    return sum(_area(_inside(site, flat)) - flat.outline.area / 2 for flat in hand.flats) < 0


def _panels(site: Site, keys: StiffenedPanel, hand: Hand, *, is_on_deck: bool) -> Iterator[Panel]:
    """One for each flat. The hull trims it from outside or, where it stands on the deck, from below."""
    lost = 0.0
    for number, flat in enumerate(hand.flats, 1):
        pieces: Sequence[Outline] = [flat.outline]
        if site.hull and keys.trim:
            pieces = subtract(flat.outline, site.hull.section(flat.plane)) if is_on_deck else _inside(site, flat)
        pieces = [each for each in pieces if not each.polygon.buffer(-LEAST_EXTENT_MM / 4).is_empty]
        what = f"its flat {number}, from the lowest end," if len(hand.flats) > 1 else "it"
        key = "line" if keys.line else "outline"
        if not pieces:
            where = "under the deck" if is_on_deck else "outside the hull"
            raise InputError(f"{what} lies {where}; move it, or set trim = false", key=key)
        if len(pieces) > 1:
            raise InputError(f"the hull parts {what} into {len(pieces)} pieces; limit it to one", key=key)
        # A flat that the hull only grazes keeps its own corners, on which its neighbours end.
        is_whole = flat.outline.polygon.hausdorff_distance(pieces[0].polygon) < 0.05
        edge = flat.outline if is_whole else pieces[0]
        lost += flat.outline.area - edge.area
        name = f"flat{number}" * (len(hand.flats) > 1)
        yield Panel(site.component, hand.place, flat.plane, edge, flat.face, flat=name)
    if lost > LEAST_EXTENT_MM**2 and not hand.is_image:
        to = "deck" if is_on_deck else "hull"
        site.notes.append(
            f"{site.component} is trimmed to the {to} by {lost / 1e6:.3g} m2; trim = false keeps it whole"
        )


def with_openings(panels: list[Panel], keys: StiffenedPanel, hand: Hand) -> list[dict[int, Opening]]:
    """Gives each panel its apertures, and returns its openings by their index in the file."""
    found: list[dict[int, Opening]] = [{} for _ in panels]
    for index, opening in enumerate(keys.openings):
        seen = [panel.placement.local(mirror_image(opening.at) if hand.is_image else opening.at) for panel in panels]
        gaps = [
            abs(off) + panel.outline.polygon.distance(shapely.Point(u, v))
            for panel, (u, v, off) in zip(panels, seen, strict=True)
        ]
        own = gaps.index(min(gaps))
        if gaps[own] > NEAR_MM:
            problem = f"lies {gaps[own]:.0f} mm off the panel; give the centre as [x, y, z] within {NEAR_MM:g} mm of it"
            raise InputError(problem, key=f"openings[{index}].at")
        panel, found[own][index] = panels[own], opening
        centre = round(seen[own][0], 3), round(seen[own][1], 3)
        aperture = aperture_in(panel.outline, opening.model_copy(update={"at": centre}), index, panel.apertures)
        panels[own] = replace(panel, apertures=(*panel.apertures, aperture))
    return found


def add_plating(site: Site, keys: StiffenedPanel, panels: Sequence[Panel]) -> None:
    walls = (*site.project.bulkhead.values(), *site.project.corrugated_bulkhead.values())
    is_ended_on = any(
        name in (site.component, f"{site.component}/{site.place}") for each in walls for name in each.between
    )
    box = Box.around(panel.placement.point(*at) for panel in panels for at in panel.outline.polygon.exterior.coords)
    for panel in panels:
        plating = subtract(panel.outline, tuple(aperture.outline for aperture in panel.apertures))
        faces_normal = dot(panel.face, panel.placement.normal) > 0
        traits: dict[str, Any] = {
            "is_tight": keys.watertight,
            "passage": "stop" if keys.watertight else "slot",
            "seniority": ENDED_ON_SENIORITY if is_ended_on else axis_along(panel.face) == "x",
        }
        for strake_name, strake, figure in _strakes(keys, panel, (box.low[2], box.high[2])):
            for name, outline in numbered(strake_name, intersect(plating, figure) if figure else ()):
                plate = FlatPlate(panel.placement, outline, strake.thickness, -strake.thickness * faces_normal)
                site.of(strake.steel).add("plating", panel.named(name), plate, **traits)


def _strakes(keys: StiffenedPanel, panel: Panel, heights: Span) -> Iterator[tuple[str, Strake, tuple[Outline, ...]]]:
    """By height. Those of a level panel count from the centreline out, as a deck's do."""
    around = panel.outline.bounds(1)
    if len(keys.plating) == 1 and keys.plating[0].to is None:
        yield "strake1", keys.plating[0], (around,)
    elif heights[1] - heights[0] < 1:
        for name, strake, span in strakes_from_centreline(keys.plating, panel.outline.extent[1], "plating"):
            # An image's plane runs to starboard.
            yield name, strake, band([around], 1, span if panel.placement.v[1] > 0 else (-span[1], -span[0]))
    else:
        spans = strake_spans(keys.plating, heights, "plating")
        for number, (strake, (foot, top)) in enumerate(spans, 1):
            # A level flat at the height of a seam goes with the strake under it.
            is_level = axis_along(panel.face) == "z"
            foot = EVERYWHERE[0] if number == 1 else foot + is_level
            between = HalfSpace(scaled(Z, -1), -foot), HalfSpace(Z, EVERYWHERE[1] if number == len(spans) else top)
            yield f"strake{number}", strake, Region((between,)).section(panel.placement, around)
