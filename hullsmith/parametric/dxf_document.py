"""The lines of a user's DXF, out of their blocks and in the drawing's own axes and units."""

import io
import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import ezdxf
import numpy as np
from ezdxf import recover
from ezdxf.audit import AuditError
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.math import Vec3

from hullsmith.errors import InputError
from hullsmith.parametric.text import LARGEST_TEXT_BYTES, read_bytes

MOST_ENTITIES = 50_000
DEEPEST_BLOCK = 16
# Of a curve's size: how far its chords may lie from it.
CHORD_SHARE = 2e-6
_BINARY = b"AutoCAD Binary DXF"
_SPLINE_FRAME = 16
_WITHOUT_LINES = ("REGION", "3DSOLID", "BODY", "SURFACE", "MESH", "3DFACE", "MLINE", "ACAD_PROXY_ENTITY", "HELIX")
_LOSSES = {code for code in AuditError if code.name == "UNDEFINED_BLOCK" or "SPLINE" in code.name}
_DAMAGED = (ezdxf.DXFError, ValueError, LookupError, StopIteration, ArithmeticError, TypeError, AttributeError)


class Stroke(NamedTuple):
    kind: str
    """A "line" through two points, an "arc" through three, a "curve" through many, or the entity's own type."""
    points: np.ndarray
    """(points, 3)."""
    layer: str
    is_shown: bool
    is_dashed: bool


class Sketch(NamedTuple):
    strokes: list[Stroke]
    unit_code: int
    """$INSUNITS; 0 where the file does not say."""


def read_dxf(path: Path) -> Sketch:
    content = read_bytes(path, LARGEST_TEXT_BYTES)
    try:
        with _quiet():
            is_binary = content.startswith(_BINARY)
            document = Drawing.load(binary_tags_loader(content)) if is_binary else _recovered(content)
            strokes = [*_strokes(document, _placed(document.modelspace(), path))]
    except _DAMAGED:
        raise InputError("is not a whole, readable DXF; save it again as a DXF", file=path) from None
    if not all(np.isfinite(each.points).all() for each in strokes):
        raise InputError("holds a coordinate that is no number; save it again as a DXF", file=path)
    # ezdxf makes up a header for a file without one, and its unit is the metre.
    return Sketch(strokes, document.header.get("$INSUNITS", 0) if b"$INSUNITS" in content else 0)


@contextmanager
def _quiet() -> Iterator[None]:
    logger = logging.getLogger("ezdxf")
    was_disabled, logger.disabled = logger.disabled, True
    try:
        yield
    finally:
        logger.disabled = was_disabled


def _recovered(content: bytes) -> Drawing:
    # A file that was cut short would be read as far as it goes, without its last holes.
    if b"EOF" not in content[-200:].upper():
        raise ValueError("no end")
    document, audit = recover.read(io.BytesIO(content))
    # So would one with a block or a spline that the audit has thrown out.
    if any(each.code in _LOSSES for each in audit.fixes):
        raise ValueError("lines are lost")
    return document


def _placed(space: Iterable[Any], path: Path) -> Iterator[Any]:
    def refuse(entity: Any, reason: str) -> None:
        raise InputError(f"has a {entity.dxftype()} in a block that cannot be placed; explode the block", file=path)

    def opened(entities: Iterable[Any], depth: int) -> Iterator[Any]:
        for entity in entities:
            if entity.dxftype() != "INSERT":
                yield entity
                continue
            if depth > DEEPEST_BLOCK or entity.is_xref():
                raise InputError(f"has a block '{entity.dxf.name}' that is not in the file; explode it", file=path)
            for each in entity.multi_insert() if entity.mcount > 1 else [entity]:
                for inner in each.virtual_entities(skipped_entity_callback=refuse):
                    if inner.dxf.layer == "0":
                        inner.dxf.layer = entity.dxf.layer
                    if inner.dxf.linetype.upper() == "BYBLOCK":
                        inner.dxf.linetype = entity.dxf.linetype
                    yield from opened([inner], depth + 1)

    for count, entity in enumerate(opened(space, 0)):
        if count > MOST_ENTITIES:
            raise InputError(f"has over {MOST_ENTITIES} entities; save the one plate in a file of its own", file=path)
        yield entity


def _strokes(document: Drawing, entities: Iterable[Any]) -> Iterator[Stroke]:
    for entity in entities:
        if not (pieces := list(_pieces(entity))):
            continue
        name, linetype = entity.dxf.layer, entity.dxf.linetype
        layer = document.layers.get(name) if name in document.layers else None
        is_shown = not entity.dxf.invisible and (layer is None or (layer.is_on() and not layer.is_frozen()))
        linetype = layer.dxf.linetype if layer is not None and linetype.upper() == "BYLAYER" else linetype
        is_dashed = any(word in linetype.upper() for word in ("CENT", "DASH", "DOT", "HIDDEN", "PHANTOM", "DIVIDE"))
        if linetype in document.linetypes:
            is_dashed |= len(document.linetypes.get(linetype).simplified_line_pattern()) > 1
        for kind, points in pieces:
            yield Stroke(kind, np.array([each.xyz for each in points]).reshape(-1, 3), name, is_shown, is_dashed)


def _pieces(entity: Any) -> Iterator[tuple[str, list[Vec3]]]:
    """Text, dimensions, hatching and points have none."""
    kind = entity.dxftype()
    if kind == "LINE":
        yield "line", [entity.dxf.start, entity.dxf.end]
    elif kind in ("ARC", "CIRCLE"):
        first, last = (entity.dxf.start_angle, entity.dxf.end_angle) if kind == "ARC" else (0, 360)
        sweep = ezdxf.math.arc_angle_span_deg(first, last)
        points = list(entity.vertices(np.linspace(first, first + sweep, 5 if sweep > 180.001 else 3)))
        yield from (("arc", points[index : index + 3]) for index in range(0, len(points) - 1, 2))
    elif kind == "LWPOLYLINE":
        corners = [(Vec3(x, y, entity.dxf.elevation), bulge) for x, y, bulge in entity.get_points("xyb")]
        yield from _sides(entity, corners, is_closed=entity.closed)
    elif kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline):
        own = (each.dxf for each in entity.vertices if not each.dxf.flags & _SPLINE_FRAME)
        level = entity.dxf.elevation.z if entity.is_2d_polyline else None
        corners = [(each.location.replace(z=level), each.bulge) for each in own]
        yield from _sides(entity, corners, is_closed=entity.is_closed)
    elif kind in ("ELLIPSE", "SPLINE"):
        size = np.ptp([each.xyz for each in entity.flattening(1e12, segments=8)], axis=0).max()
        yield "curve", list(entity.flattening(CHORD_SHARE * size, segments=16)) if size else []
    elif kind in ("DIMENSION", "POLYLINE", *_WITHOUT_LINES):
        yield kind, [entity.dxf.defpoint] if kind == "DIMENSION" else []


def _sides(entity: Any, corners: list[tuple[Vec3, float]], *, is_closed: bool) -> Iterator[tuple[str, list[Vec3]]]:
    axes = entity.ocs()
    for (start, bulge), (end, _) in pairwise(corners + corners[:is_closed]):
        middle = start.lerp(end) + (end - start).orthogonal(ccw=False) * bulge / 2
        yield ("arc" if bulge else "line"), list(axes.points_to_wcs([start, middle, end] if bulge else [start, end]))
