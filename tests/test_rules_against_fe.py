"""Each kind of member: the span, the breadth and the modulus that the rules read from the model, against an FE run.

However a beam's ends are held, its moment rises by p a l² / 8 from their mean to the middle. So the stress in its
flange does that over W, with a, l and W as the check has them.
"""

from functools import cache

import numpy as np
import pytest
from support import INPUTS

import hullsmith

PRESSURE = 0.05
SHIP = {"length": 60_000, "breadth": 12_000, "depth": 6000, "draught": 4000, "block_coefficient": 0.9}
TEES = {"profile": "T160x8+80x10", "spacing": 600}
WEB = "T450x10+160x14"


def bulkhead(**keys):
    return {"bulkhead": {"B": {"at": 0, "y": [-3600, 3600], "z": [0, 6000], "plating": 10} | keys}}, ["B"]


def hold(**keys):
    return {"block": {"H": {"x": [0, 12_000]} | keys}}, ["H.bottom", "H.side", "H.deck"]


LENGTHWISE = {"plating": 10, "longitudinals": TEES}
MODELS = {
    "stringers": bulkhead(stiffeners=TEES, stringers={"profile": "T700x12+250x15", "at": [2000, 4000]}),
    "webs": bulkhead(stiffeners=TEES | {"direction": "horizontal"}, webs={"profile": WEB, "at": [-1800, 0, 1800]}),
    "sniped": bulkhead(z=[0, 3000], stiffeners=TEES | {"ends": "sniped"}),
    "lengthwise": hold(
        bottom=LENGTHWISE,
        side=LENGTHWISE,
        deck=LENGTHWISE,
        web_frames={"profile": WEB, "spacing": 2400},
        pillars={"diameter": 273, "thickness": 16, "y": [0], "spacing": 2400},
    ),
    "transverse": hold(
        bottom={"plating": 10, "frames": TEES, "girders": {"profile": "T700x12+250x15", "at": [-2000, 2000]}},
        side={"plating": 10, "frames": TEES},
        deck={"plating": 10, "beams": TEES, "girders": {"profile": "T700x12+250x15", "at": [-2000, 2000]}},
        pillars={"diameter": 273, "thickness": 16, "y": [-2000, 2000], "at": [6000]},
    ),
    "bilge": (
        hold(
            bottom={"plating": 10, "frames": TEES, "girders": {"profile": "T900x12+250x15", "at": [-3000, 3000]}},
            side={"plating": 10, "frames": TEES},
            deck={"plating": 10, "beams": TEES},
        )[0]
        | {"hull": {"form": "prismatic", "bilge_radius": 1200}},
        ["H.side", "H.bilge", "H.bottom"],
    ),
    "wings": (
        hold(
            bottom=10,
            side={"plating": 10, "frames": TEES, "stringers": {"profile": "T600x12+200x15", "at": [3000]}},
            deck=10,
            inner_side=LENGTHWISE | {"at": 4000},
            web_frames={"side": "T900x14+300x20", "at": [3600, 8400]},
        )[0]
        | {"bulkhead": {"B": {"at": [4800, 7200], "y": [-4000, 4000], "plating": 10}}},
        ["H.side", "H.inner_side"],
    ),
    "open floors": (
        {
            "block": {"H": {"x": [0, 6000], "bottom": 10, "side": 10}},
            "double_bottom": {
                "D": {"x": [0, 6000], "height": 1200, "plating": 10, "girders": {"thickness": 12, "at": [-1500, 1500]}}
                | {"floors": {"kind": "bracket", "thickness": 10, "spacing": 600, "reverse_frame": TEES["profile"]}}
            },
        },
        ["D"],
    ),
    "tight floor": (
        {
            "double_bottom": {
                "D": {"x": [0, 2400], "y": [-6000, 6000], "height": 2400, "plating": 10}
                | {"floors": {"kind": "watertight", "thickness": 10, "at": [1200], "stiffeners": TEES}}
            }
        },
        ["D.floor"],
    ),
    "double bottom": (
        {
            "double_bottom": {
                "D": {"x": [0, 12_000], "y": [-2400, 2400], "height": 1200, "plating": 10, "longitudinals": TEES}
                | {"floors": {"thickness": 12, "spacing": 2400}}
            }
        },
        ["D"],
    ),
}


@cache
def solved(name):
    tables, loaded = MODELS[name]
    loads = [{"kind": "pressure", "on": each, "values": f"{1000 * PRESSURE} kPa"} for each in loaded]
    held = ["clamped", {"kind": "plane", "z": 0}] if name == "tight floor" else "clamped"
    content = {"ship": SHIP, "rules": {"tanker": False}, "case": {"c": {"supports": held, "loads": loads}}}
    model = hullsmith.from_tables(content | tables)
    return model.check("bki"), model.solve(mesh_size=150).cases[0]


