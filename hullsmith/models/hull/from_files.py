"""The form of a hull whose offsets or surface are in a file."""

import numpy as np

from hullsmith.models.hull.fairing import faired
from hullsmith.models.hull.lofted import LoftedForm, Station
from hullsmith.models.hull.orientation import placed, upright
from hullsmith.models.hull.slicing import sliced
from hullsmith.models.hull.surfaces import EXACT, read_surface
from hullsmith.parametric.offsets import read_offsets
from hullsmith.parametric.schema.hull import OffsetsHull, SurfaceHull
from hullsmith.parametric.schema.ship import Ship


def from_offsets(keys: OffsetsHull, ship: Ship) -> LoftedForm:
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


def from_surface(keys: SurfaceHull, ship: Ship) -> LoftedForm:

    remarks: list[str] = []
    triangles = upright(read_surface(keys.file), keys, remarks)
    has_unit = keys.file.suffix.lower() in EXACT and keys.units is None
    return LoftedForm(sliced(placed(triangles, keys, ship, in_mm=has_unit, remarks=remarks)), keys.file.name, remarks)
