"""What an OCX part, or its panel, is cut by."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from hullsmith.models.builders.ocx.curves import WIDEST_GAP_MM, Piece, fitted, in_plane, loops, points_of, unit
from hullsmith.models.geometry.outline import Motion, Outline
from hullsmith.models.geometry.placement import horizontal_plane
from hullsmith.parametric.ocx_document import (
    Document,
    Element,
    NotUnderstoodError,
    child,
    children,
    required,
    shape_in,
    tag,
)


def cuts(document: Document, owners: list[Element], *, by_half_axes: bool = False) -> Iterator[list[Piece]]:
    """Exporters differ on whether an ellipse's height and width are its axes or their halves."""
    for owner in owners:
        listed = [each for cut in children(owner, "CutBy", "PlateCutBy") for each in cut]
        for hole in [*listed, *children(owner, "InnerContour")]:
            yield from hole_loops(document, hole, by_half_axes=by_half_axes)


def hole_loops(document: Document, hole: Element, *, by_half_axes: bool = False) -> Iterator[list[Piece]]:
    if child(hole, "HoleRef") is None:
        yield from loops(document, hole, may_be_open=True)
        return
    place = required(hole, "Transformation")
    first, second = (document.direction(required(place, f"{name}Axis")) for name in ("Primary", "Secondary"))
    second = unit(second - first * (first @ second))
    axes, origin = np.array([first, second, np.cross(first, second)]), document.point(required(place, "Origin"))
    for loop in _shape(document, document.target(required(hole, "HoleRef")), by_half_axes):
        yield loop if _is_placed(loop, origin, axes[2]) else _moved(loop, origin, axes)


def _is_placed(loop: list[Piece], origin: np.ndarray, normal: np.ndarray) -> bool:
    """Whether a catalogue's contour is in the ship's coordinates already: off its own plane, and in the hole's."""
    points = points_of(loop)
    return bool(np.abs(points[:, 2]).max() > WIDEST_GAP_MM > np.abs((points - origin) @ normal).max())


def _moved(loop: list[Piece], origin: np.ndarray, axes: np.ndarray) -> list[Piece]:
    return [
        Piece(origin + start @ axes, origin + end @ axes, None if via is None else origin + via @ axes)
        for start, end, via in loop
    ]


@lru_cache(maxsize=4096)
def _shape(document: Document, hole: Element, by_half_axes: bool) -> list[list[Piece]]:
    shape = shape_in(hole)
    if tag(shape) == "Contour":
        return loops(document, shape, may_be_open=True)
    return [_parametric(document, shape, by_half_axes)]


def _parametric(document: Document, shape: Element, by_half_axes: bool) -> list[Piece]:
    if tag(shape) == "ParametricCircle":
        return _flat(Outline.circle(document.value(shape, "Diameter") / 2))
    size = document.value(shape, "Width"), document.value(shape, "Height")
    if tag(shape) == "SuperElliptical":
        angles = np.linspace(0, math.tau, 721)
        circle = np.column_stack([np.cos(angles), np.sin(angles), 0 * angles]).round(12)
        points = np.sign(circle) * np.abs(circle) ** (2 / float(shape.get("exponent", 2)))
        return list(fitted(points * (*size, 0) / (1 if by_half_axes else 2)))
    if tag(shape) == "SymmetricalHole":
        return _flat(Outline.opening((0, 0), size))
    if tag(shape) == "RectangularHole":
        return _flat(Outline.opening((0, 0), size, min(document.value(shape, "FilletRadius", 0), min(size) / 2)))
    raise NotUnderstoodError(f"it has a hole of the shape {tag(shape)}")


def _flat(outline: Outline) -> list[Piece]:
    return in_plane(horizontal_plane(0), outline.outer)


def end_cut(document: Document, bar: Element, name: str, height: float, end: float) -> Iterator[Outline]:
    """In the elevation of a bar that starts at 0, for its end at `end`. An end that is not sniped is cut square."""
    if (cut := child(bar, name)) is None:
        return
    setback, angle = (document.value(cut, each, 0) for each in ("CutbackDistance", "WebCutBackAngle"))
    nose, motion = min(document.value(cut, "WebNoseHeight", 0), height), Motion((-1 if end else 1, 0), (0, 1), (end, 0))
    if setback > 0:
        yield Outline.rectangle((-1, setback), (-1, height + 1)).moved(motion)
    if cut.get("sniped") in ("true", "1") and 0.05 < angle < 1.5 and nose < height:
        behind, knee = setback - 1, setback + (height - nose) / math.tan(angle)
        corners = (behind, nose), (setback, nose), (knee, height), (knee, height + 1), (behind, height + 1)
        yield Outline.through(corners).moved(motion)
