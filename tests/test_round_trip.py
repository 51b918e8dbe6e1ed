"""Each example's own OCX, imported again, is valid, weighs the same, and is the same structure to the FE solver."""

import pytest
from lxml import etree
from support import SHORTENED, TEMPLATES, shared

import hullsmith
from hullsmith.analysis.fe.quality import mesh_quality


def hung_from(**plane):
    return {"supports": {"kind": "plane", **plane}, "loads": "self_weight"}


def pressed(component):
    """To starboard only, since OCX has no door to hand its load to the opening's rim."""
    load = {"kind": "pressure", "on": f"{component}.plating", "y": [-9000, 1000], "values": "10 kPa"}
    return {"supports": "clamped", "loads": load}


HATCH = {"x": ["fr 64", "fr 68"], "y": [-4200, 4200]}
TWEEN_DECK = {
    "at": 5300, "plating": 9, "beams": {"profile": "L200x100x12", "spacing": "1 fr"}, "hatches": HATCH,
    "girders": {"profile": "T600x12+300x18", "at": [-4200, 4200]},
}  # fmt: skip
# Its steel repeats along the ship.
SHORTER = {
    "crane_seat": {"gauging.deck.thickness": 9},  # OCX has the steel as built
    "cargo_ship": {
        "parameters.fore": "fr 72",
        "block.HOLD.pillars.at": HATCH["x"],
        "block.HOLD.deck.hatches.x": HATCH["x"],
        "block.HOLD.tween_decks": [TWEEN_DECK],
    },
}
EXAMPLES = [
    ("bulkhead", 150, "beams", pressed),
    ("bulkhead", 150, "shells", pressed),
    ("tanker", 150, "beams", pressed),
    ("tanker_variants", 200, "shells", pressed),
    ("corrugated", 300, "beams", lambda _: hung_from(y=0)),
    ("double_bottom", 300, "beams", lambda _: hung_from(x="16.8 m")),
    ("forebody", 250, "beams", lambda _: hung_from(x="49.2 m")),
    ("barge", 900, "beams", lambda _: hung_from(x="15 m")),
    ("cargo_ship", 400, "beams", lambda _: hung_from(y=0)),
    ("cottage", 500, "beams", lambda _: hung_from(x=0)),
    ("buoy", 600, "beams", lambda _: hung_from(x=0)),
    ("container_ship", 1000, "beams", lambda _: hung_from(x="9.6 m")),
    ("deck_barge", 1200, "beams", lambda _: hung_from(x="7.2 m")),
    ("lengthening", 1500, "beams", lambda _: hung_from(x="36.3 m")),
    ("crane_seat", 500, "beams", lambda _: hung_from(x="36 m")),
    ("bulk_carrier", 1200, "beams", lambda _: hung_from(y=0)),
    ("workboat", 300, "beams", lambda _: hung_from(x="19.5 m")),
    ("s175_forebody", 300, "beams", lambda _: hung_from(x="140 m")),
]


def test_every_example_is_tried():
    assert {each[0] for each in EXAMPLES} == {path.stem for path in TEMPLATES.glob("*.toml")}


@pytest.mark.parametrize(("name", "size", "stiffeners", "case"), EXAMPLES, ids=[f"{a} {c}" for a, _, c, _ in EXAMPLES])
def test_an_example_comes_back_in_one_piece_and_as_stiff(tmp_path, name, size, stiffeners, case):
    source = hullsmith.load(
        TEMPLATES / f"{name}.toml", (SHORTENED | SHORTER).get(name, {}) | {"case": {"c": case("BHD")}}
    )
    file = source.export(tmp_path / "ship.3docx")
    imported = hullsmith.from_tables({"ocx": {"S": {"file": str(file)}}, "case": {"c": case("S")}})
    own, back = source.weigh().steel, imported.weigh()
    assert not back.items
    assert back.steel.mass == pytest.approx(own.mass, rel=1e-3)
    assert back.steel.centre == pytest.approx(own.centre, abs=1.0)
    expected, found = (each.solve(mesh_size=size, stiffeners=stiffeners).cases[0] for each in (source, imported))
    assert mesh_quality(found.model.mesh).pieces == 1
    assert found.max_displacement == pytest.approx(expected.max_displacement, rel=0.03)
    schema = etree.XMLSchema(etree.parse(shared("data", "ocx", "schema", "OCX_Schema_3.1.0.xsd")))
    schema.assertValid(etree.parse(file))
