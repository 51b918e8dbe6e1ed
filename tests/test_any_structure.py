"""Every builder, over random sensible parameters: sound solids and mesh, and the same mass when mirrored or moved."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from meshes import assert_meshes_soundly
from strategies import FRAMES, PRIMARIES, PRISMS, ROWS, SHIPS, STIFFENERS, pick, table
from support import TEMPLATES, assert_sound

import hullsmith

SHAPED = {"ship": {"depth": 5500, "frame_spacing": 600}, "hull": {"form": "offsets", "file": "forebody_offsets.csv"}}


def built(content):
    return hullsmith.from_tables(content, TEMPLATES)


MESHES = st.tuples(st.integers(150, 900), pick(["beams", "shells"]))


def assert_sound_and_steady(content, changes, mesh):
    model = built(content)
    assert_sound(model, most=14)
    assert_meshes_soundly(model, *mesh)
    assert model.changed(changes).weigh().total.mass == pytest.approx(model.weigh().total.mass, rel=2e-5)


FLOORS = table({"thickness": 10, "spacing": 1800}, holes=st.just("400x300"), stiffeners=STIFFENERS, drains=st.just(70))
OPEN_FLOORS = table(
    {"kind": "bracket", "thickness": 9, "spacing": 600, "frame": STIFFENERS, "reverse_frame": STIFFENERS},
    struts=st.just("L75x75x8"),
)
TIGHT_FLOOR = {"kind": "watertight", "thickness": 11, "at": [1800], "stiffeners": "FB100x10"}
GIRDERS = table({"thickness": 9, "at": pick([[-2100, 2100], [1750]])}, holes=st.just(300), stiffeners=STIFFENERS)


@given(
    mesh=MESHES,
    ship=SHIPS,
    hull=PRISMS,
    bottom=table(
        {"x": [0, 4800], "height": st.integers(1000, 1500), "plating": pick([9, [{"to": 800, "thickness": 11}, 9]])},
        centre_girder=st.just(11),
        girders=GIRDERS,
    ),
    framing=table({"longitudinals": ROWS, "floors": st.tuples(FLOORS, st.just(TIGHT_FLOOR))}, bottom_longitudinals=ROWS)
    | table({"floors": st.tuples(FLOORS, OPEN_FLOORS)}),
)
def test_double_bottom(mesh, ship, hull, bottom, framing):
    moved = {"double_bottom.D.x": [18_000, 22_800]}
    if "longitudinals" in framing:
        framing["floors"] = list(framing["floors"])
        moved["double_bottom.D.floors.1.at"] = [19_800]
    if "girders" in bottom:
        moved["double_bottom.D.girders.at"] = [-at for at in bottom["girders"]["at"]]
    content = {"ship": ship, "hull": hull, "double_bottom": {"D": bottom | framing}}
    assert_sound(model := built(content), most=14)
    assert_meshes_soundly(model, *mesh)
    # A flange on the centreline points to port either way, which moves a few grams.
    assert model.changed(moved).weigh().total.mass == pytest.approx(model.weigh().total.mass, rel=1e-4)


@given(
    mesh=MESHES,
    frame=st.integers(3, 90),
    height=st.integers(800, 1400),
    rows=ROWS,
    floors=FLOORS,
    side=pick(["aft", "forward"]),
)
def test_bulkhead_through_a_double_bottom_in_a_shaped_hull(mesh, frame, height, rows, floors, side):
    bottom = {"x": [600 * (frame - 3), 600 * (frame + 4)], "height": height, "plating": 8, "centre_girder": 9}
    bulkhead = {"at": 600 * frame, "side": side, "plating": 8, "stiffeners": rows}
    bulkhead["stringers"] = {"profile": "T350x9+120x12", "at": [3000]}
    content = {"double_bottom": {"D": bottom | {"longitudinals": rows, "floors": floors}}, "bulkhead": {"B": bulkhead}}
    assert_sound(model := built(SHAPED | content), most=14)
    assert_meshes_soundly(model, *mesh)


STOOLS = table({"height": st.integers(900, 1400), "thickness": 11}, width=st.integers(500, 1500))


@given(
    mesh=MESHES,
    ship=SHIPS,
    hull=PRISMS,
    keys=table(
        {
            "at": 0,
            "plating": pick([10, [{"to": 2500, "thickness": 13}, 10]]),
            "flange": st.integers(300, 900),
            "depth": st.integers(250, 800),
            "angle": pick([45, 55, 64.36, 90]),
            "direction": pick(["vertical", "horizontal"]),
        },
        lower_stool=STOOLS,
        upper_stool=STOOLS,
    ),
)
def test_corrugated_bulkhead(mesh, ship, hull, keys):
    content = {"ship": ship, "hull": hull, "corrugated_bulkhead": {"C": keys}}
    assert_sound_and_steady(content, {"corrugated_bulkhead.C.at": 12_345.6, "corrugated_bulkhead.C.side": "aft"}, mesh)


def plating(**members):
    return table({"plating": 9, "longitudinals": ROWS}, **members) | table({"plating": 9}, **members)


def deck(**keys):
    coaming = table({"height": 600, "thickness": 10}, depth=st.just(300), top=pick(["FB120x12", "HP160x8"]))
    hatch = table({"x": [1200, 4800], "y": pick([[-1500, 1500], [-1000, 2100]])}, coaming=coaming)
    girders = table({"profile": PRIMARIES, "at": [-1500, 1500]})
    either = table({"plating": 8, "longitudinals": ROWS, **keys}, hatches=hatch, girders=girders)
    return either | table({"plating": 8, "beams": FRAMES, **keys}, hatches=hatch, girders=girders)


@given(
    mesh=MESHES,
    ship=SHIPS,
    hull=PRISMS,
    keys=table(
        {
            "x": [0, 6000],
            "bottom": plating(girders=table({"profile": PRIMARIES, "at": pick([[0], [-1500, 1500]])})),
            "side": table({"plating": 9, "longitudinals": ROWS})
            | table({"plating": 9, "frames": FRAMES}, stringers=table({"profile": PRIMARIES, "at": [3700]})),
            "deck": deck(),
        },
        tween_decks=deck(at=2900),
        web_frames=table({"profile": PRIMARIES, "spacing": 2400}, knees=st.just(True)),
        knees=st.just(True),
        pillars=st.just({"diameter": 168.3, "thickness": 8, "at": [600], "y": [-1500, 1500]}),
        inner_side=table(
            {"at": 2600, "plating": 8, "longitudinals": ROWS}, webs=st.just({"thickness": 9, "at": [2400]})
        ),
    ),
)
def test_block(mesh, ship, hull, keys):
    content = {"ship": ship, "hull": hull, "block": {"H": keys}}
    moved = {"block.H.x": [24_000, 30_000]}
    for name, value in (
        ("deck.hatches.x", [25_200, 28_800]),
        ("tween_decks.hatches.x", [25_200, 28_800]),
        ("pillars.at", [24_600]),
        ("inner_side.webs.at", [26_400]),
    ):
        holder = keys
        for step in name.split("."):
            holder = holder and holder.get(step)
        if holder:
            moved[f"block.H.{name}"] = value
    assert_sound_and_steady(content, moved, mesh)


def around(profiles, counts):
    return table({"profile": profiles, "count": pick(counts), "start": 0})


@given(
    mesh=MESHES,
    diameter=st.integers(7000, 12_000),
    keys=table(
        {
            "shell": pick([10, [{"to": 1900, "thickness": 12}, 9]]),
            "bottom": 11,
            "decks": [{"at": 1500, "thickness": 8}, {"at": 4200, "thickness": 8}],
            "verticals": around(STIFFENERS, [12, 14, 24]),
        },
        inner=table({"radius": pick([700, 1500]), "thickness": 6}),
        stringers=table({"profile": PRIMARIES, "at": [2700]}),
        girders=around(PRIMARIES, [3, 4]),
        radials=around(STIFFENERS, [12, 18, 24]),
        rings=table({"profile": STIFFENERS, "spacing": st.integers(900, 1600)}),
        brackets=st.just({"arm": 200}),
        bulkheads=st.just(
            {"count": 2, "thickness": 8, "start": 0, "stiffeners": {"profile": "FB80x8", "spacing": 800}}
        ),
        tiers=table({"radius": pick([2500, 3500]), "height": 2400, "shell": 6}, deck=st.just(6)),
        dome=table({"rise": pick([600, 2500]), "thickness": 6}),
    ),
)
def test_cylinder(mesh, diameter, keys):
    content = {"ship": {"depth": 4200}, "hull": {"form": "cylinder", "diameter": diameter}, "cylinder": {"C": keys}}
    turned = {f"cylinder.C.{key}.start": 37 for key in ("verticals", "girders", "radials", "bulkheads") if key in keys}
    assert_sound_and_steady(content, turned, mesh)


@given(
    mesh=MESHES,
    profile=STIFFENERS,
    end=st.tuples(st.integers(300, 2000), st.integers(200, 1800), st.integers(400, 1500)),
    lean=st.integers(-600, 600),
)
def test_free_parts(mesh, profile, end, lean):
    def content(sense):
        base = {
            "z": 0,
            "thickness": 10,
            "side": "down",
            "outline": [[-900, -2500], [2500, -2500], [2500, 2500], [-900, 2500]],
        }
        corners = [[0, 2200, -5], [1500, 2200, -5], [900, 2200 + lean / 3, 800]]
        gusset = {"thickness": 8, "outline": [[x, sense * y, z] for x, y, z in corners]}
        brace = {"profile": profile, "start": [0, 0, -8], "end": [end[0], sense * end[1], end[2]], "web": "up"}
        brace["flange_to"] = "port" if sense > 0 else "starboard"
        return {"plate": {"BASE": base, "GUSSET": gusset}, "profile": {"BRACE": brace}}

    assert_sound(model := built(content(1)))
    assert_meshes_soundly(model, *mesh, by_kernel=True)
    assert built(content(-1)).weigh().total.mass == pytest.approx(built(content(1)).weigh().total.mass, rel=1e-6)


def on_a_face(thickness):
    """Heights that lie on a plate at z = 0 of that thickness, in it, or well clear of it."""
    return pick([thickness / 2, thickness / 2, 0.0, thickness / 2 + 6])


@given(
    mesh=MESHES,
    heights=st.tuples(on_a_face(12), on_a_face(12), pick([10.0, 10.0, 16.0])),
    profile=STIFFENERS,
    spots=st.lists(st.integers(200, 1300), min_size=4, max_size=4),
    upper=pick([100.0, 106.0]),
    turn=st.integers(0, 400),
)
def test_steel_that_touches_is_joined_and_other_steel_is_not(mesh, heights, profile, spots, upper, turn):
    (wall, bar, doubler), (a, b, c, d) = heights, spots
    plates = {
        "BASE": {"z": 0, "thickness": 12, "outline": [[0, 0], [4000, 0], [4000, 4500], [0, 4500]]},
        "WALL": {
            "thickness": 9,
            "outline": [[200, a, wall], [3000, a + turn, wall], [3000, a + turn, 700], [200, a, 500]],
        },
        "DOUBLER": {
            "z": f"{-doubler} mm",
            "thickness": 8,
            "outline": [[b, c], [b + 2000, c + turn], [b + 1500, c + 2500]],
        },
    }
    bars = {
        "BAR": {
            "profile": profile,
            "start": [100, 1900 + d / 4, bar],
            "end": [3800, 1900 + turn, bar],
            "flange_to": "port",
        },
        "LOWER": {"profile": "FB94x10", "start": [100, 3500, 6], "end": [3800, 3500 + turn, 6]},
        "UPPER": {"profile": "FB80x8", "start": [a, 3000, upper], "end": [a + turn, 4400, upper]},
    }
    content = {"plate": plates, "profile": {name: keys | {"web": "up"} for name, keys in bars.items()}}
    assert_meshes_soundly(built(content), *mesh, by_kernel=True)
