"""Parting the old ship at the cut, and moving her fore body."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

from hullsmith.models.geometry.booleans import unite
from hullsmith.models.geometry.outline import Motion, Outline, merged, spans_without
from hullsmith.models.geometry.patches import Patch
from hullsmith.models.geometry.placement import Placement, X, added, are_parallel
from hullsmith.models.items import Item, KeptSolid
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.junctions.dividing import ENDLESS, box_region, halves
from hullsmith.models.panels import Panel
from hullsmith.models.parts import Part
from hullsmith.models.roles import FITTINGS, SHELL_ROLES
from hullsmith.models.shapes.contract import Shape
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.models.shapes.hull_plate import HullPlate
from hullsmith.models.shapes.outlined import Outlined
from hullsmith.parametric.schema.conversions import Lengthening

# A member that is no longer than this along the ship lies across her, and is not cut.
TRANSVERSE_MM = 400.0
ON_THE_CUT_MM = 0.5


@dataclass(frozen=True, eq=False)
class Parting:
    """`patches` lead from the mould before the cut to the mould after it."""

    cut: Lengthening
    patches: Mapping[Patch, Patch]

    def parts(self, parts: Sequence[Blank], panels: Sequence[Panel]) -> tuple[list[Blank], list[str]]:
        """As they lie afterwards; and the members across the ship that stand in the cut, and so were left whole."""
        places, pieces = self._places(parts, panels), cache(self._pieces)
        found, in_the_cut = [], []
        for part in parts:
            box = part.shape.box
            x = places.get(part.member, (box.low[0] + box.high[0]) / 2 if part.role in FITTINGS else None)
            if x is None:
                shapes = pieces(part.shape, False)
                forms = tuple(each for form in part.moulded for each in pieces(form, True))
            else:
                is_forward = x > self.cut.at + ON_THE_CUT_MM
                shapes = [self._shape(part.shape, is_forward)]
                forms = tuple(self._shape(form, is_forward) for form in part.moulded)
                in_the_cut += (
                    [part.member] if box.low[0] < self.cut.at < box.high[0] and part.role not in FITTINGS else []
                )
            for number, shape in enumerate(shapes, 1):
                found.append(replace(part, id=part.id + f"~{number}" * (len(shapes) > 1), shape=shape, moulded=forms))
        return found, list(dict.fromkeys(in_the_cut))

    def _places(self, parts: Sequence[Blank], panels: Sequence[Panel]) -> dict[str, float]:
        """For each member that moves whole, the x that decides: of its bulkhead, its host, or its own web."""
        walls = {(each.component, each.place): each for each in panels if are_parallel(each.placement.normal, X)}
        members: dict[str, list[Blank]] = defaultdict(list)
        for part in parts:
            members[part.member].append(part)
        places: dict[str, float] = {}
        for name, (first, *others) in members.items():
            boxes = [form.moulded_box for form in first.moulded] or [each.shape.box for each in (first, *others)]
            low, high = min(box.low[0] for box in boxes), max(box.high[0] for box in boxes)
            if (wall := walls.get((first.component, first.place))) and not wall.flat:
                places[name] = wall.placement.origin[0]
            elif first.host in places:
                places[name] = places[first.host]
            elif high - low <= TRANSVERSE_MM and _lies_across(first.shape):
                is_square = are_parallel(first.shape.placement.normal, X) and first.shape.has_flat_web
                places[name] = first.shape.placement.origin[0] if is_square else (low + high) / 2
        return places

    def _pieces(self, shape: Shape, whole_depth: bool) -> list[Shape]:
        low, high = shape.moulded_box.low[0], shape.moulded_box.high[0]
        if high < self.cut.at + ON_THE_CUT_MM or low > self.cut.at - ON_THE_CUT_MM:
            return [self._shape(shape, high >= self.cut.at + ON_THE_CUT_MM)]
        aft, fore = halves(shape, box_region((self.cut.at, ENDLESS[1])), whole_depth=whole_depth)
        return [*(self._shape(each, False) for each in aft), *(self._shape(each, True) for each in fore)]

    def _shape(self, shape: Shape, is_forward: bool) -> Shape:
        by = self.cut.length * is_forward
        if isinstance(shape, HullPlate) and shape.patch in self.patches:
            own, outline = _forward(shape.tangent, by), shape.outline.moved(Motion(shift=(by, 0.0)))
            return replace(shape, placement=own, tangent=own, outline=outline, patch=self.patches[shape.patch])
        if not by:
            return shape
        # Plates that shared a plane go on sharing it.
        if (
            isinstance(shape, Outlined)
            and (shift := _within(shape.placement, by))
            and (shift[0] or isinstance(shape, FlatPlate))
        ):
            return replace(shape, outline=shape.outline.moved(Motion(shift=shift)))
        return replace(shape, placement=_forward(shape.placement, by))

    def panels(self, panels: Sequence[Panel]) -> Iterator[Panel]:
        """One along the ship that the cut crosses runs on through the plug."""
        at, length = self.cut.at, self.cut.length
        for panel in panels:
            plate = FlatPlate.centred(panel.placement, panel.outline, 0.001)
            if (shift := _within(panel.placement, length)) is None:
                is_forward = plate.box.low[0] + plate.box.high[0] > 2 * (at + ON_THE_CUT_MM)
                yield replace(panel, placement=_forward(panel.placement, length * is_forward))
                continue
            pieces = self._pieces(plate, False)
            aft, fore = pieces[0], pieces[-1]
            outline = aft.outline
            if plate.box.low[0] < at - ON_THE_CUT_MM and plate.box.high[0] > at + ON_THE_CUT_MM:
                outline = max(
                    unite([aft.outline, *_bridges(plate, self.cut), fore.outline]), key=lambda each: each.area
                )
            apertures = tuple(
                replace(each, outline=each.outline.moved(Motion(shift=shift)))
                if panel.placement.point(*each.outline.polygon.centroid.coords[0])[0] > at
                else each
                for each in panel.apertures
            )
            yield replace(panel, outline=outline, apertures=apertures)

    def crosses(self, item: Item) -> bool:
        return item.extent is not None and item.extent[0] < self.cut.at < item.extent[1]

    def item(self, item: Item) -> Item:
        """Of one that the cut crosses, the share of its extent that lies forward moves. A solid moves whole."""
        x, y, z = item.coordinates
        if item.extent is None:
            return replace(item, coordinates=(x if x is None else self.cut.moved(x), y, z))
        aft, fore = item.extent
        if isinstance(item, KeptSolid) and x is not None:
            by = self.cut.moved(x) - x
            return replace(item, coordinates=(x + by, y, z), extent=(aft + by, fore + by))
        share = min(max((fore - self.cut.at) / (fore - aft), 0), 1) if fore > aft else float(fore > self.cut.at)
        moved = x if x is None else x + share * self.cut.length
        return replace(item, coordinates=(moved, y, z), extent=self.cut.stretched(item.extent))


def plug_notes(cut: Lengthening, parts: Sequence[Part], items: Sequence[Item]) -> Iterator[str]:
    """A plug without steel would float more and weigh nothing."""
    aft, fore = cut.plug
    steel = merged((part.shape.box.low[0], part.shape.box.high[0]) for part in parts if part.role in SHELL_ROLES)
    bare = sum(end - start for start, end in spans_without([cut.plug], steel))
    has_items = any(item.status == "new" and aft <= (item.coordinates[0] or 0) <= fore for item in items)
    if bare > TRANSVERSE_MM and not has_items:
        yield (
            f"CHECK: {bare / 1000:.3g} m of the plug, from x = {aft:.0f} to {fore:.0f} mm, have no shell plating "
            "and no item for their mass; add a [block] there"
        )


def _lies_across(shape: Shape) -> bool:
    """A short length of a longitudinal, or of plating, does not."""
    return shape.is_faired or shape.radius > 0 or not shape.runs_along(X) or abs(shape.placement.u[0]) < 0.1


def _forward(plane: Placement, by: float) -> Placement:
    return replace(plane, origin=added(plane.origin, X, by))


def _within(plane: Placement, by: float) -> tuple[float, float] | None:
    """That step forward in the plane's own coordinates, where one of them is the ship's x."""
    is_ships = plane.origin[0] == 0 and 1 in (abs(plane.u[0]), abs(plane.v[0]))
    return (by * plane.u[0], by * plane.v[0]) if is_ships else None


def _bridges(plate: FlatPlate, cut: Lengthening) -> Iterator[Outline]:
    """The plate's section at the cut, drawn through the plug."""
    axis = int(abs(plate.placement.v[0]) == 1)
    sense = (plate.placement.u, plate.placement.v)[axis][0]
    low, high = sorted(sense * x for x in (cut.at - 0.01, cut.at + cut.length + 0.01))
    for span in plate.outline.spans(axis, sense * cut.at):
        yield Outline.rectangle(*((span, (low, high)) if axis else ((low, high), span)))
