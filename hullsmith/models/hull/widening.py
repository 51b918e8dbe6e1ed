"""The one form that a hull and her sponsons float as. Any closed hull will do, also one whose faces cancel."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from hullsmith.models.geometry.booleans import unite
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.geometry.placement import Placement, X, Y, Z, transverse_plane, unit
from hullsmith.models.geometry.prism import TOUCH_MM, Prism, Slab
from hullsmith.models.hull.form import HullForm
from hullsmith.models.hull.shaped import ShapedForm, enclosed_by
from hullsmith.models.hull.triangles import below, plane_segments

# Each sponson is larger by a multiple of this, so that none of its faces lies in another's or in the hull's.
GROWN_MM = 0.0011


@dataclass(frozen=True, eq=False)
class SponsonBody:
    """One side's. `section` is in (y, z), and may reach into the hull."""

    name: str
    hull: HullForm
    x: Span
    section: shapely.Polygon

    def grown(self, number: int) -> Prism:
        by = GROWN_MM * (1 + number)
        outline = Outline.through(self.section.buffer(by, join_style="mitre").exterior.coords[:-1])
        return Prism(transverse_plane(0), outline, self.x[0] - by, self.x[1] + by)

    @cached_property
    def space(self) -> np.ndarray:
        """What it adds to the hull, as a closed surface."""
        surface, prism = self.hull.triangles(), self.grown(0)
        return np.concatenate([_parted(surface, prism)[1][:, ::-1], *_bare_faces(prism, surface, [])])

    def holds(self, points: np.ndarray) -> np.ndarray:
        """For points (points, 3). The hull's own inside is not taken off."""
        is_abreast = (self.x[0] < points[:, 0]) & (points[:, 0] < self.x[1])
        return np.asarray(is_abreast & shapely.contains_xy(self.section, points[:, 1:]))


class WidenedForm(ShapedForm):
    """Its triangles do not share their corners, so its sections are those of the hull and of each sponson together."""

    def __init__(self, hull: HullForm, bodies: Sequence[SponsonBody]) -> None:
        self._hull, self._prisms = hull, [body.grown(number) for number, body in enumerate(bodies)]
        self._names = ", ".join(dict.fromkeys(each.name for each in bodies))
        whole = hull.triangles()
        surface, faces = whole, []
        for prism in self._prisms:
            faces += _bare_faces(prism, whole, [each for each in self._prisms if each is not prism])
            surface = _parted(surface, prism)[0]
        super().__init__(np.concatenate([surface, *faces]), "", shortfall=getattr(hull, "shortfall", ""))

    @property
    def description(self) -> str:
        return f"{self._hull.description} With the sponsons {self._names}."

    def _section(self, plane: Placement) -> tuple[Outline, ...]:
        slab = Slab.plane(plane)
        return unite([*self._hull.section(plane), *(each for prism in self._prisms for each in prism.footprint(slab))])


def _triangles(figure: shapely.Geometry) -> np.ndarray:
    """(triangles, 3, 2), counter-clockwise."""
    pieces = shapely.orient_polygons(shapely.get_parts(shapely.constrained_delaunay_triangles(figure)))
    return np.asarray(shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3])


def _parted(surface: np.ndarray, prism: Prism) -> tuple[np.ndarray, np.ndarray]:
    """The triangles outside the prism, and those within it."""
    inside = []
    for corners in _triangles(prism.outline.polygon):
        limits = [(np.array(X), prism.high), (-np.array(X), -prism.low)]
        for start, end in pairwise([*corners, corners[0]]):
            outward = np.array(unit((0.0, end[1] - start[1], start[0] - end[0])))
            limits.append((outward, float(outward[1:] @ start)))
        outside = []
        for outward, level in limits:
            # A face in a plane between two cells belongs to one of them.
            outside.append(below(surface, -outward, -level - 1e-6)[0])
            surface = below(surface, outward, level + 1e-6)[0]
        inside.append(surface)
        surface = np.concatenate(outside)
    return surface, np.concatenate(inside)


def _faces(prism: Prism) -> Iterator[tuple[Placement, shapely.Geometry]]:
    """Each with its normal outward."""
    section = prism.outline.polygon
    yield transverse_plane(prism.high), section
    yield Placement((prism.low, 0.0, 0.0), Z, Y), shapely.transform(section, lambda points: points[:, ::-1])
    for edge in prism.outline.edges():
        plane = Placement((0.0, *edge.start), (0.0, *edge.heading(0)), X)
        yield plane, shapely.box(0, prism.low, edge.length, prism.high)


def _bare_faces(prism: Prism, hull: np.ndarray, others: Sequence[Prism]) -> list[np.ndarray]:
    """As triangles, where neither the hull nor another sponson covers them."""
    found = []
    for plane, face in _faces(prism):
        axes = plane.axes[:2]
        covered = [enclosed_by((plane_segments(hull, (hull - plane.origin) @ plane.normal) - plane.origin) @ axes.T)]
        thin = Slab(plane, -1.1 * TOUCH_MM, 1.1 * TOUCH_MM)
        covered += [each.polygon for other in others for each in other.footprint(thin)]
        bare = shapely.get_parts(face.difference(shapely.union_all(covered)))
        found += [_triangles(each) @ axes + plane.origin for each in bare if each.area > 0]
    return found
