"""What each part is for, by the way that it lies, where it is, and what it stands on."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress

import numpy as np
import shapely

from hullsmith.models.geometry.neighbours import overlapping
from hullsmith.models.geometry.outline import Outline, is_full_turn
from hullsmith.models.geometry.placement import Box
from hullsmith.models.geometry.prism import Slab
from hullsmith.models.geometry.rows import grouped, units
from hullsmith.models.shapes.contract import Profiled, Shape
from hullsmith.models.step.arrangement import Arrangement
from hullsmith.models.step.contacts import probes
from hullsmith.models.step.sections import LARGEST_TUBE_MM

LARGEST_COLLAR_MM, LARGEST_BRACKET_MM, WIDEST_FLANGE_MM = 900.0, 1500.0, 700.0
DEEPEST_BOTTOM_MM, WIDEST_STRINGER_MM = 3000.0, 2500.0
# A collar lies within this distance of the bar that it closes round.
COLLAR_REACH_MM = 150.0
RAY_STEPS = 40
TIGHT_ROLES = ("bottom", "bilge", "side", "shell", "deck", "inner_bottom", "inner_side", "plating", "stool")


@dataclass
class _Layer:
    """Plates in one plane, or one curved plate. `stands` and `carries` are lengths, by the other layer."""

    rows: list[int]
    box: np.ndarray
    normal: np.ndarray
    area: float
    stands: dict[int, float] = field(default_factory=dict)
    carries: dict[int, float] = field(default_factory=dict)
    bars: float = 0.0
    role: str = ""

    @property
    def size(self) -> np.ndarray:
        return np.asarray(self.box[1] - self.box[0])

    @property
    def breadth(self) -> float:
        """The mean, across its greatest size."""
        return float(self.area / np.linalg.norm(self.size))

    @property
    def way(self) -> str:
        x, _, z = np.abs(self.normal)
        return "level" if z > 0.9 else "across" if x > 0.9 else "along"


def _box(plate: Shape) -> Box:
    """A bent plate's own axes are askew, so its box there reaches far past it."""
    return Box.around(map(tuple, probes([plate]).points.tolist())).grown(plate.thickness) if plate.bend else plate.box


def _is_in_the_way(plate: Shape, start: np.ndarray, way: np.ndarray) -> bool:
    """Of a ray. A hole lets none through."""
    for surface in plate.surfaces():
        reach = np.linalg.norm(np.subtract(plate.box, start), axis=1).sum()
        local = surface.carrier.local(start + np.linspace(0, reach, 2 if surface.plane else RAY_STEPS)[:, None] * way)
        for row in np.flatnonzero(local[:-1, 2] * local[1:, 2] < 0).tolist():
            u, v, _ = local[row] + (local[row + 1] - local[row]) * local[row, 2] / (local[row, 2] - local[row + 1, 2])
            if shapely.contains_xy(Outline(surface.outline.outer).polygon, u, v):
                return True
    return False


