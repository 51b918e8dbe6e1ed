"""Which profile a cross-section is: a catalogue size, or else one of its own sizes."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import product
from typing import NamedTuple

from hullsmith.models.geometry.arcs import Point
from hullsmith.models.geometry.booleans import valid
from hullsmith.models.geometry.outline import Motion, Outline
from hullsmith.models.shapes.sections import section_outline
from hullsmith.parametric.profiles import SIZE_RANGE_MM, Family, Profile, catalogue, mill_sections, parse_profile
from hullsmith.parametric.units import INCH

# As shares of its area: what a section may differ by from one that it is, and from one that stands for it.
SAME, ALIKE = 0.003, 0.06
SAME_AREA = 2e-4
LARGEST_TUBE_MM = 1000.0


class Match(NamedTuple):
    profile: Profile
    stance: Motion
    """From (up the web, toward the flange) to the section's own coordinates."""
    misfit: float


def matches(section: Outline, ups: tuple[Point, ...] = (), slack: float = SAME_AREA) -> list[Match]:
    """One for each way that it can stand, catalogue sizes and deep webs first.

    `ups` are the ways of a round one, and `slack` the share by which a profile's area may differ.
    """
    straight = [edge for edge in section.edges() if not edge.bulge]
    if max(section.size) > 1.5 * SIZE_RANGE_MM[1] or len(straight) > 24 or len(section.holes) > 1:
        return []
    ways = [max(straight, key=lambda edge: edge.length).heading(0)] if straight else ups or [(1.0, 0.0)]
    best: dict[Point, Match] = {}
    for (a, b), turn, hand in product(ways, (1, 1j, -1, -1j), (1, -1)):
        up = complex(round(a, 12), round(b, 12)) * turn
        for found in _standing(section, Motion((up.real, up.imag), (-hand * up.imag, hand * up.real)), slack):
            if found.misfit < best.get(found.stance.x_axis, found._replace(misfit=ALIKE + 1e-4)).misfit - 1e-4:
                best[found.stance.x_axis] = found
    exact = [each for each in best.values() if each.misfit < max(SAME, 2 * slack)]
    return sorted(
        exact or best.values(),
        key=lambda each: (0 if exact else round(each.misfit, 2), not each.profile.is_rolled, -each.profile.height),
    )


def gauge(size: float, noise: float = 2e-3) -> float:
    """Without the kernel's rounding, where that leaves tenths of a mm or sixty-fourths of an inch."""
    nearest = (round(size / step) * step for step in (0.1, INCH / 64))
    return round(next((each for each in nearest if abs(each - size) < noise), size), 6)


def named(family: Family, height: float, web: float, width: float, flange: float = 0.0) -> Profile:
    """With sharp corners. Sizes that are round in inches, and not in mm, are named in inches."""
    sizes = [gauge(each) for each in (height, web, width, flange)]
    in_inches = all(abs(math.remainder(each, INCH / 32)) < 1e-3 for each in sizes) and any(each % 0.5 for each in sizes)
    h, t, w, f = (round(each / INCH, 5) if in_inches else round(each, 2) for each in sizes)
    name = {
        "flat": f"FB{h:g}x{t:g}",
        "bulb": f"HP{h:g}x{t:g}x{w - t:g}",
        "angle": f"L{h:g}x{w:g}x{t:g}" + f"x{f:g}" * (f != t),
        "tee": f"T{h - f:g}x{t:g}+{w:g}x{f:g}",
        "i_beam": f"I{h:g}x{w:g}x{t:g}x{f:g}",
        "channel": f"U{h:g}x{w:g}x{t:g}x{f:g}",
        "box": f"{'SHS' if h == w else 'RHS'}{h:g}x{w:g}x{t:g}",
        "tube": f"CHS{h:g}x{t:g}",
        "round": f"RB{h:g}",
        "half_round": f"HR{w:g}",
    }[family] + " in" * in_inches
    own = Profile(name, family, sizes[0], sizes[1], sizes[2], sizes[3], in_inches=in_inches)
    with suppress(ValueError):
        typed = parse_profile(name)
        is_same = math.dist((typed.height, typed.web_thickness, typed.width, typed.flange_thickness), sizes) < 2e-3
        if is_same and not typed.root_radius:
            return typed
        # A catalogue's name would promise radii that it has not.
        return replace(own, name=f"{typed.name} SHARP" if is_same else typed.name)
    return own


