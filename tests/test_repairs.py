"""Rounded cut-outs, renewals, and gauged steel."""

import math

import numpy as np
import pytest
from support import STEEL, assert_sound, bounds, of_role

import hullsmith
from hullsmith import InputError
from hullsmith.analysis.fe.quality import mesh_quality
from hullsmith.models.geometry.placement import transverse_plane

SHIP = {"length": "60 m", "breadth": "4 m", "depth": "3 m", "draught": "2 m", "block_coefficient": 0.8}
SHIP |= {"frame_spacing": 600}
HOLD = {
    "status": "existing",
    "x": [0, 4800],
    "bottom": 10,
    "side": 10,
    "deck": {"plating": 9, "longitudinals": {"profile": "FB150x10", "spacing": 1000}},
    "web_frames": {"at": [1200, 3600], "deck": "T300x10+100x12"},
}
DECK_LOAD = {"c": {"supports": "clamped", "loads": {"kind": "deck", "at": 3000, "value": "10 kPa"}}}
PLATE = {"status": "existing", "z": 0, "thickness": 10, "outline": [[0, 0], [2000, 0], [2000, 2000], [0, 2000]]}
PATCH = {"role": "deck", "x": [1800, 3000], "y": [-800, 800]}
ON_DECK = [[-500, 3009], [500, 3009], [0, 3500]]


def hold(**tables):
    return hullsmith.from_tables({"ship": SHIP, "block": {"H": HOLD}} | tables)


def deflection(model, size=300):
    case = model.solve(mesh_size=size).cases[0]
    assert mesh_quality(case.model.mesh).pieces == 1
    return case.max_displacement


@pytest.mark.parametrize(
    ("keys", "area"),
    [
        (PATCH | {"radius": 200}, 1200 * 1600 - (4 - math.pi) * 200**2),
        (PATCH | {"y": [-600, 600], "radius": 600}, math.pi * 600**2),
        # With three extents the corners are rounded in the plane of the plating, though y is the longest.
        ({"role": "side", "x": [1800, 2700], "y": [0, 9000], "z": [1000, 1900], "radius": 450}, math.pi * 450**2),
    ],
)
def test_a_rounded_cut_out_takes_its_area_and_a_renewal_puts_it_back(keys, area):
    model = hold(cut_out={"C": keys | {"renew": {"thickness": 20, "steel": "DH36"}}})
    weights, (new,) = model.weigh(), [part for part in model.parts if part.status == "new"]
    assert weights.removed.mass == pytest.approx(area * (9 if keys["role"] == "deck" else 10) * STEEL)
    assert weights.added.mass == pytest.approx(area * 20 * STEEL)
    assert (new.material.name, new.assembly, new.mark[:2]) == ("DH36", "C", "C-")
    assert len(new.shape.outline.circles) >= 2
    assert_sound(model, most=4)


def test_steel_renewed_as_built_changes_no_mass_stiffness_or_check():
    whole = hold(case=DECK_LOAD)
    renewed = hold(
        case=DECK_LOAD, cut_out={"C": {"x": [600, 3000], "y": [-700, 1500], "z": [2000, 4000], "renew": True}}
    )
    assert {part.role for part in renewed.parts if part.status == "new"} == {"deck", "longitudinal", "deck_transverse"}
    assert renewed.weigh().net == pytest.approx(0, abs=1e-6)
    assert deflection(renewed) == pytest.approx(deflection(whole), rel=0.02)
    before, after = (model.changed({"rules.steel": "all"}).check("bki") for model in (whole, renewed))
    least = [
        {
            each.rule: round(each.actual / each.required, 3)
            for each in sorted(result.checks, key=lambda each: -each.actual / each.required)
        }
        for result in (before, after)
    ]
    assert least[0] == least[1]


