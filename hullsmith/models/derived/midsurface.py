"""The structure as sheets and lines on its moulded surfaces, ready to be joined and meshed."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from hullsmith.errors import InputError
from hullsmith.models.derived.corners import with_knees_seated, with_webs_met
from hullsmith.models.derived.fittings import BARE, Details, bracket_form, slotted
from hullsmith.models.derived.struts import strut_of
from hullsmith.models.geometry.carriers import Carrier
from hullsmith.models.geometry.courses import Flanged
from hullsmith.models.geometry.curves import Curves, Paths, on_arcs
from hullsmith.models.geometry.extrusions import Extruded
from hullsmith.models.geometry.outline import Outline, common_spans, merged
from hullsmith.models.geometry.placement import Vector, are_parallel, dot
from hullsmith.models.geometry.rows import grouped, lengths, units
from hullsmith.models.geometry.spines import Ribbon
from hullsmith.models.parts import Part
from hullsmith.models.roles import ROLES
from hullsmith.models.shapes.contract import Profiled, Shape
from hullsmith.models.shapes.faired_bar import FairedBar
from hullsmith.models.shapes.sections import BeamSection, beam_section
from hullsmith.models.shapes.surfaces import Foot, Surface
from hullsmith.parametric.schema.cases import Idealisation


@dataclass(frozen=True, kw_only=True)
class Sheet(Surface):
    """A piece of shell, and the moulded form that it comes from."""

    part: Part
    form: Shape

    @property
    def area(self) -> float:
        """In its chart."""
        return self.outline.area

    @property
    def is_faired(self) -> bool:
        """Whether its edges are arcs that were fitted to a smooth curve."""
        return self.form.is_faired or isinstance(self.carrier, Extruded)

    @property
    def is_skewed(self) -> bool:
        """Whether its chart is sheared and stretched, as that of a raked hull is."""
        return self.form.is_faired and not isinstance(self.form, Profiled)

    @property
    def is_flange(self) -> bool:
        """Of a built member or of a bar. A tube has none."""
        if not isinstance(self.form, Profiled) or self.form.profile.family == "tube":
            return self.part.is_flange
        if isinstance(self.carrier, Ribbon):
            return not self.carrier.way[0]
        normal = self.form.placement.normal
        return (
            not (self.plane and are_parallel(self.plane.normal, normal)) if self.form.has_flat_web else bool(self.plane)
        )


@dataclass(frozen=True)
class Rib:
    """A stiffener or a strut as a beam. A hinged end takes no moment.

    A link is no steel, but stands for a weld. A head is the flange or the top edge of a stiffener whose web is a sheet.
    """

    part: Part
    form: Shape
    section: BeamSection
    foot: Foot
    hinged: tuple[bool, bool] = (False, False)
    is_link: bool = False
    is_head: bool = False


@dataclass(frozen=True)
class MidSurface:
    sheets: tuple[Sheet, ...]
    ribs: tuple[Rib, ...]

    @property
    def sources(self) -> list[Sheet | Rib]:
        return [*self.sheets, *self.ribs]

    @property
    def parts(self) -> list[Part]:
        return [*(sheet.part for sheet in self.sheets), *(rib.part for rib in self.ribs if not rib.is_link)]

    @property
    def is_shaped(self) -> bool:
        """Whether some of it is faired to a hull. Its members then meet at any angle."""
        return any(sheet.is_faired for sheet in self.sheets)

    @property
    def area(self) -> float:
        return sum(sheet.area for sheet in self.sheets)


def mid_surface(
    parts: Iterable[Part], stiffeners: Idealisation, corrosion: float = 0.0, details: Details = BARE
) -> MidSurface:
    """`corrosion` is taken off every thickness."""
    members: dict[str, list[Part]] = {}
    for part in parts:
        members.setdefault(part.member, []).append(part)
    found: list[Sheet | Rib] = []
    for name, pieces in members.items():
        for part, whole in _forms(pieces, details):
            form, way = _worn(part, whole, corrosion), "shells" if name in details.as_shells else stiffeners
            found += _struts(pieces, form) if part.is_strut else _idealised(part, form, way == "beams")
    sheets = _with_corners([each for each in found if isinstance(each, Sheet)])
    return MidSurface(sheets, tuple(each for each in found if isinstance(each, Rib)))


def _with_corners(sheets: list[Sheet]) -> tuple[Sheet, ...]:
    if not any(each.is_faired for each in sheets):
        return tuple(sheets)
    flat = {row: each.part for row, each in enumerate(sheets) if each.plane and not each.is_flange}
    built, bent = {row for row, part in flat.items() if part.built_section}, spines(sheets).keys()
    sheets = with_webs_met(sheets, sorted(built - bent), sorted(built & bent))
    knees = [row for row, part in flat.items() if part.role == "bracket"]
    return tuple(with_knees_seated(sheets, knees, [row for row, part in flat.items() if part.ending]))


def snipes(part: Part, form: Shape) -> tuple[bool, bool]:
    """At the two ends of a member's foot. An end that a cut-out or other steel has made is square."""
    if not (part.ending and any(part.ending.sniped)):
        return False, False
    outline, (first, last) = form.outline, part.ending.sniped
    foot, half_way = outline.spans(1, 0.001), outline.spans(1, outline.extent[1][1] / 2)
    if not (foot and half_way):
        return False, False
    return first and half_way[0][0] > foot[0][0] + 1, last and half_way[-1][1] < foot[-1][1] - 1


