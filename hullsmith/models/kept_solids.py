"""The solid and the triangles of what was imported as it is."""

import io
from functools import lru_cache

import cadquery as cq
import numpy as np

from hullsmith.models.derived.solids import triangles_of
from hullsmith.models.items import KeptSolid


def kept_solid(item: KeptSolid) -> cq.Shape:
    """In ship coordinates."""
    return cq.Shape.importBrep(io.BytesIO(item.brep)).translate(cq.Vector(*(at or 0.0 for at in item.coordinates)))


@lru_cache(maxsize=1024)
def kept_triangles(item: KeptSolid) -> np.ndarray:
    """(triangles, 3 corners, 3)."""
    points, corners = triangles_of(kept_solid(item))
    return np.asarray(np.reshape(points, (-1, 3))[np.array(corners, int).reshape(-1, 3)])