def test_a_round_insert_in_a_curved_shell_has_the_area_of_its_circle_over_the_slope(tmp_path):
    rows = [(x, y, z) for x, half in ((0, 3), (6, 2.2), (12, 0.6)) for y, z in ((0, 0), (half * 0.8, 0), (half, 3))]
    (tmp_path / "h.csv").write_text("x (m),y (m),z (m)\n" + "\n".join(",".join(map(str, row)) for row in rows))
    cut = {"x": [3000, 4000], "y": [0, 4000], "z": [1000, 2000], "radius": 500, "renew": {"thickness": 16}}
    tables = {"hull": {"form": "offsets", "file": "h.csv"}, "cut_out": {"C": cut}}
    tables["block"] = {"H": {"status": "existing", "x": [2000, 5000], "side": 8}}
    model = hullsmith.from_tables(tables | {"ship": {"length": "12 m", "breadth": "6 m", "depth": "3 m"}}, tmp_path)
    new, *_ = (part for part in model.parts if part.status == "new")
    assert new.shape.is_faired
    hull = model._structure.hull
    aft, fore, foot, top = (
        hull.section(transverse_plane(x))[0].spans(1, z)[0][1]
        for x, z in ((3000, 1500), (4000, 1500), (3500, 1000), (3500, 2000))
    )
    area = math.pi * 500**2 * math.hypot(1, (fore - aft) / 1000, (top - foot) / 1000)
    assert (model.weigh().removed.mass, model.weigh().added.mass) == pytest.approx(
        area * STEEL * np.array([8, 16]), rel=3e-3
    )


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"cut_out": {"C": PATCH | {"radius": 700}}}, "radius: found 700 mm.*600 mm at most"),
        ({"cut_out": {"C": {"x": [0, 900], "radius": 100}}}, "give two of"),
        ({"cut_out": {"C": PATCH | {"role": "longitudinal", "renew": {"thickness": 12}}}}, "takes out none"),
        ({"cut_out": {"C": PATCH | {"renew": 12}}}, "write true"),
        ({"cut_out": {"H": PATCH | {"renew": True}}}, "rename one"),
        (
            {
                "cut_out": {"C": PATCH | {"renew": {"thickness": 20}}},
                "plate": {"P": {"status": "existing", "x": 2400, "thickness": 10, "outline": ON_DECK}},
            },
            "P/plate stands on the face",
        ),
        ({"gauging": {"G": {"role": "deck", "thickness": 12}}}, "found 12 mm, but H/deck/.* was built 9"),
        ({"gauging": {"G": {"role": "deck", "thickness": 8, "flange": 7}}}, "has no flange"),
        ({"gauging": {"G": {"role": "deck", "thickness": 8, "limit": {"dek": 0.2}}}}, "limit.dek: is no role"),
        ({"gauging": {"G": {"x": [9000, 9900], "thickness": 8}}}, "gauges nothing"),
        ({"gauging": {"G": {"thickness": 8}}}, "one thickness"),
    ],
)  # fmt: skip
def test_a_repair_that_cannot_be_made_is_refused(tables, words):
    with pytest.raises(InputError, match=words):
        hold(**tables)


def test_a_gauged_plate_bends_as_one_of_its_measured_thickness_and_keeps_its_faces():
    pressed = {"c": {"supports": "clamped", "loads": {"kind": "pressure", "on": "P", "values": "1 kPa"}}}
    model = hullsmith.from_tables(
        {"plate": {"P": PLATE}, "gauging": {"G": {"component": "P", "thickness": 6}}, "case": pressed}
    )
    rigidity = 206_000 * 6**3 / 12 / (1 - 0.3**2)
    assert deflection(model, 100) == pytest.approx(0.00126 * 1e-3 * 2000**4 / rigidity, rel=0.02)  # Timoshenko
    assert model.solid(model.parts[0]).BoundingBox().zlen == pytest.approx(10)


