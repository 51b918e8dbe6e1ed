"""BKI checks of the shell, the decks and their members, and of the hull as a whole."""

from collections.abc import Iterator
from itertools import pairwise

from hullsmith.analysis.girder.steel import GirderSteel
from hullsmith.analysis.rules import bki_formulas as bki
from hullsmith.analysis.rules.bki_bottom import bottom_stiffener
from hullsmith.analysis.rules.bki_bulkheads import primary_checks
from hullsmith.analysis.rules.design_loads import needed
from hullsmith.analysis.rules.formula import Check
from hullsmith.analysis.rules.subject import Subject, factor
from hullsmith.analysis.rules.survey.fields import Field
from hullsmith.analysis.rules.survey.spans import Span
from hullsmith.analysis.rules.survey.surfaces import Surface
from hullsmith.models.geometry.placement import Vector
from hullsmith.models.parts import Part, Profiled
from hullsmith.models.roles import FITTINGS

# Oil is lighter than this, in t/m3, and ballast and fresh water are not.
LIGHTEST_WATER = 0.999


def hull_checks(subject: Subject) -> Iterator[Check]:
    plating = [check for field in subject.fields("bottom", "side") for check in _shell(subject, field)]
    plating += [check for field in subject.fields("deck") for check in _deck(subject, field)]
    yield from plating
    yield from _strakes(subject, plating)
    for span in subject.spans("bottom", "side", "deck"):
        yield from _member(subject, span)
    yield from _hull_girder(subject)


def _pressure(subject: Subject, surface: Surface, at: Vector, member: str) -> float:
    if surface.part.role != "deck":
        return subject.loads.shell(at[0], at[2], member)
    if surface.part.place != "deck":
        return subject.loads.cargo_deck(at[0], at[2])
    cargo = subject.loads.cargo_deck(at[0], at[2]) if subject.structure.project.rules.deck_cargo else 0
    return max(subject.loads.weather_deck(at[0], member), cargo)


def _shell(subject: Subject, field: Field) -> Iterator[Check]:
    part, length, built = field.part, subject.loads.length, field.part.thickness
    pressure, framing = _pressure(subject, field.surface, field.load_centre, "plating"), 1 - 0.17 * field.is_lengthwise
    inputs = {"spacing": field.spacing, "pressure": pressure, "material": factor(part)}
    yield bki.least_shell.check(part, built, length=length, material=factor(part))
    if length < 90:
        yield bki.short_ship_shell.check(part, built, framing=framing, **inputs)
    else:
        stress = bki.plating_stress(length, factor(part), is_side=part.role == "side")
        yield bki.stressed_shell.check(part, built, framing=framing, stress=stress, **inputs)
        yield bki.outer_plating.check(part, built, **inputs)


def _deck(subject: Subject, field: Field) -> Iterator[Check]:
    part, is_weather = field.part, field.part.place == "deck"
    pressure, material = _pressure(subject, field.surface, field.foot, "plating"), factor(part)
    plating = bki.weather_deck if is_weather else bki.loaded_plating
    yield plating.check(part, part.thickness, spacing=field.spacing, pressure=pressure, material=material)
    block = subject.structure.project.block[part.component]
    is_between = any(
        low < field.foot[1] < high for hatch in (block.deck.hatches if block.deck else ()) for low, high in [hatch.y]
    )
    is_strength = is_weather and not is_between and 0.3 <= subject.loads.along(field.foot[0]) <= 0.7
    least = bki.least_strength_deck if is_strength else bki.least_deck
    yield least.check(part, part.thickness, length=subject.loads.length, material=material)


def _strakes(subject: Subject, plating: list[Check]) -> Iterator[Check]:
    """Those that follow from what the plating beside them needs."""
    parts = {part.member: part for part in subject.members}
    needs: dict[str, float] = {}
    for check in plating:
        for key in (check.member, f"{check.component}.{parts[check.member].role}"):
            needs[key] = max(needs.get(key, 0), check.required)
    for part in subject.members:
        (_, starboard, _), (_, port, top) = part.shape.box
        if part.role == "bilge" and (bottom := needs.get(f"{part.component}.bottom")):
            yield bki.bilge_strake.check(part, part.thickness, thickness=bottom)
        elif part.role == "bottom" and part.member in needs and starboard < 0 < port:
            yield bki.flat_keel.check(part, part.thickness, thickness=needs[part.member])
        elif part.role == "side" and part.member in needs and top > needed(subject.structure, "depth") - 50:
            deck = needs.get(f"{part.component}.deck", 0)
            yield bki.sheer_strake.check(part, part.thickness, thickness=needs[part.member], other=deck)


