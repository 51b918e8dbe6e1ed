"""Plates from the faces of a surface and the loops that bound them there."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from hullsmith.models.geometry.arc_fitting import fitted_outlines
from hullsmith.models.geometry.free_patches import FreePatch
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import axes_about
from hullsmith.models.geometry.rows import connected, counted, dots, lengths, units
from hullsmith.models.shapes.contract import Plating
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.models.shapes.free_plate import FreePlate

# Some exporters round coordinates to the millimetre.
ON_SURFACE_MM = 2.0
ON_EDGE_MM = 0.2
FLAT_MM = 0.05
STEP_MM = 25.0
# Of the loops' length, which the edges of the plating must follow.
LEAST_FOLLOWED = 0.9


class Face(NamedTuple):
    """`rims` are closed loops of points that bound it within its patch."""

    patch: FreePatch
    rims: Sequence[np.ndarray] = ()


class _Cell(NamedTuple):
    patch: FreePatch
    figure: shapely.Polygon


def free_plates(
    faces: Sequence[Face],
    loops: Sequence[np.ndarray],
    thickness: float,
    offset: float,
    holes: Sequence[np.ndarray] = (),
    area: float = 0.0,
) -> list[Plating]:
    """One for each face that the plating covers. The steel lies from `offset` along each patch's normal.

    `loops` are all its edges on the surface, each as points (points, 3) between which it is as good as straight.
    `holes` may lie off the surface or reach past the edges. Where the loops bound plating on either side, that which
    is nearer to `area` is taken. Raises ValueError if they bound nothing on those faces.
    """
    loops, holes = ([closely(np.r_[each, each[:1]]) for each in own] for own in (loops, holes))
    low, high = (pick(np.concatenate(loops), axis=0) for pick in (np.min, np.max))
    near = (patch for patch, _ in faces if (patch.box[0] < low + 5).all() and (patch.box[1] > high - 5).all())
    whole = next((cell for patch in near if (cell := _on_one_face(patch, loops))), None)
    plates: list[Plating] = []
    for patch, figure in [whole] if whole else _on_several(faces, loops, area):
        taken = [each for hole in holes if (each := _pierced(patch, hole)) is not None and each.intersects(figure)]
        left = figure.difference(shapely.union_all(taken)) if taken else figure
        plates += _plates(patch, left, thickness, offset)
    return plates


def closely(line: np.ndarray) -> np.ndarray:
    """With more points on its longer steps, and none twice."""
    steps = np.diff(line, axis=0)
    counts = np.ceil(lengths(steps) / STEP_MM - 1e-4).astype(int)
    rows, numbers = counted(counts)
    return np.asarray(np.r_[line[rows] + steps[rows] * (numbers / counts[rows])[:, None], line[-1:]])


def _seen(patch: FreePatch, line: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The places of a line's points, and how far each is from the patch.

    Where the patch shrinks to a point, that is a stretch of its edge, so every point is given twice.
    """
    places, limits = patch.local(line)[:, :2], np.transpose(patch.extent)
    feet = patch.at(within := places.clip(*limits))
    gaps = lengths(feet - line)
    at_limits = np.empty((2, 2, len(line)), bool)
    for axis, end in np.ndindex(2, 2):
        moved = within.copy()
        moved[:, axis] = limits[end, axis]
        at_limits[axis, end] = (lengths(patch.at(moved) - feet) < ON_EDGE_MM) & (gaps < ON_SURFACE_MM)
        places[at_limits[axis, end], axis] = limits[end, axis]
    places, is_pole = np.repeat(places, 2, axis=0), at_limits[1].all(axis=0) & at_limits[0].any(axis=0)
    if len(known := np.flatnonzero(~is_pole)):
        for pole in np.flatnonzero(is_pole).tolist():
            after = int(np.searchsorted(known, pole))
            places[2 * pole : 2 * pole + 2, 1] = places[2 * known[[after - 1, after % len(known)]], 1]
    return places, np.repeat(gaps, 2)


def _within(rings: Sequence[np.ndarray]) -> shapely.Geometry:
    """What lies within an odd number of them."""
    figure = shapely.Polygon()
    for ring in rings:
        figure ^= shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False)
    return figure


def _bounds(patch: FreePatch) -> shapely.Polygon:
    return Outline.rectangle(*patch.extent).polygon


def _on_one_face(patch: FreePatch, loops: Sequence[np.ndarray]) -> _Cell | None:
    seen = [_seen(patch, each) for each in loops]
    if max(gaps.max() for _, gaps in seen) > ON_SURFACE_MM:
        return None
    figure = _within([places.clip(*np.transpose(patch.extent)) for places, _ in seen])
    return _Cell(patch, figure) if figure.area > figure.length else None


def _cells(face: Face, loops: Sequence[np.ndarray]) -> Iterator[_Cell]:
    """What the loops divide a face into. They are given a breadth, so that one which runs along an edge cuts none."""
    patch, whole, lines = face.patch, _bounds(face.patch), []
    if face.rims:
        whole = whole.intersection(_within([_seen(patch, closely(np.r_[rim, rim[:1]]))[0] for rim in face.rims]))
    for loop in (each for each in loops if patch.is_near(each, ON_SURFACE_MM).any()):
        places, gaps = _seen(patch, loop)
        is_on = gaps < ON_SURFACE_MM
        is_beyond = ~shapely.intersects_xy(_bounds(patch), places) & (gaps < 2 * STEP_MM)
        kept = np.flatnonzero(is_on | (is_beyond & (np.roll(is_on, 1) | np.roll(is_on, -1))))
        runs = np.split(places[kept], np.flatnonzero(np.diff(kept) > 1) + 1)
        lines += [shapely.LineString(run).simplify(1e-3) for run in runs if len(run) > 2]
    cuts = shapely.buffer(
        shapely.line_merge(shapely.MultiLineString(lines)), 1.5, cap_style="square", join_style="mitre"
    )
    for piece in shapely.get_parts(whole.difference(cuts)):
        if piece.area > piece.length:
            # Beside an edge it is grown a little more, to close what rounding has left open.
            grown = piece.buffer(1.5, join_style="mitre", mitre_limit=50)
            strips = shapely.get_parts(whole.difference(grown))
            slivers = [each for each in strips if each.area < each.length / 4]
            yield _Cell(patch, shapely.union_all([grown.intersection(whole), *slivers]))


