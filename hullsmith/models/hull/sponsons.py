"""A sponson's section, held against the hull that it stands on."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from hullsmith.errors import InputError
from hullsmith.models.geometry.outline import Span
from hullsmith.models.hull.cylinder import CylinderForm
from hullsmith.models.hull.form import HullForm, figure_at
from hullsmith.models.hull.prismatic import PrismaticForm
from hullsmith.models.hull.widening import SponsonBody
from hullsmith.parametric.schema.conversions import Sponson
from hullsmith.parametric.schema.fields import LEAST_EXTENT_MM

# A section this near the hull lies on it, as the shell plating between them is no gap.
ON_THE_HULL_MM = 25.0
STATIONS = 13


def sponson_bodies(name: str, keys: Sponson, hull: HullForm | None, lengths: Sequence[Span]) -> Iterator[SponsonBody]:
    """One for each side and each of the lengths."""
    if hull is None or isinstance(hull, CylinderForm):
        raise InputError("needs a ship's hull to stand on; give ship.length, ship.breadth and ship.depth")
    if isinstance(hull, PrismaticForm) and not hull.length:
        raise InputError("is missing, and a sponson needs it", key="ship.length", is_absolute=True)
    section = typed_section(keys)
    along = hull.triangles()[..., 0]
    aft, bow = along.min(), along.max()
    if keys.x[0] < aft - 1 or keys.x[1] > bow + 1:
        raise InputError(f"reaches beyond the hull, which runs from {aft:.0f} to {bow:.0f} mm; shorten it", key="x")
    figures = [figure_at(hull, x) for x in np.linspace(keys.x[0] + 1, keys.x[1] - 1, STATIONS).tolist()]
    if all(section.difference(each).buffer(-LEAST_EXTENT_MM / 4).is_empty for each in figures):
        raise InputError("lies within the hull; give its corners as [y, z], out to its own side", key="section")
    if all(section.boundary.intersection(each.buffer(ON_THE_HULL_MM)).length < 2 * LEAST_EXTENT_MM for each in figures):
        gap = min(section.distance(each) for each in figures if not each.is_empty)
        problem = f"stands {gap:.0f} mm off the hull" if gap > ON_THE_HULL_MM else "only grazes the hull"
        raise InputError(f"{problem}; let it reach the hull's moulded side, or into the hull", key="section")
    section = _grown_to_the_hull(section, figures)
    for sense in (1, -1) if keys.mirror else (1,):
        yield from (
            SponsonBody(name, hull, x, shapely.transform(section, np.array([sense, 1]).__mul__)) for x in lengths
        )


def typed_section(keys: Sponson) -> shapely.Polygon:
    section = shapely.remove_repeated_points(shapely.Polygon(keys.section))
    if not section.is_valid:
        raise InputError("crosses itself or has no area; list the corners in their order round the edge", key="section")
    if section.buffer(-LEAST_EXTENT_MM / 2).is_empty:
        problem = f'is nowhere {LEAST_EXTENT_MM:g} mm wide. A bare length is in mm; for metres write "7.5 m"'
        raise InputError(problem, key="section")
    if keys.mirror and section.bounds[0] < 0 < section.bounds[2]:
        raise InputError("would overlap the section itself; give one side of the centreline", key="mirror")
    return section.simplify(0.5)


def _grown_to_the_hull(section: shapely.Polygon, figures: Sequence[shapely.Geometry]) -> shapely.Polygon:
    """Each edge that lies on the hull, or just off it, is carried into it, so that no slit is left between them."""
    ring, strips = shapely.get_coordinates(shapely.orient_polygons(section).exterior), []
    grown = [each.buffer(1) for each in figures]
    for start, end in pairwise(ring):
        outward = (end - start)[::-1] * (1, -1) / np.linalg.norm(end - start)
        beyond = shapely.LineString([start + ON_THE_HULL_MM * outward, end + ON_THE_HULL_MM * outward])
        strip = shapely.MultiPoint([start, end, *beyond.coords]).convex_hull
        if all(each.covers(beyond) for each in grown):
            strips.append(strip)
    return shapely.union_all([section, *strips]).simplify(1e-6)