@dataclass(frozen=True)
class Roles:
    arrangement: Arrangement

    @cached_property
    def of_parts(self) -> list[str]:
        found = [""] * len(self.arrangement.shapes)
        for layer in self._named_layers().values():
            for row in layer.rows:
                found[row] = layer.role
        for row in self._collars:
            found[row] = "collar"
        return [role or self._of_bar(row, found) for row, role in enumerate(found)]

    @cached_property
    def hosts(self) -> dict[int, int]:
        """The plate that a bar stands on, and the web of a face plate."""
        shapes, feet = self.arrangement.shapes, self.arrangement.feet.summed()
        total = np.bincount(self.arrangement.feet.owner, self.arrangement.feet.length, len(shapes))
        bars = {bar: host for bar, host in sorted(feet, key=feet.__getitem__) if total[bar] > 0.3 * shapes[bar].length}
        tees, layer = self.arrangement.tees.summed(), self.arrangement.layers
        ordered = sorted(tees, key=tees.__getitem__)
        return bars | {plate: web for web, plate in ordered if self._flanges.get(layer[plate]) == layer[web]}

    @cached_property
    def _layers(self) -> dict[int, _Layer]:
        shapes, numbers, found = self.arrangement.shapes, self.arrangement.layers, {}
        plates = np.setdiff1d(np.flatnonzero(self.arrangement.is_plate), self._collars)
        for number, group in grouped(numbers[plates]):
            rows = plates[group].tolist()
            boxes = np.array([_box(shapes[row]) for row in rows])
            area = sum(shapes[row].volume / shapes[row].thickness for row in rows)
            found[number] = _Layer(
                rows, np.array([boxes[:, 0].min(0), boxes[:, 1].max(0)]), self._middle(rows[0])[1], area
            )
        for (owner, host), length in self.arrangement.tees.summed().items():
            if (one := int(numbers[owner])) in found and (other := int(numbers[host])) in found:
                found[one].stands[other] = found[other].carries[one] = found[one].stands.get(other, 0) + length
        for (_, host), length in self.arrangement.feet.summed().items():
            if numbers[host] in found:
                found[numbers[host]].bars += length
        return found

    def _middle(self, row: int) -> tuple[np.ndarray, np.ndarray]:
        """A point of a plate, and its normal there."""
        surface = max(self.arrangement.shapes[row].surfaces(), key=lambda each: round(each.outline.area))
        point = surface.carrier.at(shapely.get_coordinates(surface.outline.polygon.point_on_surface()))
        return point[0], units(surface.carrier.normals(point))[0]

    @cached_property
    def _collars(self) -> list[int]:
        """Small plates that lie in or on a larger one, beside a bar that passes through it."""
        shapes, bars = self.arrangement.shapes, np.flatnonzero(~self.arrangement.is_plate).tolist()
        small = sorted(
            {
                own
                for own, host in self.arrangement.parallel.summed()
                if shapes[own].is_flat and max(shapes[own].outline.size) < LARGEST_COLLAR_MM
                if shapes[host].outline.area > 3 * shapes[own].outline.area
            }
        )
        found = set()
        for one, other in overlapping([shapes[row].box for row in small], [shapes[row].box for row in bars], -30):
            plate = shapes[small[one]]
            for cut in shapes[bars[other]].footprint(Slab.plane(plate.placement)):
                if max(cut.size) < LARGEST_COLLAR_MM and cut.bounds(COLLAR_REACH_MM).polygon.covers(
                    plate.outline.polygon
                ):
                    found.add(small[one])
        return sorted(found)

    @cached_property
    def _flanges(self) -> dict[int, int]:
        """The web's layer, for each narrow one that has a web along it and stands on nothing much itself."""
        found = {}
        for number, layer in self._layers.items():
            if layer.carries and layer.breadth < WIDEST_FLANGE_MM and not layer.bars:
                web = max(layer.carries, key=layer.carries.__getitem__)
                length = max(layer.area / WIDEST_FLANGE_MM, 0.6 * layer.size.max(), 1.5 * layer.breadth)
                is_web = (
                    self._layers[web].stands.keys() - {number}
                    and self._layers[web].area < WIDEST_STRINGER_MM * layer.carries[web]
                )
                if is_web and layer.carries[web] > max(length, sum(layer.stands.values())):
                    found[number] = web
        return found

    def _is_outside(self, number: int) -> np.ndarray | None:
        """The way that its bare face looks, if no plate lies that way."""
        row = max(self._layers[number].rows, key=lambda each: self.arrangement.shapes[each].volume)
        point, normal = self._middle(row)
        feet, tees = self.arrangement.feet, self.arrangement.tees
        sides = np.r_[feet.height[feet.host == row], tees.height[tees.host == row]]
        # One that carries nothing is told by those that it is butted to.
        sides = sides if len(sides) else self.arrangement.moulded_faces[[row]]
        if abs(np.sign(sides).mean()) < 0.8:
            return None
        away = -normal * np.sign(sides.mean())
        start = point + 100 * away
        with np.errstate(divide="ignore", invalid="ignore"):
            reaches = np.sort((self._boxes - start) / away, axis=1)
        first, last = np.nanmax(reaches[:, 0], axis=1), np.nanmin(reaches[:, 1], axis=1)
        near = compress(self._layers.values(), (last > 0) & (first <= last))
        plates = (self.arrangement.shapes[each] for layer in near for each in layer.rows if each != row)
        return None if any(_is_in_the_way(plate, start, away) for plate in plates) else away

    @cached_property
    def _boxes(self) -> np.ndarray:
        return np.array([layer.box for layer in self._layers.values()])

    def _named_layers(self) -> dict[int, _Layer]:
        layers, webs = self._layers, set(self._flanges.values())
        for layer in layers.values():
            layer.role = "bracket" if self._is_bracket(layer) else "pillar" * self._is_tube(layer)
        walls = {
            number: each for number, each in layers.items() if not each.role and number not in {*webs, *self._flanges}
        }
        self._name_the_shell(walls)
        is_lone = sum(bool(each.bars or each.carries) for each in walls.values() if not each.stands or each.bars) < 2
        for layer in (each for each in walls.values() if not each.role and each.way == "level"):
            if not is_lone:
                layer.role = self._of_level(layer)
            elif self._is_borne_from_below(layer):
                layer.role = "deck"
        for number, layer in layers.items():
            if not layer.role and number not in self._flanges:
                layer.role = self._of_upright(layer, is_flanged=number in webs)
        for number, web in self._flanges.items():
            layers[number].role = layers[web].role or "plate"
        return layers

    def _is_bracket(self, layer: _Layer) -> bool:
        plate = self.arrangement.shapes[layer.rows[0]]
        if layer.rows[1:] or not plate.is_flat or plate.outline.holes or max(plate.outline.size) > LARGEST_BRACKET_MM:
            return False
        figure = plate.outline.polygon
        return bool(figure.area < 0.7 * figure.minimum_rotated_rectangle.area and len(layer.carries) < 2)

    def _is_tube(self, layer: _Layer) -> bool:
        plate = self.arrangement.shapes[layer.rows[0]]
        return (
            is_full_turn(plate.turn)
            and plate.is_developable
            and 4 * plate.radius < min(plate.length, 2 * LARGEST_TUBE_MM)
        )

    def _name_the_shell(self, walls: dict[int, _Layer]) -> None:
        """There is one only if it has a bottom, and a side or a double bottom: a lone panel is plating."""
        outside = {number: away for number in walls if (away := self._is_outside(number)) is not None}
        keel = min((each.box[0, 2] for each in walls.values()), default=0.0)
        found = {}
        for number, (x, _, z) in outside.items():
            plate, is_low = (
                self.arrangement.shapes[walls[number].rows[0]],
                walls[number].box[0, 2] < keel + DEEPEST_BOTTOM_MM,
            )
            if is_low and z < (-0.7 if plate.is_faired else -0.9):
                found[number] = "bottom"
            elif z > 0.9:
                found[number] = "" if plate.is_flat else "deck"
            elif z < 0.5 and (abs(x) < 0.9 or not plate.is_flat):
                found[number] = "bilge" if z < -0.3 and is_low and not plate.is_faired else "side"
        has_top = any(away[2] > 0.9 and walls[number].bars for number, away in outside.items())
        is_shaped = sum(self.arrangement.shapes[walls[number].rows[0]].is_faired for number in found) > 1
        if is_shaped or ({"bottom", "bilge"} & {*found.values()} and (has_top or "side" in found.values())):
            for number, role in found.items():
                walls[number].role = role

    def _neighbours(self, layer: _Layer) -> dict[str, float]:
        """The length that it stands on plating of each role."""
        found = defaultdict[str, float](float)
        for number, length in layer.stands.items():
            found[self._layers[number].role] += length * (number not in self._flanges)
        return found

    def _holes(self, layer: _Layer) -> int:
        return sum(len(self.arrangement.shapes[row].outline.holes) for row in layer.rows)

    def _is_borne_from_below(self, layer: _Layer) -> bool:
        """A lone panel with its steel on top may be a bottom or a deck, which only its height in the ship tells."""
        shapes, feet = self.arrangement.shapes, self.arrangement.feet
        bars = np.unique(feet.owner[np.isin(feet.host, layer.rows)]).tolist()
        boxes = [*(np.array(shapes[row].box) for row in bars), *(self._layers[each].box for each in layer.carries)]
        return bool(boxes) and bool(np.mean([box[:, 2].mean() < layer.box[:, 2].mean() for box in boxes]) > 0.5)

    def _closes_a_space(self, layer: _Layer) -> bool:
        """A low wall without stiffeners: long, welded to several plates, and with no hole or slot."""
        figures = [self.arrangement.shapes[row].outline.polygon for row in layer.rows]
        return bool(
            layer.way != "level"
            and layer.size.max() > WIDEST_STRINGER_MM
            and layer.breadth > WIDEST_FLANGE_MM
            and len({*layer.stands, *layer.carries}) > 2
            and all(each.area > 0.9999 * each.convex_hull.area for each in figures)
        )

    def _of_level(self, layer: _Layer) -> str:
        under = [self._layers[number] for number in layer.carries]
        keel = self._boxes[:, 0, 2].min()
        floors = [each for each in under if each.box[0, 2] < keel + 100 and each.box[1, 2] < layer.box[1, 2]]
        floors = [each for each in floors if each.size[2] < DEEPEST_BOTTOM_MM and abs(keel) < DEEPEST_BOTTOM_MM]
        holed = [each for each in floors if self._holes(each)]
        is_topmost = layer.box[1, 2] > self._boxes[:, 1, 2].max() - 100
        if floors and (len(holed) > len(floors) / 3 or not is_topmost):
            return "inner_bottom"
        if layer.size[1] < WIDEST_STRINGER_MM and len(layer.stands) > 1 and not is_topmost:
            return "stringer"
        return "deck" if layer.bars or layer.carries else "plate"

    def _of_upright(self, layer: _Layer, *, is_flanged: bool) -> str:
        on, is_along = self._neighbours(layer), layer.way == "along"
        most = max(on, key=on.__getitem__, default="")
        is_under = any(
            self._layers[each].role == "inner_bottom" and self._layers[each].box[1, 2] > layer.box[1, 2]
            for each in layer.stands
        )
        is_low = (on["bottom"] or on["bilge"]) and not on["deck"] and layer.size[2] < DEEPEST_BOTTOM_MM
        if (is_under or is_low) and layer.way != "level":
            return "girder" if is_along else "floor"
        if not is_flanged and layer.stands and self._holes(layer) > 1:
            return "diaphragm"
        if not is_flanged:
            is_wall = (
                layer.bars or layer.area > WIDEST_STRINGER_MM**2 or not self.arrangement.shapes[layer.rows[0]].is_flat
            )
            return (
                "plating" if is_wall or (layer.carries and not layer.stands) or self._closes_a_space(layer) else "plate"
            )
        if most == "deck":
            return "deck_girder" if is_along else "deck_transverse"
        return "stringer" if layer.way == "level" else "web_frame" if most in ("side", "bilge") else "web"

    def _of_bar(self, row: int, roles: list[str]) -> str:
        bar = self.arrangement.shapes[row]
        assert isinstance(bar, Profiled)
        if row not in self.hosts:
            is_upright = bar.is_flat and abs(bar.placement.u[2]) > 0.999
            return "pillar" if is_upright and not bar.profile.stands_on_its_web else "profile"
        host, size = roles[self.hosts[row]], np.subtract(bar.box.high, bar.box.low)
        if host not in TIGHT_ROLES or host == "plating":
            return "stiffener"
        if bar.radius and abs(bar.placement.normal[2]) > 0.999:
            return "ring"
        return "longitudinal" if size.argmax() == 0 else "beam" if host in ("deck", "inner_bottom") else "frame"
