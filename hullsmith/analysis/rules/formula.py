"""A rule formula that knows its own source, and the check that it gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from hullsmith.models.parts import Part

# What a check asks of its member; `size` changes the first four.
Asks = Literal["thickness", "modulus", "web_area", "arm", "least", "most"]
UNITS = {"thickness": "mm", "modulus": "cm3", "web_area": "cm2", "arm": "mm"}
# Above this the corrosion addition is no longer the 1.5 mm that the sources print.
THICKEST_CONFIRMED_MM = 11.5
# Inputs that `size` reads: the depth of a web's slots, and the thickness of a corrugation.
SLOT, PLATE = "slot mm", "t mm"
MILD_MPA, STRONGEST_MPA = 235.0, 390.0
SYMBOLS = {
    "spacing": "a m", "span": "l m", "head": "h m", "pressure": "p kPa", "test": "p2 kPa", "material": "k",
    "strength": "f", "length": "L m", "breadth": "B m", "factor": "c", "framing": "nf", "stress": "σ MPa",
    "modulus": "W cm3", "built": "ta mm", "height": "ha mm", "brackets": "m", "curve": "cr", "support": "n",
    "block": "Cb", "moment": "M kNm", "wing": "bi m", "thickness": "t mm", "other": "t2 mm", "service": "cRS",
}  # fmt: skip


@dataclass(frozen=True)
class Check:
    """`attached` is the breadth and thickness of the plating that a modulus is taken with, in mm."""

    component: str
    member: str
    status: str
    rule: str
    formula: str
    inputs: Mapping[str, float]
    required: float
    actual: float
    unit: str
    asks: Asks
    is_confirmed: bool
    attached: tuple[float, float] = (0.0, 0.0)

    @property
    def margin(self) -> float:
        """The share that is to spare; negative where the check fails."""
        return 1 - self.actual / self.required if self.asks == "most" else self.actual / self.required - 1

    @property
    def ok(self) -> bool:
        return self.margin > -1e-9

    @property
    def is_local(self) -> bool:
        """Whether it is of the member itself, and not of the arrangement or the ship that the member is listed for."""
        return self.asks not in ("least", "most")

    def at(self, x: float) -> "Check":
        return replace(self, inputs={**self.inputs, "x m": x / 1000})


@dataclass(frozen=True)
class Formula:
    rule: str
    text: str
    asks: Asks
    unit: str
    is_confirmed: bool
    value: Callable[..., float]

    def __call__(self, *inputs: float, **named: float) -> float:
        return self.value(*inputs, **named)

    def check(
        self,
        part: Part,
        actual: float,
        attached: tuple[float, float] = (0.0, 0.0),
        is_confirmed: bool = True,
        /,
        **inputs: float,
    ) -> Check:
        required, actual, is_confirmed = float(self.value(**inputs)), float(actual), bool(is_confirmed)
        is_confirmed &= self.is_confirmed and not ("tK" in self.text and required > THICKEST_CONFIRMED_MM)
        shown = {SYMBOLS[name]: float(value) for name, value in inputs.items()}
        identity = part.component, part.member, part.status
        return Check(
            *identity, self.rule, self.text, shown, required, actual, self.unit, self.asks, is_confirmed, attached
        )


def formula(
    rule: str, text: str, asks: Asks, unit: str = "", *, is_confirmed: bool = True
) -> Callable[[Callable[..., float]], Formula]:
    """A formula is confirmed if a source that was read prints it."""
    return lambda value: Formula(rule, text, asks, unit or UNITS.get(asks, ""), is_confirmed, value)


def allowed(part: Part, allowable: float) -> float:
    """A case has one allowable, which is meant for its steel. No other material is let past its yield stress."""
    return allowable if part.material.is_steel else min(allowable, part.yield_stress)


def credited(part: Part) -> float:
    """The rules' factors stop at the strongest hull steel, and a structural steel has no class approval for any."""
    return min(part.yield_stress, MILD_MPA if part.material.standard else STRONGEST_MPA)


def factor(part: Part) -> float:
    """BKI 2 B.2, k."""
    return 235 / stress if (stress := credited(part)) < 235 else 295 / (stress + 60)


def strength(part: Part) -> float:
    """BKI 11 B.1.3, f."""
    return 235 / credited(part)
