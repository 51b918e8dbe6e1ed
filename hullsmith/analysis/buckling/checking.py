"""Buckling of plate panels, cylinder shells and pillars under the membrane stresses of an FE solution."""

from collections.abc import Iterator

import numpy as np

from hullsmith.analysis.buckling.columns import Column, columns
from hullsmith.analysis.buckling.cylinders import cylinder_checks, cylinders, held_round
from hullsmith.analysis.buckling.flattening import Flat, as_it_lies, laid_flat
from hullsmith.analysis.buckling.formulas import column_strength, panel_utilisation
from hullsmith.analysis.buckling.panel_stresses import buckling_check, weakest_material
from hullsmith.analysis.buckling.struts import has_slender_walls, twisting_gyration
from hullsmith.analysis.fe.mesh import Floats
from hullsmith.analysis.fe.panels import Elements, MeshPanel
from hullsmith.analysis.fe.results import CaseResult, Solution
from hullsmith.analysis.rules.checking import BUCKLING_TITLE, RuleResult, governing, kinds_of
from hullsmith.analysis.rules.formula import Check
from hullsmith.models.derived.struts import strut_of
from hullsmith.models.parts import Part
from hullsmith.models.roles import SHELL_ROLES
from hullsmith.models.shapes.contract import Profiled

_PANEL = "DNV-CG-0128 panel buckling", "(σx/Cx ReH)^e − B (…)^(e/2) + (σy/Cy ReH)^e + (τ√3/Cτ ReH)^e"
_PILLAR = "DNV-CG-0128 pillar buckling", "σ / σcr, with σcr = σE up to ReH / 2, then ReH (1 − ReH / 4σE)"
PILLAR_LIMIT = 0.75
_OUTSTAND = "stiffeners, flanges and webs without a flange are not checked for buckling"
_UNLOADED = "no load case has loads"
_SLENDER = "it is checked as a column, but its walls are slender and may buckle first"
_ODD = "a panel of it is neither like a rectangle nor a cylinder"
_LOOSE = "an end of it is joined to nothing in the mesh, so its load is not known"
_SWAYING = "an end of it is on steel that is not known to be held sideways, so its buckling length is not known"
_SLIGHT = "it is too slight to hold the shell round, so the shell is checked without it"


def check_buckling(solution: Solution) -> RuleResult:
    parts = {part.member: part for part in solution.model.surface.parts}
    cases = [case for case in solution.cases if case.response.loads.any()]
    ribs = [rib for rib in solution.model.surface.ribs if not rib.is_link]
    reasons = {rib.part.member: why for rib in ribs if (why := _why_not(rib.part, bool(cases)))}
    flat: list[tuple[MeshPanel, Flat]] = []
    rolled: list[MeshPanel] = []
    for panel in solution.panels:
        if not (reason := _out_of_scope(panel) if cases else _UNLOADED):
            if panel.form == "cylinder":
                rolled.append(panel)
            elif plane := _in_its_plane(solution, panel):
                flat.append((panel, plane))
            else:
                reason = _ODD
            if not (reason or all(np.isin(panel.open_edges, case.held).all() for case in cases)):
                reason = "a panel of it has a hole or a free edge, and is checked as if it had none"
        reasons |= {part.member: reason for part in panel.parts if reason}
    checks: list[Check] = []
    rows = list(cylinders(solution.model, solution.elements, rolled))
    for case in cases:
        tensors = _compression(case)
        checks += [check for panel, plane in flat for check in _flat_checks(solution.elements, panel, plane, tensors)]
        for bays, slight in (held_round(solution.elements, row, tensors) for row in rows):
            checks += [check for bay in bays for check in cylinder_checks(solution.elements, bay, tensors)]
            reasons |= {part.member: _SLIGHT for part in slight}
        struts = [column for column in columns(solution.model, case.held) if column.rib.part.material.is_steel]
        doubts = {column.rib.part.member: _SWAYING for column in struts if not column.is_held}
        doubts |= {column.rib.part.member: _LOOSE for column in struts if not column.is_joined}
        found = (_pillar_check(case, column) for column in struts)
        # Such a strut is no stronger than one that is held, so it can fail but not pass.
        checks += [check for check in found if not (check.ok and check.member in doubts)]
        reasons |= doubts
    unchecked = [part for member, part in parts.items() if member in reasons]
    return RuleResult(BUCKLING_TITLE, governing(checks), unchecked, (), checks, kinds_of(parts.values()), reasons)


