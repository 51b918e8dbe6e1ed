"""Foundations: repeated free parts, assemblies, brackets between any two members, and a crane's pedestal."""

import math

import numpy as np
import pytest
from support import STEEL, TEMPLATES, assert_sound, bounds, of_role

import hullsmith
from hullsmith import InputError
from hullsmith.analysis.fe.quality import mesh_quality

DECK = {
    "z": 0,
    "thickness": 12,
    "side": "down",
    "outline": [[-1500, -1500], [1500, -1500], [1500, 1500], [-1500, 1500]],
}
POST = {"profile": "CHS400x10", "start": [0, 0, 0], "end": [0, 0, 1000]}
BEAM = {"profile": "T300x10+120x12", "start": [-1500, 0, -12], "end": [1500, 0, -12], "web": "down"}
WALL = {"x": 1000, "thickness": 8, "outline": [[-1000, 0], [1000, 0], [1000, 900], [-1000, 900]]}
THREE_ROUND = {"count": 3, "about": [0, 0]}


def seat(bracket, **profiles):
    tables = {"plate": {"deck": DECK, "wall": WALL}, "profile": {"post": POST, "beam": BEAM} | profiles}
    return hullsmith.from_tables(tables | {"bracket": {"B": {"arm": 200, "thickness": 10} | bracket}})


def area(first, second, toe=15):
    return first * second - (first - toe) * (second - toe) / 2


def test_repeats_multiply_and_share_one_mark_in_their_assembly(run, write):
    project = write("""
        [plate.pad]
        assembly = "SEAT"
        z = 0
        thickness = 20
        outline = [[0, 0], [200, 0], [200, 100], [0, 100]]
        repeat = [{ count = 3, step = [500, 0, 0] }, { count = 2, step = [0, "1 m", 0] }]
        [plate.spare]
        assembly = "SEAT"
        z = 0
        thickness = 20
        outline = [[3000, 0], [3200, 0], [3200, 100], [3000, 100]]
        repeat = { count = 4, about = [2500, 50] }
    """)
    found = run("weigh", project, "--json").json
    assert {(part["assembly"], part["mark"]) for part in found["parts"]} == {("SEAT", "SEAT-P1")}
    (whole,), each = found["by_assembly"], 200 * 100 * 20 * STEEL
    assert (whole["count"], whole["mass_kg"]) == (10, pytest.approx(10 * each))
    assert whole["cog_mm"] == pytest.approx([(6 * 600 + 4 * 2500) / 10, (6 * 550 + 4 * 50) / 10, 0], abs=1e-6)
    assert [child.name for child in hullsmith.load(project).assembly().children] == ["SEAT"]


@pytest.mark.parametrize(
    ("bracket", "count", "each"),
    [
        ({"between": ["post", "deck"], "arm": [300, 200]}, 4, area(300, 200)),
        ({"between": ["post", "deck"], "at": [250, 250, 50], "repeat": THREE_ROUND}, 3, area(200, 200)),
        ({"between": ["beam", "deck"], "at": [700, 80, -80], "arm": [250, 400]}, 1, area(250, 400)),
        ({"between": ["wall", "deck"], "at": [900, 500, 60], "arm": [700, 200]}, 1, area(700, 200)),
        ({"between": ["wall", "deck"], "at": [1100, 500, 60], "arm": [700, 200]}, 1, area(700, 200)),
        ({"between": ["beam", "deck"], "at": [700, -80, -80], "arm": [250, 400]}, 1, area(250, 400)),
    ],
)  # fmt: skip
def test_a_bracket_fills_the_corner_between_any_two(bracket, count, each):
    model = seat(bracket)
    found = [row.weight.mass for row in model.weigh().parts if row.part.role == "bracket"]
    assert found == pytest.approx([each * 10 * STEEL] * count, rel=1e-3)
    assert_sound(model, most=6)
    if "at" in bracket:
        low, high = bounds(model, of_role(model, "bracket")[0]).T
        assert ((low - 6 < bracket["at"]) & (bracket["at"] < high + 6)).all()


