"""The command that starts a project."""

import json
from pathlib import Path
from typing import Annotated

import typer

from hullsmith.cli import doors
from hullsmith.cli.console import file_record, print_files, print_json, say
from hullsmith.cli.options import AsJson, Force
from hullsmith.errors import InputError
from hullsmith.export.saving.files import single_file
from hullsmith.templates import descriptions, template_files


def new(
    template: Annotated[str | None, typer.Argument(help="The example's name; without it they are listed.")] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="The project file or folder to write.")] = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Write an example project to start from."""
    if template is None:
        if as_json:
            print_json({"templates": descriptions()})
        for name, description in {} if as_json else descriptions().items():
            say(f"{name:<18}{description}")
        return
    (name, content), *companions = template_files(template).items()
    target = output if output and output.suffix and not output.is_dir() else (output or Path()) / name
    files = {target: content} | {target.parent / name: content for name, content in companions}
    for path, content in files.items():
        is_same_companion = path != target and path.is_file() and path.read_bytes() == content
        if path.exists() and not (force or is_same_companion):
            raise InputError("exists already; choose another name with -o, or pass --force to replace it", file=path)
    for path, content in files.items():
        with single_file(path, force=True) as staged:
            staged.write_bytes(content)
    if as_json:
        print_json(file_record(list(files)))
    else:
        print_files(list(files))
        say(f"Next: hullsmith build {target} -o out")


def schema() -> None:
    """Print the JSON Schema of the project file, for editors."""

    say(json.dumps(doors.json_schema.project_schema(), indent=1))
