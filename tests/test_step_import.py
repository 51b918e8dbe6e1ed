"""Existing steel from STEP: solids that plain cadquery makes, with sizes and masses in closed form, and our own."""

import math
from collections import Counter

import cadquery as cq
import numpy as np
import pytest
from lxml import etree
from support import STEEL, TEMPLATES, shared

import hullsmith
from hullsmith.analysis.fe.quality import mesh_quality
from hullsmith.errors import InputError

INCH = 25.4
ASKEW = cq.Location((1200, -700, 300), (1, 2, 3), 37)


def box(x, y, z):
    return cq.Solid.makeBox(x[1] - x[0], y[1] - y[0], z[1] - z[0], (x[0], y[0], z[0]))


def along_x(corners, length):
    return cq.Workplane("YZ").polyline(corners).close().extrude(length).val()


def panel():
    """10 x 6 ft of 3/8 in plate with a hole, two flat bars, an angle, and a tee across them that they end on."""
    plate = box((0, 120), (0, 72), (-0.375, 0)).cut(cq.Solid.makeCylinder(4, 2, (30, 27, -1)))
    angle = [(54, 0), (54.25, 0), (54.25, 4.75), (57, 4.75), (57, 5), (54, 5)]
    tee = [(59.75, 0), (60.25, 0), (60.25, 12), (63, 12), (63, 12.5), (57, 12.5), (57, 12), (59.75, 12)]
    solids = {"plate": plate, "girder": cq.Workplane("XZ").polyline(tee).close().extrude(-72).val()}
    for start in (0, 60.25):
        solids |= {f"flat {y} {start}": box((start, start + 59.75), (y, y + 0.5), (0, 4)) for y in (18, 36)}
        solids[f"angle {start}"] = along_x(angle, 59.75).translate((start, 0, 0))
    return {name: each.scale(INCH) for name, each in solids.items()}


PANEL_KG = ((120 * 72 - 16 * math.pi) * 0.375 + 9 * 72 + 119.5 * (2 * 2 + 7.75 * 0.25)) * INCH**3 * STEEL


@pytest.fixture
def imported(tmp_path):
    def imported(steel, unit="MM", tables=None, **keys):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.step"
        save = steel.export if isinstance(steel, cq.Assembly) else steel.exportStep
        save(str(path), outputUnit=unit)
        return hullsmith.from_tables({"step": {"S": {"file": str(path), **keys}}, **(tables or {})})

    return imported


def assembled(solids, place=None):
    whole = cq.Assembly(name="panel", loc=place)
    for name, solid in solids.items():
        whole.add(solid, name=name)
    return whole


def pieces(model):
    return mesh_quality(model.mesh(mesh_size=300).mesh).pieces


@pytest.mark.parametrize("way", ["assembly", "compound", "fused"])
def test_a_panel_in_inches_and_askew(imported, way):
    first, *others = (solids := panel()).values()
    whole = cq.Compound.makeCompound([first, *others]) if way == "compound" else first.fuse(*others).clean()
    model = imported(assembled(solids, ASKEW) if way == "assembly" else whole.moved(ASKEW), "INCH")
    weights, sections = model.weigh(), Counter(part.section for part in model.parts)
    assert (weights.steel.mass, weights.items) == (pytest.approx(PANEL_KG, rel=1e-6), ())
    assert weights.total.centre == pytest.approx(whole.moved(ASKEW).Center().toTuple(), abs=0.01)
    # Fused, the tee has to be cut free of the bars, and so comes out as a web and a face plate.
    girder = {"PL12.7": 2} if way == "fused" else {"T12x1/2+6x1/2": 1}
    assert sections == {"PL9.525": 1, "FB4x1/2": 4, "L5x3x1/4": 2, **girder}
    assert {part.status for part in model.parts} == {"existing"}
    assert pieces(model) == 1


