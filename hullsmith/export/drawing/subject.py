"""What a drawing is about, and what stands around it."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from hullsmith.export.drawing.datums import position_name, side_letter
from hullsmith.models.geometry.outline import Span
from hullsmith.models.joints.contacts import Joint
from hullsmith.models.joints.joints import joints_of
from hullsmith.models.marks import short_mark
from hullsmith.models.parts import Part
from hullsmith.models.structure import Structure
from hullsmith.parametric.frames import FrameTable
from hullsmith.parametric.unit_systems import UnitSystem

FAIRED_MM = 6.0
# Steel that is no longer than this stands at one place along the ship.
NARROW_MM = 300.0


@dataclass(frozen=True)
class Subject:
    """`own` parts are marked, dimensioned and listed."""

    structure: Structure
    own: Sequence[Part]

    @cached_property
    def _ids(self) -> set[str]:
        return {part.id for part in self.own}

    def owns(self, part: Part) -> bool:
        return part.id in self._ids

    @cached_property
    def around(self) -> Sequence[Part]:
        return self.structure.on_board("before" if all(part.status == "removed" for part in self.own) else "after")

    @cached_property
    def prefixes(self) -> list[str]:
        """Of the piece marks."""
        return list(dict.fromkeys(part.unit for part in self.own))

    @property
    def mark(self) -> Callable[[Part], str]:
        return short_mark if len(self.prefixes) == 1 else lambda part: part.mark

    @property
    def frames(self) -> FrameTable | None:
        return self.structure.project.ship.frame_spacing

    @property
    def units(self) -> UnitSystem:
        return self.structure.project.units

    def position(self, axis: str, at: float) -> str:
        return position_name(axis, at, self.frames, self.units)

    @property
    def is_faired(self) -> bool:
        """Whether the steel is fitted to a curved shell."""
        return bool(self.structure.mould and self.structure.mould.clear)

    def where(self, parts: Sequence[Part]) -> str:
        """The nearest frames to their two ends, and their side."""
        aft, fore = min(part.shape.box.low[0] for part in parts), max(part.shape.box.high[0] for part in parts)
        ends = dict.fromkeys(
            str(round(self.frames.frame(x))) if self.frames else self.units.marked(x)
            for x in ([(aft + fore) / 2] if fore - aft < NARROW_MM else (aft, fore))
        )
        return f"{'FR' if self.frames else 'x'} {' TO '.join(ends)} {side_letter(parts)}".strip()

    def figured(self, position: float) -> float:
        """Where a dimension ends. A faired shell strays a few millimetres from the base line, and has no tenths."""
        if not self.is_faired:
            return position
        return 0.0 if abs(position) < FAIRED_MM else self.units.settled(position)

    def keel(self, height: float) -> str:
        """For a section of a shaped block: its heights are figured from its own lowest point."""
        at = self.units.settled(self.figured(height))
        return f"LOWEST POINT {self.position('z', at)}" if at and self.structure.mould else ""

    def figured_extent(self, extent: tuple[Span, Span]) -> tuple[Span, Span]:
        (left, right), (foot, top) = (map(self.figured, span) for span in extent)
        return (left, right), (foot, top)

    @cached_property
    def joints(self) -> dict[str, list[Joint]]:
        """By the part whose edge is welded, the longest first."""
        found, own = defaultdict(list), [each for each in joints_of(self.structure).new if self.owns(each.part)]
        for joint in sorted(own, key=lambda each: -each.length):
            found[joint.part.id].append(joint)
        return found
