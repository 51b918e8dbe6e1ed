"""The curved plates of an OCX file that have an exact form: bent one way, cylindrical, conical or spherical."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from hullsmith.models.builders.ocx.curves import Piece, chain, points_of, projected, unit, vector
from hullsmith.models.builders.ocx.surfaces import cone_of
from hullsmith.models.derived.flat_patterns import flat_pattern
from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import Contour, Edge
from hullsmith.models.geometry.booleans import subtract, with_arcs
from hullsmith.models.geometry.outline import FULL_TURN, Outline
from hullsmith.models.geometry.placement import Placement, axes_about, horizontal_plane
from hullsmith.models.shapes.bent_plate import BentPlate
from hullsmith.models.shapes.conical_plate import ConicalPlate
from hullsmith.models.shapes.contract import Plating
from hullsmith.models.shapes.rolled_plate import RolledPlate
from hullsmith.parametric.ocx_document import Document, Element, child, required, tag

ON_SURFACE_MM = 2.0
PARALLEL = 0.9999
SAME_AREA_SHARE = 0.004
# The CAD kernel may fail to trim a plate of several arcs by an outline that only just touches its end.
CLEAR_MM = 0.1


def on_its_surface(
    document: Document,
    surface: Element,
    contour: list[Piece],
    holes: list[list[Piece]],
    thickness: float,
    offset: float,
) -> list[Plating]:
    """Nothing unless it is one of those kinds on the surface that the file gives it."""
    kind = tag(surface)
    if kind == "Sphere3D" and not holes:
        centre, radius = document.point(required(surface, "Origin")), document.value(surface, "Radius")
        return _dome(centre, radius, contour, thickness, offset)
    if kind in ("Cylinder3D", "Cone3D"):
        axis, radius, slope = cone_of(document, surface)
        return _cylinder(axis, radius, contour, holes, thickness, offset, slope)
    if kind == "ExtrudedSurface" and (sweep := child(surface, "Sweep")) is not None:
        along, base = document.direction(required(sweep, "Vector3D")), chain(document, required(surface, "BaseCurve"))
        own = (_in_the_sense_of(base, run) for way, run in _own_bases(contour) if abs(way @ along) > PARALLEL)
        for path in itertools.chain([base], own):
            if found := _bent(along, path, contour, holes, thickness, offset):
                return found
    return []


def by_its_contour(contour: list[Piece], holes: list[list[Piece]], thickness: float) -> list[Plating]:
    """Whatever the surface, the contour shows a plate that is bent one way. Its side is then unknown."""
    tries = (_bent(along, base, contour, holes, thickness, -thickness / 2) for along, base in _own_bases(contour))
    return next(filter(None, tries), [])


def between_circles(rims: Sequence[list[Piece]]) -> tuple[Placement, float, float, float] | None:
    """Of the tube or the cone that two circles about one axis bound: that axis, a radius, a slope and a height."""
    if len(rims) != 2 or any(piece.via is None for rim in rims for piece in rim):
        return None
    first, last = sorted((rim[0].circle()[0] for rim in rims), key=lambda centre: centre[::-1].round(1).tolist())
    if (height := math.dist(first, last)) < 1:
        return None
    axis = axes_about(first, unit(last - first).round(9))
    own = sorted((axis.local_points(points_of(rim)) for rim in rims), key=lambda points: points[0, 2])
    foot, top = (np.column_stack([np.hypot(*each[:, :2].T), each[:, 2]]) for each in own)
    if max(np.ptp(each, axis=0).max() for each in (foot, top)) > ON_SURFACE_MM:
        return None
    radius, other = (round(float(each[:, 0].mean()), 2) for each in (foot, top))
    return axis, radius, (other - radius) / height, height


def whole_turn(axis: Placement, radius: float, slope: float, height: float, thickness: float, offset: float) -> Plating:
    generator = Edge((radius, 0.0), (radius + slope * height, height), 0)
    return (ConicalPlate if slope else RolledPlate).turned(axis, generator, FULL_TURN, thickness, offset)


def _own_bases(contour: list[Piece]) -> Iterator[tuple[np.ndarray, list[Piece]]]:
    """The directions of its longest straight edges, each with the longest run of edges across it."""
    ways: list[np.ndarray] = []
    for line in sorted((each for each in contour if each.via is None), key=lambda each: -math.dist(*each[:2]))[:8]:
        along = unit(line.end - line.start)
        if any(abs(way @ along) > PARALLEL for way in ways):
            continue
        ways.append(along)
        is_across = [abs(unit(piece.end - piece.start) @ along) < PARALLEL for piece in contour]
        turned = is_across.index(False)
        runs = itertools.groupby(
            zip(is_across[turned:] + is_across[:turned], contour[turned:] + contour[:turned], strict=True),
            key=lambda each: each[0],
        )
        across = ([piece for _, piece in run] for is_run_across, run in runs if is_run_across)
        yield along, max(across, key=lambda run: math.dist(run[0].start, run[-1].end))


def _in_the_sense_of(base: list[Piece], run: list[Piece]) -> list[Piece]:
    points = points_of(base)
    shares = np.linspace(points[:-1], points[1:], 16, endpoint=False, axis=1).reshape(-1, 3)
    first, last = (np.linalg.norm(shares - end, axis=1).argmin() for end in (run[0].start, run[-1].end))
    return run if first <= last else [piece.backwards() for piece in reversed(run)]


def _outlines(rings: list[np.ndarray]) -> tuple[Outline, ...]:
    """The first, less the others."""
    outer, *holes = (with_arcs(shapely.make_valid(shapely.Polygon(ring.round(3)))) for ring in rings)
    return tuple(piece for each in outer for piece in subtract(each, tuple(one for hole in holes for one in hole)))


def _bent(
    along: np.ndarray,
    base: list[Piece],
    contour: list[Piece],
    holes: list[list[Piece]],
    thickness: float,
    offset: float,
) -> list[Plating]:
    """The normal is the sweep's direction crossed with the base curve's."""
    chord = base[-1].end - base[0].start
    if np.linalg.norm(across := chord - along * (chord @ along)) < 1:
        return []
    plane = Placement(vector(base[0].start), vector(along), vector(unit(across).round(12)))
    path: Contour = projected(base, plane.across, closed=False)
    trace = np.array(arcs.open_chords(path))
    rings = [plane.local_points(points_of(each)) for each in (contour, *holes)]
    line, seen = shapely.LineString(trace), shapely.points(rings[0][:, 1:])
    if shapely.distance(seen, line).max() > ON_SURFACE_MM or np.diff(trace[:, 0]).min() < -1e-3:
        return []
    unrolled = shapely.Polygon(np.column_stack([rings[0][:, 0], shapely.line_locate_point(line, seen)]))
    blank = BentPlate.drawn(plane, path, (0, 1), thickness, offset)
    # At the ends of the path the plate's edge is square to it, and so reaches a little further.
    spare = CLEAR_MM * (sum(bool(bulge) for *_, bulge in path) > 1) * np.array([-1, 1])
    for end, reach in zip(trace[[0, -1], 0], blank.outline.extent[1] + spare, strict=True):
        rings[0][np.abs(rings[0][:, 1] - end) < 0.05, 1] = reach
    # A contour can lie on a surface and not bound this plate in it: a cambered deck's lies on a channel too.
    whole = replace(blank, offset=-thickness / 2).with_outlines(_outlines([rings[0][:, :2]]))
    if abs(sum(flat_pattern(each).outline.area for each in whole) - unrolled.area) > SAME_AREA_SHARE * unrolled.area:
        return []
    return [*blank.with_outlines(_outlines([ring[:, :2] for ring in rings]))]


def _cylinder(
    axis: Placement,
    radius: float,
    contour: list[Piece],
    holes: list[list[Piece]],
    thickness: float,
    offset: float,
    slope: float = 0.0,
) -> list[Plating]:
    """Or a cone, whose radius grows by `slope` along the axis. Only if all its edges run round it or along it."""
    rings: list[np.ndarray] = []
    foot, top = np.sort(axis.local_points(points_of(contour))[:, 2])[[0, -1]].round(3).tolist()
    radius += slope * foot
    if slope and min(radius, radius + slope * (top - foot)) < 10 * thickness:
        return []
    for each in (contour, *holes):
        points = axis.local_points(points_of(each))
        ring = np.column_stack([radius * np.unwrap(np.arctan2(points[:, 1], points[:, 0])), points[:, 2]])
        if np.abs(np.diff(ring, axis=0)).min(axis=1).max() > 0.01:
            return []
        turns = math.floor((ring[:, 0].min() - (rings[0][:, 0].min() if rings else 0) + 0.01) / (math.tau * radius))
        rings.append(ring - (turns * math.tau * radius, 0))
    if slope:
        generator = Edge((radius, foot), (radius + slope * (top - foot), top), 0)
        return [ConicalPlate(axis, outline, generator, thickness, offset) for outline in _outlines(rings)]
    return [
        RolledPlate(
            axis, outline, Edge((radius, outline.extent[1][0]), (radius, outline.extent[1][1]), 0), thickness, offset
        )
        for outline in _outlines(rings)
    ]


def _dome(centre: np.ndarray, radius: float, contour: list[Piece], thickness: float, offset: float) -> list[Plating]:
    """Between two parallels and two meridians of an upright axis. A lone circle bounds the cap above it."""
    points = points_of(contour) - centre
    radii = np.hypot(points[:, 0], points[:, 1])
    latitudes, angles = np.arctan2(points[:, 2], radii), np.unwrap(np.arctan2(points[:, 1], points[:, 0])[radii > 1])
    is_square = all(
        abs(one[2] - other[2]) < 0.05 or abs(one[0] * other[1] - one[1] * other[0]) < 0.05 * radius
        for one, other in itertools.pairwise(points)
    )
    low, high = latitudes.min(), latitudes.max() if np.ptp(latitudes) > 1e-4 else math.pi / 2
    if not is_square or low < -1e-6:
        return []
    start, end = (
        (round(radius * math.cos(each), 6), round(float(centre[2]) + radius * math.sin(each), 6))
        for each in (low, high)
    )
    span = FULL_TURN if np.ptp(angles) > math.tau - 1e-4 else (float(angles.min()), float(angles.max()))
    axis = horizontal_plane(0).shifted(float(centre[0]), float(centre[1]))
    return [RolledPlate.turned(axis, Edge(start, end, math.tan((high - low) / 4)), span, thickness, offset)]
