"""The lengths over which struts can buckle, by what the mesh joins to their ends."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hullsmith.analysis.fe.mesh import Booleans, Integers
from hullsmith.analysis.fe.model import FeModel
from hullsmith.models.derived.midsurface import Rib
from hullsmith.models.derived.struts import strut_of
from hullsmith.models.geometry.rows import connected, grouped
from hullsmith.models.parts import Part

# Edges that are welded within so much of one straight line are a hinge.
HINGE_MM = 100.0


class Column(NamedTuple):
    """`beams` are its rows in the mesh. It is joined where both ends are, and held where neither can sway."""

    rib: Rib
    beams: Integers
    length: float
    is_joined: bool
    is_held: bool


class _Piece(NamedTuple):
    rib: Rib
    beams: Integers
    foot: int
    head: int


def columns(model: FeModel, supported: Integers) -> Iterator[Column]:
    """A pillar is one column from each place where it is held sideways to the next."""
    beams, ribs = model.mesh.beams, model.surface.ribs
    if not (beams and any(rib.part.is_strut for rib in ribs)):
        return
    # Nodes that rigid links join count as one.
    joint = connected(len(model.mesh.points), *beams.nodes[np.array([rib.is_link for rib in ribs])[beams.source]].T)
    members, struts = defaultdict(list), np.zeros(len(joint), int)
    for source, rows in grouped(beams.source):
        if (rib := ribs[source]).part.is_strut and not rib.is_link:
            nodes = np.unique(beams.nodes[rows])
            heights = model.mesh.points[nodes] @ strut_of(rib.form).axis.normal
            members[rib.part.member].append(
                (heights.min(), _Piece(rib, rows, *joint[nodes[heights.argsort()[[0, -1]]]]))
            )
            struts[np.unique(joint[nodes])] += 1
    is_ship, added = _steel_nodes(model)
    is_supported = is_ship | np.isin(np.arange(len(joint)), supported)
    is_steel, is_firm = (np.bincount(joint, each, len(joint)) > 0 for each in _footholds(model, is_supported, added))
    # A support may hold one way only, as a plane of symmetry does, so it shortens no pillar.
    is_braced = np.bincount(joint, _footholds(model, is_ship, added)[1], len(joint)) > 0
    for own in members.values():
        runs: list[list[_Piece]] = []
        for _, piece in sorted(own, key=lambda each: each[0]):
            if runs and not is_braced[[runs[-1][-1].head, piece.foot]].all():
                runs[-1].append(piece)
            else:
                runs.append([piece])
        for run in runs:
            ends = [end for piece in run for end in (piece.foot, piece.head)]
            is_held = not run[0].rib.part.is_pillar or bool(is_firm[[ends[0], ends[-1]]].all())
            is_joined = bool((is_steel[ends] | (struts[ends] > 1)).all())
            yield Column(run[0].rib, np.concatenate([piece.beams for piece in run]), _length(run), is_joined, is_held)


def _length(run: Sequence[_Piece]) -> float:
    first, last = run[0].rib.form, run[-1].rib.form
    if first is last:
        return first.length
    lower, upper = strut_of(first), strut_of(last)
    return lower.axis.local(upper.axis.point(0, 0, upper.span[1]))[2] - lower.span[0]


def _steel_nodes(model: FeModel) -> tuple[Booleans, list[Integers]]:
    """Struts aside: whether each node is on the ship's own steel, and the nodes of each panel and free part."""
    project = model.structure.project
    added = {*project.panelled, *project.plate, *project.profile}
    is_ship = np.zeros(len(model.mesh.points), bool)
    others: dict[tuple[str, str], list[Integers]] = defaultdict(list)
    for block in model.mesh.blocks:
        owners: list[Part] = model.owners(block)
        for source, rows in grouped(block.source):
            part = owners[source]
            if part.is_strut or (block is model.mesh.beams and model.surface.ribs[source].is_link):
                continue
            if part.component in added:
                others[part.component, part.place].append(block.nodes[rows].ravel())
            else:
                is_ship[block.nodes[rows]] = True
    return is_ship, [np.unique(np.concatenate(own)) for own in others.values()]


def _footholds(model: FeModel, is_ship: Booleans, added: Sequence[Integers]) -> tuple[Booleans, Booleans]:
    """For each node: whether the ship or added steel is there, and whether that is held sideways.

    A panel or a free plate is held only where it is welded to the ship, along more than one line.
    """
    points, is_steel, is_firm = model.mesh.points, is_ship.copy(), is_ship.copy()
    for nodes in added:
        is_steel[nodes] = True
        if len(welded := points[nodes[is_ship[nodes]]]) > 2:
            offsets = welded - welded.mean(axis=0)
            is_firm[nodes] |= np.ptp(offsets @ np.linalg.svd(offsets, full_matrices=False)[2][1]) > HINGE_MM
    return is_steel, is_firm
