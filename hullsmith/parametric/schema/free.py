"""The `[plate.NAME]`, `[profile.NAME]` and `[bracket.NAME]` tables: single parts that no builder covers."""

import math
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, StrictBool, model_validator

from hullsmith.parametric.schema.drawn import DrawnOutline
from hullsmith.parametric.schema.fields import (
    Angle,
    Count,
    KeyProblemError,
    Length,
    OneOrMore,
    Point,
    Position,
    Table,
    Text,
    Thickness,
    millimetres,
)
from hullsmith.parametric.schema.members import BoreSize, Component, EndedMember, Toward

LEAST_STEP_MM = 5.0
MOST_COPIES = 5000


class Repeat(Table):
    """`count` in all: each a `step` further, or turned by an `angle` about the upright line through `about`."""

    count: Count
    step: Point | None = None
    about: tuple[Length, Length] | None = None
    angle: Angle | None = None

    @model_validator(mode="after")
    def _goes_one_way(self) -> Self:
        if (self.step is None) == (self.about is None):
            raise KeyProblemError("needs either `step`, as [x, y, z], or `about`, as [x, y], and not both")
        if self.step and math.hypot(*self.step) < LEAST_STEP_MM:
            problem = f"found {math.hypot(*self.step):g} mm, which puts the copies in one place"
            raise KeyProblemError(f'{problem}. A bare length is in mm; for metres write "1.4 m"', "step")
        if self.angle is not None and (self.step or not 0 < abs(self.angle) * max(self.count - 1, 1) < 360):
            raise KeyProblemError("goes with `about`, and the copies must stay within one turn", "angle")
        return self


class FreePart(Component):
    assembly: Text | None = None
    repeat: OneOrMore[Repeat] = ()

    @model_validator(mode="after")
    def _copies_are_few(self) -> Self:
        if (count := math.prod(each.count for each in self.repeat)) > MOST_COPIES:
            raise KeyProblemError(f"gives {count} copies; {MOST_COPIES} is the most", "repeat")
        return self


def _corners(value: object) -> object:
    if not isinstance(value, list | tuple):
        raise ValueError(f"found {value!r}; write a list of corners, or the name of a DXF")
    return value


class PlateHole(Table):
    at: Annotated[tuple[Length, ...], Field(min_length=2, max_length=3)]
    size: BoreSize
    radius: Annotated[float, millimetres(0)] | None = None


class FreePlate(FreePart, DrawnOutline):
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


class FreeProfile(FreePart, EndedMember):
    """The foot of the web runs from `start` to `end`. `web` is the way that it rises from there.

    A round section without `web` has its axis on that line.
    """

    start: Point
    end: Point
    web: Toward | tuple[float, float, float] | None = None

    @model_validator(mode="after")
    def _has_a_web(self) -> Self:
        if self.web is None and self.profile.family not in ("tube", "round"):
            raise KeyProblemError("is missing; give the way that the web rises from its foot", "web")
        return self


class FreeBracket(FreePart):
    """In the corner between two members. `arm` is one length, or one along each of them."""

    between: tuple[Text, Text]
    at: Point | None = None
    plane: Literal["x", "y", "z"] | None = None
    arm: Annotated[OneOrMore[Annotated[float, millimetres(75, 5000)]], Field(min_length=1, max_length=2)]
    thickness: Thickness
    flange: Annotated[float, millimetres(25, 500)] | None = None

    @model_validator(mode="after")
    def _has_a_point(self) -> Self:
        for key in ("plane", "repeat"):
            if getattr(self, key) and self.at is None:
                raise KeyProblemError(f"is missing, and `{key}` needs it; give a point in the bracket", "at")
        return self
