"""Holes and slots as placed shapes of the catalogue, by their sizes wherever the schema has such a shape."""

from dataclasses import dataclass, field

import numpy as np

from hullsmith.export.ocx.writer import Geometry, Identity, add, direction, point, quantity
from hullsmith.models.builders.ocx.curves import in_plane
from hullsmith.models.geometry.congruence import ANY_WAY, standard_position
from hullsmith.models.geometry.outline import Motion, Outline
from hullsmith.models.geometry.placement import Placement, horizontal_plane
from hullsmith.parametric.ocx_document import Element

SAME_MM = 0.01
Sizes = tuple[str, tuple[tuple[str, float], ...]]


@dataclass
class HoleCatalogue:
    ship: str
    _shapes: dict[Sizes | Outline, Identity] = field(default_factory=dict)

    def place(self, parent: Element, name: str, geometry: Geometry, plane: Placement, hole: Outline) -> None:
        """`hole` is in the plane's coordinates."""
        shape, motion = _by_sizes(hole) or standard_position(hole, ANY_WAY)
        if shape not in self._shapes:
            title = (
                repr(shape) if isinstance(shape, Outline) else shape[0] + "x".join(f"{each:g}" for _, each in shape[1])
            )
            short = Identity(self.ship, "Hole2D", title).guid[:8]
            self._shapes[shape] = Identity(
                self.ship, "Hole2D", f"Contour-{short}" if isinstance(shape, Outline) else title
            )
        self._shapes[shape].reference(element := geometry.add(parent, name), "HoleRef")
        (a, b), (c, d), (e, f) = motion
        point(place := add(element, "Transformation"), "Origin", plane.point(-a * e - b * f, -c * e - d * f))
        direction(place, "PrimaryAxis", plane.direction(a, c))
        direction(place, "SecondaryAxis", plane.direction(b, d))

    def write(self, catalogue: Element) -> None:
        listed = add(catalogue, "HoleShapeCatalogue", id="holes") if self._shapes else None
        for shape, identity in self._shapes.items():
            entry, geometry = identity.entity(listed), Geometry(identity)
            if isinstance(shape, Outline):
                geometry.composite(add(entry, "Contour"), in_plane(horizontal_plane(0), shape.outer))
                continue
            sized = geometry.add(entry, shape[0])
            for name, size in shape[1]:
                quantity(sized, name, size)


def _by_sizes(hole: Outline) -> tuple[Sizes, Motion] | None:
    """With the motion that takes it to its middle at the origin, and its longest side along the first axis."""
    line = max((edge for edge in hole.edges() if not edge.bulge), key=lambda edge: edge.length, default=None)
    cosine, sine = line.heading(0) if line else (1.0, 0.0)
    turn = Motion((cosine, -sine), (sine, cosine))
    x, y = np.mean(hole.moved(turn).extent, axis=1).tolist()
    own = hole.moved(motion := turn._replace(shift=(-x, -y)))
    width, height = (round(each, 3) for each in own.size)
    radius = min(round(own.circles[0].radius, 3) if own.circles else 0.0, width / 2, height / 2)
    like = Outline.opening((0, 0), (width, height), radius)
    if abs(like.area - own.area) > SAME_MM * (width + height) or like.polygon.hausdorff_distance(own.polygon) > 1:
        return None
    sizes = ("Height", height), ("Width", width)
    if 2 * radius < min(width, height) - SAME_MM:
        return ("RectangularHole", (*sizes, ("FilletRadius", radius))), motion
    return ("ParametricCircle", (("Diameter", width),)) if width == height else ("SymmetricalHole", sizes), motion
