"""Cut-outs, items, the lightship statement, comparison and the estimate."""

import math

import pytest
from openpyxl import load_workbook
from support import PANEL, STEEL, TEMPLATES, assert_sound, shared

import hullsmith

OLD = PANEL + 'status = "existing"\nstiffeners = { profile = "FB100x10", spacing = 600 }\n'
BOX = '[ship]\nlength = "50 m"\nbreadth = "10 m"\ndepth = "5 m"\ndraught = "3 m"\n'
LIGHTSHIP = '[lightship]\nmass = "512.5 t"\ncog = ["25 m", 0, "3 m"]\n'


def test_the_published_ledger(run):
    found = run("weigh", shared("cases", "barge_ledger.toml"), "--json").json
    assert list(found["change"].values()) == pytest.approx([121_001.0, 29_963.0, 91_038.0], abs=0.05)
    assert found["lightship"]["change_percent"] == pytest.approx(13.41, abs=0.005)
    assert (found["lightship"]["after"]["cog_mm"], found["lightship"]["verdict"]) == (None, "re-incline")


def test_parts_are_cut_at_the_edge_of_a_region(model):
    built = model(OLD + "[cut_out.door]\ny = [900, 1500]\nz = [0, 1700]")
    weights = built.weigh()
    assert weights.removed.mass == pytest.approx((600 * 10 + 1000) * 1700 * STEEL)
    assert weights.removed.mass + weights.total.mass == pytest.approx(model(OLD).weigh().total.mass)
    assert model(OLD + '[cut_out.c]\nrole = "stiffener"').weigh().removed.mass == pytest.approx(4 * 2e6 * STEEL)
    assert_sound(built)


def test_an_insert_plate_fills_the_cut_out(model):
    insert = (
        "[plate.NEW]\nx = 0\nside = 'aft'\nthickness = 14\noutline = [[700, 400], [1700, 400], [1700, 900], [700, 900]]"
    )
    weights = model(OLD + '[cut_out.c]\nrole = "plating"\ny = [700, 1700]\nz = [400, 900]\n' + insert).weigh()
    assert weights.net == pytest.approx(1000 * 500 * 4 * STEEL)


@pytest.mark.parametrize("name", ["cargo_ship", "cottage"])
def test_curved_steel_is_conserved_by_a_cut_out(name):
    table = {"cargo_ship": "block.HOLD", "cottage": "cylinder.HULL"}[name]
    region = {"x": [45_100, 47_300] if name == "cargo_ship" else [7100, 9500], "y": [1000, 9000]}
    whole = hullsmith.load(TEMPLATES / f"{name}.toml", {f"{table}.status": "existing"})
    before, after = (
        each.weigh().of_status("existing", "removed").mass for each in (whole, whole.changed({"cut_out.c": region}))
    )
    assert after == pytest.approx(before, rel=2e-4)


def test_compare(run, write):
    before = write(PANEL + 'stiffeners = { profile = "FB100x10", at = [600, 1200] }')
    after = write(PANEL.replace("10", "12") + 'stiffeners = { profile = "FB100x10", at = [600, 1800, 2400] }')
    found = run("compare", before, after, "--json").json
    assert [len(found[kind]) for kind in ("added", "removed", "changed")] == [2, 1, 1]
    assert found["net_kg"] == pytest.approx((6e6 * 2 + 2e6) * STEEL)


LISTS = {
    "plain": "name,mass (kg),count,LCG (m),TCG (m),VCG (m),status\n"
    "Pump,1250.5,2,10,0,1.5,new\nTank,400,1,20,0,3,removed\n",
    "units in a row": "name,mass,count,LCG,TCG,VCG,status\n,kg,,m,m,m\n"
    "Pump,1250.5,2,10,0,1.5,new\nTank,400,1,20,0,3,removed\n",
    "continental": "Weights\r\n\r\nSTATUS;Qty;Item;Weight [t];x [mm];y [mm];z [mm]\r\n"
    "New;2;Pump;1,2505;10 000;0;1.500\r\n"
    "Removed;1;Tank;0,4;20 000;0;3.000\r\n;;Total;2,901\r\n",
    "units in the cells": "name\ttotal weight\tcount\tx\ty\tz\tstatus\nPump\t2,501.0 kg\t2\t10 m\t0 m\t1.5 m\tadded\n"
    "Tank\t400 kg\t1\t20 m\t0 m\t3 m\tremoved\n",
}


