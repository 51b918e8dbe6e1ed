"""OCX's function types, and the roles that they stand for."""

# The custom property of a stiffener that is a flange.
REINFORCEMENT = "use", "edge reinforcement"
WEATHER_DECK = "DECK: Weather deck"

# Reading takes the longest that a type starts with; writing takes the first of a role.
ROLE_OF_FUNCTION = {
    "TRANSVERSAL_BULKHEAD": "plating",
    "LONGITUDINAL: Bulkhead": "plating",
    "LONGITUDINAL: Centerline bulkhead": "plating",
    "TRANSVERSAL": "plating",
    "LONGITUDINAL": "plating",
    "LONGITUDINAL: Skeg": "plate",
    "TRANSVERSAL_BULKHEAD: Lower stool": "stool",
    "TRANSVERSAL_BULKHEAD: Upper stool": "stool",
    "LONGITUDINAL: Lower stool": "stool",
    "LONGITUDINAL: Upper stool": "stool",
    "SHELL": "side",
    "SHEER_STRAKE": "side",
    "SHELL: Bottom shell": "bottom",
    "SHELL: Bilge strake": "bilge",
    "SHELL: Inner side shell": "inner_side",
    "SHELL: Bilge keel": "plate",
    "SHELL: Bulwark shell": "plate",
    "DECK": "deck",
    "DECK: Inner bottom deck": "inner_bottom",
    "LONGITUDINAL: Inner bottom": "inner_bottom",
    "SHELL: Inner bottom shell": "inner_bottom",
    "LONGITUDINAL: Double bottom": "inner_bottom",
    "WEB_FRAME: Floor frame": "floor",
    "DECK: Floor": "floor",
    "LONGITUDINAL: Girder": "girder",
    "LONGITUDINAL: Side girder": "girder",
    "LONGITUDINAL: Centerline girder": "girder",
    "LONGITUDINAL: Centerline side girder": "girder",
    "DECK: Girder": "deck_girder",
    "LONGITUDINAL: Stringer": "stringer",
    "LONGITUDINAL: Side stringer": "stringer",
    "WEB_FRAME": "web_frame",
    "WEB_FRAME: Vertical": "web",
    "WEB_FRAME: Deck transverse frame": "deck_transverse",
    "HATCHWAY_COAMING": "coaming",
    "BRACKET": "bracket",
    "PLATING: Lug": "collar",
    "UNDEFINED: Miscellaneous": "plate",
}
_ALIKE = {
    "shell": "side",
    "bottom_transverse": "floor",
    "bottom_girder": "girder",
    "inner_shell": "inner_side",
    "radial_bulkhead": "plating",
}


_ONCE_PLATES = (
    "TRANSVERSAL",
    "LONGITUDINAL",
    *(f"LONGITUDINAL: {kind}" for kind in ("Lower stool", "Upper stool", "Double bottom", "Centerline side girder")),
)


def _known_type(function: str) -> str:
    return max((each for each in ROLE_OF_FUNCTION if function.startswith(each)), key=len, default="")


def role_of(function: str) -> str:
    return ROLE_OF_FUNCTION.get(_known_type(function), "plate")


def was_a_plate(function: str) -> bool:
    """Whether project files for version 0.5.0 call steel of this type by the role `plate`."""
    return _known_type(function) in _ONCE_PLATES


def function_of(role: str) -> str:
    wanted = _ALIKE.get(role, role)
    return next((function for function, each in ROLE_OF_FUNCTION.items() if each == wanted), "UNDEFINED: Miscellaneous")
