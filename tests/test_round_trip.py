"""Each example's own OCX, imported again, is the same structure to the FE solver."""

import pytest
from support import SHORTENED, TEMPLATES

import hullsmith
from hullsmith.analysis.fe.quality import mesh_quality


def hung_from(**plane):
    return {"supports": {"kind": "plane", **plane}, "loads": "self_weight"}


def pressed(component):
    """To starboard only, since OCX has no door to hand its load to the opening's rim."""
    load = {"kind": "pressure", "on": f"{component}.plating", "y": [-9000, 1000], "values": "10 kPa"}
    return {"supports": "clamped", "loads": load}


EXAMPLES = [
    ("bulkhead", 150, "beams", pressed),
    ("bulkhead", 150, "shells", pressed),
    ("tanker", 150, "beams", pressed),
    ("tanker_variants", 200, "shells", pressed),
    ("corrugated", 300, "beams", lambda _: hung_from(y=0)),
    ("double_bottom", 300, "beams", lambda _: hung_from(x="16.8 m")),
    ("forebody", 250, "beams", lambda _: hung_from(x="49.2 m")),
    ("barge", 900, "beams", lambda _: hung_from(x="15 m")),
    ("cargo_ship", 700, "beams", lambda _: hung_from(y=0)),
    ("cottage", 500, "beams", lambda _: hung_from(x=0)),
    ("buoy", 600, "beams", lambda _: hung_from(x=0)),
    ("container_ship", 1000, "beams", lambda _: hung_from(x="9.6 m")),
    ("deck_barge", 1200, "beams", lambda _: hung_from(x="7.2 m")),
    ("lengthening", 1500, "beams", lambda _: hung_from(x="36.3 m")),
    ("crane_seat", 500, "beams", lambda _: hung_from(x="36 m")),
    ("bulk_carrier", 1200, "beams", lambda _: hung_from(y=0)),
]
# Steel that is curved both ways comes back as masses, which have no stiffness.
FAIRED = {"workboat", "s175_forebody"}


def test_every_example_is_tried():
    assert {each[0] for each in EXAMPLES} | FAIRED == {path.stem for path in TEMPLATES.glob("*.toml")}


@pytest.mark.parametrize(("name", "size", "stiffeners", "case"), EXAMPLES, ids=[f"{a} {c}" for a, _, c, _ in EXAMPLES])
def test_an_example_comes_back_in_one_piece_and_as_stiff(tmp_path, name, size, stiffeners, case):
    source = hullsmith.load(TEMPLATES / f"{name}.toml", SHORTENED.get(name, {}) | {"case": {"c": case("BHD")}})
    file = source.export(tmp_path / "ship.3docx")
    imported = hullsmith.from_tables({"ocx": {"S": {"file": str(file)}}, "case": {"c": case("S")}})
    expected, found = (each.solve(mesh_size=size, stiffeners=stiffeners).cases[0] for each in (source, imported))
    assert mesh_quality(found.model.mesh).pieces == 1
    assert found.max_displacement == pytest.approx(expected.max_displacement, rel=0.03)
