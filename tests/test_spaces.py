"""What lies on each side of the plating, and what each load adds up to."""

import itertools

import pytest
from support import INPUTS

import hullsmith

WATER = 1025e-9 * 9.81
SHIP = {"length": 40_000, "breadth": 8000, "depth": 6000, "draught": 3000}
CORRUGATED = {"at": 10_000, "plating": 12, "flange": 700, "depth": 600, "angle": 60}
# The liquid's push on a wall of the ship's whole section.
THRUST = WATER * 8000 * 6000**2 / 2


def solved(loads, supports="clamped", size=500, **tables):
    case = {"c": {"supports": supports, "loads": loads}}
    return hullsmith.from_tables({"ship": SHIP, "case": case} | tables).solve(mesh_size=size)


def tank_load(tank, **tables):
    return solved({"kind": "tank", "tank": "T"}, tank={"T": tank}, **tables).cases[0].applied


def test_a_tank_loads_the_whole_of_a_corrugated_bulkhead(run):
    cases = run("solve", INPUTS / "corr_tank.toml", "--mesh-size", 300, "--json").json["cases"]
    pushes = {case["name"]: round(case["applied_n"][0] / 1000) for case in cases}
    assert pushes == {"by_pressure": 1448, "aft": 1448, "fwd": -1448, "test_on": 2648, "test_tank": 2648}


@pytest.mark.parametrize("limit", [9500, 10_000, 10_300, 10_600, 11_100])
@pytest.mark.parametrize(
    "keys",
    [
        {"angle": 90},
        {"direction": "horizontal"},
        {"side": "aft", "at": 10_600},
        {"lower_stool": {"height": 1500, "width": 1400, "thickness": 12}},
    ],
    ids=["square", "horizontal", "aft", "stool"],
)
def test_any_limit_near_a_corrugation_means_that_bulkhead(keys, limit):
    tables = {"corrugated_bulkhead": {"C": CORRUGATED | keys}}
    assert tank_load({"x": [2000, limit]}, **tables)[0] == pytest.approx(THRUST, rel=0.005)
    assert tank_load({"x": [limit, 18_000]}, **tables)[0] == pytest.approx(-THRUST, rel=0.005)
    checks = hullsmith.from_tables({"ship": SHIP, "tank": {"T": {"x": [2000, limit]}}} | tables).check("bki").checks
    assert any("12 B.3" in check.rule for check in checks)


def test_a_limit_on_the_wet_face_finds_its_bulkhead():
    (case,) = hullsmith.load(INPUTS / "tank_off.toml").solve(mesh_size=300).cases
    aft, fore = (max(each.membrane for each in case.members if each.part.place == at) for at in ("x2000", "x10000"))
    assert fore == pytest.approx(aft, rel=0.02)


def test_a_sloped_bulkhead_bears_the_liquid_over_it():
    corners = [[9000, -4000, 0], [9000, 4000, 0], [11_000, 4000, 6000], [11_000, -4000, 6000]]
    plate = {"P": {"thickness": 20, "outline": corners, "watertight": True}}
    found = tank_load({"x": [2000, 10_000]}, plate=plate)
    assert found == pytest.approx((THRUST, 0, -WATER * 8000 * 2000 * 6000 / 2), rel=0.005, abs=1)


def test_a_hopper_tank_ends_at_its_sloped_plate():
    corners = [[0, 2000, 0], [5000, 2000, 0], [5000, 4000, 2000], [0, 4000, 2000]]
    plate = {"P": {"thickness": 20, "outline": corners, "watertight": True}}
    push = WATER * 5000 * 2000**2 / 2
    found = tank_load({"x": [0, 5000], "y": [2000, 4000], "z": [0, 2000]}, plate=plate)
    assert found == pytest.approx((0, -push, push), rel=0.005, abs=1)