def snipe_tips(source: Sheet | Rib) -> list[Vector]:
    """Where a member's foot ends in a snipe."""
    if isinstance(source, Rib):
        return list(compress(source.foot.ends, source.hinged))
    form = source.form
    if form.is_faired and isinstance(form, Profiled):
        return [end for foot in form.feet() for end in compress(foot.ends, snipes(source.part, form))]
    return [form.placement.point(end, 0) for end in compress(form.outline.extent[0], snipes(source.part, form))]


def rib_paths(ribs: Sequence[Rib]) -> Paths:
    feet = [rib.foot for rib in ribs]
    start, end = np.moveaxis(np.array([foot.ends for foot in feet]).reshape(-1, 2, 3), 1, 0)
    middles = np.array([foot.via or np.mean(foot.ends, axis=0) for foot in feet]).reshape(-1, 3)
    whole = Curves.through(start, middles, end)
    aside, sweeps = units(whole.bow) * lengths(whole.chord)[:, None], whole.sweeps
    is_faired = np.array([foot.way is not None for foot in feet], bool)

    def paths(rows: np.ndarray, shares: np.ndarray) -> np.ndarray:
        along = on_arcs(-sweeps[rows], shares)[:, None]
        points = start[rows] + along.real * whole.chord[rows] + along.imag * aside[rows]
        faired = np.flatnonzero(is_faired[rows])
        for number, own in grouped(rows[faired]):
            if way := feet[number].way:
                points[faired[own]] = way.at(shares[faired[own]])
        return np.asarray(points)

    return paths


def _forms(pieces: Sequence[Part], details: Details) -> Iterator[tuple[Part, Shape]]:
    first = pieces[0]
    if first.role == "bracket" and details.has_brackets:
        yield from ((first, bracket_form(piece)) for piece in pieces)
    slots = [slot for slot in details.slots if slot.plate.member == first.member]
    for form in first.moulded:
        yield from slotted(first, form, slots, details.zones) if slots else [(first, form)]


def _worn(part: Part, form: Shape, by: float) -> Shape:
    if by and form.thickness - by < 1:
        raise InputError(f"leaves under 1 mm of {part.member}; give less", key="mesh.corrosion")
    return form.worn(by) if by else form


def _struts(pieces: Sequence[Part], form: Shape) -> Iterator[Rib]:
    """A pillar only where there is steel: run on through a girder, it would carry what the girder's web has to."""
    own, span, section, *_ = strut_of(form)
    level = dot(own.origin, own.normal)
    reaches = (each.shape.local_box.reach(each.shape.placement, own.normal) for each in pieces)
    steel = merged((low - level, high - level) for low, high in reaches)
    for foot, top in common_spans(steel, [span]) if pieces[0].is_pillar else [span]:
        yield Rib(pieces[0], form, section, Foot((own.point(0, 0, foot), own.point(0, 0, top)), own.u))


def _has_no_walls(bar: Profiled) -> bool:
    """A solid round bar is no shell, and a bent tube's walls would be cones."""
    return bar.profile.is_round_bar or (bar.profile.family == "tube" and not bar.is_flat)


def _idealised(part: Part, form: Shape, as_beam: bool) -> Iterator[Sheet | Rib]:
    as_beam &= not ROLES[part.role].is_primary
    if isinstance(form, Profiled) and (as_beam or _has_no_walls(form)):
        yield from (Rib(part, form, beam_section(form.profile), foot, snipes(part, form)) for foot in form.feet())
    else:
        for each in _in_one_piece(form) if part.built_section and form.bend else form.surfaces():
            yield Sheet(each.carrier, each.outline, each.thickness, each.offset, part=part, form=form)


def _in_one_piece(flange: Shape) -> Iterable[Surface]:
    """Of a bent member. Where its arcs meet is no line that a mesh should have."""
    pieces, carrier = list(flange.surfaces()), Extruded(flange.placement, flange.bend)
    if not (pieces and flange.outline.is_rectangle):
        return pieces
    corners = np.concatenate([each.carrier.at(np.array(each.outline.outer)[:, :2]) for each in pieces])
    runs, (left, right) = carrier.local(corners)[:, 0], flange.outline.extent[0]
    outline = Outline.rectangle((float(runs.min()), float(runs.max())), (-right, -left))
    return [Surface(carrier, outline, pieces[0].thickness, pieces[0].offset)]


def spines(sheets: Sequence[Sheet]) -> dict[int, Carrier]:
    """For each web that is bent to a shaped hull, a surface square to it whose chart runs along it."""
    flanges = {sheet.part.host: sheet.carrier for sheet in sheets if isinstance(sheet.carrier, Extruded)}
    found: dict[int, Carrier] = {}
    for number, sheet in enumerate(sheets):
        if sheet.plane and isinstance(sheet.form, FairedBar):
            found[number] = Flanged(sheet.form.placement, sheet.form.course, 0.0)
        elif sheet.plane and sheet.part.member in flanges:
            found[number] = flanges[sheet.part.member]
    return found
