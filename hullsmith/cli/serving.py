"""The command that serves the live page."""

import sys
import webbrowser
from contextlib import suppress
from typing import Annotated

import typer

from hullsmith.cli import doors
from hullsmith.cli.console import print_json, say
from hullsmith.cli.options import AsJson, File, Settings, open_model


def serve(
    file: File,
    port: Annotated[int, typer.Option(min=0, max=65535, help="By default any that is free.")] = 0,
    browser: Annotated[bool, typer.Option(help="Open the page, if this is a terminal.")] = True,
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """A local page with the file's values beside the 3D model, the mass and the drawing."""
    open_model(file, settings)  # a fault in the file is told before the CAD kernel loads

    with doors.server.LiveServer(
        doors.editing.Editing(file, doors.overrides.parse_settings(settings or ())), port
    ) as server:
        print_json({"url": server.address}) if as_json else say(f"Serving {file} at {server.address} until Ctrl-C")
        sys.stdout.flush()
        if browser and sys.stdout.isatty():
            webbrowser.open(server.address)
        with suppress(KeyboardInterrupt):
            server.serve_forever()
