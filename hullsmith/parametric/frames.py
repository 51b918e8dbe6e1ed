"""The frame table: frame numbers to positions along the ship, and back."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from hullsmith.parametric.inches import plain_fractions

ON_FRAME_MM = 0.05

_WORD = r"(?:(?:frames?|frms?|frs?)\.? *#?|#)"
_FRAME = r"-?\d+(?:[.,]\d+)?"
_RANGE = re.compile(
    rf" *(?P<word>{_WORD}) *(?P<first>{_FRAME})(?P<joint> *(?:-|to|\.\.+|~|/) *)"
    rf"(?P<again>{_WORD})? *(?P<last>{_FRAME}) *",
    re.IGNORECASE,
)
_WITH_FRACTION = re.compile(
    rf"(?P<lead>(?<![\w.]){_WORD} *|\bto +)(?P<whole>-?\d+)(?P<joint> *[-+] *| +)(?P<above>\d+)/(?P<below>\d+)"
    r"(?![\d.]| *(?:[\"']|(?!to\b)[^\W\d]))",
    re.IGNORECASE,
)


def decimal_frames(text: str) -> str:
    """With "fr 10-1/2" and "fr 10 1/2" as "fr 10.5". A fraction that has a unit is an offset, and is left."""

    def decimal(found: re.Match[str]) -> str:
        whole, above, below = found["whole"], int(found["above"]), int(found["below"])
        if not 0 < above < below:
            return found[0]
        frame = f"{math.copysign(abs(int(whole)) + above / below, float(whole)):.10g}"
        if (found["joint"] != "-" and found["joint"].strip()) or below not in (2, 3, 4, 8):
            raise ValueError(
                f"'{found[0]}' may be part of a frame space or an offset; "
                f"write a frame with decimals, as in 'fr {frame}', or give {above}/{below} a unit"
            )
        return found["lead"] + frame

    return _WITH_FRACTION.sub(decimal, text)


def _range_in(text: str) -> tuple[re.Match[str], float, float] | None:
    found = _RANGE.fullmatch(decimal_frames(plain_fractions(re.sub("[−–—]", "-", text))))
    return found and (found, float(found["first"].replace(",", ".")), float(found["last"].replace(",", ".")))


def frame_range(text: str) -> tuple[float, float] | None:
    """The frame numbers of "fr 45-47" or "#45-#47", where a range is wanted. "fr 45 - 300" is a position."""
    if (found := _range_in(text)) is None:
        return None
    match, first, last = found
    if "/" in match["joint"] and last != first + 1:
        return None
    return None if match["joint"] == " - " and not match["again"] and not 0 < last - first <= 100 else (first, last)


def refuse_frame_range(text: str) -> None:
    """Where one position is wanted, "fr 45-47" is no more 47 mm aft of frame 45 than it is two frame spaces."""
    if (found := _range_in(text)) is None:
        return
    match, first, last = found
    is_tight = match["joint"] == "-"
    if "/" in match["joint"]:
        is_range = match["joint"] == "/" and first > 1 and last == first + 1
    elif "-" not in match["joint"]:
        is_range = True
    elif match["again"]:
        is_range = first < last and (is_tight or match["word"].strip(". ").lower() != "fr")
    else:
        is_range = -10 <= last - first <= 100 if is_tight else 0 < last - first <= 10 and last % 25 != 0
    if is_range:
        raise ValueError(
            f"{text!r} reads as a range of frames, but one position is wanted; "
            f'write "fr {(first + last) / 2:g}" for its middle, or "fr {first:g} - {last:g} mm"'
        )


@dataclass(frozen=True)
class FrameTable:
    """`spacings[i]` holds up to frame `changes[i]`; the first and last run on without end."""

    spacings: tuple[float, ...]
    changes: tuple[float, ...] = ()

    @property
    def is_uniform(self) -> bool:
        return len(set(self.spacings)) == 1

    def position(self, frame: float) -> float:
        """x of a frame in mm. Frame 0 is at x = 0."""
        zones = zip(self.spacings, pairwise((-math.inf, *self.changes, math.inf)), strict=True)
        return sum(
            spacing * (min(max(frame, first), last) - min(max(0, first), last)) for spacing, (first, last) in zones
        )

    def frame(self, x: float) -> float:
        """The frame number at x, with a fraction between frames."""
        zone = sum(self.position(change) < x for change in self.changes)
        known = self.changes[max(zone - 1, 0)] if self.changes else 0
        return known + (x - self.position(known)) / self.spacings[zone]

    def lengthened(self, at: float, by: float) -> "FrameTable":
        """The frames run on through a plug at the spacing just aft of it."""
        zone = sum(self.position(change) < at for change in self.changes)
        later = (change + by / self.spacings[zone] for change in self.changes[zone:])
        return FrameTable(self.spacings, (*self.changes[:zone], *later))

    def label(self, x: float, figure: Callable[[float], str] = lambda length: f"{round(length, 1):g}") -> str:
        """x as a yard says it: "fr 40" or "fr 40 + 300"."""
        frame = math.floor(self.frame(x + ON_FRAME_MM))
        beyond = x - self.position(frame)
        return f"fr {frame}" if beyond < ON_FRAME_MM else f"fr {frame} + {figure(beyond)}"
