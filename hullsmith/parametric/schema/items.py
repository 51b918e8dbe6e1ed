"""Masses without shape, and the allowances on top."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from hullsmith.errors import suggestion
from hullsmith.parametric import units
from hullsmith.parametric.schema.encodings import Encoding
from hullsmith.parametric.schema.fields import (
    Amount,
    Extent,
    File,
    KeyProblemError,
    Length,
    OneOrMore,
    Position,
    Section,
    Status,
    Steel,
    Table,
    Text,
    Thickness,
    measured,
    millimetres,
    share,
)
from hullsmith.parametric.schema.members import HoleSize

COLUMN_MEANINGS = (
    *("name", "mass", "total", "added", "removed", "unit", "area", "thickness", "profile", "length", "count"),
    *("per_length", "per_area"),
    *("x", "y", "z", "side", "frame", "offset", "from", "to", "x_moment", "y_moment", "z_moment"),
    *("status", "group", "steel", "power", "price", "ignore"),
)
_WAYS = ("mass",), ("area", "thickness"), ("profile", "length")


class Shared(Table):
    """What a whole list may say for its items."""

    status: Status | None = None
    group: Text | None = None
    steel: Steel | None = None
    cog: tuple[Length, Length, Position] | None = None
    extent: Extent | None = None
    on: OneOrMore[Text] = ()
    base: HoleSize | None = None


class ItemKeys(Shared):
    """All figures are for one of `count`."""

    name: Text | None = None
    mass: Annotated[float, measured(units.MASS, 0, 1e6, "t")] | None = None
    area: Annotated[float, measured(units.AREA, 0, 1e6, "m2")] | None = None
    thickness: Thickness | None = None
    profile: Section | None = None
    length: Annotated[float, millimetres(20, 1e8)] | None = None
    count: Annotated[float, measured(units.NUMBER, 0, 1e7)] = 1.0
    x: Length | None = None
    y: Length | None = None
    z: Length | None = None
    power: Annotated[float, measured(units.POWER, 0, 1e6, "kW")] | None = None
    price: Amount | None = None

    @model_validator(mode="after")
    def _has_one_mass(self) -> Self:
        ways = [way for way in _WAYS if all(getattr(self, key) is not None for key in way)]
        if not ways:
            raise KeyProblemError("needs a mass, or an area and a thickness, or a profile and a length")
        if len(ways) > 1 and self.mass is None:
            raise KeyProblemError("has an area and a profile; give one of them")
        if self.cog and any(at is not None for at in (self.x, self.y, self.z)):
            raise KeyProblemError("is given beside `x`, `y` or `z`; keep one way", "cog")
        return self


def _place(value: object) -> str | int:
    if isinstance(value, str) or (isinstance(value, int) and not isinstance(value, bool) and value > 0):
        return value
    raise ValueError(f"found {value!r}; write a name in quotes, or a number counted from 1")


def _unit_of(kind: units.Kind) -> PlainValidator:
    def read(value: object) -> str:
        if (name := units.unit_named(str(value), kind)) is None:
            raise ValueError(f"found {value!r}; {units.unit_advice(str(value), kind)}")
        return name

    return PlainValidator(read)


Places = OneOrMore[Annotated[str | int, PlainValidator(_place)]]


class Rows(Table):
    """What the rows of a file are, by name or number, where the file cannot tell."""

    sums: Places = ()
    items: Places = ()
    ignore: Places = ()
    new: Places = ()
    existing: Places = ()
    removed: Places = ()
    pairs: Places = ()


class ListUnits(Table):
    """For the columns that name none."""

    mass: Annotated[str, _unit_of(units.MASS)] | None = None
    length: Annotated[str, _unit_of(units.LENGTH)] | None = None
    thickness: Annotated[str, _unit_of(units.THICKNESS)] | None = None


class ItemList(Shared):
    file: File | None = None
    sheet: Text | None = None
    encoding: Encoding | None = None
    columns: dict[str, Places] = Field(default_factory=dict)
    rows: Rows = Field(default_factory=Rows.model_construct)
    units: ListUnits = Field(default_factory=ListUnits.model_construct)
    list: OneOrMore[ItemKeys] = ()

    @model_validator(mode="after")
    def _describes_a_file(self) -> Self:
        for key in ("encoding", "columns", "rows", "units"):
            if key in self.model_fields_set and self.file is None:
                raise KeyProblemError("describes a file; give `file` too", key)
        for key, values in self.columns.items():
            if key not in COLUMN_MEANINGS and not (len(values) == 1 and values[0] in COLUMN_MEANINGS):
                advice = suggestion(key, COLUMN_MEANINGS)
                raise KeyProblemError(f'is not what a column can be, as in count = "Nos"; {advice}', "columns", key)
        return self


def _as_list(value: Any) -> Any:
    """A table that is one item, or an array of them, stands for a list."""
    is_list = isinstance(value, dict) and (value.keys() & {"file", "list", "sheet"})
    return value if is_list else {"list": value}


Items = Annotated[ItemList, BeforeValidator(_as_list)]


class Allowances(Table):
    welds: Annotated[float, share(0.2)] = 0.0
    mill_tolerance: Annotated[float, share(0.2)] = 0.0
    margin: Annotated[float, share(0.5)] = 0.0
