"""A part as its builder leaves it, with what only the junctions need to know."""

from dataclasses import dataclass, fields
from typing import Literal

from hullsmith.models.parts import Declared, ImportedPart, Part
from hullsmith.models.roles import FITTINGS
from hullsmith.models.shapes.faired_bar import FairedBar
from hullsmith.parametric.profiles import Profile

Passage = Literal["stop", "slot", "collar"]


@dataclass(frozen=True)
class Blank(Part):
    passage: Passage = "stop"
    """What a profile does that meets this part."""
    seniority: float = 0.0
    """Between roles of equal rank, the greater runs through."""
    is_inside: bool = False
    """Whether it, and its brackets, are kept within the hull form."""
    is_shell: bool = False
    """Whether it is plating on the mould of a shaped hull."""
    is_on_shell: bool = False
    """Whether it stands on that."""
    guide: FairedBar | None = None
    """The member that a bent web is the plate of."""
    slots: tuple[Profile, ...] = ()
    """The profiles that it has been slotted for."""
    declared: Declared | None = None
    """Of an imported part."""
    is_settled: bool = False
    """Whether it fills the place of removed steel, so that no junction changes it."""
    divided_from: str = ""
    """What `as_first_built` was before a region divided it."""
    flange_plate: float = 0.0
    """The thickness of the flange that is welded to this web. Only gauging asks for it, and fills it in."""

    @property
    def flange_thickness(self) -> float:
        """Of a profile, or of a web with its flange; 0 if it has none."""
        return self.profile.flange_thickness * (not self.profile.is_convex) if self.profile else self.flange_plate

    @property
    def is_on_a_web(self) -> bool:
        """Whether it is the flange of a built member."""
        return self.is_flange and bool(self.host) and self.role not in FITTINGS

    @property
    def as_first_built(self) -> str:
        """Its member before any region divided that; of a flange, the member of its web."""
        return self.divided_from or (self.host if self.is_on_a_web else self.member)

    @property
    def is_finished(self) -> bool:
        return self.declared is not None

    def as_part(self) -> Part:
        own = {name: getattr(self, name) for name in _PARTS_OWN}
        return ImportedPart(**own, declared=self.declared) if self.declared else Part(**own)


_PARTS_OWN = [each.name for each in fields(Part)]
