"""A recognised shape, set on its moulded surface and on the plane that it shares with its neighbours."""

from dataclasses import replace

import numpy as np

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import Edge
from hullsmith.models.geometry.outline import Motion
from hullsmith.models.geometry.placement import PLANES, Placement, as_vector, dot
from hullsmith.models.shapes.bent_plate import BentPlate
from hullsmith.models.shapes.conical_plate import ConicalPlate
from hullsmith.models.shapes.contract import Shape
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.models.shapes.free_plate import FreePlate
from hullsmith.models.shapes.rolled_plate import RolledPlate
from hullsmith.models.step.shadows import tidy

ONE_PLANE_MM = 0.01


def moved(shape: Shape, motion: np.ndarray) -> Shape:
    """By a rigid motion (4, 4)."""
    own, turn = shape.placement, motion[:3, :3]
    origin = as_vector(turn @ own.origin + motion[:3, 3])
    return replace(shape, placement=Placement(origin, as_vector(tidy(turn @ own.u)), as_vector(tidy(turn @ own.v))))


def on_face(shape: Shape, side: float) -> Shape:
    """With its face along its normal (1), its face against it (-1) or its middle (0) moulded. The steel stays put."""
    if not isinstance(shape, FlatPlate | BentPlate | RolledPlate | FreePlate):
        return shape
    if not (rise := shape.middle + side * shape.thickness / 2):
        return shape
    offset = shape.offset - rise
    if isinstance(shape, FlatPlate):
        return replace(shape, placement=shape.placement.shifted(normal=rise), offset=offset)
    if isinstance(shape, FreePlate):
        return replace(shape, patch=replace(shape.patch, net=shape.patch.net + rise * shape.patch.rises), offset=offset)
    if isinstance(shape, BentPlate):
        return replace(shape, path=arcs.beside(shape.path, -rise), offset=offset)
    generator = next(arcs.edges(arcs.beside(arcs.as_path(shape.generator), rise), closed=False))
    if isinstance(shape, ConicalPlate):
        start, end = ((shape.radius_at(height, rise), height) for _, height in shape.generator[:2])
        generator = Edge(start, end, 0.0)
    outline = shape.outline.moved(Motion((generator.start[0] / shape.radius, 0.0)))
    return replace(shape, outline=outline, generator=generator, offset=offset)


def ships_plane(plane: Placement) -> tuple[str, float] | None:
    """The axis that it is square to, and where."""
    axis = int(np.abs(plane.normal).argmax())
    return ("xyz"[axis], round(plane.origin[axis], 4) + 0.0) if abs(plane.normal[axis]) > 1 - 1e-13 else None


def on_plane(plate: FlatPlate, plane: Placement) -> FlatPlate:
    """In the coordinates of a plane that is parallel to its own."""
    own, plane = plate.placement, PLANES[named[0]](named[1]) if (named := ships_plane(plane)) else plane
    u, v, rise = plane.local(own.origin)
    outline = plate.outline.moved(Motion(plane.components(own.u)[:2], plane.components(own.v)[:2], (u, v)))
    outer, *holes = (tuple((round(x, 5), round(y, 5), bulge) for x, y, bulge in each) for each in outline.contours)
    offset = plate.offset if dot(own.normal, plane.normal) > 0 else -plate.depth[1]
    offset += rise * (abs(rise) > ONE_PLANE_MM)
    return FlatPlate(plane, replace(outline, outer=outer, holes=tuple(holes)), plate.thickness, round(offset, 6))
