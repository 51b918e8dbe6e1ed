"""Gauged steel is joined as it was built, and only then thinned about the middle of each plate and web."""

from dataclasses import replace

from hullsmith.models.derived.midsurface import MidSurface, Rib, Sheet
from hullsmith.models.derived.struts import strut_of
from hullsmith.models.shapes.contract import Profiled, Shape
from hullsmith.models.shapes.sections import BeamSection, beam_section


def as_gauged(surface: MidSurface) -> MidSurface:
    if not any(each.part.gauged for each in surface.sources):
        return surface
    sheets = tuple(_sheet(each) if each.part.gauged else each for each in surface.sheets)
    return MidSurface(sheets, tuple(_rib(each) if each.part.gauged else each for each in surface.ribs))


def _sheet(sheet: Sheet) -> Sheet:
    built, left = sheet.form, sheet.part.as_gauged(sheet.form)
    loss = built.thickness - left.thickness
    if isinstance(built, Profiled) and isinstance(left, Profiled) and sheet.is_flange:
        loss = built.profile.flange_thickness - left.profile.flange_thickness or loss
    # Plating is looked up by its form, which therefore stays the same.
    return replace(sheet, thickness=sheet.thickness - loss, form=left if isinstance(left, Profiled) else built)


def _rib(rib: Rib) -> Rib:
    left = rib.part.as_gauged(rib.form)
    built, worn = (_section(rib, form) for form in (rib.form, left))
    return replace(rib, form=left, section=worn._replace(offset=rib.section.offset + worn.offset - built.offset))


def _section(rib: Rib, form: Shape) -> BeamSection:
    return (
        beam_section(form.profile) if isinstance(form, Profiled) and not rib.part.is_strut else strut_of(form).section
    )
