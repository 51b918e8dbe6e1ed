"""Imported steel as the rules see it: plating with its role, webs with their flanges, brackets with their members."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from hullsmith.analysis.rules.design_loads import DesignLoads
from hullsmith.analysis.rules.survey.courses import Course, passing, stiffeners
from hullsmith.errors import InputError
from hullsmith.models.builders.ocx.bars import web_snipes
from hullsmith.models.builders.ocx.notches import passing_bars, without_slots
from hullsmith.models.geometry.outline import Motion, Outline
from hullsmith.models.geometry.placement import Placement, are_parallel, dot
from hullsmith.models.joints.contacts import Joint
from hullsmith.models.joints.joints import joints_of
from hullsmith.models.junctions.joinery import counted_note
from hullsmith.models.parts import BracketSize, Ending, Part
from hullsmith.models.roles import ROLES
from hullsmith.models.shapes.contract import Shape
from hullsmith.models.stretches import LOOSE, PLATING_ROLES
from hullsmith.models.structure import Structure, known_once
from hullsmith.parametric.profiles import parse_profile
from hullsmith.parametric.schema.ship import Ship

NEAR_MM = 60.0
# The cosine of the steepest slope of a bottom or a deck.
LEVEL = 0.87
# Camber and sheer raise a weather deck by less than this.
HIGHEST_CAMBER_MM = 1500.0
WIDEST_FLANGE_MM = 800.0
DEEPEST_SUPPORT_MM = 1200.0
# A web whose least depth is under this share of its greatest is no beam of one section.
EVEN_DEPTH = 0.6
_BULKHEADS = "plating", "stool", "inner_side"

Traits = dict[str, dict[str, Any]]
"""By member, the fields of its parts that the survey sets."""


@known_once
def as_surveyed(structure: Structure) -> Structure:
    """The same steel. One that has none imported is itself."""
    if not any(part.is_finished for part in structure.parts):
        return structure
    joints, traits = joints_of(structure), defaultdict[str, dict[str, Any]](dict)
    is_plate = np.array([part.is_finished and part.is_plate for part in joints.parts], bool)
    is_own = np.array([part.is_finished for part in joints.parts], bool)
    pairs = np.concatenate([joints.near, joints.near[:, ::-1]])
    met = [each for each in joints.against(pairs[is_plate[pairs[:, 0]] & is_own[pairs[:, 1]]]) if each and each.other]
    _built_members(met, traits, {})
    built_bars = _built_stiffeners(joints.parts, met, traits)
    is_bar = np.array([part.is_finished and bool(part.profile) and part.shape.is_flat for part in joints.parts], bool)
    is_member = np.array([bool(part.profile) or part.member in traits for part in joints.parts], bool)
    ended = joints.against(pairs[is_bar[pairs[:, 0]] & is_member[pairs[:, 1]]])
    ended += [each for each in met if each.part.member in built_bars]
    _bar_ends([each for each in ended if each], traits, structure.members())
    _brackets(met, traits)
    continuing = {sheet.part.member for each in structure.stretches if each.role != LOOSE for sheet in each.sheets}
    has_particulars = not lacking(structure)
    walls = (part for part in structure.parts if part.is_finished and part.role == "plating" and part.is_flat_plate)
    # A level plate in a panel that also has upright ones is a fold or a step of that bulkhead.
    upright = {(part.component, part.place) for part in walls if not _is_level(part)}
    for part in structure.parts:
        is_taken = part.member in continuing or part.member in traits
        if part.is_finished and part.is_plate and not (is_taken or part.is_flange or part.shape.is_faired):
            role, place = _placed(part, structure.project.ship, is_in_a_wall=(part.component, part.place) in upright)
            if role in PLATING_ROLES and (has_particulars or role in _BULKHEADS):
                traits[part.member] = {"role": role, "place": place, "is_surveyed": True}
            elif part.role in (LOOSE, "plating") and role != part.role:
                traits[part.member] = {"role": role}
    parts = tuple(_with(part, traits.get(part.member)) for part in structure.parts)
    built, bars = _courses([part for part in parts if part.status != "removed"])
    slots = {
        member: tuple(filter(None, (part.profile or part.built_profile for part in own)))
        for member, own in passing([each for each in built if each.part.is_finished], [*built, *bars]).items()
    }
    return replace(structure, parts=parts, slots={**structure.slots, **slots})


def level_plating_notes(structure: Structure, checked: set[str]) -> Iterator[str]:
    """Of imported plating that lies level, and whose file or `roles` call it a bulkhead's."""
    surveyed, found = as_surveyed(structure).members(), defaultdict(list)
    for member, part in structure.members().items():
        if part.is_finished and member in checked and part.role in _BULKHEADS and _is_level(part):
            found["bulkhead" if (role := surveyed[member].role) in _BULKHEADS else role].append(member)
    for role, members in found.items():
        yield from counted_note(f"level plates are not called deck or bottom, and are checked as a {role}", members)