def test_what_stands_on_gauged_steel_stays_joined_to_it():
    bar = {"profile": "HEB100", "start": [600, 500, 3009], "end": [4200, 500, 3009], "web": "up"}
    model = hold(profile={"B": bar}, gauging={"G": {"role": "deck", "thickness": 5}}, case=DECK_LOAD)
    assert mesh_quality(model.mesh(mesh_size=600).mesh).pieces == 1


def test_gauged_steel_counts_as_steel_built_that_thin_would():
    gauging = {
        "D": {"role": "deck", "thickness": 7},
        "L": {"role": "longitudinal", "x": [1200, 4800], "thickness": 8},
        "A": {"role": "longitudinal", "x": [0, 1200], "thickness": 8},
        "T": {"role": "deck_transverse", "thickness": 8, "flange": 9},
    }
    thin = HOLD | {"deck": {"plating": 7, "longitudinals": {"profile": "FB150x8", "spacing": 1000}}}
    thin |= {"web_frames": {"at": [1200, 3600], "deck": "T300x8+100x9"}}
    tables = {"case": DECK_LOAD, "rules": {"steel": "all"}, "cut_out": {"C": PATCH | {"y": [1200, 1800]}}}
    gauged, built = hold(gauging=gauging, **tables), hold(block={"H": thin}, **tables)
    assert gauged.weigh().removed.mass == pytest.approx(1200 * 600 * 7 * STEEL)
    assert deflection(gauged) == pytest.approx(deflection(built), rel=0.02)
    one, other = (model.girder(600).section for model in (gauged, built))
    assert (one.area, one.inertia) == pytest.approx((other.area, other.inertia), rel=1e-3)
    for role in ("deck", "longitudinal", "deck_transverse"):
        found, expected = (
            {
                each.rule: each.actual
                for each in model.check("bki").checks
                if each.member in {part.member for part in of_role(model, role)}
            }
            for model in (gauged, built)
        )
        assert expected
        assert found == pytest.approx(expected, rel=0.02), role


def test_a_member_has_its_thinnest_reading_through_its_whole_depth(tmp_path):
    def moduli(gauging):
        checks = hold(gauging=gauging, rules={"steel": "all"}, block={"H": deep}).check("bki").checks
        return {
            round(each.actual) for each in checks if each.asks == "modulus" and "fr2/deck_transverse" in each.member
        }

    deep = HOLD | {"web_frames": {"at": [1200, 3600], "deck": "T700x10+200x15"}}
    (tmp_path / "t.csv").write_text(
        "x,y,z,role,t,flange\n1.2,.5,2.9,deck transverse,9.8,\n1.2,.5,2.4,deck transverse,5,\n1.2,.5,2.3,,,7"
    )
    whole = moduli({"G": {"role": "deck_transverse", "thickness": 5, "flange": 7}})
    halves = {"LOW": {"z": [2000, 2600], "thickness": 5, "flange": 7}, "UP": {"z": [2600, 3000], "thickness": 9.8}}
    assert len(whole) == 1
    assert moduli({name: keys | {"role": "deck_transverse"} for name, keys in halves.items()}) == whole
    assert moduli({"G": {"file": str(tmp_path / "t.csv"), "units": {"length": "m"}}}) == whole


@pytest.mark.parametrize("kind", ["step", "ocx"])
def test_an_imported_members_flange_is_gauged_with_its_web(tmp_path, kind):
    file = hold().export(tmp_path / {"step": "h.step", "ocx": "h.3docx"}[kind])
    keys = {"x": [1100, 1300], "z": [2600, 2990], "y": [-500, -200], "thickness": 6, "limit": 0.2}
    model = hullsmith.from_tables({"ship": SHIP, kind: {"S": {"file": str(file)}}, "gauging": {"G": keys}})
    assert sorted((row.built, row.gauged) for row in model.gauging().to_renew) == [(10, 6), (12, 8)]
    assert sorted(row.gauged for row in model.changed({"gauging.G.flange": 11}).gauging().rows) == [6, 11]
    with pytest.warns(UserWarning, match="as it was built"):
        model.export(tmp_path / "again.3docx")


