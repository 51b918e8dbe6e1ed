"""The structure as sheets and lines on its moulded surfaces, ready to be meshed."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from hullsmith.errors import InputError
from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import Contour, Edge
from hullsmith.models.geometry.booleans import intersect
from hullsmith.models.geometry.outline import Outline, Span, tiles
from hullsmith.models.geometry.placement import Placement, Vector, cross
from hullsmith.models.parts import Part
from hullsmith.models.roles import ROLES
from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.bent_plate import BentPlate
from hullsmith.models.shapes.contract import Shape
from hullsmith.models.shapes.curved_bar import CurvedBar
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.models.shapes.rolled_plate import RolledPlate
from hullsmith.models.shapes.sections import BeamSection, beam_section, thin_walled, tube_section

Idealisation = Literal["beams", "shells"]


@dataclass(frozen=True)
class Sheet:
    """A piece of shell. Its middle is `offset` along its normal from where it is meshed."""

    part: Part
    placement: Placement
    thickness: float
    offset: float

    @property
    def area(self) -> float:
        raise NotImplementedError

    def facing(self, points: np.ndarray) -> np.ndarray:
        """(points, 3): a direction on the side of its normal."""
        return np.broadcast_to(self.placement.normal, points.shape)


@dataclass(frozen=True)
class FlatSheet(Sheet):
    outline: Outline

    @property
    def area(self) -> float:
        return self.outline.area


@dataclass(frozen=True)
class BentSheet(Sheet):
    """One edge of a bent plate's path, drawn along u. `outline` trims it, where it does."""

    edge: Edge
    length: Span
    outline: Outline | None

    @property
    def area(self) -> float:
        return self.edge.length * (self.length[1] - self.length[0])

    def facing(self, points: np.ndarray) -> np.ndarray:
        along, up = self.edge.heading(0.5)
        return np.broadcast_to(self.placement.direction(0, -up, along), points.shape)


@dataclass(frozen=True)
class TurnedSheet(Sheet):
    """An edge in (radius, height), turned about the placement's normal. Its own normal points outward."""

    edge: Edge
    angles: Span

    @property
    def area(self) -> float:
        return self.edge.length * self.edge.middle[0] * (self.angles[1] - self.angles[0])

    def facing(self, points: np.ndarray) -> np.ndarray:
        level = self.edge.circle.y if self.edge.bulge else self.edge.middle[1]
        return np.asarray(points - self.placement.point(0, 0, level))


@dataclass(frozen=True)
class Rib:
    """A stiffener as a beam along its foot, straight or by way of `via` on an arc. A hinged end takes no moment.

    The web points along `web` or, without that, at the point `hub`.
    """

    part: Part
    section: BeamSection
    ends: tuple[Vector, Vector]
    web: Vector | None
    hinged: tuple[bool, bool] = (False, False)
    via: Vector | None = None
    hub: Vector | None = None

    def web_at(self, points: np.ndarray) -> np.ndarray:
        toward = np.broadcast_to(self.web, points.shape) if self.web else np.array(self.hub) - points
        return np.asarray(toward / np.linalg.norm(toward, axis=1, keepdims=True))


@dataclass(frozen=True)
class MidSurface:
    sheets: tuple[Sheet, ...]
    ribs: tuple[Rib, ...]

    @property
    def parts(self) -> list[Part]:
        return [*(sheet.part for sheet in self.sheets), *(rib.part for rib in self.ribs)]

    @property
    def area(self) -> float:
        return sum(sheet.area for sheet in self.sheets)


def mid_surface(parts: Iterable[Part], stiffeners: Idealisation, corrosion: float = 0.0) -> MidSurface:
    """`corrosion` is taken off every thickness."""
    members: dict[str, Part] = {}
    for part in parts:
        members.setdefault(part.member, part)
    found = [
        each
        for part in members.values()
        for form in part.moulded
        for each in _idealised(part, _worn(part, form, corrosion), stiffeners)
    ]
    sheets = tuple(each for each in found if isinstance(each, Sheet))
    return MidSurface(sheets, tuple(each for each in found if isinstance(each, Rib)))


def _worn(part: Part, form: Shape, by: float) -> Shape:
    if by and form.thickness - by < 1:
        raise InputError(f"leaves under 1 mm of {part.member}; give less", key="mesh.corrosion")
    return form.worn(by) if by else form


def _idealised(part: Part, form: Shape, stiffeners: Idealisation) -> Iterable[Sheet | Rib]:
    is_shell = stiffeners == "shells" or ROLES[part.role].is_primary
    match form:
        case FlatPlate():
            return [FlatSheet(part, form.placement, form.thickness, sum(form.depth) / 2, form.outline)]
        case BentPlate():
            return _bent_sheets(part, form)
        case RolledPlate():
            return [_pillar(part, form)] if part.is_tube else _turned_sheets(part, form)
        case Bar():
            return _bar_sheets(part, form) if is_shell else [_rib(part, form)]
        case CurvedBar():
            return _curved_bar_sheets(part, form) if is_shell else _curved_ribs(part, form)
    raise NotImplementedError


