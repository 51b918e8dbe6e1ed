"""Plates on any surface and bars along any curve, against closed forms and the CAD kernel."""

import math
from dataclasses import replace

import numpy as np
import pytest
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps

from hullsmith.models.builders.free_forms.bars import cut_bar, free_bar, seat_of
from hullsmith.models.builders.free_forms.plates import Face, free_plates
from hullsmith.models.derived.solids import bulk, solid
from hullsmith.models.geometry.free_patches import patches_of, spline_patches
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import Placement, horizontal_plane, transverse_plane
from hullsmith.models.geometry.prism import Prism, Slab
from hullsmith.parametric.profiles import parse_profile

RADIUS = 2000.0
TURN = np.linspace(0, math.tau, 721)


def on_globe(places):
    around, up = places.T
    return RADIUS * np.column_stack([np.cos(up) * np.cos(around), np.cos(up) * np.sin(around), np.sin(up)])


def circle_on_globe(axis, angle):
    """All points at that angle from an axis."""
    axis, one, other = np.linalg.svd([axis])[2] * np.sign(np.linalg.svd([axis])[2][0] @ axis)
    ring = np.outer(np.cos(TURN), one) + np.outer(np.sin(TURN), other)
    return RADIUS * (math.cos(angle) * axis + math.sin(angle) * ring)


def cap(angle):
    return math.tau * RADIUS**2 * (1 - math.cos(angle))


def volume(shapes):
    """Ours, which must be the kernel's of a valid solid."""
    for shape in shapes:
        BRepGProp.VolumeProperties_s(solid(shape).wrapped, found := GProp_GProps(), 1e-6)
        assert solid(shape).isValid()
        assert bulk(shape).volume == pytest.approx(found.Mass(), rel=2e-4)
        assert bulk(shape).centre == pytest.approx(found.CentreOfMass().Coord(), abs=0.2)
    return sum(bulk(shape).volume for shape in shapes)


@pytest.fixture(scope="module")
def globe():
    return list(map(Face, patches_of(on_globe, [np.array([0, math.tau]), np.array([-1, 1]) * math.pi / 2])))


@pytest.mark.parametrize(("axis", "count"), [((0, 1, 0.3), 1), ((1, 0.1, 0.2), 2), ((0, 0, 1), 2)], ids=str)
def test_a_cap_anywhere_on_a_globe(globe, axis, count):
    """Within one half of the surface, across its seam, and round its pole."""
    plates = free_plates(globe, [circle_on_globe(axis, 0.5)], 10, -5, [circle_on_globe(np.add(axis, 0.15), 0.1)])
    assert len(plates) == count
    assert volume(plates) == pytest.approx(10 * (cap(0.5) - cap(0.1)), rel=3e-4)


def test_a_knuckled_spline_gives_a_flat_plate_for_each_flat():
    net = np.array([[(x, y, z) for y, z in ((0, 0), (4000, 3000), (6000, 3000))] for x in (0, 1000)], float)
    faces = list(map(Face, spline_patches((1, 1), [np.array([0.0, 0, 1, 1]), np.array([0.0, 0, 1, 2, 2])], net)))
    plates = free_plates(faces, [np.r_[net[0], net[1, ::-1]]], 10, 0)
    assert [each.is_flat for each in plates] == [True, True]
    assert volume(plates) == pytest.approx(7000 * 1000 * 10)
    with pytest.raises(ValueError, match="do not lie on its surface"):
        free_plates(faces, [np.r_[net[0], net[1, ::-1]] + 50], 10, 0)


def test_a_plate_is_moved_by_its_placement_and_cut_at_a_plane(globe):
    (plate,) = free_plates(globe, [circle_on_globe((0, 1, 0), 0.5)], 10, -5)
    own = plate.placement
    moved = replace(plate, placement=Placement((own.origin[0] + 7000, *own.origin[1:]), own.u, own.v))
    assert bulk(moved).centre[0] == pytest.approx(7000, abs=0.1)
    (section,) = moved.footprint(Slab.plane(transverse_plane(7000)))
    assert section.area == pytest.approx(RADIUS * 10, rel=0.01)
    (room,) = moved.room_for(Prism(horizontal_plane(0), Outline.rectangle((7000, 1e5), (-1e5, 1e5)), -1e5, 1e5))
    assert room.polygon.intersection(moved.outline.polygon).area == pytest.approx(moved.outline.area / 2, rel=1e-3)


def helix(rise):
    angles = np.linspace(0, 1.5, 200)
    outward = np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    return RADIUS * outward + np.outer(angles, (0, 0, rise)), -outward


@pytest.mark.parametrize("rise", [0, 1500])
def test_a_bar_along_a_helix_has_pappus_volume(rise):
    """Its area times its length, less the share that the curvature takes off at the centroid."""
    bar, pitch = free_bar(*helix(rise), parse_profile("T200x10+100x10")), math.hypot(RADIUS, rise)
    centroid = (2000 * 100 + 1000 * 205) / 3000
    assert volume([bar]) == pytest.approx(3000 * 1.5 * pitch * (1 - centroid * RADIUS / pitch**2), rel=1e-4)
    for sheet in bar.surfaces():
        corners = np.array(sheet.outline.outer)[:, :2]
        assert sheet.carrier.local(sheet.carrier.at(corners)) == pytest.approx(
            np.pad(corners, ((0, 0), (0, 1))), abs=0.05
        )
    sniped = cut_bar(bar, (0, 1.5 * pitch), (300, 1.5 * pitch))
    wedge = 3000 * 300 * centroid / 210 * (1 - 210 * RADIUS / pitch**2)
    assert volume([bar]) - volume([sniped]) == pytest.approx(wedge, rel=0.05)


def test_a_twisted_bar_is_cut_and_seen_in_section():
    bar = free_bar(*helix(1500), parse_profile("FB100x10"))
    (room,) = bar.room_for(Prism(horizontal_plane(0), Outline.rectangle((-1e5, 1e5), (-1e5, 1e5)), 750, 1500))
    assert room.extent[0] == pytest.approx((1250, 2500), abs=2)
    for seen in (bar.footprint, bar.silhouette):
        (section,) = seen(Slab.plane(horizontal_plane(1000)))
        assert section.area == pytest.approx(1000 / 0.6, rel=0.03)


def test_a_foot_finds_the_moulded_surface_under_it(globe):
    plates, line = free_plates(globe, [circle_on_globe((0, 1, 0), 0.5)], 10, 0), circle_on_globe((0, 1, 0), 0.3)[:200]
    seat = seat_of(line * (1 + 12 / RADIUS), line / RADIUS, plates)
    assert pytest.approx(np.full((200, 2), (-12, -2)), abs=0.05) == np.array(seat).T
