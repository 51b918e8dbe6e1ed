"""The solids as triangles: GLB and STL."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import trimesh

from hullsmith.export.pictures.colours import STATUS_COLOURS
from hullsmith.export.saving.files import SIGNATURE
from hullsmith.models.derived.solids import form_triangles
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.parts import Part
from hullsmith.models.shapes.contract import Shape

# glTF is in metres with y up.
_TO_GLTF = np.array([[1e-3, 0, 0, 0], [0, 0, 1e-3, 0], [0, -1e-3, 0, 0], [0, 0, 0, 1]])
_STL_HEADER_BYTES = 80


def matrix(placement: Placement) -> np.ndarray:
    return np.vstack([np.transpose([placement.u, placement.v, placement.normal, placement.origin]), [0, 0, 0, 1]])


@lru_cache(maxsize=4096)
def _mesh(form: Shape) -> trimesh.Trimesh:
    return trimesh.Trimesh(*form_triangles(form), process=False)


def write_stl(path: Path, parts: Sequence[Part]) -> None:
    placed = [
        _mesh(form).copy().apply_transform(matrix(where)) for form, where in (part.shape.standard for part in parts)
    ]
    content = trimesh.exchange.stl.export_stl(trimesh.util.concatenate(placed))
    path.write_bytes(f"{SIGNATURE}, in mm".encode().ljust(_STL_HEADER_BYTES) + content[_STL_HEADER_BYTES:])


def write_glb(path: Path, parts: Sequence[Part]) -> None:
    scene = trimesh.Scene()
    for part in parts:
        form, placement = part.shape.standard
        if part.mark not in scene.geometry:
            mesh = scene.geometry[part.mark] = _mesh(form).copy()
            paint = trimesh.visual.material.PBRMaterial(
                baseColorFactor=[*STATUS_COLOURS[part.status], 1.0], metallicFactor=0.1
            )
            mesh.visual = trimesh.visual.TextureVisuals(material=paint)
        scene.graph.update(frame_to=part.id, matrix=_TO_GLTF @ matrix(placement), geometry=part.mark)

    def sign(tree: dict[str, Any]) -> None:
        rest = {key: tree.pop(key) for key in list(tree) if key != "asset"}
        tree["asset"]["generator"] = SIGNATURE
        tree.update(rest)

    path.write_bytes(trimesh.exchange.gltf.export_glb(scene, tree_postprocessor=sign))
