"""The calculation report: one HTML file that needs nothing else."""

from base64 import b64encode
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from importlib.metadata import version
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

from hullsmith.analysis.fe.results import Solution
from hullsmith.analysis.lightship import Statement
from hullsmith.analysis.weights import Weights
from hullsmith.export.chapters.chapter import Chapter
from hullsmith.export.chapters.retrofit import VERDICTS, statement_tables
from hullsmith.export.drawing.drawing_set import Drawn
from hullsmith.export.drawing.svg import page_svg
from hullsmith.export.pages.assumptions import ASSUMPTIONS
from hullsmith.export.pages.rendering import render
from hullsmith.export.pages.results import results
from hullsmith.export.pages.scene import scene
from hullsmith.export.saving.files import SIGNATURE
from hullsmith.export.tables.converting import in_units
from hullsmith.models.structure import Structure
from hullsmith.parametric.unit_systems import UnitSystem


class Headline(NamedTuple):
    label: str
    value: str
    detail: str
    is_bad: bool = False


@dataclass(frozen=True)
class Report:
    """The first chapter is the weights. `pictures` are PNG files, by the name of their chapter."""

    structure: Structure
    weights: Weights
    statement: Statement | None
    chapters: Sequence[Chapter]
    drawings: Sequence[Drawn]
    file_name: str
    project_text: str
    pictures: Mapping[str, Sequence[Path]] = field(default_factory=dict)
    solution: Solution | None = None


def _mass(kilograms: float, units: UnitSystem, sign: str = "") -> str:
    is_heavy = abs(kilograms) >= 20_000
    return units.say(kilograms / 1000, "t", f"{sign}.2f") if is_heavy else units.say(kilograms, "kg", f"{sign}.0f")


def _headlines(report: Report) -> Iterator[Headline]:
    weights, records = report.weights, {chapter.name: chapter.record for chapter in report.chapters}
    units = report.structure.project.units
    if count := len(report.structure.on_board()):
        yield Headline("Steel", _mass(weights.steel.mass, units), f"in {count} parts")
    if weights.items:
        yield Headline("With items", _mass(weights.total.mass, units), "and allowances")
    if weights.removed.mass or weights.added.mass < weights.total.mass - 1e-6:
        yield Headline(
            "Net change",
            _mass(weights.net, units, "+"),
            f"{_mass(weights.added.mass, units)} in, {_mass(weights.removed.mass, units)} out",
        )
    if statement := report.statement:
        yield Headline("Lightship", f"{statement.change.change_percent:+.2f} %", VERDICTS[statement.verdict])
    cases = records.get("fe", {}).get("cases", ())
    if judged := [case for case in cases if case["utilisation"] is not None]:
        worst = max(judged, key=lambda case: (not case["ok"], case["utilisation"]))
        doubt = f"; {worst['verdict']}" * (worst["verdict"] not in ("within", "over"))
        detail = f"{worst['criterion']} in {worst['name']}{doubt}"
        yield Headline("Worst utilisation", f"{worst['utilisation']:.2f}", detail, not worst["ok"])
    for name, label in (("rules", "Least rule margin"), ("buckling", "Least buckling margin")):
        if checks := records.get(name, {}).get("checks"):
            worst = min(checks, key=lambda check: check["margin"])
            yield Headline(label, f"{100 * worst['margin']:+.1f} %", worst["rule"], not worst["ok"])


def _image(content: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{b64encode(content).decode()}"


def _images(report: Report, chapter: Chapter) -> Iterator[tuple[str, str]]:
    for name, figure in chapter.figures.items():
        figure().savefig(stream := BytesIO(), format="svg", metadata={"Date": None})
        yield name, _image(stream.getvalue(), "svg+xml")
    yield from ((path.stem, _image(path.read_bytes(), "png")) for path in report.pictures.get(chapter.name, ()))


def _chapters(report: Report) -> list[Chapter]:
    """The lightship gets a chapter of its own."""
    weights, *others = report.chapters
    if not report.statement:
        return [replace(weights, title="Weights"), *others]
    tables = [in_units(table, weights.units) for table in statement_tables(report.statement)]
    first = next(index for index, line in enumerate(weights.summary) if line.startswith("Lightship"))
    own = [table for table in weights.tables if table not in tables]
    lightship = Chapter(
        "lightship", "Lightship before and after", tables, {}, weights.summary[first:], notes=weights.notes
    )
    return [
        replace(weights, title="Weights", tables=own, summary=weights.summary[:first], notes=()),
        lightship,
        *others,
    ]


def _each_note_once(chapters: Sequence[Chapter]) -> Iterator[Chapter]:
    told: set[str] = set()
    for chapter in chapters:
        yield replace(chapter, notes=[note for note in chapter.notes if note not in told])
        told.update(chapter.notes)


def write_report(path: Path, report: Report) -> None:

    project, chapters = report.structure.project, list(_each_note_once(_chapters(report)))
    sheets = [
        (each.title + f", sheet {number}" * (len(each.inks) > 1), Markup(page_svg(ink)))
        for each in report.drawings
        for number, ink in enumerate(each.inks, 1)
    ]
    page = render(
        "report.html",
        signature=SIGNATURE,
        name=project.ship.name,
        keys=project.drawing,
        date=project.drawing.date or date.today().isoformat(),
        version=version("hullsmith"),
        headlines=list(_headlines(report)),
        failures=[failure for chapter in chapters for failure in chapter.failures],
        caveats=[caveat for chapter in chapters for caveat in chapter.caveats],
        is_judged=any(each.name in ("rules", "buckling", "stability") for each in chapters)
        or any(each.limit for each in project.gauging.values())
        or project.girder.allowable is not None
        or any(case.has_limit for case in project.case.values()),
        scene=scene(report.weights, project.units) if report.weights.parts else None,
        results=results(report.solution) if report.solution else None,
        chapters=[(chapter, list(_images(report, chapter))) for chapter in chapters],
        sheets=sheets,
        assumptions=[ASSUMPTIONS[chapter.name] for chapter in chapters if chapter.name in ASSUMPTIONS],
        notes=report.structure.notes,
        file_name=report.file_name,
        project_text=report.project_text,
    )
    path.write_text(page, "utf-8")
