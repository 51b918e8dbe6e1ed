"""Commands that say what a change does to the ship."""

from pathlib import Path
from typing import Annotated

import typer

from hullsmith.cli import doors
from hullsmith.cli.options import AsJson, File, Force, Settings, Strict, TablesTo, open_model
from hullsmith.cli.presenting import present
from hullsmith.errors import located

Condition = Annotated[str | None, typer.Option(metavar="NAME", help="Only this loading condition.")]


def compare(
    before: File,
    after: Annotated[Path, typer.Argument(help="The project file to compare it with.", show_default=False)],
    output: TablesTo = None,
    settings: Settings = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """The parts added, removed and changed between two projects; --set changes the second."""
    first, second = open_model(before, None), open_model(after, settings)

    present(
        doors.retrofit.comparison_chapter(first.compare(second), second.units), output, as_json=as_json, force=force
    )


def gauge(
    file: File,
    output: TablesTo = None,
    settings: Settings = None,
    strict: Strict = False,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """The diminution of gauged steel, and what must be renewed; with -o DIR also the coloured plans."""
    model = open_model(file, settings)

    present(model._gauging_chapter(), output, as_json=as_json, force=force, strict=strict, notes=model.notes)


def hydrostatics(
    file: File,
    output: TablesTo = None,
    settings: Settings = None,
    draught: Annotated[
        list[str] | None, typer.Option(metavar="LENGTH", help="A draught, such as 9.5m. Repeatable.")
    ] = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """The hydrostatic table and curves, and the cross curves; with -o DIR also the hull as it was read."""
    model = open_model(file, settings)

    with located("--draught"):
        draughts = [model.length(text) for text in draught or ()]
    chapter = model._hydrostatics_chapter(draughts)
    present(chapter, output, as_json=as_json, force=force, notes=model.notes)


def tanks(
    file: File, output: TablesTo = None, settings: Settings = None, force: Force = False, as_json: AsJson = False
) -> None:
    """Capacities, centres and free surfaces, and the capacity lost to a new double bottom."""
    model = open_model(file, settings)

    present(
        doors.afloat.tanks_chapter(model.tanks(), model.units), output, as_json=as_json, force=force, notes=model.notes
    )


def stability(
    file: File,
    output: TablesTo = None,
    settings: Settings = None,
    condition: Condition = None,
    strict: Strict = False,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """The floating position, GZ curve and IMO intact criteria of each condition."""
    model = open_model(file, settings)

    chapter = doors.afloat.stability_chapter(model.stability(condition), model.floating_notes, model.units)
    present(chapter, output, as_json=as_json, force=force, strict=strict, notes=model.notes)


def girder(
    file: File,
    output: TablesTo = None,
    settings: Settings = None,
    at: Annotated[
        str | None,
        typer.Option(metavar="X", help="The section's place, such as 'fr 60'; by default amidships, or a weaker one."),
    ] = None,
    condition: Condition = None,
    strict: Strict = False,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """The hull girder's section, and shear force, bending moment and stress in still water and on waves."""
    model = open_model(file, settings)

    with located("--at"):
        x = None if at is None else model.length(at)
    present(
        doors.girders.girder_chapter(model.girder(x, condition), model.units),
        output,
        as_json=as_json,
        force=force,
        strict=strict,
        notes=model.notes,
    )


def estimate(
    file: File, output: TablesTo = None, settings: Settings = None, force: Force = False, as_json: AsJson = False
) -> None:
    """Steel, welds, paint, anodes, equipment number, electrical load and cost."""
    model = open_model(file, settings)

    present(
        doors.estimates.estimate_chapter(model.estimate(), model.units),
        output,
        as_json=as_json,
        force=force,
        notes=model.notes,
    )
