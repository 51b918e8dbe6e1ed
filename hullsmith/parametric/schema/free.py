"""The `[plate.NAME]` and `[profile.NAME]` tables: single parts that no builder covers."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, StrictBool, model_validator

from hullsmith.parametric.schema.drawn import DrawnOutline
from hullsmith.parametric.schema.fields import (
    KeyProblemError,
    Length,
    OneOrMore,
    Point,
    Position,
    Table,
    Thickness,
    millimetres,
)
from hullsmith.parametric.schema.members import BoreSize, Component, EndedMember, Toward


def _corners(value: object) -> object:
    if not isinstance(value, list | tuple):
        raise ValueError(f"found {value!r}; write a list of corners, or the name of a DXF")
    return value


class PlateHole(Table):
    at: Annotated[tuple[Length, ...], Field(min_length=2, max_length=3)]
    size: BoreSize
    radius: Annotated[float, millimetres(0)] | None = None


class FreePlate(Component, DrawnOutline):
    """In the plane `x`, `y` or `z`, with corners of the other two coordinates; or through corners of all three."""

    thickness: Thickness
    x: Position | None = None
    y: Position | None = None
    z: Position | None = None
    outline: Annotated[
        tuple[tuple[Length, ...], ...], Field(min_length=3, max_length=2000), BeforeValidator(_corners)
    ] = ()
    radius: OneOrMore[Annotated[float, millimetres(0)]] = (0.0,)
    holes: OneOrMore[PlateHole] = ()
    side: Toward | Literal["centred"] = "centred"
    watertight: StrictBool = False

    @model_validator(mode="after")
    def _lies_in_one_plane(self) -> Self:
        planes = [key for key in "xyz" if getattr(self, key) is not None]
        if len(planes) > 1:
            raise KeyProblemError(f"has `{planes[0]}` and `{planes[1]}`; give the one plane that it lies in")
        wanted = ", ".join(key for key in "xyz" if key not in planes)
        points = [(("outline", index), corner) for index, corner in enumerate(self.outline)]
        for steps, point in [*points, *((("holes", index, "at"), hole.at) for index, hole in enumerate(self.holes))]:
            if len(point) != 3 - len(planes):
                advice = "" if planes else ", or name the plane with `x`, `y` or `z`"
                raise KeyProblemError(f"found {len(point)} coordinates; write [{wanted}]{advice}", *steps)
        if len(self.radius) not in (1, len(self.outline)):
            raise KeyProblemError(f"found {len(self.radius)} radii; give one, or one for each corner", "radius")
        return self


class FreeProfile(Component, EndedMember):
    """The foot of the web runs from `start` to `end`. `web` is the way that it rises from there."""

    start: Point
    end: Point
    web: Toward | tuple[float, float, float]
