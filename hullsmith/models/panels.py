"""What a builder tells about its plating, for drawings, loads and supports."""

from dataclasses import dataclass

from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import Placement, Vector
from hullsmith.models.parts import Part

# How the name of a sponson's flat starts, if that has no sea on it.
INNER_FLAT = "bulkhead"


@dataclass(frozen=True)
class Aperture:
    kind: str
    outline: Outline
    is_covered: bool


@dataclass(frozen=True)
class Panel:
    """One bulkhead, or one flat of a `[panel]`: its moulded plane and edge, and the side of its stiffeners."""

    component: str
    place: str
    placement: Placement
    outline: Outline
    face: Vector
    apertures: tuple[Aperture, ...] = ()
    flat: str = ""
    """Which flat of a knuckled panel this is. It stands before the names of its parts."""

    def named(self, name: str) -> str:
        return f"{self.flat}/{name}" if self.flat else name

    def owns(self, part: Part) -> bool:
        is_here = part.component == self.component and part.place == self.place
        return is_here and (not self.flat or f"/{self.flat}/" in part.member)

    def is_plating(self, part: Part) -> bool:
        return self.owns(part) and part.role == "plating"
