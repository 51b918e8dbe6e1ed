"""From the builders' uncut parts to finished ones that neither overlap nor float."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from hullsmith.errors import InputError, located
from hullsmith.models.geometry.neighbours import overlapping
from hullsmith.models.hull.form import HullForm
from hullsmith.models.hull.shaped import ShapedForm
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.junctions.brackets import Seat, fit_brackets, seats
from hullsmith.models.junctions.cut_outs import cut_out
from hullsmith.models.junctions.cutting import Cutting, in_the_place_of, lie_together, replaced
from hullsmith.models.junctions.doubled_shell import without_doubled_shell
from hullsmith.models.junctions.free_brackets import free_brackets
from hullsmith.models.junctions.gauging import gauged
from hullsmith.models.junctions.order import Junction, Order, selectors
from hullsmith.models.junctions.outside import Outside
from hullsmith.models.junctions.pillars import clear_of_walls
from hullsmith.models.mould.mould import Mould
from hullsmith.models.shapes.contract import Shape
from hullsmith.parametric.schema.project import Junctions, Project

CONTACT_MM = 0.4
WIDEST_FLANGE_MM = 5000.0
MOST_JUNCTIONS = 500_000


def join_old(blanks: Sequence[Blank], project: Project, hull: HullForm | None, notes: list[str]) -> list[Blank]:
    """The old ship with her cut-outs and renewals, and gauged. She is joined first, so new steel changes nothing."""
    old = _joined(blanks, [], project, hull, notes)
    old += _free_brackets(project, old, ("existing", "removed"), notes)
    for name, keys in project.cut_out.items():
        with located(f"cut_out.{name}"):
            old = cut_out(old, name, keys)
    for name, gauging in project.gauging.items():
        with located(f"gauging.{name}"):
            old = gauged(old, name, gauging, notes)
    return old


def join_new(
    blanks: Sequence[Blank], old: Sequence[Blank], project: Project, hull: HullForm | None, notes: list[str]
) -> list[Blank]:
    staying = [part for part in old if part.status != "removed"]
    new = _joined(blanks, staying, project, hull, notes)
    return new + _free_brackets(project, [*staying, *new], ("new",), notes)


def _joined(
    blanks: Sequence[Blank], settled: Sequence[Blank], project: Project, hull: HullForm | None, notes: list[str]
) -> list[Blank]:
    collared = set(project.junctions.collars)
    blanks = [
        replace(part, passage="collar") if part.is_tight and collared.intersection(selectors(part)) else part
        for part in blanks
    ]
    parts, cramped = _fitted(blanks, settled, project.junctions, hull)
    kept = {part.member for part in parts}
    gone = [blank.id for blank in blanks if blank.member not in kept and (blank.host in kept or not blank.host)]
    notes += counted_note("left out, as other steel takes their place", list(dict.fromkeys(gone)))
    notes += counted_note("brackets left out for want of room", cramped)
    return parts


def _free_brackets(project: Project, parts: Sequence[Blank], statuses: Sequence[str], notes: list[str]) -> list[Blank]:
    found: list[Blank] = []
    for name, keys in project.bracket.items():
        if keys.status in statuses:
            with located(f"bracket.{name}"):
                found += free_brackets(name, keys, keys.steel or project.ship.steel, [*parts, *found], notes)
    return found


def _fitted(
    blanks: Sequence[Blank], settled: Sequence[Blank], wishes: Junctions, hull: HullForm | None
) -> tuple[list[Blank], list[str]]:
    """The blanks, cut to each other and to the settled parts; and the brackets that have no room."""
    finished = [part for part in blanks if part.is_finished]
    blanks, settled = [part for part in blanks if not part.is_finished], [*settled, *finished]
    single = without_doubled_shell(clear_of_walls(blanks, settled), settled, wishes)
    members = _still_carried(_without_doubles(single, settled, wishes), blanks)
    within = Outside(hull).left_of(members) if isinstance(hull, Mould) else [None] * len(members)
    cuttings = [
        Cutting(member, isinstance(hull, ShapedForm | Mould), own) for member, own in zip(members, within, strict=True)
    ]
    every = [*members, *settled]
    for junction in _junctions(members, settled, wishes):
        cutting, through = cuttings[junction.cut], every[junction.through]
        if not (
            through.is_shell and (cutting.within is not None or (through.shape.is_faired and cutting.part.is_shell))
        ):
            cutting.make_room(through, is_slot=junction.is_slot)
    parts, wanted = _finish(cuttings)
    brackets, without_room = fit_brackets(wanted, [*parts, *settled], hull)
    return finished + parts + brackets, without_room


def _junctions(
    blanks: Sequence[Blank],
    settled: Sequence[Blank],
    wishes: Junctions,
    wanted: Callable[[Shape, Shape], bool] = lambda *_: True,
) -> Iterator[Junction]:
    order = Order([*blanks, *settled], wishes)
    shapes = [part.shape for part in (*blanks, *settled)]
    boxes = [shape.box for shape in shapes]
    pairs = overlapping(boxes[: len(blanks)], boxes)
    if len(pairs) > 2 * MOST_JUNCTIONS + len(boxes):
        raise InputError(f"has more than the limit of {MOST_JUNCTIONS} junctions; model less, or widen a spacing")
    for one, other in pairs:
        if one < other and (wanted(shapes[one], shapes[other]) or wanted(shapes[other], shapes[one])):
            yield order.junction(one, other)


def _without_doubles(blanks: Sequence[Blank], settled: Sequence[Blank], wishes: Junctions) -> list[Blank]:
    """Done first, so that a floor which a bulkhead replaces cuts nothing else."""
    rivals, every = defaultdict(list), [*blanks, *settled]
    for junction in _junctions(blanks, settled, wishes, lie_together):
        if lie_together(every[junction.through].shape, blanks[junction.cut].shape):
            rivals[junction.cut].append(every[junction.through])
    takers: dict[str, list[Blank]] = defaultdict(list)
    left = []
    for index, blank in enumerate(blanks):
        own = in_the_place_of(blank, rivals[index])
        takers[blank.member] += own
        pieces = replaced(blank, own) if own else [blank]
        if blank.is_flange and takers[blank.host]:
            pieces = [each for piece in pieces for each in replaced(piece, takers[blank.host], reach=WIDEST_FLANGE_MM)]
        left += pieces
    return left


def _still_carried(members: Sequence[Blank], blanks: Sequence[Blank]) -> list[Blank]:
    """Without the parts whose host was replaced under them. Hosts come before what they carry."""
    whole = {blank.member: blank.shape for blank in blanks}
    left: dict[str, list[Shape]] = defaultdict(list)
    carried = []
    for part in members:
        hosts = left[part.host]
        is_intact = not part.host or (len(hosts) == 1 and hosts[0] is whole[part.host])
        if is_intact or any(host.box.overlap(part.shape.box) > -CONTACT_MM for host in hosts):
            left[part.member].append(part.shape)
            carried.append(part)
    return carried


def _finish(cuttings: Sequence[Cutting]) -> tuple[list[Blank], list[Seat]]:
    by_member = defaultdict(list)
    for cutting in cuttings:
        by_member[cutting.part.member].append(cutting)
    parts: list[Blank] = []
    wanted: list[Seat] = []
    for member, group in by_member.items():
        blank = group[0].part
        shapes = [piece for cutting in group for piece in cutting.pieces()]
        slots = tuple(dict.fromkeys(bar.profile for cutting in group for bar in cutting.slotted_for))
        pieces = [
            replace(blank, shape=shape, slots=slots, id=f"{member}/{number}" if len(shapes) > 1 else member)
            for number, shape in enumerate(shapes, 1)
        ]
        parts += pieces
        wanted += seats(blank, pieces, [stop for cutting in group for stop in cutting.tight_stops])
        for number, collar in enumerate((each for cutting in group for each in cutting.collars()), 1):
            name = f"{member}/collar{number}"
            identity = name, blank.component, "collar", blank.status, blank.material
            parts.append(Blank(*identity, collar, member=name, place=blank.place, host=member, assembly=blank.assembly))
    return parts, wanted


def counted_note(what: str, ids: Sequence[str]) -> list[str]:
    more = f" and {len(ids) - 3} more" if len(ids) > 3 else ""
    return [f"{len(ids)} {what}: {', '.join(ids[:3])}{more}"] if ids else []
