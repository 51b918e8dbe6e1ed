"""Plate that is bent about lines in one direction: a bilge, a cambered deck, a corrugation."""

from dataclasses import dataclass
from functools import cached_property

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.arcs import Contour
from hullsmith.models.geometry.booleans import intersect
from hullsmith.models.geometry.congruence import AS_IT_IS, standard_position
from hullsmith.models.geometry.outline import Motion, Outline, Span
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.geometry.prism import Prism, Slab
from hullsmith.models.shapes.outlined import AT_ORIGIN, Obstacle, Outlined

# Curved shell plating stands this far off its moulded line: CAD kernels fail on arcs that coincide but for rounding.
STAND_OFF_MM = 0.005


@dataclass(frozen=True)
class BentPlate(Outlined):
    """The open contour `path`, in (v, normal) and rising in v, is drawn along u and trimmed to the outline.

    The steel lies from `offset` to `offset + thickness` on the side of the path that the normal points to.
    """

    path: Contour
    thickness: float
    offset: float = 0.0

    @classmethod
    def drawn(cls, placement: Placement, path: Contour, length: Span, thickness: float, offset: float) -> "BentPlate":
        across = Outline.strip(path, -offset - thickness, -offset).extent[0]
        return cls(placement, Outline.rectangle(length, across), path, thickness, offset)

    @cached_property
    def section(self) -> Outline:
        return Outline.strip(self.path, -self.offset - self.thickness, -self.offset)

    @property
    def depth(self) -> Span:
        return self.section.extent[1]

    @cached_property
    def rise(self) -> Span:
        """The reach of the path along the normal."""
        heights = [up for edge in arcs.edges(self.path, closed=False) for _, up in (*edge.chords(1.0), edge.end)]
        return min(heights), max(heights)

    @property
    def scantling(self) -> str:
        return f"PL{self.thickness:g}"

    @cached_property
    def stock(self) -> Prism:
        """The plate before it is trimmed."""
        return Prism(self.placement.across, self.section, *self.outline.extent[0])

    @cached_property
    def is_square_cut(self) -> bool:
        (low, high), (first, last) = self.outline.extent[1], self.section.extent[0]
        return self.outline.is_rectangle and low < first + 0.01 and high > last - 0.01

    def footprint(self, slab: Slab) -> tuple[Outline, ...]:
        found = self.stock.footprint(slab)
        if self.is_square_cut or not found:
            return found
        within = self.envelope.footprint(slab)
        return intersect(found, within) if within else ()

    def room_for(self, other: Obstacle) -> tuple[Outline, ...]:
        """What lies in the hollow of the bend is no obstacle."""
        start, end = self.outline.extent[0]
        end_on = other.footprint(Slab(self.placement.across, start, end, self.section.extent))
        shared = intersect(end_on, (self.section,)) if end_on else ()
        overall = other.footprint(self.slab) if shared else ()
        if not overall:
            return ()
        return intersect(overall, tuple(Outline.rectangle((start - 1, end + 1), each.extent[0]) for each in shared))

    @cached_property
    def standard(self) -> tuple["BentPlate", Placement]:
        across, up, _ = self.path[0]
        outline, motion = standard_position(self.outline.moved(Motion(shift=(0.0, -across))), AS_IT_IS)
        path = tuple(
            (round(v - across, 5) + 0.0, round(n - up, 5) + 0.0, round(bulge, 11)) for v, n, bulge in self.path
        )
        form = BentPlate(AT_ORIGIN, outline, path, self.thickness, self.offset)
        return form, self.placement.shifted(-motion.shift[0], across, up)
