"""The hull form that a project describes."""

import numpy as np

from hullsmith.errors import InputError, located
from hullsmith.models.hull.cylinder import CylinderForm
from hullsmith.models.hull.form import HullForm
from hullsmith.models.hull.lofted import LoftedForm, Station
from hullsmith.models.hull.orientation import placed, upright
from hullsmith.models.hull.prismatic import PrismaticForm
from hullsmith.models.hull.surfaces import EXACT, read_surface
from hullsmith.parametric.offsets import read_offsets
from hullsmith.parametric.schema.hull import CylinderHull, OffsetsHull, PrismaticHull, SurfaceHull
from hullsmith.parametric.schema.project import Project
from hullsmith.parametric.schema.ship import Ship


def hull_form(project: Project) -> HullForm | None:
    """Without a `[hull]` table it is a box, if the ship has a breadth and a depth."""
    ship, keys = project.ship, project.hull
    if isinstance(keys, OffsetsHull | SurfaceHull):
        with located(file=keys.file):
            return _from_offsets(keys, ship) if isinstance(keys, OffsetsHull) else _from_surface(keys, ship)
    if isinstance(keys, CylinderHull) and ship.depth is not None:
        return CylinderForm(keys.diameter / 2, ship.depth)
    if not isinstance(keys, CylinderHull) and ship.breadth is not None and ship.depth is not None:
        return PrismaticForm(ship.breadth, ship.depth, keys or PrismaticHull.model_construct(), ship.length)
    if keys is not None:
        missing = "depth" if ship.depth is None else "breadth"
        raise InputError(f'is missing; a {keys.form} hull needs it, as in "14.5 m"', key=f"ship.{missing}")
    return None


def _from_offsets(keys: OffsetsHull, ship: Ship) -> LoftedForm:
    from hullsmith.models.hull.fairing import faired

    offsets = read_offsets(keys)
    remarks = list(offsets.remarks)
    points = np.array(offsets.points)
    if keys.forward == "-x":
        points[:, 0] = points[:, 0].max() - points[:, 0]
    points = placed(points, keys, ship, in_mm=offsets.in_mm, remarks=remarks)
    stations = [Station(x, _keel_to_deck(points[points[:, 0] == x, 1:])) for x in np.unique(points[:, 0]).tolist()]
    joined = {"along": "faired along the hull", "both": "faired both ways", "none": "joined by straight lines"}
    remarks.append(f"{len(stations)} stations, {joined[keys.fair]}")
    if keys.fair != "none":
        stations = faired(stations, sections_too=keys.fair == "both")
    return LoftedForm(stations, keys.file.name, remarks)


def _keel_to_deck(points: np.ndarray) -> np.ndarray:
    """The file's order, either way round, unless the order of height gives a shorter line."""
    port = points[points[:, 0] >= 0] if points[:, 0].max() > 0 else points * (-1, 1)
    port = port[np.sort(np.unique(port, axis=0, return_index=True)[1])]
    is_deck = (port[:, 1] == port[:, 1].max()) & (np.ptp(port[:, 1]) > 0)
    by_height = port[np.lexsort((np.where(is_deck, -port[:, 0], port[:, 0]), port[:, 1]))]
    given = port if (port[0, 1], port[0, 0]) <= (port[-1, 1], port[-1, 0]) else port[::-1]

    def girth(line: np.ndarray) -> float:
        return float(line[0, 0] + np.linalg.norm(np.diff(line, axis=0), axis=1).sum())

    chosen = min((by_height, given), key=girth)
    return chosen if len(chosen) > 1 else np.repeat(chosen, 2, axis=0)


def _from_surface(keys: SurfaceHull, ship: Ship) -> LoftedForm:

    from hullsmith.models.hull.slicing import sliced  # it needs scipy, which loads slowly

    remarks: list[str] = []
    triangles = upright(read_surface(keys.file), keys, remarks)
    has_unit = keys.file.suffix.lower() in EXACT and keys.units is None
    return LoftedForm(sliced(placed(triangles, keys, ship, in_mm=has_unit, remarks=remarks)), keys.file.name, remarks)
