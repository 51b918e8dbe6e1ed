"""The joints of a structure, each worked out once: on the finished steel, and as lines on the moulded surfaces."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullsmith.models.derived.fittings import BARE, Details
from hullsmith.models.derived.midsurface import mid_surface
from hullsmith.models.derived.wastage import as_gauged
from hullsmith.models.geometry.neighbours import overlapping_rows
from hullsmith.models.geometry.placement import Box
from hullsmith.models.geometry.rows import grouped
from hullsmith.models.joints.contacts import Joint, edges_against, to_the_form, welded
from hullsmith.models.joints.network import Network, network
from hullsmith.models.joints.settling import settled
from hullsmith.models.parts import Part
from hullsmith.models.shapes.touch import TOUCHING_MM
from hullsmith.models.spaces.skin import skin_of
from hullsmith.models.structure import State, Structure, known_once
from hullsmith.parametric.schema.cases import Idealisation

Planes = frozenset[tuple[int, float]]


class _Asked(NamedTuple):
    stiffeners: Idealisation
    worn: float
    planes: Planes
    has_brackets: bool
    zones: tuple[Box, ...]


@dataclass(frozen=True)
class Joints:
    """Of the steel on board in one state. Nothing is worked out until it is asked for."""

    structure: Structure
    state: State
    _edges: dict[tuple[int, int], Joint | None] = field(default_factory=dict, repr=False)
    _networks: dict[_Asked, Network] = field(default_factory=dict, repr=False)

    @cached_property
    def parts(self) -> Sequence[Part]:
        return self.structure.on_board(self.state)

    @cached_property
    def near(self) -> np.ndarray:
        """(pairs, 2): the parts whose boxes touch, the earlier first."""
        boxes = np.array([part.shape.box for part in self.parts]).reshape(-1, 2, 3)
        pairs = np.column_stack(overlapping_rows(boxes, boxes, -TOUCHING_MM))
        pairs = pairs[pairs[:, 0] < pairs[:, 1]]
        return np.asarray(pairs[np.lexsort(pairs.T[::-1])])

    def against(self, pairs: np.ndarray) -> list[Joint | None]:
        """For each pair, what of the first part's edge lies against the second, however little."""
        unknown = pairs[np.array([(one, other) not in self._edges for one, other in pairs.tolist()], bool)]
        for one, rows in grouped(unknown[:, 0]):
            others = unknown[rows, 1].tolist()
            found = edges_against(self.parts[one], [self.parts[other] for other in others])
            self._edges.update(zip(((one, other) for other in others), found, strict=True))
        return [self._edges[one, other] for one, other in pairs.tolist()]

    def edges(self, pairs: np.ndarray) -> list[tuple[Joint | None, Joint | None]]:
        """The same both ways."""
        found = self.against(np.concatenate([pairs, pairs[:, ::-1]]))
        return list(zip(found[: len(pairs)], found[len(pairs) :], strict=True))

    def of(self, is_wanted: Callable[[Part], bool]) -> list[Joint]:
        """Those that any such part has, to other steel or to a hull that is a form only."""
        chosen = np.array(list(map(is_wanted, self.parts)), bool)
        edges, own = self.edges(self.near[chosen[self.near].any(axis=1)]), defaultdict(list)
        for joint in (each for pair in edges for each in pair if each):
            own[joint.part.id].append(joint)
        skin = skin_of(self.structure)
        bare = [joint for part in filter(is_wanted, self.parts) for joint in to_the_form(skin, part, own[part.id])]
        return [*bare, *(joint for pair in edges for joint in welded(*pair))]

    @cached_property
    def new(self) -> list[Joint]:
        """Those that the yard has to weld."""
        return self.of(lambda part: part.status == "new")

    def lines(
        self,
        stiffeners: Idealisation = "beams",
        worn: float = 0.0,
        planes: Iterable[tuple[int, float]] = (),
        details: Details = BARE,
    ) -> Network:
        """On the moulded surfaces. `worn` is taken off every thickness, and `planes` draw lines of their own."""
        asked = _Asked(stiffeners, worn, frozenset(planes), details.has_brackets, tuple(details.zones))
        if asked not in self._networks:
            surface = as_gauged(settled(mid_surface(self.parts, stiffeners, worn, details), worn))
            self._networks[asked] = network(surface, asked.planes)
        return self._networks[asked]


@known_once
def joints_of(structure: Structure, state: State = "after") -> Joints:
    return Joints(structure, state)
