import math
import re

import ezdxf
import numpy as np
import pytest
from lxml import etree
from scipy.integrate import dblquad
from support import PANEL, STEEL, inspect, shared

import hullsmith


def imported(path, **tables):
    return hullsmith.from_tables({"ocx": {"OLD": {"file": str(path)}}, **tables})


def mass_of(model, kind):
    return sum(row.weight.mass for row in model.weigh().parts if row.part.declared.kind == kind)


@pytest.mark.parametrize(
    ("name", "plates", "others"),
    [
        ("TC11_napa", 17_270.0, {"Stiffener": 715.2}),
        ("TC11_aveva", 17_270.0, {"Stiffener": 676.0}),
        ("TC12_napa", 8666.5, {}),
        ("M8_napa", 11_563.4, {"Stiffener": 3536.1, "Bracket": 814.8}),
    ],
)
def test_masses_are_the_exporters_own(name, plates, others):
    model = imported(shared("data", "ocx", f"{name}.3docx"))
    assert mass_of(model, "Plate") == pytest.approx(plates, rel=0.005)
    assert {kind: mass_of(model, kind) for kind in others} == pytest.approx(others, rel=0.03)
    assert {part.status for part in model.parts} == {"existing"}
    assert not model.weigh().items
    assert model.mesh(mesh_size=300).mesh.pieces().max() == 0


def test_identifiers_outlast_a_change(model, tmp_path):
    def identifiers(text):
        tree = etree.parse(model(text).export(tmp_path / "m.3docx"))
        return {each.get("name"): dict(each.attrib) for each in tree.iter("{*}Plate", "{*}Stiffener")}

    bare, stiffened = identifiers(PANEL), identifiers(PANEL + 'stiffeners = { profile = "FB100x10", spacing = 600 }')
    assert len(stiffened) == 5
    assert bare.items() < stiffened.items()


def test_a_new_bulkhead_in_an_imported_block(tmp_path):
    bulkhead = {"at": "fr 5 + 300", "y": [-3000, 3000], "z": [1200, 4200], "plating": 10}
    bulkhead["stiffeners"] = {"profile": "FB100x10", "spacing": 600}
    model = imported(shared("data", "ocx", "M8_napa.3docx"), bulkhead={"NEW": bulkhead}, lightship={"mass": "100 t"})
    whole = (6000 * 3000 * 10 + 9 * 3000 * 100 * 10) * STEEL
    assert 0.97 * whole < model.weigh().net < whole
    assert model.weigh().lightship.change_percent == pytest.approx(model.weigh().net / 1000)
    assert any(part.member in model._structure.slots for part in model.parts if part.status == "new")
    drawing = next(path for path in model.draw(tmp_path) if path.stem.startswith("NEW"))
    inspect("check_dxf", drawing)


def test_a_crowded_imported_block_is_drawn_by_its_scantlings(tmp_path):
    bars = "".join(stiffener(line((0, row / 20, 0), (1 + row / 100, row / 20, 0))) for row in range(1, 60))
    (path := tmp_path / "m.3docx").write_text(document(plate(polygon(*SQUARE)) + bars, FLAT))
    drawing = ezdxf.readfile(imported(path).draw(tmp_path)[0])
    words = [each.dxf.text for layout in drawing.layouts for each in layout.query("TEXT")]
    assert "SCANTLINGS" in words
    assert 0 < sum(bool(re.match(r"S\d", each)) for each in words) < 10, "a few of the 59 marks"


def test_imported_steel_is_cut_out_and_solved():
    case = {"supports": {"kind": "plane", "x": 0}, "loads": "self_weight"}
    model = imported(
        shared("data", "ocx", "TC11_napa.3docx"), cut_out={"half": {"role": "plating", "x": [50_000, 70_000]}}
    )
    assert model.weigh().removed.mass == pytest.approx(17_270 / 2, rel=1e-3)
    block = imported(shared("data", "ocx", "M8_napa.3docx"), case={"c": case}).solve(mesh_size=200)
    assert block.cases[0].reaction[2] == pytest.approx(9.81 * block.model.mesh.mass, rel=1e-3)


