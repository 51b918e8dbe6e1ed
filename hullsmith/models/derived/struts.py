"""A pillar or a diagonal as a line through its centroid, whatever its section."""

import math
from typing import NamedTuple

from hullsmith.models.geometry import arcs
from hullsmith.models.geometry.outline import Span
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.shapes.contract import Profiled, Shape
from hullsmith.models.shapes.sections import BeamSection, beam_section, section_moments, section_outline, tube_section


class Strut(NamedTuple):
    """It runs along the normal of `axis`, over `span`, and its web along u. `radius` reaches its farthest steel."""

    axis: Placement
    span: Span
    section: BeamSection
    least_inertia: float
    radius: float

    @property
    def gyration(self) -> float:
        """The least radius."""
        return math.sqrt(self.least_inertia / self.section.area)


def strut_of(form: Shape) -> Strut:
    """Of a straight bar or a rolled tube."""
    own = form.placement
    if not isinstance(form, Profiled):
        section = tube_section(2 * form.web[1], form.thickness)
        return Strut(own, form.outline.extent[1], section, section.inertia, form.web[1])
    moments = section_moments(form.profile)
    centre = moments.centroid, moments.aside
    radius = max(math.dist(centre, corner) for corner in arcs.chords(section_outline(form.profile).outer, sagitta=0.5))
    axis = Placement(own.point(0, *centre), own.v, own.normal)
    return Strut(
        axis, form.outline.extent[0], beam_section(form.profile)._replace(offset=0.0), moments.least_inertia, radius
    )