def lacking(structure: Structure) -> str:
    """The key of a particular that the sea's and the cargo's loads need, if one is not given."""
    try:
        _ = DesignLoads(structure).ship
    except InputError as error:
        return str(error.key)
    return ""


def why_unchecked(structure: Structure, part: Part) -> str:
    """Of an imported part that no check covers; nothing where built steel would have none either."""
    if part.is_strut or part.role in ("bracket", "collar", "coaming"):
        return ""
    if part.shape.is_faired or (part.is_plate and not (part.shape.is_flat or part.is_flange)):
        return "imported steel is checked only where its plating is flat, or is a bottom or a deck that is bent one way"
    if part.role in PLATING_ROLES and part.role not in _BULKHEADS and (key := lacking(structure)):
        return f"imported steel of the hull is checked only if {key} is given"
    if part.profile or part.built_section:
        return "it stands on no plating that is checked"
    if ROLES[part.role].is_primary or part.is_flange:
        return "it is not part of a web of even depth with a flange along it"
    return "neither its file nor its place says what it is for" * (part.role == LOOSE)


def _with(part: Part, traits: dict[str, Any] | None) -> Part:
    if not traits:
        return part
    if part.role == "bracket" and not part.is_flange:
        # The survey looks for a bracket where its axes start.
        u, v = np.mean(part.shape.outline.extent, axis=1).tolist()
        outline, placement = part.shape.outline.moved(Motion(shift=(-u, -v))), part.shape.placement.shifted(u, v)
        traits = traits | {"shape": replace(part.shape, placement=placement, outline=outline)}
    return replace(part, **traits)


def _is_level(part: Part) -> bool:
    return part.is_flat_plate and abs(part.shape.placement.normal[2]) > LEVEL


def _placed(part: Part, ship: Ship, *, is_in_a_wall: bool) -> tuple[str, str]:
    """Its role and its place, by where it lies if its file gives it none, or only calls it shell or plating."""
    (_, starboard, foot), (_, port, top) = part.shape.moulded_box
    ahead, aside, up = np.abs(part.shape.placement.normal)
    depth, role = ship.depth or np.inf, part.role
    if role in (LOOSE, "side") and up > LEVEL and not part.shape.radius:
        is_bottom = top < NEAR_MM or (role == "side" and top < depth / 2)
        role = "bottom" if is_bottom else "deck" if foot > depth - NEAR_MM or part.is_tight else role
    elif role == "plating" and _is_level(part) and not is_in_a_wall:
        role = "bottom" if top < NEAR_MM else "deck"
    elif role == LOOSE and part.shape.is_flat:
        is_outermost = ship.breadth and aside > 0.99 and abs(max(port, -starboard) - ship.breadth / 2) < NEAR_MM
        role = "side" if is_outermost else "plating" if part.is_tight else role
    if role == "deck" and -NEAR_MM < foot - depth < HIGHEST_CAMBER_MM:
        return role, "deck"
    return role, f"end_{part.place}" if role == "side" and ahead > LEVEL else part.place + "_" * (part.place == "deck")


def _built_members(met: list[Joint], traits: Traits, whole: Mapping[str, Part]) -> None:
    """A narrow plate that an edge of another stands square on, along most of its length, is that one's flange.

    `whole` are the webs that have had slots closed.
    """
    flanges = defaultdict(list)
    for joint in met:
        web, flange = joint.part, joint.other
        assert flange
        if web.is_flat_plate and flange.is_plate and not (web.is_tight or web.is_flange or flange.is_tight):
            is_narrow = min(flange.shape.outline.size) <= WIDEST_FLANGE_MM and _is_across(web, flange)
            is_member = web.role == LOOSE or ROLES[web.role].is_primary
            if (
                is_narrow
                and is_member
                and flange.role != "bracket"
                and joint.length > 0.7 * min(max(each.shape.outline.size) for each in (web, flange))
            ):
                flanges[web.member].append(joint)
    taken = {joint.other.member for own in flanges.values() for joint in own if joint.other}
    for member, own in flanges.items():
        web = whole.get(member, own[0].part)
        if member not in taken and (name := _section(web, own)):
            depth = parse_profile(name).height
            role = web.role if web.role not in (LOOSE, "floor", "girder") else "web"
            traits[member] = {"role": role, "built_section": name, "ending": Ending(depth)}
            traits[member]["moulded"] = tuple(_on_its_foot(form, own[0]) for form in web.moulded)
            for flange in (joint.other for joint in own if joint.other):
                traits[flange.member] = {"role": role, "built_section": name, "is_flange": True, "host": member}


