"""The `[cut_out.NAME]` and `[gauging.NAME]` tables, which choose existing steel in the same way."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, PrivateAttr, model_validator

from hullsmith.parametric.schema.encodings import Encoding
from hullsmith.parametric.schema.fields import (
    Extent,
    File,
    KeyProblemError,
    OneOrMore,
    Steel,
    Table,
    Text,
    Thickness,
    millimetres,
    share,
)
from hullsmith.parametric.schema.items import ListUnits

ANY_OTHER = "other"


class Choice(Table):
    """Existing steel that matches every key given."""

    component: OneOrMore[Text] = ()
    role: OneOrMore[Text] = ()
    x: Extent | None = None
    y: Extent | None = None
    z: Extent | None = None

    @property
    def extents(self) -> dict[str, tuple[float, float]]:
        return {axis: span for axis in "xyz" if (span := getattr(self, axis))}

    @property
    def chooses(self) -> bool:
        return bool(self.model_fields_set & Choice.model_fields.keys())


class Renewal(Table):
    """What is not given stays as it was built."""

    thickness: Thickness | None = None
    steel: Steel | None = None
    assembly: Text | None = None


def _as_built(value: Any) -> Any:
    if not isinstance(value, bool | dict):
        raise ValueError(f"found {value!r}; write true, or a table such as {{ thickness = 12 }}")
    return ({} if value else None) if isinstance(value, bool) else value


class CutOut(Choice):
    radius: Annotated[float, millimetres(0)] = 0.0
    renew: Annotated[Renewal | None, BeforeValidator(_as_built)] = None

    @model_validator(mode="after")
    def _chooses_something(self) -> Self:
        if not self.chooses:
            raise KeyProblemError("would take out everything; give `component`, `role`, `x`, `y` or `z`")
        if self.radius and len(self.extents) < 2:
            raise KeyProblemError("rounds the corners of a rectangle; give two of `x`, `y` and `z`", "radius")
        return self


class Reading(Table):
    """One row of a table of readings. A coordinate that it leaves out is None."""

    row: int
    at: tuple[float | None, float | None, float | None]
    hand: int = 0
    """1 if it is to port and -1 to starboard, where the table says so."""
    thickness: float | None
    flange: float | None = None
    original: float | None = None
    role: str = ""
    component: str = ""


def _by_role(value: Any) -> Any:
    return value if isinstance(value, dict) else {ANY_OTHER: value}


class Gauging(Choice):
    """`thickness` is that of plating or of a web. `limit` is the share of it that may be lost, by role."""

    thickness: Thickness | None = None
    flange: Thickness | None = None
    file: File | None = None
    sheet: Text | None = None
    encoding: Encoding | None = None
    units: ListUnits = Field(default_factory=ListUnits.model_construct)
    limit: Annotated[dict[str, Annotated[float, share(0.6)]], BeforeValidator(_by_role)] = Field(default_factory=dict)
    _readings: list[Reading] = PrivateAttr(default_factory=list)

    @property
    def readings(self) -> list[Reading]:
        return self._readings

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if (self.thickness is None) == (self.file is None):
            raise KeyProblemError("needs either `thickness` or `file`, a table of readings, and not both")
        if self.thickness and not self.chooses:
            raise KeyProblemError("would give all steel one thickness; give `component`, `role`, `x`, `y` or `z`")
        for key, needed in (("flange", "thickness"), ("sheet", "file"), ("encoding", "file")):
            if getattr(self, key) and not getattr(self, needed):
                raise KeyProblemError(f"goes with `{needed}`; leave it out", key)
        return self
