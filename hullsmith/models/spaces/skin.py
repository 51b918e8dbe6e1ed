"""Which plating has the sea on one side, and which steel lies outside the hull form."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from hullsmith.models.geometry.placement import Vector, added, dot
from hullsmith.models.hull.form import figure_at
from hullsmith.models.panels import INNER_FLAT
from hullsmith.models.parts import Part
from hullsmith.models.roles import SHELL_ROLES
from hullsmith.models.stretches import LOOSE
from hullsmith.models.structure import Structure, known_once

# A plate this near the hull's surface lies in it.
NEAR_FORM_MM = 50.0
NEAR_MISS_MM = 500.0


@dataclass(frozen=True)
class Skin:
    structure: Structure

    def has(self, part: Part) -> bool:
        """Whether its outer side is outside the hull."""
        depth = self.structure.project.ship.depth or math.inf
        is_topmost = (
            part.role == "deck" and part.component not in self.under_faired_decks and part.shape.box.low[2] > depth - 1
        )
        is_weather_deck = is_topmost or part.role == part.place == "deck"
        is_built = not part.place.startswith("tier") and (part.role in SHELL_ROLES or is_weather_deck)
        return is_built or part.member in self.free_plates

    @cached_property
    def under_faired_decks(self) -> set[str]:
        """The blocks whose weather deck is the top of a shaped hull, which may rise over other decks at any height."""
        blocks = self.structure.project.block if self.structure.mould else {}
        return {name for name, keys in blocks.items() if keys.deck}

    def is_shell(self, part: Part) -> bool:
        return part.role != "deck" and self.has(part)

    @cached_property
    def free_plates(self) -> dict[str, float]:
        """The tight ones in the surface of the hull or a sponson: 1 where the normal points inward, or else -1."""
        sponsons = [each for each in self.structure.panels if each.component in self.structure.project.sponson]
        own = {
            part.member: dot(panel.face, part.shape.placement.normal)
            for part in (self.structure.on_board() if sponsons else ())
            for panel in sponsons
            if panel.is_plating(part) and not panel.flat.startswith(INNER_FLAT)
        }
        return self._near_the_form(NEAR_FORM_MM) | own

    def is_in_a_sponson(self, points: np.ndarray) -> np.ndarray:
        """For points (points, 3) just outside the skin, where the sea would be without one."""
        found = np.zeros(len(points), bool)
        for sponson in self.structure.hulls.sponsons:
            found |= sponson.holds(points)
        return found

    @cached_property
    def near_misses(self) -> list[str]:
        """Tight free plates that may have been meant as the shell, in a model that has no other."""
        if any(part.role in SHELL_ROLES for part in self.structure.on_board()):
            return []
        others = {*self.free_plates, *(part.member for part in self.outside)}
        return [member for member in self._near_the_form(NEAR_MISS_MM) if member not in others]

    def _near_the_form(self, reach: float) -> dict[str, float]:
        found = {
            part.member: self._senses(part, reach) for part in self._members if part.is_tight and self._is_free(part)
        }
        return {member: float(min(senses)) for member, senses in found.items() if senses in ({1}, {-1})}

    def _is_free(self, part: Part) -> bool:
        """Whether the user places it: a free plate, or the plating of a `[panel]`."""
        return part.role == LOOSE or part.component in self.structure.project.panel

    @cached_property
    def outside(self) -> list[Part]:
        """Plating below the deck that lies outside the form, which has no sea on it and gives no buoyancy."""
        depth = self.structure.project.ship.depth or math.inf
        return [
            part
            for part in self._members
            if not self.has(part)
            if any(at[2] < depth - NEAR_FORM_MM and not self._is_near(at, normal) for at, normal in _samples(part))
        ]

    def is_on_form(self, part: Part, points: np.ndarray) -> np.ndarray:
        """For points (points, 2 faces, 3) of a plate's edge: whether, seen along its normal, they lie on the form."""
        if self.structure.hull is None or not (len(points) and part.shape.facets):
            return np.zeros(len(points), bool)
        plane = part.shape.placement
        rim = shapely.union_all([each.polygon.boundary for each in self.structure.hull.section(plane)])
        shapely.prepare(rim)
        seen = shapely.points(plane.local_points(points[:, 0])[:, :2])
        return np.asarray(shapely.dwithin(rim, seen, part.thickness))

    @cached_property
    def _members(self) -> list[Part]:
        """Those that are not surely inside the hull."""
        hull, members = self.structure.hull, self.structure.members().values()
        plates = (part for part in members if (part.is_tight or part.role == LOOSE) and part.role not in SHELL_ROLES)
        return [part for part in plates if hull and (self._is_free(part) or not hull.surely_holds(part.shape.box))]

    def _senses(self, part: Part, reach: float) -> set[int]:
        return {
            self._holds(added(at, normal, reach)) - self._holds(added(at, normal, -reach))
            for at, normal in _samples(part)
        }

    def _is_near(self, at: Vector, normal: Vector) -> bool:
        points = [added(at, normal, side * NEAR_FORM_MM) for side in (0, -1, 1)]
        return bool(self.is_in_a_sponson(np.array(points)).any()) or any(map(self._holds, points))

    def _holds(self, point: Vector) -> bool:
        x = round(point[0])
        if x not in self._sections and self.structure.hull:
            self._sections[x] = figure_at(self.structure.hull, x)
        return bool(shapely.contains_xy(self._sections[x], *point[1:]))

    @cached_property
    def _sections(self) -> dict[int, shapely.Geometry]:
        return {}


@known_once
def skin_of(structure: Structure) -> Skin:
    return Skin(structure)


def _samples(part: Part) -> list[tuple[Vector, Vector]]:
    """Points spread over a flat plate, well within its edge, each with the normal. Of a bent one, none."""
    found = []
    for plane, outline in own if len(own := [each for form in part.moulded for each in form.facets]) == 1 else ():
        figure = outline.polygon
        corners, middle = (
            shapely.get_coordinates(figure.envelope)[:4],
            shapely.get_coordinates(figure.point_on_surface()),
        )
        points = np.concatenate([middle, 0.7 * corners + 0.3 * middle])
        inner = figure.buffer(-NEAR_FORM_MM)
        found += [(plane.point(u, v), plane.normal) for u, v in points.tolist() if shapely.contains_xy(inner, u, v)]
    return found


def outside_note(skin: Skin) -> list[str]:
    return _named([part.member for part in skin.outside], "outside the hull form, with no sea pressure and no buoyancy")


def hole_note(skin: Skin) -> list[str]:
    structure = skin.structure
    gone = [part for part in structure.parts if part.status == "removed" and part.role in SHELL_ROLES]
    new = [part.shape.box for part in structure.on_board("new") if gone and part.is_plate and skin.has(part)]
    bare = [part.member for part in gone if not any(part.shape.box.overlap(box) > -NEAR_FORM_MM for box in new)]
    return [f"{member} is cut out of the shell and not replaced; the hull floats as if it were" for member in bare[:1]]


def inside_note(skin: Skin) -> list[str]:
    return _named(skin.near_misses, f"over {NEAR_FORM_MM:g} mm inside the hull form, where the sea does not act")


def _named(members: list[str], where: str) -> list[str]:
    others = f" and {len(members) - 1} more lie" if len(members) > 1 else " lies"
    return [f"{member}{others} {where}" for member in members[:1]]
