"""The shell of a shaped hull as one surface, and its deck as another. Every length is measured on the hull."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
import shapely

from hullsmith.analysis.rules.survey.bent_ribs import BentRib
from hullsmith.analysis.rules.survey.folds import Fold
from hullsmith.analysis.rules.survey.ribs import Piece, Rib
from hullsmith.analysis.rules.survey.surfaces import Cover, Surface, crossed
from hullsmith.analysis.rules.survey.walls import LEAST_STEEPNESS, NEAR_MM
from hullsmith.analysis.rules.survey.wraps import Wrap
from hullsmith.models.geometry.placement import Box, Vector, as_vector, horizontal_plane
from hullsmith.models.geometry.rows import dots, lengths, runs_through, units
from hullsmith.models.parts import Part
from hullsmith.models.shapes.contract import Shape
from hullsmith.models.stretches import LOOSE, Strake, Stretch, seen_as
from hullsmith.models.structure import Structure

# The figures of two plates may overlap by so much, where their seam bends in the wrap.
SLIVER_MM = 12.0


@dataclass(frozen=True, kw_only=True)
class Wrapped(Stretch):
    wrap: Wrap
    seam: ClassVar[float] = NEAR_MM

    def figure(self, form: Shape) -> shapely.Geometry:
        return seen_as(form, self.wrap.places)

    def place_of(self, point: Vector, reach: float) -> np.ndarray | None:
        places = self.wrap.places(np.array([point]))
        is_on = lengths(self.wrap.at(places) - point)[0] < reach and self.extent.covers(shapely.Point(places[0]))
        return places[0] if is_on else None


def wrapped(structure: Structure) -> Iterator[Wrapped]:
    """With the free plates that are let into them. A level deck is as any other flat plating."""
    if (mould := structure.mould) is None:
        return
    for role in ("bottom", "deck"):
        own, taken = (_strakes(structure, role, is_removed=is_removed) for is_removed in (False, True))
        if own and (role != "deck" or np.ptp([sheet.form.moulded_box for sheet in own], axis=(0, 1))[2] > 0.01):
            members = {sheet.part.member for sheet in own}
            for stretch in structure.stretches:
                if any(sheet.part.member in members for sheet in stretch.sheets):
                    own += [sheet for sheet in stretch.sheets if sheet.part.role == LOOSE or sheet.part.is_finished]
            yield Wrapped(role, horizontal_plane(0), own, taken, wrap=Wrap.of(mould, is_deck=role == "deck"))


def _strakes(structure: Structure, role: str, *, is_removed: bool) -> list[Strake]:
    def is_own(part: Part) -> bool:
        is_shell = part.role in ("bottom", "bilge", "side") and not part.is_end_plate
        return part.role == part.place == "deck" if role == "deck" else is_shell

    members = {part.member: part for part in structure.parts if (part.status == "removed") == is_removed}
    blocks = (part for part in members.values() if part.component in structure.project.block and is_own(part))
    return [Strake(part, form) for part in blocks for form in part.moulded]


@dataclass(frozen=True, eq=False, kw_only=True)
class ShapedSurface(Surface):
    """Its chart is the wrap, and all its ribs are bent ones."""

    wrap: Wrap

    @cached_property
    def _steps(self) -> tuple[np.ndarray, np.ndarray]:
        """The straight steps of all ribs (steps, 2 ends, 2), and the rib of each."""
        paths = [shapely.get_coordinates(rib.line.simplify(0.5)) for rib in self.ribs]
        steps = [np.stack([path[:-1], path[1:]], axis=1) for path in paths]
        owners = np.repeat(np.arange(len(steps)), [len(each) for each in steps])
        return np.concatenate([np.zeros((0, 2, 2)), *steps]), owners

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree([rib.line for rib in self.ribs])

    @cached_property
    def _reaching(self) -> np.ndarray:
        """Each rib's line, run on to meet what it ends near."""
        tips = ([end + NEAR_MM * onward for end, onward in rib.tips] for rib in self.ribs)
        paths = ([a, *_bent(rib).places, b] for rib, (a, b) in zip(self.ribs, tips, strict=True))
        return np.array([shapely.LineString(path) for path in paths])

    @cached_property
    def _met(self) -> dict[Rib, list[tuple[float, Rib]]]:
        return {}

    def crossings(self, origin: np.ndarray, direction: np.ndarray) -> list[tuple[float, Rib]]:
        steps, owners = self._steps
        return [(distance, self.ribs[owners[index]]) for distance, index in crossed(steps, origin, direction)]

    def met(self, rib: Rib) -> list[tuple[float, Rib]]:
        if rib not in self._met:
            own, near = _bent(rib), self._tree.query(rib.line, "dwithin", NEAR_MM)
            near = np.array([index for index in np.sort(near) if self.ribs[index] is not rib], int)
            places, rows = shapely.get_coordinates(
                shapely.intersection(self._reaching[near], rib.line), return_index=True
            )
            found = []
            for at, other in zip(places, (_bent(self.ribs[index]) for index in near[rows]), strict=True):
                distance = own.distance(at)
                is_across = own.is_transverse != other.is_transverse
                if (
                    is_across
                    or abs(own.tangent(distance) @ other.tangent(other.distance(at))) ** 2 < 1 - LEAST_STEEPNESS**2
                ):
                    found.append((distance, other))
            self._met[rib] = list(found)
        return self._met[rib]

    def point(self, at: np.ndarray) -> Vector:
        return as_vector(self.wrap.at(at[None])[0])

    def normal(self, at: np.ndarray) -> Vector:
        return as_vector(self.wrap.normals(at[None])[0])

    def role_at(self, at: np.ndarray) -> str:
        _, aside, up = self.normal(at)
        return self.role if self.role == "deck" or abs(up) >= abs(aside) else "side"

    def box(self, corners: np.ndarray) -> Box:
        points = self.wrap.at(corners)
        return Box(as_vector(points.min(axis=0)), as_vector(points.max(axis=0)))

    def cross_at(self, piece: Piece, at: np.ndarray, *, is_hung: bool) -> Iterator[Rib]:
        for arm in piece.far / 2 * np.eye(2):
            yield BentRib.through(self.wrap, np.array([at - arm, at + arm]), [piece], is_hung=is_hung)

    def distance(self, rib: Rib, point: Vector) -> float:
        line, runs = _bent(rib).points, _bent(rib).runs
        steps, gaps = np.diff(line, axis=0), point - line[:-1]
        shares = (dots(gaps, steps) / np.maximum(dots(steps, steps), 1e-12)).clip(0, 1)
        index = lengths(gaps - shares[:, None] * steps).argmin()
        return float(runs[index] + shares[index] * (runs[index + 1] - runs[index]))

    def is_lengthwise(self, rib: Rib) -> bool:
        return not _bent(rib).is_transverse

    def is_across_the_ship(self, rib: Rib) -> bool:
        return _bent(rib).is_transverse

    def across(self, rib: Rib, distance: float) -> np.ndarray:
        """From a frame, square to it on the hull; from a longitudinal, round the frame, where no web is in the way."""
        if not _bent(rib).is_transverse:
            return np.array([0.0, -1.0])
        ahead, around = self.wrap.slopes(rib.at(distance)[None])
        return units(np.array([1.0, -dots(ahead, around)[0]]))

    def breadth(self, rib: Rib, distance: float, reach: np.ndarray) -> float:
        if _bent(rib).is_transverse:
            return float(runs_through(self.wrap.at(rib.at(distance) + np.linspace(0, 1, 4)[:, None] * reach))[-1])
        around = self.wrap.around(rib.at(distance)[None])[0]
        return float(abs(reach[1]) * np.sqrt(max(1 - (_bent(rib).tangent(distance) @ around) ** 2, 0)))

    def carried_by(self, rib: Rib, near: float, far: float, loaded: tuple[float, float]) -> Box:
        across, places = self.across(rib, (near + far) / 2), rib.between(near, far)
        corners = np.concatenate([places + aside * across for aside in (-loaded[0], 0, loaded[1])])
        return self.box(corners)

    def squareness(self, rib: Rib, piece: Piece) -> float:
        # Its ends may lie on knuckles, where the plating has no one normal.
        places = np.array([rib.at(at) for at in np.linspace(piece.near, piece.far, 11)[1::2]])
        leans = self.wrap.normals(places) @ piece.part.moulded[0].placement.normal
        return round(float(np.sqrt(max(1 - (leans**2).max(), 0.01))), 4)

    def beyond(self, rib: Rib, distance: float, side: int) -> float:
        """A frame spans to the middle of a rolled bilge, measured along the flat that it comes from."""
        at = rib.at(distance)
        arcs = (each for each in self.touching(at, 1.0) if isinstance(each, Fold) and each.radius and each.bears(rib))
        return next((each.radius * (np.sqrt(0.5) - np.pi / 4) for each in arcs), 0.0)

    def laid_flat(self, cell: shapely.Polygon) -> tuple[shapely.Geometry, np.ndarray, bool]:
        """A long field does not lie flat in one piece, so its widest stretch stands for it."""
        return max(map(self._laid_flat, _stretches(cell)), key=lambda found: found[1].min())

    def _laid_flat(self, cell: shapely.Polygon) -> tuple[shapely.Geometry, np.ndarray, bool]:
        flat = self.wrap.laid_flat(cell)
        rim = shapely.get_coordinates(shapely.oriented_envelope(flat))
        sides = np.diff(rim[:3], axis=0) if len(rim) > 2 else np.eye(2)
        size = lengths(sides)
        is_square = abs(size[0] - size[1]) < 1
        return flat, size, bool(is_square or abs(units(sides[size.argmax()])[0]) > 0.7)

    def cover(self, part: Part, shared: shapely.Geometry) -> Cover | None:
        """A bilge that is rolled to an arc bears the pressure as an arch, and has its own rule."""
        if shared.buffer(-SLIVER_MM / 2).is_empty or (part.role == "bilge" and part.shape.bend):
            return None
        rim = shapely.get_coordinates(shared.segmentize(200))
        points, middle = self.wrap.at(rim), shapely.get_coordinates(shared.point_on_surface())[0]
        lowest = points[points[:, 2] < points[:, 2].min() + 0.01]
        foot, normal = as_vector((lowest.min(axis=0) + lowest.max(axis=0)) / 2), self.normal(middle)
        area = Box(as_vector(points.min(axis=0)), as_vector(points.max(axis=0)))
        role = part.role if part.role in ("side", "bottom") else self.role_at(middle)
        edges = (points[np.abs(points[:, 0] - corner[0]) < 1] for corner in area)
        ends = tuple(as_vector(each[each[:, 2].argmin()]) for each in edges)
        return Cover(role, foot, area, normal, abs(float(self.wrap.around(middle[None])[0, 2])), ends)

    @cached_property
    def edge_strakes(self) -> tuple[set[str], set[str]]:
        """The members at the keel, and those at the deck."""
        keel, sheer = set(), set()
        for part, figure in self.stretch.plates:
            places = shapely.get_coordinates(figure)
            on_centreline = shapely.get_coordinates(
                figure.buffer(1).intersection(shapely.LineString([(-1e7, 0), (1e7, 0)]))
            )
            if len(on_centreline) and self.box(on_centreline).low[2] < self.stretch.box.low[2] + 50:
                keel.add(part.member)
            if (self.wrap.edge(places[:, 0]) - np.abs(places[:, 1]) < 50).any():
                sheer.add(part.member)
        return keel, sheer


def _bent(rib: Rib) -> BentRib:
    assert isinstance(rib, BentRib)
    return rib


def _stretches(cell: shapely.Polygon) -> list[shapely.Polygon]:
    """Each overlaps the next by half, and is much longer than the cell is wide anywhere."""
    corners = np.reshape(cell.bounds, (2, 2))
    sizes = corners[1] - corners[0]
    axis, length = int(sizes.argmax()), 4 * sizes.min()
    if sizes[axis] < 1.5 * length or sizes.min() < SLIVER_MM:
        return [cell]
    boxes = np.tile(corners.ravel(), (math.ceil(2 * sizes[axis] / length) - 1, 1))
    boxes[:, axis] = np.linspace(corners[0, axis], corners[1, axis] - length, len(boxes))
    boxes[:, axis + 2] = boxes[:, axis] + length
    pieces = shapely.get_parts(shapely.intersection(cell, shapely.box(*boxes.T)))
    return [each for each in pieces if each.area > 0]
