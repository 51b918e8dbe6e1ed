"""From a project to its parts."""

import gc
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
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
from hullsmith.models.builders.sponson import build_sponson
from hullsmith.models.hull.form import HullForm
from hullsmith.models.hull.lengthening import knuckle_notes
from hullsmith.models.hull.shaped import ShapedForm
from hullsmith.models.items import Item, KeptSolid, items_of
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.junctions.joinery import counted_note, join_new, join_old
from hullsmith.models.junctions.landings import gaping
from hullsmith.models.junctions.lengthening import Parting, plug_notes
from hullsmith.models.junctions.order import check_selectors
from hullsmith.models.junctions.seams import split_to_stock
from hullsmith.models.marks import with_marks
from hullsmith.models.mould.hulls import Hulls, hulls_of
from hullsmith.models.mould.mould import Mould
from hullsmith.models.mould.wanted import mould_notes
from hullsmith.models.panels import Panel
from hullsmith.models.parts import Part
from hullsmith.models.stretches import Stretch, stretches
from hullsmith.parametric.materials import grade_notes
from hullsmith.parametric.profiles import Profile
from hullsmith.parametric.schema.members import Component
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
    "sponson": build_sponson,
    "plate": build_plate,
    "profile": build_profile,
    "bracket": lambda site, keys: None,  # it is fitted with the junctions
}


@dataclass(frozen=True)
class Structure:
    project: Project
    """Its particulars, frames and extents are those of the ship after the change."""
    hulls: Hulls
    parts: tuple[Part, ...]
    panels: tuple[Panel, ...]
    notes: tuple[str, ...]
    items: tuple[Item, ...] = ()
    slots: Mapping[str, tuple[Profile, ...]] = field(default_factory=dict, hash=False)
    """By member, the profiles that pass through its slots."""
    before: "Structure | None" = None
    """The old ship, where a conversion changes the hull. Her steel in `parts` has moved with her fore body."""

    @property
    def hull(self) -> HullForm | None:
        """The form that steel is fitted to. It has no sponsons."""
        return self.hulls.form

    @property
    def mould(self) -> Mould | None:
        """The fair surface of a shaped hull that is plated."""
        return self.hulls.mould

    @property
    def as_it_was(self) -> "Structure":
        return self.before or self

    def in_state(self, state: State) -> "Structure":
        """The one whose steel `on_board` in that state lies where it does in the ship."""
        return self.as_it_was if state == "before" else self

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
    before, after, restated = hulls_of(project)
    cut, notes = project.lengthening, [*project.notes, *_hull_notes(restated, before, after)]
    # Without a cut, old and new are built together, each in its order in the file.
    site = _built(project, before, notes, lambda keys: not cut or keys.status != "new")
    rough, panels = [part for part in site.parts if part.status != "new"], site.panels
    items = [*_items(project), *site.items]
    old = join_old(rough, project, site.hull, notes)
    as_it_was = None
    if after is not before:
        steel = with_marks(part.as_part() for part in old if part.status != "new")
        as_it_was = Structure(project, before, steel, tuple(panels), (), tuple(items))
    if cut:
        parting = Parting(cut, after.patches)
        old, in_the_cut = parting.parts(old, panels)
        in_the_cut += [each.id for each in items if isinstance(each, KeptSolid) and parting.crosses(each)]
        notes += counted_note("members or solids stand in the cut, and stay whole", in_the_cut)
        panels = list(parting.panels(panels))
        items = [item if item.status == "new" else parting.item(item) for item in items]
        site = _built(
            restated, after, notes, lambda keys: keys.status == "new", [part for part in old if part.status != "new"]
        )
        panels, items = [*panels, *site.panels], [*items, *site.items]
    for key in ("order", "collars"):
        check_selectors(getattr(project.junctions, key), [*rough, *site.parts], f"junctions.{key}")
    notes += joint_notes(project, restated)
    new = join_new([part for part in site.parts if part.status == "new"], old, restated, site.hull, notes)
    order = {name: number for number, (_, name, _) in enumerate(project.components())}
    joined = sorted(old + new, key=lambda part: order[part.component])
    parts = with_marks(split_to_stock([blank.as_part() for blank in joined], project.production))
    slots = {blank.member: blank.slots for blank in joined if blank.slots}
    notes += counted_note(_GAPING, list(dict.fromkeys(gaping(parts))))
    notes += [*(plug_notes(cut, parts, items) if cut else ()), *grade_notes(part.material for part in parts)]
    return Structure(restated, after, parts, tuple(panels), tuple(notes), tuple(items), slots, as_it_was)


def unjoined(project: Project, hulls: Hulls, only: str) -> list[Blank]:
    """One component as its builder leaves it: every member whole, and no brackets yet."""
    wanted = next(keys for _, name, keys in project.components() if name == only)
    return _built(project, hulls, [], lambda keys: keys is wanted).parts


def _hull_notes(project: Project, before: Hulls, after: Hulls) -> Iterator[str]:
    if isinstance(after.form, ShapedForm):
        yield after.form.description
    yield from mould_notes(after.mould) if after.mould else ()
    if cut := project.lengthening:
        yield from knuckle_notes(before.form, cut)
        frames = project.ship.frame_spacing
        if frames and abs((count := frames.frame(cut.plug[1]) - frames.frame(cut.at)) - round(count)) > 1e-3:
            yield f"the plug is {count:.2f} frame spaces long, so the fore body's frames no longer lie on whole numbers"


def _items(project: Project) -> list[Item]:
    steel = project.ship.steel
    return [item for name, each in project.items.items() for item in items_of(name, each.list, each, steel)]


def _built(
    project: Project,
    hulls: Hulls,
    notes: list[str],
    is_wanted: Callable[[Component], bool],
    there: Sequence[Blank] = (),
) -> Site:
    """A site with all that those components' builders made, after the steel that was `there`."""
    whole = Site(project, hulls.mould or hulls.form, "", "new", project.ship.steel, parts=list(there), notes=notes)
    last: list[tuple[str, Callable[[], None]]] = []
    for table, name, keys in project.components():
        if is_wanted(keys):
            site = replace(whole.of(keys.steel), component=name, status=keys.status, last=[])
            with located(f"{table}.{name}"):
                BUILDERS[table](site, keys)
            last += [(f"{table}.{name}", step) for step in site.last]
    for key, step in last:
        with located(key):
            step()
    notes += counted_note(
        "members stop short where the shell bends too tightly or lies too flat on their webs", whole.cramped
    )
    return whole
