"""Every combination of some values of the file."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from hullsmith.analysis.rules.checking import RuleResult
from hullsmith.analysis.search.criteria import Criteria
from hullsmith.analysis.search.designs import Outcome
from hullsmith.analysis.search.spaces import Space, grid
from hullsmith.analysis.search.workers import Task, Workers
from hullsmith.errors import InputError
from hullsmith.showing import Shown


@dataclass(frozen=True)
class Sweep(Shown):
    keys: Sequence[str]
    criteria: Criteria
    designs: Sequence[Outcome]
    recalled: int
    is_zipped: bool
    rules: RuleResult | None = field(default=None, repr=False)
    """Of the project as it stands."""


def refuse_if_all_failed(outcomes: Sequence[Outcome]) -> None:
    if all(each.error for each in outcomes):
        raise InputError(f"none of the {len(outcomes)} designs could be worked out; the first: {outcomes[0].error}")


def sweep(workers: Workers, space: Space, criteria: Criteria, *, is_zipped: bool = False) -> Sweep:
    """Zipped, the first values of all keys make the first design, and so on."""
    if is_zipped and len({len(values) for values in space.values()}) > 1:
        raise InputError("needs lists of one length, to take them side by side", key="--zip")
    designs = (
        [dict(zip(space, row, strict=True)) for row in zip(*space.values(), strict=True)] if is_zipped else grid(space)
    )
    outcomes = workers.run([Task(changes, criteria, "fe") for changes in designs], "Sweep")
    refuse_if_all_failed(outcomes)
    return Sweep(list(space), criteria, outcomes, workers.recalled, is_zipped)