def _courses(parts: Sequence[Part]) -> tuple[list[Course], list[Course]]:
    """Of the webs of built members, and of the bars."""
    built = [
        Course(part, form, part.built_profile.height)
        for part in parts
        if part.built_profile and not part.is_flange and part.is_flat_plate
        for form in part.moulded[:1]
    ]
    return built, [Course(part, part.shape, part.profile.height) for part in parts if part.profile]


def _built_stiffeners(parts: Sequence[Part], met: list[Joint], traits: Traits) -> set[str]:
    """A web and its flange that stand as a stiffener are one, and the webs that they pass are whole again."""
    seen = [_with(part, traits.get(part.member)) if part.is_finished else part for part in parts]
    built, bars = _courses(seen)
    plates = [part for part in parts if part.is_flat_plate and not (part.is_flange or part.is_tight)]
    plates = [part for part in plates if ROLES[part.role].is_primary or part.member in traits]
    bare = [Course(part, part.shape, 0.0) for part in plates if part.member not in traits and not part.built_section]
    found = stiffeners(built, bars, bare) & traits.keys()
    if not found:
        return found
    pieces = [part for part in seen if part.principal in found]
    slotted = [part for part in plates if part.is_finished and len(part.moulded) == 1 and part.member not in found]
    crossing = passing_bars(slotted, pieces)
    _built_members(met, traits, {part.member: _without_slots(part, crossing[part.id]) for part in slotted})
    for part in pieces:
        own, (form, *_) = traits[part.member], traits[part.principal]["moulded"]
        own["role"] = "longitudinal" if abs(form.placement.u[0]) > 0.7 else "stiffener"
        if not part.is_flange:
            own["ending"] = replace(own["ending"], sniped=web_snipes(form.outline, form.outline.extent[1][1]))
    return found


def _without_slots(web: Part, crossing: Sequence[tuple[Part, Outline]]) -> Part:
    cuts = defaultdict(list)
    for part, cut in crossing:
        cuts[part.principal].append(cut.polygon)
    bounds = (shapely.total_bounds(own).tolist() for own in cuts.values())
    sections = [Outline.rectangle((left, right), (foot, top)) for left, foot, right, top in bounds]
    form = web.moulded[0]
    return replace(web, moulded=tuple(form.with_outlines([without_slots(form.outline, sections)]))) if sections else web


def _on_its_foot(web: Shape, flanged: Joint) -> Shape:
    """In a builder's axes: along the flange and up toward it, from its foot where that is straight."""
    line = web.placement.local_points(max(flanged.lines, key=len))[:, :2]
    ways = [edge.heading(0.5) for edge in web.outline.edges()]
    cosine, sine = max(ways, key=lambda way: abs((line[-1] - line[0]) @ way))
    seen, middle = line.mean(axis=0), web.outline.polygon.centroid
    sense = math.copysign(1, cosine * (seen[1] - middle.y) - sine * (seen[0] - middle.x))
    cosine, sine, own = sense * cosine, sense * sine, web.placement
    outline = web.outline.moved(Motion((cosine, -sine), (sine, cosine)))
    level = outline.extent[1][0]
    foot = outline.spans(1, level + 0.001)
    level -= 0 if foot and foot[-1][1] - foot[0][0] > 0.9 * outline.size[0] else WIDEST_FLANGE_MM
    placement = Placement(own.origin, own.direction(cosine, sine), own.direction(-sine, cosine)).shifted(v=level)
    return replace(web, placement=placement, outline=outline.moved(Motion(shift=(0, -level))))


