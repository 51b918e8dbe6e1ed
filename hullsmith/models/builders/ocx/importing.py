"""Every part of an OCX file becomes a part of ours, or else an item of its declared mass."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
from shapely.errors import GEOSException

from hullsmith.errors import InputError
from hullsmith.models.builders.ocx.bars import bar_shapes, is_centred, is_reinforcement, sniped_ends
from hullsmith.models.builders.ocx.catalogues import material_of
from hullsmith.models.builders.ocx.notches import without_notches
from hullsmith.models.builders.ocx.plates import plate_shapes
from hullsmith.models.builders.ocx.unread import Unread, count_as_items
from hullsmith.models.builders.site import Site
from hullsmith.models.builders.strakes import numbered
from hullsmith.models.derived.duplicates import TWICE, duplicates
from hullsmith.models.geometry.placement import as_vector
from hullsmith.models.junctions.joinery import counted_note
from hullsmith.models.ocx_functions import role_of, was_a_plate
from hullsmith.models.parts import Declared, Ending, Part
from hullsmith.models.roles import FITTINGS
from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.contract import Plating, Profiled, Shape
from hullsmith.models.shapes.rolled_plate import RolledPlate
from hullsmith.parametric.ocx_document import (
    Document,
    Element,
    attribute,
    read_ocx,
    required,
    tag,
)
from hullsmith.parametric.schema.ocx import Imported
from hullsmith.parametric.text import one_line

_PLATES, _BARS = ("Plate", "Bracket"), ("Stiffener", "EdgeReinforcement", "Pillar")
# What a faulty or unforeseen element can raise on its way to a shape.
_UNREADABLE = (ValueError, ArithmeticError, LookupError, GEOSException)


def build_imported(site: Site, keys: Imported) -> None:
    document, first = read_ocx(keys.file), len(site.parts)
    # By panel, and all of them under None: a bar of no panel may stand on any.
    plates: dict[Element | None, list[Plating]] = defaultdict(list)
    elements = [*document.every(*_PLATES), *document.every(*_BARS)]
    if not elements:
        raise InputError("holds no plate, stiffener, bracket or pillar; export the structure too", file=keys.file)
    unread, remarked = list[Unread](), defaultdict[str, list[str]](list)
    slots = _slot_depths(document)
    for element, panel, name in _named(elements):
        here, remarks = site.at(_name(panel) if panel is not None else ""), list[str]()
        path = "/".join(filter(None, (here.component, here.place, name)))
        try:
            with np.errstate(divide="raise", invalid="raise"):
                shapes = _shapes(document, element, panel, plates[panel], remarks)
            steel = keys.steel or material_of(document, element)
        except _UNREADABLE as error:
            unread.append(Unread(element, path, str(error)))
            continue
        for remark in dict.fromkeys(remarks):
            remarked[remark].append(path)
        is_plating = tag(element) == "Plate" and role_of(attribute(element, "functionType")) not in FITTINGS
        for owner in {panel, None} if is_plating else ():
            plates[owner] += [shape for shape, _ in shapes if isinstance(shape, Plating)]
        declared = Declared(
            f"{here.place}/{name}", tag(element), document.declared_mass(element), slots.get(element, 0.0)
        )
        for piece, (shape, moulded) in numbered(name, shapes):
            _add(here.of(steel), element, panel, piece, shape, moulded, declared)
    site.parts[first:] = without_notches(site.parts[first:])
    for remark, paths in remarked.items():
        site.notes.append(f"{keys.file.name}: {len(paths)} parts {remark}, such as {paths[0]}")
    site.notes.extend(f"{keys.file.name}: {note}" for note in _twice(site.parts[first:]))
    count_as_items(site, document, unread, site.parts[first:])


def _slot_depths(document: Document) -> dict[Element, float]:
    """By plate, the deepest of its stiffeners' penetrations. Where one is unreadable, the rules go by the stiffener."""
    found: dict[Element, float] = {}
    for element in document.every("Penetration"):
        with suppress(*_UNREADABLE):
            plate = document.target(required(element, "PlateRef"))
            found[plate] = max(found.get(plate, 0.0), document.value(required(element, "SlotParameters"), "Height"))
    return found


def _twice(parts: Sequence[Part]) -> list[str]:
    def corners(row: int) -> np.ndarray:
        return np.concatenate([each.carrier.at(np.array(each.outline.outer)[:, :2]) for each in shapes[row].surfaces()])

    shapes = [part.shape for part in parts]
    volumes, middles = [each.volume for each in shapes], [as_vector(np.mean(each.box, axis=0)) for each in shapes]
    found = duplicates([part.id for part in parts], volumes, middles, corners)
    return counted_note(f"parts {TWICE}", list(found))


def _name(element: Element) -> str:
    return one_line(element.get("name", "")).replace("/", "_") or one_line(attribute(element, "id")) or tag(element)


def _named(elements: list[Element]) -> Iterator[tuple[Element, Element | None, str]]:
    taken: Counter[tuple[str, str]] = Counter()
    for element in elements:
        panel = next(element.iterancestors("{*}Panel"), None)
        place = _name(panel) if panel is not None else ""
        name = _name(element).removesuffix(f"_{place}").removeprefix(f"{place}_") if place else _name(element)
        taken[place, name] += 1
        yield element, panel, name + f"~{taken[place, name]}" * (taken[place, name] > 1)


def _shapes(
    document: Document, element: Element, panel: Element | None, plates: list[Plating], remarks: list[str]
) -> list[tuple[Shape, Shape]]:
    if tag(element) in _PLATES:
        shapes: list[tuple[Shape, Shape]] = [(each, each) for each in plate_shapes(document, element, panel, remarks)]
    else:
        shapes = list(bar_shapes(document, element, plates, remarks))
    if not shapes:
        raise ValueError("its holes leave nothing of it")
    return shapes


def _add(
    site: Site, element: Element, panel: Element | None, name: str, shape: Shape, moulded: Shape, declared: Declared
) -> None:
    given = [attribute(each, "functionType") for each in (element, panel) if each is not None]
    function = next((each for each in given if each and not each.startswith("UNDEFINED")), "")
    is_flange = is_reinforcement(element) and not isinstance(shape, Profiled)
    is_plate = tag(element) in _PLATES
    if is_plate or is_flange:
        role = "bracket" if "Bracket" in (tag(element), tag(element.getparent().getparent())) else role_of(function)
        declared = declared._replace(was_a_plate=role != "bracket" and was_a_plate(function))
    else:
        is_strut = tag(element) == "Pillar" and isinstance(shape, Bar) and is_centred(shape.profile)
        role = "profile" if tag(element) == "Pillar" else "stiffener"
        role = "pillar" if is_strut or isinstance(shape, RolledPlate) else role
    is_tight = (
        is_plate
        and role not in FITTINGS
        and panel is not None
        and attribute(panel, "tightness") in ("WaterTight", "GasTight")
    )
    site.add(
        role, name, shape, moulded, declared=declared, is_flange=is_flange, is_tight=is_tight,
        ending=Ending(shape.profile.height, sniped_ends(shape)) if isinstance(shape, Profiled) else None,
    )  # fmt: skip
