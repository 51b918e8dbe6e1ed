"""The `[ocx.NAME]` table: steel from shipyard CAD."""

from hullsmith.parametric.schema.fields import File, Status, Text
from hullsmith.parametric.schema.members import Component


class Imported(Component):
    file: File
    status: Status = "existing"
    frame_table: Text | None = None
