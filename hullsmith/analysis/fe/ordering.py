"""The order in which the freedoms are eliminated. METIS comes from gmsh, whose wheels carry it on every platform."""

import numpy as np

from hullsmith.analysis.fe.assembly import BlockMatrix
from hullsmith.analysis.fe.gmsh_session import gmsh_session
from hullsmith.analysis.fe.mesh import FREEDOMS, Integers

_LINE = 1


def nested_dissection(matrix: BlockMatrix) -> Integers:
    """Of the nodes: a sixth of the graph, and less fill than minimum degree."""
    count, between = matrix.node_count, matrix.rows != matrix.columns
    # gmsh orders the nodes of a mesh, so each pair of coupled nodes is given to it as a line. Its tags start at 1.
    lines = np.column_stack([matrix.rows[between], matrix.columns[between]]).ravel() + 1
    places = np.zeros(count, np.int64)
    if len(lines):
        with gmsh_session() as gmsh:
            curve = gmsh.model.addDiscreteEntity(1)
            gmsh.model.mesh.addNodes(1, curve, np.arange(1, count + 1), np.zeros(3 * count))
            gmsh.model.mesh.addElementsByType(curve, _LINE, [], lines)
            old, new = gmsh.model.mesh.computeRenumbering("Metis")
        places[old.astype(np.int64) - 1] = new
    return np.asarray((FREEDOMS * np.argsort(places, kind="stable")[:, None] + np.arange(FREEDOMS)).ravel())
