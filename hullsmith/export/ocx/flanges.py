"""The flange of a built member or a bracket, as the flat bar along an edge that OCX has for it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullsmith.export.ocx.surfaces import about
from hullsmith.models.builders.ocx.curves import Piece, in_plane, unit
from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.placement import are_parallel
from hullsmith.models.parts import Part
from hullsmith.models.shapes.bent_plate import BentPlate
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.models.shapes.rolled_plate import RolledPlate
from hullsmith.parametric.profiles import Profile


class Flange(NamedTuple):
    """The trace lies on its own moulded surface and its web's. `across` and `out` are directions at its start.

    The steel starts `aside` across it and `offset` out of it, and the section's height is its breadth.
    """

    part: Part
    web: Part
    trace: Sequence[Piece]
    across: np.ndarray
    out: np.ndarray
    aside: float
    breadth: float
    offset: float

    @property
    def section(self) -> Profile:
        breadth, thickness = round(self.breadth, 3), self.part.thickness
        return Profile(f"FB{breadth:.10g}x{thickness:.10g}", "flat", breadth, thickness, thickness)


def as_flange(part: Part, web: Part) -> Flange | None:
    """None unless its ends are square and its edges parallel: an edge reinforcement has no cuts."""
    shape, plane = part.shape, web.shape.placement
    own = shape.placement
    if not (isinstance(shape, FlatPlate | BentPlate | RolledPlate) and shape.outline.is_rectangle):
        return None
    ways = (own.u, own.normal) if isinstance(shape, RolledPlate) else (own.u, own.v)
    if (axis := next((at for at, way in enumerate(ways) if are_parallel(way, plane.normal)), None)) is None:
        return None
    across, (low, high), along = np.array(ways[axis]), shape.outline.extent[axis], shape.outline.extent[1 - axis]
    level = float(np.subtract(plane.origin, own.origin) @ across)
    if isinstance(shape, FlatPlate):
        trace = [Piece(*(np.array(own.point(*(level, end)[:: 1 - 2 * axis])) for end in along))]
        out = np.array(own.normal)
    elif isinstance(shape, BentPlate) and axis == 0:
        if not (trace := _along_bend(shape, level)):
            return None
        out = np.cross(across, trace[0].heading(0))
    elif isinstance(shape, RolledPlate) and axis == 1 and not (shape.lean or shape.generator.bulge):
        trace = about(own, shape.radius, level, *shape.angles())
        out = unit(trace[0].start - own.point(0, 0, level))
    else:
        return None
    return Flange(part, web, trace, across, out, low - level, high - low, shape.offset)


def _along_bend(shape: BentPlate, level: float) -> list[Piece]:
    """Between the places where its ends cross the middle of its thickness, so that it keeps its mass."""
    edges = list(arcs.edges(arcs.beside(shape.path, -shape.middle), closed=False))
    if not (edges := arcs.within(edges, 0, shape.outline.extent[1])):
        return []
    middle = (*((*edge.start, edge.bulge) for edge in edges), (*edges[-1].end, 0.0))
    pieces = in_plane(shape.placement.shifted(level).across, arcs.beside(middle, shape.middle), closed=False)
    return [piece for piece in pieces if math.dist(piece.start, piece.end) > 1e-3]
