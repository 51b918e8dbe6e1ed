"""Supports along the edges of the plating, where the model is cut from the rest of the ship."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import shapely
from scipy.spatial import cKDTree

from hullsmith.analysis.fe.mesh import FREEDOMS, Booleans, Floats, Integers, Shells
from hullsmith.analysis.fe.model import FeModel
from hullsmith.analysis.fe.quality import sides_and_angles
from hullsmith.models.derived.midsurface import Sheet
from hullsmith.models.geometry.booleans import unite
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import Placement, dot
from hullsmith.models.geometry.rows import grouped, lengths, units
from hullsmith.models.joints.meetings import SAME_MM
from hullsmith.models.panels import Panel
from hullsmith.models.parts import Part
from hullsmith.models.roles import SHELL_ROLES
from hullsmith.parametric.schema.cases import EdgeSupport

# A node is as far from an edge as the point that it was taken for.
ON_EDGE_MM = 1.25 * SAME_MM
# Of a plate's rim: less than this only crosses other plating.
STANDING_SHARE = 0.05
DEEPEST_WEB_MM = 2000.0
# A member's steel, and so its bracket, stops this far short of a sloping edge at most.
BRACKET_GAP_MM = 60.0
# The cosine and the tangent of the angle by which a bracket's arm may lean from the panel's normal.
STEEP, LEAN = 0.8, 0.6

Held = tuple[Integers, Floats]


def edge_holds(model: FeModel, keys: EdgeSupport) -> Iterator[Held]:
    """Clamped edges hold everything. Simply supported ones hold the plating's normal and its edge's own direction."""
    points, structure = model.mesh.points, model.structure
    panels = [*structure.panels, *_other_panels(model)]
    platings = [model.nodes_of(partial(_is_plating, panel)) for panel in panels]
    on_edges = [on_edge(panel, panel.outline, points[nodes]) for panel, nodes in zip(panels, platings, strict=True)]
    # An edge that stands on other plating is carried by that.
    carried = np.zeros(len(points), bool)
    carried[model.nodes_of(lambda part: part.is_tight and not any(_is_plating(panel, part) for panel in panels))] = True
    for nodes, edge in zip(platings, on_edges, strict=True):
        carried[nodes[~edge]] = True
    welded = _welded_to_panels(model, lambda part: any(_is_plating(panel, part) for panel in panels))
    carried[welded] = True
    for panel, nodes, edge in zip(panels, platings, on_edges, strict=True):
        if keys.on in (None, panel.component, f"{panel.component}/{panel.place}"):
            rim = nodes[edge]
            if not keys.on and _is_fitting(model, panel, rim, carried):
                continue
            rim = rim if keys.on else rim[~(carried[rim] | _is_surrounded(model, panel, rim))]
            if keys.on and panel.flat:
                rim = np.setdiff1d(rim, _welded_to_panels(model, partial(_is_plating, replace(panel, flat=""))))
            every = np.union1d(rim, _member_ends(model, panel, rim))
            every = np.union1d(every, _free_ends(model, panel, rim))
            every = np.union1d(every, _bracket_heels(model, panel, every))
            if keys.kind == "clamped":
                yield from along_axes(every, range(FREEDOMS))
            else:
                yield every, np.tile([*panel.placement.normal, 0, 0, 0], (len(every), 1))
                yield from _along_edge(panel, rim, points[rim])
    for name, block in structure.project.block.items():
        if keys.on in (None, name) and (block.side or block.bottom) and block.status != "removed":
            beyond = model.nodes_of(partial(_is_other_shell, name))
            for x in block.x:
                if not (np.abs(points[beyond, 0] - x) < ON_EDGE_MM).any():
                    yield from along_axes(model.nodes_on(0, x), range(FREEDOMS if keys.kind == "clamped" else 3))


def _welded_to_panels(model: FeModel, is_plating: Callable[[Part], bool]) -> Integers:
    """The nodes of `[panel]` plating that lie on no bare edge of any such plating. A knuckle is no support."""
    own = model.structure.project.panelled
    nodes = model.nodes_of(lambda part: part.component in own and is_plating(part)) if own else np.zeros(0, np.int64)
    if not len(nodes):
        return nodes
    start, end, _ = (np.concatenate(each) for each in zip(*map(_sides, model.shells_of(is_plating)), strict=True))
    sides, counts = np.unique(np.sort(np.column_stack([start, end]), axis=1), axis=0, return_counts=True)
    return np.setdiff1d(nodes, sides[counts == 1])


def _is_fitting(model: FeModel, panel: Panel, rim: Integers, carried: Booleans) -> bool:
    """An open free plate that stands on other plating, or is carried by built steel. Its edges are really free."""
    keys = model.structure.project.plate.get(panel.component)
    if keys is None or keys.watertight or not len(rim):
        return False
    if carried[rim].sum() > max(STANDING_SHARE * len(rim), 1):
        return True
    pieces, ship = model.mesh.pieces(), model.nodes_of(lambda part: part.is_tight and part.role != "plate")
    return bool(np.isin(pieces[rim[0]], pieces[ship]) and not _is_surrounded(model, panel, rim).any())


def held_in_the_air(model: FeModel, keys: EdgeSupport) -> list[str]:
    """The open free plates whose edges it holds, where those lie in several planes, as a deck and a seat on it do."""
    plates = model.structure.project.plate
    if keys.on or len(plates) < 2:
        return []
    held = np.concatenate([np.zeros(0, np.int64), *(nodes for nodes, _ in edge_holds(model, keys))])
    alone = held[model.mesh.valences()[held] <= 2]
    panels = [each for each in _other_panels(model) if np.isin(model.nodes_of(partial(_is_plating, each)), alone).any()]
    planes = {
        (*np.abs(each.placement.normal).round(3), round(abs(dot(each.placement.origin, each.placement.normal))))
        for each in panels
    }
    names = [each.component for each in panels if each.component in plates and not plates[each.component].watertight]
    return list(dict.fromkeys(names)) if len(planes) > 1 else []


def _is_surrounded(model: FeModel, panel: Panel, nodes: Integers) -> Booleans:
    """Whether plating in the panel's plane goes on all round a node, as it does at a seam."""
    mesh, around = model.mesh, np.zeros(len(model.mesh.points))
    for block in mesh.shells:
        own = block[np.flatnonzero(np.isin(block.nodes, nodes).any(axis=1))]
        own = own[
            (np.abs(units(mesh.area_vectors(own)) @ panel.placement.normal) > 0.999) & (mesh.layers(own.nodes) == 0)
        ]
        around += np.bincount(own.nodes.ravel(), sides_and_angles(mesh.points, own)[1].ravel(), len(around))
    return np.asarray(around[nodes] > 359)


