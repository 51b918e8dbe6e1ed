"""Booleans on outlines. Shapely works on chords; the arcs are then put back exactly."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import compress

import numpy as np
import shapely

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import SAGITTA_MM, Circle, Contour, Point, Vertex
from hullsmith.models.geometry.outline import Outline, Span

# A fixed grid makes edges that should coincide do so, whatever rounding they have been through.
GRID_MM = 1e-4
ON_CIRCLE_MM = 1.5 * SAGITTA_MM
NOTHING_MM = 3 * SAGITTA_MM
HAIR_MM = 1.0
STRAIGHT = -1
MANY_CIRCLES, SHORT_EDGE_MM = 8, 10.0


@lru_cache(maxsize=4096)
def subtract(outline: Outline, cutters: tuple[Outline, ...]) -> tuple[Outline, ...]:
    """What is left, piece by piece from left to right."""
    cutters = tuple(each for each in cutters if all(map(_overlap, each.extent, outline.extent)))
    if not cutters:
        return (outline,)
    touched = _touched_holes(outline, cutters)
    cut = Outline(outline.outer, tuple(compress(outline.holes, touched))) if not all(touched) else outline
    pieces = with_arcs(shapely.difference(_figure(cut), _union(cutters), grid_size=GRID_MM), (cut, *cutters))
    spared = [hole for hole, is_touched in zip(outline.holes, touched, strict=True) if not is_touched]
    return tuple(_with_own_holes(piece, spared) for piece in pieces) if spared else pieces


def _touched_holes(outline: Outline, cutters: Sequence[Outline]) -> list[bool]:
    """The others are set aside: as chords they would be most of the work."""
    if not outline.holes:
        return []
    holes, boxes = outline.hole_extents[:, None], np.array([each.extent for each in cutters])[None]
    meets = (holes[..., 0] <= boxes[..., 1] + 1) & (boxes[..., 0] <= holes[..., 1] + 1)
    return list(meets.all(axis=2).any(axis=1).tolist())


def _with_own_holes(piece: Outline, holes: Sequence[Contour]) -> Outline:
    within = shapely.contains_xy(piece.polygon, np.array([hole[0][:2] for hole in holes]))
    return Outline(piece.outer, (*piece.holes, *compress(holes, within)))


@lru_cache(maxsize=4096)
def intersect(first: tuple[Outline, ...], second: tuple[Outline, ...]) -> tuple[Outline, ...]:
    shared = shapely.intersection(_union(first), _union(second), grid_size=GRID_MM)
    return with_arcs(shared, (*first, *second))


def unite(outlines: Sequence[Outline]) -> tuple[Outline, ...]:
    return with_arcs(_union(outlines), outlines)


def welded(figures: Sequence[shapely.Geometry], reach: float = 0.01) -> shapely.Geometry:
    """The union of figures whose edges coincide but for rounding."""
    return shapely.union_all(shapely.buffer(figures, reach, join_style="mitre")).buffer(-reach, join_style="mitre")


def without_gaps(figure: shapely.Geometry, width: float) -> shapely.Geometry:
    """With the gaps filled that are narrower."""
    return figure.buffer(width / 2, join_style="mitre").buffer(-width / 2, join_style="mitre")


def without_hairs(outline: Outline) -> tuple[Outline, ...]:
    """Two cutters that follow one curve, each in its own chords, leave a hair of steel between them."""
    figure = _figure(outline)
    core = figure.buffer(-HAIR_MM / 2, join_style="mitre").buffer(HAIR_MM / 2 + SAGITTA_MM, join_style="mitre")
    if figure.length - core.length < 2 * SHORT_EDGE_MM:
        return (outline,)
    return with_arcs(shapely.intersection(figure, valid(core), grid_size=GRID_MM), (outline,))


def _overlap(one: Span, other: Span) -> bool:
    return one[0] < other[1] and other[0] < one[1]


def _union(outlines: Sequence[Outline]) -> shapely.Geometry:
    if len(outlines) == 1:
        return _figure(outlines[0])
    return _areas(shapely.union_all([*map(_figure, outlines)], grid_size=GRID_MM))


def _figure(outline: Outline) -> shapely.Geometry:
    """The chords of two arcs that meet at a very fine angle may cross."""
    return valid(outline.polygon) if outline.circles else outline.polygon


def valid(figure: shapely.Geometry) -> shapely.Geometry:
    return figure if figure.is_valid else shapely.make_valid(figure, method="structure", keep_collapsed=False)


def _areas(geometry: shapely.Geometry) -> shapely.MultiPolygon:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return shapely.MultiPolygon([part for part in parts if part.geom_type == "Polygon" and part.area > 0])


def with_arcs(geometry: shapely.Geometry, sources: Iterable[Outline] = ()) -> tuple[Outline, ...]:
    """Outlines of a shapely figure, with arcs wherever it follows an arc of one of the sources."""
    known = {tuple(round(value, 3) for value in circle): circle for each in sources for circle in each.circles}
    circles = list(known.values())
    outlines: list[Outline] = []
    for polygon in _areas(geometry).geoms:
        outer = _contour(polygon.exterior, circles)
        if outer:
            holes = filter(None, (_contour(ring, circles) for ring in polygon.interiors))
            found = Outline(outer, tuple(holes))
            # Among the many flat arcs of a shaped hull, a short chord may be taken for the wrong one.
            is_tangled = len(circles) > MANY_CIRCLES and not found.polygon.is_valid
            outlines += _untangled(found, polygon) if is_tangled else [found]
    return tuple(sorted(outlines, key=lambda outline: [round(span[0], 3) for span in outline.extent]))


def _untangled(outline: Outline, polygon: shapely.Polygon) -> tuple[Outline, ...]:
    """Without the short edge that makes it cross itself, or else in chords."""
    for index, edge in enumerate(arcs.edges(outline.outer)):
        for drop in (index, (index + 1) % len(outline.outer)) if edge.length < SHORT_EDGE_MM else ():
            mended = Outline(outline.outer[:drop] + outline.outer[drop + 1 :], outline.holes)
            if (
                len(mended.outer) > 2
                and mended.polygon.is_valid
                and mended.polygon.difference(polygon.buffer(0.1)).area < 1
            ):
                return (mended,)
    return with_arcs(polygon.simplify(SAGITTA_MM))


def _contour(ring: shapely.LinearRing, circles: list[Circle]) -> Contour | None:
    coordinates = shapely.get_coordinates(ring)[:: 1 if ring.is_ccw else -1]
    points: list[Point] = [(x, y) for x, y in coordinates[:-1].tolist()]
    carriers = _carriers(coordinates, circles)
    corners = [i for i in range(len(points)) if carriers[i] == STRAIGHT or carriers[i] != carriers[i - 1]]
    if not corners:
        x, y, radius = circles[carriers[0]]
        is_whole = ring.length > 6 * radius and shapely.Polygon(ring).area > radius**2
        return Outline.circle(radius, (x, y)).outer if is_whole else None
    exact = {i: _onto_circles(points, i, carriers, circles) for i in corners}
    vertices: list[Vertex] = []
    for first, last in zip(corners, [*corners[1:], corners[0]], strict=True):
        if carriers[first] == STRAIGHT:
            vertices.append((*exact[first], 0.0))
            continue
        between = points[first + 1 : last] if last > first else points[first + 1 :] + points[:last]
        vertices += _arc(circles[carriers[first]], [exact[first], *between, exact[last]])
    contour = _tidied(vertices)
    is_sliver = len(contour) < 2 or arcs.signed_area(contour) < NOTHING_MM * ring.length / 2
    return None if is_sliver else contour


def _carriers(coordinates: np.ndarray, circles: list[Circle]) -> list[int]:
    """For each edge of a closed ring, the index of the circle that it is a chord of."""
    if not circles:
        return [STRAIGHT] * (len(coordinates) - 1)
    table = np.array(circles)
    middles = (coordinates[:-1] + coordinates[1:]) / 2

    def distances(points: np.ndarray) -> np.ndarray:
        radii = np.hypot(points[:, :1] - table[:, 0], points[:, 1:] - table[:, 1])
        return np.asarray(np.abs(radii - table[:, 2]))

    at_ends = distances(coordinates)
    misfit = at_ends[:-1] + at_ends[1:]
    is_chord = np.maximum(np.maximum(at_ends[:-1], at_ends[1:]), distances(middles)) < ON_CIRCLE_MM
    best = np.where(is_chord, misfit, np.inf).argmin(axis=1)
    return list(np.where(is_chord.any(axis=1), best, STRAIGHT).tolist())


def _onto_circles(points: list[Point], index: int, carriers: list[int], circles: list[Circle]) -> Point:
    """The true crossing of two edges, where shapely found that of a chord."""
    sides = [(carriers[index - 1], points[index - 1]), (carriers[index], points[(index + 1) % len(points)])]
    x, y = start = points[index]
    if all(carrier == STRAIGHT for carrier, _ in sides):
        return start
    for _ in range(3):
        rows = []
        for carrier, neighbour in sides:
            if carrier == STRAIGHT:
                length = math.dist(start, neighbour)
                a, b = (start[1] - neighbour[1]) / length, (neighbour[0] - start[0]) / length
                rows.append((a, b, a * (x - start[0]) + b * (y - start[1])))
            else:
                circle = circles[carrier]
                distance = math.dist((x, y), circle[:2])
                rows.append(((x - circle.x) / distance, (y - circle.y) / distance, distance - circle.radius))
        (a, b, first), (c, d, second) = rows
        determinant = a * d - b * c
        if abs(determinant) < 0.01:  # tangent: the point is the arc's own end
            return start
        x, y = x - (d * first - b * second) / determinant, y - (a * second - c * first) / determinant
    return round(x, 6), round(y, 6)


def _arc(circle: Circle, points: list[Point]) -> list[Vertex]:
    angles = np.unwrap([circle.angle(point) for point in points])
    sweep = float(angles[-1] - angles[0])
    if circle.radius * sweep**2 / 8 < GRID_MM:
        return [(*points[0], 0.0)]
    if abs(sweep) <= math.pi + 1e-3:
        return [(*points[0], math.tan(sweep / 4))]
    return [(*points[0], math.tan(sweep / 8)), (*circle.at(angles[0] + sweep / 2), math.tan(sweep / 8))]


def _tidied(vertices: list[Vertex]) -> Contour:
    """Without edges too short to cut, spikes of no width, and corners that turn nothing."""
    kept = list(arcs.without_repeats(vertices, NOTHING_MM))
    index = 0
    while index < len(kept) and len(kept) > 2:
        (x0, y0, arriving), (x, y, leaving), (x1, y1, _) = (
            kept[index - 1],
            kept[index],
            kept[(index + 1) % len(kept)],
        )
        longest = max(math.hypot(x - x0, y - y0), math.hypot(x1 - x, y1 - y), math.hypot(x1 - x0, y1 - y0))
        is_spike = (x - x0) * (x1 - x) + (y - y0) * (y1 - y) < 0
        width = abs((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0)) / (longest or 1)
        if not (arriving or leaving) and width <= (NOTHING_MM if is_spike else 10 * GRID_MM):
            del kept[index]
            index = max(index - 1, 0)
        else:
            index += 1
    return arcs.without_repeats(kept, NOTHING_MM)
