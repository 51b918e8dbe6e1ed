"""Buckling under stresses that differ from place to place."""

import math

import numpy as np
import pytest
import shapely
from support import INPUTS

import hullsmith
from hullsmith.analysis.rules import buckling_formulas as buckling
from hullsmith.models.geometry.convex import convex_figure
from hullsmith.parametric.materials import GRADES

CYLINDER = INPUTS / "cyl_bend.toml"


def by_rp_c202(axial, bending, shear=0):
    """Of the sample's shell, by hand: r 2000, t 5, l 6000, in grade A."""
    curvature, reference = 6000**2 / 10_000 * math.sqrt(0.91), 186_184 * (5 / 6000) ** 2
    strengths = [reference * math.hypot(1, 0.351 * curvature / math.sqrt(1 + 400 / each)) for each in (150, 300)]
    strengths.append(reference * math.hypot(5.34, 0.6 * 0.856 * curvature**0.75))
    equivalent = math.hypot(axial + bending, math.sqrt(3) * shear)
    squared = (
        235
        / equivalent
        * sum(each / strength for each, strength in zip((axial, bending, shear), strengths, strict=True))
    )
    return equivalent * 1.45 * math.sqrt(1 + squared**2) / 235


def shell_check(force=(0, 0, 0), moment=(0, 0, 0)):
    load = {"kind": "force", "at": [0, 0, 6000], "force": [f"{each} kN" for each in force]}
    load["moment"] = [f"{each} kNm" for each in moment]
    model = hullsmith.load(CYLINDER, {"mesh.size": 200, "case.bend.loads": load})
    (check,) = [each for each in model.panel_buckling().checks if "C202" in each.rule]
    return check


def test_bending_does_not_cancel_round_a_cylinder(run):
    checks = run("check", CYLINDER, "--buckling", "--set", "mesh.size=200", "--json").json["checks"]
    (check,) = [each for each in checks if "C202" in each["rule"]]
    assert check["actual"] == pytest.approx(by_rp_c202(0, 9425e6 / (math.pi * 2002.5**2 * 5)), rel=0.02)
    assert (round(check["actual"], 1), check["ok"]) == (2.3, False)


def test_bending_about_any_axis_adds_to_the_axial_force():
    check = shell_check(force=(0, 0, -3000), moment=(3000, -4000, 0))
    assert check.actual == pytest.approx(
        by_rp_c202(3e6 / (math.tau * 2002.5 * 5), 5000e6 / (math.pi * 2002.5**2 * 5)), rel=0.02
    )


def test_a_cantilever_is_judged_at_its_root_where_bending_and_shear_together_are_worst():
    """The lowest row of elements is 100 mm above the root."""
    bending, shear = 5900e6 / (math.pi * 2002.5**2 * 5), 1e6 / (math.pi * 2002.5 * 5)
    angles = map(math.radians, range(90))
    worst = max(by_rp_c202(0, bending * math.cos(angle), shear * math.sin(angle)) for angle in angles)
    assert shell_check(force=(1000, 0, 0)).actual == pytest.approx(worst, rel=0.05)


def web(moment, **plate):
    """4000 x 1000 x 5, held flat, and bent in its own plane."""
    return hullsmith.from_tables(
        {
            "plate": {"P": {"y": 0, "thickness": 5, "outline": [[0, 0], [4000, 0], [4000, 1000], [0, 1000]]} | plate},
            "material": {"AL": {"yield_stress": "125 MPa", "density": "2660 kg/m3", "youngs_modulus": "70 GPa"}},
            "case": {
                "c": {
                    "supports": [{"kind": "distributing", "x": 0}, {"kind": "plane", "y": 0, "hold": ["y"]}],
                    "loads": {"kind": "section", "x": 4000, "bending": f"{moment} kNm"},
                }
            },
        }
    )


@pytest.mark.parametrize("moment", [100, -100])
def test_bending_does_not_cancel_across_a_panel(moment):
    """Timoshenko's k is 23.9 for pure bending, and the rule's c is 1.25 there."""
    (check,) = web(moment).panel_buckling().checks
    slenderness = math.sqrt(235 / (23.9 * 186_184 * 0.005**2))
    assert (check.inputs["σx MPa"], check.inputs["ψx"]) == pytest.approx((120, -1), rel=0.02)
    assert check.actual == pytest.approx(120 / 235 / (1.25 * (1 / slenderness - 0.22 / slenderness**2)), rel=0.02)


def test_the_buckling_factors_are_the_classical_ones():
    """Timoshenko and Gere, for a simply supported plate: uniform, triangular and pure bending."""
    assert [buckling.lengthwise_factor(ratio) for ratio in (1, 0, -1)] == pytest.approx([4, 7.8, 23.9], rel=0.025)
    assert [buckling.crosswise_factor(1, ratio) for ratio in (1, 0)] == pytest.approx([4, 7.8], rel=0.005)
    assert buckling.panel_utilisation(2400, 800, 12, GRADES["A"], (100, 0, 0), (0, 1)) < 100 / 0.777 / 235


def test_aluminium_is_not_checked_for_buckling():
    result = web(10, steel="AL").panel_buckling()
    assert (result.checks, result.passes, list(result.reasons.values())) == ([], False, ["AL is not steel"])


def test_a_panel_with_a_free_edge_is_listed_as_unchecked():
    supports = [{"kind": "plane", "x": 0}]
    assert not web(10).panel_buckling().unchecked
    assert "free edge" in web(10).changed({"case.c.supports": supports}).panel_buckling().reasons["P/plate"]


@pytest.mark.parametrize("turn", range(0, 90, 2))
def test_a_panel_is_measured_the_same_however_its_mesh_is_turned(turn):
    cosine, sine = math.cos(math.radians(turn + 0.3)), math.sin(math.radians(turn + 0.3))
    nodes = np.array([(x, y) for x in np.linspace(0, 1200, 25) for y in np.linspace(0, 8400, 190)])
    around = shapely.oriented_envelope(convex_figure((nodes - nodes[2 * turn]) @ [[cosine, sine], [-sine, cosine]]))
    assert (around.area, around.length) == pytest.approx((1200 * 8400, 2 * (1200 + 8400)))
