"""What each CAD system writes in its own way: frame tables, holes in ship coordinates, rims, wrong masses."""

import ezdxf
import pytest
from support import INPUTS, shared

import hullsmith


def imported(name, keys=None, **tables):
    return hullsmith.from_tables(
        {"ocx": {"S": {"file": str(INPUTS / "ocx" / f"{name}.3docx"), **(keys or {})}}, **tables}
    )


def changed(folder, name, *swaps):
    text = (INPUTS / "ocx" / f"{name}.3docx").read_text()
    for old, new in swaps:
        assert old in text
        text = text.replace(old, new)
    (path := folder / "m.3docx").write_text(text)
    return hullsmith.from_tables({"ocx": {"S": {"file": str(path)}}})


MASSES = {
    "hopper": 702.1, "hole_square": 433.3, "hole_round": 448.8, "hole_sloped": 423.9, "tunnel": 591.9, "stray": 471.0,
    "heavy_item": 1062.9, "turned_hole": 434.7,
}  # fmt: skip


@pytest.mark.parametrize(("name", "mass"), MASSES.items())
def test_each_is_solid_steel_of_its_own_area(name, mass):
    model = imported(name)
    assert not model.weigh().items
    assert model.weigh().steel.mass == pytest.approx(mass, abs=0.06)
    assert bool(model.notes) == (name in ("stray", "heavy_item"))


def test_a_wrong_mass_of_a_plate_without_a_shape_is_not_trusted(tmp_path):
    model = changed(tmp_path, "heavy_item", ('"1500 0 -800"', '"1900 0 -700"'))
    assert [row.weight.mass for row in model.weigh().items] == pytest.approx([591.9], abs=0.05)
    assert "1000 times" in model.notes[0]


def test_a_flat_rim_is_no_lid_where_the_surface_is_missing(tmp_path):
    model = changed(tmp_path, "hopper", ('<SurfaceRef localRef="SC"/>', ""))
    assert [row.weight.mass for row in model.weigh().items] == [702.1]
    undeclared = changed(tmp_path, "hopper", ('<NetArea numericvalue="8.9443" unit="m2"/>', ""))
    assert undeclared.weigh().steel.mass == pytest.approx(702.1, abs=0.05)


def test_a_hole_in_ship_coordinates_is_not_moved_again(tmp_path):
    place = '"0 0 0" unit="mm"/><PrimaryAxis direction="1 0 0"/><SecondaryAxis direction="0 1 0"'
    moved = '"7000 1300 1000" unit="mm"/><PrimaryAxis direction="0 1 0"/><SecondaryAxis direction="0 0 1"'
    assert changed(tmp_path, "hole_square", (place, moved)).weigh().steel.mass == pytest.approx(433.3, abs=0.05)


def test_one_of_several_frame_tables_is_taken_and_named():
    assert imported("frames").length("fr 6") == 4200
    assert "X0 (700 mm), X1 (500 mm); X0 is used" in imported("frames").notes[0]
    chosen = imported("frames", {"frame_table": "X1"})
    assert (chosen.length("fr 6"), chosen.notes) == (3000, ())
    assert not imported("frames", ship={"frame_spacing": 600}).notes
    with pytest.raises(hullsmith.InputError, match="no frame table 'X2'"):
        imported("frames", {"frame_table": "X2"}).length("fr 6")


def test_cadmatics_frames_lie_where_its_panels_say():
    """Its box ends 300 mm forward of frames 46 and 70, at 40 and 60 m."""
    model = hullsmith.from_tables({"ocx": {"S": {"file": str(shared("data", "ocx", "TC11_cadmatic.3docx"))}}})
    assert [model.length(f"fr {frame} + 300") for frame in (46, 70)] == pytest.approx([40_000, 60_000])


def test_a_transversal_panel_is_plating():
    assert [part.role for part in imported("role").parts] == ["plating"]
    # As a project file for version 0.5.0 names it.
    assert [part.status for part in imported("role", cut_out={"C": {"role": "plate"}}).parts] == ["removed"]


def test_a_turned_hole_is_drawn_with_its_own_size(tmp_path):
    drawing = ezdxf.readfile(imported("turned_hole").draw(tmp_path)[0])
    words = [each.dxf.text for layout in drawing.layouts for each in layout.query("TEXT")]
    assert [each for each in words if "×" in each and "600×900" in each and "R300" not in each]


def test_the_json_has_the_declared_masses(write, run):
    found = run("weigh", write(f"[ocx.S]\nfile = '{INPUTS / 'ocx' / 'heavy_item.3docx'}'"), "--json").json["imported"]
    assert (found["declared_kg"], found["mass_kg"]) == pytest.approx((1_062_900, 1062.9), abs=0.05)
    assert [each["part"] for each in found["off"]] == ["S/B/P1", "S/TUNNEL/P1"]
    assert (found["kinds"][0]["count"], found["without_shape"]) == (2, [])


@pytest.mark.parametrize("name", ["TC10_3dexperience", "TC11_cadmatic", "TC11_prostep", "TC13_aveva"])
def test_a_real_file_is_all_solids_of_the_declared_mass(name, write, run):
    found = run("weigh", write(f"[ocx.S]\nfile = '{shared('data', 'ocx', f'{name}.3docx')}'"), "--json").json[
        "imported"
    ]
    assert abs(found["difference_percent"]) < 0.2
    assert not found["off"] + found["without_shape"]


def test_free_forms_go_out_as_they_came_in_and_are_meshed(tmp_path):
    """Among them are a cone, a closed ring along a spline and a twisted bar, on 25 plates that stand apart."""
    model = hullsmith.from_tables({"ocx": {"S": {"file": str(shared("data", "ocx", "TC10_3dexperience.3docx"))}}})
    back = hullsmith.from_tables({"ocx": {"S": {"file": str(model.export(tmp_path / "m.3docx"))}}})
    assert back.weigh().steel.mass == pytest.approx(model.weigh().steel.mass, rel=1e-4)
    mesh = back.mesh(mesh_size=200, stiffeners="shells").mesh
    assert (mesh.pieces().max() + 1, mesh.mass) == (25, pytest.approx(model.weigh().steel.mass, rel=0.01))
