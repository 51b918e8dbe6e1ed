"""The `hullsmith` command."""

import gc
import io
import sys
from typing import Annotated

import typer

import hullsmith
from hullsmith.cli import modelling, retrofit, rules, searching, serving, starting, strength
from hullsmith.cli.caps import guarded_against_caps
from hullsmith.cli.failures import flush_results, message_for, refuse
from hullsmith.cli.notes import printed_notes
from hullsmith.export.saving.shortages import memory_reserve

# Young objects are collected less often than by default, and old ones about as often.
COLLECTION_THRESHOLDS = 20_000, 2, 2

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    starting.new,
    modelling.build,
    modelling.weigh,
    modelling.draw,
    modelling.cut,
    modelling.export,
    serving.serve,
    retrofit.compare,
    retrofit.gauge,
    retrofit.hydrostatics,
    retrofit.tanks,
    retrofit.stability,
    retrofit.girder,
    retrofit.estimate,
    strength.mesh,
    strength.solve,
    strength.section,
    rules.loads,
    rules.check,
    searching.size,
    searching.sweep,
    searching.optimise,
    starting.schema,
):
    app.command()(command)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"hullsmith {hullsmith.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Parametric ship steel: solids, weights, drawings, STEP and FE from one text file."""


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console's code page may lack a name's letters
    if arguments is not None:  # it runs within somebody else's process
        _run(arguments)
        return
    # Loading makes many objects and no garbage, and what is left at the end goes with the process.
    gc.set_threshold(*COLLECTION_THRESHOLDS)
    try:
        with guarded_against_caps():
            _run(None)
    finally:
        gc.freeze()


def _run(arguments: list[str] | None) -> None:
    try:
        with printed_notes(), memory_reserve():
            try:
                app(arguments, prog_name="hullsmith")
            finally:
                flush_results()
    except Exception as error:
        message = message_for(error)
        if message is None:
            raise
        refuse(message)