def _bent_sheets(part: Part, plate: BentPlate) -> Iterator[Sheet]:
    length, (low, high) = plate.outline.extent
    for edge in arcs.edges(plate.path, closed=False):
        first, last = edge.start[0], edge.end[0]
        is_whole = plate.outline.is_rectangle and low < first + 0.01 and last - 0.01 < high
        if last > low + 0.01 and first < high - 0.01:
            middle = plate.offset + plate.thickness / 2
            yield BentSheet(
                part, plate.placement, plate.thickness, middle, edge, length, None if is_whole else plate.outline
            )


def _turned_sheets(part: Part, plate: RolledPlate) -> Iterator[Sheet]:
    generator = plate.generator
    for lengths, heights in tiles(plate.outline):
        first, last = generator.fractions_between(heights)
        edge = generator if last - first > 1 - 1e-9 else generator.part(first, last)
        middle = plate.offset + plate.thickness / 2
        yield TurnedSheet(part, plate.placement, plate.thickness, middle, edge, plate.angles(lengths))


def _pillar(part: Part, tube: RolledPlate) -> Rib:
    own, (foot, top) = tube.placement, tube.outline.extent[1]
    section = tube_section(2 * tube.section.extent[0][1], tube.thickness)
    return Rib(part, section, (own.point(0, 0, foot), own.point(0, 0, top)), own.u)


def _rib(part: Part, bar: Bar) -> Rib:
    own, on_foot = bar.placement, [u for u, v, _ in bar.outline.outer if v < 1e-3]
    sniped = part.ending.sniped if part.ending else (False, False)
    half_way = bar.outline.spans(1, bar.profile.height / 2)
    start, end = min(on_foot), max(on_foot)
    hinged = sniped[0] and half_way[0][0] > start + 1, sniped[1] and half_way[-1][1] < end - 1
    return Rib(part, beam_section(bar.profile), (own.point(start, 0), own.point(end, 0)), own.v, hinged)


def _curved_ribs(part: Part, bar: CurvedBar) -> Iterator[Rib]:
    own, (radius, height), (first, last) = bar.placement, bar.stance.shift, bar.angles()
    web, hub = (
        (None, own.point(0, 0, height)) if bar.has_flat_web else (own.direction(0, 0, bar.stance.x_axis[1]), None)
    )
    steps = 2 * math.ceil((last - first) / math.pi - 1e-6)
    points = [own.point(*arcs.Circle(0, 0, radius).at(angle), height) for angle in np.linspace(first, last, steps + 1)]
    for start, via, end in zip(points[::2], points[1::2], points[2::2], strict=False):
        yield Rib(part, beam_section(bar.profile), (start, end), web, via=via, hub=hub)


def _bar_sheets(part: Part, bar: Bar) -> Iterator[Sheet]:
    walls, own = thin_walled(bar.profile), bar.placement
    for web in intersect((bar.outline,), (Outline.rectangle(bar.ends, (0, walls.web_height)),)):
        yield FlatSheet(part, own, walls.web_thickness, 0.0, web)
        top = web.extent[1][1]
        on_top = [u for u, v, _ in web.outer if v > top - 1e-3]
        if walls.flange_thickness and max(on_top) - min(on_top) > 1:
            placement = Placement(own.point(0, top), own.u, cross(own.v, own.u))
            flange = Outline.rectangle((min(on_top), max(on_top)), (-walls.flange[1], -walls.flange[0]))
            yield FlatSheet(part, placement, walls.flange_thickness, 0.0, flange)


def _curved_bar_sheets(part: Part, bar: CurvedBar) -> Iterator[Sheet]:
    walls, own = thin_walled(bar.profile), bar.placement
    web: Contour = (0.0, 0.0, 0.0), (walls.web_height, 0.0, 0.0)
    flange: Contour = tuple((walls.web_height, side, 0.0) for side in walls.flange)
    for line, thickness in ((web, walls.web_thickness), (flange, walls.flange_thickness)):
        (r0, h0, _), (r1, h1, _) = sorted(bar.stance.contour(line))
        if thickness and r0 == r1:
            yield TurnedSheet(part, own, thickness, 0.0, Edge((r0, h0), (r1, h1), 0.0), bar.angles())
        elif thickness:
            yield FlatSheet(part, own.shifted(normal=h0), thickness, 0.0, Outline.sector((r0, r1), bar.angles()))
