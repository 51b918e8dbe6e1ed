"""What gauged steel has lost, against the user's limits, and the new steel that makes it good."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from hullsmith.analysis.weights import weigh_part
from hullsmith.errors import InputError
from hullsmith.models.parts import Part
from hullsmith.models.structure import Structure
from hullsmith.parametric.schema.repairs import ANY_OTHER
from hullsmith.showing import Shown

# Corrosion is substantial once this share of what may be lost is gone.
SUBSTANTIAL = 0.75
Verdict = Literal["renew", "substantial", "acceptable", "no limit", "removed"]


@dataclass(frozen=True)
class Diminution:
    """Of one stretch of a member. Thicknesses are in mm, and `mass` is that of the same steel when new."""

    pieces: Sequence[Part]
    built: float
    gauged: float
    least: float
    readings: int
    flange: tuple[float, float] | None
    """Of a rolled or one-piece profile: as built and as gauged."""
    limit: float | None
    mass: float

    @property
    def part(self) -> Part:
        return self.pieces[0]

    @property
    def loss(self) -> float:
        """As a share: of the web or of the flange, whichever has lost more."""
        return max(0.0, *(1 - left / built for built, left in filter(None, ((self.built, self.gauged), self.flange))))

    @property
    def verdict(self) -> Verdict:
        if self.part.status == "removed":
            return "removed"
        if self.limit is None:
            return "no limit"
        loss = round(self.loss, 9)
        return (
            "renew" if loss > self.limit else "substantial" if loss > SUBSTANTIAL * self.limit + 1e-9 else "acceptable"
        )


@dataclass(frozen=True)
class GaugingResult(Shown):
    """`ungauged` is the existing steel that has no reading, and counts as built."""

    rows: Sequence[Diminution]
    ungauged: Sequence[Part]

    @property
    def to_renew(self) -> list[Diminution]:
        return [row for row in self.rows if row.verdict == "renew"]

    @property
    def renewal_mass(self) -> float:
        return sum(row.mass for row in self.to_renew)


def gauging_result(structure: Structure) -> GaugingResult:
    tables = structure.project.gauging
    if not tables:
        raise InputError("has no gauged steel; add a [gauging.NAME] table")
    members: dict[str, list[Part]] = defaultdict(list)
    for part in structure.parts:
        members[part.member].append(part)
    rows = []
    for pieces in members.values():
        if found := (part := pieces[0]).gauged:
            limits = tables[found.name].limit
            flange = (part.profile.flange_thickness, found.flange) if part.profile and found.flange else None
            mass = sum(weigh_part(replace(piece, gauged=None)).mass for piece in pieces)
            thicknesses = part.shape.thickness, found.thickness, found.least
            limit = limits.get(part.role, limits.get(ANY_OTHER))
            rows.append(Diminution(pieces, *thicknesses, found.readings, flange, limit, mass))
    return GaugingResult(rows, [part for part in structure.parts if part.status == "existing" and not part.gauged])
