"""Which files each command writes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import get_args

from hullsmith.analysis.fe.meshing.sizes import RefinedBox
from hullsmith.analysis.fe.model import FeModel, make_model
from hullsmith.analysis.fe.refining import solve_refined
from hullsmith.analysis.fe.results import Solution
from hullsmith.analysis.fe.solver import problems
from hullsmith.analysis.weights import Weights
from hullsmith.api.studies import Studies
from hullsmith.errors import InputError
from hullsmith.export.chapters.chapter import Chapter
from hullsmith.export.chapters.production import production_chapter
from hullsmith.export.chapters.saving import stage_chapter
from hullsmith.export.decks.calculix import write_inp
from hullsmith.export.decks.nastran import write_bdf
from hullsmith.export.decks.vtu import write_vtu
from hullsmith.export.decks.walls import as_walls, needs_shells
from hullsmith.export.saving.files import Staging, file_stems, output_folder, single_file
from hullsmith.export.saving.notes import note
from hullsmith.models.structure import State, Structure
from hullsmith.parametric.schema.cases import Idealisation

SOLID_FORMATS = (".step", ".stp", ".3docx", ".glb", ".stl")
MESH_FORMATS = (".vtu", ".inp", ".bdf")


@dataclass(frozen=True)
class MeshOptions:
    size: float | None = None
    stiffeners: Idealisation | None = None
    cases: Sequence[str] = ()
    is_linear: bool = False

    def __post_init__(self) -> None:
        if self.stiffeners not in (None, *get_args(Idealisation)):
            raise InputError(f"found {self.stiffeners!r}; write 'beams' or 'shells'", key="stiffeners")

    def model(self, structure: Structure, fineness: float = 1, zones: Sequence[RefinedBox] = ()) -> FeModel:
        return make_model(structure, self.size, self.stiffeners, fineness, zones)


@dataclass(frozen=True)
class Build:
    files: list[Path]
    weights: Weights
    solution: Solution | None
    chapters: list[Chapter]

    @property
    def failures(self) -> list[str]:
        return [failure for chapter in self.chapters for failure in chapter.failures]


def solve(
    structure: Structure, options: MeshOptions, buckling: int = 0, frequencies: int = 0, fineness: float = 1
) -> Solution:

    if not structure.project.case:
        raise InputError("has no load case; add a [case.NAME] table with supports and loads")
    return solve_refined(partial(options.model, structure, fineness), options.cases, buckling, frequencies)


def solved(solve_at: Callable[..., "Solution"], buckling: int, frequencies: int, *, converge: bool) -> list[Solution]:
    """From the coarsest mesh to the finest, which is solved first so that one too large is refused at once."""
    finest = solve_at(buckling=buckling, frequencies=frequencies, fineness=2 if converge else 1)
    return [*(solve_at(fineness=fineness) for fineness in (0.5, 1) if converge), finest]


def export(structure: Structure, target: Path, state: State, options: MeshOptions, force: bool) -> None:
    ending = target.suffix.lower()
    if ending not in SOLID_FORMATS + MESH_FORMATS:
        known = ", ".join(SOLID_FORMATS + MESH_FORMATS)
        raise InputError(f"the ending '{ending}' names no format; use one of {known}", file=target)
    structure = structure.in_state(state) if ending in SOLID_FORMATS else structure
    parts = structure.on_board(state)
    if not (parts or (ending in (".step", ".stp") and structure.kept_solids(state))):
        advice = "add a component" if not structure.parts else "export another state"
        raise InputError(f"has no steel in the state '{state}'; {advice}")
    if ending in SOLID_FORMATS and any(part.gauged for part in parts):
        note(f"{target.name} has gauged steel as it was built, and not as it was measured")
    with single_file(target, force=force) as path:
        if ending in (".step", ".stp"):
            from hullsmith.export.cad.step import write_step

            write_step(path, structure.project.ship.name, parts, structure.kept_solids(state))
        elif ending == ".3docx":
            from hullsmith.export.ocx.document import write_ocx

            write_ocx(path, structure, state)
        elif ending in SOLID_FORMATS:
            from hullsmith.export.cad.facets import write_glb, write_stl

            (write_glb if ending == ".glb" else write_stl)(path, parts)
        else:
            _write_mesh(path, ending, structure, options)


def _write_mesh(path: Path, ending: str, structure: Structure, options: MeshOptions) -> None:
    """A deck has the zones that were refined for hot spots, and only a solution tells where those are."""
    cases = structure.project.case
    if ending == ".inp" and needs_shells(structure):
        options = replace(options, stiffeners="shells")
    is_refined = any(keys.judge == "class" for name, keys in cases.items() if name in (options.cases or cases))
    solution = solve(structure, options) if is_refined or (cases and ending == ".vtu") else None
    model = solution.model if solution else options.model(structure)
    if ending == ".vtu":
        write_vtu(path, model, solution.cases if solution else ())
    elif ending == ".inp":
        walls = as_walls(model)
        write_inp(path, walls, problems(walls, options.cases), is_linear=options.is_linear)
    else:
        write_bdf(path, model, problems(model, options.cases))


def draw(studies: Studies, folder: Path, force: bool) -> list[Path]:
    from hullsmith.export.drawing.drawing_set import drawings, has_drawings, write_drawings

    if not has_drawings(studies.structure):
        raise InputError("has no steel to draw; add a component")
    with output_folder(folder, "draw", force=force) as staging:
        write_drawings(staging.folder, list(drawings(studies.structure)))
    return staging.published


def cut(studies: Studies, folder: Path, force: bool) -> Build:
    if not any(part.status == "new" for part in studies.structure.parts):
        raise InputError("has no new steel to cut; add a component")
    with output_folder(folder, "cut", force=force) as staging:
        chapter = stage_production(staging, studies)
    return Build(staging.published, studies.weights, None, [chapter])


def stage_production(staging: Staging, studies: Studies, *within: str) -> Chapter:
    from hullsmith.export.drawing.cutting import stage_cutting_files

    plan = studies.production()
    chapter = production_chapter(plan, studies.units)
    stage_cutting_files(staging, plan, studies.units)
    stage_chapter(staging, chapter, *within)
    return chapter


def save_results(solution: Solution, chapter: Chapter, folder: Path, force: bool) -> list[Path]:
    with output_folder(folder, "solve", force=force) as staging:
        stage_results(staging, solution)
        stage_chapter(staging, chapter)
    return staging.published


def stage_results(staging: Staging, solution: Solution, *within: str) -> list[Path]:
    """Returns the pictures for the report: of what each case is judged by, and of its hot spots."""
    from hullsmith.export.pictures.contours import QUANTITIES, close_up, contour_figure

    stems, reported = file_stems(case.name for case in solution.cases), []
    for case in solution.cases:
        write_vtu(staging.path(*within, f"{stems[case.name]}.vtu"), solution.model, [case])
        figures = {name: partial(contour_figure, case, name) for name in QUANTITIES if case.response.loads.any()}
        for number, spot in enumerate(case.hot_spots, 1):
            figures[f"hot_spot_{number}"] = partial(close_up, case, spot, number)
        for name, figure in figures.items():
            figure().savefig(path := staging.path(*within, f"{stems[case.name]}.{name}.png"))
            reported += [path] * (name not in QUANTITIES[1:])
    return reported
