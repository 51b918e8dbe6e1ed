"""Stability is judged the way that the ship is weakest."""

import math

import numpy as np
import pytest
from support import INPUTS

import hullsmith

ROUND_FS = INPUTS / "round_fs.toml"


def round_hull_gm(kg, surface_inertia):
    """In m, of the 10 m cylinder with 16.4 t of sea water on board, by the closed forms."""
    mass = 156.4
    draught = mass / 1.025 / (math.pi * 25)
    return draught / 2 + 25 / (4 * draught) - (140 * kg + 16.4 * 0.5) / mass - 1.025 * surface_inertia / mass


def test_a_round_hull_lolls_about_her_weakest_axis(run):
    (found,) = run("stability", ROUND_FS, "--json").json["conditions"]
    assert found["gm_mm"] == pytest.approx(1000 * round_hull_gm(4.1, 2 * 8**3 / 12), abs=1)
    assert (round(found["gm_mm"]), found["state"], found["ok"]) == (-93, "lolls", False)
    assert found["gz"][1]["gz_mm"] < 0
    assert run("stability", ROUND_FS, "--strict").code == 1


def test_a_round_hulls_levers_are_those_of_her_weakest_way():
    """The wall-sided formula holds for the hull and for the liquid until that meets the tank's top, at 14 degrees."""
    (found,) = hullsmith.load(ROUND_FS, {"condition.c.cog": [0, 0, "3 m"]}).stability()
    heels, draught = np.radians(np.arange(14)), 156.4 / 1.025 / (math.pi * 25)
    radius = 25 / (4 * draught) - 1.025 * 2 * 8**3 / 12 / 156.4
    expected = np.sin(heels) * (round_hull_gm(3, 2 * 8**3 / 12) + radius * np.tan(heels) ** 2 / 2)
    assert found.gz[:14] == pytest.approx(1000 * expected, abs=0.5)


def test_a_round_hull_lists_between_her_load_and_her_weak_way():
    (found,) = hullsmith.load(ROUND_FS, {"condition.c.cog": [10, 10, "3 m"]}).stability()
    offset = 0.01 * 140 / 156.4
    forward, to_port = offset / round_hull_gm(3, 2 * 8**3 / 12), offset / round_hull_gm(3, 8 * 2**3 / 12)
    assert found.heel == pytest.approx(math.degrees(math.hypot(forward, to_port)), abs=0.01)
    assert int(found.side.split()[0]) == pytest.approx(math.degrees(math.atan2(to_port, forward)), abs=1.5)


def pontoon(length, **tables):
    return hullsmith.from_tables({"ship": {"length": length, "breadth": 10_000, "depth": 4000}, **tables})


def test_a_short_pontoon_is_judged_fore_and_aft_too():
    (found,) = pontoon(6000, condition={"c": {"mass": "123 t", "cog": [3000, 0, 2700]}}).stability()
    (lengthwise,) = [each for each in found.criteria if "fore and aft" in each.name]
    assert lengthwise.actual == pytest.approx(1 + 6**2 / 24 - 2.7)
    assert not found.passes


def test_a_ship_with_a_slack_tank_is_heeled_both_ways():
    """A wing tank over the bilge is not alike on its two sides, so mirroring it swaps the two curves."""

    def stability(sense):
        return hullsmith.from_tables(
            {
                "ship": {"length": 40_000, "breadth": 10_000, "depth": 5000},
                "hull": {"form": "prismatic", "bilge_radius": 3000},
                "tank": {"T": {"x": [5000, 35_000], "y": sorted([0, sense * 5000])}},
                "condition": {"c": {"mass": "700 t", "cog": [20_000, 0, 3000], "tanks": {"T": "20 %"}}},
            }
        )

    found = []
    for sense in (1, -1):
        (listing,) = stability(sense).stability()
        balance = -listing.loading.total.coordinates[1] * listing.displacement / 700_000
        found += stability(sense).changed({"condition.c.cog": [20_000, balance, 3000]}).stability()
    assert {each.state for each in found} == {"upright"}
    assert [each.actual for each in found[0].criteria] == pytest.approx(
        [each.actual for each in found[1].criteria], rel=1e-3
    )