@pytest.mark.parametrize("filling", ["100 %", "40 %"])
def test_a_closed_tank_bears_the_weight_of_its_contents(filling):
    """One bulkhead's corrugations take from the tank what the other's give."""
    block = {"H": {"x": [8000, 20_000], "bottom": 20, "side": 20, "deck": 20}}
    tables = {"block": block, "corrugated_bulkhead": {"C": CORRUGATED | {"at": [10_000, 18_000]}}}
    load = {"kind": "tank", "tank": "T", "filling": filling}
    solution = solved(load, tank={"T": {"x": [10_000, 18_000]}}, **tables)
    weight = WATER * 8000 * 8000 * 6000 * float(filling[:-1]) / 100
    assert solution.cases[0].applied == pytest.approx((0, 0, -weight), abs=0.005 * weight)
    assert solution.cases[0].sums[0].upward == pytest.approx(-weight)
    assert not [note for note in solution.notes if "not closed" in note]


HOLD = {
    "block": {"H": {"x": [0, 12_000], "bottom": 20, "side": 20, "deck": 20}},
    "bulkhead": {"B": {"at": [2000, 10_000], "plating": 30}},
}


def test_limits_that_find_no_steel_are_named_even_where_their_loads_would_cancel():
    tables = HOLD | {"tank": {"T": {"x": [3000, 9000]}}}
    notes = solved({"kind": "tank_test", "tank": "T"}, **tables).notes
    assert any("finds no steel at x = 3000 or x = 9000 mm" in note for note in notes)
    floating = solved({"kind": "condition", "condition": "k"}, condition={"k": {"tanks": {"T": "50 %"}}}, **tables)
    assert any("finds no steel at x = 3000 or x = 9000 mm" in note for note in floating.notes)
    ship = {"ship": SHIP | {"block_coefficient": 0.9}}
    assumed = hullsmith.from_tables(ship | tables).check("bki").assumptions
    assert "tank T has no boundary in the model at x = 3000 or x = 9000 mm" in assumed


@pytest.mark.parametrize("miss", [-100, 100, 400])
def test_limits_that_just_miss_their_bulkheads_mean_them(miss):
    def results(tank):
        tables = HOLD | {"tank": {"T": tank}}
        checks = hullsmith.from_tables({"ship": SHIP | {"block_coefficient": 0.9}} | tables).check("bki").checks
        case = solved({"kind": "tank_test", "tank": "T"}, **tables).cases[0]
        return [case.max_displacement, case.applied[2], *(each.required for each in checks)]

    missed = results({"x": [2000 + miss, 10_000 - miss], "z": [0, 5980]})
    assert missed == pytest.approx(results({"x": [2000, 10_000]}))


@pytest.mark.parametrize("side", ["forward", "aft"])
def test_a_pressure_on_a_corrugated_bulkhead_loads_its_stools_too(side):
    stools = {
        "lower_stool": {"height": 1500, "width": 1400, "thickness": 12},
        "upper_stool": {"height": 800, "thickness": 12},
    }
    tables = {"corrugated_bulkhead": {"C": CORRUGATED | stools | {"side": side}}}
    tables["tank"] = {"T": {"x": [2000, 10_000] if side == "forward" else [10_000, 18_000]}}
    by_name, by_tank = (
        solved({"kind": "tank_test"} | where, **tables).cases[0] for where in ({"on": "C"}, {"tank": "T"})
    )
    assert abs(by_name.applied[0]) == pytest.approx(THRUST + 0.025 * 8000 * 6000, rel=1e-3)
    assert by_name.max_displacement == pytest.approx(by_tank.max_displacement, rel=1e-3)


def test_a_side_plate_that_just_misses_the_form_is_named():
    bottom = {"z": 0, "outline": [[0, -4000], [6000, -4000], [6000, 4000], [0, 4000]]}
    side = {"y": 3900, "outline": [[0, 0], [6000, 0], [6000, 4000], [0, 4000]]}
    plates = {name: keys | {"thickness": 30, "watertight": True} for name, keys in (("B", bottom), ("S", side))}
    assert any("S/plate lies over 50 mm inside the hull form" in note for note in solved("sea", plate=plates).notes)