def _holds(cell: _Cell, points: np.ndarray) -> np.ndarray:
    found = cell.patch.is_near(points, ON_SURFACE_MM)
    if found.any():
        places = cell.patch.local(points[found])[:, :2]
        nearest = shapely.get_coordinates(shapely.shortest_line(cell.figure, shapely.points(places)))[::2]
        found[found] = lengths(cell.patch.at(nearest) - points[found]) < ON_SURFACE_MM
    return found


def _on_several(faces: Sequence[Face], loops: Sequence[np.ndarray], area: float) -> list[_Cell]:
    """The cells that hang together across the faces' edges, and have the loops for their own edges."""
    points, edges = np.concatenate(loops), np.concatenate([np.stack([each[:-1], each[1:]], axis=1) for each in loops])
    low, high, reach = points.min(axis=0), points.max(axis=0), float(np.ptp(points, axis=0).max())
    near = (
        each for each in faces if (each.patch.box[0] < high + reach).all() & (each.patch.box[1] > low - reach).all()
    )
    cells = [cell for face in near for cell in _cells(face, loops)]
    probes = [_off_the_loops(cell, edges) for cell in cells]
    every, owner = np.concatenate([np.empty((0, 3)), *probes]), counted(np.array(list(map(len, probes)), int))[0]
    pairs = [(one, other) for other, cell in enumerate(cells) for one in np.unique(owner[_holds(cell, every)])]
    groups = connected(len(cells), *np.reshape(pairs, (-1, 2)).astype(int).T)
    found = [[cell for cell, own in zip(cells, groups, strict=True) if own == group] for group in np.unique(groups)]
    found = [own for own in found if np.any([_holds(cell, points) for cell in own], axis=0).mean() > LEAST_FOLLOWED]
    if not found:
        raise ValueError("its edges do not lie on its surface")
    return min(found, key=lambda own: abs(sum(map(_area, own)) - area))


def _off_the_loops(cell: _Cell, edges: np.ndarray) -> np.ndarray:
    """Points of a cell's rim that are well clear of the steps (steps, 2, 3) of the loops."""
    rim = shapely.line_interpolate_point(cell.figure.boundary, (np.arange(96) + 0.5) / 96, normalized=True)
    points, steps = cell.patch.at(shapely.get_coordinates(rim)), edges[:, 1] - edges[:, 0]
    gaps = points[:, None] - edges[:, 0]
    gaps -= (dots(gaps, steps) / dots(steps, steps)).clip(0, 1)[..., None] * steps
    return np.asarray(points[lengths(gaps).min(axis=1) > 4 * ON_SURFACE_MM])


def _area(cell: _Cell) -> float:
    return sum(FreePlate.on(cell.patch, each, 1.0).volume for each in fitted_outlines(cell.figure, 1.0))


def _pierced(patch: FreePatch, hole: np.ndarray) -> shapely.Geometry | None:
    """A hole that is drawn flat goes through along its own normal. None if it is in another part of the surface."""
    size = float(np.linalg.norm(np.ptp(hole, axis=0)))
    if not patch.is_near(hole, size / 2).any():
        return None
    found, normal = patch.local(hole), np.linalg.svd(hole - hole.mean(axis=0), full_matrices=False)[2][-1]
    is_over = shapely.intersects_xy(_bounds(patch), found[:, :2])
    if not is_over.any() or np.abs(found[is_over, 2]).min() > size / 4:
        return None
    if np.ptp(hole @ normal) < ON_SURFACE_MM:
        for _ in range(4):
            rising = patch.normals(found[:, :2]) @ normal
            if np.abs(rising).min() < 0.1:
                return None
            found = patch.local(hole := hole - np.outer(found[:, 2] / rising, normal))
    return _within([found[:, :2]])


def _plates(patch: FreePatch, figure: shapely.Geometry, thickness: float, offset: float) -> Iterator[Plating]:
    for piece in (each for each in shapely.get_parts(figure) if each.area > each.length / 2):
        left, foot, right, top = piece.bounds
        plain = Outline.rectangle((left, right), (foot, top))
        plate = FreePlate.on(patch, plain, thickness)
        normal = units(patch.normals(plate.cells.mean(axis=1)).sum(axis=0))
        if np.ptp(levels := patch.at(plate.cells.reshape(-1, 2)) @ normal) < FLAT_MM:
            plane = axes_about(normal.round(9) * round(float(levels.mean()), 4), units(normal.round(9)))
            rim = piece.segmentize(STEP_MM)
            rim = shapely.set_coordinates(rim, plane.local_points(patch.at(shapely.get_coordinates(rim)))[:, :2])
            yield from (FlatPlate(plane, each, thickness, offset) for each in fitted_outlines(rim.simplify(0.01)))
            continue
        is_plain = not piece.interiors and plain.area - piece.area < FLAT_MM * piece.length
        for outline in [plain] if is_plain else fitted_outlines(piece.simplify(0.01)):
            yield replace(FreePlate.on(patch, outline, thickness), offset=offset)
