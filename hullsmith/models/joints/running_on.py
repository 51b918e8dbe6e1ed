"""An edge that lies against other plating, on either face, runs on to that plating's moulded surface."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hullsmith.models.derived.midsurface import Sheet
from hullsmith.models.geometry.arcs import Contour, without_repeats
from hullsmith.models.geometry.curves import Curves
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.rows import dots, grouped, lengths, units
from hullsmith.models.joints.atlas import Atlas
from hullsmith.models.joints.hosts import (
    LEAST_STEEPNESS,
    MET_MM,
    SHARES,
    SLIGHT_MOVE_MM,
    Near,
    is_against,
    is_over,
    may_move,
    near_hosts,
    nearest_to_move_to,
)
from hullsmith.models.joints.meetings import SAME_MM

# The sine of the least angle at which a corner slides along its other edge.
LEAST_CORNER = 0.1


def run_on(sheets: Sequence[Sheet], gap: float) -> list[Sheet]:
    """Faces touch that are `gap` apart."""
    atlas, found = Atlas(sheets), list(sheets)
    edge, moves = _moves(atlas, sheets, gap)
    firsts = np.searchsorted(atlas.rims.surface, np.arange(len(sheets)))
    for number, rows in grouped(atlas.rims.surface[edge]):
        own, contours, first = dict(zip(edge[rows].tolist(), moves[rows], strict=True)), [], int(firsts[number])
        for contour in sheets[number].outline.contours:
            contours.append(_moved(contour, [own.get(first + index) for index in range(len(contour))]))
            first += len(contour)
        outline = Outline(contours[0], tuple(hole for hole in contours[1:] if len(hole) > 1))
        if len(outline.outer) > 1 and outline.area > 0:
            found[number] = replace(sheets[number], outline=outline)
    return found


def _moves(atlas: Atlas, sheets: Sequence[Sheet], gap: float) -> tuple[np.ndarray, np.ndarray]:
    """The edges that move; and (edges, start and middle and end, 3): the way to the host in the chart, and how far."""
    owner = atlas.rims.surface
    edges = Curves.along(atlas.on_rims, len(owner))
    reach = np.abs(atlas.depths).max(axis=1)[owner] + gap
    near = near_hosts(atlas, edges, reach)
    near = near.where(near.host != owner[near.line])
    own = np.stack([atlas.normals(owner[near.line], edges[near.line].at(share)) for share in SHARES], axis=1)
    leaning = dots(own, near.normals)
    faces = np.sort(leaning[..., None] * atlas.depths[owner[near.line], None], axis=2)
    is_steep = (1 - leaning**2 > LEAST_STEEPNESS**2).all(axis=1)
    is_met = np.abs(near.heights).max(axis=1) < MET_MM
    butts = _butts(atlas, near.where(~is_steep & (np.abs(near.heights).max(axis=1) < SAME_MM)))
    touches = is_against(atlas, near, faces[..., 0] - gap, faces[..., 1] + gap)
    touches &= may_move(sheets, sheets, owner[near.line], near.host)
    near = near.where(is_steep & (is_met | touches) & ~np.isin(near.line, butts))
    near = near.where(is_over(atlas, near, edges, atlas.on_rims, reach[near.line]))
    near = nearest_to_move_to(atlas, near, edges, atlas.on_rims, reach)
    near = near.where(np.abs(near.heights).max(axis=1) >= MET_MM)
    moves = []
    for index, share in enumerate(SHARES):
        charted, sheet = atlas.rims.charted(near.line, share), owner[near.line]
        beside = np.column_stack([atlas.local(near.host, atlas.at(sheet, charted + step))[:, 2] for step in np.eye(2)])
        slopes = beside - near.heights[:, index, None]
        moves.append(np.column_stack([units(slopes), -near.heights[:, index] / lengths(slopes)]))
    found = np.stack(moves, axis=1)
    # An edge that has passed the surface is cut back only so far as saves a thin strip.
    is_kept = found[:, 1, 2] * dots(found[:, 1, :2], atlas.rims.outward[near.line]) > -SLIGHT_MOVE_MM
    return near.line[is_kept], found[is_kept]


def _butts(atlas: Atlas, near: Near) -> np.ndarray:
    """The edges that other plating goes on from. They stay, or the seam would open."""
    rims = atlas.rims
    beyond = rims.charted(near.line, 0.5) + 2 * SAME_MM * rims.outward[near.line]
    seen = atlas.local(near.host, atlas.at(rims.surface[near.line], beyond))
    return np.asarray(near.line[atlas.holds(near.host, seen)])


def _moved(contour: Contour, moves: Sequence[np.ndarray | None]) -> Contour:
    """Each corner goes to where its two edges now meet."""
    corners = np.array(contour)[:, :2]
    chords = np.roll(corners, -1, axis=0) - corners
    moved = corners.copy()
    for index in range(len(contour)):
        sides = [(moves[index - 1], 2, index - 1), (moves[index], 0, index)]
        rows = [move[at] for move, at, _ in sides if move is not None]
        for _, at, edge in (side for side in sides if side[0] is None and rows):
            bearing = math.atan2(*chords[edge, ::-1]) + (at - 1) * 2 * math.atan(contour[edge][2])
            sine = abs(rows[0][:2] @ (math.cos(bearing), math.sin(bearing)))
            if sine > LEAST_CORNER and (sine > 0.5 or abs(rows[0][2]) < sine * math.hypot(*chords[edge]) / 2):
                rows.append(np.array([-math.sin(bearing), math.cos(bearing), 0.0]))
        if rows:
            moved[index] += np.linalg.lstsq(np.array(rows)[:, :2], np.array(rows)[:, 2], rcond=0.4 * LEAST_CORNER)[0]
    vertices = []
    for index, (move, (_, _, bulge)) in enumerate(zip(moves, contour, strict=True)):
        start, end = moved[index], moved[(index + 1) % len(contour)]
        if move is not None and bulge:
            via = (
                corners[index] + (chords[index] + bulge * chords[index, ::-1] * (1, -1)) / 2 + move[1, :2] * move[1, 2]
            )
            turn = math.atan2(*(end - via)[::-1]) - math.atan2(*(via - start)[::-1])
            bulge = round(math.tan(math.remainder(turn, math.tau) / 2), 9)
        vertices.append((float(start[0]), float(start[1]), bulge))
    return without_repeats(vertices, 0.1)
