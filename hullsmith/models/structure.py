"""From a project to its parts."""

import gc
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property, update_wrapper
from inspect import signature
from typing import Any, Concatenate, Literal, ParamSpec, TypeVar, cast

from hullsmith.errors import located
from hullsmith.models.builders.block import build_block
from hullsmith.models.builders.block_joints import joint_notes
from hullsmith.models.builders.bulkhead import build_bulkhead
from hullsmith.models.builders.corrugated import build_corrugated
from hullsmith.models.builders.cylinder import build_cylinder
from hullsmith.models.builders.double_bottom import build_double_bottom
from hullsmith.models.builders.free import build_plate, build_profile
from hullsmith.models.builders.panel import build_panel
from hullsmith.models.builders.site import Site
from hullsmith.models.hull.form import HullForm
from hullsmith.models.hull.forms import hull_form
from hullsmith.models.hull.shaped import ShapedForm
from hullsmith.models.items import Item, KeptSolid, items_of
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.junctions.joinery import counted_note, join
from hullsmith.models.junctions.landings import gaping
from hullsmith.models.junctions.seams import split_to_stock
from hullsmith.models.marks import with_marks
from hullsmith.models.mould.mould import Mould
from hullsmith.models.mould.wanted import mould_notes, mould_of
from hullsmith.models.panels import Panel
from hullsmith.models.parts import Part
from hullsmith.models.stretches import Stretch, stretches
from hullsmith.parametric.materials import grade_notes
from hullsmith.parametric.profiles import Profile
from hullsmith.parametric.schema.ocx import Imported
from hullsmith.parametric.schema.project import Project
from hullsmith.parametric.schema.step import StepFile

State = Literal["after", "before", "new"]
Asked = ParamSpec("Asked")
Answer = TypeVar("Answer")
_STATUSES = {"after": ("existing", "new"), "before": ("existing", "removed"), "new": ("new",)}
_GAPING = "pillars end square on a slope and touch it at one edge; the mesh joins them fully, so fit a seat under each"


def _build_imported(site: Site, keys: Imported) -> None:
    from hullsmith.models.builders.ocx.importing import build_imported  # it needs scipy's splines, which load slowly

    build_imported(site, keys)


def _build_step(site: Site, keys: StepFile) -> None:
    from hullsmith.models.step.importing import build_step  # it needs the CAD kernel

    build_step(site, keys)


BUILDERS: dict[str, Callable[[Site, Any], None]] = {
    "ocx": _build_imported,
    "step": _build_step,
    "block": build_block,
    "cylinder": build_cylinder,
    "bulkhead": build_bulkhead,
    "corrugated_bulkhead": build_corrugated,
    "double_bottom": build_double_bottom,
    "panel": build_panel,
    "plate": build_plate,
    "profile": build_profile,
    "bracket": lambda site, keys: None,  # it is fitted with the junctions
}


@dataclass(frozen=True)
class Structure:
    project: Project
    hull: HullForm | None
    parts: tuple[Part, ...]
    panels: tuple[Panel, ...]
    notes: tuple[str, ...]
    items: tuple[Item, ...] = ()
    slots: Mapping[str, tuple[Profile, ...]] = field(default_factory=dict, hash=False)
    """By member, the profiles that pass through its slots."""

    @property
    def mould(self) -> Mould | None:
        """The fair surface of a shaped hull that is plated."""
        return mould_of(self.project, self.hull)

    def on_board(self, state: State = "after") -> tuple[Part, ...]:
        """Existing steel, with the new after the change and with the removed before it; or the new alone."""
        return tuple(part for part in self.parts if part.status in _STATUSES[state])

    def kept_solids(self, state: State = "after") -> tuple[KeptSolid, ...]:
        """Those on board that were imported as they are."""
        return tuple(item for item in self.items if isinstance(item, KeptSolid) and item.status in _STATUSES[state])

    def members(self, state: State = "after") -> dict[str, Part]:
        """One piece of each member on board, by the member's name."""
        return {part.member: part for part in self.on_board(state)}

    @cached_property
    def stretches(self) -> list[Stretch]:
        return list(stretches(self.parts))

    @cached_property
    def known(self) -> dict[Hashable, Any]:
        """The answers that `known_once` keeps."""
        return {}


def known_once(
    work: Callable[Concatenate[Structure, Asked], Answer],
) -> Callable[Concatenate[Structure, Asked], Answer]:
    """For what the rooms above work out from a structure: each answer is kept with it."""
    given = signature(work)

    def remembered(structure: Structure, /, *more: Asked.args, **named: Asked.kwargs) -> Answer:
        (asked := given.bind(structure, *more, **named)).apply_defaults()
        if (key := (work, *asked.args[1:])) not in structure.known:
            structure.known[key] = work(structure, *more, **named)
        return cast(Answer, structure.known[key])

    return update_wrapper(remembered, work)


@contextmanager
def without_collection() -> Iterator[None]:
    """Parts and meshes hold no cycles, and the collector's passes over them would grow faster than their number."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@without_collection()
def build_structure(project: Project) -> Structure:
    rough, blanks = _built(project, hull_form(project))
    joined, notes = join(blanks, project, rough.mould or rough.hull)
    parts = with_marks(split_to_stock([blank.as_part() for blank in joined], project.production))
    slots = {blank.member: blank.slots for blank in joined if blank.slots}
    notes += counted_note(_GAPING, list(dict.fromkeys(gaping(parts))))
    return replace(
        rough, parts=parts, notes=(*rough.notes, *notes, *grade_notes(part.material for part in parts)), slots=slots
    )


def unjoined(project: Project, hull: HullForm | None, only: str | None = None) -> Structure:
    """As the builders leave it, or only one of them: every member whole, and no brackets yet."""
    return _built(project, hull, only)[0]


def _built(project: Project, hull: HullForm | None, only: str | None = None) -> tuple[Structure, list[Blank]]:
    blanks: list[Blank] = []
    panels: list[Panel] = []
    notes = [*project.notes, *([hull.description] if isinstance(hull, ShapedForm) else [])]
    mould, cramped = mould_of(project, hull), list[str]()
    notes += mould_notes(mould) if mould else []
    items = [
        item for name, each in project.items.items() for item in items_of(name, each.list, each, project.ship.steel)
    ]
    last: list[tuple[str, Callable[[], None]]] = []
    for table, name, component in project.components():
        if only in (None, name):
            material = component.steel or project.ship.steel
            site = Site(
                project,
                mould or hull,
                name,
                component.status,
                material,
                cramped=cramped,
                parts=blanks,
                panels=panels,
                notes=notes,
                items=items,
            )
            with located(f"{table}.{name}"):
                BUILDERS[table](site, component)
            last += [(f"{table}.{name}", step) for step in site.last]
    for key, step in last:
        with located(key):
            step()
    notes += joint_notes(project)
    notes += counted_note(
        "members stop short where the shell bends too tightly or lies too flat on their webs", cramped
    )
    return Structure(project, hull, tuple(blanks), tuple(panels), tuple(notes), tuple(items)), blanks
