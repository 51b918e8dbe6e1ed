"""The `[step.NAME]` table: steel from the solids of a STEP file."""

from typing import Literal, Self

from pydantic import Field, model_validator

from hullsmith.parametric.schema.fields import File, KeyProblemError, OneOrMore, Point, Status, Text
from hullsmith.parametric.schema.hull import Axis
from hullsmith.parametric.schema.members import Component


class StepFile(Component):
    """`origin` is where the file's lies in the ship. `roles` has the names in the file that have each role."""

    file: File
    status: Status = "existing"
    units: Literal["mm", "cm", "m", "in", "ft"] | None = None
    forward: Axis = "x"
    up: Axis = "z"
    origin: Point = (0.0, 0.0, 0.0)
    roles: dict[Text, OneOrMore[Text]] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _axes_differ(self) -> Self:
        if self.forward[-1] == self.up[-1]:
            raise KeyProblemError(f"found '{self.up}', the axis of `forward`; name another", "up")
        return self
