"""The shell and its members on shaped hulls, against closed forms and against the prismatic block."""

import math
import re
from collections import Counter

import numpy as np
import pytest
from hulls import DEPTH, LENGTH, wigley
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from scipy.integrate import quad
from ship_forms import chined, plated, round_bilged
from small_ships import framed, on_wigley
from support import STEEL, TEMPLATES, assert_sound, bounds, inspect, masses, of_role

import hullsmith
from hullsmith.models.derived import solids
from hullsmith.models.mould.chines import circle_through

SHELL = {"bottom": 10, "side": 10}


def shell_mass(model):
    return sum(sum(masses(model, role)) for role in ("bottom", "bilge", "side"))


def face_kinds(model, parts):
    return {face.geomType() for part in parts for face in model.solid(part).Faces()}


def prism(section, length=9.0):
    return [(x, y, z) for x in (0, length / 2, length) for y, z in section]


def round_section(beam=4.0, depth=4.0, radius=1.5):
    turns = np.linspace(0, np.pi / 2, 13)
    return [
        (0, 0),
        *zip(beam - radius + radius * np.sin(turns), radius - radius * np.cos(turns), strict=True),
        (beam, depth),
    ]


def test_a_raked_barge_weighs_its_area_and_is_all_flat():
    bare = {"x": [0, "60 m"], **SHELL, "deck": 12, "ends": 10}
    model = hullsmith.load(TEMPLATES / "deck_barge.toml", {"block.HULL": bare, "bulkhead": {}, "case": {}})
    bottom = 15 * (math.hypot(6, 2.3) + 46.8 + math.hypot(7.2, 2.8))
    sides, ends = 2 * (60 * 3.5 - 6 * 2.3 / 2 - 7.2 * 2.8 / 2), 15 * (1.2 + 0.7)
    assert shell_mass(model) == pytest.approx((bottom + sides + ends) * 1e6 * 10 * STEEL, rel=1e-5)
    assert sum(masses(model, "deck")) == pytest.approx(60e3 * 15e3 * 12 * STEEL, rel=1e-5)
    assert face_kinds(model, model.parts) == {"PLANE"}


def test_a_wigley_hull_weighs_its_area(tmp_path):
    x, z = np.meshgrid(np.linspace(0, LENGTH, 1201), np.linspace(0, DEPTH, 601), indexing="ij")
    along, up = np.gradient(wigley(x, z), x[:, 0], z[0])
    area = 2 * np.trapezoid(np.trapezoid(np.sqrt(1 + along**2 + up**2), z[0]), x[:, 0])
    model = on_wigley(tmp_path, block={"H": {"x": [0, "60 m"], **SHELL}})
    assert shell_mass(model) == pytest.approx(area * 1e6 * 10 * STEEL, rel=5e-3)
    assert model.weigh().total.centre[:2] == pytest.approx((30_000, 0), abs=5)
    assert all(len(model.solid(part).Faces()) < 12 for part in model.parts)
    assert "BSPLINE" in face_kinds(model, model.parts)


def test_a_prism_from_offsets_is_the_prismatic_block(tmp_path):
    block = {
        "x": [1200, 7800],
        "bottom": {"plating": 10, "frames": framed("HP160x8")},
        "side": {"plating": 9, "frames": framed("HP160x8")},
        "deck": {"plating": 8, "longitudinals": {"profile": "L100x75x8", "spacing": 700}},
    }
    ship = {"breadth": 8000, "depth": 4000, "frame_spacing": 600}
    shaped = plated(tmp_path, prism(round_section()), block, ship, camber=160)
    plain = hullsmith.from_tables({"ship": ship, "hull": {"bilge_radius": 1500, "camber": 160}, "block": {"H": block}})
    assert shaped.weigh().total.mass == pytest.approx(plain.weigh().total.mass, rel=2e-3)
    assert shaped.weigh().total.centre == pytest.approx(plain.weigh().total.centre, abs=4)
    for role in ("bottom", "bilge", "side", "deck"):
        assert sum(masses(shaped, role)) == pytest.approx(sum(masses(plain, role)), rel=2e-3), role
        assert face_kinds(shaped, of_role(shaped, role)) == face_kinds(plain, of_role(plain, role)), role


