"""Plating that lies in one surface, whichever components it belongs to, laid flat with its openings."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np
import shapely

from hullsmith.models.geometry.booleans import without_gaps
from hullsmith.models.geometry.convex import convex_figure
from hullsmith.models.geometry.placement import Box, Placement, Vector, dot, horizontal_plane, longitudinal_plane
from hullsmith.models.parts import Part
from hullsmith.models.roles import FITTINGS
from hullsmith.models.shapes.contract import Shape

PLATING_ROLES = ("plating", "stool", "inner_side", "deck", "inner_bottom", "bottom", "side", "floor", "girder")
LOOSE = "plate"
# Free and imported plates have their own moulded planes, which may be a thickness apart from their neighbour's.
SAME_PLANE_MM = 30.0
SEAM_MM = 2.0
EDGE_STEP_MM = 50.0


class Strake(NamedTuple):
    part: Part
    form: Shape

    @property
    def is_shaped(self) -> bool:
        """Whether it moves across the ship along its length, as a rake or a bow does."""
        return self.form.is_faired or abs(self.form.placement.normal[0]) > 1e-6


@dataclass(frozen=True)
class Stretch:
    """A bottom or a weather deck may be bent or knuckled, so its chart is the plan. A curved side's is the profile.

    `role` is `LOOSE` where all its plates are free or imported. `taken` are the plates that cut-outs took from it.
    """

    role: str
    chart: Placement
    sheets: Sequence[Strake]
    taken: Sequence[Strake] = ()
    seam: ClassVar[float] = SEAM_MM
    """The widest gap between two plates that is no opening."""

    def figure(self, form: Shape) -> shapely.Geometry:
        if form.is_faired:
            return seen_as(form, lambda points: self.chart.local_points(points)[:, :2])
        own = form.placement
        matrix = np.array([self.chart.components(own.u), self.chart.components(own.v)])[:, :2]
        origin = self.chart.local(own.origin)[:2]
        return shapely.transform(form.outline.polygon, lambda points: points @ matrix + origin)

    def place_of(self, point: Vector, reach: float) -> np.ndarray | None:
        """In a plan, of a point within that reach of its heights and over it or an opening in it."""
        rise = self.chart.normal[2]
        over = self.chart.local(point)[2] / rise if abs(rise) > 0.5 else 0.0
        at = np.array(self.chart.local((*point[:2], point[2] - over))[:2])
        is_level = self.box.low[2] - reach < point[2] < self.box.high[2] + reach
        return at if is_level and self.extent.covers(shapely.Point(at)) else None

    def _closed(self, figure: shapely.Geometry) -> shapely.Geometry:
        """Without the hairlines that rounding leaves at seams."""
        return without_gaps(figure, self.seam)

    def _union(self, sheets: Iterable[Strake]) -> shapely.Geometry:
        return shapely.union_all([self.figure(sheet.form) for sheet in sheets], grid_size=1e-3)

    @cached_property
    def plates(self) -> list[tuple[Part, shapely.Geometry]]:
        """Each member, and its figure in the chart."""
        by_member = _grouped((sheet.part.member, sheet) for sheet in self.sheets)
        return [(own[0].part, self._union(own)) for own in by_member]

    @cached_property
    def box(self) -> Box:
        return Box.around(corner for sheet in self.sheets for corner in sheet.form.moulded_box)

    @cached_property
    def region(self) -> shapely.Geometry:
        """Where there is plating."""
        return self._closed(shapely.union_all([figure for _, figure in self.plates], grid_size=1e-3))

    @cached_property
    def extent(self) -> shapely.Geometry:
        """The region with its openings. A deck that runs along each side only is open between them."""
        pieces = [self.region, self._union(self.taken)]
        for own in _grouped((sheet.part.component, sheet) for sheet in self.sheets if sheet.part.role == "deck"):
            if shapely.get_num_geometries(sides := self._closed(self._union(own))) > 1:
                pieces.append(convex_figure(shapely.get_coordinates(sides)))
        rims = shapely.get_exterior_ring(shapely.get_parts(self._closed(shapely.union_all(pieces, grid_size=1e-3))))
        return shapely.union_all(shapely.polygons(rims), grid_size=1e-3)

    @cached_property
    def openings(self) -> list[shapely.Polygon]:
        found = shapely.get_parts(shapely.difference(self.extent, self.region, grid_size=1e-3))
        return [each for each in found if not each.buffer(-self.seam).is_empty]


def seen_as(form: Shape, charted: Callable[[np.ndarray], np.ndarray]) -> shapely.Geometry:
    """The figure of plating in a chart that takes points of the ship."""
    figures = []
    for surface in form.surfaces():
        figure = surface.outline.polygon.segmentize(EDGE_STEP_MM)
        seen = shapely.set_coordinates(figure, charted(surface.carrier.at(shapely.get_coordinates(figure))))
        figures.append(shapely.make_valid(seen.simplify(0.05), method="structure", keep_collapsed=False))
    return shapely.union_all(figures, grid_size=1e-3)


def member_box(part: Part) -> Box:
    """Of the whole member that the part is a piece of."""
    boxes = [form.moulded_box for form in part.moulded]
    return Box.around(corner for box in boxes or [part.shape.box] for corner in box)


def stretches(parts: Sequence[Part]) -> Iterator[Stretch]:
    """Of the steel on board. Free and imported plates belong to any built plating that they continue."""
    on_board = _sheets(part for part in parts if part.status != "removed")
    taken, curved = (
        defaultdict(list),
        {sheet.part.place for sheet in on_board if _is_side(sheet.part) and sheet.is_shaped},
    )

    def is_in_profile(part: Part) -> bool:
        return _is_side(part) and part.place in curved

    def surface(sheet: Strake) -> object:
        return sheet.part.place if is_in_profile(sheet.part) else _surface(sheet)

    for sheet in _sheets(part for part in parts if part.status == "removed"):
        taken[sheet.part.component, surface(sheet)].append(sheet)
    loose = [sheet for sheet in on_board if _is_loose(sheet.part)]
    planes = np.array([(*_facing(sheet.form), _level(sheet.form)) for sheet in loose]).reshape(-1, 4)
    joined: set[int] = set()

    def stretch(role: str, own: Sequence[Strake]) -> Stretch:
        lowest = min(sheet.form.moulded_box.low[2] for sheet in own)
        chart = horizontal_plane(lowest) if _is_in_plan(own[0].part) else own[0].form.placement
        chart = longitudinal_plane(0) if is_in_profile(own[0].part) else chart
        keys = dict.fromkeys((sheet.part.component, surface(sheet)) for sheet in own)
        return Stretch(role, chart, own, [sheet for key in keys for sheet in taken[key]])

    for own in _grouped((surface(sheet), sheet) for sheet in on_board if not _is_loose(sheet.part)):
        built = stretch(own[0].part.role, own)
        more = _continuing(built, loose, planes)
        joined.update(more)
        yield stretch(built.role, [*own, *(loose[index] for index in more)]) if more else built
    for own in _grouped((_surface(sheet), sheet) for index, sheet in enumerate(loose) if index not in joined):
        yield stretch(LOOSE, own)


def _sheets(parts: Iterable[Part]) -> list[Strake]:
    return [
        Strake(part, form)
        for part in {part.member: part for part in parts}.values()
        if not (part.ending or part.is_flange or part.role in FITTINGS)
        if part.role in PLATING_ROLES or _is_loose(part)
        for form in part.moulded
        if not part.profile
        and (form.is_flat or (form.bend and _is_in_plan(part)) or (form.is_faired and part.role != "bilge"))
    ]


def _is_loose(part: Part) -> bool:
    return (part.is_finished and not part.is_surveyed) or part.role == LOOSE


def _is_side(part: Part) -> bool:
    return part.role == "side" and not (part.is_finished or part.is_end_plate)


def _is_in_plan(part: Part) -> bool:
    # A plan would shorten the spans on a rake.
    if part.is_surveyed and part.shape.is_flat and abs(part.shape.placement.normal[2]) < 0.99:
        return False
    return not _is_loose(part) and (part.role == "bottom" or (part.role, part.place) == ("deck", "deck"))


def _facing(form: Shape) -> Vector:
    """The same for both faces."""
    x, y, z = normal = form.placement.normal
    return normal if tuple(round(each, 3) for each in normal) > (0, 0, 0) else (-x, -y, -z)


def _level(form: Shape) -> float:
    return dot(form.placement.origin, _facing(form))


def _surface(sheet: Strake) -> object:
    """A key that the plates of one stretch share."""
    part, form = sheet
    if _is_in_plan(part):
        return part.role
    return LOOSE if _is_loose(part) else part.role, *(round(each, 3) for each in _facing(form)), round(_level(form))


def _continuing(built: Stretch, loose: Sequence[Strake], planes: np.ndarray) -> list[int]:
    """Those of the loose plates that lie in its surface and touch it, or touch one that does."""
    is_level = np.zeros(len(loose), bool)
    for sheet in (each for each in built.sheets if loose and each.form.is_flat):
        is_parallel = np.abs(planes[:, :3] - _facing(sheet.form)).max(axis=1) < 1e-3
        is_level |= is_parallel & (np.abs(planes[:, 3] - _level(sheet.form)) < SAME_PLANE_MM)
    figures = {index: built.figure(loose[index].form) for index in np.flatnonzero(is_level).tolist()}
    found: list[int] = []
    reached = built.region if figures else None
    while more := [index for index, figure in figures.items() if shapely.dwithin(figure, reached, SAME_PLANE_MM)]:
        found += more
        reached = shapely.union_all([figures.pop(index) for index in more])
    return found


def _grouped(keyed: Iterable[tuple[object, Strake]]) -> Iterable[list[Strake]]:
    groups = defaultdict(list)
    for key, sheet in keyed:
        groups[key].append(sheet)
    return groups.values()
