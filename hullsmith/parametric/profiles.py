"""Profile designations, such as HP200x9, and the catalogues of rolled sizes."""

import csv
import math
import re
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from typing import Literal

from hullsmith.parametric.designations import Designation, MillName, read_designation, read_mill_name
from hullsmith.parametric.units import INCH

SIZE_RANGE_MM = (15.0, 5000.0)
THICKNESS_RANGE_MM = (1.0, 200.0)

Family = Literal["flat", "bulb", "angle", "tee", "i_beam", "channel", "box", "tube", "round", "half_round"]

_FORMS = (
    "FB150x12, HP200x9, L130x130x12, L200x90x9x14, T700x12+250x15, L300x10+100x15, HEB200, UPN160, RHS120x80x6, "
    "CHS114.3x6.3, RB40 or, in inches, L6x4x3/8, W12x26"
)
_FAMILIES: dict[str, Family] = {
    **dict.fromkeys(("IPE", "HEA", "HEB", "HEM", "W"), "i_beam"),
    **dict.fromkeys(("UPN", "UPE", "C"), "channel"),
    "WT": "tee",
    "L": "angle",
}
# Of the series that take any size.
_EXAMPLES = {"SHS": "SHS100x100x5", "RHS": "RHS120x80x6", "CHS": "CHS114.3x6.3", "RB": "RB40", "HR": "HR60"}


@dataclass(frozen=True)
class Profile:
    """A cross-section in mm. `height` and `width` are overall sizes.

    A hollow section's web and flange are its wall, and a round or half-round bar's web is its least size.
    The root radius is that of the inner corners and the toe radius that of the outer ones.
    """

    name: str
    family: Family
    height: float
    web_thickness: float
    width: float
    flange_thickness: float = 0.0
    root_radius: float = 0.0
    toe_radius: float = 0.0
    is_rolled: bool = False
    in_inches: bool = False
    """Whether its name is in inches."""
    series: str = ""
    """Such as HEB. Flat bars, bulbs, metric angles and built sections have none."""
    taper: float = 0.0
    """The slope of a channel's flanges."""
    gauge: float = 0.0
    """How far from its toe a tapered flange has its nominal thickness."""

    @property
    def has_side(self) -> bool:
        """Whether it points to one side of its web."""
        return self.family in ("bulb", "angle", "channel")

    @property
    def has_two_flanges(self) -> bool:
        return self.family in ("i_beam", "channel", "box")

    @property
    def is_hollow(self) -> bool:
        return self.family in ("box", "tube")

    @property
    def is_round_bar(self) -> bool:
        return self.family in ("round", "half_round")

    @property
    def is_convex(self) -> bool:
        """Seen from outside, it has no web that steel could be welded to."""
        return self.is_hollow or self.is_round_bar

    @property
    def stands_on_its_web(self) -> bool:
        """Whether it is one web with at most a flange on top."""
        return not (self.has_two_flanges or self.is_convex)

    @property
    def web_height(self) -> float:
        return self.height - self.flange_thickness

    @property
    def sideways(self) -> tuple[float, float]:
        """The reach to either side of the middle of the web; one that has a side points to the second."""
        behind = self.web_thickness / 2 if self.has_side else self.width / 2
        return -behind, self.width - behind

    @property
    def foot(self) -> tuple[float, float]:
        """The reach of the face that it stands on."""
        match self.family:
            case "i_beam" | "channel" | "half_round":
                return self.sideways
            case "box":
                return self.toe_radius - self.width / 2, self.width / 2 - self.toe_radius
            case "tube" | "round":
                return 0.0, 0.0
        return -self.web_thickness / 2, self.web_thickness / 2

    @property
    def shear_thickness(self) -> float:
        """Times the web's height it gives the area that carries shear: half of a tube's, 3/4 of a solid bar's."""
        if self.is_round_bar:
            return 0.75 * math.pi / 4 * self.width
        return {"box": 2, "tube": math.pi / 2}.get(self.family, 1) * self.web_thickness

    def worn(self, by: float) -> "Profile":
        """With so much less of every thickness."""
        flange = max(self.flange_thickness - by, 1) if self.flange_thickness else 0.0
        height = self.height - by * self.is_convex
        return replace(
            self, height=height, web_thickness=self.web_thickness - by, width=self.width - by, flange_thickness=flange
        )

    def gauged(self, web: float, flange: float | None) -> "Profile":
        """No thicker than that. A flange that was not measured has lost as much as the web."""
        worn = self.worn(max(self.web_thickness - web, 0))
        if self.is_convex or not self.flange_thickness:
            return worn
        left = worn.flange_thickness if flange is None else min(flange, self.flange_thickness)
        # A web grows no deeper as its flange gets thinner.
        return replace(
            worn, flange_thickness=left, height=self.web_height + left if self.stands_on_its_web else self.height
        )