def document(body, sections=""):
    """In the plainest form: no namespace, and units by their usual ids."""
    return f"""<ocxXML schemaVersion="3.0.1"><Vessel>{body}</Vessel><Material id="m" name="S355" grade="A36">
    <PoissonRatio numericvalue="0.3" unit="UDimless"/></Material>{sections}</ocxXML>"""


def size(name, metres):
    return f'<{name} numericvalue="{metres}" unit="Um"/>'


def at(name, *metres):
    return f'<{name} coordinates="{" ".join(map(str, metres))}" unit="Um"/>'


def line(start, end):
    return f"<Line3D>{at('StartPoint', *start)}{at('EndPoint', *end)}</Line3D>"


def arc(start, via, end):
    return f"<CircumArc3D>{at('StartPoint', *start)}{at('IntermediatePoint', *via)}{at('EndPoint', *end)}</CircumArc3D>"


def polygon(*corners):
    return f'<PolyLine3D isClosed="true">{"".join(at("Point3D", *each) for each in corners)}</PolyLine3D>'


def plate(contour, more=""):
    weight = f'<DryWeight numericvalue="77" unit="UKg"/>{at("CenterOfGravity", 1, 2, 3)}'
    weight = f"<PhysicalProperties>{weight}</PhysicalProperties>"
    steel = f'<PlateMaterial localRef="m">{size("Thickness", 0.01)}</PlateMaterial>'
    return f'<Plate id="p">{weight}<OuterContour>{contour}</OuterContour>{steel}{more}</Plate>'


def on(surface, contour, more=""):
    return plate(contour, f"<UnboundedGeometry>{surface}</UnboundedGeometry>{more}")


def hole(contour):
    return f"<CutBy><InnerContour>{contour}</InnerContour></CutBy>"


def circle(centre, diameter, normal):
    return f'<Circle3D>{size("Diameter", diameter)}{at("Center", *centre)}<Normal direction="{normal}"/></Circle3D>'


def spline_surface(counts, *points):
    """Straight the first way, and of one span the second."""
    ways = "".join(
        f'<{axis}_NURBSproperties degree="{count - 1}" numCtrlPts="{count}"/>'
        f'<{axis}knotVector value="{"0 " * count}{"1 " * count}"/>'
        for axis, count in zip("UV", counts, strict=True)
    )
    net = "".join(at("ControlPoint", *each) for each in points)
    return f"<NURBSSurface>{ways}<ControlPtList>{net}</ControlPtList></NURBSSurface>"


def limit(origin, normal):
    plane = f'<Plane3D id="{normal}">{at("Origin", *origin)}<Normal direction="{normal}"/></Plane3D>'
    return f'<SurfaceRef localRef="{normal}"/>{plane}'


def stiffener(trace, more=""):
    stance = f'<Inclination><WebDirection direction="0 0 1"/>{at("Position", 1, 0, 0)}</Inclination>'
    references = '<MaterialRef localRef="m"/><SectionRef localRef="b"/>'
    return f'<Stiffener id="s"><TraceLine>{trace}</TraceLine>{references}{stance}{more}</Stiffener>'


