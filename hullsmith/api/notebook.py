"""Models in 3D and results as tables, for a notebook."""

from collections.abc import Callable
from typing import Any

from hullsmith.api.studies import Studies
from hullsmith.export.chapters import afloat as afloat_tables
from hullsmith.export.chapters import retrofit as retrofit_tables
from hullsmith.export.chapters import rules as rule_tables
from hullsmith.export.chapters import searches as search_tables
from hullsmith.export.chapters.chapter import Chapter
from hullsmith.export.chapters.estimate import estimate_chapter
from hullsmith.export.chapters.finite_elements import solution_chapter
from hullsmith.export.chapters.gauging import gauging_chapter
from hullsmith.export.chapters.girder import girder_chapter
from hullsmith.export.pages.fragments import chapter_html, model_html


def _solution(solution: Any) -> Chapter:

    return solution_chapter(solution, Studies(solution.model.structure).weights.steel.mass)


# By the name of the result's class, or of its entries' class.
_CHAPTERS: dict[str, Callable[[Any], Chapter]] = {
    "Weights": lambda weights: retrofit_tables.weights_chapter(weights, None),
    "Statement": lambda statement: Chapter("lightship", "Lightship", retrofit_tables.statement_tables(statement), {}),
    "Comparison": retrofit_tables.comparison_chapter,
    "Hydrostatics": lambda rows: afloat_tables.hydrostatics_chapter(rows, ()),
    "ConditionResult": lambda conditions: afloat_tables.stability_chapter(conditions, ()),
    "TankSpace": afloat_tables.tanks_chapter,
    "GirderResult": girder_chapter,
    "GaugingResult": gauging_chapter,
    "Estimate": estimate_chapter,
    "Solution": _solution,
    "LoadTable": rule_tables.loads_chapter,
    "RuleResult": rule_tables.checks_chapter,
    "Sized": search_tables.sizing_chapter,
    "Sweep": search_tables.sweep_chapter,
    "Optimum": search_tables.optimum_chapter,
}


def to_html(result: object) -> str | None:
    if isinstance(result, Studies):
        return model_html(result.structure.project.ship.name, result.weights, result.units)
    chapter = _CHAPTERS.get(type(result[0] if isinstance(result, list) and result else result).__name__)
    return chapter_html(chapter(result)) if chapter else None
