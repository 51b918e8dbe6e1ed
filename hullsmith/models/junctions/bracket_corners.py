"""The corners that two members make with each other, in which a bracket could stand."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from hullsmith.models.geometry.booleans import without_gaps
from hullsmith.models.geometry.placement import (
    Placement,
    Vector,
    X,
    Y,
    Z,
    added,
    are_parallel,
    cross,
    dot,
    scaled,
    unit,
)
from hullsmith.models.geometry.prism import Slab
from hullsmith.models.geometry.rows import units
from hullsmith.models.parts import Part
from hullsmith.models.shapes.contract import Profiled

MEETING_MM = 1.5
# Less than this of either member is a step, and no corner.
LEAST_ARM_MM = 40.0
# Of an arm's length: how far the steel under it may leave its chord.
MOST_SAG = 0.1
OPENINGS_DEGREES = 25.0, 155.0
OFF_SQUARE = 0.1


@dataclass(frozen=True, eq=False)
class Corner:
    """`rim` is the outline of the two members in the plane, from the corner round to it again."""

    plane: Placement
    rim: shapely.LineString
    figures: tuple[shapely.Geometry, shapely.Geometry]
    first_leads: bool
    """Whether the rim leaves the corner along the first member."""

    def arm(self, member: int, length: float) -> np.ndarray | None:
        """The points along so much of that member, if it reaches so far."""
        rim = self.rim if self.first_leads == (member == 0) else self.rim.reverse()
        points = shapely.get_coordinates(rim)
        beyond = np.flatnonzero(np.linalg.norm(points - points[0], axis=1) >= length - 1e-6)
        if not len(beyond):
            return None
        # Where the last side that it needs is so far from the corner.
        start, way = points[beyond[0] - 1] - points[0], units(points[beyond[0]] - points[beyond[0] - 1])
        step = math.sqrt(max((start @ way) ** 2 - start @ start + length**2, 0)) - start @ way
        points = np.r_[points[: beyond[0]], [points[0] + start + step * way]]
        line = shapely.LineString(points)
        is_straight = shapely.LineString(points[[0, -1]]).hausdorff_distance(line) <= MOST_SAG * length
        is_on = self.figures[member].buffer(2 * MEETING_MM).covers(line)
        return points if is_straight and is_on else None

    @property
    def is_hollow(self) -> bool:
        """Whether the members enclose an angle that a bracket can fill."""
        arms = [self.arm(member, LEAST_ARM_MM) for member in (0, 1)]
        if arms[0] is None or arms[1] is None:
            return False
        one, other = (complex(*(each[-1] - each[0])) for each in arms if each is not None)
        is_wide = OPENINGS_DEGREES[0] < abs(float(np.angle(other / one, deg=True))) < OPENINGS_DEGREES[1]
        return is_wide and not shapely.union_all(self.figures).intersects(shapely.Point(self._within(LEAST_ARM_MM / 2)))

    @property
    def middle(self) -> Vector:
        """A point a little way into the angle."""
        return self.plane.point(*self._within(LEAST_ARM_MM))

    def _within(self, reach: float) -> list[float]:
        ends = (self.rim.interpolate(each).coords[0] for each in (reach, -reach))
        return list(np.mean(list(ends), axis=0).tolist())


def corners(one: Sequence[Part], other: Sequence[Part], plane: Placement, thickness: float) -> Iterator[Corner]:
    slab = Slab(plane, -thickness / 2, thickness / 2)
    figures = _figure(one, slab), _figure(other, slab)
    whole = without_gaps(shapely.union_all(figures), MEETING_MM).simplify(0.02)
    for ring in shapely.get_rings(shapely.get_parts(whole)):
        points = shapely.get_coordinates(ring)[:-1]
        is_on_both = np.all([shapely.dwithin(figure, shapely.points(points), MEETING_MM) for figure in figures], axis=0)
        for start in np.flatnonzero(is_on_both).tolist():
            rim = shapely.LineString(np.r_[points[start:], points[: start + 1]])
            first, second = (figure.distance(rim.interpolate(LEAST_ARM_MM / 2)) for figure in figures)
            if (corner := Corner(plane, rim, figures, first < second)).is_hollow:
                yield corner


def _figure(parts: Sequence[Part], slab: Slab) -> shapely.Geometry:
    """A tube counts as full, since no bracket goes inside one."""
    figures = []
    for part in parts:
        steel = part.shape.cope if isinstance(part.shape, Profiled) else part.shape
        figure = shapely.union_all([each.polygon for each in steel.footprint(slab)])
        is_tube = part.is_tube or (part.profile and part.profile.is_hollow and part.shape.is_flat)
        figures.append(figure.convex_hull if is_tube else figure)
    return without_gaps(shapely.union_all(figures, grid_size=1e-4), MEETING_MM)


def bracket_planes(one: Part, other: Part, at: Vector | None) -> list[Placement]:
    """Where a bracket between the two would lie: in a web, through a tube's axis, or square to both."""
    bars = [part for part in (one, other) if part.ending or part.profile or part.is_tube]
    if turned := next((part for part in (one, other) if _axis(part)), None):
        return _through_the_axis(turned, [part for part in bars if part is not turned], at)
    if not bars:
        across = cross(one.shape.placement.normal, other.shape.placement.normal)
        return [_plane(at, across)] if at and math.hypot(*across) > OFF_SQUARE else []
    webs = [part.shape.placement for part in bars]
    if len(bars) == 1 or math.hypot(*(across := cross(webs[0].u, webs[1].u))) < OFF_SQUARE:
        return [webs[0], *([_plane(at, webs[0].u)] if at else [])]
    if in_line := [web for web in webs if abs(dot(web.normal, unit(across))) > 1 - OFF_SQUARE**2]:
        return in_line[:1]
    reaches = [part.shape.local_box.reach(part.shape.placement, unit(across)) for part in bars]
    level = (max(low for low, _ in reaches) + min(high for _, high in reaches)) / 2
    return [_plane(at or scaled(unit(across), level), across), *webs]


def _axis(part: Part) -> tuple[Vector, Vector] | None:
    """A point on it and its direction, of a round bar or of plating that is rolled about one."""
    own = part.shape.placement
    if part.profile and part.profile.family in ("tube", "round") and part.shape.is_flat:
        return own.point(0, part.profile.height / 2), own.u
    return None if part.shape.has_flat_web or part.profile else (own.origin, own.normal)


def _through_the_axis(turned: Part, bars: Sequence[Part], at: Vector | None) -> list[Placement]:
    centre, along = _axis(turned) or (turned.shape.placement.origin, Z)
    toward = [added(at, centre, -1)] if at else [(_axis(bar) or (centre, bar.shape.placement.u))[1] for bar in bars]
    normals = (cross(along, unit(way)) for way in toward or (X, Y, Z) if math.hypot(*way) > 0)
    return [_plane(centre, normal) for normal in normals if math.hypot(*normal) > (1e-3 if at else 0.7)]


def _plane(point: Vector, normal: Vector) -> Placement:
    normal = unit(normal)
    along = X if are_parallel(normal, Z) else unit(cross(Z, normal))
    return Placement(point, along, cross(normal, along))
