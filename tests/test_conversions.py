"""Lengthening and sponsons."""

import numpy as np
import pytest
import trimesh
from support import STEEL, TEMPLATES, assert_sound

import hullsmith
from hullsmith import InputError
from hullsmith.analysis.fe.quality import mesh_quality
from hullsmith.models.hull.merging import merged

SEA = 1025e-9
SHIP = {"length": "12 m", "breadth": "4 m", "depth": "2 m", "draught": "1 m", "frame_spacing": 500}
LIGHTSHIP = {"mass": "20 t", "cog": ["6 m", 0, "1 m"]}
CUT = {"at": "fr 13", "length": "2 m"}
BLOCK = {
    "bottom": {"plating": 8, "longitudinals": {"profile": "FB100x8", "spacing": 1000}},
    "side": 8,
    "deck": 6,
    "web_frames": {"spacing": "2 fr", "profile": "T200x8+80x8"},
}
SECTION = [[2000, 400], [3000, 400], [3000, 2000], [2000, 2000]]
SPONSON = {"x": [3000, 9000], "section": SECTION, "mirror": True, "plating": 8}
SPONSON |= {
    "stiffeners": {"profile": "FB80x8", "spacing": 500, "along": "x"},
    "webs": {"thickness": 6, "spacing": 2000},
}


def ship(**tables):
    return hullsmith.from_tables({"ship": SHIP} | tables)


def sums(model, *loads):
    case = model.changed({"case.c": {"supports": "free", "loads": list(loads)}}).solve(mesh_size=700).cases[0]
    assert mesh_quality(case.model.mesh).pieces == 1
    return [each.resultant for each in case.sums]


def test_the_example_gains_its_buoyancy_as_deadweight(run):
    found = run("weigh", TEMPLATES / "lengthening.toml", "--json").json
    lightship, added = found["lightship"], found["change"]["added_kg"]
    plug, sponsons = 10.8 * 15 * 2.7, 2 * 36 * 1.5 * 2.2
    old = 15 * (60 * 2.7 - 6 * 2.3 / 2 - 7.2 * 2.7 + 7.2 * 2.7**2 / 2.8 / 2)
    assert lightship["hull_after"]["displacement_kg"] / 1025 == pytest.approx(old + plug + sponsons)
    assert old + plug + sponsons == pytest.approx(2850.5, abs=0.05)
    assert lightship["deadweight_lost_kg"] == pytest.approx(added - 1025 * (plug + sponsons))
    moment = 420e3 * 29_500 + 200e3 * 10_800 + added * 36_000
    assert lightship["after"]["cog_mm"][0] == pytest.approx(moment / (420e3 + added))
    assert (lightship["hull_after"]["length_mm"], lightship["verdict"]) == (70_800, "re-incline")


def test_a_lengthened_box_floats_as_a_longer_box():
    model = ship(
        lightship=LIGHTSHIP, lengthening=CUT | {"at": "fr 12"}, items={"plug": {"mass": "4 t", "cog": [7000, 0, 1000]}}
    )
    statement = model.lightship()
    assert (statement.before.draught, statement.after.draught) == pytest.approx((20e3 / SEA / 48e6, 24e3 / SEA / 56e6))
    assert statement.after.trim == pytest.approx(0, abs=0.01)  # half of her lies forward of the cut
    assert statement.sinkage == pytest.approx((48e9 + 4e3 / SEA) / 56e6 - 1000)
    assert any("10 t of the lightship" in note for note in statement.notes)


def test_the_weight_curve_has_none_of_the_old_ship_in_the_plug():
    model = ship(
        lightship=LIGHTSHIP, lengthening=CUT | {"forward_mass": "8 t"}, block={"P": BLOCK | {"x": [6500, 8500]}}
    )
    case = model.girder().cases[0]
    behind, plug = np.r_[0, case.mass.cumsum()], model.weigh().added.mass
    assert np.interp([6400, 8600, 14_000], case.edges, behind) == pytest.approx(
        [11_800, 12_200 + plug, 20_000 + plug], rel=0.01
    )