def _join(*sizes: float) -> str:
    return "x".join(f"{size:g}" for size in sizes)


def _angle_name(height: float, width: float, web: float, flange: float) -> str:
    return "L" + (_join(height, width, web) if web == flange else _join(height, width, web, flange))


def _rows(name: str) -> list[list[str]]:
    text = files("hullsmith.parametric").joinpath("catalogues", name).read_text(encoding="utf-8")
    return list(csv.reader(text.splitlines()))[1:]


@cache
def catalogue() -> dict[str, Profile]:
    """Rolled sizes by name. Where EN and JIS share a size, the JIS one ends in " JIS"."""
    found = {}
    for row in _rows("bulb_flats.csv"):
        height, web, bulb, radius = map(float, row)
        name = "HP" + _join(height, web)
        found[name] = Profile(name, "bulb", height, web, web + bulb, 0, radius, radius, is_rolled=True)
    for standard, *row in _rows("angles.csv"):
        height, width, web, flange, root, toe = map(float, row)
        name = _angle_name(height, width, web, flange)
        name = f"{name} {standard}" if name in found else name
        found[name] = Profile(name, "angle", height, web, width, flange, root, toe, is_rolled=True)
    return found


@cache
def mill_sections() -> dict[str, Profile]:
    """The tabulated sizes of every series, by name."""
    hollow = (read_mill_name(name) for (name,) in _rows("hollow_sections.csv"))
    every = [
        *(_rolled(name, list(map(float, sizes))) for name, *sizes in _rows("en_sections.csv")),
        *(
            replace(_rolled(name, [round(float(size) * INCH, 6) for size in sizes]), in_inches=True)
            for name, *sizes in _rows("us_sections.csv")
        ),
        *(_of_any_size(typed) for typed in hollow if typed),
    ]
    return {each.name: each for each in every}


def _rolled(name: str, sizes: list[float]) -> Profile:
    series, (height, width, web, flange, root, toe) = re.split(r"\d", name)[0], sizes
    taper, gauge = {"UPN": 0.05, "C": 1 / 6}.get(series, 0.0), (width - web) / 2
    if series == "UPN" and height <= 300:
        taper, gauge = 0.08, width / 2
    own = name, _FAMILIES[series], height, web, width, flange, root, toe
    return Profile(*own, is_rolled=True, series=series, taper=taper, gauge=gauge if taper else 0.0)


def _of_any_size(typed: MillName) -> Profile:
    """Corners are those that EN 10210-2 and, for a cold-formed section, EN 10219-2 calculate with."""
    name, sizes = typed.name, [round(size * INCH, 9) if typed.in_inches else size for size in typed.sizes]
    match typed.series, sizes, typed.is_cold_formed:
        case "SHS" | "RHS", [height, width, wall], is_cold if typed.series == "RHS" or height == width:
            outer = wall * ((2 if wall <= 6 else 2.5 if wall <= 10 else 3) if is_cold else 1.5)
            found = Profile(name, "box", height, wall, width, wall, outer - wall if is_cold else wall, outer)
        case "CHS", [diameter, wall], _:
            found = Profile(name, "tube", diameter, wall, diameter, wall)
        case "RB", [diameter], False:
            found = Profile(name, "round", diameter, diameter, diameter)
        case "HR", [width, *height], False if height in ([], [width / 2]):
            found = Profile(typed._replace(sizes=typed.sizes[:1]).name, "half_round", width / 2, width / 2, width)
        case _:
            raise ValueError(f"unknown profile {name!r}; write it like {_EXAMPLES[typed.series]}")
    (low, high), least = SIZE_RANGE_MM, min(found.height, found.width)
    if not ((low if found.is_hollow else 5) <= least and max(sizes) <= high and min(sizes) >= THICKNESS_RANGE_MM[0]):
        raise ValueError(f'{name}: is too small or too large; sizes are in mm unless marked, as in RB1-1/2 or RB2"')
    if found.is_hollow and 2 * (found.web_thickness + max(found.root_radius, found.web_thickness / 2)) >= least:
        raise ValueError(f"{name}: the wall is too thick for its size; give the wall last")
    return replace(found, is_rolled=True, in_inches=typed.in_inches, series=typed.series)


def _tabulated(typed: MillName, text: str) -> Profile:
    if typed.name in mill_sections():
        return mill_sections()[typed.name]

    def distance(name: str) -> list[float]:
        sizes = map(float, name.removeprefix(typed.series).split("x"))
        return [abs(size - wanted) for size, wanted in zip(sizes, typed.sizes, strict=False)]

    names = (name for name, each in mill_sections().items() if each.series == typed.series)
    nearest = ", ".join(sorted(names, key=distance)[:3])
    raise ValueError(f"unknown profile {text!r}; the nearest catalogue sizes are {nearest}")


