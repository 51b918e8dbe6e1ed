"""How well shaped a mesh is, and where linear theory has no finite stress."""

from dataclasses import dataclass

import numpy as np

from hullsmith.analysis.fe.mesh import Booleans, Floats, Integers, Mesh, Shells

WORST_ASPECT = 5.0
SHARPEST_DEGREES = 20.0
BLUNTEST_DEGREES = 160.0
# A free edge that turns inward by more than this has a corner; a rounded hole's facets turn by less.
REENTRANT_DEGREES = 50.0
KINK_DEGREES = 35.0


@dataclass(frozen=True)
class Quality:
    pieces: int
    quadrilaterals: int
    triangles: int
    beams: int
    greatest_aspect: float
    least_angle: float
    greatest_angle: float
    poor: int
    """Shells beyond the limits above."""


def sides_and_angles(points: Floats, block: Shells) -> tuple[Floats, Floats]:
    sides = points[np.roll(block.nodes, -1, axis=1)] - points[block.nodes]
    lengths = np.linalg.norm(sides, axis=2)
    cosines = -(sides * np.roll(sides, 1, axis=1)).sum(axis=2) / (lengths * np.roll(lengths, 1, axis=1))
    return lengths, np.degrees(np.arccos(np.clip(cosines, -1, 1)))


def mesh_quality(mesh: Mesh) -> Quality:
    measured = [sides_and_angles(mesh.points, block) for block in mesh.shells]
    aspects = np.concatenate([lengths.max(axis=1) / lengths.min(axis=1) for lengths, _ in measured])
    least, greatest = (np.concatenate([pick(angles, axis=1) for _, angles in measured]) for pick in (np.min, np.max))
    counts = {block.nodes.shape[1]: len(block) for block in mesh.blocks}
    is_poor = (aspects > WORST_ASPECT) | (least < SHARPEST_DEGREES) | (greatest > BLUNTEST_DEGREES)
    return Quality(
        int(mesh.pieces().max()) + 1, counts.get(4, 0), counts.get(3, 0), counts.get(2, 0),
        float(aspects.max()), float(least.min()), float(greatest.max()), int(is_poor.sum()),
    )  # fmt: skip


def singular_nodes(mesh: Mesh, held: Integers, loaded: Integers) -> Booleans:
    """Where a free edge meets another plate or a support, or has a sharp inner corner; where three plates meet, or
    a T-junction a support;
    where a beam ends on a plate or passes through one; and under a point force.
    """
    count = len(mesh.points)
    start = np.concatenate([block.nodes.ravel() for block in mesh.shells])
    end = np.concatenate([np.roll(block.nodes, -1, axis=1).ravel() for block in mesh.shells])
    _, edge, uses = np.unique(
        np.minimum(start, end) * count + np.maximum(start, end), return_inverse=True, return_counts=True
    )
    is_held = np.isin(np.arange(count), held)
    is_free = (uses[edge] == 1) & ~(is_held[start] & is_held[end])
    on_free_edge = np.bincount(np.concatenate([start[is_free], end[is_free]]), minlength=count) > 0

    normals = np.concatenate(
        [np.repeat(mesh.area_vectors(block), block.nodes.shape[1], axis=0) for block in mesh.shells]
    )
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    spread = np.stack(
        [np.bincount(start, each, count) for each in (normals[:, :, None] * normals[:, None, :]).reshape(-1, 9).T],
        axis=1,
    )
    planes = (np.linalg.eigvalsh(spread.reshape(-1, 3, 3)) > np.sin(np.radians(KINK_DEGREES)) ** 2).sum(axis=1)
    around = np.bincount(
        start, np.concatenate([sides_and_angles(mesh.points, block)[1].ravel() for block in mesh.shells]), count
    )
    is_corner = (planes == 1) & (around > 180 + REENTRANT_DEGREES)
    singular = (
        (on_free_edge & ((planes > 1) | is_held | is_corner)) | (planes > 2) | (is_held & (planes > 1) & (around > 400))
    )
    if mesh.beams:
        uses = np.bincount(mesh.beams.nodes.ravel(), minlength=count)
        singular |= ((uses == 1) & ~is_held) | ((uses > 0) & (planes > 1))
    singular[loaded] = True
    return np.asarray(singular)
