"""What has no shape here counts as an item. Its mass is the declared one, unless the file itself belies that."""

import statistics
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from hullsmith.models.builders.ocx.catalogues import material_of
from hullsmith.models.builders.site import Site
from hullsmith.models.items import UNKNOWN, Item
from hullsmith.models.junctions.blanks import Blank
from hullsmith.parametric.ocx_document import Document, Element, child, required, tag

# Two masses that differ by more than this factor are not of the same steel.
BELIED = 1.5


class Unread(NamedTuple):
    element: Element
    path: str
    reason: str


def count_as_items(site: Site, document: Document, unread: Sequence[Unread], parts: Sequence[Blank]) -> None:
    """`parts` are those of the file that have a shape."""
    name, factor, items, mended = document.path.name, _overstated(parts), list[Item](), 0
    if factor != 1:
        site.notes.append(
            f"{name}: it declares masses {factor:.4g} times those of its own shapes; the shapes are weighed, so check "
            "the file's units"
        )
    for element, path, reason in unread:
        declared = document.declared_mass(element)
        mass, by_area = declared / factor, _by_area(document, element)
        mass = by_area if by_area and not 1 / BELIED < mass / by_area < BELIED else mass
        mended += mass != declared
        x, y, z = UNKNOWN if (centre := document.declared_centre(element)) is None else centre.tolist()
        items.append(Item(path, site.component, site.status, mass, (x, y, z), "unread", f"{tag(element)}: {reason}"))
    site.items.extend(items)
    if items:
        why = "; ".join(f"{count} as {why}" for why, count in Counter(each.reason for each in unread).most_common(3))
        unknown = sum(not item.mass for item in items)
        site.notes.append(
            f"{name}: {len(items)} parts have no shape here ({why}) and count as items of "
            f"{'their declared ' * (not mended)}{sum(item.mass for item in items):.1f} kg"
            + f"; {mended} declare a mass that the file's areas or shapes belie, and have that of those" * bool(mended)
            + f"; {unknown} declare no mass, so the total is TOO LOW" * bool(unknown)
        )


def _overstated(parts: Sequence[Blank]) -> float:
    """The factor by which most declared masses exceed ours; 1 unless that is far off."""
    ours: Counter[object] = Counter()
    for part in parts:
        ours[part.declared] += part.shape.volume * part.material.density  # type: ignore[assignment]
    ratios = [part.declared.mass / ours[part.declared] for part in parts if part.declared and part.declared.mass]
    factor = statistics.median(ratios or [1.0])
    return 1.0 if 1 / BELIED < factor < BELIED else factor


def _by_area(document: Document, plate: Element) -> float:
    """0 where the file does not give its area, its thickness and its material."""
    with suppress(ValueError):
        if child(plate, "NetArea") is not None:
            volume = document.declared(plate, "NetArea") * document.value(required(plate, "PlateMaterial"), "Thickness")
            return volume * material_of(document, plate).density
    return 0.0
