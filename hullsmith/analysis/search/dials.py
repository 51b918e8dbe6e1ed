"""The keys of a project file that give a plate's thickness or a profile, and the members that each one sets."""

from collections.abc import Iterator
from dataclasses import dataclass

from hullsmith.errors import InputError
from hullsmith.models.parts import Part
from hullsmith.models.structure import Structure, unjoined
from hullsmith.parametric.overrides import dotted, leaves, value_at
from hullsmith.parametric.profiles import Profile
from hullsmith.parametric.reader import Source

_PLATES = (
    "thickness",
    "plating",
    "shell",
    "shelf",
    "bottom",
    "steps",
    "side",
    "deck",
    "bilge",
    "ends",
    "centre_girder",
)
_PROFILES = ("profile", "stiffeners", "frame", "reverse_frame", "bottom", "side", "deck")
# A probe differs from the size in the file by this much, so that the same members are built.
NUDGE_MM = 0.01


@dataclass(frozen=True)
class Dial:
    key: str
    value: float | Profile
    members: frozenset[str]


def size_of(part: Part) -> float | Profile:
    return part.profile or part.built_profile or part.thickness


def dials(source: Source, structure: Structure) -> list[Dial]:
    """Of new steel. Each is found by changing it and seeing what the builder then makes differently."""
    found = []
    for table, name, component in structure.project.components():
        if component.status == "new":
            sizes = {part.member: size_of(part) for part in unjoined(structure.project, structure.hulls, name)}
            for key, probes in _candidates(source, table, name):
                if dial := _probed(source, structure, name, key, probes, sizes):
                    found.append(dial)
    return found


def _candidates(source: Source, table: str, name: str) -> Iterator[tuple[str, list[object]]]:
    for steps, value in leaves(source.content[table][name]):
        words = [step for step in steps if isinstance(step, str)]
        if {"bracket", "brackets", "knees", "pillars"}.isdisjoint(words) and not isinstance(value, bool):
            probes: list[object] = ["FB51x7", "T333x7+77x7", "T777x7+77x7"] * (
                words[-1] in _PROFILES and isinstance(value, str)
            )
            nudged = f"({value}) * {1 + NUDGE_MM / 10}" if isinstance(value, str) else f"{value} + {NUDGE_MM}"
            yield dotted((table, name, *steps)), [nudged] * (words[-1] in _PLATES) + probes


def _probed(
    source: Source, structure: Structure, name: str, key: str, probes: list[object], sizes: dict[str, float | Profile]
) -> Dial | None:
    for probe in probes:
        try:
            parts = unjoined(source.changed({key: probe}).project(), structure.hulls, name)
        except InputError:
            continue
        changed = [part.member for part in parts if sizes.get(part.member, size_of(part)) != size_of(part)]
        if changed:
            # A flange has no twin among the probe's parts if that is a flat bar.
            own = {member for member in sizes if member.removesuffix("/flange") in changed} | set(changed)
            return Dial(key, sizes[changed[0]], frozenset(own))
    return None


def bracket_key(source: Source, dial: Dial) -> str | None:
    """Where the brackets of a dial's members are sized."""
    row, _, last = dial.key.rpartition(".")
    if last == "profile" and "bracketed" in str(value_at(source.content, f"{row}.ends")):
        return f"{row}.bracket"
    keys = f"{row}.knees", f"{row.removesuffix('.side.frames').removesuffix('.bottom.frames')}.knees"
    return next((key for key in keys if value_at(source.content, key) not in (None, False)), None)
