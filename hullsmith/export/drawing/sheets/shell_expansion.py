"""The shell expansion of a block on a shaped hull, one view for each side."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from hullsmith.export.drawing.datums import frame_scale, seam_mark
from hullsmith.export.drawing.dimensions import chains, distinct
from hullsmith.export.drawing.girths import Girths
from hullsmith.export.drawing.labels import inside, scantling_note
from hullsmith.export.drawing.notes import caption, leader_note, write_first_clear
from hullsmith.export.drawing.projection import View
from hullsmith.export.drawing.sheet import Sheet
from hullsmith.export.drawing.sheets.common import steel_sheet
from hullsmith.export.drawing.sketch import Sketch, Text
from hullsmith.export.drawing.subject import Subject
from hullsmith.models.geometry.placement import longitudinal_plane
from hullsmith.models.geometry.rows import lengths
from hullsmith.models.joints.joints import joints_of
from hullsmith.models.mould.mould import Mould
from hullsmith.models.parts import Part
from hullsmith.models.roles import FITTINGS, ROLES, SHELL_ROLES

EDGE_STEP_MM = 100.0
# A member's line runs on over the slots in its edge.
WIDEST_SLOT_MM = 450.0
SHORTEST_LINE_MM = 300.0
# A seam is in the middle of the ship, or at an end of the block, within this.
NEAR_MM = 15.0
_SIDES = {1: ("PORT", "FROM INBOARD", "NEAR"), -1: ("STARBOARD", "FROM OUTBOARD", "FAR")}
_ALONG = np.array([0.5, 0.35, 0.65, 0.2, 0.8, 0.42, 0.58, 0.27, 0.73, 0.1, 0.9])


def shell_plates(parts: Sequence[Part]) -> list[Part]:
    return [part for part in parts if part.role in SHELL_ROLES and not part.is_end_plate]


def plate_edges(part: Part) -> Iterator[list[np.ndarray]]:
    """For each piece of its moulded surface, the points (points, 3) round its edge and then round each hole."""
    for surface in part.shape.surfaces():
        rings = shapely.get_rings(surface.outline.polygon.simplify(0.5).segmentize(EDGE_STEP_MM))
        yield [surface.carrier.at(shapely.get_coordinates(ring)) for ring in rings]


def expansion_sheet(subject: Subject, name: str, mould: Mould) -> Sheet:
    expansion = _Expansion(subject, Girths(mould))
    left, _, right, top = shapely.total_bounds([figure for side in _SIDES for _, figure in expansion.plates(side)])
    remarks = [
        "Heights are true girths along the frames, on the moulded surface, from the centreline. Lengths are along the "
        "ship and are not expanded, so a plate is not to be cut from this drawing.",
        "Seams and butts have the sign S. Thin lines are stiffeners; heavy ones are webs, decks and bulkheads.",
        "A plate across the centreline shows a half on each side. The parts list is with the sections.",
    ]
    return steel_sheet(
        subject,
        f"{name}_shell",
        f"Block {name}: shell expansion ({subject.own[0].status})",
        (right - left, top),
        lambda scale: [expansion.view(side, scale) for side in _SIDES],
        remarks=remarks,
        is_listed=False,
        least_scale=25 if right - left < 8000 else 50,
    )


@dataclass(frozen=True)
class _Expansion:
    subject: Subject
    girths: Girths

    def _laid(self, lines: Sequence[np.ndarray]) -> list[np.ndarray]:
        """As (x, girth), the girth being negative to starboard."""
        if not lines:
            return []
        points = np.concatenate(lines)
        girths = np.split(self.girths.of(points), np.cumsum([len(each) for each in lines])[:-1])
        laid = []
        for line, own in zip(lines, girths, strict=True):
            # On the stem a point is on the centreline, and yet belongs to one side.
            is_across = line[:, 1].min() < -NEAR_MM and line[:, 1].max() > NEAR_MM
            laid.append(np.column_stack([line[:, 0], np.copysign(own, line[:, 1] if is_across else line[:, 1].sum())]))
        return laid

    @cached_property
    def _plates(self) -> list[tuple[Part, shapely.Geometry]]:
        found = []
        for part in shell_plates(self.subject.own):
            pieces = [shapely.Polygon(outer, holes) for outer, *holes in map(self._laid, plate_edges(part))]
            figure = shapely.union_all(shapely.make_valid(pieces, method="structure", keep_collapsed=False))
            found.append((part, figure.simplify(0.5)))
        return found

    @cached_property
    def _members(self) -> list[tuple[Part, shapely.Geometry]]:
        """Whatever is welded to the shell, each part with its lines."""
        shell, parts = {part.id for part, _ in self._plates}, {}
        points: dict[str, list[np.ndarray]] = defaultdict(list)
        joints = joints_of(self.subject.structure, "before" if self.subject.own[0].status == "removed" else "after")
        for joint in joints.of(lambda part: part.id in shell):
            member = joint.other if joint.part.id in shell else joint.part
            is_member = member and member.role not in (*FITTINGS, *SHELL_ROLES) and not member.is_flange
            # A stiffener of the deck or of a bulkhead only ends on the shell.
            if member and is_member and not (_is_light(member) and (joint.kind == "end" or member.place == "deck")):
                parts[member.id] = member
                points[member.id] += [np.concatenate([each[:-1:3], each[-1:]]) for each in joint.lines]
        return [(part, _joined(np.concatenate(self._laid(points[name])), part)) for name, part in parts.items()]

    def plates(self, side: int) -> list[tuple[Part, shapely.Geometry]]:
        halves = ((part, _half(figure, side)) for part, figure in self._plates)
        return [(part, half) for part, half in halves if half.area > half.length]

    def view(self, side: int, scale: float) -> Sketch:
        sketch, plates = Sketch(scale, self.subject.units), self.plates(side)
        name, seen_from, depth = _SIDES[side]
        for part, figure in plates:
            for ring in shapely.get_rings(shapely.get_parts(figure)):
                sketch.line(ring.coords, f"{part.status.upper()}-PLATE")
        members = [
            (part, half) for part, line in self._members if (half := _half(line, side)).length > SHORTEST_LINE_MM
        ]
        for _, lines in members:
            for line in (each for each in shapely.get_parts(lines) if each.length):
                sketch.occupy(line)
        figures = [figure for _, figure in plates]
        left, _, right, top = steel = shapely.total_bounds(figures).tolist()
        sketch.line([(left - 4 * scale, 0), (right + 4 * scale, 0)], "DATUM")
        sketch.write(Text("CL", (right + 5 * scale, -2 * scale), align="left"))
        butts = _mark_seams(sketch, figures)
        chains(sketch, 0, -1, [[left, *butts, right], [left, right]], 0)
        for end, at, within in ((-1, left, left + 0.5), (1, right, right - 0.5)):
            cuts = shapely.intersection(figures, shapely.LineString([(within, -1), (within, top + 1)]))
            seams = distinct(map(sketch.units.settled, [0, *shapely.get_coordinates(cuts)[:, 1].tolist()]), NEAR_MM)
            if seams[-1] > 10 * scale:
                chains(sketch, 1, end, [seams, seams[:: len(seams) - 1]], at)
        frame_scale(sketch, View(longitudinal_plane(0), 0), tuple(steel), self.subject.frames)
        first = len(sketch.lettered)
        for part, figure in plates:
            self._name_plate(sketch, part, figure)
        names = shapely.union_all([shapely.box(*each) for each in sketch.lettered[first:]])
        for part, lines in members:
            kind = "STIFFENER" if _is_light(part) else "PRIMARY"
            for line in (each for each in shapely.get_parts(lines.difference(names)) if each.length):
                sketch.line(line.coords, f"{part.status.upper()}-{kind}-{depth}", is_obstacle=False)
        self._name_members(sketch, members)
        subtitle = f"{seen_from}, GREATEST GIRTH {sketch.units.marked(top)}"
        caption(sketch, f"SHELL EXPANSION, {name}", subtitle, (left + right) / 2)
        return sketch

    def _name_plate(self, sketch: Sketch, part: Part, figure: shapely.Geometry) -> None:
        """Between the members if it can be, or else in a break of their lines."""
        words = f"{self.subject.mark(part)} {scantling_note(part, sketch.units)}"
        places = inside(sketch, words, figure)
        if write_first_clear(sketch, places):
            return
        if places and (is_free := sketch.clear_of_text([each.bounds(sketch.scale) for each in places])).any():
            sketch.write(places[int(is_free.argmax())])
        else:
            leader_note(sketch, words, [figure.representative_point().coords[0]])

    def _name_members(self, sketch: Sketch, members: Sequence[tuple[Part, shapely.Geometry]]) -> None:
        """Each deck and bulkhead, and one of each kind of member."""
        kinds = defaultdict(list)
        for part, lines in sorted(members, key=lambda member: -member[1].length):
            own = part.place if part.role in ("plating", "deck", "inner_side") else ""
            kinds[self._name(part), own].append(max(shapely.get_parts(lines), key=lambda each: each.length))
        for (words, _), lines in kinds.items():
            points = shapely.line_interpolate_point([[each] for each in lines[:6]], _ALONG, normalized=True)
            anchors = [(x, y) for x, y in shapely.get_coordinates(points).tolist()]
            beside = [Text(words, (x, y + 2.5 * sketch.scale)) for x, y in anchors]
            left, foot, right, top = lines[0].bounds
            if top - foot > right - left:
                beside = [Text(words, (x - 2.5 * sketch.scale, y), is_upright=True) for x, y in anchors]
            if not write_first_clear(sketch, beside):
                leader_note(sketch, words, anchors[::4][:12])

    def _name(self, part: Part) -> str:
        if part.role == "plating":
            return part.component
        role = part.role.replace("_", " ").upper()
        return f"{role} {scantling_note(part, self.subject.units)}" if part.ending else role


def _is_light(part: Part) -> bool:
    return part.ending is not None and not ROLES[part.role].is_primary


def _half(figure: shapely.Geometry, side: int) -> shapely.Geometry:
    turned = shapely.transform(figure, lambda points: points * (1, side))
    return turned.intersection(shapely.box(-1e7, 0, 1e7, 1e7))


def _joined(points: np.ndarray, part: Part) -> shapely.Geometry:
    """In order round the frame if it lies across the ship, and otherwise along each side."""
    is_across = abs(part.shape.placement.normal[0]) > 0.9
    sides = np.where(np.abs(points[:, 1]) < NEAR_MM, 0, np.sign(points[:, 1]))
    points = points[np.argsort(points[:, 1]) if is_across else np.lexsort((points[:, 0], sides))]
    runs = np.split(points, np.flatnonzero(lengths(np.diff(points, axis=0)) > WIDEST_SLOT_MM) + 1)
    return shapely.MultiLineString([each for each in runs if len(each) > 1]).simplify(3)


def _mark_seams(sketch: Sketch, figures: Sequence[shapely.Geometry]) -> list[float]:
    """Returns where the butts lie."""
    grown, butts = shapely.buffer(figures, 2, quad_segs=1), []
    for one, other in shapely.STRtree(grown).query(figures, predicate="intersects").T.tolist():
        seam = shapely.line_merge(figures[one].boundary.intersection(grown[other])) if one < other else None
        if seam is not None and seam.length > 5 * sketch.scale:
            line = max(shapely.get_parts(seam), key=lambda each: each.length)
            (left, foot, right, top), at = line.bounds, line.interpolate(0.4, normalized=True).coords[0]
            seam_mark(sketch, at, is_upright=top - foot > right - left)
            butts += [sketch.units.settled(at[0])] * (right - left < NEAR_MM)
    return distinct(butts, NEAR_MM)
