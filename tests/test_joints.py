"""Steel that touches is joined, in the mesh and in the welds."""

import pytest
from support import INPUTS, shared

import hullsmith
from hullsmith.analysis.fe.quality import mesh_quality


def solved(name, changes=None, **options):
    return hullsmith.load(INPUTS / f"{name}.toml", changes or {}).solve(**options).cases[0]


@pytest.mark.parametrize("stiffeners", ["beams", "shells"])
@pytest.mark.parametrize(("z", "web"), [(1005, "up"), (995, "down")])
def test_a_bar_on_either_face_works_with_its_plate(stiffeners, z, web):
    """The same steel, with the moulded plane put on that face, needs no joining."""
    bar = {"profile.S.start": [0, 500, z], "profile.S.end": [2000, 500, z], "profile.S.web": web}
    moulded = bar | {"plate.P.z": z, "plate.P.side": "down" if web == "up" else "up"}
    on_face, on_plane = (solved("face", each, stiffeners=stiffeners).max_displacement for each in (bar, moulded))
    assert on_face == pytest.approx(on_plane, rel=0.01)
    assert round(on_face) == 4


def test_a_plate_that_stands_on_a_deck_hands_it_its_load():
    case = solved("stands_on_deck")
    assert case.reaction == pytest.approx((0, 0, 10_000), abs=1e-3)
    assert mesh_quality(case.model.mesh).pieces == 1


def test_imported_plates_that_end_on_each_others_faces_are_one():
    moulded = solved("faces", {"ocx.S.file": "faces_moulded.3docx"}).max_displacement
    assert solved("faces").max_displacement == pytest.approx(moulded, rel=1e-3)
    assert round(moulded) == 148


def test_a_bar_that_is_clear_of_the_plate_stays_loose():
    clear = {"profile.S.start": [0, 500, 1010], "profile.S.end": [2000, 500, 1010]}
    assert mesh_quality(solved("face", clear).model.mesh).pieces == 2


def test_a_bulkhead_is_welded_to_a_hull_that_is_a_form_only(run):
    found = run("estimate", INPUTS / "weld.toml", "--json").json
    assert found["fillet_welds_m"] == pytest.approx(2 * 7 * 5 + 2 * 2 * (8 + 5), rel=0.002)


@pytest.mark.parametrize("size", [250, 400, 600])
def test_a_faceted_edge_leaves_no_sliver(size):
    case = solved("sliver", mesh_size=size)
    assert mesh_quality(case.model.mesh).greatest_angle < 178
    assert case.max_von_mises < 600
    assert case.applied[0] == pytest.approx(8082.5e3, rel=1e-4)


def test_a_shipyards_block_is_one_piece():
    model = hullsmith.from_tables({"ocx": {"S": {"file": str(shared("data", "ocx", "TC11_prostep.3docx"))}}})
    assert mesh_quality(model.mesh(mesh_size=500).mesh).pieces == 1