def _why_not(beam: Part, is_loaded: bool) -> str:
    if not beam.material.is_steel:
        return f"{beam.material.name} is not steel"
    if not beam.is_strut:
        return _OUTSTAND
    is_slender = beam.profile is not None and has_slender_walls(beam.profile, beam.derated_material)
    return _SLENDER * is_slender if is_loaded else _UNLOADED


def _pillar_check(case: CaseResult, column: Column) -> Check:
    assert case.response.stresses.beams
    part, form, length = column.rib.part, column.rib.form, column.length
    profile = form.profile if isinstance(form, Profiled) else None
    gyration = min(strut_of(form).gyration, twisting_gyration(profile, length, part.material))
    stress = max(-float(case.response.stresses.beams.axial[column.beams].min()), 0.0)
    inputs = {"l mm": length, "i mm": gyration, "σx MPa": stress}
    usage = stress / column_strength(length, gyration, part.derated_material)
    return buckling_check(part, _PILLAR, inputs, usage, PILLAR_LIMIT)


def _out_of_scope(panel: MeshPanel) -> str:
    if others := [part.material.name for part in panel.parts if not part.material.is_steel]:
        return f"{others[0]} is not steel"
    return _OUTSTAND * panel.is_outstand


def _in_its_plane(solution: Solution, panel: MeshPanel) -> Flat | None:
    """The curved plating of a shaped hull is checked as flat, which takes no credit for its curvature."""
    is_curved = panel.form == "curved" or any(part.shape.is_faired for part in panel.parts)
    if (
        solution.model.structure.mould
        and is_curved
        and all(part.role in (*SHELL_ROLES, "deck") for part in panel.parts)
    ):
        return laid_flat(solution.model.mesh.points, solution.elements, panel)
    return as_it_lies(solution.elements, panel) if panel.is_like_its_rectangle else None


def _compression(case: CaseResult) -> Floats:
    """(elements, 3, 3): the membrane stress in ship axes, compression positive."""
    axes, stress = (
        np.concatenate([getattr(each, key) for each in case.response.stresses.shells]) for key in ("axes", "membrane")
    )
    return np.asarray(-np.einsum("eai,eab,ebj->eij", axes[:, :2], stress[:, [[0, 2], [2, 1]]], axes[:, :2]))


def _flat_checks(elements: Elements, panel: MeshPanel, plane: Flat, tensors: Floats) -> Iterator[Check]:
    """Under each bay's mean stresses, and with the stresses as they rise toward an edge, as bending makes them."""
    own, (length, breadth, (lengthwise, crosswise), _) = panel.elements, plane
    stresses, areas = plane.stresses(tensors[own]), elements.areas[own]
    stresses[2] = np.abs(stresses[2])
    # A long panel buckles in waves about as long as it is broad, so the stress is averaged over twice that.
    bays = max(round(length / breadth / 2), 1)
    bay = np.clip(((lengthwise / length + 0.5) * bays).astype(int), 0, bays - 1)
    material, states = weakest_material(panel), []
    for chosen in (bay == number for number in np.unique(bay)):
        mean = np.average(stresses[:, chosen], 1, areas[chosen]).tolist()
        edge, ratio = _at_the_edge(stresses[0, chosen], crosswise[chosen], areas[chosen], breadth)
        end, end_ratio = _at_the_edge(stresses[1], lengthwise, areas, length) if bays == 1 else (mean[1], 1.0)
        states += [((mean[0], mean[1], mean[2]), (1.0, 1.0)), ((edge, end, mean[2]), (ratio, end_ratio))]
    usages = [panel_utilisation(length, breadth, panel.thickness, material, *state) for state in states]
    stress, ratios = states[int(np.argmax(usages))]
    names = "l mm", "b mm", "t mm", "σx MPa", "σy MPa", "τ MPa", "ψx", "ψy"
    yield buckling_check(
        panel.part,
        _PANEL,
        dict(zip(names, (length, breadth, panel.thickness, *stress, *ratios), strict=True)),
        max(usages),
    )


def _at_the_edge(stress: Floats, places: Floats, areas: Floats, size: float) -> tuple[float, float]:
    """By the straight line through them: the compression at the worse edge, and ψ. Of tension, the mean."""
    centre, mean = np.average(places, weights=areas), float(np.average(stress, weights=areas))
    spread = np.average((places - centre) ** 2, weights=areas)
    # Elements in one row tell nothing of the slope across it.
    slope = np.average((places - centre) * stress, weights=areas) / spread if spread > (size / 8) ** 2 else 0.0
    least, greatest = sorted(float(mean + slope * (edge - centre)) for edge in (-size / 2, size / 2))
    return (greatest, least / greatest) if greatest > 1e-6 else (mean, 1.0)
