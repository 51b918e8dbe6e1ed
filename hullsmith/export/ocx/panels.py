"""Finished parts gathered into the panels that a CAD system edits: plating with its rim, seams, holes and members."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from hullsmith.export.ocx.flanges import Flange, as_flange
from hullsmith.models.builders.ocx.notches import passing_bars, without_slots
from hullsmith.models.geometry.arcs import Edge
from hullsmith.models.geometry.booleans import intersect, subtract, unite
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.rows import connected
from hullsmith.models.joints.joints import Joints
from hullsmith.models.parts import Part
from hullsmith.models.roles import FITTINGS
from hullsmith.models.shapes.bent_plate import BentPlate
from hullsmith.models.shapes.contract import Plating
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.models.shapes.hull_plate import HullPlate

# Edges this near each other are one.
SAME_MM = 0.2
SAME_AREA_SHARE = 1e-5


class Slot(NamedTuple):
    plate: Part
    bar: Part
    outline: Outline


class Plate(NamedTuple):
    """Its outline is as it was before its slots and its panel's holes were cut."""

    part: Part
    outline: Outline
    slots: Sequence[Slot] = ()


@dataclass(eq=False)
class Panel:
    """Its outline, with its holes, and those of its plates are in the chart of the first plate's shape."""

    plates: Sequence[Plate]
    outline: Outline
    stiffeners: list[Part] = field(default_factory=list)
    flanges: list[Flange] = field(default_factory=list)
    fittings: list[Part] = field(default_factory=list)

    @property
    def first(self) -> Part:
        return self.plates[0].part

    @property
    def name(self) -> str:
        return self.first.id

    @cached_property
    def shape(self) -> Plating:
        assert isinstance(self.first.shape, Plating)
        return self.first.shape.with_outlines([self.outline])[0] if self.plates[1:] else self.first.shape

    @cached_property
    def seams(self) -> list[Edge]:
        """Straight ones run on through the plates' corners."""
        if not self.plates[1:]:
            return []
        within = Outline(self.outline.outer).polygon.buffer(-SAME_MM, join_style="mitre")
        edges = [edge for plate in self.plates for edge in Outline(plate.outline.outer).edges()]
        edges = [edge for edge in edges if within.intersects(shapely.Point(edge.middle))]
        found = {tuple(np.round(edge.middle, 1)): edge for edge in edges if edge.bulge}
        lines = defaultdict(list)
        for start, end in (sorted(np.round(edge[:2], 4).tolist()) for edge in edges if not edge.bulge):
            along = np.subtract(end, start) / np.linalg.norm(np.subtract(end, start))
            lines[*along.round(4), round(along[0] * start[1] - along[1] * start[0], 1)].append((start, end))
        return [*found.values(), *(seam for row in lines.values() for seam in _joined(sorted(row)))]


def _joined(row: Sequence[tuple[list[float], list[float]]]) -> Iterator[Edge]:
    """Of stretches of one line, in their order."""
    start, end = row[0]
    for first, last in row[1:]:
        if first > end and np.linalg.norm(np.subtract(first, end)) > SAME_MM:
            yield Edge((start[0], start[1]), (end[0], end[1]), 0.0)
            start = first
        end = max(end, last)
    yield Edge((start[0], start[1]), (end[0], end[1]), 0.0)


class Layout(NamedTuple):
    """`loose` are the stiffeners and fittings that touch no panel. `flanges` are those of brackets, by member."""

    panels: list[Panel]
    loose: list[Part]
    flanges: dict[str, list[Flange]]


def layout(joints: Joints) -> Layout:
    parts = joints.parts
    flanges = {part.id: flange for part, web in _webs(joints) if (flange := as_flange(part, web))}
    plates = [part for part in parts if part.is_plate and part.role not in FITTINGS and part.id not in flanges]
    panels = list(_panels(plates, [part for part in parts if part.profile]))
    owners = {plate.part.id: panel for panel in panels for plate in panel.plates}
    loose, of_brackets = list[Part](), defaultdict[str, list[Flange]](list)
    for flange in flanges.values():
        (owners[flange.web.id].flanges if flange.web.id in owners else of_brackets[flange.web.id]).append(flange)
    owners |= {flange.part.id: panel for panel in panels for flange in panel.flanges}
    bars = [part for part in parts if part.profile and not part.is_strut]
    fittings = [part for part in parts if part.is_plate and part.role in FITTINGS and part.id not in flanges]
    for own, listed in ((bars, "stiffeners"), (fittings, "fittings")):
        chosen = _carriers(joints, own, owners)
        for part in own:
            (getattr(chosen[part.id], listed) if part.id in chosen else loose).append(part)
        owners |= chosen
    return Layout(panels, loose, dict(of_brackets))


def _webs(joints: Joints) -> Iterator[tuple[Part, Part]]:
    """Each flange, with the piece of its web that it shares most room with."""
    parts, best = joints.parts, dict[int, tuple[float, int]]()
    for one, other in np.concatenate([joints.near, joints.near[:, ::-1]]).tolist():
        flange, web = parts[one], parts[other]
        if not (flange.is_flange and flange.is_plate and web.is_flat_plate and not web.is_flange):
            continue
        # A bracket's flange has the bracket's member for its host.
        if (
            flange.member.startswith(f"{web.member}/")
            if web.role == "bracket"
            else web.member == flange.host and flange.role != "bracket"
        ):
            low, high = (
                np.maximum(flange.shape.box.low, web.shape.box.low),
                np.minimum(flange.shape.box.high, web.shape.box.high),
            )
            best[one] = max(best.get(one, (-np.inf, 0)), (float((high - low).sum()), other))
    return ((parts[one], parts[other]) for one, (_, other) in sorted(best.items()))