def flange_stresses(case, member, axis):
    """Places along that axis, and the stress at each: in a beam's top fibre, or over the width of a built flange."""
    model, stresses = case.model, case.response.stresses
    beams = model.mesh.beams
    if (own := np.array([rib.part.member == member for rib in model.surface.ribs])[beams.source]).any():
        return model.mesh.points[beams.nodes[own], axis].ravel(), stresses.beams.normal[own, :, 1].ravel()
    places, values = [], []
    for block, found in zip(model.mesh.shells, stresses.shells, strict=True):
        own = np.array([sheet.part.member == f"{member}/flange" for sheet in model.surface.sheets])[block.source]
        first, second = found.axes[own, :2, axis].T
        xx, yy, xy = found.membrane[own].T
        places += list(model.mesh.points[block.nodes[own], axis].mean(axis=1))
        values += list(xx * first**2 + yy * second**2 + 2 * xy * first * second)
    return np.array(places), np.array(values)


def rise(places, values, supports):
    """From the mean of the supports to the middle, by the parabola through the stresses clear of both ends."""
    first, last = supports
    is_clear = np.abs(places - (first + last) / 2) < 0.4 * (last - first)
    curve = np.polynomial.Polynomial.fit(places[is_clear], values[is_clear], 2)
    return abs(curve((first + last) / 2) - (curve(first) + curve(last)) / 2)


# The model, the member, its axis, and where it is supported by the figures in the model's tables.
MEMBERS = {
    "bulkhead stiffener": ("stringers", "B/x0/stiffener_y600", 2, (2000, 4000)),
    "sniped stiffener": ("sniped", "B/x0/stiffener_y0", 2, (0, 3000)),
    "horizontal stiffener": ("webs", "B/x0/stiffener_z3000", 1, (0, 1800)),
    "stringer": ("stringers", "B/x0/stringer_z2000", 1, (-3600, 3600)),
    "web": ("webs", "B/x0/web_y0", 2, (0, 6000)),
    "bottom longitudinal": ("lengthwise", "H/bottom/longitudinal_y3000", 0, (4800, 7200)),
    "side longitudinal": ("lengthwise", "H/side_port/longitudinal_z3000", 0, (4800, 7200)),
    "deck longitudinal": ("lengthwise", "H/deck/longitudinal_y3000", 0, (4800, 7200)),
    "bottom transverse": ("lengthwise", "H/x4800/bottom_transverse", 1, (0, 6000)),
    "deck transverse": ("lengthwise", "H/x4800/deck_transverse", 1, (0, 6000)),
    "web frame": ("lengthwise", "H/x4800/web_frame_port", 2, (450, 5550)),
    "side frame": ("transverse", "H/x5400/frame_port", 2, (0, 6000)),
    "bottom frame": ("transverse", "H/x5400/bottom_frame", 1, (-2000, 2000)),
    "deck beam": ("transverse", "H/x5400/beam", 1, (-2000, 2000)),
    "deck girder": ("transverse", "H/deck/deck_girder_y2000", 0, (0, 6000)),
    "bottom girder": ("transverse", "H/bottom/bottom_girder_y2000", 0, (0, 6000)),
    "frame over a bilge": ("bilge", "H/x6000/frame_port.2", 2, (1200 * (1 - 0.5**0.5), 6000)),
    "side stringer": ("wings", "H/side_port/stringer_z3000", 0, (3600, 8400)),
    "inner side longitudinal": ("wings", "H/inner_side_port/longitudinal_z3000", 0, (0, 4800)),
    "reverse frame": ("open floors", "D/floor_x3000/reverse_frame1", 1, (-5100, -1500)),
    "floor stiffener": ("tight floor", "D/floor_x1200/stiffener_y600", 2, (0, 2400)),
    "inner bottom longitudinal": ("double bottom", "D/longitudinal_y600", 0, (4800, 7200)),
}
FURTHER = {
    # The one support of frames whose ends are hinged takes up to 5/4 of its breadth, which the rules neglect.
    "H/side_port/stringer_z3000": 1.25,
    # The mesh stands it on the floor's middle plane, 5 mm lower than it is.
    "D/floor_x1200/stiffener_y600": 1.1,
}


@pytest.mark.parametrize(("name", "member", "axis", "supports"), MEMBERS.values(), ids=MEMBERS)
def test_a_members_stress_is_what_its_check_implies(name, member, axis, supports):
    result, case = solved(name)
    (check,) = [each for each in result.checks if (each.member, each.asks) == (member, "modulus")]
    implied = PRESSURE * 1000 * check.inputs["a m"] * (1000 * check.inputs["l m"]) ** 2 / 8 / (1000 * check.actual)
    places, values = flange_stresses(case, member, axis)
    assert 1000 * check.inputs["l m"] == pytest.approx(supports[1] - supports[0], abs=1)
    # The rules give a primary member all its breadth; in fact it yields, and the stiffeners pass some to their ends.
    least = 0.8 if "web or girder" in check.rule or member.rpartition("/")[2].startswith(("web", "stringer")) else 0.95
    most = FURTHER.get(member, 1.05)
    assert least < rise(places, values, supports) / implied < most


def test_a_corrugation_has_the_modulus_of_the_half_pitch_that_it_is_loaded_on():
    model = hullsmith.load(INPUTS / "corrugation_modulus.toml")
    check = min((each for each in model.check().checks if each.asks == "modulus"), key=lambda each: each.margin)
    assert (check.required, check.actual) == pytest.approx((6672, 6688), abs=0.5)
    implied = 50 * check.inputs["a m"] * check.inputs["l m"] ** 2 / 8 / check.actual * 1000
    assert model.solve().cases[0].max_membrane == pytest.approx(implied, rel=0.03)
    assert model.size("bki").changes == {}
