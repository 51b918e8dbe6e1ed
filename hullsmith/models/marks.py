"""Piece marks: equal parts of one component or assembly share one."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import replace

from hullsmith.models.parts import Part
from hullsmith.models.roles import ROLES


def with_marks(parts: Iterable[Part]) -> tuple[Part, ...]:
    """Marks read COMPONENT-S3: the role's letters and a number in order of appearance."""
    marks: dict[Hashable, str] = {}
    issued: Counter[str] = Counter()
    marked = []
    for part in parts:
        stem = f"{part.unit}-{ROLES[part.role].letters}"
        kind = stem, part.status, part.material, part.shape.standard[0]
        if kind not in marks:
            issued[stem] += 1
            marks[kind] = f"{stem}{issued[stem]}"
        marked.append(replace(part, mark=marks[kind]))
    return tuple(marked)


def short_mark(part: Part) -> str:
    """The mark without its component or assembly."""
    return part.mark.removeprefix(f"{part.unit}-")