def _carriers(joints: Joints, members: Sequence[Part], owners: dict[str, Panel]) -> dict[str, Panel]:
    """Each goes with the panel that most of its edge is joined to; a fitting for choice with that of its host."""
    parts, wanted = joints.parts, {part.id for part in members}
    is_member, is_owned = (np.array([part.id in ids for part in parts], bool) for ids in (wanted, owners))
    pairs = np.concatenate([joints.near, joints.near[:, ::-1]])
    scores: dict[str, Counter[Panel]] = defaultdict(Counter)
    for joint in joints.against(pairs[is_member[pairs[:, 0]] & is_owned[pairs[:, 1]]]):
        if joint and joint.other:
            is_host = joint.part.role in FITTINGS and joint.other.member == joint.part.host
            weight = 1000 if is_host else 10 if joint.kind == "tee" and not joint.other.is_flange else 1
            scores[joint.part.id][owners[joint.other.id]] += round(weight * joint.length)
    return {name: own.most_common(1)[0][0] for name, own in scores.items()}


def _surface(part: Part) -> object:
    """A key that plates share whose outlines are in one chart."""
    shape = part.shape
    if isinstance(shape, HullPlate):
        return shape.patch
    if isinstance(shape, FlatPlate | BentPlate):
        return part.place, shape.placement, shape.bend
    return part.id


def _panels(plates: Sequence[Part], bars: Sequence[Part]) -> Iterator[Panel]:
    """Plates of one role that hang together on one surface are a panel, which is named after the first."""
    groups: dict[object, list[Plate]] = defaultdict(list)
    passing = passing_bars([part for part in plates if part.is_flat_plate], bars)
    for part in plates:
        groups[part.component, part.role, part.is_tight, _surface(part)].append(_unslotted(part, passing[part.id]))
    for group in groups.values():
        figures = [plate.outline.polygon for plate in group]
        pieces = connected(len(group), *shapely.STRtree(figures).query(figures, "dwithin", SAME_MM))
        for number in range(pieces.max() + 1):
            own = [plate for plate, piece in zip(group, pieces, strict=True) if piece == number]
            whole = unite([plate.outline for plate in own]) if own[1:] else (own[0].outline,)
            if len(whole) == 1:
                yield _panel(own, whole[0])
            else:  # they touch in a corner only
                yield from (_panel([plate], plate.outline) for plate in own)


def _unslotted(part: Part, passing: Sequence[tuple[Part, Outline]]) -> Plate:
    outline = part.shape.outline
    if passing and (closed := without_slots(outline, [cut for _, cut in passing])) != outline:
        gaps = subtract(closed, (outline,))
        tree = shapely.STRtree([cut.polygon for _, cut in passing])
        met = ((gap, tree.query(gap.polygon, "intersects")) for gap in gaps)
        slots = [Slot(part, passing[rows.min()][0], gap) for gap, rows in met if len(rows) and not gap.holes]
        whole = unite([closed] if len(slots) == len(gaps) else [outline, *(slot.outline for slot in slots)])
        if len(whole) == 1 and _leaves(whole[0], [slot.outline for slot in slots], outline):
            return Plate(part, whole[0], slots)
    return Plate(part, outline)


def _leaves(whole: Outline, cutters: Sequence[Outline], wanted: Outline) -> bool:
    """Whether a reader who cuts those from it gets the finished plate."""
    left = subtract(whole, tuple(cutters))
    return len(left) == 1 and abs(left[0].area - wanted.area) < SAME_AREA_SHARE * wanted.area


def _panel(plates: Sequence[Plate], outline: Outline) -> Panel:
    holes = [hole for hole in map(Outline, outline.holes) if hole.area > hole.polygon.length * SAME_MM]
    return Panel(
        [_unholed(plate, holes) for plate in plates], replace(outline, holes=tuple(each.outer for each in holes))
    )


def _unholed(plate: Plate, holes: Sequence[Outline]) -> Plate:
    """A seam runs on through a hole. What is left of its own holes is where other plates are let into it."""
    own = plate.outline
    if not (near := [hole for hole in holes if hole.polygon.dwithin(own.polygon, SAME_MM)]):
        return plate
    tree = shapely.STRtree([hole.polygon for hole in near])
    inner = {each: tree.query(Outline(each).polygon.point_on_surface(), "within") for each in own.holes}
    whole = Outline(own.outer, tuple(each for each, rows in inner.items() if not len(rows)))
    across = [hole for row, hole in enumerate(near) if not any(row in rows for rows in inner.values())]
    if across and plate.part.is_flat_plate:
        filled = unite([whole, *intersect(tuple(across), (own.bounds(),))])
        whole = filled[0] if len(filled) == 1 and _leaves(filled[0], across, whole) else whole
    return plate._replace(outline=whole)
