"""The sea on the shell, and liquids on the boundaries of their tanks."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hullsmith.analysis.afloat.tanks import TankSpace
from hullsmith.analysis.fe.loads.plating import Field, from_space, on_covers, on_plating
from hullsmith.analysis.fe.mesh import Floats
from hullsmith.analysis.fe.model import FeModel
from hullsmith.models.parts import Part
from hullsmith.models.spaces.tanks import BESIDE_MM
from hullsmith.parametric.units import GRAVITY


def hydrostatic(level: Callable[[Floats], Floats | float], density: float) -> Field:
    def field(points: Floats) -> tuple[Floats, list[Floats]]:
        depth = level(points[:, 0]) - points[:, 2]
        return density * GRAVITY * depth, [depth]

    return field


def sea_forces(model: FeModel, level: Callable[[Floats], Floats]) -> Floats:
    field = hydrostatic(level, model.structure.project.stability.water_density)
    return on_plating(model, model.skin.has, field, is_sea=True)


def tank_forces(model: FeModel, tank: TankSpace, field: Field) -> Floats:
    """On every element that has the tank on one side only."""
    holds, is_in_a_sponson = tank.bounds.holds, bool(tank.bounds.sponsons)

    def may_bound(part: Part) -> bool:
        if part.component in model.structure.project.sponson:
            return part.is_tight and is_in_a_sponson
        return model.skin.has(part) if is_in_a_sponson else part.is_tight or part.role == "plate"

    forces = from_space(model, may_bound, holds, field, is_in_a_sponson=is_in_a_sponson)
    for panel in model.structure.panels:
        for aperture in panel.apertures:
            u, v = (sum(span) / 2 for span in aperture.outline.extent)
            behind, before = holds(np.array([[panel.placement.point(u, v, side * BESIDE_MM)] for side in (-1, 1)]))
            forces += (int(behind) - int(before)) * on_covers(model, replace(panel, apertures=(aperture,)), field)
    return forces
