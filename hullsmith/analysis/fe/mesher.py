"""A conforming, quad-dominant mesh of a mid-surface, made with gmsh."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import gmsh
import numpy as np

from hullsmith.analysis.fe.cleaning import without_short_edges
from hullsmith.analysis.fe.geometry import conforming_geometry
from hullsmith.analysis.fe.gmsh_session import gmsh_session
from hullsmith.analysis.fe.mesh import Floats, Integers, Mesh
from hullsmith.analysis.fe.properties import beam_block, shell_block
from hullsmith.analysis.fe.slivers import without_caps, without_slivers
from hullsmith.errors import InputError
from hullsmith.models.derived.midsurface import MidSurface
from hullsmith.models.geometry.placement import Box

_LINE, _TRIANGLE, _QUADRILATERAL = 1, 2, 3
_FRONTAL_DELAUNAY = 6
# The size grows to the usual one over so many times their difference.
GRADING = 3.0
_OPTIONS = {
    "Geometry.ToleranceBoolean": 0.02,
    "Mesh.Algorithm": 8,
    "Mesh.RecombineAll": 1,
    "Mesh.RecombinationAlgorithm": 0,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.MinimumCirclePoints": 12,
    "Mesh.Smoothing": 3,
}


@contextmanager
def _session(size: float) -> Iterator[None]:
    try:
        with gmsh_session(_OPTIONS | {"Mesh.MeshSizeMax": size}):
            yield
    except Exception as error:
        if type(error) is not Exception:  # gmsh raises the bare class
            raise
        raise InputError(f"the mesher failed at {size:g} mm ({error}); try another mesh size") from None


class RefinedBox(NamedTuple):
    box: Box
    size: float


def mesh_surface(
    surface: MidSurface, size: float, boxes: Sequence[RefinedBox] = (), planes: Iterable[tuple[int, float]] = ()
) -> Mesh:
    """`planes`, each an axis and a position, get a line of nodes."""
    with _session(size):
        faces, curves = conforming_geometry(surface, planes)
        graded = {tag for number, each in enumerate(boxes, 1) for tag in _refine(number, each, size)}
        if boxes:
            gmsh.model.mesh.field.setNumbers(
                smallest := gmsh.model.mesh.field.add("Min"), "FieldsList", range(1, len(boxes) + 1)
            )
            gmsh.model.mesh.field.setAsBackgroundMesh(smallest)
        if regular := [(2, tag) for tag in faces if tag not in graded]:
            gmsh.model.mesh.setTransfiniteAutomatic(regular)
        for tag in faces:
            # The algorithm for quadrilaterals can leave a cylinder's face with no inner node at all.
            if gmsh.model.getType(2, tag) != "Plane":
                gmsh.model.mesh.setAlgorithm(2, tag, _FRONTAL_DELAUNAY)
        gmsh.model.mesh.generate(2)
        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        found = [
            _elements(faces, _QUADRILATERAL, 4),
            _elements(faces, _TRIANGLE, 3),
            _elements(curves, _LINE, 2),
        ]
    by_tag = np.zeros((int(tags.max()) + 1, 3))
    by_tag[tags] = coordinates.reshape(-1, 3)
    found = without_short_edges(by_tag, found, min([size, *(each.size for each in boxes)]))
    by_tag, found = without_caps(by_tag, without_slivers(by_tag, found))
    used = np.unique(np.concatenate([nodes.ravel() for nodes, _, _ in found]))
    points: Floats = by_tag[used]
    *shells, (lines, rib, _) = [(np.searchsorted(used, nodes), source, patch) for nodes, source, patch in found]
    return Mesh(
        points,
        tuple(shell_block(points, surface.sheets, *each) for each in shells if len(each[0])),
        beam_block(points, surface.ribs, lines, rib) if len(lines) else None,
    )


def _refine(number: int, refined: RefinedBox, size: float) -> list[int]:
    """Adds a size field, and returns the faces that it grades."""
    fields, (low, high), reach = gmsh.model.mesh.field, refined.box, GRADING * max(size - refined.size, 0)
    fields.add("Box", number)
    limits = {
        f"{axis}{end}": at
        for end, corner in (("Min", low), ("Max", high))
        for axis, at in zip("XYZ", corner, strict=True)
    }
    for name, value in {**limits, "VIn": refined.size, "VOut": size, "Thickness": reach}.items():
        fields.setNumber(number, name, value)
    bounds = ((tag, gmsh.model.getBoundingBox(2, tag)) for _, tag in gmsh.model.getEntities(2))
    return [tag for tag, each in bounds if Box(each[:3], each[3:]).overlap(refined.box) > -reach - 1]


def _elements(owners: dict[int, int], kind: int, corners: int) -> tuple[Integers, Integers, Integers]:
    """The nodes, the sheet or rib, and the gmsh entity of all elements of one kind."""
    nodes = [gmsh.model.mesh.getElementsByType(kind, tag)[1].astype(np.int64).reshape(-1, corners) for tag in owners]
    counts = np.array([len(each) for each in nodes], dtype=np.int64)
    return (
        np.concatenate([np.zeros((0, corners), np.int64), *nodes]),
        np.repeat(np.array(list(owners.values()), np.int64), counts),
        np.repeat(np.array(list(owners), np.int64), counts),
    )