def test_it_is_cut_and_named_and_as_stiff_as_a_beam(imported):
    """A strip of plating with a flat bar, clamped at one end: its tip sinks by w L^4 / 8 E I under its own weight."""
    solids = {"deck plate": box((0, 3000), (-100, 100), (0, 10)), "bar": box((0, 3000), (-5, 5), (-100, 0))}
    case = {"c": {"supports": {"kind": "plane", "x": 0}, "loads": "self_weight"}}
    model = imported(assembled(solids), tables={"case": case}, roles={"deck": "Deck*", "beam": "bar"})
    assert [(part.id, part.role) for part in model.parts] == [("S/z0/deck plate", "deck"), ("S/z0/bar", "beam")]
    inertia = 200 * 10**3 / 12 + 10 * 100**3 / 12 + 2000 * 1000 / 3000 * 55**2
    sinking = 3000 * STEEL * 9.80665 * 3000**4 / (8 * 206_000 * inertia)
    assert model.solve(mesh_size=100).cases[0].max_displacement == pytest.approx(sinking, rel=0.02)
    cut = model.changed({"cut_out": {"C": {"x": [1000, 1500], "role": "beam"}}})
    assert cut.weigh().removed.mass == pytest.approx(500 * 1000 * STEEL)
    with pytest.raises(InputError, match=r"roles\.deck: no plate in the file is called 'bar'"):
        model.changed({"step.S.roles.deck": "bar"})


def tiny_deck(*, is_built=False):
    """Three angles pass a slotted transverse, in a box of low walls. An angle is one solid, or a web and a flange."""
    solids = {"Deck": box((-10, 4810), (-1410, 1410), (6000, 6010))}
    web = box((2395, 2405), (-1400, 1400), (5400, 6000))
    for y in (-700, 0, 700):
        own = box((0, 4800), (y, y + 8), (5883, 6000)), box((0, 4800), (y, y + 75), (5875, 5883))
        solids |= {f"Long {y}": own[0], f"Face {y}": own[1]} if is_built else {f"Long {y}": own[0].fuse(own[1]).clean()}
        web = web.cut(box((2390, 2410), (y, y + 100), (5850, 6001)))
    solids |= {"Web": web, "Flange": box((2325, 2475), (-1400, 1400), (5385, 5400))}
    solids |= {f"Wall {y}": box((-10, 4810), (y, y + 10), (5000, 6000)) for y in (-1410, 1400)}
    return solids | {f"End {x}": box((x, x + 10), (-1400, 1400), (5000, 6000)) for x in (-10, 4800)}


LADEN = {
    "ship": {"length": "90 m", "breadth": "14 m", "depth": "6 m", "draught": "4.5 m", "block_coefficient": 0.75},
    "rules": {"tanker": False, "deck_cargo": "60 kPa"},
}


def figures(model):
    return sorted((each.rule, each.required, each.actual) for each in model.check("bki").checks)


def test_a_deck_has_the_same_checks_however_it_was_modelled(imported, tmp_path):
    first, *others = (solids := tiny_deck()).values()
    expected = figures(imported(assembled(solids), tables=LADEN, roles={"deck": "Deck"}))
    assert sum("longitudinal" in rule for rule, *_ in expected) == 3
    # 10 mm of web, 600 deep less a slot for 125 with 25 of clearance.
    assert [actual for rule, _, actual in expected if "web area" in rule] == pytest.approx([45.0])
    fused, built = (
        imported(each, tables=LADEN) for each in (first.fuse(*others).clean(), assembled(tiny_deck(is_built=True)))
    )
    assert Counter(part.role for part in fused.parts if part.is_tight) == {"deck": 1, "plating": 4}
    back = hullsmith.from_tables(LADEN | {"ocx": {"S": {"file": str(built.export(tmp_path / "b.3docx"))}}})
    for model in (fused, built, back):
        # A web's moulded line may be its face or its middle, which is 4 mm of a 700 mm spacing.
        assert figures(model) == [(rule, *(pytest.approx(each, rel=0.01) for each in own)) for rule, *own in expected]
        assert not model.check("bki").notes
    called = fused.changed({"step.S.roles": {"plating": "*z6000*", "stool": "plating~1"}})
    assert [part.id for part in called.parts] == [part.id for part in fused.parts]
    assert Counter(part.role for part in called.parts if part.is_tight) == {"stool": 1, "plating": 4}
    assert called.check("bki").notes == [
        "1 level plates are not called deck or bottom, and are checked as a deck: S/z6000/deck"
    ]
    assert "deck_cargo is NOT USED" in fused.changed({"step.S.roles": {"stool": "deck"}}).check("bki").notes[-1]


