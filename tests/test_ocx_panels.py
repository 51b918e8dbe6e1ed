"""Our OCX as a CAD system finds it, and beside what four of them write for the consortium's test case 11."""

import numpy as np
import pytest
import shapely
from lxml import etree
from support import TEMPLATES, shared

import hullsmith

WAYS = {(1, 0): "forward", (-1, 0): "aft", (0, 1): "port", (0, -1): "starboard"}
EXPORTERS = {"napa": 1000, "aveva": 1, "cadmatic": 1000, "prostep": 1}


def tag(element):
    return etree.QName(element).localname


def triple(element, scale=1):
    return scale * np.array((element.get("coordinates") or element.get("direction")).split(), float)


def corners(contour, scale=1):
    return np.array([triple(each, scale) for each in contour.iter("{*}StartPoint", "{*}EndPoint", "{*}ControlPoint")])


def number(element, name):
    return float(element.find(f".//{{*}}{name}").get("numericvalue"))


def bar(at, web, toe, profile):
    """With the back of its web on `at`, which lies on a wall's moulded plane. A bulb stands inside the wall."""
    foot = np.add(at, 5 * np.array(toe) + 50 * np.array(web) * (profile == "HP200x10")).tolist()
    return {"profile": profile, "start": [*foot, 0], "end": [*foot, 1000], "web": [*web, 0], "flange_to": WAYS[toe]}


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    """Walls of 50 mm within x = 40 to 60 m and y = -1 to 1 m, with bulbs inside and one flat bar outside each."""
    wall, bars = {"plating": 50, "z": [0, 1000]}, []
    walls = {
        "P": wall | {"at": 1000, "x": ["fr 8", "fr 12"], "side": "port"},
        "S": wall | {"at": -1000, "x": ["fr 8", "fr 12"], "side": "starboard"},
        "A": wall | {"at": "fr 8", "y": [-1000, 1000], "side": "aft"},
        "F": wall | {"at": "fr 12", "y": [-1000, 1000], "side": "forward"},
    }
    for side in (-1, 1):
        end = 50_000 + side * 10_000
        bars += [
            bar((x, side * 1000), (0, -side), (1 - 2 * (x > 50_000), 0), "HP200x10")
            for x in range(45_000, 55_001, 1000)
        ]
        bars += [bar((end, y), (-side, 0), (0, 1 - 2 * (y >= 0)), "HP200x10") for y in range(-600, 601, 300)]
        bars += [
            bar((50_000, side * 1000), (0, side), (1, 0), "FB100x10"),
            bar((end, 100), (side, 0), (0, 1), "FB100x10"),
        ]
    tables = {
        "ship": {"frame_spacing": 5000},
        "bulkhead": walls,
        "profile": {f"B{at}": each for at, each in enumerate(bars)},
    }
    tables["production"] = {"stock_plate": "20000x2000"}
    return etree.parse(hullsmith.from_tables(tables).export(tmp_path_factory.mktemp("box") / "m.3docx"))


def walls_of(tree, scale):
    """By the axis and the place of each one's plane."""
    found = {}
    for panel in tree.iter("{*}Panel"):
        rim = corners(panel.find("{*}OuterContour"), scale)
        found[int(axis := np.ptp(rim, axis=0).argmin()), round(rim[0, axis])] = panel, rim
    return found


def stiffeners_of(panel, scale):
    """By where the back of the web meets the moulded plane, and the web's direction. A flat bar has no back."""
    found = {}
    for each in panel.iter("{*}Stiffener"):
        ends, web = corners(each.find("{*}TraceLine"), scale), triple(each.find(".//{*}WebDirection"))
        is_bulb = number(each, "DryWeight") > 10
        toe = triple(each.find(".//{*}FlangeDirection")) if is_bulb else np.zeros(3)
        back = (ends[0] + scale * number(each, "OffsetU") * toe)[:2].round(0 if is_bulb else -2)
        found[*back.tolist(), *web.round().tolist()] = [*sorted(ends[:, 2]), *toe, number(each, "DryWeight")]
    return found