def test_old_steel_and_a_plug_are_the_ship_that_was_built_long():
    wall = {"plating": 7, "stiffeners": {"profile": "FB80x8", "spacing": 1000}}
    old = {"block": {"H": BLOCK | {"x": [4500, 9500], "status": "existing"}}}
    old["bulkhead"] = {"B": wall | {"at": "fr 17", "status": "existing"}}
    load = {"c": {"supports": {"kind": "plane", "x": 4500}, "loads": "self_weight"}}
    cut = ship(lengthening=CUT, case=load, **old | {"block": old["block"] | {"P": BLOCK | {"x": ["fr 13", "fr 17"]}}})
    long = ship(
        ship=SHIP | {"length": "14 m"},
        case=load,
        block={"H": BLOCK | {"x": [4500, 11_500]}},
        bulkhead={"B": wall | {"at": "fr 21"}},
    )
    found, expected = cut.weigh().steel, long.weigh().steel
    assert (found.mass, *found.centre) == pytest.approx((expected.mass, *expected.centre), rel=1e-9, abs=1e-6)
    one, other = (each.solve(mesh_size=500).cases[0].max_displacement for each in (cut, long))
    assert one == pytest.approx(other, rel=0.02)
    assert cut.girder(7500).section.inertia == pytest.approx(long.girder(7500).section.inertia)
    assert cut.assembly("before").toCompound().BoundingBox().xmax == pytest.approx(9500)
    assert not cut.notes
    assert_sound(cut, most=5)


def test_old_things_go_by_the_old_frames_and_new_things_by_the_new():
    frames = [{"to": 14, "spacing": 500}, {"spacing": 400}]
    items = [{"mass": "1 t", "x": "fr 20", "status": status} for status in ("existing", "removed", "new")]
    items.append({"mass": "1 t", "extent": [5500, 9500], "status": "existing"})
    walls = {
        status: {"status": status, "at": at, "plating": 8} for status, at in (("existing", "fr 20"), ("new", "fr 25"))
    }
    model = ship(ship=SHIP | {"frame_spacing": frames}, lengthening=CUT, items={"I": items}, bulkhead=walls)
    assert [row.weight.coordinates[0] for row in model.weigh().items] == [11_400, 11_400, 9800, 7500 + 0.75 * 2000]
    assert [part.shape.box.high[0] for part in model.parts] == [11_400, 11_800]
    assert model.length("fr 24") == 11_400
    assert any("2 m of the plug" in note for note in model.notes)


def test_a_plug_in_a_curved_shell_meets_the_old_plates(tmp_path):
    rows = [(x, y, z) for x, half in ((0, 2), (6, 1.8), (12, 0.6)) for y, z in ((0, 0), (half * 0.7, 0), (half, 2))]
    (tmp_path / "h.csv").write_text("x (m),y (m),z (m)\n" + "\n".join(",".join(map(str, row)) for row in rows))
    shell = {"bottom": 8, "side": {"plating": 8, "longitudinals": {"profile": "FB80x8", "at": 1000}}, "deck": 8}
    tables = {"hull": {"form": "offsets", "file": str(tmp_path / "h.csv")}}
    old = {"H": shell | {"status": "existing", "x": [5000, 8000]}}
    before, after = (
        ship(block=old, **tables),
        ship(block=old | {"P": shell | {"x": [6500, 8500]}}, lengthening=CUT, **tables),
    )
    assert any(part.is_faired_plate for part in before.parts)
    assert after.weigh().of_status("existing").mass == pytest.approx(before.weigh().steel.mass, rel=1e-3)
    gain = after.hydrostatics([1000])[0].volume - before.hydrostatics([1000])[0].volume
    strip = after.changed({"tank.T": {"x": [6500, 8500], "z": [0, 1000]}}).tanks()[0].capacity
    assert gain == pytest.approx(strip, rel=1e-4)
    assert any("not parallel at the cut" in note for note in after.notes)
    whole = after.changed({"tank.T": {"x": [5000, 10_000], "z": [0, 1000]}}).tanks()[0].capacity
    assert sums(after, "sea")[0][2] == pytest.approx(whole * SEA * 9.81, rel=0.005)


def test_sponsons_add_their_buoyancy_steel_and_stiffness():
    bare, wide = (ship(block={"H": BLOCK | {"x": [0, 12_000]}}, **more) for more in ({}, {"sponson": {"S": SPONSON}}))
    (row,) = wide.hydrostatics([1000])
    assert row.volume == pytest.approx(48e9 + 2 * 6000 * 1000 * 600, rel=1e-5)
    assert row.wetted_area == pytest.approx(48e6 + 32e6 + 2 * (6e6 + 2 * 0.6e6), rel=1e-5)
    inertia = 12_000 * 4000**3 / 12 + 2 * (6000 * 1000**3 / 12 + 6e6 * 2500**2)
    assert row.kmt - row.kb == pytest.approx(inertia / row.volume, rel=1e-5)
    plating = [each.weight.mass for each in wide.weigh().parts if each.part.role == "plating"]
    assert sum(plating) == pytest.approx(2 * (6000 * 3600 + 2 * 1.6e6) * 8 * STEEL, rel=0.005)
    gain = wide.girder(5000).section.area - bare.girder(5000).section.area
    assert gain == pytest.approx(2 * (3600 * 8 + 4 * 80 * 8), rel=0.005)
    assert not [
        part for part in wide.changed({"ship.block_coefficient": 1}).check("bki").unchecked if part.role == "plating"
    ]
    assert_sound(wide, most=8)