def test_a_row_of_built_bars_are_stiffeners_with_their_snipes(imported):
    solids = {name: each for name, each in tiny_deck(is_built=True).items() if name not in ("Web", "Flange")}
    side = [(0, 6000), (4800, 6000), (4800, 5985), (4600, 5883), (200, 5883), (0, 5985)]
    solids["Long 0"] = cq.Workplane("XZ").polyline(side).close().extrude(-8).val()
    solids["Face 0"] = box((200, 4600), (0, 75), (5875, 5883))
    checks = imported(assembled(solids), tables=LADEN).check("bki").checks
    needs = {each.member.split("/")[-1]: each.required for each in checks if "longitudinal" in each.rule}
    assert needs.keys() == {"Long -700", "Long 0", "Long 700"}
    assert needs["Long 0"] > 1.4 * needs["Long 700"]


def test_a_deep_member_among_stiffeners_stays_a_girder_though_a_deeper_one_carries_it(imported):
    girder = {"Girder": box((0, 4800), (345, 355), (5700, 6000)), "Face": box((0, 4800), (300, 400), (5690, 5700))}
    checks = imported(assembled(tiny_deck(is_built=True) | girder), tables=LADEN).check("bki").checks
    assert {each.member.split("/")[-1] for each in checks if "web or girder" in each.rule} == {"Girder", "Web"}


def test_duplicates_are_noted_and_the_braces_of_a_cross_are_none(imported, tmp_path):
    brace = box((-900, 900), (-5, 5), (-50, 50))
    solids = {name: brace.rotate((0, 0, 0), (0, 0, 1), turn) for name, turn in (("a", 30), ("b", -30), ("c", 30))}
    model = imported(assembled(solids))
    back = hullsmith.from_tables({"ocx": {"S": {"file": str(model.export(tmp_path / "m.3docx"))}}})
    assert model.notes[0].endswith("COUNT TWICE; remove them from the file: c (as a)")
    assert "1 parts lie exactly where another does" in back.notes[0]


def test_sections_of_no_catalogue_keep_their_corners_through_ocx(imported, tmp_path):
    def angle(height):
        return along_x([(0, 0), (8, 0), (8, height - 8), (75, height - 8), (75, height), (0, height)], 2000)

    root = cq.selectors.NearestToPointSelector((1000, 8, 123))
    hollow = box((0, 2000), (0, 80), (0, 120)).cut(box((0, 2000), (6, 74), (6, 114)))
    solids = [angle(125), cq.Workplane(obj=angle(131)).edges(root).fillet(9).val(), hollow]
    model = imported(cq.Compound.makeCompound([each.translate((0, 500 * row, 0)) for row, each in enumerate(solids)]))
    file = model.export(tmp_path / "m.3docx")
    back = hullsmith.from_tables({"ocx": {"S": {"file": str(file)}}})
    assert [part.section for part in back.parts] == ["L125x75x8 SHARP", "L131x75x8", "RHS120x80x6 SHARP"]
    areas = [192 * 8, 198 * 8 + 81 * (1 - math.pi / 4), 120 * 80 - 108 * 68]
    assert [row.weight.mass for row in back.weigh().parts] == pytest.approx(2000 * STEEL * np.array(areas), rel=1e-5)
    etree.XMLSchema(etree.parse(shared("data", "ocx", "schema", "OCX_Schema_3.1.0.xsd"))).assertValid(etree.parse(file))


def ring(corners, degrees):
    return cq.Workplane("XZ").polyline(corners).close().revolve(degrees, (0, 0, 0), (0, 1, 0)).val()


