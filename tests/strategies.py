"""Random sensible parameters that several property tests share."""

from hypothesis import strategies as st

pick = st.sampled_from
STIFFENERS = pick(["FB120x10", "HP160x8", "L100x75x8", "T150x8+80x10"])
PRIMARIES = pick(["T400x10+150x12", "L350x9+100x12", "L400x100x13x18"])
SPACINGS = st.integers(600, 1100)


def table(required, **optional):
    plain = {key: value if isinstance(value, st.SearchStrategy) else st.just(value) for key, value in required.items()}
    return st.builds(
        lambda keys, more: keys | {key: value for key, value in more.items() if value is not None},
        st.fixed_dictionaries(plain),
        st.fixed_dictionaries({key: st.one_of(value, value, st.none()) for key, value in optional.items()}),
    )


ROWS = table({"profile": STIFFENERS, "spacing": SPACINGS}, ends=pick(["square", "sniped", "bracketed"]))
FRAMES = table({"profile": STIFFENERS, "spacing": 600})
SHIPS = table({"breadth": st.integers(7000, 11000), "depth": st.integers(4500, 6000), "frame_spacing": 600})
PRISMS = table(
    {"form": "prismatic"},
    bilge_radius=pick([300, 800, 1400]),
    rise_of_floor=pick([120, 400]),
    flat_of_bottom=pick([900, 1620]),
    camber=pick([100, 250]),
)
