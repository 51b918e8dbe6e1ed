"""Keeping steel within the hull form."""

from hullsmith.models.geometry.booleans import intersect
from hullsmith.models.geometry.outline import Outline, common_spans
from hullsmith.models.hull.form import HullForm
from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.flat_plate import FlatPlate

# A bar's foot may lie on the hull itself.
ABOVE_FOOT_MM = 1.0
SPARED_MM = 0.5


def inside_of(hull: HullForm, shape: FlatPlate | Bar) -> tuple[Outline, ...]:
    """A plate follows the form in its moulded plane; a bar is cut square where its whole section has room."""
    if hull.surely_holds(shape.box):
        return (shape.outline,)
    if isinstance(shape, FlatPlate):
        limits = hull.section(shape.placement)
    else:
        height, spans = shape.profile.height, [shape.ends]
        web, toe = (hull.section(shape.placement.shifted(normal=side)) for side in (0, shape.depth[1]))
        for section, level in ((web, ABOVE_FOOT_MM), (web, height), (toe, height)):
            spans = common_spans(spans, [span for outline in section for span in outline.spans(1, level)])
        if any(end - start > shape.outline.size[0] - SPARED_MM for start, end in spans):
            return (shape.outline,)
        limits = tuple(Outline.rectangle(span, (-1, height + 1)) for span in spans)
    found = intersect((shape.outline,), limits) if limits else ()
    return (shape.outline,) if len(found) == 1 and found[0].area > shape.outline.area * (1 - 1e-7) else found
