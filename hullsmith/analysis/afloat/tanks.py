"""Tanks: the hull within the steel at their limits, or else within those planes and radii."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import combinations, product

import numpy as np

from hullsmith.analysis.afloat.immersion import UPRIGHT, Immersion, holding, whole
from hullsmith.errors import InputError, located
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.geometry.placement import Box, horizontal_plane, transverse_plane
from hullsmith.models.hull.cylinder import CylinderForm
from hullsmith.models.hull.prismatic import PrismaticForm
from hullsmith.models.hull.triangles import clipped, prism_triangles
from hullsmith.models.hull.widening import SponsonBody
from hullsmith.models.spaces.barriers import REACH_MM, Barrier
from hullsmith.models.spaces.bodies import within_limit
from hullsmith.models.spaces.partings import Partings, limiting_barriers, partings, with_length
from hullsmith.models.spaces.skin import skin_of
from hullsmith.models.spaces.tanks import TankBounds
from hullsmith.models.structure import Structure, known_once
from hullsmith.parametric.schema.loading import Tank

LEAST_CAPACITY_MM3 = 1e6
# Unevenly, so that none lies on a diagonal plate.
_PROBES = np.array(list(product(*((np.arange(count) + 0.47) / count for count in (7, 11, 13)))))


@dataclass(frozen=True)
class TankSpace:
    name: str
    keys: Tank
    bounds: TankBounds
    surface: np.ndarray
    capacity_before: float
    """With the double bottoms that were there before the change."""

    @cached_property
    def full(self) -> Immersion:
        return whole(self.surface)

    @property
    def capacity(self) -> float:
        return self.full.volume * self.keys.permeability

    def filled(self, share: float, axes: np.ndarray = UPRIGHT, near: Immersion | None = None) -> Immersion:
        return self.full if share > 1 - 1e-9 else holding(self.surface, axes, share * self.full.volume, near)

    def free_surface_moment(self, share: float, axes: np.ndarray = UPRIGHT) -> float:
        """In kg mm, upright, about the first of the axes."""
        return self.filled(share, axes).transverse_inertia * self.keys.density * self.keys.permeability


@known_once
def tank_spaces(structure: Structure) -> dict[str, TankSpace]:
    spaces = {}
    for name, typed in structure.project.tank.items():
        with located(f"tank.{name}"):
            keys = _up_to_the_deck(structure, with_length(structure, typed))
            sponsons = _sponsons_of(structure, keys)
            room = _room(structure, keys, sponsons)
            _check_capacity(room if sponsons else _above_tank_tops(structure, room, "removed"))
            found = Partings() if sponsons else partings(structure, keys, room)
            _check_capacity(room := found.parted(room))
            box = Box.around(map(tuple, room.reshape(-1, 3).tolist()))
            bounds = TankBounds(structure, keys, box, _barriers(structure, sponsons), found, sponsons)
            room = _to_its_steel(bounds) if any(limit.is_off_its_steel for limit in bounds.limits) else room
            before, after = (
                room if sponsons else _above_tank_tops(structure, room, absent) for absent in ("new", "removed")
            )
            _check_capacity(after)
        spaces[name] = TankSpace(name, keys, bounds, after, _as_it_was(bounds, before) * keys.permeability)
    return spaces


def _as_it_was(bounds: TankBounds, room: np.ndarray) -> float:
    """The volume of that room without the plug, and without a sponson that is new."""
    project = bounds.structure.project
    if bounds.sponsons and all(project.sponson[each.name].status == "new" for each in bounds.sponsons):
        return 0.0
    plug = whole(_within(room, project.lengthening.plug, None, None)).volume if project.lengthening else 0.0
    return whole(room).volume - plug


def _sponsons_of(structure: Structure, keys: Tank) -> list[SponsonBody]:
    """The shell parts them from the hull, so a tank is in those only if its limits hold more of them than of that."""
    if not structure.hulls.sponsons or keys.behind or keys.between:
        return []
    volumes = {each: whole(_room(structure, keys, [each])).volume for each in structure.hulls.sponsons}
    is_outside = sum(volumes.values()) > whole(_room(structure, keys)).volume
    return [each for each, volume in volumes.items() if is_outside and volume > LEAST_CAPACITY_MM3]


def _barriers(structure: Structure, sponsons: Sequence[SponsonBody]) -> list[Barrier]:
    """A sponson's bulkheads bound a tank in it, and the hull's steel a tank in the hull."""
    every, own = limiting_barriers(structure), structure.project.sponson
    if sponsons:
        return [each for each in every if each.parts[0].component in own and abs(each.normal[0]) == 1]
    return [each for each in every if each.parts[0].component not in own]


def _up_to_the_deck(structure: Structure, keys: Tank) -> Tank:
    """A top at the ship's depth means a faired weather deck, with its sheer and camber, unless other steel is there."""
    skin, depth = skin_of(structure), structure.project.ship.depth
    if not (keys.z and depth and abs(keys.z[1] - depth) < REACH_MM and skin.under_faired_decks):
        return keys
    room = _room(structure, keys.model_copy(update={"z": None})).reshape(-1, 3)
    if not len(room) or (top := float(room[:, 2].max())) < keys.z[1] + 1:
        return keys
    within = Box.around(map(tuple, room.tolist()))
    for each in (each for each in limiting_barriers(structure) if not skin.has(each.parts[0])):
        shared = np.minimum(each.box.high, within.high) - np.maximum(each.box.low, within.low)
        if max(abs(corner[2] - keys.z[1]) for corner in each.box) < REACH_MM and (shared[:2] > REACH_MM).all():
            return keys
    # The fair deck may lie a little over the form's facets.
    return keys.model_copy(update={"z": (keys.z[0], top + REACH_MM)})


