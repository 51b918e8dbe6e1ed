"""Pressures on plating. Positive pushes it toward its stiffeners: a shell inward, a deck down."""

from collections.abc import Callable, Sequence

import numpy as np

from hullsmith.analysis.fe.edges import on_edge
from hullsmith.analysis.fe.mesh import Booleans, Floats, Shells
from hullsmith.analysis.fe.model import FeModel
from hullsmith.analysis.fe.pressure import pressure_forces
from hullsmith.models.geometry.outline import Span
from hullsmith.models.geometry.placement import dot
from hullsmith.models.geometry.rows import units
from hullsmith.models.hull.sponsons import ON_THE_HULL_MM
from hullsmith.models.panels import Panel
from hullsmith.models.parts import Part
from hullsmith.models.spaces.barriers import Limit, barriers, behind
from hullsmith.models.spaces.tanks import BESIDE_MM

# From points (points, 3) to the pressure there, and to limits that are positive where it acts.
Field = Callable[[Floats], tuple[Floats, Sequence[Floats]]]


def within(points: Floats, *spans: Span | None) -> list[Floats]:
    return [
        limit
        for along, span in zip(points.T, spans, strict=True)
        if span
        for limit in (along - span[0], span[1] - along)
    ]


def is_named(part: Part, name: str) -> bool:
    """A component's plating, that of one of its places, or its parts of one role."""
    is_plating = part.role in ("plate", "plating") or (
        part.is_tight and part.role not in ("floor", "girder", "stool", "coaming")
    )
    in_place = name == f"{part.component}/{part.place}" and (part.is_tight or not (part.ending or part.is_flange))
    return (
        (name in (part.component, part.unit) and is_plating)
        or (in_place and part.role not in ("stool", "diaphragm"))
        or any(name == f"{part.component}.{role}" for role in part.roles)
    )


def _surfaces(model: FeModel, wanted: Callable[[Part], bool]) -> list[Shells]:
    """Lapped plates have one surface between them to be pressed on."""
    return [block[model.mesh.layers(block.nodes) == 0] for block in model.shells_of(wanted)]


def _is_behind_a_sponson(model: FeModel, block: Shells) -> Booleans:
    outward = -model.inward[block.source, None] * units(model.mesh.area_vectors(block))
    return model.skin.is_in_a_sponson(model.mesh.points[block.nodes].mean(axis=1) + 2 * ON_THE_HULL_MM * outward)


def on_plating(model: FeModel, wanted: Callable[[Part], bool], field: Field, *, is_sea: bool = False) -> Floats:
    """(nodes, 3). The sea does not reach what a sponson covers."""
    points = model.mesh.points
    pressure, limits = field(points)
    forces = np.zeros_like(points)
    for every in _surfaces(model, wanted):
        block = every[~_is_behind_a_sponson(model, every)] if is_sea and model.structure.hulls.sponsons else every
        for sense in (-1, 1):
            forces += sense * pressure_forces(
                points, block.nodes[sense * model.inward[block.source] > 0], pressure, limits
            )
    for panel in _with_openings(model, wanted):
        forces += dot(panel.face, panel.placement.normal) * on_covers(model, panel, field)
    return forces


def _with_openings(model: FeModel, wanted: Callable[[Part], bool]) -> list[Panel]:
    return [
        panel
        for panel in model.structure.panels
        if panel.apertures
        and any(panel.is_plating(sheet.part) and wanted(sheet.part) for sheet in model.surface.sheets)
    ]


def from_above(model: FeModel, wanted: Callable[[Part], bool], field: Field) -> Floats:
    """Straight down on the plan of the plating, whichever way each plate faces."""
    points = model.mesh.points
    forces, (pressure, limits) = np.zeros_like(points), field(points)
    for block in _surfaces(model, wanted):
        upward = model.mesh.area_vectors(block)[:, 2]
        for sense in (-1, 1):
            forces[:, 2] -= sense * pressure_forces(points, block.nodes[sense * upward > 0], pressure, limits)[:, 2]
    for panel in _with_openings(model, wanted):
        forces[:, 2] -= np.sign(panel.placement.normal[2]) * on_covers(model, panel, field)[:, 2]
    return forces


def on_named(model: FeModel, name: str, field: Field) -> Floats:
    """A corrugated bulkhead's stools are wet on the same side as its corrugations."""
    forces = on_plating(model, lambda part: is_named(part, name), field)
    for barrier in barriers(model.structure) if model.structure.project.corrugated_bulkhead else ():
        stools = {part.member for part in barrier.parts if part.role == "stool"}
        if stools and barrier.parts[0].belongs_to(name):
            forces += _on_stools(model, stools, behind(barrier), field)
    return forces


def _on_stools(model: FeModel, stools: set[str], wet: Limit, field: Field) -> Floats:
    return from_space(model, lambda part: part.member in stools, lambda at: wet.admits(at.mean(axis=1)), field)


def from_space(
    model: FeModel,
    wanted: Callable[[Part], bool],
    holds: Callable[[Floats], Booleans],
    field: Field,
    *,
    is_in_a_sponson: bool = False,
) -> Floats:
    """On each element that has a space on one side only. `holds` tells if figures (figures, corners, 3) are in it."""
    mesh, outside = model.mesh, -model.inward * [model.skin.has(sheet.part) for sheet in model.surface.sheets]
    if is_in_a_sponson:  # it has the hull's shell on the outer side
        outside *= [
            1 if sheet.part.component in model.structure.project.sponson else -1 for sheet in model.surface.sheets
        ]
    forces, (pressure, limits) = np.zeros_like(mesh.points), field(mesh.points)
    for block in _surfaces(model, wanted):
        normals = mesh.area_vectors(block)
        normals *= BESIDE_MM / np.linalg.norm(normals, axis=1, keepdims=True)
        corners = mesh.points[block.nodes]
        wet = {side: holds(corners + side * normals[:, None]) & (outside[block.source] != side) for side in (-1, 1)}
        for side in (-1, 1):
            forces -= side * pressure_forces(mesh.points, block.nodes[wet[side] & ~wet[-side]], pressure, limits)
    return forces


def on_covers(model: FeModel, panel: Panel, field: Field) -> Floats:
    """A door or cover hands its load to the rim of its opening, with the same force and moment."""
    points, plating = model.mesh.points, model.nodes_of(panel.is_plating)
    forces = np.zeros_like(points)
    for aperture in panel.apertures:
        rim = plating[on_edge(panel, aperture.outline, points[plating])]
        if not (aperture.is_covered and len(rim)):
            continue
        u, v, _ = panel.placement.local_points(points[rim]).T
        rim = rim[np.argsort(np.arctan2(v - v.mean(), u - u.mean()))]
        sides = np.linalg.norm(np.roll(points[rim], -1, axis=0) - points[rim], axis=1)
        shares = (sides + np.roll(sides, 1)) / (2 * sides.sum())
        around = np.arange(len(rim))
        fan = np.stack([around, np.roll(around, -1), np.full(len(rim), len(rim))], axis=1)
        cover = np.vstack([points[rim], shares @ points[rim]])
        pushes = pressure_forces(cover, fan, *field(cover))
        forces[rim] += pushes[:-1] + shares[:, None] * pushes[-1]
    return forces
