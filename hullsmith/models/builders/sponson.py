"""A watertight box on the hull's side: its plating all round, its ends and bulkheads, and what stiffens them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import shapely

from hullsmith.errors import InputError, located
from hullsmith.models.builders.flats import Flat, Hand, hand_along, with_its_image
from hullsmith.models.builders.panel import add_plating, with_openings
from hullsmith.models.builders.panel_members import add_panel_members
from hullsmith.models.builders.panel_webs import add_deep_webs
from hullsmith.models.builders.site import Site
from hullsmith.models.builders.spacing import spaced
from hullsmith.models.geometry.booleans import subtract, with_arcs
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import Placement, X, dot, scaled, transverse_plane
from hullsmith.models.hull.form import HullForm, figure_at
from hullsmith.models.hull.sponsons import ON_THE_HULL_MM, typed_section
from hullsmith.models.panels import INNER_FLAT, Panel
from hullsmith.parametric.schema.conversions import Sponson
from hullsmith.parametric.schema.fields import LEAST_EXTENT_MM
from hullsmith.parametric.schema.panel import PanelStiffeners, StiffenedPanel

TOWARD_THE_HULL = 0.5


def build_sponson(site: Site, keys: Sponson) -> None:
    hull, section, sides = site.hull, typed_section(keys), keys.as_panel
    assert hull
    typed = hand_along(_from_the_hull(section, figure_at(hull, sum(keys.x) / 2)), keys.x, 1.0)
    for hand in with_its_image(typed) if keys.mirror else [typed]:
        here = site.at(hand.place)
        own = shapely.transform(section, lambda points, hand=hand: points * (1 - 2 * hand.is_image, 1))
        bare = [(flat, piece) for flat in hand.flats for piece in _bare(hull, flat)]
        plated = replace(hand, flats=tuple(flat for flat, _ in bare))
        panels = [
            Panel(site.component, hand.place, flat.plane, piece, flat.face, flat=f"flat{number}")
            for number, (flat, piece) in enumerate(bare, 1)
        ]
        _add(here, sides, plated, panels)
        walls = [(keys.x[0], 1, "aft_end"), (keys.x[1], -1, "fore_end")]
        for x, inward, name in [*walls, *((x, 1, f"{INNER_FLAT}_{site.label('x', x)}") for x in keys.bulkheads)]:
            with located("ends"):
                bare_end = own.difference(_plated_already(site, keys, x))
                _add_wall(here, keys, hand, _outside(hull, bare_end, transverse_plane(x)), x, inward, name)
        add_deep_webs(here, keys.webs, hand, partial(_web_space, hull, own))


def _from_the_hull(section: shapely.Polygon, hull: shapely.Geometry) -> list[tuple[float, float]]:
    """Counter-clockwise all round, from the corner that lies deepest in the hull or nearest to it."""
    ring = [(y, z) for y, z in shapely.orient_polygons(section).exterior.coords[:-1]]
    depths = [hull.boundary.distance(at) * (-1 if hull.contains(at) else 1) for at in shapely.points(ring)]
    first = min(range(len(ring)), key=lambda index: (round(depths[index]), ring[index][1]))
    return [*ring[first:], *ring[: first + 1]]


def _plated_already(site: Site, keys: Sponson, x: float) -> shapely.Geometry:
    """Two sponsons that meet end to end share one wall: the older one's, or else the after one's."""
    figures = []
    for other in site.project.sponson.values():
        is_aft, is_ahead = abs(other.x[1] - x) < 1, abs(other.x[0] - x) < 1
        is_older = other.status == "existing" and keys.status == "new"
        if (
            other is not keys
            and site.has_seen(other.status)
            and ((is_aft and x == keys.x[0]) or (is_ahead and x == keys.x[1] and is_older))
        ):
            section = typed_section(other)
            figures += [section, *[shapely.transform(section, lambda points: points * (-1, 1))] * other.mirror]
    return shapely.union_all(figures)


def _is_worth(outline: Outline) -> bool:
    return not outline.polygon.buffer(-LEAST_EXTENT_MM / 4).is_empty


def _bare(hull: HullForm, flat: Flat) -> list[Outline]:
    """What the hull leaves of a flat. One that faces the hull is needed only where it stands clear."""
    covered = hull.section(flat.plane)
    middle = flat.plane.point(*flat.outline.polygon.centroid.coords[0])
    behind = flat.plane.shifted(normal=-ON_THE_HULL_MM * dot(flat.face, flat.plane.normal))
    is_facing = flat.face[1] * middle[1] > TOWARD_THE_HULL * abs(middle[1])
    near = hull.section(behind)
    # A flat on the deck or under the bottom faces the hull too, and then has all of itself on it.
    if is_facing or not any(map(_is_worth, subtract(flat.outline, near))):
        covered += near
    return [each for each in subtract(flat.outline, covered) if _is_worth(each)]


def _outside(hull: HullForm, section: shapely.Polygon, plane: Placement) -> list[Outline]:
    pieces = (piece for each in with_arcs(section) for piece in subtract(each, hull.section(plane)))
    return [each for each in pieces if _is_worth(each)]


def _web_space(hull: HullForm, section: shapely.Polygon, plane: Placement) -> list[Outline]:
    if plane.normal != X:
        raise InputError("a sponson's webs lie across the ship; leave it out, or use `girders`", key="plane")
    return _outside(hull, section, plane)


def _add(site: Site, keys: StiffenedPanel, hand: Hand, panels: list[Panel]) -> None:
    openings = with_openings(panels, keys, hand)
    site.panels.extend(panels)
    add_plating(site, keys, panels)
    add_panel_members(site, keys, hand, panels, openings)


def _add_wall(
    site: Site, keys: Sponson, hand: Hand, pieces: Sequence[Outline], x: float, inward: int, name: str
) -> None:
    """Without `ends` it has the sponson's own plating, and its stiffeners upright."""
    for number, outline in enumerate(pieces, 1):
        flat = Flat(transverse_plane(x), outline, scaled(X, inward))
        own = {
            "plating": keys.ends.plating if keys.ends else keys.plating,
            "stiffeners": next(_rows(keys, outline), None),
        }
        wall = keys.as_panel.model_copy(update={**own, "line": None, "girders": (), "openings": ()})
        panel = Panel(
            site.component, hand.place, flat.plane, outline, flat.face, flat=name + f"{number}" * (len(pieces) > 1)
        )
        _add(site, wall, Hand(hand.place, (flat,)), [panel])


def _rows(keys: Sponson, outline: Outline) -> Iterator[PanelStiffeners]:
    """None where the wall is narrower than their spacing."""
    row = keys.ends.stiffeners if keys.ends else keys.stiffeners
    along = "y" if getattr(row, "direction", "") == "horizontal" else "z"
    if row is None or not (keys.ends or (row.spacing and not row.spacing.in_frames)):
        return
    shared: dict[str, Any] = {key: getattr(row, key) for key in PanelStiffeners.model_fields if key != "along"}
    if not keys.ends:
        shared |= {"flange_to": None}
    if row.at or (row.spacing and spaced(row.spacing, "yz"[along == "y"], outline.extent[along == "y"], None)):
        at = row.at and tuple(-each if along == "z" and outline.extent[0][1] < 0 < each else each for each in row.at)
        shared |= {"at": at, "along": along}
        yield PanelStiffeners.model_construct(**shared)
