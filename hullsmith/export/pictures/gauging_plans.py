"""Gauged steel in plan, profile or section, coloured by its verdict."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import shapely

from hullsmith.analysis.diminution import Diminution, Verdict
from hullsmith.export.pictures.plots import panes, plain
from hullsmith.models.geometry.placement import PLANES, Box
from hullsmith.models.geometry.prism import Slab
from hullsmith.models.parts import Part
from hullsmith.parametric.frames import FrameTable
from hullsmith.parametric.unit_systems import UnitSystem

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# They differ in lightness too, for a grey print.
COLOURS: dict[Verdict | str, str] = {
    "renew": "#d7301f",
    "substantial": "#fdb45c",
    "acceptable": "#bfe3b4",
    "no limit": "#a9cbe8",
    "removed": "#b9a7d1",
    "not gauged": "#f2f2f2",
}
MOST_LABELS = 80
_VIEWS = {"x": "section, looking aft", "y": "profile, looking to port", "z": "plan"}


def gauging_plan(
    title: str,
    rows: Sequence[tuple[int, Diminution]],
    others: Sequence[Part],
    frames: FrameTable | None,
    units: UnitSystem,
) -> "Figure":
    """`rows` have their numbers in the list; `others` is the steel beside them that was not gauged."""
    from matplotlib.patches import Patch

    box = Box.around(
        corner for part in (*others, *(each for _, row in rows for each in row.pieces)) for corner in part.shape.box
    )
    size = np.subtract(box.high, box.low)
    axis = "xyz"[int(size.argmin())]
    width, height = np.delete(size, size.argmin())
    figure, (pane,) = panes(1, 1, min(max(9 * height / width + 1.6, 3), 11))
    scale = units.converted(0.001, "m")
    for part in others:
        _fill(pane, part, axis, scale, "not gauged")
    for number, row in rows:
        shadow = shapely.union_all([_fill(pane, piece, axis, scale, row.verdict) for piece in row.pieces])
        if not shadow.is_empty and (len(rows) <= MOST_LABELS or row.verdict == "renew"):
            spot = shapely.maximum_inscribed_circle(shadow).coords[0]
            words = f"{number}: -{100 * row.loss:.0f} %"
            backing = {"facecolor": "white", "edgecolor": "none", "pad": 1.2, "alpha": 0.85}
            pane.annotate(words, spot, ha="center", va="center", fontsize=8, bbox=backing, zorder=5)
    shown = {row.verdict for _, row in rows} | ({"not gauged"} if others else set())
    keys = [Patch(facecolor=colour, edgecolor="0.3", label=name) for name, colour in COLOURS.items() if name in shown]
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), frameon=False)
    across, up = (units.heading(each, "m") for each in "xyz" if each != axis)
    pane.set(title=f"{plain(title)}: {_VIEWS[axis]}", xlabel=across, ylabel=up, aspect="equal")
    pane.grid(visible=False)
    pane.autoscale_view()
    if frames and axis != "x":
        ways = (
            np.vectorize(lambda x: frames.frame(x / scale), otypes=[float]),
            np.vectorize(lambda number: frames.position(number) * scale, otypes=[float]),
        )
        top = pane.secondary_xaxis("top", functions=ways)
        top.set_xlabel("frame")
        top.locator_params(axis="x", integer=True)
    return figure


def _fill(pane: "Axes", part: Part, axis: str, scale: float, verdict: str) -> shapely.Geometry:
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    shadows = [each.polygon for each in part.shape.footprint(Slab(PLANES[axis](0), -1e7, 1e7))]
    shadow = shapely.orient_polygons(shapely.transform(shapely.union_all(shadows), lambda points: points * scale))
    rings = [Path(shapely.get_coordinates(ring), closed=True) for ring in shapely.get_rings(shapely.get_parts(shadow))]
    is_slender, colour = bool(part.ending or part.is_flange), COLOURS[verdict]
    if rings:
        is_bold = is_slender and verdict != "not gauged"
        pane.add_patch(
            PathPatch(
                Path.make_compound_path(*rings),
                facecolor=colour,
                edgecolor=colour if is_bold else "0.45",
                linewidth=3 if is_bold else 0.4,
                zorder=2 + is_slender + is_bold,
            )
        )
    return shadow
