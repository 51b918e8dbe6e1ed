"""What a builder is given, and where it puts what it makes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from hullsmith.errors import InputError
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.hull.form import HullForm
from hullsmith.models.hull.trimming import inside_of
from hullsmith.models.items import Item
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.junctions.cutting import worth_keeping
from hullsmith.models.mould.mould import Mould
from hullsmith.models.panels import Panel
from hullsmith.models.roles import FITTINGS
from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.contract import Shape
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.parametric.materials import Material
from hullsmith.parametric.schema.double_bottom import DoubleBottom
from hullsmith.parametric.schema.fields import LEAST_EXTENT_MM, Status
from hullsmith.parametric.schema.project import Project

MOST_PARTS = 200_000
_ALREADY_THERE = {"new": ("new", "existing"), "existing": ("existing", "removed"), "removed": ("existing", "removed")}


@dataclass(frozen=True)
class Site:
    """One component under construction."""

    project: Project
    hull: HullForm | None
    component: str
    status: Status
    material: Material
    place: str = ""
    assembly: str = ""
    is_inside: bool = False
    is_on_shell: bool = False
    parts: list[Blank] = field(default_factory=list)
    panels: list[Panel] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)
    cramped: list[str] = field(default_factory=list)
    """The members that cannot follow the shell all the way."""
    last: list[Callable[[], None]] = field(default_factory=list)
    """What is built once all components stand."""

    @property
    def mould(self) -> Mould | None:
        return self.hull if isinstance(self.hull, Mould) else None

    def at(self, place: str) -> "Site":
        return replace(self, place=place)

    def of(self, material: Material | None) -> "Site":
        return replace(self, material=material) if material else self

    def inside(self) -> "Site":
        """For members that the hull form may cut short."""
        return replace(self, is_inside=self.hull is not None)

    def add(self, role: str, name: str, shape: Shape, moulded: Shape | None = None, **traits: Any) -> str:
        """Add a part and return its id. `moulded` is its form for the mid-surface, where that differs from `shape`."""
        if len(self.parts) >= MOST_PARTS:
            raise InputError(f"brings the model to more than {MOST_PARTS} parts; model less, or widen a spacing")
        path = "/".join(filter(None, (self.component, self.place, name)))
        identity = path, self.component, role, self.status, self.material
        # On the mesh a flange or a bar runs on to the end of its line.
        is_web = isinstance(shape, FlatPlate) and not traits.get("is_flange")
        forms = tuple(self._trimmed(moulded or shape)) if is_web else (moulded or shape,)
        traits |= {
            "member": path,
            "moulded": () if role in FITTINGS else forms,
            "place": self.place,
            "assembly": self.assembly,
            "is_inside": self.is_inside,
            "is_on_shell": self.is_on_shell,
        }
        pieces = self._trimmed(shape, is_slender=not is_web)
        self.parts.extend(Blank(*identity, piece, **traits) for piece in pieces)
        return path

    def add_shell(self, role: str, name: str, plates: Sequence[Shape], whole: Shape) -> None:
        """A strake on the hull's own surface, as the plates that it is made of."""
        for plate in plates:
            self.add(role, name, plate, whole, is_tight=True, is_shell=self.mould is not None)

    def _trimmed(self, shape: Shape, *, is_slender: bool = False) -> list[Shape]:
        if is_slender and self.is_inside and self.mould and self.mould.is_faired_over(shape.box):
            return [shape]  # its ends are cut to the shell with the junctions
        if self.hull and self.is_inside and isinstance(shape, FlatPlate | Bar):
            return worth_keeping(shape, inside_of(self.hull, shape))
        return [shape]

    def largest(self, pieces: Sequence[Outline], what: str, x: Span) -> Outline | None:
        """Of a level plan that was asked for over `x`. What is left without steel is noted."""
        plans = sorted((each for each in pieces if min(each.size) >= LEAST_EXTENT_MM), key=lambda each: -each.area)
        for (aft, fore), (starboard, port) in (each.extent for each in plans[1:]):
            where = f"x = {aft:.0f} to {fore:.0f}, y = {starboard:.0f} to {port:.0f} mm"
            self.notes.append(f"{self.component}: {what} falls into pieces, and the one at {where} is NOT BUILT")
        if len(plans) == 1 and plans[0].size[0] < x[1] - x[0] - LEAST_EXTENT_MM:
            aft, fore = plans[0].extent[0]
            self.notes.append(
                f"{self.component}: the hull has room for {what} only from x = {aft:.0f} to {fore:.0f} mm"
            )
        return plans[0] if plans else None

    def has_seen(self, status: Status) -> bool:
        """Whether steel of that status was there when this component was built."""
        return status in _ALREADY_THERE[self.status]

    def double_bottoms(self) -> list[DoubleBottom]:
        return [each for each in self.project.double_bottom.values() if self.has_seen(each.status)]

    def tank_top(self, x: float) -> float | None:
        return max((each.height for each in self.double_bottoms() if each.x[0] <= x <= each.x[1]), default=None)

    def label(self, axis: str, position: float) -> str:
        """A position as it stands in part ids: fr40, x24000, y-3625."""
        frames = self.project.ship.frame_spacing
        if axis == "x" and frames:
            return frames.label(position).replace(" ", "")
        return f"{axis}{round(position, 1) + 0.0:.10g}"
