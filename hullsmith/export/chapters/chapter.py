"""One subject's results, ready for the terminal, JSON, spreadsheets and the report."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from hullsmith.export.tables.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Chapter:
    """`name` is the stem of its files. `failures` are the checks that fail, and `caveats` what was left unchecked."""

    name: str
    title: str
    tables: Sequence[Table]
    record: Mapping[str, Any]
    summary: Sequence[str] = ()
    figures: Mapping[str, Callable[[], "Figure"]] = field(default_factory=dict)
    failures: Sequence[str] = ()
    notes: Sequence[str] = ()
    caveats: Sequence[str] = ()