def test_a_bracket_on_a_raking_strut_follows_its_angle():
    strut = {"profile": "SHS100x100x6", "start": [-1000, 900, -8], "end": [-200, 900, 792], "web": "up"}
    model = seat({"between": ["strut", "deck"], "at": [-700, 900, 60], "arm": 300}, strut=strut)
    (bracket,) = of_role(model, "bracket")
    toe, angle = 15, math.pi / 4
    corners = [0, 300, 300 + toe * 1j, (300 - toe * 1j) * np.exp(1j * angle), 300 * np.exp(1j * angle)]
    assert bracket.shape.outline.area == pytest.approx((np.conj(corners) @ np.roll(corners, -1)).imag / 2, rel=1e-3)


def test_brackets_stiffen_what_they_stand_between():
    push = {"kind": "force", "on": "post", "at": [0, 0, 1000], "force": [0, "10 kN", 0]}
    model = seat({"between": ["post", "deck"], "arm": 500, "flange": 60})
    model = model.changed({"case.c": {"supports": {"kind": "clamped", "on": "deck"}, "loads": push}})
    stiff, bare = (each.solve(mesh_size=200).cases[0] for each in (model, model.changed({"bracket.B.arm": 100})))
    assert mesh_quality(stiff.model.mesh).pieces == 1
    assert stiff.max_displacement < 0.6 * bare.max_displacement


@pytest.mark.parametrize(
    ("bracket", "words"),
    [
        ({"between": ["post", "wall"]}, "finds no corner"),
        ({"between": ["wall", "deck"]}, "give a point in the bracket"),
        ({"between": ["post", "dek"]}, r"between\[1\].*did you mean 'deck'"),
        ({"between": ["post", "deck"], "arm": 1200}, "arm: has no room"),
        ({"between": ["post", "deck"], "repeat": {"count": 2, "step": [0, 0, 100]}}, "at: is missing"),
        ({"between": ["post", "deck"], "at": [300, 0, 50], "repeat": {"count": 2, "step": [0, 0, 3000]}}, "repeat 2"),
        ({"between": ["post", "deck"], "at": [300, 0, 50], "repeat": {"count": 2, "step": [0, 1.4, 0]}}, "one place"),
        ({"between": ["post", "deck"], "assembly": "post"}, "rename one"),
    ],
)
def test_a_bracket_without_a_corner_is_refused(bracket, words):
    with pytest.raises(InputError, match=words):
        seat(bracket)


def test_the_cranes_reactions_balance_and_its_pedestal_has_the_stress_of_a_beam():
    case = hullsmith.load(TEMPLATES / "crane_seat.toml").solve(mesh_size=200).cases[0]
    model, reactions = case.model, case.response.reactions
    points = model.mesh.points
    moment = (np.cross(points - (39_600, 4200, 9500), reactions[:, :3]) + reactions[:, 3:]).sum(axis=0)
    assert case.reaction == pytest.approx((0, 0, 120e3), abs=0.01)
    assert moment == pytest.approx((-300e6, 0, 0), abs=100)
    assert mesh_quality(model.mesh).pieces == 1
    block, stresses = model.mesh.shells[0], case.response.stresses.shells[0]
    is_own = np.array([part.component == "pedestal" for part in model.owners(block)])[block.source]
    # The hard spots over the carlings die away within one and a half diameters.
    is_away = is_own & (np.abs(points[block.nodes, 2].mean(axis=1) - 8850) < 250)
    section, modulus = math.pi / 4 * (1016**2 - 984**2), math.pi / 32 * (1016**4 - 984**4) / 1016
    assert stresses.membrane_von_mises[is_away].max() == pytest.approx(300e6 / modulus + 120e3 / section, rel=0.03)
