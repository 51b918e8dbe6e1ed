"""The `[lengthening]` and `[sponson.NAME]` tables, which change the hull."""

from typing import Annotated, Self

from pydantic import Field, StrictBool, model_validator

from hullsmith.parametric import units
from hullsmith.parametric.schema.block import BARE, Ends
from hullsmith.parametric.schema.fields import (
    Extent,
    KeyProblemError,
    Length,
    Mass,
    OneOrMore,
    Position,
    Table,
    measured,
    millimetres,
)
from hullsmith.parametric.schema.members import Component, Plating
from hullsmith.parametric.schema.panel import PanelGirders, PanelOpening, PanelStiffeners, PanelWebs, StiffenedPanel


class Lengthening(Table):
    """A plug with the hull's section at the cut. `forward_mass` is what the lightship has forward of that."""

    at: Position
    length: Annotated[float, millimetres(300, 200_000)]
    forward_mass: Mass | None = None

    @property
    def plug(self) -> tuple[float, float]:
        return self.at, self.at + self.length

    def moved(self, x: float) -> float:
        """What lies on the cut stays with the after body."""
        return x + self.length * (x > self.at)

    def stretched(self, x: tuple[float, float]) -> tuple[float, float]:
        """An extent that starts on the cut belongs to the fore body."""
        return x[0] + self.length * (x[0] >= self.at), self.moved(x[1])


class Sponson(Component):
    """A box of one `section` on the hull's side. What of the section lies within the hull is left out."""

    x: Extent
    section: Annotated[tuple[tuple[Length, Length], ...], Field(min_length=3, max_length=50)]
    mirror: StrictBool = False
    plating: Plating
    stiffeners: PanelStiffeners | None = None
    girders: OneOrMore[PanelGirders] = ()
    webs: OneOrMore[PanelWebs] = ()
    ends: Annotated[Ends, BARE] | None = None
    bulkheads: OneOrMore[Position] = ()
    openings: OneOrMore[PanelOpening] = ()
    load: Annotated[float, measured(units.PRESSURE, 0.1, 20_000, "kPa")] | None = None

    @model_validator(mode="after")
    def _is_sound(self) -> Self:
        for index, at in enumerate(self.bulkheads):
            if not self.x[0] + 300 <= at <= self.x[1] - 300:
                problem = f"found {at:.10g} mm; keep it 300 mm within the sponson's ends, which are plated anyway"
                raise KeyProblemError(problem, "bulkheads", index)
        for index, row in enumerate(self.girders):
            if not (row.along or self.stiffeners):
                raise KeyProblemError(
                    "is missing; write x, y or z", "girders", *(index,) * (len(self.girders) > 1), "along"
                )
        return self

    @property
    def as_panel(self) -> StiffenedPanel:
        """Its sides, which are built, loaded and checked as a watertight panel is."""
        shared = {key: getattr(self, key) for key in Sponson.model_fields.keys() & StiffenedPanel.model_fields.keys()}
        return StiffenedPanel.model_construct(**shared, line=self.section, watertight=True, trim=False)
