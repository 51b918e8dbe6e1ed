"""A project's old structure in the coordinates of the lengthened ship, for those who ask its keys where it lies."""

from typing import Any, TypeVar

from hullsmith.parametric.schema.block import Block, Deck
from hullsmith.parametric.schema.bulkhead import Partition
from hullsmith.parametric.schema.conversions import Lengthening
from hullsmith.parametric.schema.members import Component
from hullsmith.parametric.schema.panel import StiffenedPanel
from hullsmith.parametric.schema.project import COMPONENT_TABLES, Project

AnyDeck = TypeVar("AnyDeck", bound=Deck)
_OF_THE_OLD_SHIP = "ship", "hull", "lightship", "lengthening", "cut_out", "gauging"


def after_lengthening(project: Project) -> Project:
    """Only extents and planes are restated: the steel itself is built before the cut, and then moved."""
    if (cut := project.lengthening) is None:
        return project
    ship = project.ship
    tables = {
        table: {
            name: keys if keys.status == "new" else _moved(keys, cut) for name, keys in getattr(project, table).items()
        }
        for table in COMPONENT_TABLES
    }
    longer = {
        "length": ship.length and ship.length + cut.length,
        "frame_spacing": ship.frame_spacing and ship.frame_spacing.lengthened(cut.at, cut.length),
    }
    return project.model_copy(update={**tables, "ship": ship.model_copy(update=longer)})


def with_the_old_ship(after: Project, before: Project) -> Project:
    """Of one file read twice: with the frames after a lengthening, and with those before it, which old things go by."""
    tables: dict[str, Any] = {key: getattr(before, key) for key in _OF_THE_OLD_SHIP}
    for table in COMPONENT_TABLES:
        old = {name: keys for name, keys in getattr(before, table).items() if keys.status != "new"}
        tables[table] = getattr(after, table) | old
    tables["items"] = {}
    for name, items in after.items.items():
        own = []
        for new, typed in zip(items.list, before.items[name].list, strict=True):
            is_old = (new.status or items.status or "new") != "new"
            # What the list says for all its items is read with the frames of each.
            shared = {key: getattr(typed, key) or getattr(before.items[name], key) for key in ("cog", "extent")}
            own.append(typed.model_copy(update=shared) if is_old else new)
        tables["items"][name] = items.model_copy(update={"list": tuple(own)})
    return after.model_copy(update=tables)


def _moved(keys: Component, cut: Lengthening) -> Component:
    changes: dict[str, Any] = {}
    if isinstance(x := getattr(keys, "x", None), tuple):
        changes["x"] = cut.stretched(x)
    elif isinstance(keys, Partition):
        changes["at"] = tuple(map(cut.moved, keys.at))
    elif isinstance(keys, StiffenedPanel) and keys.outline:
        is_forward = min(x for x, _, _ in keys.outline) >= cut.at < max(x for x, _, _ in keys.outline)
        changes["outline"] = tuple((x + cut.length * is_forward, y, z) for x, y, z in keys.outline)
    if isinstance(keys, Block):
        changes["deck"] = keys.deck and _with_moved_hatches(keys.deck, cut)
        changes["tween_decks"] = tuple(_with_moved_hatches(deck, cut) for deck in keys.tween_decks)
    return keys.model_copy(update=changes)


def _with_moved_hatches(deck: AnyDeck, cut: Lengthening) -> AnyDeck:
    hatches = tuple(each.model_copy(update={"x": cut.stretched(each.x)}) for each in deck.hatches)
    return deck.model_copy(update={"hatches": hatches})
