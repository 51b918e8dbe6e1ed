"""Sheets for any steel: three views of loose parts, the steel to be removed, and the sections asked for."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from hullsmith.errors import InputError
from hullsmith.export.drawing.kept_solids import with_room_for
from hullsmith.export.drawing.projection import View
from hullsmith.export.drawing.sheet import Sheet
from hullsmith.export.drawing.sheets.common import alike, also_at, letters, picture_sheet
from hullsmith.export.drawing.subject import Subject
from hullsmith.export.drawing.views import Cut, Picture, moulded_extent
from hullsmith.models.geometry.placement import PLANES, Vector, X, are_parallel
from hullsmith.models.parts import Part

MOST_SECTIONS = 4
LOOKING_MM = 60.0
_TITLES = {"y": "PROFILE", "z": "PLAN", "x": "END VIEW"}


def _whole(parts: Sequence[Part], axis: str, shown: Sequence[Part] | None = None) -> Picture:
    index = "xyz".index(axis)
    low, high = min(part.shape.box.low[index] for part in parts), max(part.shape.box.high[index] for part in parts)
    plane = PLANES[axis](low - 1 if axis == "y" else high + 1)
    return Picture(_TITLES[axis], View(plane, high - low + 2), moulded_extent(parts, plane), parts=shown)


def _datum_rows(picture: Picture) -> Picture:
    """Every corner is placed, as a loose part has no spacing to go by."""
    loose = [part for part in picture.parts or () if not part.is_finished]
    plates = [part.shape for part in loose if part.is_flat_plate and part.role != "bracket"]
    corners = [
        picture.view.seen(each.placement.point(u, v)) for each in plates[:3] for u, v, _ in each.outline.outer[:12]
    ]
    corners += [picture.view.seen(end) for part in loose for end in _datum_line(part)]
    return replace(picture, rows=([round(u, 1) for u, _ in corners], [round(v, 1) for _, v in corners]))


def _datum_line(part: Part) -> list[Vector]:
    """The ends of what a bar is placed by, if it is drawn as no line: a tube's axis, or the middle of its foot."""
    if not (part.profile and part.shape.is_flat) or part.profile.stands_on_its_web:
        return []
    level = part.profile.height / 2 * (part.profile.family in ("tube", "round"))
    return [form.placement.point(end, level) for form in part.moulded for end in form.outline.extent[0]]


def three_views_sheet(subject: Subject, name: str) -> Sheet:
    pictures, kept = [], [each for each in subject.structure.kept_solids() if each.component == name]
    for axis in _TITLES:
        picture = _datum_rows(_whole(subject.own, axis, subject.own))
        if min(picture.size) > 1 or max(picture.size) > 100:
            pictures.append(replace(picture, view=with_room_for(picture.view, picture.extent, kept), parts=None))
    low = [min(part.shape.box.low[axis] for part in subject.own) for axis in range(3)]
    corner = ", ".join(subject.position(axis, round(at, 1)) for axis, at in zip("xyz", low, strict=True))
    remarks = [f"The aftmost, starboard-most and lowest steel is at {corner}."]
    return picture_sheet(subject, name, f"{name} ({subject.own[0].status})", pictures, remarks=remarks, least_scale=10)


def removal_sheet(subject: Subject) -> Sheet:
    across = defaultdict(list)
    for part in subject.own:
        if are_parallel(part.shape.placement.normal, X) and not part.is_flange:
            across[round(part.shape.placement.origin[0], 3)].append(part)
    sections, cuts = [], []
    for letter, positions in zip(letters(), alike(across.items())[:MOST_SECTIONS], strict=False):
        plane = PLANES["x"](positions[0] + LOOKING_MM / 2)
        title = f"{letter}-{letter}  {subject.position('x', positions[0])}"
        sections.append(
            Picture(
                title,
                View(plane, LOOKING_MM),
                moulded_extent(across[positions[0]], plane),
                also_at(subject, "x", positions),
            )
        )
        cuts.append(Cut(letter, 0, positions[0]))
    webs = [part for part in subject.own if not part.is_flange]
    walls = [part for part in subject.around if part.role == "plating" and not subject.owns(part)]
    pictures = [replace(_whole(subject.own, "z", [*webs, *walls]), cuts=cuts), _whole(subject.own, "y", webs)]
    remarks = ["The steel to be removed is red. Cut it back to the remaining steel and grind that flush."]
    return picture_sheet(subject, "removed", "Steel to be removed", pictures, sections=sections, remarks=remarks)


def asked_sheets(subject: Subject) -> Iterator[Sheet]:
    for index, section in enumerate(subject.structure.project.drawing.sections):
        axis, at = section.plane
        # From a little before the plane, so that a plate which lies in it shows its face.
        view = View(PLANES[axis](at + LOOKING_MM / 2 * (-1 if axis == "y" else 1)), LOOKING_MM)
        cut = [part for part in subject.own for low, high in [view.reach(part)] if low < 0 and high > -view.far]
        if not cut:
            raise InputError(f"{axis} = {at:.10g} mm meets no steel; move it", key=f"drawing.sections[{index}]")
        where = subject.position(axis, at)
        picture = Picture(f"SECTION AT {where}", view, moulded_extent(cut, view.plane))
        yield picture_sheet(
            replace(subject, own=cut), f"section_{axis}{at:.10g}", f"Section at {where}", [picture], is_listed=False
        )