def test_a_bent_frame_is_one_part_as_long_as_its_centroid(tmp_path):
    block = {
        "x": [20_000, 22_000],
        "side": {"plating": 8, "frames": {"profile": "FB200x10", "at": [21_000]}},
    }
    block["bottom"] = {"plating": 8, "frames": block["side"]["frames"]}
    model = on_wigley(tmp_path, block={"H": block})
    frames = [part for part in model.parts if "frame" in part.role]
    assert set(Counter(part.id.rsplit("/", 1)[-1] for part in frames).values()) == {1}
    slope = 2 * float(wigley(21, 4)) / 4
    girth = 1000 * (quad(lambda z: math.hypot(1, slope * (1 - z / 4)), 0, 4)[0] + 2)
    # The centroid's line is shorter by the turn of the section, and by the mitre at the keel.
    length = girth - 100 * math.atan(slope) - 100 / slope
    found = sum(model.solid(part).Volume() for part in frames)
    assert found == pytest.approx(2 * length * 2000, rel=2e-3)


def test_seams_run_along_the_chine_and_the_deck_has_sheer_and_camber(tmp_path):
    model = plated(tmp_path, chined(), {**SHELL, "deck": 6, "ends": 7}, camber=100, fair="none")
    amidships = [part for part in model.parts if bounds(model, part)[0, 0] < 5000 < bounds(model, part)[0, 1]]
    cut = {
        role: np.array([bounds(model, part) for part in amidships if part.role == role])
        for role in ("bottom", "side", "deck")
    }
    assert cut["bottom"][:, 1].max() == pytest.approx(1750, abs=5)
    assert cut["side"][:, 2].min() == pytest.approx(400, abs=5)
    assert cut["deck"][:, 2].max() == pytest.approx(2200 + 100 + 6, abs=1)
    assert 2500 < max(bounds(model, part)[2, 1] for part in of_role(model, "deck")) < 2520
    transom = [row for row in model.weigh().parts if "/end_fr0/" in row.part.id]
    half = 1575 * 400 / 2 + (1575 + 1800) / 2 * (2230 - 670)
    assert sum(row.weight.mass for row in transom) == pytest.approx(
        (2 * half + 2 / 3 * 3600 * 81) * 7 * STEEL, rel=0.01
    )


def test_an_open_end_and_a_sheer_that_is_cut_off_are_noted(tmp_path):
    notes = " ".join(plated(tmp_path, chined(), SHELL, {"depth": 2200}).notes)
    assert "is left open; `ends` plates it" in notes
    assert "with hull.camber, which may be 0, they follow the sheer" in notes


def test_a_hatch_takes_its_area_from_a_curved_deck(tmp_path):
    def deck(**keys):
        return plated(tmp_path, chined(), {"x": [6000, 11_000], "deck": {"plating": 6, **keys}}, camber=60)

    hatch = {"x": [7000, 9000], "y": [-600, 600], "radius": 200}
    taken = sum(masses(deck(), "deck")) - sum(masses(deck(hatches=hatch), "deck"))
    assert taken == pytest.approx((2000 * 1200 - (4 - math.pi) * 200**2) * 6 * STEEL, rel=5e-3)
    framing = {
        "hatches": hatch | {"coaming": {"height": 400, "thickness": 8}},
        "beams": {"profile": "FB80x8", "spacing": 1200},
    }
    assert_sound(deck(**framing), most=8)


def test_a_cut_out_parts_curved_steel_and_loses_none(tmp_path):
    block = {"x": [45_000, 48_000], "status": "existing", "side": {"plating": 8, "frames": framed("HP140x7")}}
    whole = plated(tmp_path, round_bilged(), block)
    region = {"x": [45_900, 47_100], "y": [0, 6000], "z": [3000, 4000]}
    cut = whole.changed({"cut_out.C": region})
    removed = np.array([bounds(cut, part) for part in cut.parts if part.status == "removed"])
    assert removed[:, 2].min() == pytest.approx(3000, abs=25)
    assert removed[:, 2].max() == pytest.approx(4000, abs=25)
    assert {part.role for part in cut.parts if part.status == "removed"} == {"side", "frame"}
    assert cut.weigh().total.mass + cut.weigh().removed.mass == pytest.approx(whole.weigh().total.mass, rel=5e-4)