def along_axes(nodes: Integers, freedoms: Iterable[int]) -> Iterator[Held]:
    for freedom in freedoms:
        yield nodes, np.tile(np.eye(FREEDOMS)[freedom], (len(nodes), 1))


def _is_other_shell(component: str, part: Part) -> bool:
    return part.role in SHELL_ROLES and part.component != component


def _is_plating(panel: Panel, part: Part) -> bool:
    is_plating = part.is_tight or part.role == "plate" or (part.role == "plating" and not part.is_finished)
    return panel.owns(part) and is_plating and part.role not in ("floor", "girder", "coaming")


def _other_panels(model: FeModel) -> Iterator[Panel]:
    """Inner bottoms, free plates, imported bulkheads, and the decks of blocks that have no shell."""
    groups: dict[tuple[str, str], list[tuple[Placement, Outline]]] = defaultdict(list)
    blocks = model.structure.project.block
    for sheet in model.surface.sheets:
        part, block = sheet.part, blocks.get(sheet.part.component)
        is_bare_deck = part.role == "deck" and block is not None and not block.side
        is_wall = part.is_finished and part.role == "plating"
        if sheet.plane and sheet.form.is_flat and (part.role in ("inner_bottom", "plate") or is_bare_deck or is_wall):
            groups[part.component, part.place].append((sheet.plane, sheet.outline))
    for (component, place), sheets in groups.items():
        plane = sheets[0][0]
        for outline in unite([figure for own, figure in sheets if own == plane]):
            yield Panel(component, place, plane, Outline(outline.outer), plane.normal)


def on_edge(panel: Panel, outline: Outline, points: Floats) -> Booleans:
    """Which points, seen along the panel's normal, lie on the rim of an outline in its plane."""
    rim = outline.polygon.exterior
    shapely.prepare(rim)
    seen = shapely.points(panel.placement.local_points(points)[:, :2])
    return np.asarray(shapely.dwithin(rim, seen, ON_EDGE_MM))


def _member_ends(model: FeModel, panel: Panel, rim: Integers) -> Integers:
    """The nodes of webs and flanges whose foot, on the member's line, is a held node of the rim."""
    if panel.component in {*model.structure.project.ocx, *model.structure.project.step}:
        return _imported_ends(model, panel, rim)
    points, ends = model.mesh.points, [np.zeros(0, np.int64)]
    held = shapely.multipoints(panel.placement.local_points(points[rim])[:, :2])
    shapely.prepare(held)
    planes = map(_own_line, model.surface.sheets)
    lines = np.array([(plane.origin, plane.u) for plane in planes])
    for block in model.shells_of(lambda part: part.component == panel.component and not _is_plating(panel, part)):
        origin, along = lines[block.source, :1], lines[block.source, 1:]
        feet = origin + along * ((points[block.nodes] - origin) * along).sum(axis=2, keepdims=True)
        is_own = np.array(
            [panel.owns(sheet.part) or not (panel.place or panel.flat) for sheet in model.surface.sheets]
        )[block.source]
        has_line = np.array([bool(sheet.part.ending or sheet.part.is_flange) for sheet in model.surface.sheets])[
            block.source
        ]
        feet, block = np.where(has_line[:, None, None], feet, points[block.nodes])[is_own], block[is_own]
        seen = shapely.points(panel.placement.local_points(feet.reshape(-1, 3))[:, :2])
        ends.append(block.nodes.ravel()[shapely.dwithin(held, seen, ON_EDGE_MM)])
    return np.concatenate(ends)


