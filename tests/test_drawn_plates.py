"""A plate's outline from a DXF, against areas in closed form."""

import math
import random

import ezdxf
import numpy as np
import pytest
from support import STEEL

import hullsmith
from hullsmith.errors import InputError
from hullsmith.parametric.reader import Source
from hullsmith.parametric.writer import named_files

QUARTER = math.tan(math.pi / 8)
# 900 x 500, with one corner rounded to 200 and a hole of 120.
CORNERS = [(0, 0, 0), (900, 0, 0), (900, 300, QUARTER), (700, 500, 0), (0, 500, 0)]
AREA = 900 * 500 - 200**2 * (1 - math.pi / 4) - math.pi * 60**2


def polyline(space, k=1.0, **attributes):
    space.add_lwpolyline([(k * x, k * y, b) for x, y, b in CORNERS], "xyb", close=True, dxfattribs=attributes)
    space.add_circle((200 * k, 250 * k), 60 * k, dxfattribs=attributes)


def old_polyline(space):
    space.add_polyline2d(CORNERS, "xyb", close=True)
    space.add_polyline2d([(140, 250, 1), (260, 250, 1)], "xyb", close=True)


def loose(space):
    lines = [((0, 0), (899.8, 0)), ((900, 299.9), (900, 0.2)), ((0, 500), (700, 500)), ((0, -0.3), (0, 500))]
    for line in random.Random(1).sample([*lines, lines[2][::-1]], 5):
        space.add_line(*line)
    space.add_arc((700, 300), 200, 0, 90)
    space.add_arc((200, 250), 60, 30, 300)
    space.add_arc((200, 250), 60, 300, 30)


def flipped(space):
    below = {"extrusion": (0, 0, -1)}
    space.add_lwpolyline([(-700, 500), (0, 500), (0, 0), (-900, 0), (-900, 300)], dxfattribs=below)
    space.add_arc((-700, 300), 200, 90, 180, dxfattribs=below)
    space.add_circle((-200, 250), 60, dxfattribs=below)


def in_blocks(space):
    polyline(space.doc.blocks.new("INNER"), 0.5)
    space.doc.blocks.new("OUTER").add_blockref("INNER", (0, 0), {"xscale": -2, "yscale": 2})
    space.add_blockref("OUTER", (0, 0), {"xscale": -1})


def framed(space):
    polyline(space)
    space.add_lwpolyline([(-500, -500), (1600, -500), (1600, 985), (-500, 985)], close=True)
    space.add_lwpolyline([(1000, -500), (1000, -300), (1600, -300)])
    space.add_line((1300, -500), (1300, -300))
    space.add_text("SEAT").set_placement((1050, -400))
    space.add_linear_dim((0, -100), (0, 0), (900, 0)).render()
    space.add_line((100, 250), (300, 250), dxfattribs={"linetype": "CENTER"})
    space.add_line((0, 100), (900, 100), dxfattribs={"layer": "Marking"})


@pytest.fixture
def plate(model, tmp_path):
    def plate(draw, keys="", units=4, **saving):
        document = ezdxf.new(units=units, setup=["linetypes"])
        draw(document.modelspace())
        document.saveas(tmp_path / "p.dxf", **saving)
        (part,) = model(f'[plate.P]\nz = 0\nthickness = 10\noutline = "p.dxf"\n{keys}').parts
        return part.shape.outline

    return plate


@pytest.mark.parametrize("draw", [polyline, old_polyline, loose, flipped, in_blocks, framed])
def test_one_plate_however_it_is_drawn(plate, draw):
    outline = plate(draw)
    assert outline.area == pytest.approx(AREA, rel=1e-4 if draw is loose else 1e-9)
    assert np.ravel(outline.extent) == pytest.approx([0, 900, 0, 500], abs=1e-6)
    assert np.ravel(outline.hole_extents) == pytest.approx([140, 260, 190, 310])