def tank_notes(tanks: Sequence[TankSpace]) -> Iterator[str]:
    """What bounds a tank that its keys do not say, and where two count the same room."""
    for tank in (each for each in tanks if each.bounds.corners):
        yield f"tank {tank.name} ends on {', '.join(tank.bounds.corners)}, and does not fill the corners behind"
    for tank in tanks:
        if names := [each.name for each in tank.bounds.partings.others if each.is_behind]:
            yield f"tank {tank.name} is taken to lie behind {', '.join(names)}; `between` puts it on the other side"
    for tank in tanks:
        structure, own = tank.bounds.structure, tank.bounds.sponsons
        others = ([] if own else [each] for each in structure.hulls.sponsons) if tank.keys.y else ()
        if any(whole(_room(structure, tank.keys, each)).volume > 0.01 * tank.full.volume for each in others):
            where = f"in {own[0].name}, and has none of the hull" if own else "in the hull, and has none of a sponson"
            yield f"tank {tank.name} is taken to lie {where}, as the shell parts them"
    for one, other in combinations(tanks, 2):
        if bool(one.bounds.sponsons) != bool(other.bounds.sponsons):
            continue
        low, high = (
            np.maximum(one.bounds.box.low, other.bounds.box.low),
            np.minimum(one.bounds.box.high, other.bounds.box.high),
        )
        probes = (low + _PROBES * (high - low))[:, None]
        share = (one.bounds.holds(probes) & other.bounds.holds(probes)).mean() if (high > low + 1).all() else 0.0
        smaller = min(one.full.volume, other.full.volume)
        if (shared := min(share * np.prod(high - low), smaller)) > 0.01 * smaller:
            yield f"tanks {one.name} and {other.name} overlap by roughly {shared / 1e9:.3g} m3, which both count"


def _check_capacity(surface: np.ndarray) -> None:
    if whole(surface).volume < LEAST_CAPACITY_MM3:
        raise InputError("holds nothing, as its limits leave none of the hull; check them")


def _to_its_steel(bounds: TankBounds) -> np.ndarray:
    ends: dict[str, list[float]] = defaultdict(list)
    for limit in (each for each in bounds.limits if not each.is_corner):
        ends["xyz"[limit.axis]] += [limit.at, *limit.slab]
    wider = bounds.keys.model_copy(update={key: (min(at), max(at)) for key, at in ends.items()})
    room = _room(bounds.structure, wider, bounds.sponsons)
    return reduce(within_limit, bounds.limits, bounds.partings.parted(room))


def hull_within(structure: Structure, x: Span, y: Span) -> np.ndarray:
    """With its sponsons."""
    if structure.hulls.sponsons and (form := structure.hulls.envelope):
        return _within(form.triangles(), x, y, None)
    return _room(structure, Tank.model_construct(x=x, y=y))


def _within(surface: np.ndarray, *limits: Span | None) -> np.ndarray:
    for axis, span in zip(np.eye(3), limits, strict=True):
        if span:
            surface = clipped(clipped(surface, -axis, -span[0]), axis, span[1])
    return surface


def _room(structure: Structure, keys: Tank, sponsons: Sequence[SponsonBody] = ()) -> np.ndarray:
    hull = structure.hull
    if isinstance(hull, CylinderForm):
        inner, outer = (min(radius, hull.radius) for radius in keys.r or (0, hull.radius))
        surface = hull.within(outer).triangles()
        if inner > 0:
            surface = np.concatenate([surface, hull.within(inner).triangles()[:, ::-1]])
        for sense, degrees in zip((1, -1), keys.angles or (), strict=False):
            angle = math.radians(degrees)
            surface = clipped(surface, sense * np.array([math.sin(angle), -math.cos(angle), 0]), 0)
    elif keys.r or keys.angles:
        raise InputError(
            "is for a cylindrical hull; bound this tank by `x`, `y` and `z`", key="r" if keys.r else "angles"
        )
    elif sponsons:
        surface = np.concatenate([each.space for each in sponsons])
    elif isinstance(hull, PrismaticForm) and keys.x and not hull.length:
        surface = prism_triangles(transverse_plane(keys.x[0]), hull.midship, keys.x[1] - keys.x[0])
    elif hull is not None:
        surface = hull.triangles()
    elif keys.x and keys.y and keys.z:
        surface = prism_triangles(horizontal_plane(keys.z[0]), Outline.rectangle(keys.x, keys.y), keys.z[1] - keys.z[0])
    else:
        raise InputError("has no hull to bound it; give `x`, `y` and `z`")
    return _within(surface, keys.x, keys.y, keys.z)


def _above_tank_tops(structure: Structure, room: np.ndarray, absent: str) -> np.ndarray:
    """A tank that reaches above a double bottom ends on it."""
    top = room[..., 2].max(initial=-math.inf)
    for bottom in structure.project.double_bottom.values():
        if bottom.status != absent and top > bottom.height + 1:
            room = np.concatenate([room, _within(room, bottom.x, bottom.y, (-1e7, bottom.height))[:, ::-1]])
    return room
