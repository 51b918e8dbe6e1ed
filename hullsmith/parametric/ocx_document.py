"""An OCX file as a tree, with its references and units. Values come out in mm, kg, MPa and radians."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from lxml import etree

from hullsmith.errors import InputError
from hullsmith.parametric.schema.fields import FARTHEST_MM
from hullsmith.parametric.text import read_bytes

Element = Any
LARGEST_OCX_BYTES = 200_000_000
_PREFIXES = {"": 1.0, "G": 1e9, "M": 1e6, "k": 1e3, "d": 0.1, "c": 0.01, "m": 1e-3, "u": 1e-6}
_ROOT_UNITS = {
    "meter": 1e3, "inch": 25.4, "foot": 304.8, "gram": 1e-3, "metric_ton": 1e3, "av_pound": 0.45359237,
    "pascal": 1e-6, "newton": 1.0, "radian": 1.0, "arc_degree": math.pi / 180,
}  # fmt: skip
# For exporters that give a unit by its symbol or its id alone.
_SYMBOLS = {
    "m": 1e3, "cm": 10.0, "mm": 1.0, "m2": 1e6, "cm2": 100.0, "mm2": 1.0, "kg": 1.0, "t": 1e3, "kg/m3": 1e-9,
    "t/m3": 1e-6, "n/mm2": 1.0, "mpa": 1.0, "gpa": 1e3, "n/m2": 1e-6, "pa": 1e-6, "rad": 1.0, "deg": math.pi / 180,
}  # fmt: skip
_SPELT_OUT = (
    ("over|per", "/"),
    ("milli", "m"),
    ("centi", "c"),
    ("kilo", "k"),
    ("mega", "m"),
    ("met(er|re)s?", "m"),
    ("grams?", "g"),
    ("newtons?", "n"),
    ("pascals?", "pa"),
    ("radians?", "rad"),
    ("degrees?", "deg"),
    (r"square(\w+)", r"\g<1>2"),
    (r"cubic(\w+)", r"\g<1>3"),
)


class NotUnderstoodError(ValueError):
    """Something in one part; the rest of the file can still be read."""


def _by_spelling(text: str) -> float | None:
    """From a symbol, or a name such as "milliMetres"."""
    short = re.sub(r"[\s^_]", "", text.lower()).replace("²", "2").replace("³", "3")
    for long, symbol in _SPELT_OUT:
        short = re.sub(long, symbol, short)
    return _SYMBOLS.get(short)


def tag(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def attribute(element: Element, name: str) -> str:
    """With a namespace or without."""
    return next((str(value) for key, value in element.attrib.items() if key.rpartition("}")[2] == name), "")


def children(element: Element, *names: str) -> list[Element]:
    return [] if element is None else [each for each in element if not names or tag(each) in names]


def child(element: Element, *names: str) -> Element | None:
    return next(iter(children(element, *names)), None)


def required(element: Element, *names: str) -> Element:
    if (found := child(element, *names)) is None:
        raise NotUnderstoodError(f"it has no {names[0]}")
    return found


def numbers(text: str, count: int | None = None) -> np.ndarray:
    values = np.array(text.split(), float)
    if not np.isfinite(values).all() or len(values) != (count or len(values)):
        raise NotUnderstoodError(f"{text[:40]!r} is not {count or 'a list of'} finite numbers")
    return values


def bare_number(element: Element | None) -> float:
    """Without its unit; NaN where there is none."""
    try:
        return math.nan if element is None else float(element.get("numericvalue", ""))
    except ValueError:
        return math.nan


def within_reach(values: np.ndarray) -> np.ndarray:
    if np.abs(values).max() > FARTHEST_MM:
        raise NotUnderstoodError(f"it has a size or a point beyond {FARTHEST_MM / 1000:g} m")
    return values


@dataclass(frozen=True)
class Document:
    path: Path
    root: Element

    def every(self, *names: str) -> Iterator[Element]:
        yield from self.root.iter(*(f"{{*}}{name}" for name in names))

    @cached_property
    def has_ellipses(self) -> bool:
        return next(self.every("SuperElliptical"), None) is not None

    @cached_property
    def _by_id(self) -> dict[str, Element]:
        named = [each for each in self.root.iter() if attribute(each, "id") and not tag(each).endswith("Ref")]
        return {attribute(each, key).strip("{}"): each for key in ("GUIDRef", "id") for each in named}

    def target(self, reference: Element) -> Element:
        for key in ("localRef", "GUIDRef"):
            if (name := attribute(reference, key).strip("{}")) and name in self._by_id:
                return self._by_id[name]
        raise NotUnderstoodError(f"its {tag(reference)} leads nowhere")

    @cached_property
    def _units(self) -> dict[str, float | None]:
        found: dict[str, float | None] = {}
        for unit in self.every("Unit"):
            roots = children(child(unit, "RootUnits"))
            if roots and all(each.get("unit") in _ROOT_UNITS and each.get("prefix", "") in _PREFIXES for each in roots):
                found[attribute(unit, "id")] = math.prod(
                    (_PREFIXES[each.get("prefix", "")] * _ROOT_UNITS[each.get("unit")])
                    ** int(each.get("powerNumerator", 1))
                    for each in roots
                )
            else:
                spellings = [
                    each
                    for part in children(unit, "UnitSymbol", "UnitName")
                    for each in (part.text or "", part.get("type", ""))
                ]
                found[attribute(unit, "id")] = next(filter(None, map(_by_spelling, spellings)), None)
        return found

    def known_scale(self, element: Element) -> float | None:
        name = element.get("unit", "")
        return self._units.get(name) or _by_spelling(re.sub("(?i)^u_?", "", name))

    def unknown_unit(self, element: Element) -> InputError:
        problem = f"the unit '{element.get('unit')}' of {tag(element)} is not defined, or not known; export in SI units"
        return InputError(problem, key=f"line {element.sourceline}", file=self.path)

    def _scale(self, element: Element) -> float:
        if (scale := self.known_scale(element)) is None:
            raise self.unknown_unit(element)
        return scale

    def value(self, parent: Element, name: str, default: float | None = None) -> float:
        """The default also stands for NaN. Zero needs no unit."""
        element = required(parent, name) if default is None else child(parent, name)
        if element is None or (default is not None and math.isnan(float(element.get("numericvalue") or "nan"))):
            return default or 0.0
        (number,) = numbers(element.get("numericvalue", ""), 1)
        return round(float(within_reach(number * self._scale(element))), 14) if number else 0.0

    def declared(self, parent: Element, name: str) -> float:
        """An exporter's own result, such as a mass, which no shape depends on; zero where it cannot be read."""
        if (element := child(parent, name)) is None:
            return 0.0
        value = bare_number(element) * (self.known_scale(element) or 0)
        return round(value, 14) if 0 < value < math.inf else 0.0

    def declared_mass(self, part: Element) -> float:
        """Schema 3.2 gives it another name."""
        return self.declared(child(part, "PhysicalProperties"), "DryWeight") or self.declared(
            child(part, "MassProperties"), "MouldedDryWeight"
        )

    def point(self, element: Element) -> np.ndarray:
        if element.get("coordinates") is None:  # as the first drafts of 3.0 have it
            return np.array([self.value(element, axis) for axis in "XYZ"])
        return within_reach(numbers(element.get("coordinates"), 3) * self._scale(element)).round(6)

    def direction(self, element: Element) -> np.ndarray:
        vector = numbers(element.get("direction") or " ".join(element.get(axis, "") for axis in "xyz"), 3)
        if not vector.any():
            raise NotUnderstoodError(f"its {tag(element)} has no length")
        return np.asarray((vector / np.linalg.norm(vector)).round(12) + 0.0)

    def declared_centre(self, part: Element) -> np.ndarray | None:
        properties = child(part, "PhysicalProperties", "MassProperties")
        try:
            return self.point(required(properties, "CenterOfGravity", "MouldedCenterOfGravity"))
        except ValueError:
            return None


def read_ocx(path: Path) -> Document:
    return _parsed(path, read_bytes(path, LARGEST_OCX_BYTES))


@lru_cache(maxsize=2)
def _parsed(path: Path, content: bytes) -> Document:
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(content, parser)
    except etree.XMLSyntaxError as error:
        raise InputError(f"is not well-formed XML ({error.msg}); export it again as OCX 3", file=path) from None
    if root.getroottree().docinfo.doctype:
        raise InputError("has a DOCTYPE, which OCX has no use for and which is not read; remove it", file=path)
    if tag(root) != "ocxXML" or not root.get("schemaVersion", "").startswith("3."):
        found = f"version {root.get('schemaVersion')}" if tag(root) == "ocxXML" else f"<{tag(root)}>"
        raise InputError(f"found {found}; export it as OCX 3.0 or 3.1", file=path)
    return Document(path, root)


def shape_in(entry: Element) -> Element:
    """What gives a catalogue's section or hole its form."""
    return next((each for each in entry if tag(each) not in ("Description", "CustomProperties")), entry)
