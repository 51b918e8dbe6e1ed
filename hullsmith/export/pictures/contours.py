"""Contour pictures of a solved case."""

from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hullsmith.analysis.fe.mesh import Floats
from hullsmith.analysis.fe.results import CaseResult

QUANTITIES = ("displacement", "surface_stress", "membrane_stress")
DEFORMATION_SHARE = 0.025
# The few elements at a singular corner would otherwise take the whole colour scale.
SHOWN_PERCENTILE = 99.8
# Loads that are out of balance by less than this have no direction to draw.
BALANCED = 0.02


def write_contours(path: Path, case: CaseResult, quantity: str) -> None:
    contour_figure(case, quantity).savefig(path, dpi=130)


def contour_figure(case: CaseResult, quantity: str) -> Figure:
    """The deformed model from two opposite sides; a hull, from outside and cut open."""
    mesh = case.model.mesh
    label, values, peak = _field(case, quantity)
    every = np.concatenate(values)
    top = peak if quantity == "displacement" else float(np.percentile(every, SHOWN_PERCENTILE))
    levels = MaxNLocator(12).tick_values(0, top or 1.0)
    bands = BoundaryNorm(levels, 256, extend="max" if peak > levels[-1] else "neither")
    colours = ScalarMappable(bands, colormaps["turbo"])
    factor = float(f"{DEFORMATION_SHARE * np.ptp(mesh.points, axis=0).max() / (case.max_displacement or 1):.1g}")
    points = mesh.points + factor * case.response.displacements[:, :3]
    faces = np.concatenate([_as_quadrilaterals(case, points, index) for index in range(len(mesh.blocks))])
    figure = Figure(figsize=(13, 6.8), layout="constrained")
    panes = figure.subplots(1, 2)
    is_lengthwise = np.ptp(points[:, 0]) > 1.5 * np.ptp(points[:, 1])
    bearings = (-60, 120) if is_lengthwise else (28, 208)
    load = np.array(case.applied) * (case.imbalance > BALANCED)
    _paint(panes[0], faces, colours.to_rgba(every), bearings[0], 22, load)
    if _is_closed(case):
        is_far = (faces.mean(axis=1) - points.mean(axis=0))[:, 1] * np.sin(np.radians(bearings[0])) < -1
        _paint(panes[1], faces[is_far], colours.to_rgba(every[is_far]), 75 * np.sign(bearings[0]), 22, load)
    else:
        _paint(panes[1], faces, colours.to_rgba(every), bearings[1], -14, load)
    figure.colorbar(colours, ax=panes, label=label, shrink=0.8, ticks=levels)
    mesh_note = f"{case.model.size:g} mm mesh, stiffeners as {case.model.stiffeners}, deformation × {factor:g}"
    figure.suptitle(f"{case.name}: {label}, greatest {peak:.4g}\n{mesh_note}", parse_math=False)
    return figure


def _is_closed(case: CaseResult) -> bool:
    return any(part.role in ("side", "shell", "deck") for part in case.model.surface.parts)


def _field(case: CaseResult, quantity: str) -> tuple[str, list[Floats], float]:
    stresses = case.response.stresses
    if quantity == "displacement":
        means = [case.movements[block.nodes].mean(axis=1) for block in case.model.mesh.blocks]
        return "displacement (mm)", means, case.max_displacement
    if quantity == "surface_stress":
        return (
            "surface von Mises stress (MPa)",
            [each.max(axis=1) for each in stresses.peaks],
            case.max_von_mises,
        )
    return "membrane von Mises stress (MPa)", stresses.membranes, case.max_membrane


def _as_quadrilaterals(case: CaseResult, points: Floats, index: int) -> Floats:
    """(elements, 4, 3). A beam is shown as its web."""
    block, beams = case.model.mesh.blocks[index], case.model.mesh.beams
    corners = points[block.nodes]
    if block is beams:
        rise = beams.web * np.ptp(beams.fibres, axis=1)[:, None]
        return np.concatenate([corners, corners[:, ::-1] + rise[:, None]], axis=1)
    return corners[:, [0, 1, 2, -1]]


def _paint(pane: Axes, faces: Floats, colours: Floats, bearing: float, elevation: float, load: Floats) -> None:
    turn, tilt = np.radians([bearing, elevation])
    toward = np.array([np.cos(turn) * np.cos(tilt), np.sin(turn) * np.cos(tilt), np.sin(tilt)])
    right = np.array([-np.sin(turn), np.cos(turn), 0])
    camera = np.stack([right, np.cross(toward, right), toward], axis=1)
    seen = faces @ camera
    normals = np.cross(seen[:, 2] - seen[:, 0], seen[:, 3] - seen[:, 1])
    light = 0.72 + 0.28 * np.abs(normals[:, 2]) / np.linalg.norm(normals, axis=1)
    order = np.argsort(seen[..., 2].mean(axis=1))
    shaded = (colours[:, :3] * light[:, None])[order]
    pane.add_collection(PolyCollection(list(seen[order, :, :2]), facecolors=shaded, edgecolors=shaded, linewidths=0.3))
    low, size = seen[..., :2].min(axis=(0, 1)), np.ptp(seen[..., :2], axis=(0, 1)).max()
    origin = low - 0.04 * size
    for name, direction in zip("xyz", camera[:, :2] * 0.07 * size, strict=True):
        pane.plot(*np.transpose([origin, origin + direction]), color="0.2", linewidth=1)
        pane.annotate(
            name, tuple(origin + direction * 1.3), annotation_clip=False, ha="center", va="center", color="0.2"
        )
    if load.any():
        tail = origin + np.array([0.25 * size, 0])
        tip = tail + load / np.linalg.norm(load) @ camera[:, :2] * 0.08 * size
        pane.plot(*np.transpose([tail, tip]), color="none")
        pane.annotate(
            "", tuple(tip), tuple(tail), arrowprops={"arrowstyle": "-|>", "color": "firebrick", "linewidth": 2}
        )
        pane.annotate(
            "load",
            (max(tail[0], tip[0]) + 0.015 * size, (tail[1] + tip[1]) / 2),
            color="firebrick",
            annotation_clip=False,
        )
    pane.autoscale()
    pane.set_aspect("equal")
    pane.set_axis_off()
