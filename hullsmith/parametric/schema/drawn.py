"""The keys of a free plate whose outline is drawn in a DXF."""

from typing import Annotated, Any, Literal, Self

from pydantic import StrictBool, TypeAdapter, ValidationError, ValidationInfo, model_validator

from hullsmith.parametric.schema.fields import Angle, File, KeyProblemError, Length, OneOrMore, Table, Text, millimetres


class DrawnOutline(Table):
    """`origin` is where the drawing's (0, 0) lies in the plane; `corner`, where the plate's least coordinates do."""

    file: File | None = None
    layer: OneOrMore[Text] = ()
    units: Literal["mm", "cm", "m", "in", "ft"] | None = None
    origin: tuple[Length, Length] | None = None
    corner: tuple[Length, Length] | None = None
    turn: Angle = 0.0
    mirror: StrictBool = False
    frame: StrictBool | None = None
    gap: Annotated[float, millimetres(0.001, 10)] = 0.5

    @model_validator(mode="before")
    @classmethod
    def _outline_may_name_the_file(cls, content: Any, info: ValidationInfo) -> Any:
        if not isinstance(content, dict):
            return content
        if ("outline" in content) == ("file" in content):
            found = "is given beside `file`" if "file" in content else "is missing"
            raise KeyProblemError(f"{found}; give either a list of corners or the name of a DXF", "outline")
        if not isinstance(content.get("outline"), str):
            return content
        try:
            TypeAdapter(File).validate_python(content["outline"], context=info.context)
        except ValidationError as error:
            raise KeyProblemError(str(error.errors()[0]["ctx"]["error"]), "outline") from None
        return {"file" if key == "outline" else key: value for key, value in content.items()}

    @model_validator(mode="after")
    def _keys_go_together(self) -> Self:
        given = self.model_fields_set
        for key in (key for key in DrawnOutline.model_fields if key in given and not self.file):
            raise KeyProblemError('is for an outline from a drawing, as in outline = "plate.dxf"', key)
        if self.origin and self.corner:
            raise KeyProblemError("is given beside `origin`; place the drawing by one of them", "corner")
        if self.file and not given & {"x", "y", "z"}:
            raise KeyProblemError("has a drawn outline but no plane; name the plane with `x`, `y` or `z`")
        if self.file and "radius" in given:
            raise KeyProblemError("rounds typed corners; draw the arcs in the DXF", "radius")
        return self
