"""What ends each edge of a panel: another panel, a plane of the ship's grid, or nothing."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import cKDTree

from hullsmith.export.ocx.panels import SAME_MM, Panel, Plate
from hullsmith.export.ocx.surfaces import laid, on_surface
from hullsmith.export.ocx.writer import Geometry, Identity, add, point, quantity
from hullsmith.models.geometry.arcs import Edge
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.joints.contacts import SHORTEST_JOINT_MM
from hullsmith.models.joints.joints import Joints
from hullsmith.models.roles import ROLES
from hullsmith.models.shapes.touch import STEP_MM
from hullsmith.parametric.frames import FrameTable
from hullsmith.parametric.ocx_document import Element

IN_PLANE_MM = 0.05
IN_LINE = math.radians(15)
SHARES = (np.arange(9) + 0.5) / 9


class Limit(NamedTuple):
    """A reference's tag, what it refers to, and how far beyond a plane of the grid the edge lies."""

    tag: str
    target: Identity
    offset: float = 0.0


@dataclass
class Grid:
    """The frames, and the further planes that panels end on."""

    ship: str
    frames: FrameTable | None
    reach: Sequence[float]
    _planes: dict[tuple[int, float], Identity] = field(default_factory=dict)

    def limit(self, points: np.ndarray, normals: Sequence[float]) -> Limit | None:
        """Of an edge with those points, which must cross its plating. `normals` are the plating's components."""
        for axis in (each for each in range(3) if np.ptp(points[:, each]) < IN_PLANE_MM and abs(normals[each]) < 0.7):
            at = round(float(points[0, axis]), 3) + 0.0
            if axis == 0 and self.frames:
                frame = math.floor(self.frames.frame(at + IN_PLANE_MM))
                return Limit("GridRef", self._frame(frame), round(at - self.frames.position(frame), 3))
            name = "FR0" if (axis, at) == (0, 0) else f"{'XYZ'[axis]}{at:.10g}"
            return Limit("GridRef", self._planes.setdefault((axis, at), Identity(self.ship, "RefPlane", name)))
        return None

    def _frame(self, number: int) -> Identity:
        return Identity(self.ship, "RefPlane", f"FR{number}")

    def write(self, system: Element) -> None:
        rows: dict[int, dict[Identity, tuple[float, bool]]] = {0: {self._frame(0): (0.0, True)}}
        if frames := self.frames:
            numbers = range(math.floor(frames.frame(min(self.reach) - 1)), math.ceil(frames.frame(max(self.reach))) + 2)
            rows[0] = {self._frame(number): (frames.position(number), True) for number in numbers}
        for (axis, at), identity in sorted(self._planes.items()):
            rows.setdefault(axis, {}).setdefault(identity, (at, False))
        for axis, planes in rows.items():
            listed = add(system, f"{'XYZ'[axis]}RefPlanes")
            for identity, (at, is_shown) in planes.items():
                quantity(identity.entity(listed, displayGrid=str(is_shown).lower()), "ReferenceLocation", at)


Rim = list[tuple[Edge, Limit | None]]


def rims(panels: Sequence[Panel], joints: Joints, grid: Grid) -> dict[Panel, Rim]:
    """No two panels end on each other, as a CAD system could build neither first."""
    met, found, ends_on = _met(panels, joints), dict[Panel, Rim](), set[tuple[Panel, Panel]]()
    for panel in sorted(panels, key=lambda each: -ROLES[each.first.role].rank):
        edges, found[panel] = list(Outline(panel.outline.outer).edges()), []
        probes = [on_surface(panel.shape, edge, SHARES) for edge in edges]
        beside = [_neighbour(met[panel], points, panel.first.thickness + STEP_MM) for points in probes]
        for number, (edge, points) in enumerate(zip(edges, probes, strict=True)):
            # The mouth of a slot lies against nothing, but in line with the edges on either side.
            is_mouth = beside[number - 1] == beside[(number + 1) % len(edges)] and not beside[number][0]
            is_mouth &= math.dist(edges[number - 1].heading(1), edge.heading(0)) < IN_LINE
            other, is_butt = beside[number - is_mouth]
            on_grid = grid.limit(points, panel.shape.placement.normal if panel.shape.is_flat else (0, 0, 0))
            if other and (other, panel) not in ends_on and not (is_butt and on_grid):
                ends_on.add((panel, other))
                found[panel].append((edge, Limit("PanelRef", Identity(grid.ship, "Panel", other.name))))
            else:
                found[panel].append((edge, None if is_flanged(panel, points) else on_grid))
    return found


