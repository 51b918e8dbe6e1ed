"""Design loads of BKI Vol. II and GL I-1-1, sections 4 and 5. Lengths are in m and pressures in kPa."""

import math
from dataclasses import dataclass

SERVICE_FACTORS = {"unlimited": 1.0, "200": 0.9, "50": 0.75, "20": 0.66, "sheltered": 0.6}
PROBABILITY_FACTORS = {"plating": 1.0, "stiffener": 0.75, "girder": 0.6}


@dataclass(frozen=True)
class Particulars:
    """`along` is x / L throughout, and `factor` is f."""

    length: float
    breadth: float
    depth: float
    draught: float
    block: float
    knots: float = 0.0
    service: float = 1.0


def wave_coefficient(length: float, service: float = 1.0) -> float:
    """4 A.2.2, c0."""
    return service * (length / 25 + 4.1 if length < 90 else 10.75 - math.pow(max(300 - length, 0) / 100, 1.5))


def length_coefficient(length: float) -> float:
    """4 A.2.2, cL."""
    return math.sqrt(min(length / 90, 1))


def basic_load(ship: Particulars, factor: float) -> float:
    """4 A.2.2, p0."""
    return (
        2.1
        * (ship.block + 0.7)
        * wave_coefficient(ship.length, ship.service)
        * length_coefficient(ship.length)
        * factor
    )


def deck_distribution(length: float, along: float) -> float:
    """4 Table 4.1, cD."""
    return 1.2 - along if along < 0.2 else 1 + (0.15 * min(max(length, 100), 200) - 10) / 3 * max(along - 0.7, 0)


def side_distribution(block: float, along: float) -> float:
    """4 Table 4.1, cF."""
    along = min(max(along, 0.1), 0.93)
    return 1 + 5 / block * max(0.2 - along, 0) + 20 / block * max(along - 0.7, 0) ** 2


def weather_deck_load(basic: float, distribution: float, draught: float, depth: float, z: float) -> float:
    """4 B.1.1, pD."""
    return basic * distribution * 20 * draught / ((10 + z - draught) * depth)


def least_deck_load(basic: float, factor: float) -> float:
    """4 B.1.2."""
    return max(16 * factor, 0.7 * basic)


def superstructure_factor(z: float, depth: float) -> float:
    """4 B.5.1, n. A forecastle has 1."""
    return max(1 - (z - depth) / 10, 0.5)


def side_load(basic: float, distribution: float, draught: float, z: float) -> float:
    """4 B.2.1, ps. At z = 0 it is the bottom load pB of 4 B.3."""
    if z <= draught:
        return 10 * (draught - z) + basic * distribution * (1 + z / draught)
    return basic * distribution * 20 / (10 + z - draught)


def acceleration(length: float, knots: float, along: float) -> float:
    """4 C.1.1, av."""
    froude = 0.11 * max(knots, math.sqrt(length)) / math.sqrt(length)
    at_stern = 1.5 + froude
    return froude * (
        at_stern - 5 * (at_stern - 1) * along if along < 0.2 else 1 + (at_stern + 1) / 0.3 * max(along - 0.7, 0)
    )


def cargo_deck_load(static: float, heave: float) -> float:
    """4 C.1.1, pL."""
    return static * (1 + heave)


def default_deck_cargo(height: float) -> float:
    """4 C.1.1, for a tween deck space of that height."""
    return max(7 * height, 15)


def inner_bottom_load(density: float, height: float, heave: float) -> float:
    """4 C.2.1, pi, with G / V in t/m3."""
    return 9.81 * density * height * (1 + heave)


def tank_load(head: float, density: float, heave: float, valve_bar: float = 0.0) -> float:
    """4 D.1.1, p1 upright."""
    return 9.81 * head * density * (1 + heave) + 100 * valve_bar


def tank_test_load(head: float, pipe: float = 0.0) -> float:
    """4 D.2, p2, with the head taken to the top of the overflow pipe, and at least 2.5 m over the tank top."""
    return 9.81 * (head + max(pipe, 2.5))


def wave_bending_moment(ship: Particulars, along: float, *, is_hogging: bool) -> float:
    """5 B.3.1, MWV in kNm."""
    block = max(ship.block, 0.6)
    condition = 0.19 * block if is_hogging else -0.11 * (block + 0.7)
    distribution = max(min(2.5 * along, 1, (1 - along) / 0.35), 0)
    waves = wave_coefficient(ship.length, ship.service) * length_coefficient(ship.length)
    return ship.length**2 * ship.breadth * waves * condition * distribution


def wave_torque(ship: Particulars, lever: float, least: float = 0.1) -> float:
    """5 B.3.5, MWTmax in kNm. `lever` is zQ, from the shear centre to `torque_level`."""
    arm = max(
        math.sqrt(ship.draught / ship.length) * max(1 + 0.15 * ship.length / ship.breadth, 2) * lever / ship.breadth,
        least,
    )
    waves = wave_coefficient(ship.length, ship.service) * length_coefficient(ship.length)
    return ship.length * ship.breadth**2 * ship.block * waves * (0.11 + math.sqrt(arm**2 + 0.012))


def torque_level(ship: Particulars) -> float:
    return 0.2 * ship.breadth * ship.depth / ship.draught
