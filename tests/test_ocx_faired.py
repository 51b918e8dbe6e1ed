"""Steel on a Wigley hull as OCX, read here with scipy alone and held against the hull's formula."""

import hulls
import numpy as np
import pytest
import trimesh
from lxml import etree
from scipy.interpolate import BSpline, NdBSpline
from scipy.spatial import cKDTree
from small_ships import framed, on_wigley
from support import STEEL, inspect, shared

import hullsmith

# In mm: the rise of a waterline over its chord between two stations, which the offsets do not give.
BETWEEN_OFFSETS = 12.5


@pytest.fixture(scope="module")
def block(tmp_path_factory):
    folder, side = tmp_path_factory.mktemp("wigley"), {"plating": 10, "frames": framed("FB120x10")}
    webs = {"spacing": "3 fr", "profile": "T300x10+100x12"}
    model = on_wigley(folder, block={"B": {"x": [40_500, 43_500], "bottom": 10, "side": side, "web_frames": webs}})
    return model, model.export(folder / "m.3docx")


def numbers(element, name):
    return np.array(element.get(name).split(), float)


def value(element, name):
    return float(element.find(f".//{{*}}{name}").get("numericvalue"))


def controls(element):
    return np.array([numbers(each, "coordinates") for each in element.iter("{*}ControlPoint")])


def points_of(curve):
    if curve.tag.endswith("Line3D"):
        return np.linspace(*(numbers(each, "coordinates") for each in curve[1:]), 200)
    knots = numbers(curve.find("{*}KnotVector"), "value")
    return BSpline(knots, controls(curve), 3)(np.linspace(knots[0], knots[-1], 200))


def off_the_hull(points):
    x, y, z = points.T / 1000
    return (
        1000
        * np.abs(np.abs(y) - hulls.wigley(x, z))
        / np.hypot(1, (hulls.wigley(x, z + 1e-6) - hulls.wigley(x, z)) / 1e-6)
    )


def test_it_is_valid(block):
    etree.XMLSchema(etree.parse(shared("data", "ocx", "schema", "OCX_Schema_3.1.0.xsd"))).assertValid(
        etree.parse(block[1])
    )


def test_a_plate_is_bounded_on_its_surface_and_weighs_what_that_does(block):
    panels = [each.getparent().getparent() for each in etree.parse(block[1]).iter("{*}NURBSSurface")]
    plates = [(panel.find(".//{*}NURBSSurface"), plate) for panel in panels for plate in panel.iter("{*}Plate")]
    assert len(plates) == sum(part.is_faired_plate for part in block[0].parts) > len(panels) > 1
    for surface, plate in plates:
        knots = tuple(numbers(surface.find(f"{{*}}{axis}knotVector"), "value") for axis in "UV")
        spline = NdBSpline(knots, controls(surface).reshape(len(knots[0]) - 4, -1, 3), 3)
        edges = [points_of(each) for each in plate.find("{*}OuterContour/{*}CompositeCurve3D")[1:]]
        assert all(
            np.linalg.norm(one[-1] - other[0]) < 0.01 for one, other in zip(edges, edges[1:] + edges[:1], strict=True)
        )
        rim, grid = (
            np.concatenate(edges),
            np.stack(np.meshgrid(*(np.linspace(*own[[0, -1]], 60) for own in knots)), -1).reshape(-1, 2),
        )
        places = grid[cKDTree(spline(grid)).query(rim)[1]]
        for _ in range(4):
            slopes = np.stack([spline(places, nu=each) for each in ((1, 0), (0, 1))], axis=2)
            places = places + (np.linalg.pinv(slopes) @ (rim - spline(places))[..., None])[..., 0]
        assert np.abs(spline(places) - rim).max() < 0.05
        assert off_the_hull(rim).max() < BETWEEN_OFFSETS
        normals = np.cross(slopes[..., 0], slopes[..., 1])
        assert (normals[:, 1] * np.sign(rim[:, 1].mean()) < 0).all(), "inward, and the steel lies behind"
        assert plate.find("{*}Offset").get("numericvalue") == "-10"
        shares = (np.arange(100) + 0.5) / 100
        within = places.min(axis=0) + np.stack(np.meshgrid(shares, shares), -1).reshape(-1, 2) * np.ptp(places, axis=0)
        scale = np.linalg.norm(np.cross(spline(within, nu=(1, 0)), spline(within, nu=(0, 1))), axis=1).mean()
        assert value(plate, "DryWeight") == pytest.approx(scale * np.ptp(places, axis=0).prod() * 10 * STEEL, rel=0.005)


def test_a_frame_follows_the_hull_with_its_web_square_to_it(block):
    frames = [each for each in etree.parse(block[1]).iter("{*}Stiffener") if each.find(".//{*}NURBS3D") is not None]
    assert len(frames) == 4
    for frame in frames:
        trace = points_of(frame.find("{*}TraceLine//{*}NURBS3D"))
        assert off_the_hull(trace).max() < BETWEEN_OFFSETS
        assert value(frame, "DryWeight") == pytest.approx(value(frame, "CurveLength") * 1200 * STEEL, rel=0.025)
        for stance in frame.iter("{*}Inclination"):
            web, at = numbers(stance[0], "direction"), numbers(stance[-1], "coordinates")
            along = np.gradient(trace, axis=0)[np.linalg.norm(trace - at, axis=1).argmin()]
            assert abs(web @ along) < 0.02 * np.linalg.norm(along)
            assert web[1] * trace[:, 1].mean() < 0


def test_it_reads_back_as_solids_that_can_be_cut_drawn_and_written(block, tmp_path):
    cut = {"x": [42_200, 50_000], "z": [-100, 3000]}
    tables = {"ocx": {"OLD": {"file": str(block[1])}}, "cut_out": {"corner": cut}}
    back = hullsmith.from_tables(tables)
    weights = back.weigh()
    assert not weights.items
    assert weights.steel.mass + weights.removed.mass == pytest.approx(block[0].weigh().steel.mass, rel=1e-3)
    taken = [part.shape.box for part in back.parts if part.status == "removed"]
    assert (min(box.low[0] for box in taken), max(box.high[2] for box in taken)) == pytest.approx(
        (42_200, 3000), abs=110
    )
    again = hullsmith.from_tables({"ocx": {"OLD": {"file": str(back.export(tmp_path / "m.3docx"))}}})
    assert again.weigh().steel.mass == pytest.approx(weights.steel.mass, rel=1e-3)
    assert trimesh.load(back.export(tmp_path / "m.stl")).volume * STEEL == pytest.approx(weights.steel.mass, rel=0.005)
    inspect("check_dxf", back.draw(tmp_path)[0])


def test_triangles_hold_the_same_steel(block):
    model, folder = block[0], block[1].parent
    assert trimesh.load(model.export(folder / "m.stl")).volume * STEEL == pytest.approx(
        model.weigh().steel.mass, rel=0.005
    )
    assert trimesh.load(model.export(folder / "m.glb")).to_mesh().volume * 7850 == pytest.approx(
        model.weigh().steel.mass, rel=0.005
    )
