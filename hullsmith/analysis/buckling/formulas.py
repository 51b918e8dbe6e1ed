"""Buckling of panels and pillars by DNV-CG-0128, and cylinders by DNV-RP-C202. In mm and MPa, compression positive."""

from math import hypot, inf, pi, sqrt
from typing import NamedTuple

from hullsmith.parametric.materials import Material


def reference_stress(thickness: float, breadth: float, material: Material) -> float:
    return pi**2 * material.youngs_modulus / (12 * (1 - material.poissons_ratio**2)) * (thickness / breadth) ** 2


def _correction(ratio: float) -> float:
    """c, by ψ: the stress at one end of an edge over the greatest."""
    return min(1.25 - 0.12 * ratio, 1.25)


def _stocky_limit(correction: float) -> float:
    return correction / 2 * (1 + sqrt(1 - 0.88 / correction))


def lengthwise_factor(ratio: float) -> float:
    """DNV-CG-0128 Sec 3, case 1, Kx."""
    if ratio >= 0:
        return 8.4 / (ratio + 1.1)
    return 7.63 - ratio * (6.26 - 10 * ratio) if ratio > -1 else 5.975 * (1 - ratio) ** 2


def crosswise_factor(aspect: float, ratio: float) -> float:
    """DNV-CG-0128 Sec 3, case 2, Ky, for ψ of 0 or more."""
    long = min(0.6 * (1 - 6 * ratio / aspect) * (aspect + 14 / aspect), 14.5 - 0.35 / aspect**2)
    term = (1 - ratio) * (aspect - 1) if aspect <= 6 else long
    return 2 * (1 + 1 / aspect**2) ** 2 / (1 + ratio + (1 - ratio) * (2.4 / aspect**2 + 6.9 * term) / 100)


def lengthwise_reduction(slenderness: float, ratio: float = 1.0) -> float:
    """DNV-CG-0128 Sec 3, case 1, Cx."""
    correction = _correction(ratio)
    return 1.0 if slenderness <= _stocky_limit(correction) else correction * (1 / slenderness - 0.22 / slenderness**2)


def crosswise_reduction(slenderness: float, factor: float, ratio: float = 1.0) -> float:
    """DNV-CG-0128 Sec 3, case 2, Cy, by method B. `factor` is Ky."""
    correction = _correction(ratio)
    least = slenderness * (1 - slenderness / correction) if slenderness < _stocky_limit(correction) else 0.22
    term = slenderness + 14 / (15 * slenderness) + 1 / 3
    column = max(least, slenderness - 2 * slenderness / (correction * (term + sqrt(term**2 - 4))))
    share = max(0, 1 - (factor / 0.91 - 1) / min(max(slenderness**2 - 0.5, 1), 3))
    return min(correction * (1 / slenderness - (least + share**2 * (column - least)) / slenderness**2), 1)


def panel_utilisation(
    length: float,
    breadth: float,
    thickness: float,
    material: Material,
    stress: tuple[float, float, float],
    ratios: tuple[float, float] = (1.0, 1.0),
) -> float:
    """DNV-CG-0128 Sec 3 [2.2], simply supported.

    `stress` is along the long side, across it, and shear. `ratios` are ψ of the first two.
    """
    aspect, strength = length / breadth, material.yield_stress
    reference = reference_stress(thickness, breadth, material)
    across_factor = crosswise_factor(aspect, across_ratio := max(ratios[1], 0))
    capacities = (
        lengthwise_reduction(sqrt(strength / (lengthwise_factor(ratios[0]) * reference)), ratios[0]),
        crosswise_reduction(sqrt(strength / (across_factor * reference)), across_factor, across_ratio),
        min(1, 0.84 / sqrt(strength / (sqrt(3) * (5.34 + 4 / aspect**2) * reference))) / sqrt(3),
    )
    along, across, shear = (
        max(value, 0) / (strength * capacity)
        for value, capacity in zip((*stress[:2], abs(stress[2])), capacities, strict=True)
    )
    plate = max(1, breadth / thickness * sqrt(strength / material.youngs_modulus))
    power, coupling = 2 / plate**0.25, 0.7 - 0.3 * plate / aspect**2
    sums = [along**power + shear**power, across**power + shear**power]
    if min(stress[:2]) >= 0:
        sums.append(sums[0] + across**power - coupling * (along * across) ** (power / 2))
    yielding = sqrt(stress[0] ** 2 - stress[0] * stress[1] + stress[1] ** 2 + 3 * stress[2] ** 2) / strength
    return float(max(max(sums) ** (1 / power), yielding * (min(stress[:2]) < 0)))


