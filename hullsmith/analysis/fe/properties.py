"""Thickness, section and material for the elements of each sheet and rib."""

from collections.abc import Callable, Sequence

import numpy as np

from hullsmith.analysis.fe.mesh import Beams, Floats, Integers, Shells
from hullsmith.models.derived.midsurface import Rib, Sheet

AT_END_MM = 0.1


def _materials(sources: Sequence[Sheet | Rib], source: Integers) -> tuple[Floats, Floats, Floats]:
    materials = [each.part.material for each in sources]
    table = np.array([(each.youngs_modulus, each.poissons_ratio, each.density) for each in materials])[source]
    return table[:, 0], table[:, 1], table[:, 2]


def shell_block(points: Floats, sheets: Sequence[Sheet], nodes: Integers, source: Integers, patch: Integers) -> Shells:
    """Elements are turned to face the way their sheet does."""
    corners = points[nodes]
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, -1] - corners[:, 1])
    wanted = _by_source(source, corners.mean(axis=1), lambda index, at: sheets[index].facing(at))
    nodes = np.where(((normals * wanted).sum(axis=1) < 0)[:, None], nodes[:, ::-1], nodes)
    thickness, offset = np.array([(sheet.thickness, sheet.offset) for sheet in sheets])[source].T
    return Shells(nodes, source, *_materials(sheets, source), thickness, offset, patch)


def beam_block(points: Floats, ribs: Sequence[Rib], nodes: Integers, source: Integers) -> Beams:
    sections = np.array([rib.section for rib in ribs])[source]
    ends, hinged = (
        np.array([rib.ends for rib in ribs])[source],
        np.array([rib.hinged for rib in ribs])[source],
    )
    at_end = np.linalg.norm(points[nodes][:, :, None] - ends[:, None], axis=3) < AT_END_MM
    offset, area, inertia, lateral_inertia, torsion, shear_area, lateral_shear_area = sections[:, :7].T
    webs = _by_source(source, points[nodes].mean(axis=1), lambda index, at: ribs[index].web_at(at))
    return Beams(
        nodes, source, *_materials(ribs, source), webs,
        offset, area, inertia, lateral_inertia, torsion, shear_area, lateral_shear_area,
        fibres=sections[:, 7:], hinged=(at_end & hinged[:, None]).any(axis=2),
    )  # fmt: skip


def _by_source(source: Integers, centres: Floats, field: Callable[[int, Floats], Floats]) -> Floats:
    """A direction at each element's centre, asked of its sheet or rib."""
    order = np.argsort(source, kind="stable")
    found = np.empty_like(centres)
    for rows in np.split(order, np.flatnonzero(np.diff(source[order])) + 1):
        found[rows] = field(int(source[rows[0]]), centres[rows])
    return found
