"""The flat plate."""

from dataclasses import dataclass
from functools import cached_property

from hullsmith.models.geometry.congruence import ANY_WAY, standard_position
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.shapes.outlined import AT_ORIGIN, Outlined


@dataclass(frozen=True)
class FlatPlate(Outlined):
    """The placement is the moulded plane. The steel lies from `offset` to `offset + thickness` above it."""

    thickness: float
    offset: float = 0.0

    @classmethod
    def centred(cls, placement: Placement, outline: Outline, thickness: float) -> "FlatPlate":
        return cls(placement, outline, thickness, -thickness / 2)

    @property
    def depth(self) -> Span:
        return self.offset, self.offset + self.thickness

    @property
    def scantling(self) -> str:
        return f"PL{self.thickness:g}"

    @cached_property
    def standard(self) -> tuple["FlatPlate", Placement]:
        """The form that equal plates share, and where it is put to give this one."""
        outline, motion = standard_position(self.outline, ANY_WAY)
        lift = -self.depth[1] if motion.is_mirror else self.offset
        return FlatPlate(AT_ORIGIN, outline, self.thickness), self._undone(motion).shifted(normal=lift)
