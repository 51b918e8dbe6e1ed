"""Steel whose outline lies in a plane."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullsmith.models.geometry.booleans import intersect
from hullsmith.models.geometry.outline import Motion, Outline, Span
from hullsmith.models.geometry.placement import Box, Placement, Vector, are_parallel
from hullsmith.models.geometry.prism import Prism, Slab
from hullsmith.models.shapes.contract import Body, Obstacle, Steel
from hullsmith.models.shapes.surfaces import Facet
from hullsmith.models.shapes.touch import as_rim, is_near, steps_along


@dataclass(frozen=True)
class Outlined(Steel):
    """The outline lies in the plane (u, v) of the placement."""

    @property
    @abstractmethod
    def depth(self) -> Span:
        """The reach along the placement's normal."""

    @property
    def web(self) -> Span:
        return self.depth

    @cached_property
    def envelope(self) -> Prism:
        return Prism(self.placement, self.outline, *self.depth)

    @cached_property
    def slab(self) -> Slab:
        return Slab(self.placement, *self.depth, self.outline.extent)

    @property
    def local_box(self) -> Box:
        return self.envelope.local_box

    def footprint(self, slab: Slab) -> tuple[Outline, ...]:
        return self.envelope.footprint(slab)

    def room_for(self, other: Obstacle) -> tuple[Outline, ...]:
        return other.footprint(self.slab)

    def _undone(self, motion: Motion) -> Placement:
        """The placement in which an outline that was moved by `motion` lies where it lay before."""
        (a, b), (c, d), (e, f) = motion
        own = self.placement
        return Placement(own.point(-a * e - b * f, -c * e - d * f), own.direction(a, c), own.direction(b, d))


@dataclass(frozen=True)
class Flat(Outlined):
    """The outline is the true figure of the plate or the web."""

    @property
    def is_flat(self) -> bool:
        return True

    @property
    def facets(self) -> Sequence[Facet]:
        return [Facet(self.placement, self.outline)]

    def silhouette(self, slab: Slab) -> tuple[Outline, ...]:
        return self.envelope.footprint(slab)

    def rim(self) -> np.ndarray:
        u, v = steps_along(self.outline.edges())
        return as_rim([(u, v, np.full_like(u, side)) for side in self.web])


@dataclass(frozen=True)
class Drawn(Outlined):
    """A section that is drawn along u, and then trimmed to the outline."""

    @property
    @abstractmethod
    def stock(self) -> Prism:
        """Before it is trimmed."""

    @property
    @abstractmethod
    def is_square_cut(self) -> bool: ...

    @property
    def body(self) -> Body:
        return Body(self.stock, None if self.is_square_cut else self.envelope)

    def footprint(self, slab: Slab) -> tuple[Outline, ...]:
        found = self.stock.footprint(slab)
        if self.is_square_cut or not found:
            return found
        within = self.envelope.footprint(slab)
        return intersect(found, within) if within else ()

    def touches(self, points: np.ndarray) -> np.ndarray:
        u, v, normal = np.moveaxis(points, -1, 0)
        return np.asarray(is_near(self.stock.outline, v, normal) & is_near(self.outline, u, v))

    def runs_along(self, direction: Vector) -> bool:
        return are_parallel(self.placement.u, direction)
