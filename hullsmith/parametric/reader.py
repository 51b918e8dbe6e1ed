"""From a project file on disk to a checked `Project`."""

import re
import tomllib
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from hullsmith.errors import InputError, located
from hullsmith.parametric.expressions import NoFramesError, Scope
from hullsmith.parametric.frames import FrameTable
from hullsmith.parametric.materials import GRADES
from hullsmith.parametric.messages import first_problem
from hullsmith.parametric.ocx_document import read_ocx
from hullsmith.parametric.ocx_frames import frames_of
from hullsmith.parametric.overrides import apply_overrides
from hullsmith.parametric.restating import with_the_old_ship
from hullsmith.parametric.schema.fields import Context, File
from hullsmith.parametric.schema.project import FORMAT, NAMED_TABLES, Preamble, Project
from hullsmith.parametric.slips import refuse_other_file, unquoted_hashes
from hullsmith.parametric.tables import read_table
from hullsmith.parametric.text import read_text


@dataclass(frozen=True)
class Source:
    """A project file's content before it is checked. Paths in it are relative to `path`."""

    path: Path
    content: dict[str, Any]
    notes: tuple[str, ...] = ()
    text: str = ""
    """As it was read, before any change."""

    @classmethod
    def read(cls, path: Path) -> "Source":
        refuse_other_file(path)
        notes: list[str] = []
        text = read_text(path, notes)
        hashes = list(unquoted_hashes(text))
        try:
            content = tomllib.loads(text)
        except tomllib.TOMLDecodeError as error:
            hint = 'a value with a unit needs quotes, as in "14.5 m", and a decimal needs a point'
            advice = f"Mind {'; and '.join(hashes[:3])}" if hashes else f"Mind that {hint}"
            raise InputError(f"is not valid TOML: {error}. {advice}", file=path) from None
        except RecursionError:
            raise InputError("nests its lists or tables too deeply to be a project file", file=path) from None
        return cls(path, content, (*notes, *(f"{path.name}: {each}" for each in hashes)), text)

    @property
    def is_as_read(self) -> bool:
        return self.content == tomllib.loads(self.text)

    def changed(self, overrides: Mapping[str, object]) -> "Source":
        content = deepcopy(self.content)
        with located(file=self.path):
            apply_overrides(content, deepcopy(overrides), NAMED_TABLES)
        return replace(self, content=content)

    def project(self) -> Project:
        with located(file=self.path):
            project = parse_project(self.content, self.path.parent)
        project.notes.extend(self.notes)
        return project


def parse_project(content: dict[str, Any], folder: Path) -> Project:
    """Check the content of a project file. Paths in it are relative to `folder`."""
    project = _checked(content, folder)
    cut, frames = project.lengthening, project.ship.frame_spacing
    if not (cut and frames) or (longer := frames.lengthened(cut.at, cut.length)) == frames:
        return project
    return with_the_old_ship(_checked(content, folder, longer), project)


def _checked(content: dict[str, Any], folder: Path, frames: FrameTable | None = None) -> Project:
    """`frames` take the place of the ship's own."""
    version = content.get("format")
    if version != FORMAT or isinstance(version, bool):
        found = "is missing" if version is None else f"found {version!r}"
        raise InputError(f"{found}; this Hullsmith reads files that start with format = {FORMAT}", key="format")
    parameters = content.get("parameters", {})
    if not isinstance(parameters, dict):
        raise InputError(f"found {parameters!r}; write a [parameters] table", key="parameters")
    context = Context(Scope(parameters), dict(GRADES), folder)
    drawing = content.get("drawing")
    context.is_in_us_units = isinstance(drawing, dict) and drawing.get("units") == "imperial"
    content, frames_note = _with_imported_frames(content, context)
    # Before and after the frames are known, since each may be defined by the other.
    _check_parameters(context.scope, frames_are_known=False)
    try:
        preamble = Preamble.model_validate(content, context=context)
        context.scope.frames = frames or preamble.ship.frame_spacing
        context.materials |= {name: table.named(name) for name, table in preamble.material.items()}
        _check_parameters(context.scope, frames_are_known=True)
        project = Project.model_validate(content, context=context)
    except ValidationError as error:
        raise first_problem(error, content) from None
    project.notes.extend(filter(None, [frames_note]))
    for name, items in project.items.items():
        if items.file:
            from hullsmith.parametric.lists import read_items  # its many patterns are slow to compile

            grid = read_table(items.file, items.sheet, items.encoding)
            listed = read_items(grid, items, context)
            project.items[name] = items.model_copy(update={"list": (*items.list, *listed)})
            project.notes.extend(grid.notes)
    for gauging in project.gauging.values():
        if gauging.file:
            from hullsmith.parametric.readings import read_readings

            grid = read_table(gauging.file, gauging.sheet, gauging.encoding)
            gauging.readings.extend(read_readings(grid, context.scope, gauging.units))
            project.notes.extend(grid.notes)
    return project


def _with_imported_frames(content: dict[str, Any], context: Context) -> tuple[dict[str, Any], str]:
    """A project with no frames of its own takes those of its first OCX file, with a note where that is a choice."""
    ship, imports = content.get("ship", {}), content.get("ocx")
    if not (isinstance(ship, dict) and "frame_spacing" not in ship and imports and isinstance(imports, dict)):
        return content, ""
    name, keys = next(iter(imports.items()))
    try:
        document = read_ocx(TypeAdapter(File).validate_python(keys["file"], context=context))
        wanted = TypeAdapter(str | None).validate_python(keys.get("frame_table"))
    except (KeyError, TypeError, ValueError):  # the table's own check will say what is wrong with it
        return content, ""
    with located(f"ocx.{name}.frame_table"):
        zones, note = frames_of(document, wanted)
    return content | {"ship": ship | {"frame_spacing": zones}} if zones else content, note


def _check_parameters(scope: Scope, *, frames_are_known: bool) -> None:
    for name in scope.parameters:
        try:
            if not name.isidentifier() or re.fullmatch(r"fr\d*", name.lower()):
                raise ValueError("a parameter's name is letters, digits and _, and does not read as a frame")
            scope.parameter(name)
        except ValueError as error:
            if frames_are_known or not isinstance(error, NoFramesError):
                raise InputError(str(error), key=f"parameters.{name}") from None