@pytest.mark.parametrize("name", LISTS)
def test_item_lists_as_people_save_them(model, tmp_path, name):
    (tmp_path / "Größen.csv").write_text(LISTS[name], encoding="utf-8-sig")
    weights = model("[items.I]\nfile = '.\\größen.csv'").weigh()
    assert (weights.added.mass, weights.removed.mass) == pytest.approx((2501, 400))
    assert weights.added.centre == pytest.approx((10_000, 0, 1500))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,mass\nPump,12", "row 2, column 2: 12 has no unit"),
        ('name,mass (kg)\nPump,"1,250"', "may mean 1250 or 1.250"),
        ("name,mass (kg),cuont\nPump,12,3", "did you mean 'count'"),
        ("name,mass (kg),count\nPump,,3", "row 2: needs a mass"),
        ("name,mass (kg)\nPump,12,5", "3 cells under 2 headings"),
    ],
)
def test_an_unclear_list_is_refused(run, write, tmp_path, text, words):
    (tmp_path / "i.csv").write_text(text)
    assert words in run("weigh", write('[items.I]\nfile = "i.csv"')).refusal


def test_allowances_stand_on_their_own_lines(model):
    text = '[items.bar]\nprofile = "FB100x10"\nlength = "100 m"\nz = 500\n[items.pump]\nmass = "215 kg"\nz = 500\n'
    weights = model(text + '[allowances]\nwelds = "2 %"\nmargin = "10 %"').weigh()
    assert [row.weight.mass for row in weights.items] == pytest.approx([785, 215, 15.7, 101.57])
    assert (weights.total.centre, weights.total.coordinates) == (None, (None, None, pytest.approx(500)))


@pytest.mark.parametrize(
    ("tonnes", "z", "verdict"), [(2, 3, "within limits"), (8, 3, "amend"), (11, 3, "re-incline"), (2, 12, "re-incline")]
)
def test_the_statement_of_a_box(run, write, tonnes, z, verdict):
    text = BOX + LIGHTSHIP + f'[items.crane]\nmass = "{tonnes} t"\ncog = ["25 m", 0, "{z} m"]'
    found = run("weigh", write(text), "--json").json["lightship"]
    draught, kg = (512.5 + tonnes) / 512.5, (512.5 * 3 + tonnes * z) / (512.5 + tonnes)
    assert (found["verdict"], found["deadweight_lost_kg"]) == (verdict, pytest.approx(1000 * tonnes))
    assert found["draught_change_mm"] == pytest.approx(1000 * (draught - 1))
    assert found["afloat_after"]["gm_mm"] == pytest.approx(1000 * (draught / 2 + 100 / 12 / draught - kg))


def test_the_estimate_by_hand(run, write, tmp_path):
    text = BOX + PANEL.replace("plating = 10", "plating = [{ to = 900, thickness = 10 }, 10]")
    text += 'stiffeners = { profile = "FB100x10", spacing = 600 }\n[estimate]\nanodes = { area = "216 m2" }\n'
    text += 'rates = { steel_per_tonne = 500, weld_per_metre = 2, tax = "6 %" }'
    found = run("estimate", write(text), "--json", "-o", tmp_path / "e.xlsx").json
    stiffeners, foot = 4 * 2, 3
    assert (found["butt_welds_m"], found["fillet_welds_m"]) == pytest.approx((3, 2 * (stiffeners + foot)), rel=0.005)
    assert found["paint_wetted_m2"] == pytest.approx(500 + 2 * 60 * 3)
    assert found["anodes_kg"] == pytest.approx(145.4, abs=0.05)
    assert found["cost"] == pytest.approx((0.5338 * 500 + 25 * 2) * 1.06, rel=1e-3)
    assert [cell.value for cell in load_workbook(tmp_path / "e.xlsx")["Cost"]["E"]][1::3] == ["=B2*D2", "=SUM(E2:E4)"]


def test_the_cottage_has_the_published_figures():
    cottage = hullsmith.load(TEMPLATES / "cottage.toml")
    estimate = cottage.estimate()
    assert (estimate.equipment_number, sum(estimate.power.values())) == pytest.approx((587.17, 117.7), abs=0.01)
    assert [tank.capacity / 1e9 for tank in cottage.tanks()[:2]] == pytest.approx([371.1, 10.6], abs=0.02)
    assert cottage.tanks()[0].free_surface_moment(0.5) == pytest.approx(
        math.pi / 4 * (9000**4 - 1500**4) * 1025e-9, rel=1e-4
    )