def _own_line(sheet: Sheet) -> Placement:
    """Along its u. No wall of a tube stands over a line of nodes, so those go by the tube's foot."""
    is_round = sheet.part.profile and sheet.part.profile.family == "tube"
    return sheet.plane if sheet.plane and not is_round else sheet.form.placement


def _free_ends(model: FeModel, panel: Panel, rim: Integers) -> Integers:
    """The same of free profiles that lie on the panel. They are joined to it wherever they reach its rim."""
    points, ends = model.mesh.points, [np.zeros(0, np.int64)]
    free = (sheet.part for sheet in model.surface.sheets if sheet.part.component in model.structure.project.profile)
    for name in dict.fromkeys(f"{part.component}/{part.place}" for part in free):
        own = [sheet for sheet in model.surface.sheets if sheet.part.belongs_to(name)]
        if own and abs(dot(own[0].form.placement.u, panel.placement.normal)) < 0.1:
            nodes = model.nodes_of(partial(Part.belongs_to, name=name))
            along, is_held = points[nodes] @ own[0].form.placement.u, np.isin(nodes, rim)
            ends.append(nodes[(np.abs(along[:, None] - along[is_held]) < ON_EDGE_MM).any(axis=1)])
    return np.concatenate(ends)


def _bracket_heels(model: FeModel, panel: Panel, held: Integers) -> Integers:
    """The edge that a bracket turns to what its member ends on, where that end is held and the edge is bare."""
    mesh, found, free = model.mesh, [np.zeros(0, np.int64)], model.structure.project.profile
    brackets = model.shells_of(
        lambda part: part.role == "bracket" and (panel.owns(part) or part.component in free) and not part.is_flange
    )
    if not (brackets and len(held)):
        return found[0]
    start, end, source = (np.concatenate(each) for each in zip(*map(_sides, brackets), strict=True))
    is_bare = ~np.isin(end * len(mesh.points) + start, start * len(mesh.points) + end)
    nearest_held = cKDTree(mesh.points[held])
    for _, rows in grouped(source[is_bare]):
        sides = np.column_stack([start, end])[is_bare][rows]
        ends, face = mesh.points[sides], np.array(panel.face)
        heel = ends.reshape(-1, 3)[nearest_held.query(ends.reshape(-1, 3))[0].argmin()]
        if nearest_held.query(heel)[0] < BRACKET_GAP_MM:
            is_steep = np.abs(units(ends[:, 1] - ends[:, 0]) @ face) > STEEP
            rays = ends - heel
            is_over = lengths(rays - (rays @ face)[..., None] * face) < BRACKET_GAP_MM + LEAN * np.abs(rays @ face)
            found.append(sides[is_steep & is_over.all(axis=1)].ravel())
    return np.concatenate(found)


def _sides(block: Shells) -> tuple[Integers, Integers, Integers]:
    return block.nodes.ravel(), np.roll(block.nodes, -1, axis=1).ravel(), np.repeat(block.source, block.nodes.shape[1])


def _imported_ends(model: FeModel, panel: Panel, rim: Integers) -> Integers:
    """A file does not say which plates are a panel's webs, so they are taken to be the open ones near it."""
    nodes = model.nodes_of(lambda part: part.component == panel.component and not part.is_tight)
    own, held = (panel.placement.local_points(model.mesh.points[each]) for each in (nodes, rim))
    is_end = (np.abs(own[:, 2]) < DEEPEST_WEB_MM) & on_edge(panel, panel.outline, model.mesh.points[nodes])
    return np.asarray(nodes[is_end & (cKDTree(held[:, :2]).query(own[:, :2])[0] < model.size)])


def _along_edge(panel: Panel, nodes: Integers, points: Floats) -> Iterator[Held]:
    """The edge's direction on either side of each node; at a corner the two differ."""
    ring, plane = panel.outline.polygon.exterior, panel.placement
    distances = shapely.line_locate_point(ring, shapely.points(plane.local_points(points)[:, :2]))
    for side in (-1, 1):
        near, far = (
            shapely.get_coordinates(shapely.line_interpolate_point(ring, (distances + side * step) % ring.length))
            for step in (1, 2)
        )
        tangents = (far - near) @ np.array([plane.u, plane.v])
        yield nodes, np.pad(tangents / np.linalg.norm(tangents, axis=1, keepdims=True), ((0, 0), (0, 3)))