@cache
def parse_profile(text: str) -> Profile:
    """The profile that a designation names; a ValueError says what would do."""
    if mill := read_mill_name(text):
        return _of_any_size(mill) if mill.series in _EXAMPLES else _tabulated(mill, text)
    typed = read_designation(text)
    if typed and typed.letters == "l" and len(typed.first) == 2 and not typed.second:
        # L100x10 is the mills' short form of an equal angle; any other size is more likely a slip.
        equal = typed._replace(first=[typed.first[0], *typed.first])
        typed = equal if equal.name in catalogue() else typed
    profile = typed and _sharp_cornered(typed)
    if typed is None or not profile:
        raise ValueError(f"unknown profile {text!r}; write it like {_FORMS}")
    if typed.in_inches:
        profile = replace(profile, in_inches=True, is_rolled=profile.family == "angle" and not typed.second)
    if typed.standard == "AISC":
        if (name := f"{profile.name} AISC") not in mill_sections():
            raise ValueError(f"unknown profile {text!r}; AISC's angles are written long leg first, as L6x4x3/8 AISC")
        return mill_sections()[name]
    if typed.standard == "JIS":
        in_jis = {_angle_name(*map(float, row[1:5])) for row in _rows("angles.csv") if row[0] == "JIS"}
        if profile.name not in in_jis:
            raise ValueError(f"unknown profile {text!r}; {suggest_sizes(profile, in_jis)}")
        return catalogue().get(f"{profile.name} JIS", catalogue()[profile.name])
    if profile.name in catalogue():
        return catalogue()[profile.name]
    if profile.family == "bulb" and len(typed.first) == 2:
        bulbs = {name for name in catalogue() if name.startswith("HP")}
        raise ValueError(
            f"unknown profile {text!r}; {suggest_sizes(profile, bulbs)}. "
            f"For a size of your own add the bulb's width, as in {profile.name}x{profile.height / 7:.0f}"
        )
    _check_proportions(profile)
    return profile


def may_be_in_inches(text: str) -> bool:
    """Whether sizes that have no mark, and are read in mm, would suit a ship as well in inches."""
    profile, typed = parse_profile(text), read_designation(text)
    if profile.is_convex:
        return not profile.in_inches and "mm" not in text.lower() and profile.width <= (24 if profile.is_hollow else 12)
    if typed is None or profile.in_inches or profile.is_rolled or "mm" in text.lower():
        return False
    thickest = max(profile.web_thickness, profile.flange_thickness)
    return max(typed.first + typed.second) <= (96 if thickest <= 2 else 24)


def suggest_sizes(wanted: Profile, names: set[str]) -> str:
    def distance(name: str) -> tuple[float, float, str]:
        size = catalogue()[name]
        return abs(size.height - wanted.height), abs(size.web_thickness - wanted.web_thickness), name

    return "the nearest catalogue sizes are " + ", ".join(sorted(names, key=distance)[:3])


def _sharp_cornered(typed: Designation) -> Profile | None:
    name, letters, (first, second) = typed.name, typed.letters, typed.millimetres
    match letters, first, second:
        case "fb", [height, web], []:
            return Profile(name, "flat", height, web, web)
        case "hp", [height, web, *bulb], [] if len(bulb) < 2:
            return Profile(name, "bulb", height, web, web + sum(bulb), is_rolled=True)
        case "l", [height, width, web, *rest], [] if len(rest) < 2:
            return Profile(name, "angle", height, web, width, rest[0] if rest else web)
        case "l" | "t", [height, web], [width, flange]:
            return Profile(name, "tee" if letters == "t" else "angle", height + flange, web, width, flange)
    return None


def _check_proportions(profile: Profile) -> None:
    has_flange = profile.family in ("angle", "tee")
    sizes = [profile.height] + [profile.width] * has_flange
    thicknesses = [profile.web_thickness] + [profile.flange_thickness] * has_flange
    for what, values, (low, high) in (
        ("height and width", sizes, SIZE_RANGE_MM),
        ("thicknesses", thicknesses, THICKNESS_RANGE_MM),
    ):
        if not all(low <= value <= high for value in values):
            unit = "must be" if profile.in_inches else "are in mm,"
            raise ValueError(f"{profile.name}: a profile's {what} {unit} from {low:g} to {high:g} mm")
    if profile.web_height < 2 * profile.web_thickness:
        raise ValueError(f"{profile.name}: the web is too thick for its height; give the height first")
    if has_flange and profile.width < 2 * max(thicknesses):
        raise ValueError(f"{profile.name}: the flange is too narrow; make it twice the thickness or more")
    if profile.family == "bulb" and not 1 <= profile.width - profile.web_thickness <= profile.height / 2:
        raise ValueError(f"{profile.name}: the bulb's width must be from 1 mm to half the height")