def sniped():
    web = (
        cq.Workplane("XZ")
        .polyline([(0, 0), (2000, 0), (2000, 15), (1800, 150), (0, 150)])
        .close()
        .extrude(100, both=True)
    )
    tee = along_x([(-4, 0), (4, 0), (4, 140), (40, 140), (40, 150), (-40, 150), (-40, 140), (-4, 140)], 2000)
    return tee.intersect(web.val()).cut(cq.Solid.makeCylinder(30, 40, (900, -20, 0), (0, 1, 0)))


def swept():
    path = cq.Workplane("XY").spline([(0, 0), (1000, 150), (2000, 500)], tangents=[(1, 0), (1, 0.5)])
    return (
        cq.Workplane("YZ").polyline([(0, 0), (0, 8), (92, 8), (92, 60), (100, 60), (100, 0)]).close().sweep(path).val()
    )


def dome():
    shell = cq.Solid.makeSphere(1510, angleDegrees1=0).cut(cq.Solid.makeSphere(1500, angleDegrees1=-90))
    return shell.intersect(box((-2000, 2000), (-2000, 2000), (900, 2000)))


def frame():
    path = cq.Workplane("XZ").lineTo(1800, 0).tangentArcPoint((900, 900)).lineTo(2700, 2500)
    return (
        cq.Workplane("YZ")
        .polyline([(0, 0), (8, 0), (8, 112), (70, 112), (70, 120), (0, 120)])
        .close()
        .sweep(path)
        .val()
    )


def saddle():
    points = [[cq.Vector(x, y, (x * x - y * y) / 8000) for y in range(-600, 601, 200)] for x in range(-900, 901, 300)]
    return cq.Face.makeSplineApprox(points).thicken(9)


SOLIDS = {
    "PL12 FlatPlate": lambda: cq.Workplane().box(900, 600, 12).edges("|Z").fillet(80).faces(">Z").hole(200).val(),
    "PL20 FlatPlate": lambda: cq.Workplane().rect(900, 600).extrude(20, taper=30).val(),
    "PL14 RolledPlate": lambda: ring([(2000, 0), (2014, 0), (2014, 900), (2000, 900)], 360),
    "PL8 ConicalPlate": lambda: ring([(2000, 0), (2010, 0), (1410, 800), (1400, 800)], 70),
    "PL10 RolledPlate": dome,
    "PL6 BentPlate": lambda: along_x([(0, 0), (500, 0), (500, 400), (494, 400), (494, 6), (0, 6)], 300),
    "PL9 FreePlate": saddle,
    "T140x8+80x10 Bar": sniped,
    "CHS114.3x6.3 Bar": lambda: cq.Workplane().circle(57.15).circle(50.85).extrude(2000).val(),
    "RB40 Bar": lambda: cq.Solid.makeCylinder(20, 900),
    "L100x60x8 CurvedBar": lambda: ring([(3000, 0), (3100, 0), (3100, 8), (3008, 8), (3008, 60), (3000, 60)], 40),
    "L100x60x8 FairedBar": swept,
    "L120x70x8 FairedBar": frame,
}  # fmt: skip


def test_each_kind_of_solid(imported):
    solids = {
        name: make().moved(cq.Location((9000 * row, 0, 0), (3, 1, 2), 25))
        for row, (name, make) in enumerate(SOLIDS.items())
    }
    model = imported(assembled(solids), "M")
    found = {row.part.id.split("/")[-1]: row for row in model.weigh().parts}
    assert {
        name: f"{row.part.section.removesuffix(' SHARP')} {type(row.part.shape).__name__}"
        for name, row in found.items()
    } == {name: name for name in SOLIDS}
    for name, solid in solids.items():
        assert found[name].weight.mass == pytest.approx(solid.Volume(1e-7) * STEEL, rel=5e-4), name


def test_prepared_edges_are_joined_and_a_sunk_bar_stands(imported):
    plate = cq.Workplane().box(2000, 1000, 20).faces(">Z").edges().chamfer(8).val()
    solids = {"plätt": plate, "next": plate.translate((0, 1000, 0)), "bar": box((-900, 900), (0, 10), (0, 100))}
    model = imported(assembled(solids))
    assert [(part.id.split("/")[-1], part.section) for part in model.parts] == [
        ("plätt", "PL20"),
        ("next", "PL20"),
        ("bar", "FB100x10"),
    ]
    assert model.weigh().parts[0].weight.mass == pytest.approx((4e7 - 32 * 6000 + 4 * 8**3 / 3) * STEEL, rel=1e-4)
    assert pieces(model) == 1


