"""The part: the one thing that weights, STEP, drawings and the mesh are made from."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from hullsmith.models.shapes.contract import Plating, Profiled, Shape
from hullsmith.parametric.materials import Material
from hullsmith.parametric.profiles import Profile, parse_profile
from hullsmith.parametric.schema.fields import Status


@dataclass(frozen=True)
class BracketSize:
    arm: float
    thickness: float
    flange: float | None = None


@dataclass(frozen=True)
class Ending:
    """How a stiffener, web or stringer is connected. Each pair is (low u, high u) of its shape."""

    depth: float
    sniped: tuple[bool, bool] = (False, False)
    bracketed: tuple[bool, bool] = (False, False)
    bracket: BracketSize | None = None
    slopes: tuple[float, float] = (0.0, 0.0)
    """How far the plating that it ends on falls away from that end, for each mm off the member's face."""


class Declared(NamedTuple):
    """What the CAD system that a part came from calls it, and the mass that it gives for all its pieces."""

    name: str
    kind: str
    mass: float
    slot: float = 0.0
    """Of a plate, the depth of the deepest slot that the file gives by its sizes."""
    was_a_plate: bool = False
    """Whether it answers to the role `plate` too, as it did in earlier versions."""


class Gauged(NamedTuple):
    """What the `[gauging]` of that name found, in mm. `least` is the thinnest of the readings that stand for it."""

    name: str
    thickness: float
    least: float
    readings: int = 1
    flange: float | None = None
    """Of a profile, or of the built member that this is the web of."""


@dataclass(frozen=True)
class Part:
    """One piece of steel."""

    id: str
    component: str
    role: str
    status: Status
    material: Material
    shape: Shape
    member: str = ""
    """The id before junctions cut the part into pieces; the pieces share it."""
    moulded: tuple[Shape, ...] = ()
    """The whole member on its moulded lines, for the mid-surface. Empty for brackets and collars."""
    place: str = ""
    """Which of a component's repeats this belongs to, such as the bulkhead at fr 40."""
    host: str = ""
    """The member that carries this one. Where that is replaced, this goes too."""
    is_tight: bool = False
    is_flange: bool = False
    ending: Ending | None = None
    built_section: str = ""
    """The built profile that this plate is the web or flange of."""
    mark: str = ""
    is_surveyed: bool = False
    """Of imported plating, whether the rules have given it the role and the place that a builder would."""
    assembly: str = ""
    """What it is weighed, listed and drawn with, where that is not its component."""
    gauged: Gauged | None = None
    """Its shapes stay as built, so that other steel fits and touches them."""

    @property
    def unit(self) -> str:
        """Its assembly, or else its component."""
        return self.assembly or self.component

    @property
    def section(self) -> str:
        """The profile, or PL and the thickness, as built."""
        if not self.is_tube:
            return self.shape.scantling
        # By its outside, wherever in the wall its moulded radius lies.
        return f"TUBE{2 * self.shape.web[1]:g}x{self.shape.thickness:g}"

    @property
    def thickness(self) -> float:
        """Of the plate, or of the profile's web: as gauged, if that is less than it was built."""
        return min(self.gauged.thickness, self.shape.thickness) if self.gauged else self.shape.thickness

    def as_gauged(self, form: Shape) -> Shape:
        """One of its shapes, no thicker than it was measured."""
        if not self.gauged:
            return form
        if isinstance(form, Profiled):
            return replace(form, profile=form.profile.gauged(self.thickness, self.gauged.flange))  # type: ignore[call-arg]
        return form.worn(max(form.thickness - self.thickness, 0))

    @property
    def derated_material(self) -> Material:
        """With the yield stress that its standard gives for the part's greatest thickness."""
        flange = self.profile.flange_thickness if self.profile else 0
        return self.material.at_thickness(max(self.shape.thickness, flange))

    @property
    def yield_stress(self) -> float:
        return self.derated_material.yield_stress

    @property
    def profile(self) -> Profile | None:
        """Of a bar. A built member's plates have none."""
        return self.shape.profile if isinstance(self.shape, Profiled) else None

    @property
    def built_profile(self) -> Profile | None:
        return parse_profile(self.built_section) if self.built_section else None

    @property
    def plate(self) -> Plating | None:
        """Its shape, where it is cut from plate."""
        return self.shape if isinstance(self.shape, Plating) and not self.is_tube else None

    @property
    def principal(self) -> str:
        """Its own member or, for a flange, the member whose flange it is."""
        return self.host if self.is_flange else self.member

    @property
    def roles(self) -> tuple[str, ...]:
        """Those that a project file may choose it by."""
        declared = getattr(self, "declared", None)
        return (self.role, "plate") if declared and declared.was_a_plate else (self.role,)

    def belongs_to(self, name: str) -> bool:
        """A component, one of its places, or an assembly."""
        return name in (self.component, f"{self.component}/{self.place}", self.unit)

    @property
    def is_finished(self) -> bool:
        """Whether it comes already cut, so that no junction changes it."""
        return False

    @property
    def is_placed_freely(self) -> bool:
        """Not always on the moulded lines of its neighbours: put by a user or a CAD system, a strut or a bracket."""
        return self.is_finished or self.is_strut or self.role in ("plate", "profile", "bracket")

    @property
    def is_end_plate(self) -> bool:
        """Shell that lies across the ship, as a transom does."""
        return self.role == "side" and self.place.startswith("end_")

    @property
    def is_pillar(self) -> bool:
        return self.role == "pillar"

    @property
    def is_strut(self) -> bool:
        """A pillar or a truss's diagonal: it stands clear of the plating, and is loaded along its centroid."""
        return self.role in ("pillar", "diagonal")

    @property
    def is_tube(self) -> bool:
        """A pillar that has the shape of a rolled plate, and no profile."""
        return self.is_pillar and not isinstance(self.shape, Profiled)

    @property
    def is_plate(self) -> bool:
        """Whether it is cut from plate."""
        return self.plate is not None

    @property
    def is_faired_plate(self) -> bool:
        return self.is_plate and self.shape.is_faired

    @property
    def is_flat_plate(self) -> bool:
        return self.is_plate and self.shape.is_flat


@dataclass(frozen=True, kw_only=True)
class ImportedPart(Part):
    declared: Declared

    @property
    def is_finished(self) -> bool:
        return True