def test_units(plate):
    assert plate(lambda space: polyline(space, 1 / 25.4), units=1, fmt="bin").area == pytest.approx(AREA)
    assert plate(polyline, units=0).area == pytest.approx(AREA)
    assert plate(lambda space: polyline(space, 1 / 25.4), 'units = "in"', units=0).area == pytest.approx(AREA)
    with pytest.raises(InputError, match="names no unit"):
        plate(lambda space: polyline(space, 0.1), units=0)
    with pytest.raises(InputError, match="900 m across"):
        plate(polyline, units=6)


def test_an_ellipse_and_a_parabola(plate):
    def draw(space):
        space.add_open_spline([(-600, 0), (0, 1600), (600, 0)], degree=2)
        space.add_line((-600, 0), (600, 0))
        space.add_ellipse((0, 300), (200, 0), 0.5)

    outline = plate(draw)
    assert outline.area == pytest.approx(2 / 3 * 1200 * 800 - math.pi * 200 * 100, rel=1e-4)
    assert len(outline.outer) < 40


def test_placing(plate):
    assert np.ravel(plate(polyline, 'origin = ["1 m", 50]').extent) == pytest.approx([1000, 1900, 50, 550])
    turned = plate(polyline, "mirror = true\nturn = 90\ncorner = [100, 200]")
    assert np.ravel(turned.hole_extents) == pytest.approx([290, 410, 840, 960])


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (lambda space: space.add_circle((2000, 0), 100), r"second outer contour lies at \(\d+, 0\)"),
        (lambda space: space.add_line((300, 100), (400, 100)), "open by 100 mm"),
        (lambda space: space.add_line((0, 0), (100, 100)), "three or more lines meet"),
        (lambda space: space.add_circle((0, 250), 50), "two contours cross"),
        (lambda space: space.add_circle((200, 250), 20), "in or across a hole"),
        (lambda space: space.add_circle((500, 250, 40), 20), "apart in z"),
    ],
)
def test_what_is_not_one_plate_is_refused(plate, more, words):
    with pytest.raises(InputError, match=words):
        plate(lambda space: (polyline(space), more(space)))


def test_a_layer_picks_one_of_two_plates(plate):
    def draw(space):
        polyline(space, layer="A")
        space.add_circle((2000, 0), 100, dxfattribs={"layer": "B"})

    assert plate(draw, 'layer = "b"').area == pytest.approx(math.pi * 100**2)


def test_a_frame_is_never_guessed(plate):
    def draw(space):
        space.add_lwpolyline([(0, 0), (1000, 0), (1000, 800), (0, 800)], close=True)
        space.add_lwpolyline([(100, 100), (500, 100), (100, 500)], close=True)

    with pytest.raises(InputError, match="frame = true or frame = false"):
        plate(draw)
    assert [plate(draw, f"frame = {word}").area for word in ("true", "false")] == [80_000, 720_000]


def test_a_file_that_is_cut_short_gets_one_message(plate, run, tmp_path):
    plate(polyline)
    (tmp_path / "p.dxf").write_bytes((tmp_path / "p.dxf").read_bytes()[:-900])
    assert "p.dxf: is not a whole, readable DXF" in run("weigh", tmp_path / "project0.toml").refusal
    assert [path.name for _, path in named_files(Source.read(tmp_path / "project0.toml"))] == ["p.dxf"]


@pytest.mark.parametrize("units", ["metric", "imperial"])
def test_our_cutting_files_read_back(write, model, tmp_path, units):
    typed = "outline = [[0, 0], [900, 0], [900, 500], [0, 500]]\nradius = [0, 0, 200, 0]"
    text = f'[drawing]\nunits = "{units}"\n[plate.P]\nz = 0\nthickness = 10\n{typed}\n'
    text += "holes = { at = [200, 250], size = 120 }"
    hullsmith.load(write(text)).cut(tmp_path / "out")
    (path,) = tmp_path.glob("out/parts/*.dxf")
    again = model(f'[plate.P]\nx = 0\nthickness = 10\nfile = "out/parts/{path.name}"')
    assert again.weigh().total.mass == pytest.approx(AREA * 10 * STEEL)