@pytest.mark.parametrize(("name", "scale"), EXPORTERS.items())
def test_the_box_is_what_another_system_writes(box, name, scale):
    theirs, ours = walls_of(etree.parse(shared("data", "ocx", f"TC11_{name}.3docx")), scale), walls_of(box, 1)
    assert ours.keys() == theirs.keys()
    alike = 0
    for key, (panel, rim) in theirs.items():
        own, own_rim = ours[key]
        wanted = {tag(each) for each in panel} - {"Description", "CustomProperties"}
        assert wanted <= {tag(each) for each in own}
        assert {tag(each) for each in panel.find(".//{*}Plate")} - {"UnboundedGeometry"} <= set(
            map(tag, own.find(".//{*}Plate"))
        )
        # Their walls overlap in the corners, by a thickness at each end.
        assert np.ptp(own_rim, axis=0) == pytest.approx(np.ptp(rim, axis=0), abs=100.01)
        area = np.prod(np.sort(np.ptp(own_rim, axis=0))[1:]) / np.prod(np.sort(np.ptp(rim, axis=0))[1:])
        assert number(own, "DryWeight") == pytest.approx(area * number(panel, "DryWeight"), rel=0.002)
        mine, given = stiffeners_of(own, 1), stiffeners_of(panel, scale)
        alike += sum(
            mine[each] == pytest.approx(given[each], rel=0.003, abs=1e-6) for each in mine.keys() & given.keys()
        )
    assert alike == {"napa": 36, "aveva": 36, "cadmatic": 36, "prostep": 34}[name]


def test_the_box_is_limited_by_its_neighbours_and_the_grid(box):
    names = {each.get("id"): each.get("name").split("/")[0] for each in box.iter("{*}Panel", "{*}RefPlane")}
    limits = {
        names[panel.get("id")]: {names[each.get("localRef")] for each in panel.find("{*}LimitedBy")}
        for panel in box.iter("{*}Panel")
    }
    ends, sides = {"Z0", "Z1000", "Y-1000", "Y1000"}, {"Z0", "Z1000", "A", "F"}
    assert limits == {"A": ends, "F": ends, "P": sides, "S": sides}


@pytest.fixture(scope="module")
def bulkhead(tmp_path_factory):
    model = hullsmith.load(TEMPLATES / "bulkhead.toml")
    return model, etree.parse(model.export(tmp_path_factory.mktemp("bulkhead") / "m.3docx"))


def test_every_member_is_in_its_panel_and_every_reference_leads_somewhere(bulkhead):
    model, tree = bulkhead
    kinds = "{*}Plate", "{*}Stiffener", "{*}Bracket", "{*}EdgeReinforcement"
    within = [each.get("name") for panel in tree.iter("{*}Panel") for each in panel.iter(*kinds)]
    assert sorted(within) == sorted(part.id for part in model.parts)
    flanges = {each.get("name") for each in tree.iter("{*}EdgeReinforcement")}
    assert flanges == {part.id for part in model.parts if part.is_flange}
    assert set(tree.xpath("//@localRef")) <= set(tree.xpath("//@id"))


def test_a_panel_is_whole_and_its_seams_holes_and_slots_are_given_as_such(bulkhead):
    model, tree = bulkhead
    plating, *webs = tree.iter("{*}Panel")
    plates = [shapely.Polygon(corners(each.find("{*}OuterContour"))[:, 1:]) for each in plating.iter("{*}Plate")]
    rim = shapely.Polygon(corners(plating.find("{*}OuterContour"))[:, 1:])
    seams = [shapely.LineString(corners(each)[:, 1:]) for each in plating.iter("{*}Seam")]
    assert shapely.union_all(plates).contains(shapely.box(2050, 3150, 2750, 4750)), "the door is not in their contours"
    assert len(shapely.get_parts(rim.buffer(-1).difference(shapely.union_all(seams).buffer(0.1)))) == len(plates)
    (door,) = tree.xpath("//*[@id=$id]/*", id=plating.find(".//{*}HoleRef").get("localRef"))
    assert (tag(door), sorted(number(door, each) for each in ("Width", "Height"))) == ("RectangularHole", [700, 1600])
    assert {each[0] for trace in plating.iter("{*}TraceLine") for each in corners(trace)} == {model.length("fr 40")}
    slots = [each for web in webs for each in web.iter("{*}SlotContour")]
    assert len(slots) == len(list(plating.iter("{*}Penetration"))) == 14
    assert [len(corners(web.find("{*}OuterContour"))) for web in webs] == [8, 8, 8], "four edges each"
