"""The strakes of corrugated bulkheads, as plating and as beams."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hullsmith.models.geometry.placement import Box, Vector
from hullsmith.models.panels import Panel
from hullsmith.models.parts import Part
from hullsmith.models.stretches import member_box
from hullsmith.parametric.schema.corrugated import CorrugatedBulkhead


class Corrugation(NamedTuple):
    """One pressing of one strake. `span` is in m. `area` is what its plate covers, and `carried` its whole beam."""

    part: Part
    keys: CorrugatedBulkhead
    panel: Panel
    span: float
    foot: Vector
    centre: Vector
    area: Box
    carried: Box

    @property
    def top(self) -> float:
        return self.panel.outline.extent[1][1]

    @property
    def widest(self) -> float:
        """The wider of flange and web, in m."""
        return max(self.keys.flange, self.keys.web_length) / 1000

    @property
    def spacing(self) -> float:
        """Half a pitch, in m: one flange and one web. The load and the modulus are both of that breadth."""
        return (self.keys.flange + self.keys.web_run) / 1000

    @property
    def modulus(self) -> float:
        """In cm3: half a flange at each face, and the web between."""
        keys = self.keys
        return self.part.thickness * keys.depth * (keys.flange / 2 + keys.web_length / 6) / 1000

    @property
    def stools(self) -> int:
        """Only a stool is taken to fix an end."""
        keys = self.keys
        return (bool(keys.lower_stool) + bool(keys.upper_stool)) * (keys.direction == "vertical")


def corrugations(panel: Panel, keys: CorrugatedBulkhead, members: Sequence[Part]) -> Iterator[Corrugation]:
    boxes = [(part, member_box(part)) for part in members if panel.is_plating(part)]
    if not boxes:
        return
    (_, _, foot), (_, _, top) = Box.around(corner for _, box in boxes for corner in box)
    is_upright = keys.direction == "vertical"
    span = top - foot if is_upright else panel.outline.size[0]
    for part, area in boxes:
        low, high = area
        x, y = (low[0] + high[0]) / 2, (low[1] + high[1]) / 2
        carried = Box((*low[:2], foot), (*high[:2], top)) if is_upright else area
        centre = (foot + top) / 2 if is_upright else low[2] + keys.flange / 2
        yield Corrugation(part, keys, panel, span / 1000, (x, y, low[2]), (x, y, centre), area, carried)