@pytest.mark.parametrize("order", [1, -1])
def test_the_sea_acts_on_a_free_plate_in_the_hulls_surface(order):
    corners = [[0, -4000, 0], [6000, -4000, 0], [6000, 4000, 0], [0, 4000, 0]][::order]
    (case,) = solved("sea", plate={"P": {"thickness": 20, "outline": corners, "watertight": True}}).cases
    assert (case.applied[2], case.sums[0].upward) == pytest.approx((WATER * 6000 * 8000 * 3000,) * 2)


def test_a_shell_that_misses_its_buoyancy_says_so():
    sides = {"H": {"x": [0, 6000], "side": 20, "deck": 20}}
    assert any("has 1448 kN of buoyancy" in note for note in solved("sea", block=sides).notes)


@pytest.mark.parametrize("command", [("solve", "--mesh-size", 1000), ("stability",)])
def test_steel_outside_the_hull_form_is_named(run, command):
    ran = run(command[0], INPUTS / "outside_hull.toml", *command[1:])
    assert "SIDE/y-7200/strake1 and 5 more lie outside the hull form" in ran.err


def test_the_order_of_its_corners_does_not_turn_a_pressure_round(run):
    (case,) = run("solve", INPUTS / "winding.toml", "--json").json["cases"]
    assert case["applied_n"] == pytest.approx([0, 0, 40_000])
    assert [each["direction"] for each in case["loads"]] == ["up", "up"]
    corners = [[0, 0, 0], [2000, 500, 0], [2000, 500, 1000], [0, 0, 1000]]
    for start, order in itertools.product(range(4), (1, -1)):
        plate = {"P": {"thickness": 10, "outline": (corners[start:] + corners[:start])[::order]}}
        found = solved({"kind": "pressure", "on": "P", "values": "10 kPa"}, plate=plate).cases[0].applied
        assert found == pytest.approx((5000, -20_000, 0), abs=1e-3)


@pytest.mark.parametrize(("web", "upward"), [("down", -20_000), ("up", 20_000)])
def test_a_free_plate_is_pushed_toward_its_stiffener(web, upward):
    (case,) = hullsmith.load(INPUTS / "free_plate.toml", {"profile.S.web": web}).solve().cases
    assert (case.applied[2], case.sums[0].direction) == (pytest.approx(upward), web)


def test_loaded_steel_that_a_support_holds_all_over_is_named():
    block = {"H": {"x": [0, 6000], "bottom": 20, "side": 20, "deck": 20}}
    held, free = (solved("sea", supports, block=block).notes for supports in ({"kind": "plane", "z": 0}, "clamped"))
    assert any("H/bottom/strake1 is loaded but held all over" in note for note in held)
    assert not any("held all over" in note for note in free)


@pytest.mark.parametrize(("thickness", "is_beyond"), [(4, True), (10, False)])
def test_a_deflection_beyond_linear_theory_is_named(thickness, is_beyond):
    """A clamped strip's steepest slope is 0.008 p l³ / D: 0.13 and 0.0085 here."""
    plate = {"P": {"thickness": thickness, "z": 1000, "outline": [[0, 0], [6000, 0], [6000, 1000], [0, 1000]]}}
    notes = solved({"kind": "pressure", "on": "P", "values": "20 kPa"}, size=100, plate=plate).notes
    assert any("beyond linear theory" in note for note in notes) == is_beyond


def test_a_partition_near_the_side_does_not_take_the_place_of_the_shell():
    bulkheads = HOLD["bulkhead"] | {"L": {"at": 3700, "x": [2000, 3000], "plating": 10}}
    found = tank_load({"x": [2000, 10_000], "y": [-4000, 4000]}, block=HOLD["block"], bulkhead=bulkheads)
    assert found == pytest.approx((0, 0, -WATER * 8000 * 8000 * 6000), abs=1000)
