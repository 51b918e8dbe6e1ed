"""Solids that may be flat plates, straight profiles, or plate that is bent about one direction."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arc_fitting import fitted_outlines
from hullsmith.models.geometry.outline import Motion, Outline
from hullsmith.models.geometry.placement import Placement, as_vector
from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.bent_plate import BentPlate
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.models.step.boundaries import Boundary
from hullsmith.models.step.sections import Match, gauge, matches, named
from hullsmith.models.step.shadows import axes, distinct, is_along, is_edge_on, outlines_of, shadow, tidy
from hullsmith.models.step.strips import Strip, strip_of
from hullsmith.parametric.profiles import THICKNESS_RANGE_MM

# A strip that is deeper, or more slender, is a web.
DEEPEST_FLAT_BAR_MM, FLAT_BAR_SLENDERNESS = 450.0, 30.0
# A leg that is so many times as wide as it is thick is folded from plate.
FOLDED = 25.0
# A face whose area is this far from the plate's is not its outline.
BEVELLED = 3e-4
LEVEL_MM = 0.03


def is_plate_like(thickness: float, outline: Outline) -> bool:
    """A block is not, nor is a bent plate that is seen from its edge."""
    breadth = 2 * outline.area / outline.polygon.length
    is_stout = thickness > 50 and max(outline.size) < 10 * thickness
    return (
        THICKNESS_RANGE_MM[0] <= thickness <= THICKNESS_RANGE_MM[1]
        and breadth >= (1.5 if is_stout else 0.7) * thickness
    )


def flat_plates(boundary: Boundary) -> Iterator[FlatPlate]:
    """With bevelled edges, its outline is taken at half its thickness."""
    for normal in distinct((face.normal, face.area) for face in boundary.faces)[:2]:
        sides = [face for face in boundary.faces if face.normal @ normal > 1 - 1e-8]
        backs = [face for face in boundary.faces if face.normal @ normal < 1e-8 - 1]
        levels = boundary.points @ normal
        thickness, areas = gauge(float(np.ptp(levels))), [sum(face.area for face in each) for each in (sides, backs)]
        if not sides or abs(sum(areas) / 2 * thickness / boundary.bulk.volume - 1) > 0.05:
            continue
        if any(np.ptp([face.points[0] @ normal for face in each] or 0) > 0.01 for each in (sides, backs)):
            continue
        chords = [line.points[1] - line.points[0] for line in sides[0].loops[0] if len(line.points) == 2]
        start = sides[0].points[0]
        middle = start + normal * (levels.min() + thickness / 2 - start @ normal)
        plane = axes(middle, normal, max(chords, key=lambda chord: round(chord @ chord, 2), default=None))
        if not ((outline := shadow(sides, plane)) and is_plate_like(thickness, outline)):
            continue
        if abs(outline.area * thickness / boundary.bulk.volume - 1) > BEVELLED:
            outline = shadow(boundary.sliced(plane, outline.bounds(20 * thickness)), plane)
        if not outline:
            continue
        yield FlatPlate.centred(plane, outline, thickness)
        # Edges that are prepared for welding: square ones that leave the same steel.
        if abs(spare := (outline.area - boundary.bulk.volume / thickness) / outline.polygon.length) < thickness / 2:
            for each in fitted_outlines(outline.polygon.buffer(-spare, join_style="mitre"))[:1]:
                yield FlatPlate.centred(plane, each, thickness)


def with_whole_edges(plate: FlatPlate, boundary: Boundary) -> FlatPlate:
    """As far as its bevels reach, which is where it meets its neighbours."""
    outline = shadow(boundary.faces, plate.placement)
    return replace(plate, outline=outline) if outline else plate


def is_bevelled(plate: FlatPlate, boundary: Boundary) -> bool:
    leanings = (abs(face.normal @ plate.placement.normal) for face in boundary.faces)
    return any(0.05 < each < 0.999 for each in leanings)


def flat_bars(plate: FlatPlate) -> Iterator[Bar]:
    """The strip on each of its long edges."""
    (length, height), (foot, top), own = plate.outline.size, plate.outline.extent[1], plate.placement
    is_strip = length >= 1.5 * height and plate.outline.area > 0.65 * length * height
    if is_strip and 0.99 * plate.thickness < height <= min(DEEPEST_FLAT_BAR_MM, FLAT_BAR_SLENDERNESS * plate.thickness):
        profile = named("flat", height, plate.thickness, plate.thickness)
        for level, way in ((foot, 1.0), (top, -1.0)):
            outline = plate.outline.moved(Motion((1.0, 0.0), (0.0, way), (0.0, -way * level)))
            if sum(end - start for start, end in outline.spans(1, 0.01)) > length / 2:
                place = Placement(own.point(0, level), own.u, own.direction(0, way))
                yield Bar(place, _levelled(outline, profile.height), profile)


def drawn_shapes(boundary: Boundary) -> Iterator[list[Bar] | list[BentPlate]]:
    """Each list is the ways in which one section can stand."""
    lines = (line for line in boundary.lines if len(line.points) == 2)
    ways = [(line.points[1] - line.points[0], line.length) for line in lines]
    ways += [(face.round.axis, face.area**0.5) for face in boundary.faces if face.round and face.kind == "cylinder"]
    whole = sum(face.area for face in boundary.faces)
    for along in distinct(ways)[:3]:
        if sum(face.area for face in boundary.faces if is_edge_on(face, along)) < whole / 2:
            continue
        across = axes(boundary.points[0], along)
        section = shadow(boundary.faces, across)
        if section is None or section.area * np.ptp(boundary.points @ along) > 4 * boundary.bulk.volume:
            continue
        sides = _cutting_ways(boundary, along)
        ups = tuple(across.components(as_vector(np.cross(side, along)))[:2] for side in sides[:1])
        strip, found = strip_of(section), [each for each in matches(section, ups) if each.profile.family != "flat"]
        # No mill rolls so thin a leg.
        is_folded = strip and any(each.profile.width > FOLDED * each.profile.flange_thickness > 0 for each in found[:1])
        if not is_folded and (bars := [bar for each in found if (bar := _bar(boundary, across, each))]):
            yield bars
        if strip and (len(strip.path) > 2 or strip.path[0][2]):
            yield from ([plate] for plate in _bent_plates(boundary, across, strip, sides))


def _cutting_ways(boundary: Boundary, along: np.ndarray) -> list[np.ndarray]:
    """The directions, square to its length, in which its ends and holes may have been cut."""
    cuts = [face for face in boundary.faces if not is_edge_on(face, along)]
    ways = [(face.round.axis if face.round else np.cross(face.normal, along), face.area) for face in cuts]
    return distinct((way, area) for way, area in ways if abs(way @ along) < 1e-5)


def _bar(boundary: Boundary, across: Placement, match: Match) -> Bar | None:
    (up, toe, foot), height = match.stance, match.profile.height
    web, side = (np.array(across.direction(*each)) for each in (up, toe))
    plane = axes(np.array(across.point(*foot)), side, np.cross(web, side))
    is_round = match.profile.family in ("tube", "round", "half_round")
    outline = _between_ends(boundary, plane, height) if is_round else shadow(boundary.faces, plane)
    is_stub = outline is None or (match.profile.is_convex and outline.size[0] < height)
    return None if is_stub or not outline else Bar(plane, _levelled(outline, height), match.profile)


def _between_ends(boundary: Boundary, plane: Placement, height: float) -> Outline | None:
    """A round face has no edge where it turns out of sight."""
    ends = [face for face in boundary.faces if not is_edge_on(face, np.array(plane.u))]
    cuts = [shapely.LineString(plane.local_points(line.points)[:, :2]) for face in ends for line in face.loops[0]]
    first, _, last, _ = shapely.total_bounds(cuts).tolist()
    whole = shapely.box(first, 0, last, height)
    if all(is_along(face.normal, np.array(plane.u)) for face in ends):
        return Outline.rectangle((first, last), (0, height))
    left = whole.difference(shapely.union_all(shapely.buffer(cuts, LEVEL_MM, cap_style="square", join_style="mitre")))
    middle = max(shapely.get_parts(left), key=lambda each: each.area).buffer(LEVEL_MM, join_style="mitre")
    return next(iter(outlines_of(middle.intersection(whole).simplify(0.004), ends, plane)), None)


def _levelled(outline: Outline, height: float) -> Outline:
    def level(up: float) -> float:
        return next((each for each in (0.0, height) if abs(up - each) < LEVEL_MM), up)

    outer = arcs.without_repeats([(run, level(up), bulge) for run, up, bulge in outline.outer], 1e-3)
    return replace(outline, outer=outer)


def _bent_plates(boundary: Boundary, across: Placement, strip: Strip, sides: list[np.ndarray]) -> Iterator[BentPlate]:
    """Its outline is seen the way that it was cut, or else square to a flat of it or to its chord."""
    edges = list(arcs.edges(strip.path, closed=False))
    flats = sorted((edge for edge in edges if not edge.bulge), key=lambda edge: -edge.length)
    chords = [arcs.Edge(strip.path[0][:2], strip.path[-1][:2], 0.0), *flats]
    square = [np.array(across.direction(-b, a)) for a, b in (edge.heading(0) for edge in chords)]
    # Corrugations lie between their flanges.
    square.sort(key=lambda way: round(float(np.ptp(boundary.points @ way))))
    slanted = [np.array(across.direction(*cut)) for cut in strip.cuts if cut]
    along, tried = np.array(across.normal), [*sides[:2], *slanted, *square]
    for normal in [way for index, way in enumerate(tried) if not any(is_along(way, each) for each in tried[:index])][
        :5
    ]:
        plane = axes(np.array(across.origin), tidy(normal), along)
        turn = Motion(*(plane.components(each)[1:] for each in (across.u, across.v)))
        is_trimmed = [cut is not None and is_along(np.array(across.direction(*cut)), normal) for cut in strip.cuts]
        path = turn.contour(strip.extended((2 * strip.thickness * is_trimmed[0], 2 * strip.thickness * is_trimmed[1])))
        path = path if path[0][0] < path[-1][0] else arcs.backwards(path)
        path = tuple((round(v, 6), round(up, 6), bulge) for v, up, bulge in path)
        is_rising = all(edge.heading(end)[0] > -1e-6 for edge in arcs.edges(path, closed=False) for end in (0, 1))
        if is_rising and (outline := shadow(boundary.faces, plane)):
            plate = BentPlate(plane, outline, path, strip.thickness, -strip.thickness / 2)
            if not any(is_trimmed) and math.isclose(outline.area, outline.bounds().area, rel_tol=1e-6):
                plate = BentPlate.drawn(plane, path, outline.extent[0], plate.thickness, plate.offset)
            yield plate
