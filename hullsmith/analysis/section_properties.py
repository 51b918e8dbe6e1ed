"""Elastic properties of a profile with the strip of plating that it stands on."""

from dataclasses import dataclass

from hullsmith.models.shapes.sections import section_moments
from hullsmith.parametric.profiles import Profile


@dataclass(frozen=True)
class SectionProperties:
    """In mm, for bending in the plane of the web. The neutral axis is measured up from the profile's foot."""

    area: float
    neutral_axis: float
    inertia: float
    modulus_flange: float
    modulus_plate: float

    @property
    def modulus(self) -> float:
        """The lesser of the two, which class rules ask for."""
        return min(self.modulus_flange, self.modulus_plate)


def with_plating(profile: Profile, breadth: float = 0.0, thickness: float = 0.0) -> SectionProperties:
    bare = section_moments(profile)
    plate = breadth * thickness
    area = bare.area + plate
    axis = (bare.area * bare.centroid - plate * thickness / 2) / area
    inertia = bare.inertia + bare.area * (bare.centroid - axis) ** 2
    inertia += plate * (thickness**2 / 12 + (axis + thickness / 2) ** 2)
    return SectionProperties(area, axis, inertia, inertia / (profile.height - axis), inertia / (axis + thickness))
