import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullsmith.models.derived.solids import bulk
from hullsmith.models.geometry.booleans import intersect, subtract
from hullsmith.models.geometry.outline import Motion, Outline
from hullsmith.models.geometry.placement import ORIGIN, Placement, X, Y, horizontal_plane, unit
from hullsmith.models.geometry.prism import Prism, Slab
from hullsmith.models.shapes.contract import AT_ORIGIN
from hullsmith.models.shapes.flat_plate import FlatPlate


@given(st.floats(30, 9000), st.floats(-0.9, 0.9))
def test_a_cut_circle_keeps_its_true_arc(radius, share):
    beyond = Outline.rectangle((share * radius, 2 * radius), (-2 * radius, 2 * radius))
    (segment,) = intersect((Outline.circle(radius),), (beyond,))
    assert len(segment.outer) <= 3
    assert segment.area == pytest.approx(radius**2 * (math.acos(share) - share * math.sqrt(1 - share**2)), rel=2e-5)


def test_two_crossing_circles():
    (moon,) = subtract(Outline.circle(100), (Outline.circle(100, (100, 0)),))
    assert moon.area == pytest.approx(100**2 * (math.pi / 3 + math.sqrt(3) / 2), rel=1e-6)


def test_a_hole_and_a_split():
    plate = Outline.rectangle((0, 1000), (0, 500))
    left, right = subtract(plate, (Outline.opening((250, 250), (300, 200)), Outline.rectangle((600, 610), (-1, 501))))
    assert left.area == pytest.approx(600 * 500 - 100 * 200 - math.pi * 100**2)
    assert right.is_rectangle
    assert left.spans(1, 250) == [(0, 100), (400, 600)]


def test_footprint_of_a_slanting_plate():
    slanting = Prism(Placement(ORIGIN, Y, unit((1, 0, 1))), Outline.rectangle((0, 300), (-500, 500)), -5, 5)
    (room,) = slanting.footprint(Slab(horizontal_plane(0), 0, 8))
    assert room.size == pytest.approx((8 + 10 * math.sqrt(2), 300), abs=0.01)


def test_a_mirrored_plate_shares_the_solid_and_lies_in_its_own_place():
    wedge = Outline.through([(0, 0), (900, 0), (0, 300)])
    one = FlatPlate(AT_ORIGIN, wedge, 10)
    other = FlatPlate(Placement((0, 0, 50), X, Y), wedge.moved(Motion((-1, 0), (0, 1))), 10, -10)
    assert one.standard[0] == other.standard[0]
    assert bulk(one).centre == pytest.approx((300, 100, 5))
    assert bulk(other).centre == pytest.approx((-300, 100, 45))


@pytest.mark.parametrize("sense", [1, -1])
def test_a_strip_keeps_its_thickness_past_a_knuckle(sense):
    """A line, and then a sixth of a circle that leaves it at 30 degrees."""
    path = (-4000, 0, 0), (0, 0, sense * math.tan(math.pi / 12)), (5000, sense * 5000 * math.sqrt(3), 0)
    assert Outline.strip(path, -2.5, 2.5).area == pytest.approx(5 * (4000 + 10_000 * math.pi / 3), rel=1e-6)
    assert Outline.strip(path, 0, 5).area == pytest.approx(5 * (4000 + 10_000 * math.pi / 3), rel=1e-3)