def is_flanged(panel: Panel, points: np.ndarray) -> bool:
    """Whether an edge with those points runs along one of the panel's flanges."""
    if not panel.flanges:
        return False
    plane = panel.shape.placement
    lines = (np.concatenate([piece.points() for piece in each.trace]) for each in panel.flanges)
    traces = shapely.MultiLineString([plane.local_points(line)[:, :2] for line in lines])
    return bool(shapely.dwithin(traces, shapely.points(plane.local_points(points)[:, :2]), 3.0).mean() > 0.5)


class _Met(NamedTuple):
    other: Panel
    is_butt: bool
    tree: cKDTree


def _met(panels: Sequence[Panel], joints: Joints) -> dict[Panel, list[_Met]]:
    """For each panel, the others that its plates' edges lie against, and where."""
    owners = {plate.part.id: panel for panel in panels for plate in panel.plates}
    numbers = {panel: number for number, panel in enumerate(panels)}
    number = np.array([numbers[owners[part.id]] if part.id in owners else -1 for part in joints.parts], int)
    pairs = np.concatenate([joints.near, joints.near[:, ::-1]])
    pairs = pairs[(number[pairs] >= 0).all(axis=1) & (number[pairs[:, 0]] != number[pairs[:, 1]])]
    lines: dict[tuple[Panel, Panel, bool], list[np.ndarray]] = defaultdict(list)
    for joint in joints.against(pairs):
        if joint and joint.other and joint.length >= SHORTEST_JOINT_MM and joint.kind != "lap":
            lines[owners[joint.part.id], owners[joint.other.id], joint.kind == "butt"] += joint.lines
    found = defaultdict(list)
    for (panel, other, is_butt), own in lines.items():
        found[panel].append(_Met(other, is_butt, cKDTree(np.concatenate(own))))
    return found


def _neighbour(met: Sequence[_Met], points: np.ndarray, reach: float) -> tuple[Panel | None, bool]:
    """That which most of an edge lies against, if half of it lies against any. Slots leave gaps in the joint."""
    if not met:
        return None, False
    gaps = np.array([each.tree.query(points)[0] for each in met])
    nearest = Counter(gaps.argmin(axis=0)[gaps.min(axis=0) < reach].tolist())
    if nearest.total() <= len(points) / 2:
        return None, False
    other, is_butt, _ = met[nearest.most_common(1)[0][0]]
    return other, is_butt


def plate_rim(panel: Panel, plate: Plate, rim: Rim, seams: Sequence[Identity]) -> Rim:
    """Each edge lies on a seam, or has the limit of the panel's edge there."""
    known = [*rim, *((edge, Limit("SeamRef", seam)) for edge, seam in zip(panel.seams, seams, strict=True))]
    tree = shapely.STRtree([shapely.LineString([*edge.chords(SAME_MM / 2), edge.end]) for edge, _ in known])
    edges = list(Outline(plate.outline.outer).edges())
    near = tree.query_nearest(shapely.points([edge.middle for edge in edges]), 1.0, all_matches=False)
    limits = {edge: known[row][1] for edge, row in near.T.tolist()}
    return [(edge, limits.get(number)) for number, edge in enumerate(edges)]


def add_limits(parent: Element, geometry: Geometry, panel: Panel, rim: Rim) -> list[tuple[str, np.ndarray]]:
    """Gives the id of each free edge, with points along it."""
    listed, free = add(parent, "LimitedBy"), []

    def key(entry: tuple[Edge, Limit | None]) -> tuple[Limit | None, bool]:
        return entry[1], entry[1] is None and is_flanged(panel, on_surface(panel.shape, entry[0], SHARES))

    for (limit, _), run in groupby(rim, key):
        edges = [edge for edge, _ in run]
        if limit is None:
            if curves := [curve for edge in edges for curve in laid(panel.shape, edge)]:
                points = np.concatenate([on_surface(panel.shape, edge, SHARES) for edge in edges])
                free.append((geometry.composite(listed, curves, "FreeEdgeCurve3D").get("id"), points))
            continue
        bounds = add(reference := limit.target.reference(listed, limit.tag), "ContourBounds")
        point(bounds, "ContourStart", on_surface(panel.shape, edges[0], np.zeros(1))[0])
        point(bounds, "ContourEnd", on_surface(panel.shape, edges[-1], np.ones(1))[0])
        if limit.offset:
            quantity(reference, "Offset", limit.offset)
    return free
