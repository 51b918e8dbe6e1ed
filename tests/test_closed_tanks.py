"""Whatever bounds a closed tank, the pressure on its steel adds up to the weight of its contents."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import PRISMS, SHIPS, pick, table
from support import TEMPLATES

import hullsmith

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
