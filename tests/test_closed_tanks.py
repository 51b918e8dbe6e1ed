"""Whatever bounds a closed tank, the pressure on its steel adds up to the weight of its contents."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import PRISMS, SHIPS, pick, table
from support import TEMPLATES

import hullsmith
from hullsmith.analysis.afloat.tanks import tank_notes

STOOLS = table({"height": st.integers(900, 1400), "thickness": 11}, width=st.integers(900, 1500))
CORRUGATED = table(
    {"plating": 10, "flange": st.integers(400, 900), "depth": st.integers(300, 800), "angle": pick([45, 64, 90])},
    direction=pick(["vertical", "horizontal"]),
    side=pick(["aft", "forward"]),
    lower_stool=STOOLS,
    upper_stool=STOOLS,
)
OFF = st.integers(-300, 300)


def assert_bears_its_contents(content, limits, filling, size):
    tank = {"T": limits | {"density": "1 t/m3"}}
    case = {"supports": "free", "loads": {"kind": "tank", "tank": "T", "filling": f"{filling} %"}}
    model = hullsmith.from_tables(content | {"tank": tank, "case": {"c": case}}, TEMPLATES)
    weight = model.tanks()[0].capacity * 1e-6 * 9.81 * filling / 100
    applied = model.solve(mesh_size=size).cases[0].applied
    assert np.linalg.norm(np.add(applied, (0, 0, weight))) < 0.005 * weight
    return model


@given(
    ship=SHIPS,
    hull=PRISMS,
    aft=CORRUGATED,
    fore=CORRUGATED | st.none(),
    off=st.tuples(OFF, OFF),
    filling=st.integers(20, 100),
)
def test_a_hold_between_any_bulkheads(ship, hull, aft, fore, off, filling):
    block = {"x": [0, 12_000], "bottom": 10, "side": 10, "deck": 10}
    content = {"ship": ship, "hull": hull, "block": {"H": block}, "corrugated_bulkhead": {"A": aft | {"at": 3000}}}
    if fore:
        content["corrugated_bulkhead"]["F"] = fore | {"at": 9000}
    else:
        content["bulkhead"] = {"F": {"at": 9000, "plating": 9}}
    assert_bears_its_contents(content, {"x": [3000 + off[0], 9000 + off[1]]}, filling, 400)


@given(frame=st.integers(25, 60), height=st.integers(900, 1400), off=OFF, filling=st.integers(20, 100))
def test_a_centre_tank_in_a_shaped_hull(frame, height, off, filling):
    x = [600 * frame, 600 * frame + 6000]
    content = {
        "ship": {"depth": 5500, "frame_spacing": 600},
        "hull": {"form": "offsets", "file": "forebody_offsets.csv"},
        "double_bottom": {"D": {"x": x, "height": height, "plating": 9}},
        "block": {"F": {"x": x, "tween_decks": {"at": 4000, "plating": 8}}},
        "bulkhead": {"T": {"at": x, "plating": 8}, "L": {"x": x, "at": [-1000, 1400], "plating": 8}},
    }
    limits = {"x": [x[0] + off, x[1]], "y": [-1000, 1400 - off], "z": [height, 4000 + off / 10]}
    model = assert_bears_its_contents(content, limits, filling, 500)
    assert model.tanks()[0].capacity == pytest.approx(6000 * 2400 * (4000 - height), rel=1e-6)


def test_a_stool_takes_its_own_volume_from_the_tank():
    """Half of every corrugation is the tank's, and so is a trapezoid less where the stool stands."""
    stool = {"height": 1500, "width": 1400, "thickness": 12}
    keys = {"at": 10_000, "plating": 12, "flange": 500, "depth": 600, "angle": 90, "lower_stool": stool}
    content = {"ship": {"breadth": 8000, "depth": 6000}, "corrugated_bulkhead": {"C": keys}}
    aft, fore = hullsmith.from_tables(
        content | {"tank": {"A": {"x": [0, 10_000]}, "F": {"x": [10_000, 20_000]}}}
    ).tanks()
    assert aft.capacity + fore.capacity == pytest.approx(8000 * (20_000 * 6000 - 1500 * (1400 + 600) / 2), rel=1e-3)


def hoppered(tanks, wing=(5000, 1200, 8000, 4200)):
    foot, low, side, high = wing
    plates = {
        name: {
            "thickness": 14,
            "watertight": True,
            "outline": [
                [0, way * foot, low],
                [16_000, way * foot, low],
                [16_000, way * side, high],
                [0, way * side, high],
            ],
        }
        for name, way in (("P", 1), ("S", -1))
    }
    return {
        "ship": {"breadth": 16_000, "depth": 10_000},
        "block": {"B": {"x": [0, 16_000], "bottom": 14, "side": 13, "deck": 12}},
        "double_bottom": {"D": {"x": [0, 16_000], "height": 1200, "plating": 14, "centre_girder": 12}},
        "bulkhead": {"C": {"at": [2000, 14_000], "plating": 12}},
        "plate": plates,
        "tank": tanks,
    }


@pytest.mark.parametrize("wing", [(5000, 1200, 8000, 4200), (5000, 10_000, 8000, 7000)], ids=["hopper", "topside"])
@pytest.mark.parametrize("more", [{}, {"z": [1200, 10_000], "y": [-8000, 8000]}], ids=["length alone", "all limits"])
def test_a_hold_ends_on_the_plates_that_shut_off_its_corners(wing, more):
    model = assert_bears_its_contents(hoppered({}, wing), {"x": [2000, 14_000]} | more, 90, 800)
    assert model.tanks()[0].capacity == pytest.approx(12_000 * (16_000 * 8800 - 3000**2))
    assert any("ends on P/plate, S/plate" in note for note in model.solve(mesh_size=800).notes)


def test_tanks_that_count_the_same_room_are_named():
    hold, wing = {"x": [2000, 14_000]}, {"x": [2000, 14_000], "y": [5000, 8000], "z": [1200, 4200]}
    apart, twice = (
        [
            note
            for note in tank_notes(hullsmith.from_tables(hoppered({"H": hold, "W": other})).tanks())
            if "overlap" in note
        ]
        for other in (wing, {"x": [12_000, 14_000], "y": [-2000, 2000], "z": [1200, 2200]})
    )
    assert (apart, twice) == ([], ["tanks H and W overlap by roughly 8 m3, which both count"])


@pytest.mark.parametrize("limit", [1000, 1500, 2500])
def test_a_wing_tank_follows_its_knuckled_bulkhead(limit):
    slope = [[0, 1000, 0], [6000, 1000, 0], [6000, 2500, 2000], [0, 2500, 2000]]
    content = {
        "ship": {"breadth": 8000, "depth": 5000},
        "block": {"H": {"x": [0, 6000], "bottom": 12, "side": 12, "deck": 12}},
        "bulkhead": {
            "B": {"at": [0, 6000], "plating": 12},
            "L": {"at": 2500, "x": [0, 6000], "z": [2000, 5000], "plating": 12},
        },
        "plate": {"S": {"thickness": 12, "watertight": True, "outline": slope}},
    }
    model = assert_bears_its_contents(content, {"x": [0, 6000], "y": [limit, 4000]}, 80, 500)
    assert model.tanks()[0].capacity == pytest.approx(6000 * (1500 * 5000 + 1500 * 2000 / 2))
