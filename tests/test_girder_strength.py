"""The hull girder at its worst section, with openings and their shadows deducted."""

import math

import numpy as np
import pytest
from support import INPUTS

import hullsmith

HATCH = INPUTS / "hatch.toml"
SPREAD = math.tan(math.radians(15))


def hold(*hatches, **tables):
    """A bare box of 10 mm plate, 10 m broad and 6 m deep, whose area tells what is deducted."""
    deck = {"plating": 10, "hatches": [{"radius": 0} | each for each in hatches]}
    block = {"x": [0, 60_000], "bottom": 10, "side": 10, "deck": deck} | tables.pop("block", {})
    ship = {"length": 60_000, "breadth": 10_000, "depth": 6000, "draught": 4000, "block_coefficient": 1}
    condition = {"c": {"mass": "2000 t", "cog": [30_000, 0, 3000]}}
    return hullsmith.from_tables({"ship": ship, "block": {"H": block}, "condition": condition, **tables})


def lost_breadth(model, x):
    return (320_000 - model.girder(x).section.area) / 10


def test_the_strip_between_two_hatches_does_not_pass_the_ship(run):
    found = run("girder", HATCH, "--json").json
    assert found["section"]["modulus_top_m3"] == pytest.approx(1.13, abs=0.005)
    sagging = found["cases"][2]
    assert sagging["max_stress_mpa"] == pytest.approx(-sagging["max_moment_knm"] / 1130, rel=0.005)
    assert run("girder", HATCH, "--at", "45 m", "--json").json["cases"][2]["top_mpa"] == pytest.approx(-255, abs=1)
    assert run("girder", HATCH, "--strict").code == 1
    assert run("girder", HATCH, "--at", "31 m", "--strict").code == 1


@pytest.mark.parametrize("beyond", [-3000, 1, 2000, 7000, 8000])
def test_a_shadow_narrows_at_thirty_degrees(beyond):
    model = hold({"x": [20_000, 30_000], "y": [-1000, 3000]})
    expected = max(4000 - 2 * SPREAD * max(beyond, 0), 0)
    assert lost_breadth(model, 30_000 + beyond) == pytest.approx(expected, abs=0.1)
    assert lost_breadth(model, 20_000 - beyond) == pytest.approx(expected, abs=0.1)


def test_the_shadows_of_staggered_openings_add_up():
    model = hold({"x": [26_000, 29_500], "y": [-4000, -1000]}, {"x": [30_500, 34_000], "y": [1000, 4000]})
    result = model.girder()
    assert (320_000 - result.worst[2].area) / 10 == pytest.approx(6000 - 2 * SPREAD * 1000, abs=2)


def test_small_openings_stay_until_they_take_six_per_cent():
    def scuttles(*places):
        return hold(*({"x": [29_000, 31_000], "y": [at, at + 400]} for at in places))

    assert lost_breadth(scuttles(0), 30_000) == pytest.approx(0, abs=0.1)
    assert lost_breadth(scuttles(0, 2000), 30_000) == pytest.approx(800, abs=0.1)


def test_a_cut_out_casts_a_shadow_until_a_plate_is_let_in():
    tables = {
        "block": {"status": "existing"},
        "cut_out": {"c": {"role": "deck", "x": [29_600, 30_400], "y": [0, 3000]}},
    }
    assert lost_breadth(hold(**tables), 31_400) == pytest.approx(3000 - 2 * SPREAD * 1000, abs=0.1)
    corners = [[29_600, 0], [30_400, 0], [30_400, 3000], [29_600, 3000]]
    renewed = hold(**tables, plate={"P": {"z": 6000, "side": "up", "thickness": 10, "outline": corners}})
    assert [lost_breadth(renewed, x) for x in (30_000, 31_400)] == pytest.approx([0, 0], abs=0.1)


def test_a_thin_block_away_from_the_greatest_moment_governs():
    plating = {"bottom": 30, "side": 30, "deck": 30}
    blocks = {"A": {"x": [0, 25_000], "bottom": 10, "side": 10, "deck": 10}, "F": {"x": [25_000, 60_000]} | plating}
    result = hold().changed({"block": blocks}).girder()
    moment = np.interp(25_000, result.cases[2].edges, result.cases[2].moment)
    modulus = (200_000 * 3005**2 + 20 * 6000**3 / 12) / 3010
    assert result.greatest_stress(2) == pytest.approx(abs(moment) / modulus, rel=1e-3)


