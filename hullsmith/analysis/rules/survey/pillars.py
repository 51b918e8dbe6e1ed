"""Where pillars support the members that they stand on and under."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from hullsmith.analysis.rules.survey.ribs import Piece, Rib, kind_of
from hullsmith.analysis.rules.survey.surfaces import Surface
from hullsmith.analysis.rules.survey.walls import Wall
from hullsmith.models.derived.struts import strut_of
from hullsmith.models.geometry.placement import transverse_plane
from hullsmith.models.parts import Part
from hullsmith.models.roles import FITTINGS, ROLES
from hullsmith.models.stretches import PLATING_ROLES, Stretch
from hullsmith.models.structure import Structure

ON_LEVEL_MM = 50.0
# A shipyard's pillar ends on a girder's flange, and not on the plating as ours do on their moulded lines.
IMPORTED_REACH_MM = 1500.0


class Pillar(NamedTuple):
    part: Part
    centre: tuple[float, float]
    radius: float
    foot: float
    head: float
    is_on_a_beam: bool = False

    def place_on(self, stretch: Stretch, height: float) -> np.ndarray | None:
        return stretch.place_of((*self.centre, height), IMPORTED_REACH_MM if self.part.is_finished else ON_LEVEL_MM)


def standing_pillars(
    structure: Structure, members: Sequence[Part], walls: Sequence[Wall], stretches: Sequence[Stretch]
) -> list[Pillar]:
    """Those with a foothold: a web of the bottom, or another such pillar. On bare plating a pillar is only a load."""
    struts = ((part, form.box, strut_of(form)) for part in members if part.is_pillar for form in part.moulded)
    upright = [
        Pillar(part, strut.axis.origin[:2], strut.radius, box.low[2], box.high[2])
        for part, box, strut in struts
        if abs(strut.axis.normal[2]) > 0.99
    ]
    floors = [each for each in stretches if each.role in ("bottom", "inner_bottom")]
    found: list[Pillar] = []
    for pillar in sorted(upright, key=lambda each: each.foot):
        if lower := next((each for each in found if _stands_on(pillar, each)), None):
            found.append(pillar._replace(is_on_a_beam=lower.is_on_a_beam))
        elif pillar.part.is_finished:
            found += _as_it_stands(pillar, walls, stretches)
        elif any(pillar.place_on(floor, pillar.foot) is not None for floor in floors):
            if under := {kind_of(wall.part) for wall in walls if _is_under(wall, pillar)} - {"stiffener"}:
                found.append(pillar._replace(is_on_a_beam="wall" not in under))
        elif _is_on_the_form(structure, pillar):
            found.append(pillar)
    return found


def _as_it_stands(pillar: Pillar, walls: Sequence[Wall], stretches: Sequence[Stretch]) -> list[Pillar]:
    """An imported one. Where its file has nothing under it, the rest of the ship holds it."""
    lowered = pillar._replace(foot=pillar.foot - ON_LEVEL_MM)
    under = [
        wall.part
        for wall in walls
        if kind_of(wall.part) != "stiffener" and wall.part.role not in FITTINGS and _is_under(wall, lowered)
    ]
    if not under:
        # It may be sunk to the moulded line of the bottom, at the foot of a web.
        under = [wall.part for wall in walls if ROLES[wall.part.role].is_primary and _is_under(wall, pillar)]
    if under:
        is_firm = any(kind_of(part) == "wall" and part.role in PLATING_ROLES for part in under)
        return [pillar._replace(is_on_a_beam=not is_firm)]
    level = (each for each in stretches if each.role in ("bottom", "inner_bottom", "deck"))
    is_on_plating = any(each.place_of((*pillar.centre, pillar.foot), ON_LEVEL_MM) is not None for each in level)
    return [] if is_on_plating else [pillar]


def _is_under(wall: Wall, pillar: Pillar) -> bool:
    along, up, aside = wall.plane.local((*pillar.centre, pillar.foot))
    is_near = abs(wall.plane.normal[2]) < 0.3 and abs(aside) < pillar.radius
    return is_near and wall.reach.covers(shapely.Point(along, up))


def _stands_on(upper: Pillar, lower: Pillar) -> bool:
    gap, reach = upper.foot - lower.head, IMPORTED_REACH_MM if lower.part.is_finished else ON_LEVEL_MM
    return bool(-ON_LEVEL_MM < gap < reach and np.hypot(*np.subtract(upper.centre, lower.centre)) < lower.radius)


def _is_on_the_form(structure: Structure, pillar: Pillar) -> bool:
    x, y = pillar.centre
    section = structure.hull.section(transverse_plane(x)) if structure.hull else ()
    return any(abs(low - pillar.foot) < ON_LEVEL_MM for outline in section for low, _ in outline.spans(0, y))


def pillar_ribs(pillars: Sequence[Pillar], surface: Surface) -> Iterator[Rib]:
    """A cross for each: its head under a deck, its foot on a bottom."""
    for pillar in pillars if surface.role in ("deck", "bottom", "inner_bottom") else ():
        if (at := pillar.place_on(surface.stretch, pillar.head if surface.role == "deck" else pillar.foot)) is not None:
            yield from surface.cross_at(Piece(pillar.part, 0.0, 2 * pillar.radius), at, is_hung=pillar.is_on_a_beam)
