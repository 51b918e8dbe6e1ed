"""Short, stiff and weightless beams that join the nearest nodes of members which touch off their moulded lines."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import fields, replace

import numpy as np
from scipy.spatial import cKDTree

from hullsmith.analysis.fe.mesh import Beams, Integers, Mesh, Shells
from hullsmith.analysis.fe.properties import beam_block
from hullsmith.models.derived.midsurface import MidSurface, Rib
from hullsmith.models.geometry.placement import X, Z, cross, unit
from hullsmith.models.geometry.rows import grouped, lengths
from hullsmith.models.joints.ties import Tie
from hullsmith.models.parts import Part
from hullsmith.models.shapes.sections import tube_section
from hullsmith.models.shapes.surfaces import Foot

# A solid round bar: rigid beside any stiffener, and not so stiff that the solver loses digits.
LINK = tube_section(300.0, 150.0)


def linked(surface: MidSurface, mesh: Mesh, ties: Iterable[Tie]) -> tuple[MidSurface, Mesh]:
    found = list(_links(surface, mesh, ties))
    if not found:
        return surface, mesh
    nodes = np.array([pair for _, pair in found])
    ribs = (*surface.ribs, *(_rib(part, mesh, pair) for part, pair in found))
    links = beam_block(mesh.points, ribs, nodes, np.arange(len(surface.ribs), len(ribs)))
    if mesh.beams:
        both = (np.concatenate([getattr(block, each.name) for block in (mesh.beams, links)]) for each in fields(Beams))
        links = Beams(*both)
    return replace(surface, ribs=ribs), replace(mesh, beams=links)


def _links(surface: MidSurface, mesh: Mesh, ties: Iterable[Tie]) -> Iterator[tuple[Part, tuple[int, int]]]:
    """No node has two links to one member, since a zigzag of them would be a rigid line."""
    nodes: dict[str, list[Integers]] = defaultdict(list)
    taken: set[tuple[int, str]] = set()
    for tie in ties:
        for block in () if nodes else mesh.blocks:
            for source, rows in grouped(block.source):
                sources = surface.sheets if isinstance(block, Shells) else surface.ribs
                nodes[sources[source].part.member].append(block.nodes[rows].ravel())
        one, other = tie.one.member, tie.other.member
        if nodes[one] and nodes[other]:
            own, theirs = (np.unique(np.concatenate(nodes[member])) for member in (one, other))
            near = np.unique(own[cKDTree(mesh.points[own]).query(tie.points)[1]])
            far = np.unique(theirs[cKDTree(mesh.points[theirs]).query(tie.points)[1]])
            pairs = np.column_stack([near, far[cKDTree(mesh.points[far]).query(mesh.points[near])[1]]])
            spans = lengths(mesh.points[pairs[:, 0]] - mesh.points[pairs[:, 1]])
            for start, end in pairs[np.argsort(spans, kind="stable")].tolist():
                if start != end and not {(start, other), (end, one)} & taken:
                    taken |= {(start, other), (end, one)}
                    yield tie.one, (start, end)


def _rib(part: Part, mesh: Mesh, pair: tuple[int, int]) -> Rib:
    start, end = ((x, y, z) for x, y, z in mesh.points[list(pair)].tolist())
    along = unit((end[0] - start[0], end[1] - start[1], end[2] - start[2]))
    weightless = replace(part, material=replace(part.material, density=0.0))
    web = unit(cross(along, X if abs(along[0]) < 0.7 else Z))
    return Rib(weightless, part.shape, LINK, Foot((start, end), web), is_link=True)