class CylinderStrength(NamedTuple):
    axial: float
    hoop: float
    shear: float
    bending: float


def cylinder_strength(radius: float, length: float, thickness: float, material: Material) -> CylinderStrength:
    """DNV-RP-C202 3.4.2: the elastic buckling stresses between two rings."""
    curvature = length**2 / (radius * thickness) * sqrt(1 - material.poissons_ratio**2)
    reference, thinness = reference_stress(thickness, length, material), radius / thickness
    axial, bending = (hypot(1, 0.5 / sqrt(1 + thinness / each) * 0.702 * curvature) * reference for each in (150, 300))
    hoop = hypot(4, 0.6 * 1.04 * sqrt(curvature)) * reference
    shear = hypot(5.34, 0.6 * 0.856 * curvature**0.75) * reference
    slender = length / radius / sqrt(thinness)
    return CylinderStrength(
        axial,
        0.25 * material.youngs_modulus / thinness**2 if slender > 2.25 else hoop,
        0.25 * material.youngs_modulus / thinness**1.5 if slender > 3.85 else shear,
        bending,
    )


def cylinder_utilisation(
    elastic: CylinderStrength, strength: float, stress: tuple[float, float, float], bending: float = 0.0
) -> float:
    """DNV-RP-C202 3.1 and 3.2, with the material factor.

    `stress` is axial, hoop and shear, and `bending` is the part of the first that comes from the cylinder's bending.
    """
    axial, hoop, shear = stress
    equivalent = sqrt(axial**2 - axial * hoop + hoop**2 + 3 * shear**2)
    if not equivalent:
        return 0.0
    usage = max(axial - bending, 0) / elastic.axial + max(bending, 0) / elastic.bending
    usage += max(hoop, 0) / elastic.hoop + abs(shear) / elastic.shear
    slenderness = sqrt(strength / equivalent * usage)
    return equivalent * min(max(0.85 + 0.6 * slenderness, 1.15), 1.45) * sqrt(1 + slenderness**4) / strength


def ring_utilisation(
    ring: tuple[float, float, float, float],
    shell: tuple[float, float, float, float],
    material: Material,
    stress: tuple[float, float, float],
) -> float:
    """DNV-RP-C202 3.5.2.2 to 3.5.2.6: the inertia that a ring needs to end a bay, over that which it has.

    `ring` is its area, its first and second moments inward of the shell, and its farthest fibre. `shell` is the
    radius, the thickness, the ring spacing and the length between decks. `stress` is axial, hoop and shear.
    """
    (area, first, second, reach), (radius, thickness, spacing, length) = ring, shell
    axial, hoop, shear = max(stress[0], 0), max(stress[1], 0), abs(stress[2])
    plate = thickness * min(1.56 * sqrt(radius * thickness) / (1 + 12 * thickness / radius), spacing)
    shift, stiffness = first / (area + plate), material.youngs_modulus
    inertia, middle = second + plate * thickness**2 / 12 - first * shift, radius - shift
    # The hoop stress between close rings is less than the pressure's by their share of the steel.
    pressure = hoop * (thickness + area / spacing) / radius
    spare = material.yield_stress / 2 - pressure * radius / thickness / (1 + area / plate)
    if spare <= 0:
        return inf
    out_of_round = 3 * stiffness * (reach - abs(shift)) * 0.005 * radius / (middle**2 * spare)
    needed = (
        axial * thickness * middle**4 / (500 * stiffness * spacing),
        (shear / stiffness) ** 1.6 * (middle / length) ** 0.2 * length * middle * thickness * spacing,
        pressure * radius * middle**2 * spacing / (3 * stiffness) * (1.5 + out_of_round),
    )
    return float(sum(needed) / inertia)


def column_strength(length: float, gyration: float, material: Material) -> float:
    """DNV-CG-0128 Sec 5 [3.1], with both ends pinned."""
    elastic, strength = pi**2 * material.youngs_modulus * (gyration / length) ** 2, material.yield_stress
    return elastic if elastic <= strength / 2 else strength * (1 - strength / (4 * elastic))