ROOT = math.sqrt(0.5)
SQUARE = (0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0)
CIRCLE = f'<Circle3D>{size("Diameter", 1)}{at("Center", 1, 1, 0)}<Normal direction="0 0 1"/></Circle3D>'
ELLIPSE = f"""<Ellipse3D>{at("Center", 0, 0, 0)}{size("MajorDiameter", 2)}{size("MinorDiameter", 1)}
<MajorAxis direction="1 0 0"/><MinorAxis direction="0 0 1"/></Ellipse3D>"""
QUARTER = f"""<NURBS3D><NURBSproperties degree="2"/><KnotVector value="0 0 0 1 1 1"/>
<ControlPtList>{at("ControlPoint", 1, 0, 0)}
<ControlPoint coordinates="1 1 0" unit="Um" weight="{ROOT}"/>{at("ControlPoint", 0, 1, 0)}</ControlPtList></NURBS3D>"""
BILGE = (
    line((0, 0, 0), (3, 0, 0))
    + line((0, 1, 1), (3, 1, 1))
    + "".join(arc((x, 0, 0), (x, ROOT, 1 - ROOT), (x, 1, 1)) for x in (0, 3))
)
FLAT = f'<BarSection id="b"><FlatBar>{size("Height", 0.1)}{size("Width", 0.01)}</FlatBar></BarSection>'
SNIPE = f"""<EndCutEnd1 sniped="true">{size("CutbackDistance", 0.05)}<WebCutBackAngle numericvalue="45" unit="Udeg"/>
{size("WebNoseHeight", 0.02)}</EndCutEnd1>"""
RIDGE = (0, -4, 0), (0, 0, 0.3), (0, 4, 0), (5, 4, 0), (5, 0, 0.3), (5, -4, 0)
TWISTED = (0, 0, 0), (1, 0, 0), (1, 1, 1), (0, 1, 0)
# Of z = x y over the unit square.
SADDLE = dblquad(lambda x, y: math.hypot(1, x, y), 0, 1, 0, 1)[0]
TUBE = f'<Cylinder3D>{at("Origin", 0, 0, 0)}<Axis direction="1 0 0"/>{size("Radius", 1)}</Cylinder3D>'
RIMS = circle((0, 0, 0), 2, "1 0 0") + circle((3, 0, 0), 2, "1 0 0")
# What a square of 0.6 m takes from a radius of 1 m.
WINDOW = hole(polygon((1, -0.3, 1), (1.6, -0.3, 1), (1.6, 0.3, 1), (1, 0.3, 1))), 1.2 * math.asin(0.3)
SWEPT = f"""<ExtrudedSurface><BaseCurve>{QUARTER}</BaseCurve>
<SweepCurve>{line((1, 0, 0), (1, 0, 1))}{line((1, 0, 1), (1, 0, 2))}</SweepCurve></ExtrudedSurface>"""
LEVEL = f'<Plane3D>{at("Origin", 0, 0, 0)}<Normal direction="0 0 1"/></Plane3D>'
LIMITS = limit((0, 0, 0), "1 0 0") + limit((0, 0, 0), "0 1 0") + f"<FreeEdgeCurve3D>{QUARTER}</FreeEdgeCurve3D>"
SHAPES = {
    "two plates side by side": (plate(polygon(*SQUARE) + polygon((3, 0, 0), (4, 0, 0), (4, 1, 0))), 4.5),
    "an edge given twice, and a spur": (
        plate(polygon(*SQUARE) + line(*SQUARE[:2]) + line((2, 2, 0), (1.5, 1.5, 0))),
        4,
    ),
    "only limits": (on(LEVEL, "", f"<LimitedBy>{LIMITS}</LimitedBy>"), math.pi / 4),
    "a hole drawn askew": (
        plate(polygon(*SQUARE), hole(circle((1, 1, 0), 1, "0 1 1"))),
        4 - math.pi / 4 / ROOT,
    ),
    "a saddle": (on(spline_surface((2, 2), *TWISTED[:2], *TWISTED[:1:-1]), polygon(*TWISTED)), SADDLE),
    "a saddle whose points are listed the other way": (
        on(spline_surface((2, 3), *[(x, y / 2, x * y / 2) for y in range(3) for x in range(2)]), polygon(*TWISTED)),
        SADDLE,
    ),
    "a tube with a window": (on(TUBE, RIMS, WINDOW[0]), 3 * math.tau - WINDOW[1]),
    "a funnel with no surface": (
        plate(circle((0, 0, 0), 2, "0 0 1") + circle((0, 0, 2), 5, "0 0 1")),
        3.5 * math.pi * 2.5,
    ),
    "a pointed roof": (
        on(
            f"<Cone3D>{at('Origin', 0, 0, 0)}{at('Tip', 0, 0, 3)}{size('BaseRadius', 4)}</Cone3D>",
            circle((0, 0, 0), 8, "0 0 1"),
        ),
        math.pi * 4 * 5,
    ),
    "a cap on its side": (
        on(f"<Sphere3D>{at('Origin', 0, 0, 3)}{size('Radius', 5)}</Sphere3D>", circle((0, 4, 3), 6, "0 1 0")),
        math.tau * 5,
    ),
    "a swept surface, cut askew": (
        on(
            SWEPT,
            QUARTER + line((1, 0, 0), (1, 0, 2)) + QUARTER.replace('"1 0 0"', '"1 0 2"').replace('"1 1 0"', '"1 1 2"'),
        ),
        2,
    ),
    "a twisted bar": (
        stiffener(
            line((1, 0, 0), (9, 0, 0)),
            f'<Inclination><WebDirection direction="0 1 1"/>{at("Position", 9, 0, 0)}</Inclination>',
        ),
        0.8,
    ),
    "a cambered deck, longer than its slopes": (plate(polygon(*RIDGE)), 5 * 2 * math.hypot(4, 0.3)),
    "a stepped deck that is broader than long": (
        plate(polygon((0, -4, 0), (0, -3, 0.3), (0, 4, 0.3), (2, 4, 0.3), (2, -3, 0.3), (2, -4, 0))),
        2 * (7 + math.hypot(1, 0.3)),
    ),
    "a hole": (plate(polygon(*SQUARE), f"<CutBy><InnerContour>{CIRCLE}</InnerContour></CutBy>"), 4 - math.pi / 4),
    "a hole among the outer curves": (plate(CIRCLE + polygon(*SQUARE)), 4 - math.pi / 4),
    "units by name": (plate(polygon(*SQUARE)).replace('"Um"', '"u_Metres"'), 4),
    "an ellipse": (plate(ELLIPSE), math.pi / 2),
    "a rational spline, out of order": (
        plate(line((0, 0, 0), (1, 0, 0)) + line((0, 0, 0), (0, 1, 0)) + QUARTER),
        math.pi / 4,
    ),
    "a bilge with no surface": (plate(BILGE), 3 * math.pi / 2),
    "a sniped bar": (stiffener(line((0, 0, 0), (1, 0, 0)), SNIPE), 0.95 * 0.1 - 0.08**2 / 2),
    "a ring": (stiffener(QUARTER), 0.1 * math.pi / 2),
}


