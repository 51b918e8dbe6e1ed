"""Imported solids that are no plate or profile, by their outer lines."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
import shapely

from hullsmith.export.drawing.projection import View
from hullsmith.export.drawing.sketch import Sketch
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.items import KeptSolid

ROOM_MM = 300.0


def _seen(view: View, solids: Iterable[KeptSolid]) -> Iterator[tuple[KeptSolid, np.ndarray]]:
    for item in solids:
        from hullsmith.models.kept_solids import kept_triangles  # other drawings need no CAD kernel

        yield item, view.plane.local_points(kept_triangles(item))


def with_room_for(view: View, extent: tuple[Span, Span], solids: Iterable[KeptSolid]) -> View:
    """A view of that extent, made so wide and so deep that they show whole."""
    if not (seen := [corners.reshape(-1, 3) for _, corners in _seen(view, solids)]):
        return view
    points = np.concatenate([*seen, np.c_[np.transpose(extent), (0, 0)]])
    (left, foot, far), (right, top, near) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    window = Outline.rectangle((left, right), (foot, top)).bounds(ROOM_MM)
    return replace(view, far=max(view.far, -far), near=max(view.near, near), window=window)


def draw_kept(sketch: Sketch, view: View, solids: Iterable[KeptSolid]) -> None:
    """They hide nothing, and nothing hides them."""
    for item, corners in _seen(view, solids):
        if len(corners) and corners[..., 2].max() >= -view.far and corners[..., 2].min() <= view.near:
            facets = shapely.polygons(corners[..., :2])
            rim = (
                shapely.union_all(facets[shapely.area(facets) > 1e-3], grid_size=1e-3)
                .buffer(0.01)
                .simplify(0.1)
                .boundary
            )
            for line in shapely.get_parts(rim.intersection(view.window.polygon) if view.window else rim):
                if line.length > 1:
                    sketch.line(line.coords, f"{item.status.upper()}-PLATE")