def test_a_thick_reading_does_not_make_up_for_a_thin_one(tmp_path):
    (tmp_path / "t.csv").write_text("x (m),y (m),z (m),t\n2,.5,3,9.8\n2.1,.5,3,4.8")
    (row,) = hold(gauging={"G": {"file": str(tmp_path / "t.csv"), "limit": 0.2}}).gauging().rows
    assert (row.gauged, row.verdict) == (6.9, "renew")


def test_a_bilge_insert_has_its_own_extents_and_an_open_shell_is_noted():
    model = hold(hull={"bilge_radius": 1000}, cut_out={"C": {"role": "bilge", "x": [0, 1200], "y": [0, 3000]}})
    (gone,) = (part for part in model.parts if part.status == "removed")
    assert np.transpose(gone.shape.box) == pytest.approx(bounds(model, gone), abs=0.05)
    assert any("not replaced" in note for note in model.floating_notes)


READINGS = """Thickness measurement, hold 1
Frame;Off CL (m);Role;Original;Gauged P;Gauged S;Remarks
2;1,5;;9;8,8;7,5;
6;1,5;;9;6,9;8,6;pitted
6;1,6;;;7,1;;
4;1,0;longitudinal;11;7,0;-;
"""


def test_readings_stand_for_their_steel_up_to_half_way_to_the_next(tmp_path, run, write):
    (tmp_path / "utm.csv").write_text(READINGS, "utf-8")
    project = write("""
        [ship]
        breadth = "4 m"
        depth = "3 m"
        frame_spacing = 600
        [block.H]
        status = "existing"
        x = [0, 4800]
        deck = { plating = 9, longitudinals = { profile = "FB150x10", spacing = 1000 } }
        [gauging.UTM]
        file = "utm.csv"
        limit = { deck = "20 %", other = "25 %" }
    """)
    found = run("gauge", project, "--json", "-o", tmp_path / "out").json
    verdicts = sorted((row["gauged_mm"], row["verdict"]) for row in found["gauged"])
    assert verdicts == [(7.0, "renew"), (7.0, "renew"), (7.5, "substantial"), (8.6, "acceptable"), (8.8, "acceptable")]
    assert found["renew_kg"] == pytest.approx((2400 * 2000 * 9 + 4800 * 150 * 10) * STEEL)
    assert (found["ok"], found["ungauged_members"]) == (False, 2)
    assert any("row 6 has 11 mm" in note for note in found["notes"])
    assert any("'Remarks' are not read" in note for note in found["notes"])
    assert (tmp_path / "out" / "gauging.h_deck.png").exists()
    assert run("gauge", project, "--strict").code == 1


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("x (m),z (m),t\n2.4,1.5,9", "row 2: may be on H/side_.* give its y"),
        ("x (m),y (m),z (m),t\n2.4,0,1.5,9", "row 2: finds none of the steel"),
        ("x,y,t\n2.4,0,9", "row 2, column 1: 2.4 has no unit"),
        ("x (m),y (m),z (m),t\n2.4,.5,3,82", "row 2: found 82 mm"),
        ("x (m),y (m),z (m),t,role\n2.4,0,3,8,dek", "did you mean 'deck'"),
        ("x (m),y (m),z (m),t,role\n2.4,,3,8,deck", "anywhere across H/deck/.*give its y"),
        ("x (m),y (m),side,t\n2.4,-1,P,8", "is to starboard, but the reading is to port"),
        ("x (m),t\n2.4,8", "give two of its x, y and z"),
        ("name,t\nD1,8", "has no header"),
    ],
)
def test_a_reading_that_has_no_sure_place_is_refused(tmp_path, table, words):
    (tmp_path / "t.csv").write_text(table)
    with pytest.raises(InputError, match=words):
        hold(gauging={"G": {"file": str(tmp_path / "t.csv")}})
