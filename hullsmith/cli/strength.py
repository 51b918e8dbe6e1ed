"""Commands that judge the steel's strength."""

import re
from functools import partial
from typing import Annotated

import typer

import hullsmith
from hullsmith.cli import doors
from hullsmith.cli.console import print_json, print_tables, progress
from hullsmith.cli.options import (
    AsJson,
    Cases,
    File,
    Force,
    MaybeFolder,
    MeshSize,
    Settings,
    StiffenersAs,
    Strict,
    idealisation,
    open_model,
)
from hullsmith.cli.presenting import present
from hullsmith.errors import InputError


def solve(
    file: File,
    output: MaybeFolder = None,
    settings: Settings = None,
    mesh_size: MeshSize = None,
    stiffeners: StiffenersAs = None,
    case: Cases = None,
    buckling: Annotated[int, typer.Option(min=0, max=50, metavar="N", help="Also find so many buckling modes.")] = 0,
    frequencies: Annotated[
        int, typer.Option(min=0, max=50, metavar="N", help="Also find so many natural frequencies, dry.")
    ] = 0,
    converge: Annotated[
        bool, typer.Option("--converge", help="Solve at twice the size, at the size and at half of it.")
    ] = False,
    parts: Annotated[bool, typer.Option("--parts", help="List every member.")] = False,
    strict: Strict = False,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Finite element analysis of the load cases; with -o, VTU files, contour pictures and tables."""
    model = open_model(file, settings)

    with progress() as step:
        step("Finite elements")
        solve_at = partial(model.solve, mesh_size=mesh_size, stiffeners=idealisation(stiffeners), cases=case or ())
        solutions = doors.outputs.solved(solve_at, buckling, frequencies, converge=converge)
        chapter = doors.finite_elements.with_convergence(
            doors.finite_elements.solution_chapter(solutions[-1], model.weigh().steel.mass), solutions
        )
        files = doors.outputs.save_results(solutions[-1], chapter, output, force) if output else []
    present(chapter, as_json=as_json, strict=strict, in_full=parts, notes=model.notes, files=files)


def mesh(
    file: File,
    settings: Settings = None,
    mesh_size: MeshSize = None,
    stiffeners: StiffenersAs = None,
    as_json: AsJson = False,
) -> None:
    """The mesh's size, quality and mass, without solving."""
    model = open_model(file, settings)

    meshed = model.mesh(mesh_size=mesh_size, stiffeners=idealisation(stiffeners))
    present(doors.finite_elements.mesh_chapter(meshed, model.weigh().steel.mass), as_json=as_json, notes=model.notes)


def section(
    profile: Annotated[str, typer.Argument(help="A profile, such as HP200x9 or T700x12+250x15.", show_default=False)],
    plate: Annotated[str | None, typer.Option(metavar="BxT", help="Attached plating in mm, such as 600x10.")] = None,
    as_json: AsJson = False,
) -> None:
    """Section properties of a profile, bare or with attached plating."""

    sizes = re.fullmatch(r"\s*(\d+(?:\.\d+)?)\s*[xX×*]\s*(\d+(?:\.\d+)?)\s*", plate or "")
    if plate is not None and sizes is None:
        raise InputError(f"found {plate!r}; give breadth and thickness in mm, as in 600x10", key="--plate")
    properties = hullsmith.section_properties(profile, (float(sizes[1]), float(sizes[2])) if sizes else None)
    if as_json:
        print_json(doors.sections.section_record(properties))
    else:
        print_tables([doors.sections.section_table(f"{profile} on {plate} plating" if plate else profile, properties)])
