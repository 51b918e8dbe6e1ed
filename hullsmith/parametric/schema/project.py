"""The whole project file."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, PrivateAttr, ValidationInfo, model_validator

from hullsmith.errors import suggestion
from hullsmith.parametric.materials import GRADES
from hullsmith.parametric.schema.block import Block
from hullsmith.parametric.schema.bulkhead import Bulkhead
from hullsmith.parametric.schema.cases import Case, DesignLoad, Load, MeshKeys, OtherCase
from hullsmith.parametric.schema.conversions import Lengthening, Sponson
from hullsmith.parametric.schema.corrugated import CorrugatedBulkhead
from hullsmith.parametric.schema.cylinder import Cylinder
from hullsmith.parametric.schema.double_bottom import DoubleBottom
from hullsmith.parametric.schema.fields import KeyProblemError, OneOrMore, Table, Text, context_of
from hullsmith.parametric.schema.free import FreeBracket, FreePart, FreePlate, FreeProfile
from hullsmith.parametric.schema.hull import Hull
from hullsmith.parametric.schema.items import Allowances, Items
from hullsmith.parametric.schema.loading import Condition, Estimate, Girder, Stability, Tank
from hullsmith.parametric.schema.members import Component
from hullsmith.parametric.schema.ocx import Imported
from hullsmith.parametric.schema.panel import StiffenedPanel
from hullsmith.parametric.schema.repairs import CutOut, Gauging
from hullsmith.parametric.schema.rules import Rules
from hullsmith.parametric.schema.ship import Frames, Lightship, OwnMaterial, Ship
from hullsmith.parametric.schema.step import StepFile
from hullsmith.parametric.schema.sweep import SweepKeys
from hullsmith.parametric.schema.workshop import Drawing, Production
from hullsmith.parametric.unit_systems import UnitSystem

FORMAT = 1
COMPONENT_TABLES = (
    "ocx",
    "step",
    "block",
    "cylinder",
    "bulkhead",
    "corrugated_bulkhead",
    "double_bottom",
    "panel",
    "sponson",
    "plate",
    "profile",
    "bracket",
)
NAMED_TABLES = {"parameters", "material", "case", "condition", "cut_out", "gauging", "items", "tank", *COMPONENT_TABLES}


class _ShipFrames(BaseModel):
    model_config = ConfigDict(arbitrary_types_allowed=True)

    frame_spacing: Frames | None = None


class Preamble(BaseModel):
    """The keys that other values refer to, and which are therefore read first."""

    ship: _ShipFrames = _ShipFrames()
    material: dict[Text, OwnMaterial] = Field(default_factory=dict)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, content: dict[str, Any]) -> dict[str, Any]:
        """A misspelt `frame_spacing` must not show up as frames that are missing."""
        Project.refuse_unknown_keys(content)
        Ship.refuse_unknown_keys(content.get("ship"), "ship")
        return content


class Junctions(Table):
    order: OneOrMore[Text] = ()
    collars: OneOrMore[Text] = ()


class Project(Table):
    format: int
    parameters: dict[str, Any] = Field(default_factory=dict)
    ship: Ship = Ship.model_construct()
    material: dict[Text, OwnMaterial] = Field(default_factory=dict)
    hull: Hull | None = None
    lightship: Lightship | None = None
    lengthening: Lengthening | None = None
    junctions: Junctions = Junctions.model_construct()
    drawing: Drawing = Drawing.model_construct()
    production: Production = Production.model_construct()
    bulkhead: dict[Text, Bulkhead] = Field(default_factory=dict)
    corrugated_bulkhead: dict[Text, CorrugatedBulkhead] = Field(default_factory=dict)
    double_bottom: dict[Text, DoubleBottom] = Field(default_factory=dict)
    panel: dict[Text, StiffenedPanel] = Field(default_factory=dict)
    sponson: dict[Text, Sponson] = Field(default_factory=dict)
    block: dict[Text, Block] = Field(default_factory=dict)
    cylinder: dict[Text, Cylinder] = Field(default_factory=dict)
    ocx: dict[Text, Imported] = Field(default_factory=dict)
    step: dict[Text, StepFile] = Field(default_factory=dict)
    plate: dict[Text, FreePlate] = Field(default_factory=dict)
    profile: dict[Text, FreeProfile] = Field(default_factory=dict)
    bracket: dict[Text, FreeBracket] = Field(default_factory=dict)
    case: dict[Text, Case] = Field(default_factory=dict)
    condition: dict[Text, Condition] = Field(default_factory=dict)
    cut_out: dict[Text, CutOut] = Field(default_factory=dict)
    gauging: dict[Text, Gauging] = Field(default_factory=dict)
    items: dict[Text, Items] = Field(default_factory=dict)
    allowances: Allowances = Allowances.model_construct()
    tank: dict[Text, Tank] = Field(default_factory=dict)
    stability: Stability = Stability.model_construct()
    girder: Girder = Girder.model_construct()
    estimate: Estimate = Estimate.model_construct()
    mesh: MeshKeys = MeshKeys.model_construct()
    rules: Rules = Rules.model_construct()
    sweep: SweepKeys = SweepKeys.model_construct()
    _notes: list[str] = PrivateAttr(default_factory=list)

    @property
    def notes(self) -> list[str]:
        """What was assumed in reading the files."""
        return self._notes

    @property
    def units(self) -> UnitSystem:
        """Those that drawings, cutting files and tables are in."""
        return UnitSystem(is_imperial=self.drawing.units == "imperial")

    @property
    def is_plated(self) -> bool:
        """Whether any steel follows the surface of a hull from a file."""
        has_camber = getattr(self.hull, "camber", None) is not None
        return any(
            each.bottom or each.bilge or each.side or each.ends or (each.deck and has_camber)
            for each in self.block.values()
        ) or any(
            each.bottom_longitudinals or any(row.frame for row in each.floors) for each in self.double_bottom.values()
        )

    def components(self) -> Iterator[tuple[str, str, Component]]:
        """The table, name and content of every component."""
        for table in COMPONENT_TABLES:
            for name, component in getattr(self, table).items():
                yield table, name, component

    @property
    def panelled(self) -> dict[str, StiffenedPanel]:
        """The panels, and the sponsons as panels."""
        return self.panel | {name: keys.as_panel for name, keys in self.sponson.items()}

    @property
    def assemblies(self) -> dict[str, tuple[str, ...]]:
        """The name of each, and the keys that first give it."""
        found: dict[str, tuple[str, ...]] = {}
        for table, name, keys in self.components():
            if isinstance(keys, FreePart) and keys.assembly:
                found.setdefault(keys.assembly, (table, name, "assembly"))
        for name, cut in self.cut_out.items():
            if cut.renew:
                found.setdefault(cut.renew.assembly or name, ("cut_out", name))
        return found

    def loads_of(self, case: str) -> Iterator[Load]:
        """With those of the cases that it includes, which must not do so in a circle."""
        for load in (each for each in self.case[case].loads if each.factor):
            yield from self.loads_of(load.case) if isinstance(load, OtherCase) else [load]

    @model_validator(mode="after")
    def _names_are_sound(self) -> Self:
        for name in self.material:
            if name.upper() in GRADES:
                raise KeyProblemError("is a built-in grade; give your material another name", "material", name)
        tables: dict[str, str] = {}
        for table, name, _ in self.components():
            if tables.setdefault(name, table) != table:
                raise KeyProblemError(f"{tables[name]}.{name} has the same name; rename one", table, name)
        for name, steps in self.assemblies.items():
            if name in tables and getattr(getattr(self, tables[name])[name], "assembly", None) != name:
                raise KeyProblemError(f"names an assembly as {tables[name]}.{name} is named; rename one", *steps)
            tables[name] = "assembly"
        for name, condition in self.condition.items():
            self._check_tanks(condition.tanks, "condition", name)
            for index, item in enumerate(condition.items):
                _check_steel(item.on, tables, "condition", name, "items", index)
        for name, listed in self.items.items():
            for each in (listed, *listed.list):
                _check_steel(each.on, tables, "items", name)
                if each.base and not (
                    each.on or listed.on or (each is listed and any(item.on for item in listed.list))
                ):
                    raise KeyProblemError("bounds a footprint; name its steel with `on`", "items", name, "base")
        for name, case in self.case.items():
            for index, load in enumerate(case.loads):
                self._check_load(name, index, load, tables)
        return self

    @model_validator(mode="after")
    def _bare_lengths_are_noted(self, info: ValidationInfo) -> Self:
        """Whoever asks for results in inches may think that a bare length is in them too."""
        if self.units.is_imperial and (bare := list(dict.fromkeys(context_of(info).bare_lengths))):
            listed = ", ".join(bare[:3]) + " and more" * (len(bare) > 3)
            self.notes.append(f"a bare length is in mm whatever drawing.units says: {listed}")
        return self

    def _check_tanks(self, names: Collection[str], *steps: str | int) -> None:
        for name in (each for each in names if each not in self.tank):
            raise KeyProblemError(f"there is no such tank; {suggestion(name, self.tank)}", *steps, "tanks", name)

    def _check_load(self, case: str, index: int, load: Load, components: Collection[str]) -> None:
        steps = "case", case, "loads", index
        _check_steel(None if isinstance(load, DesignLoad) else getattr(load, "on", None), components, *steps)
        self._check_tanks(getattr(load, "tanks", ()), *steps)
        for key, known in (("tank", self.tank), ("condition", self.condition or ["lightship"]), ("case", self.case)):
            if (name := getattr(load, key, None)) and name not in known:
                raise KeyProblemError(f"there is no {key} '{name}'; {suggestion(name, known)}", *steps, key)


def _check_steel(named: str | Sequence[str] | None, components: Collection[str], *steps: str | int) -> None:
    for on in [named] if isinstance(named, str) else named or ():
        if not any(on == name or on.startswith((f"{name}/", f"{name}.")) for name in components):
            raise KeyProblemError(f"no component is called '{on}'; {suggestion(on, components)}", *steps, "on")
