"""The lightship statement: what a change does to the empty ship, and whether she must be inclined again."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from hullsmith.analysis.afloat.equilibrium import Floater
from hullsmith.analysis.afloat.immersion import UPRIGHT, holding
from hullsmith.analysis.afloat.loading import Load, Loading
from hullsmith.analysis.afloat.stability import Flotation, flotation
from hullsmith.analysis.afloat.vessel import Vessel, can_float
from hullsmith.analysis.masses import Weight
from hullsmith.analysis.weights import LightshipChange
from hullsmith.models.structure import Structure
from hullsmith.showing import Shown

Verdict = Literal["re-incline", "amend", "within limits", "unknown"]


@dataclass(frozen=True)
class Limit:
    """In per cent. Over `amend` the stability information is amended; over `incline` the ship is inclined again."""

    name: str
    change: float | None
    amend: float
    incline: float

    @property
    def verdict(self) -> Verdict:
        if self.change is None:
            return "unknown"
        return (
            "re-incline"
            if abs(self.change) > self.incline
            else "amend"
            if abs(self.change) > self.amend
            else "within limits"
        )


@dataclass(frozen=True)
class Particulars:
    """Of the hull before or after a conversion. Displacement and deadweight are at the design draught, in kg."""

    length: float
    breadth: float
    displacement: float | None
    deadweight: float | None


@dataclass(frozen=True)
class Statement(Shown):
    change: LightshipChange
    limits: tuple[Limit, ...]
    before: Flotation | None
    after: Flotation | None
    sinkage: float | None
    """At the design draught, for the same deadweight."""
    notes: tuple[str, ...]
    is_converted: bool = False
    """Whether the hull changes."""
    hulls: tuple[Particulars, Particulars] | None = None
    """Before and after, of one that changes and floats."""

    @property
    def deadweight_lost(self) -> float | None:
        """Negative where she gains. It is unknown only where the hull changes, and has no draught or does not float."""
        if not self.is_converted:
            return self.change.after.mass - self.change.before.mass
        before, after = (each.deadweight for each in self.hulls) if self.hulls else (None, None)
        return None if before is None or after is None else before - after

    @property
    def verdict(self) -> Verdict:
        if self.is_converted:
            return "re-incline"
        order: tuple[Verdict, ...] = "re-incline", "unknown", "amend", "within limits"
        return next(each for each in order if any(limit.verdict == each for limit in self.limits))


def lightship_statement(structure: Structure, change: LightshipChange, notes: Sequence[str] = ()) -> Statement:
    """The limits are those of SOLAS II-1/5.4 and 5.5 with their Explanatory Notes, MSC.429(98)."""
    vessel, ship = Vessel.of(structure) if can_float(structure) else None, structure.project.ship
    (old_x, _, old_z), (new_x, _, new_z) = change.before.coordinates, change.after.coordinates

    def shift(old: float | None, new: float | None, basis: float | None) -> float | None:
        return None if old is None or new is None or not basis else 100 * (new - old) / basis

    limits = (
        Limit("mass", change.change_percent, 1, 2),
        Limit("LCG, of the length", shift(old_x, new_x, vessel.length if vessel else ship.length), 0.5, 1),
        Limit("VCG", shift(old_z, new_z, old_z), 0.5, 1),
    )
    is_converted = structure.before is not None
    if vessel is None:
        return Statement(change, limits, None, None, None, tuple(notes), is_converted)
    old = Vessel.of(structure.before) if structure.before else vessel
    afloat = _afloat(old, change.before), _afloat(vessel, change.after)
    hulls = (_particulars(old, change.before), _particulars(vessel, change.after)) if is_converted else None
    sinkage = _sinkage(old, vessel, change.after.mass - change.before.mass)
    return Statement(change, limits, *afloat, sinkage, (*notes, *vessel.notes), is_converted, hulls)


def _particulars(vessel: Vessel, lightship: Weight) -> Particulars:
    draught = vessel.project.ship.draught
    displacement = draught and vessel.at_draught(draught).volume * vessel.density
    return Particulars(vessel.length, vessel.breadth, displacement, displacement and displacement - lightship.mass)


def _sinkage(old: Vessel, vessel: Vessel, added: float) -> float | None:
    """A new hull may rise too far for her waterplane at the draught to tell."""
    if not (draught := vessel.project.ship.draught):
        return None
    if old is vessel:
        area = vessel.at_draught(draught).plane_area
        return added / (area * vessel.density) if area else None
    volume = old.at_draught(draught).volume + added / vessel.density
    return holding(vessel.surface, UPRIGHT, volume).level - draught if 0 < volume < vessel.volume else None


def _afloat(vessel: Vessel, weight: Weight) -> Flotation | None:
    floater = Floater(vessel, Loading("", [Load("", weight)]))
    if floater.sinks or None in weight.coordinates[::2]:
        return None
    upright = floater.at(0.0)
    return flotation(floater, upright) if upright.is_balanced else None
