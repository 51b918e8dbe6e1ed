"""A mid-surface in gmsh's CAD kernel, with everything split where it meets anything else."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import gmsh
import numpy as np

from hullsmith.models.derived.midsurface import BentSheet, FlatSheet, MidSurface, Sheet, TurnedSheet
from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import Edge
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import (
    PLANES,
    Placement,
    Vector,
    scaled,
)
from hullsmith.models.geometry.revolution import meridian
from hullsmith.parametric.schema.fields import FARTHEST_MM

Entity = tuple[int, int]
kernel = gmsh.model.occ


def conforming_geometry(
    surface: MidSurface, planes: Iterable[tuple[int, float]]
) -> tuple[dict[int, int], dict[int, int]]:
    """Returns each face's sheet and each curve's rib."""
    faces = [(entity, index) for index, sheet in enumerate(surface.sheets) for entity in _add_sheet(sheet)]
    curves = [
        ((1, _curve(_point(rib.ends[0]), _point(rib.ends[1]), rib.via)), index)
        for index, rib in enumerate(surface.ribs)
    ]
    entities = [entity for entity, _ in faces + curves]
    knives = [_knife(axis, position) for axis, position in sorted(planes)]
    children = kernel.fragment(entities, knives)[1] if len(entities + knives) > 1 else [entities]
    owners = _owners(faces, children[: len(faces)]), _owners(curves, children[len(faces) : len(entities)])
    kernel.synchronize()
    if offcuts := {each for pieces in children[len(entities) :] for each in pieces if each[1] not in owners[0]}:
        gmsh.model.removeEntities(sorted(offcuts))
        loose = [
            (1, tag)
            for _, tag in gmsh.model.getEntities(1)
            if tag not in owners[1] and not len(gmsh.model.getAdjacencies(1, tag)[0])
        ]
        gmsh.model.removeEntities(loose)
    return owners


def _knife(axis: int, position: float) -> Entity:
    plane = PLANES["xyz"[axis]](position)
    return _face(plane, Outline.rectangle((-2 * FARTHEST_MM, 2 * FARTHEST_MM), (-2 * FARTHEST_MM, 2 * FARTHEST_MM)))


def _owners(parents: Sequence[tuple[Entity, int]], children: Sequence[Sequence[Entity]]) -> dict[int, int]:
    owners: dict[int, int] = {}
    for (_, owner), pieces in zip(parents, children, strict=True):
        for _, tag in pieces:
            owners.setdefault(tag, owner)
    return owners


def _point(at: Vector) -> int:
    return int(kernel.addPoint(*at))


def _curve(start: int, end: int, via: Vector | None) -> int:
    if via is None:
        return int(kernel.addLine(start, end))
    middle = _point(via)
    arc = kernel.addCircleArc(start, middle, end, center=False)
    kernel.remove([(0, middle)])
    return int(arc)


def _edge(plane: Placement, edge: Edge) -> Entity:
    ends = (_point(plane.point(*point)) for point in (edge.start, edge.end))
    return 1, _curve(next(ends), next(ends), plane.point(*edge.middle) if edge.bulge else None)


def _face(plane: Placement, outline: Outline) -> Entity:
    loops = []
    for contour in outline.contours:
        corners = [_point(plane.point(x, y)) for x, y, _ in contour]
        curves = [
            _curve(start, end, plane.point(*edge.middle) if edge.bulge else None)
            for edge, start, end in zip(arcs.edges(contour), corners, corners[1:] + corners[:1], strict=True)
        ]
        loops.append(kernel.addCurveLoop(curves))
    return 2, int(kernel.addPlaneSurface(loops))


def _of_dimension(entities: Sequence[Entity], dimension: int) -> list[Entity]:
    return [entity for entity in entities if entity[0] == dimension]


def _add_sheet(sheet: Sheet) -> list[Entity]:
    if isinstance(sheet, FlatSheet):
        return [_face(sheet.placement, sheet.outline)]
    if isinstance(sheet, BentSheet):
        return _add_bent(sheet)
    assert isinstance(sheet, TurnedSheet)
    own, (first, last) = sheet.placement, sheet.angles
    # In quarters, as a closed or a pointed face meshes badly.
    angles = np.linspace(first, last, math.ceil((last - first) / (math.pi / 2) - 1e-6) + 1).tolist()
    faces = []
    for start, end in pairwise(angles):
        generator = _edge(meridian(own, start), sheet.edge)
        faces += _of_dimension(kernel.revolve([generator], *own.origin, *own.normal, end - start), 2)
    return faces


def _add_bent(sheet: BentSheet) -> list[Entity]:
    own, (start, end) = sheet.placement, sheet.length
    drawn = _of_dimension(
        kernel.extrude([_edge(own.shifted(start).across, sheet.edge)], *scaled(own.u, end - start)), 2
    )
    if sheet.outline is None:
        return drawn
    heights = [height for _, height in (*sheet.edge.chords(1.0), sheet.edge.end)]
    low, high = min(heights) - 10, max(heights) + 10
    limits = kernel.extrude([_face(own.shifted(normal=low), sheet.outline)], *scaled(own.normal, high - low))
    return _of_dimension(kernel.intersect(drawn, _of_dimension(limits, 3))[0], 2)
