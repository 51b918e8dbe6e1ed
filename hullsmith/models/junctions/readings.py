"""The member that each thickness reading was taken on."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from hullsmith.errors import InputError, suggestion
from hullsmith.models.geometry.outline import Span
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.junctions.dividing import ENDLESS, box_region, halves
from hullsmith.models.roles import FITTINGS
from hullsmith.parametric.schema.repairs import Gauging, Reading

# Steel is looked for within each of these in turn.
REACHES_MM = 1.0, 30.0, 100.0
ONE_PLACE_MM = 600.0


def placed(parts: Sequence[Blank], keys: Gauging) -> Iterator[tuple[Blank, list[Reading], np.ndarray]]:
    """A piece of each member that has readings, those, and their points (readings, 3)."""
    boxes = np.array([part.shape.box for part in parts]).reshape(-1, 2, 3)
    found: dict[str, list[tuple[Blank, Reading, np.ndarray]]] = defaultdict(list)
    for reading in keys.readings:
        try:
            part, point = _taken_on(parts, boxes, reading, keys)
        except InputError as error:
            raise InputError(error.problem, key=f"row {reading.row}", file=keys.file) from None
        found[part.as_first_built].append((part, reading, point))
    for own in found.values():
        yield own[0][0], [reading for _, reading, _ in own], np.array([point for _, _, point in own])


def _taken_on(parts: Sequence[Blank], boxes: np.ndarray, reading: Reading, keys: Gauging) -> tuple[Blank, np.ndarray]:
    """Plating, unless the reading or the table names other steel; and the place, made whole from that."""
    for key in ("component", "role"):
        known = dict.fromkeys(getattr(part, key) for part in parts) if getattr(reading, key) else {"": None}
        if (name := getattr(reading, key)) not in known:
            raise InputError(f"none of the steel that is gauged has the {key} '{name}'; {suggestion(name, known)}")
    starboard, port = keys.y or ENDLESS
    across = max(starboard, 0) if reading.hand > 0 else starboard, min(port, 0) if reading.hand < 0 else port
    for is_any in (True,) if reading.role or reading.flange else (False, True):
        for reach in REACHES_MM:
            spans = [
                _around(at, reach, limits) for at, limits in zip(reading.at, (keys.x, across, keys.z), strict=True)
            ]
            low, high = np.transpose(spans)
            rows = np.flatnonzero(((boxes[:, 0] < high) & (boxes[:, 1] > low) & (low < high)).all(axis=1))
            near = [part for part in map(parts.__getitem__, rows.tolist()) if _may_be(part, reading, is_any=is_any)]
            hits = [(part, piece) for part in near for piece in halves(part.shape, box_region(*spans))[1]]
            if hits:
                corners = np.array([corner for _, piece in hits for corner in piece.box])
                point = np.array(reading.at, float)
                point = np.where(np.isnan(point), corners.mean(axis=0), point)
                return _only([part for part, _ in hits], reading, np.ptp(corners, axis=0)), point
    where = ", ".join(f"{axis} = {at:.10g}" for axis, at in zip("xyz", reading.at, strict=True) if at is not None)
    steel = "the steel that is gauged" + ", with a flange," * bool(reading.flange)
    problem = f"finds none of {steel} within {REACHES_MM[-1]:g} mm of {where} mm"
    raise InputError(f"{problem}; check the place, its units, and the table's `component`, `role` and extents")


def _around(at: float | None, reach: float, limits: Span | None) -> Span:
    low, high = limits or ENDLESS
    return (low, high) if at is None else (max(at - reach, low), min(at + reach, high))


def _may_be(part: Blank, reading: Reading, *, is_any: bool) -> bool:
    is_named = reading.role in ("", part.role) and reading.component in ("", part.component)
    if reading.flange and not part.flange_thickness:
        return False
    return is_named and (
        is_any or (part.is_plate and not (part.ending or part.flange_plate or part.is_flange or part.role in FITTINGS))
    )


def _only(parts: Sequence[Blank], reading: Reading, spread: np.ndarray) -> Blank:
    """On a seam between plates that are alike, either will do."""
    open_axes = [
        axis for axis, at, size in zip("xyz", reading.at, spread, strict=True) if at is None and size > ONE_PLACE_MM
    ]
    one, other = parts[0], next((part for part in parts if part.as_first_built != parts[0].as_first_built), None)
    if open_axes:
        where = f"on {one.id} or on {other.id}" if other else f"anywhere across {one.id}"
        raise InputError(f"may be {where}; give its {open_axes[0]}")
    if other := next((part for part in parts if (part.role, part.section) != (one.role, one.section)), None):
        raise InputError(f"may be on {one.id} or on {other.id}; move it onto one, or name its role in a column")
    return one