@pytest.mark.parametrize(("body", "area"), SHAPES.values(), ids=SHAPES)
def test_what_the_schema_allows_beyond_the_samples(tmp_path, body, area):
    (path := tmp_path / "m.3docx").write_text(document(body, FLAT))
    weights = imported(path).weigh()
    assert weights.steel.mass == pytest.approx(area * 1e7 * STEEL, rel=3e-4)
    assert weights.parts[0].part.material.yield_stress == 355


def section(kind, **sizes):
    given = "".join(size(name, each / 1000) for name, each in sizes.items())
    return f'<BarSection id="b"><{kind}>{given}</{kind}></BarSection>'


WALLS = {"Height": 200, "Width": 100, "WebThickness": 8, "FlangeThickness": 12}
SECTIONS = {
    "I": (section("IBar", **WALLS), 2 * 1200 + 176 * 8, 0),
    "Z": (section("ZBar", **WALLS), 2 * 1200 + 176 * 8, 0),
    "channel": (section("UBar", **WALLS), 2 * 1200 + 176 * 8, 2400 * 46 / 3808),
    "box": (section("RectangularTube", Height=200, Width=100, Thickness=10), 200 * 100 - 180 * 80, 0),
    "round": (section("RoundBar", Height=80), math.pi * 40**2, 0),
}


@pytest.mark.parametrize(("given", "area", "aside"), SECTIONS.values(), ids=SECTIONS)
def test_pillars_of_other_sections(tmp_path, given, area, aside):
    pillar = stiffener(line((0, 0, 0), (3, 0, 0))).replace("Stiffener", "Pillar")
    (path := tmp_path / "m.3docx").write_text(document(pillar, given))
    model = imported(path, case={"c": {"supports": {"kind": "plane", "x": 0}, "loads": "self_weight"}})
    assert model.weigh().steel.mass == pytest.approx(3000 * area * STEEL)
    assert np.abs(model.weigh().steel.centre) == pytest.approx((1500, aside, 0), abs=1e-6)
    if "Round" not in given:  # that is a beam, which has no mesh by itself
        assert model.solve(mesh_size=50).cases[0].reaction[2] == pytest.approx(9.81 * 3000 * area * STEEL, rel=0.04)
    assert imported(model.export(tmp_path / "back.3docx")).weigh().steel.mass == pytest.approx(3000 * area * STEEL)