def test_frames_end_on_a_hopper(tmp_path):
    x = [39_000, 41_400]
    hopper = {"x": x, "line": [[2500, 0], [5200, 2700]], "mirror": True, "watertight": True, "side": "down"}
    hopper |= {"plating": 8, "webs": {"thickness": 8, "at": [40_200]}}
    block = {"x": x, "bottom": 9, "side": {"plating": 8, "frames": framed("HP140x7")}, "knees": True}
    model = plated(tmp_path, round_bilged(), block, more={"panel": {"P": hopper}})
    feet = np.array([bounds(model, part)[2, 0] for part in of_role(model, "frame")])
    assert feet.min() > 2000
    assert_sound(model, most=8)


@pytest.mark.parametrize(
    ("section", "words"),
    [
        ([(0, 2), (1, 2), (1.5, 0), (3, 0), (3, 3)], None),
        ([(1, 3), (1, 0), (3, 0), (3, 3)], "end the block short of that"),
    ],
    ids=["tunnel", "twin hulls"],
)
def test_a_hull_in_two_pieces_is_refused_and_a_tunnel_is_plated(tmp_path, section, words):
    if words:
        with pytest.raises(hullsmith.InputError, match=words):
            plated(tmp_path, prism(section), SHELL).weigh()
    else:
        girth = np.hypot(*np.diff(section, axis=0).T).sum()
        found = shell_mass(plated(tmp_path, prism(section), SHELL))
        assert found == pytest.approx(2 * girth * 9e6 * 10 * STEEL, rel=3e-3)


def test_flat_arcs_and_names_come_back_from_step(tmp_path):
    block = {"x": [2000, 4000], "knees": True, "deck": {"plating": 6, "beams": framed("HP100x6")}}
    block |= {"side": {"plating": 7, "frames": framed("HP100x7")}}
    changes = {"block": {"10E+00": block}, "bulkhead.BHD.at": "fr 7", "case": {}}
    model = hullsmith.load(TEMPLATES / "workboat.toml", changes)
    path = model.export(tmp_path / "boat.step")
    assert b"'10E\\X2\\002B\\X0\\00'" in path.read_bytes()
    assert inspect("check_step", path, "--sample", 1)["mass_kg"] == pytest.approx(model.weigh().total.mass, rel=1e-5)


def test_a_boolean_that_goes_wrong_is_refused_by_name(monkeypatch):
    monkeypatch.setattr(solids.cq.Solid, "intersect", lambda whole, *_, **__: whole)
    bar = {"profile": "FB333x11", "start": [0, 0, 0], "end": [1777, 0, 0], "web": "up", "ends": "sniped"}
    with pytest.raises(hullsmith.InputError, match=r"BAR.*no sound solid"):
        hullsmith.from_tables({"profile": {"BAR": bar}}).weigh()


def raked(chamfer):
    section = [(0, 0), (4 - chamfer, 0), (4, chamfer), (4, 3.5)]
    return [*prism(section, 25), *((30, y, 2.6 + min(z, 0.9)) for y, z in section)]


@pytest.mark.parametrize("chamfer", [0.2, 0.4])
def test_both_edges_of_a_small_chamfer_are_chines(tmp_path, chamfer):
    model = plated(tmp_path, raked(chamfer), {"x": [22_000, 28_000], "bottom": 12, "side": 12}, fair="none")
    assert face_kinds(model, model.parts) == {"PLANE"}
    flat = [part for part in of_role(model, "bottom") if bounds(model, part)[2, 1] < 0.01]
    assert sum(model.solid(part).Volume() for part in flat) == pytest.approx(3000 * 2000 * (4 - chamfer) * 12, rel=1e-6)


def test_a_flat_bottom_with_turned_up_edges_is_no_arc():
    y = np.linspace(-4000, 4000, 161)
    assert not circle_through(np.column_stack([y, np.maximum(np.abs(y) - 3600, 0) / 4]))


