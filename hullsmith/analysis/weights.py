"""Mass and centre of every part, their sums, and the change of lightship."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Generic, TypeVar, get_args

from hullsmith.analysis.masses import Weight, combined
from hullsmith.analysis.spreading import Forebody, forebody
from hullsmith.errors import InputError, located
from hullsmith.models.hull.shaped import ShapedForm
from hullsmith.models.items import UNKNOWN, Item
from hullsmith.models.parts import Part
from hullsmith.models.structure import Structure
from hullsmith.parametric.schema.fields import Status
from hullsmith.parametric.schema.items import Allowances
from hullsmith.showing import Shown

Entry = TypeVar("Entry", Part, Item)


@dataclass(frozen=True)
class Weighed(Generic[Entry]):
    part: Entry
    weight: Weight


@dataclass(frozen=True)
class Group:
    name: str
    status: str
    count: int
    weight: Weight


@dataclass(frozen=True)
class LightshipChange:
    before: Weight
    after: Weight

    @property
    def change_percent(self) -> float:
        return 100 * (self.after.mass / self.before.mass - 1)


@dataclass(frozen=True)
class Weights(Shown):
    parts: tuple[Weighed[Part], ...]
    lightship_before: Weight | None
    items: tuple[Weighed[Item], ...] = ()
    """With the allowances."""
    forebody: Forebody | None = field(default=None, compare=False)

    @property
    def rows(self) -> tuple[Weighed[Part] | Weighed[Item], ...]:
        return *self.parts, *self.items

    @property
    def notes(self) -> list[str]:
        if not (self.forebody and self.forebody.is_assumed):
            return []
        mass = f"{self.forebody.weight.mass / 1000:.4g} t"
        taken = f"{mass} of the lightship are taken to lie forward of the cut, by Biles's weight curve"
        return [f"{taken}; give lengthening.forward_mass if that is known"]

    def of_status(self, *statuses: str) -> Weight:
        return combined(row.weight for row in self.rows if row.part.status in statuses)

    @property
    def steel(self) -> Weight:
        """The solids on board after the change."""
        return combined(row.weight for row in self.parts if row.part.status != "removed")

    @property
    def total(self) -> Weight:
        """Existing and new: what is on board after the change."""
        return self.of_status("existing", "new")

    @property
    def added(self) -> Weight:
        return self.of_status("new")

    @property
    def removed(self) -> Weight:
        return self.of_status("removed")

    @property
    def net(self) -> float:
        return self.added.mass - self.removed.mass

    @property
    def old_ship(self) -> Weight | None:
        """The lightship before, with her fore body where a lengthening puts it."""
        before, fore = self.lightship_before, self.forebody
        return combined((before, -fore.weight, fore.moved)) if before and fore else before

    @property
    def lightship(self) -> LightshipChange | None:
        before, old = self.lightship_before, self.old_ship
        return LightshipChange(before, combined((old, self.added, -self.removed))) if before and old else None

    def grouped(self, name: Callable[[Part | Item], str]) -> list[Group]:
        """Sums by name and status, in order of appearance."""
        rows = defaultdict(list)
        for row in self.rows:
            rows[name(row.part), row.part.status].append(row.weight)
        return [Group(*key, len(weights), combined(weights)) for key, weights in rows.items()]


def weigh_part(part: Part) -> Weight:
    """Removed steel weighs what gauging left of it."""
    from hullsmith.models.derived.solids import bulk  # a list of items needs no CAD kernel

    with located(part.id):
        volume, centre = bulk(part.as_gauged(part.shape) if part.status == "removed" else part.shape)
    return Weight(volume * part.material.density, centre)


def weigh(structure: Structure) -> Weights:
    lightship = structure.project.lightship
    parts = tuple(Weighed(part, weigh_part(part)) for part in structure.parts)
    before = Weight(lightship.mass, lightship.cog or UNKNOWN) if lightship else None
    weights = Weights(parts, before, tuple(map(_weighed, structure.items)), _forebody(structure, before))
    weights = replace(
        weights, items=(*weights.items, *map(_weighed, _allowances(weights, structure.project.allowances)))
    )
    if lightship and weights.removed.mass >= lightship.mass:
        raise InputError(
            f"found {lightship.mass:.0f} kg, but {weights.removed.mass:.0f} kg are removed from it; "
            "give the whole ship's mass before the change",
            key="lightship.mass",
        )
    return weights


def _forebody(structure: Structure, lightship: Weight | None) -> Forebody | None:
    if (cut := structure.project.lengthening) is None or lightship is None:
        return None
    old = structure.as_it_was
    ends = 0.0, old.project.ship.length or 0.0
    if isinstance(old.hull, ShapedForm) and not old.hull.shortfall:
        ends = old.hull.box.low[0], old.hull.box.high[0]
    return forebody(lightship, ends, cut)


def _weighed(item: Item) -> Weighed[Item]:
    return Weighed(item, Weight(item.mass, item.coordinates))


def _allowances(weights: Weights, shares: Allowances) -> Iterator[Item]:
    """Welds and mill tolerance go with steel of any status; the margin is on all that is new."""

    def line(name: str, status: Status, share: float, basis: Weight) -> Item:
        return Item(
            f"allowance/{name}/{status}", name, status, share * basis.mass, basis.coordinates, "allowance", name
        )

    new = [weights.added]
    for status in get_args(Status):
        steel = combined(row.weight for row in weights.rows if row.part.status == status and row.part.material)
        for name, share in (("welds", shares.welds), ("mill tolerance", shares.mill_tolerance)):
            if share and steel.mass:
                yield line(name, status, share, steel)
                new += [Weight(share * steel.mass, steel.coordinates)] * (status == "new")
    if shares.margin and weights.added.mass:
        yield line("margin", "new", shares.margin, combined(new))