def test_steel_beyond_the_shell_is_no_section_of_the_ship():
    bottom = {"D": {"x": [0, 60_000], "height": 900, "plating": 8}}
    result = hold(block={"x": [10_000, 20_000]}, double_bottom=bottom).girder()
    assert {10_000 < each.x < 20_000 for each in result.worst} == {True}
    assert any("is not checked" in note for note in result.notes)


def test_a_short_fin_on_deck_is_not_the_girders_top():
    fin = {"y": 0, "thickness": 10, "outline": [[29_400, 6010], [30_600, 6010], [30_600, 9000], [29_400, 9000]]}
    assert hold(plate={"F": fin}).girder(30_000).section.top == pytest.approx(6010 + 600 * SPREAD, abs=0.1)


@pytest.mark.parametrize("changes", [{"condition.c.mass": "9000 t"}, {"block": {}}], ids=["sinks", "no steel"])
def test_an_allowable_that_could_not_be_applied_is_not_met(changes):
    assert hold(girder={"allowable": "500 MPa"}).girder().passes
    assert not hold(girder={"allowable": "500 MPa"}).changed(changes).girder().passes


@pytest.mark.parametrize("hatches", [[], [[32_000, 49_000], [51_000, 68_000]]], ids=["closed", "hatches"])
def test_the_stress_is_that_of_the_fe_hold(hatches):
    """Pure bending, brought in through rigid ends 20 m from the hatches."""
    moment = 200_000e6
    case = {
        "supports": [{"kind": "rigid", "x": 10_000}, {"kind": "rigid", "x": 90_000, "hold": []}],
        "loads": {"kind": "section", "x": 90_000, "bending": "200000 kNm"},
    }
    model = hullsmith.load(
        HATCH,
        {
            "block.H.x": [10_000, 90_000],
            "block.H.deck.hatches": [{"x": each, "y": [-6000, 6000]} for each in hatches],
            "block.H.web_frames": {"spacing": 4000, "profile": "T600x12+200x15"},
            "case.bend": case,
        },
    )
    (solved,) = model.solve(mesh_size=800).cases
    mesh, sheets = solved.model.mesh, solved.model.surface.sheets
    centres = np.concatenate([mesh.points[block.nodes].mean(axis=1) for block in mesh.shells])
    roles = np.concatenate([[sheets[source].part.role for source in block.source] for block in mesh.shells])
    stresses = np.concatenate([each.membrane_von_mises for each in solved.response.stresses.shells])
    for x in (38_000, 41_000, 59_000):
        section, near = model.girder(x).section, np.abs(centres[:, 0] - x) < 800
        for role, modulus in (("deck", section.modulus_top), ("bottom", section.modulus_bottom)):
            assert stresses[near & (roles == role)].mean() == pytest.approx(moment / modulus, rel=0.1), (x, role)


def test_a_hatch_on_one_side_bends_the_ship_sideways_too():
    """By hand, the box is three strips and what is left of the deck, each 10 mm thick and outside its moulded line."""
    model = hold({"x": [15_000, 45_000], "y": [0, 4800]})
    strips = [((-5000, 5000), (-5, -5)), ((-5000, 0), (6005, 6005)), ((4800, 5000), (6005, 6005))]
    strips += [((side, side), (0, 6000)) for side in (-5005, 5005)]
    points = np.concatenate(
        [np.linspace(*np.transpose(each), 2 * round(np.ptp(each, axis=1).max()) + 1)[1::2] for each in strips]
    )
    curvatures = np.linalg.solve(10 * len(points) * np.cov(points.T, bias=True), (0, 1))
    by_hand = (np.array([5010, 6010]) - points.mean(axis=0)) @ curvatures
    result = model.girder(30_000)
    assert result.section.unit_stress == pytest.approx(by_hand, rel=2e-3)
    assert by_hand > 1.15 / result.section.modulus_top
    assert any("bends sideways" in note for note in result.notes)


def test_a_block_far_from_the_greatest_moment_passes_nothing():
    far, near = (hold(block={"x": x}, girder={"allowable": "900 MPa"}).girder() for x in ([0, 8000], [20_000, 40_000]))
    assert (far.passes, far.unjudged) == (False, ["the greatest moment lies beyond the modelled shell"])
    assert near.passes
