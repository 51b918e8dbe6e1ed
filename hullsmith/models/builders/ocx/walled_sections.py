"""Sections that no profile of ours has, as the flat plates of their walls: I, channel, Z and rectangular tube."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from hullsmith.models.builders.ocx.catalogues import wall_sizes
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.parametric.ocx_document import Document, Element, tag
from hullsmith.parametric.profiles import Profile

WALLED_SECTIONS = "IBar", "UBar", "ZBar", "RectangularTube"


class Walls(NamedTuple):
    """`webs` are their middles, and `flanges` the reach of the lower and the upper, sideways from the trace."""

    web: Profile
    webs: tuple[float, ...]
    flanges: tuple[Span, Span]
    flange_thickness: float

    def plates(self, foot: Placement, length: float, below: float) -> Iterator[tuple[FlatPlate, FlatPlate]]:
        """Each with its form in the mesh, where the webs reach `below` the foot to meet the plating."""
        height, web, flange = self.web.height, self.web.web_thickness, self.flange_thickness
        clear, reach = (flange, height - flange), (below or flange / 2, height - flange / 2)
        for middle in self.webs:
            steel = FlatPlate(foot.shifted(normal=middle), Outline.rectangle((0, length), clear), web, -web / 2)
            yield steel, replace(steel, outline=Outline.rectangle((0, length), reach))
        for level, across in zip((flange / 2, height - flange / 2), self.flanges, strict=True):
            plane = Placement(foot.point(0, level), foot.u, foot.normal)
            steel = FlatPlate(plane, Outline.rectangle((0, length), across), flange, -flange / 2)
            # An overhang of half a wall would mesh as a sliver.
            low, high = (next((each for each in self.webs if abs(each - edge) < web), edge) for edge in across)
            yield steel, replace(steel, outline=Outline.rectangle((0, length), (low, high)))


def walls_of(document: Document, shape: Element) -> Walls:
    height, width, web, flange = wall_sizes(document, shape)
    both, toward, away = (-width / 2, width / 2), (-web / 2, width - web / 2), (web / 2 - width, web / 2)
    flanges = {"UBar": (toward, toward), "ZBar": (away, toward)}.get(tag(shape), (both, both))
    webs = ((web - width) / 2, (width - web) / 2) if tag(shape) == "RectangularTube" else (0.0,)
    return Walls(Profile(tag(shape), "flat", height, web, web), webs, flanges, flange)