def _standing(section: Outline, turn: Motion, slack: float) -> Iterator[Match]:
    (a, b), (c, d), _ = turn
    seen = section.moved(Motion((a, c), (b, d)))
    (foot, top), (left, right) = seen.extent
    walls = seen.spans(0, foot + 0.45 * (top - foot))
    if len(walls) != 1 + len(section.holes):
        return
    middle = (walls[0][0] + walls[-1][1]) / 2
    if right - middle < middle - left - 0.1:
        return
    seen = seen.moved(Motion(shift=(-foot, -middle)))
    stance = turn._replace(shift=(foot * a + middle * c, foot * b + middle * d))
    for profile in _candidates(seen, walls[0][1] - walls[0][0]):
        with suppress(ValueError, ArithmeticError):
            own = section_outline(profile)
            if abs(own.area / seen.area - 1) < slack and own.polygon.is_valid:
                misfit = own.polygon.symmetric_difference(valid(seen.polygon)).area / seen.area
                yield Match(profile, stance, misfit)
                if misfit < max(SAME, 2 * slack):
                    return


@cache
def _tabulated() -> dict[int, list[Profile]]:
    """By their height in whole mm."""
    found: dict[int, list[Profile]] = {}
    for each in (*catalogue().values(), *mill_sections().values()):
        for height in {round(each.height + slack) for slack in (-1, 0, 1)}:
            found.setdefault(height, []).append(each)
    return found


def _candidates(seen: Outline, web: float) -> Iterator[Profile]:
    height, width = seen.size
    listed = [each for each in _tabulated().get(round(height), ()) if abs(each.width - width) < 3]
    yield from (each for each in listed if abs(each.web_thickness - web) < 0.05)
    radii = [(edge.bulge > 0, round(edge.circle.radius, 3)) for edge in seen.edges() if edge.bulge]
    toe, root = (max((radius for is_out, radius in radii if is_out == wanted), default=0.0) for wanted in (True, False))
    if not any(not edge.bulge for edge in seen.edges()):
        if height <= LARGEST_TUBE_MM and (seen.holes or height <= 200):
            yield named("tube", height, web, height, web) if seen.holes else named("round", height, height, height)
    elif seen.holes:
        inner = min((radius for _, radius in radii), default=0.0)
        sharp = named("box", height, web, width, web)
        for name in (sharp.name.removesuffix(" SHARP") + ending for ending in ("", " CF")):
            with suppress(ValueError):
                yield parse_profile(name)
        yield replace(
            sharp, root_radius=inner * (inner < toe), toe_radius=toe, name=sharp.name.removesuffix(" SHARP" * bool(toe))
        )
    elif width - web < 0.1:
        yield from [named("flat", height, web, web)] * (height > 0.99 * web)
    elif abs(toe - height) < 0.01:
        yield named("half_round", height, height, width)
    else:
        yield from _flanged(seen, web, root, toe)


def _flanged(seen: Outline, web: float, root: float, toe: float) -> Iterator[Profile]:
    (height, width), (left, right) = seen.size, seen.extent[1]
    flanges = seen.spans(1, (web / 2 + right) / 2)
    if not 0 < len(flanges) < 3 or web > height / 3:
        return
    has_side, flange = left > -web / 2 - 0.1, flanges[-1][1] - flanges[-1][0]
    families: dict[tuple[bool, int], Family] = {(True, 1): "angle", (False, 1): "tee", (True, 2): "channel"}
    family = families.get((has_side, len(flanges)), "i_beam")

    def rounded(sharp: Profile, root: float, toe: float) -> Profile:
        name = sharp.name.replace(" SHARP", f" R{root:g}") if root else sharp.name
        return replace(sharp, name=name, root_radius=root, toe_radius=toe) if root or toe else sharp

    is_bulb = family == "angle" and width < 0.35 * height and width - web < 3 * flange
    if is_bulb:
        yield rounded(named("bulb", height, web, width), root, toe)
    yield rounded(named(family, height, web, width, flange), root, toe)
    # Another program's bulb or tapered flange: ours of the same area stands for it.
    with suppress(ValueError, ArithmeticError):
        for _ in range(4 * is_bulb):
            bulb = rounded(named("bulb", height, web, width), root, toe)
            width = web + (width - web) * math.sqrt(
                max(seen.area - height * web, 0) / (section_outline(bulb).area - height * web)
            )
        yield from [rounded(named("bulb", height, web, width), root, toe)] * is_bulb
    width = seen.size[1]
    yield named(family, height, web, width, (seen.area - height * web) / (width - web) / len(flanges))