def _member(subject: Subject, span: Span) -> Iterator[Check]:
    part, on, length = span.part, span.surface.part, subject.loads.length
    pressure = _pressure(subject, span.surface, span.centre, "girder" if span.is_primary else "stiffener")
    beam = {"spacing": span.spacing, "span": span.length, "pressure": pressure}
    section, brackets = (part, span.modulus, span.attached), bki.end_moment_factor(span.spacing, span.length)
    if span.is_primary:
        yield from primary_checks(span, pressure)
    elif part.role == "longitudinal":
        share = 0.76 if on.role == "side" else 1 if on.role == "bottom" or on.place == "deck" else 0.5
        left = bki.permissible_stress(length, factor(part)) - share * bki.girder_stress(length, factor(part))
        yield bki.longitudinal.check(*section, stress=min(left, 150 / factor(part)), brackets=brackets, **beam)
    elif on.role == "bottom":
        yield bottom_stiffener(subject, span, 0.7, pressure)
    elif on.role == "side":
        knee = part.ending.bracket.arm / 1000 if part.ending and part.ending.bracket else 0.0
        lower, upper = (knee * (end == "bracketed") for end in span.ends)
        ends = max(1 - (lower + 0.4 * upper) / span.length, 0.6)
        yield bki.main_frame.check(
            *section, support=bki.frame_factor(length), factor=ends, curve=1, material=factor(part), **beam
        )
    elif part.role == "beam":
        ends = 0.75 if "sniped" in span.ends else 0.55
        yield bki.deck_beam.check(*section, brackets=brackets, factor=ends, material=factor(part), **beam)


def _hull_girder(subject: Subject) -> Iterator[Check]:
    """In each block that has bottom, sides and deck and reaches into the middle 0.4 L."""
    project = subject.structure.project
    for name, block in project.block.items():
        own = [part for part in subject.members if part.component == name and part.role in ("bottom", "deck")]
        if not (own and block.bottom and block.side and block.deck):
            continue
        ship = subject.loads.ship
        x = min(max(500 * ship.length, block.x[0] + 1), block.x[1] - 1)
        if not (0.3 <= subject.loads.along(x) <= 0.7 and (section := GirderSteel(subject.structure).section(x))):
            continue
        weakest = max(own, key=factor)
        at_deck = section.inertia / (1000 * ship.depth - section.neutral_axis)
        modulus, material = min(at_deck, section.modulus_bottom) / 1e9, factor(weakest)
        service = bki.GIRDER_SERVICE[project.rules.service]
        yield bki.least_girder_modulus.check(
            weakest,
            modulus,
            length=ship.length,
            breadth=ship.breadth,
            block=ship.block,
            material=material,
            service=service,
        )
        if (still := project.rules.still_water_moment) is not None:
            moment = max(abs(still / 1e6 + subject.loads.wave_moment(x, is_hogging=way)) for way in (True, False))
            yield bki.girder_modulus.check(weakest, modulus, moment=moment, length=ship.length, material=material)


def tanker_checks(subject: Subject, checked: set[str]) -> Iterator[Check]:
    """The least thickness is for the steel that some other rule covers."""
    project, length = subject.structure.project, subject.loads.length
    for part in subject.members:
        if part.is_plate and part.role not in FITTINGS and part.principal in checked:
            yield bki.least_tanker.check(part, part.thickness, length=length)
        elif isinstance(part.shape, Profiled) and part.member in checked:
            yield bki.least_tanker_stiffener.check(part, part.thickness, length=length)
    walls = [part for part in subject.members if part.role == "plating"]
    across = {part.shape.placement.origin[0]: part for part in walls if abs(part.shape.placement.normal[0]) > 0.99}
    tanks = [(tank.box.low[0], tank.box.high[0]) for tank in subject.tanks if tank.density < LIGHTEST_WATER]
    if not (across and (tanks := tanks or list(pairwise(sorted(across))) * bool(project.rules.tanker))):
        return
    breadth = needed(subject.structure, "breadth")
    wing = min((breadth / 2 - each.inner_side.at for each in project.block.values() if each.inner_side), default=0)
    for aft, fore in tanks:
        is_divided = any(_is_centreline(part, (aft + fore) / 2) for part in walls)
        yield bki.cargo_tank_length.check(
            across[min(across, key=lambda x: abs(x - aft))], (fore - aft) / 1000,
            factor=0.25 if is_divided else 0.5, support=0.15 if is_divided else 0.1,
            wing=wing / 1000, breadth=breadth / 1000, length=length,
        )  # fmt: skip


def _is_centreline(part: Part, x: float) -> bool:
    low, high = part.moulded[0].box
    return low[0] <= x <= high[0] and high[0] - low[0] > high[1] - low[1] and low[1] - 1 <= 0 <= high[1] + 1