def test_catalogue_sections_get_their_names_back(model, tmp_path):
    names = "HP200x9", "L150x90x10", "HEB200", "UPN160", "RHS120x80x6", "W12x26", "HR60"
    text = "".join(
        f'[profile.P{row}]\nprofile = "{name}"\nstart = [0, {row}000, 0]\n'
        f'end = [2000, {row}500, 700]\nweb = "up"\nflange_to = "port"\n'
        for row, name in enumerate(names, 1)
    )
    model(text).export(tmp_path / "bars.step")
    assert tuple(part.section for part in model('[step.S]\nfile = "bars.step"').parts) == names


def test_other_solids_are_kept_and_surfaces_noted(imported, tmp_path):
    solids = {"plate": box((0, 2000), (0, 1000), (0, 10)), "winch": cq.Solid.makeCone(300, 200, 500, (3000, 500, 10))}
    model = imported(assembled(solids | {"awning": cq.Face.makePlane(500, 500)}))
    (winch,) = model.weigh().items
    volume = math.pi * 500 / 3 * (300**2 + 300 * 200 + 200**2)
    assert (winch.part.id, winch.weight.mass) == ("S/winch", pytest.approx(volume * STEEL))
    assert any("NOT WEIGHED: awning" in note for note in model.notes)
    again = cq.importers.importStep(str(model.export(tmp_path / "again.step"))).val()
    assert (again.Volume(), again.BoundingBox().xmax) == pytest.approx((volume + 2e7, 3300))


def test_a_file_that_is_drawn_in_inches_with_y_up(imported):
    plate = box((0, 120), (0, 0.5), (0, 72))
    assert "give `units`" in imported(plate).notes[0]
    (part,) = imported(plate, units="in", up="y", origin=[0, 0, "2 m"]).parts
    assert np.ravel(part.shape.box) == pytest.approx([0, -72 * INCH, 2000, 120 * INCH, 0, 2012.7])


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda text: text[: len(text) // 2], "is cut short"),
        (lambda text: "solid ship\nendsolid", "is not a STEP file"),
        (lambda text: text.replace("#40 =", "#9999 ="), "is damaged"),
        (lambda text: text.replace("CARTESIAN_POINT('',(", "CARTESIAN_POINT('',((", 3), "is damaged"),
    ],
)
def test_a_broken_file_gets_one_message(run, write, tmp_path, capfd, spoil, words):
    box((0, 900), (0, 600), (0, 10)).exportStep(str(path := tmp_path / "s.step"))
    path.write_text(spoil(path.read_text()))
    capfd.readouterr()
    assert f"s.step: {words}" in run("weigh", write('[step.S]\nfile = "s.step"'), "--json").refusal


@pytest.mark.parametrize("name", ["bulkhead", "double_bottom"])
def test_an_example_comes_back_whole_and_as_stiff(tmp_path, name):
    plane = {"x": "16.8 m"} if name == "double_bottom" else {"y": 0}
    case = {"case": {"c": {"supports": {"kind": "plane", **plane}, "loads": "self_weight"}}}
    source = hullsmith.load(TEMPLATES / f"{name}.toml", case)
    model = hullsmith.from_tables({"step": {"S": {"file": str(source.export(tmp_path / "s.step"))}}, **case})
    assert model.weigh().steel.mass == pytest.approx(source.weigh().steel.mass, rel=1e-5)
    assert Counter(part.section for part in model.parts) == Counter(
        part.section for part in source.parts if part.status != "removed"
    )
    expected, found = (each.solve(mesh_size=300).cases[0] for each in (source, model))
    assert mesh_quality(found.model.mesh).pieces == 1
    assert found.max_displacement == pytest.approx(expected.max_displacement, rel=0.03)
