"""Buckling of a cylinder between two rings, at the worst place round it and along it."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from hullsmith.analysis.fe.mesh import Floats, Integers
from hullsmith.analysis.fe.panels import Elements, MeshPanel
from hullsmith.analysis.rules.buckling_formulas import cylinder_strength, cylinder_utilisation
from hullsmith.analysis.rules.formula import Check
from hullsmith.analysis.rules.panel_stresses import buckling_check, in_panel_axes, weakest_material

_CYLINDER = "DNV-RP-C202 cylinder buckling", "σj γM √(1 + λ⁴) / fy"
SECTORS = 36
# In √(r t): one whole wave of an axial buckle, and how far from a ring its restraint is felt.
WAVE, RING_REACH = 3.44, 2.5
# Of the circle. What covers less does not bend as a tube, so all its axial stress counts as compression.
WHOLE = 0.9


def cylinder_checks(elements: Elements, panels: Sequence[MeshPanel], tensors: Floats) -> Iterator[Check]:
    """Of the panels that lie side by side in one bay.

    An axial buckle is short, so that stress is averaged over one wave. One from pressure or shear spans the bay, so
    those are averaged over half of it, clear of the rings.
    """
    length, radius, axis, middle = panels[0].extent
    chosen = np.concatenate([panel.elements for panel in panels])
    owner = np.repeat(np.arange(len(panels)), [len(panel.elements) for panel in panels])
    areas, offsets = elements.areas[chosen], elements.centres[chosen] - middle
    heights, decay = offsets @ axis, math.sqrt(radius * min(panel.thickness for panel in panels))
    first = np.cross(axis, np.eye(3)[np.abs(axis).argmin()])
    angles = np.arctan2(offsets @ np.cross(axis, first), offsets @ first)
    axial, hoop, shear = in_panel_axes(elements, chosen, axis, tensors)

    bands = max(round(length / max(WAVE * decay, math.sqrt(areas.mean()))), 1)
    band = np.clip(((heights / length + 0.5) * bands).astype(int), 0, bands - 1)
    sector = np.unique(
        owner * SECTORS + np.floor(angles / math.tau * SECTORS).astype(int) % SECTORS, return_inverse=True
    )[1]
    is_whole = areas.sum() > WHOLE * math.tau * radius * length
    bending = _bending(axial, angles, areas, band) if is_whole else np.zeros_like(axial)

    def summed(values: Floats) -> Floats:
        """(sectors, bands)."""
        return np.asarray(np.bincount(sector * bands + band, values, (sector.max() + 1) * bands), float).reshape(
            -1, bands
        )

    covered = summed(areas)
    # A trace of weight stays near the rings, for a bay that is all near them.
    clear = areas * np.where(np.abs(heights) < length / 2 - RING_REACH * decay, 1, 1e-9)
    middles = np.clip(np.arange(bands), (bands - 1) / 4, 3 * (bands - 1) / 4)
    window = np.abs(np.arange(bands)[:, None] - middles) <= bands / 4 + 0.5
    cells = np.nonzero(covered)
    local = [summed(areas * each)[cells] / covered[cells] for each in (axial, bending)]
    wide = [(summed(clear * each) @ window)[cells] / (summed(clear) @ window)[cells] for each in (hoop, shear)]
    owners = np.zeros(sector.max() + 1, int)
    owners[sector] = owner
    states = np.column_stack([local[0], wide[0], np.abs(wide[1]), local[1]])
    for index, panel in enumerate(panels):
        material = weakest_material(panel)
        elastic = cylinder_strength(radius, length, panel.thickness, material)
        usage, state = max(
            (cylinder_utilisation(elastic, material.yield_stress, (x, y, tau), bent), (x, y, tau, bent))
            for x, y, tau, bent in states[owners[cells[0]] == index].tolist()
        )
        names = "l mm", "r mm", "t mm", "σx MPa", "σy MPa", "τ MPa", "σm MPa"
        yield buckling_check(
            panel, _CYLINDER, dict(zip(names, (length, radius, panel.thickness, *state), strict=True)), usage
        )


def _bending(axial: Floats, angles: Floats, areas: Floats, band: Integers) -> Floats:
    """The part of each element's axial stress that goes once round its band as a cosine."""
    terms, found = np.column_stack([np.ones_like(angles), np.cos(angles), np.sin(angles)]), np.zeros_like(axial)
    for own in (band == number for number in np.unique(band)):
        weights = np.sqrt(areas[own])
        fit = np.linalg.lstsq(terms[own] * weights[:, None], axial[own] * weights, rcond=0.1)[0]
        found[own] = terms[own, 1:] @ fit[1:]
    return found
