"""Members as flat figures on their moulded planes."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import Box, Placement
from hullsmith.models.parts import Shape
from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.bent_plate import BentPlate
from hullsmith.models.shapes.curved_bar import CurvedBar
from hullsmith.models.shapes.flat_plate import FlatPlate

FACET_SAG_MM = 10.0


class Facet(NamedTuple):
    plane: Placement
    outline: Outline

    @property
    def box(self) -> Box:
        (left, right), (foot, top) = self.outline.extent
        return Box((left, foot, 0.0), (right, top, 0.0)).placed(self.plane)


def facets(form: Shape) -> Iterator[Facet]:
    """Of a bar, its web. Rolled plates have none."""
    if isinstance(form, FlatPlate | Bar):
        yield Facet(form.placement, form.outline)
    elif isinstance(form, CurvedBar) and form.has_flat_web:
        yield Facet(form.placement, Outline.sector(form.section.extent[0], form.angles()))
    elif isinstance(form, BentPlate):
        own, (length, across) = form.placement, form.outline.extent
        for edge in arcs.within(list(arcs.edges(form.path, closed=False)), 0, across):
            for start, end in pairwise([*edge.chords(FACET_SAG_MM), edge.end]):
                chord = arcs.Edge(start, end, 0)
                plane = Placement(own.point(0, *start), own.u, own.direction(0, *chord.heading(0)))
                yield Facet(plane, Outline.rectangle(length, (0, chord.length)))
