"""What each load adds up to, beside what it should by another route."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hullsmith.analysis.afloat.immersion import UPRIGHT, Immersion
from hullsmith.analysis.afloat.tanks import hull_within
from hullsmith.analysis.fe.mesh import Floats
from hullsmith.analysis.fe.model import FeModel
from hullsmith.models.geometry.placement import Vector
from hullsmith.models.hull.triangles import clipped
from hullsmith.parametric.units import GRAVITY

STRIPS = 60
# Of the greatest of its parts: a resultant's smaller ones are not worth naming.
NAMED_SHARE = 0.05
_WAYS = ("aft", "forward"), ("to starboard", "to port"), ("down", "up")


class LoadSum(NamedTuple):
    """In N. `upward` is a buoyancy, or less a liquid's weight."""

    name: str
    resultant: Vector
    upward: float | None = None

    @property
    def direction(self) -> str:
        least = max(NAMED_SHARE * max(map(abs, self.resultant)), 1.0)
        named = [ways[part > 0] for ways, part in zip(_WAYS, self.resultant, strict=True) if abs(part) > least]
        return ", ".join(named) or "in balance"


def buoyancy(model: FeModel, level: Callable[[Floats], Floats]) -> float | None:
    """Of the hull form, over the length and breadth that the mesh has."""
    structure, (low, high) = model.structure, (pick(model.mesh.points, axis=0) for pick in (np.min, np.max))
    if structure.hull is None or (high - low)[:2].min() < 1:
        return None
    room = hull_within(structure, (low[0], high[0]), (low[1] - 1, high[1] + 1))
    edges = np.linspace(low[0], high[0], STRIPS + 1)
    levels, volume = level((edges[:-1] + edges[1:]) / 2), 0.0
    for edge, height in zip(edges[1:], levels, strict=True) if np.ptp(levels) else [(high[0], levels[0])]:
        volume += Immersion(clipped(room, UPRIGHT[0], edge), UPRIGHT, float(height)).volume
        room = clipped(room, -UPRIGHT[0], -edge)
    return volume * structure.project.stability.water_density * GRAVITY