def test_the_sea_stays_out_of_a_sponson_and_a_tank_is_in_it_or_in_the_hull():
    tanks = {"WING": {"x": [3000, 6000], "y": [1900, 3000]}, "HOLD": {"y": [-9000, 9000]}}
    sponson = SPONSON | {"mirror": False, "bulkheads": 6000}
    model = ship(block={"H": BLOCK | {"x": [0, 12_000], "ends": 8}}, sponson={"S": sponson}, tank=tanks)
    assert [tank.capacity for tank in model.tanks()] == pytest.approx([3000 * 1000 * 1600, 96e9], rel=1e-4)
    found = sums(model, "sea", *({"kind": "tank", "tank": name} for name in tanks))
    weights = np.array([48e9 + 3.6e9, -4.8e9, -96e9]) * SEA * 9.81
    assert np.array(found) == pytest.approx(np.outer(weights, (0, 0, 1)), rel=1e-3, abs=1)


def test_sponsons_end_to_end_share_a_wall_and_float_as_one():
    pair = ship(sponson={"A": SPONSON | {"x": [3000, 5000]}, "B": SPONSON | {"x": [5000, 9000]}})
    assert len([part for part in pair.parts if part.role == "plating" and "_end/" in part.id]) == 2 * 3
    found, expected = (each.hydrostatics()[-1] for each in (pair, ship(sponson={"S": SPONSON})))
    assert (found.volume, found.wetted_area) == pytest.approx((expected.volume, expected.wetted_area), rel=1e-5)
    assert found.waterplane_area == pytest.approx(48e6 + 12e6, rel=1e-5)


def test_a_web_frame_that_the_plug_leaves_out_is_noted_and_no_other():
    blocks = {"H": BLOCK | {"x": [4500, 9500], "status": "existing"}, "P": BLOCK | {"x": [6100, 8100]}}
    (note,) = ship(block=blocks, lengthening=CUT | {"at": 6100}).notes
    assert "P and H meet so near x = 8000" in note


def test_a_sponson_on_a_bilge_floats_as_a_boolean_library_finds():
    section = [[1000, 200], [2600, 700], [2600, 1500], [1000, 1500]]
    model = ship(hull={"bilge_radius": 800}, sponson={"S": SPONSON | {"section": section, "mirror": False}})
    corners = [(x, y, z) for x in (3000, 9000) for y, z in section]
    bodies = [model._structure.hull.triangles(), trimesh.convex.convex_hull(corners).triangles]
    whole = trimesh.Trimesh(**trimesh.triangles.to_kwargs(merged(bodies)))
    (row,) = model.hydrostatics([1999.999])
    assert (row.volume, row.wetted_area + 48e6) == pytest.approx((whole.volume, whole.area), rel=1e-5)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"lengthening": CUT | {"at": "13 m"}}, "lengthening.at: found 13000 mm"),
        ({"lengthening": CUT, "hull": {"form": "cylinder", "diameter": "12 m"}}, "this hull is round"),
        ({"lengthening": CUT | {"forward_mass": "19 t"}, "lightship": LIGHTSHIP}, "forward_mass: is 95 %"),
        ({"sponson": {"S": SPONSON | {"section": [[y + 300, z] for y, z in SECTION]}}}, "stands 300 mm off the hull"),
        ({"sponson": {"S": SPONSON | {"section": [[y - 1000, z] for y, z in SECTION]}}}, "lies within the hull"),
        ({"sponson": {"S": SPONSON | {"section": [[2, 0.4], [3, 0.4], [3, 2]]}}}, "A bare length is in mm"),
        ({"sponson": {"S": SPONSON | {"section": [SECTION[each] for each in (0, 2, 1, 3)]}}}, "crosses itself"),
        ({"lengthening": CUT, "sponson": {"S": SPONSON | {"status": "existing"}}}, "sponson.S: is cut open"),
        ({"sponson": {"S": SPONSON | {"x": [3000, 13_000]}}}, "x: reaches beyond the hull"),
    ],
)
def test_a_conversion_that_cannot_be_made_is_refused(tables, words):
    with pytest.raises(InputError, match=words):
        ship(**tables).weigh()