def _bar_ends(met: list[Joint], traits: Traits, members: dict[str, Part]) -> None:
    """One that ends on a member of other plating spans to that plating. One between two stiffeners is a header."""
    crossed: dict[str, set[int]] = defaultdict(set)
    # Taken before any is lengthened. A built stiffener's own shape has the axes of its file.
    built = {
        member: own["moulded"][0]
        for member, own in traits.items()
        if own.get("moulded") and not ROLES[own["role"]].is_primary
    }
    for joint in met:
        part, bar, other = joint.part, built.get(joint.part.member, joint.part.shape), joint.other
        assert other
        web = members.get(traits.get(other.member, {}).get("host", other.member), other)
        if not (web.profile or "built_section" in traits.get(web.member, {})) or web.is_strut or part.is_strut:
            continue
        runs, (start, end) = bar.placement.local_points(np.concatenate(joint.lines))[:, 0], bar.outline.extent[0]
        side = int(runs.mean() > (start + end) / 2)
        if np.abs(runs - (start, end)[side]).max() > 2 * bar.outline.size[1]:
            continue
        stance = built.get(web.member, web.shape).placement
        if (web.profile or web.member in built) and are_parallel(stance.v, bar.placement.v):
            crossed[part.member] |= set() if are_parallel(stance.u, bar.placement.u) else {side}
            continue
        for form in traits.get(part.member, {}).get("moulded", part.moulded)[:1]:
            own, span = form.placement, list(form.outline.extent[0])
            under = next(iter(traits.get(web.member, {}).get("moulded", web.moulded)), web.shape).placement
            rise = dot(own.u, under.v)
            far = -under.local(own.origin)[1] / rise if abs(rise) > 0.2 else math.inf
            if form.outline.is_rectangle and 0 < (far - span[side]) * (2 * side - 1) < DEEPEST_SUPPORT_MM:
                span[side] = far
                longer = form.with_outlines([Outline.rectangle((span[0], span[1]), form.outline.extent[1])])
                traits[part.member]["moulded"] = tuple(longer)
    for member in (name for name, sides in crossed.items() if len(sides) == 2):
        traits[member]["role"] = "header"


def _is_across(web: Part, flange: Part) -> bool:
    own, normal = flange.shape.placement, web.shape.placement.normal
    return are_parallel(own.normal, normal) if flange.shape.radius else abs(dot(own.normal, normal)) < 0.01


def _section(web: Part, joints: list[Joint]) -> str:
    """With its least depth and its least flange. None for a web with holes, or for a ring with flanges all round."""
    flanges = [joint.other for joint in joints if joint.other]
    plane, outline = web.shape.placement, next(iter(web.moulded), web.shape).outline
    edge = plane.local_points(np.concatenate([line for joint in joints for line in joint.lines]))[:, :2]
    along, across = np.linalg.svd(edge - edge.mean(axis=0), full_matrices=False)[2]
    runs = edge @ along
    middles = np.outer(np.linspace(runs.min(), runs.max(), 9)[2:-2], along)
    chords = shapely.linestrings(np.stack([middles - 1e7 * across, middles + 1e7 * across], axis=1))
    depths = shapely.length(shapely.intersection(chords, outline.polygon))
    if outline.holes or depths.min() < EVEN_DEPTH * depths.max() or np.ptp(edge @ across) > 0.15 * np.ptp(runs):
        return ""
    least = min(flanges, key=lambda each: min(each.shape.outline.size) * each.thickness)
    low, high = least.shape.local_box.reach(least.shape.placement, plane.normal)
    is_tee = bool(abs((low + high) / 2 - dot(plane.origin, plane.normal)) < (high - low) / 4)
    name = f"{'LT'[is_tee]}{depths.min():.0f}x{web.thickness:g}+{high - low:.0f}x{least.thickness:g}"
    try:
        return parse_profile(name).name
    except ValueError:
        return ""


def _brackets(met: list[Joint], traits: Traits) -> None:
    """Each belongs to a member in its own plane. One whose arms do not run along its axes cannot be measured."""
    for bracket, joints in _by_bracket(met):
        size, hosts = BracketSize(min(bracket.shape.outline.size), bracket.thickness), []
        for joint in sorted(joints, key=lambda each: -each.length):
            other = joint.other
            assert other
            if other.role == "bracket" and other.is_flange:
                traits[other.member] = {"host": bracket.member}
                continue
            member = traits.get(other.member, {}).get("host", other.member)
            ending = traits.get(member, {}).get("ending", other.ending)
            if ending and (
                member != other.member or are_parallel(other.shape.placement.normal, bracket.shape.placement.normal)
            ):
                traits[member] = traits[member] | {"ending": replace(ending, bracket=size)}
                hosts.append(member)
        if hosts:
            traits[bracket.member] = {"host": hosts[0]}


def _by_bracket(met: list[Joint]) -> Iterator[tuple[Part, list[Joint]]]:
    own = defaultdict(list)
    for joint in met:
        if joint.part.role == "bracket" and joint.part.is_flat_plate and not joint.part.is_flange:
            own[joint.part.id].append(joint)
    for joints in own.values():
        outline = joints[0].part.shape.outline
        steps = np.abs([np.subtract(edge.end, edge.start) for edge in outline.edges()])
        if all(
            (steps[:, axis] > 0.4 * outline.size[axis])[steps[:, 1 - axis] < 0.1 * steps[:, axis]].any()
            for axis in (0, 1)
        ):
            yield joints[0].part, joints