BENT = SECTIONS | {"tube": (section("Tube", Diameter=100, Thickness=10), math.pi * 900, 0)}


@pytest.mark.parametrize(("given", "area", "aside"), BENT.values(), ids=BENT)
def test_bent_sections_are_solids(tmp_path, given, area, aside):
    """By Pappus. Each lies on its side, and the back of a channel's web is on the trace."""
    (path := tmp_path / "m.3docx").write_text(document(stiffener(QUARTER), given))
    radius = 1000 + (aside + 4) * bool(aside)
    assert imported(path).weigh().steel.mass == pytest.approx(radius * math.pi / 2 * area * STEEL, rel=3e-4)


@pytest.mark.parametrize("web", [200, 188], ids=["by its web", "overall"])
def test_a_tees_height_is_read_as_its_declared_mass_says(tmp_path, web):
    mass = 3000 * (8 * web + 1200) * STEEL
    weight = f'<PhysicalProperties><DryWeight numericvalue="{mass}" unit="UKg"/></PhysicalProperties>'
    (path := tmp_path / "m.3docx").write_text(
        document(stiffener(line((0, 0, 0), (3, 0, 0)), weight), section("TBar", **WALLS))
    )
    assert [part.section for part in imported(path).parts] == [f"T{web}x8+100x12"]


FAULTS = {
    "curved both ways": polygon(*SQUARE[:3], (0, 2, 1)),
    "beyond 1000 m": polygon(*SQUARE[:3], (0, 1e30, 0)),
    "not closed": line((0, 0, 0), (1, 0, 0)) + line((1, 0, 0), (1, 1, 0)),
    "degree 9999": QUARTER.replace('degree="2"', 'degree="9999"'),
}


@pytest.mark.parametrize(("reason", "contour"), FAULTS.items(), ids=FAULTS)
def test_what_is_not_understood_keeps_its_declared_mass(tmp_path, write, run, reason, contour):
    (tmp_path / "m.3docx").write_text(document(plate(contour)))
    ran = run("weigh", write('[ocx.OLD]\nfile = "m.3docx"'), "--json")
    assert ran.json["total"] == {"mass_kg": 77, "cog_mm": [1000, 2000, 3000]}
    assert reason in " ".join(ran.err.split())


def test_a_density_in_an_unknown_unit_is_read_only_if_it_is_plainly_steel(tmp_path, write, run):
    def weighed(density):
        given = f'<Density numericvalue="{density}" unit="u9"/></Material>'
        (tmp_path / "m.3docx").write_text(document(plate(polygon(*SQUARE))).replace("</Material>", given))
        return run("weigh", write('[ocx.OLD]\nfile = "m.3docx"'), "--json")

    assert weighed(8.0).json["total"]["mass_kg"] == pytest.approx(4 * 0.01 * 8000)
    assert "'u9'" in weighed(168.5).refusal


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('<!DOCTYPE a [<!ENTITY e SYSTEM "secret.txt">]><ocxXML schemaVersion="3.1.0">&e;</ocxXML>', "DOCTYPE"),
        ('<ocxXML schemaVersion="2.8.6"/>', "version 2.8.6"),
        ("<ocxXML", "not well-formed"),
        (document(""), "holds no plate"),
        (re.sub('unit="Um"', 'unit="u7"', document(plate(polygon(*SQUARE)))), "'u7'"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused(tmp_path, write, run, text, words):
    (tmp_path / "secret.txt").write_text("private")
    (tmp_path / "m.3docx").write_text(text)
    message = run("weigh", write('[ocx.OLD]\nfile = "m.3docx"')).refusal
    assert words in message
    assert "private" not in message


def test_the_frame_table_comes_along(model, tmp_path):
    own = model(
        "[ship]\nframe_spacing = [{ to = 2, spacing = 500 }, { spacing = 700 }]\n"
        + PANEL.replace("at = 0", "at = 5000")
    )
    assert np.isclose(imported(own.export(tmp_path / "m.3docx")).length("fr 5"), 3100)