def test_the_note_counts_the_rounding_of_a_bilge(tmp_path):
    model = plated(tmp_path, prism(round_section()), SHELL, fair="none")
    sag = 1500 * (1 - math.cos(math.pi / 48))
    assert sag / 2 < float(re.search(r"within ([\d.]+) mm", " ".join(model.notes))[1]) < sag


def test_the_halves_of_a_mitre_meet(tmp_path):
    block = {"x": [8000, 11_000], "bottom": {"plating": 8, "frames": framed("FB150x10")}}
    model = plated(tmp_path, chined(deadrise=0.25), block, fair="none")
    reaches = [np.abs(bounds(model, part)[1]).min() for part in of_role(model, "frame")]
    tops = [sorted(abs(each.Y) for each in model.solid(part).Vertices())[3] for part in of_role(model, "frame")]
    assert len(tops) >= 8
    assert max(reaches + tops) < 0.1


@pytest.mark.parametrize("rows", [chined(), round_bilged(24.0, 3.0, 3.0, 1.0)], ids=["chined", "round"])
def test_a_renewal_puts_back_what_came_out_and_no_more(tmp_path, rows):
    shell = {"bottom": 8, "side": 8, "deck": 6}
    more = {
        "block": {"OLD": {"x": [7000, 11_000], "status": "existing", **shell}, "NEW": {"x": [8000, 10_000], **shell}},
        "cut_out": {"C": {"x": [8300, 9500], "y": [700, 5000], "z": [300, 4000]}},
    }
    model = plated(tmp_path, rows, {}, more=more, camber=80)
    assert model.weigh().added.mass == pytest.approx(model.weigh().removed.mass, rel=2e-3)
    mesh = model.mesh(mesh_size=400).mesh
    assert mesh.pieces().max() == 0
    assert mesh.mass == pytest.approx(model.weigh().total.mass, rel=0.01)


def test_a_frame_that_two_blocks_leave_out_is_noted():
    def notes(joint, **more):
        keys = {"side": {"plating": 8, "frames": framed("FB100x10")}}
        blocks = {"A": {"x": [0, joint], **keys}, "B": {"x": [joint, 3000], **keys}}
        ship = {"breadth": 4000, "depth": 2000, "frame_spacing": 600}
        return " ".join(hullsmith.from_tables({"ship": ship, "block": blocks, **more}).notes)

    assert "A and B meet so near x = 1200 mm that neither has its frame there" in notes(1300)
    assert not notes(1500)
    assert "neither" not in notes(1200, bulkhead={"W": {"at": 1200, "plating": 8}})


@pytest.mark.parametrize("profile", ["HP140x7", "L100x75x8", "RHS120x80x6"])
def test_each_faired_part_weighs_what_the_kernel_finds(tmp_path, profile):
    block = {"x": [47_000, 48_500], "bottom": 9, "side": {"plating": 8, "frames": framed(profile)}}
    model = plated(tmp_path, round_bilged(), block)
    for row in model.weigh().parts:
        exact = GProp_GProps()
        BRepGProp.VolumePropertiesGK_s(model.solid(row.part).wrapped, exact, 1e-7, False, True, True)
        assert row.weight.mass == pytest.approx(exact.Mass() * STEEL, rel=1e-5), row.part.id
        assert row.weight.centre == pytest.approx(exact.CentreOfMass().Coord(), abs=0.05), row.part.id


def test_a_trimmed_plate_weighs_its_middle_surface(tmp_path):
    """Of these seams and this hatch, the kernel's own quick integral is 1 % off for two plates."""
    deck = {"plating": 7, "hatches": {"x": [40_000, 45_000], "y": [-1500, 1500]}}
    block = {"bottom": [{"to": 900, "thickness": 11}, 9], "side": [{"to": 3000, "thickness": 11}, 9], "deck": deck}
    for row in plated(tmp_path, round_bilged(), block | {"x": [36_000, 54_000]}, camber=100).weigh().parts:
        assert row.weight.mass == pytest.approx(row.part.shape.volume * STEEL, rel=2e-3), row.part.id
