"""A hull form with a plug in it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from hullsmith.errors import InputError
from hullsmith.models.geometry.placement import X, transverse_plane
from hullsmith.models.hull.form import HullForm
from hullsmith.models.hull.prismatic import PrismaticForm
from hullsmith.models.hull.shaped import ShapedForm
from hullsmith.models.hull.triangles import below
from hullsmith.parametric.schema.conversions import Lengthening

# The cut keeps clear of the corners of the facets, so that both bodies get the same rim.
NUDGE_MM = 0.0437
STEP_MM, WORST_STEP_MM = 10.0, 50.0
# Sections this far from the cut tell whether the hull is parallel there; a lesser slope is not worth a note.
BESIDE_MM, LEAST_SLOPE = 500.0, 0.01


def lengthened(form: HullForm, cut: Lengthening) -> HullForm:
    if isinstance(form, PrismaticForm):
        return replace(form, length=form.length and form.length + cut.length)
    if not isinstance(form, ShapedForm):
        raise InputError("is for a ship, and this hull is round; leave it out")
    (aft, *_), (bow, *_) = form.box
    if not aft + BESIDE_MM < cut.at < bow - BESIDE_MM:
        raise InputError(f"found {cut.at:.10g} mm; cut well within the hull, from {aft:.0f} to {bow:.0f} mm", key="at")
    if _apart(form, cut.at - STEP_MM, cut.at + STEP_MM) > WORST_STEP_MM:
        raise InputError(f"found {cut.at:.10g} mm, where the hull has a step; move the cut clear of it", key="at")
    return form.changed(_with_a_plug(form.triangles(), cut), f"lengthened by {cut.length / 1000:g} m")


def knuckle_notes(form: HullForm | None, cut: Lengthening) -> Iterator[str]:
    if isinstance(form, ShapedForm):
        slope = max(_apart(form, cut.at, cut.at + side * BESIDE_MM) for side in (-1, 1)) / BESIDE_MM
        if slope > LEAST_SLOPE:
            yield (
                f"the hull is not parallel at the cut, so the plug meets it at a knuckle of up to "
                f"{np.degrees(np.arctan(slope)):.1f} degrees; nothing is faired"
            )


def _apart(form: HullForm, one: float, other: float) -> float:
    rims = (
        shapely.union_all([each.polygon.exterior for each in form.section(transverse_plane(x))]) for x in (one, other)
    )
    return float(shapely.hausdorff_distance(*rims))


def _with_a_plug(surface: np.ndarray, cut: Lengthening) -> np.ndarray:
    at = cut.at + NUDGE_MM * bool((np.abs(surface[..., 0] - cut.at) < NUDGE_MM / 2).any())
    aft, rim = below(surface, np.array(X), at)
    fore = below(surface, -np.array(X), -at)[0]
    for points in (aft, rim, fore):
        is_on_cut = np.abs(points[..., 0] - at) < 1e-6
        points[is_on_cut] = points[is_on_cut].round(5) * (0, 1, 1) + (at, 0, 0)
    step = np.array([cut.length, 0, 0])
    start, end = rim[:, 0], rim[:, 1]
    plug = np.stack([end, start, start + step], axis=1), np.stack([end, start + step, end + step], axis=1)
    return np.concatenate([aft, *plug, fore + step])
