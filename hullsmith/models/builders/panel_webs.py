"""What fills the space behind a `[panel]`: deep plate webs, in place of the side's frames."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import shapely
from shapely import affinity

from hullsmith.errors import InputError, located
from hullsmith.models.builders.flats import AXES, LEAST_LEAN, Hand
from hullsmith.models.builders.partitions import EVERYWHERE
from hullsmith.models.builders.site import Site
from hullsmith.models.builders.spacing import keyed, positions_of
from hullsmith.models.builders.strakes import numbered
from hullsmith.models.builders.webbing import LEAST_RIM_MM, Web, check_some_fit, perforated
from hullsmith.models.builders.wings import BEHIND, across_the_ship, trace, wing
from hullsmith.models.geometry.booleans import intersect, subtract, with_arcs
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.geometry.placement import (
    PLANES,
    Box,
    Placement,
    X,
    dot,
    horizontal_plane,
    scaled,
    transverse_plane,
)
from hullsmith.models.geometry.prism import Prism, Slab
from hullsmith.models.geometry.regions import HalfSpace
from hullsmith.models.hull.form import figure_at
from hullsmith.models.junctions.blanks import Blank
from hullsmith.models.junctions.cutting import worth_keeping
from hullsmith.models.parts import Ending
from hullsmith.models.shapes.contract import Profiled, Shape
from hullsmith.models.shapes.flat_plate import FlatPlate
from hullsmith.models.shapes.sections import slot_outline
from hullsmith.parametric.schema.fields import LEAST_EXTENT_MM
from hullsmith.parametric.schema.members import Holes
from hullsmith.parametric.schema.panel import PanelWebs, StiffenedPanel

ON_SHELL_MM = 50.0


def add_webs(site: Site, keys: StiffenedPanel, hand: Hand, *, is_on_deck: bool) -> None:
    add_deep_webs(site, keys.webs, hand, partial(_space_behind, site, keys, hand, is_on_deck=is_on_deck))


def add_deep_webs(
    site: Site, rows: Sequence[PanelWebs], hand: Hand, space: Callable[[Placement], Sequence[Outline]]
) -> None:
    """`space` gives what they fill in a plane."""
    for key, row in keyed("webs", rows):
        with located(key):
            axis, webs = _axis(row, hand), []
            for at in _positions(site, row, hand, axis):
                plane = PLANES[axis](at)
                outlines = space(plane)
                if not outlines:
                    problem = f"there is no space behind the panel at {axis} = {at:.10g} mm for a web to fill"
                    raise InputError(f"{problem}; check `side`, or use `girders`")
                for name, outline in numbered(f"web_{site.label(axis, at)}", outlines):
                    webs.append(web := _web(site, plane, outline, row.holes))
                    plate = FlatPlate.centred(plane, perforated(web, _own(row.holes, hand, axis))[1], row.thickness)
                    site.of(row.steel).add("diaphragm", name, plate, passage="slot")
            check_some_fit(_own(row.holes, hand, axis), webs)


def _own(rows: tuple[Holes, ...], hand: Hand, axis: str) -> tuple[Holes, ...]:
    """With the holes of a mirror image at their own side."""
    if not (hand.is_image and axis == "x"):
        return rows
    return tuple(row.model_copy(update={"at": tuple(-at for at in row.at)}) if row.at else row for row in rows)


def _axis(row: PanelWebs, hand: Hand) -> str:
    fitting = [
        name for name, axis in AXES.items() if all(dot(flat.face, axis) ** 2 < 1 - LEAST_LEAN**2 for flat in hand.flats)
    ]
    if row.plane and row.plane not in fitting:
        raise InputError(f"found '{row.plane}', which is the panel's own; write {' or '.join(fitting)}", key="plane")
    return row.plane or fitting[0]


def _positions(site: Site, row: PanelWebs, hand: Hand, axis: str) -> list[float]:
    """Listed ones may stand at the panel's very ends."""
    sense, index = -1 if hand.is_image and axis == "y" else 1, "xyz".index(axis)
    low, high = sorted(round(sense * corner[index], 6) for corner in hand.box)
    spare = 0 if row.spacing else row.thickness + 1e-3
    frames = site.project.ship.frame_spacing
    return [
        sense * at for at in positions_of(row, axis, (low - spare, high + spare), frames, row.thickness, "the panel")
    ]


def _box_section(box: Box, plane: Placement) -> tuple[Outline, ...]:
    (aft, starboard, foot), (fore, port, top) = box
    if min(fore - aft, port - starboard, top - foot) <= 0:
        return ()
    plan = Outline.rectangle((aft, fore), (starboard, port))
    return Prism(horizontal_plane(0), plan, foot, top).footprint(Slab.plane(plane))


def _space_behind(site: Site, keys: StiffenedPanel, hand: Hand, plane: Placement, *, is_on_deck: bool) -> list[Outline]:
    """Out to the hull, a double bottom or a tween deck. Outside the hull it keeps within the panel's own extents."""
    hull, (low, high) = site.hull.section(plane) if site.hull else (), hand.box
    if site.hull and not is_on_deck and (keys.trim or hull):
        rooms = hull
    else:
        foot = min(low[2], site.project.ship.depth or low[2]) if is_on_deck else low[2]
        around = _box_section(Box((*low[:2], foot), high), plane)
        rooms = tuple(piece for each in around for piece in subtract(each, hull))
    steel = tuple(figure for box in _floors(site) for figure in _box_section(box, plane))
    # Behind a rake lies the whole ship, and its webs are meant for the rake.
    region = wing(hand, BEHIND).within(HalfSpace(X, high[0]), HalfSpace(scaled(X, -1), -low[0]))
    line = trace(hand, plane)
    behind = [piece for room in rooms if (own := region.section(plane, room)) for piece in intersect((room,), own)]
    return [
        piece
        for each in behind
        for piece in subtract(each, steel)
        if piece.polygon.buffer(0.1).intersection(line).length > LEAST_EXTENT_MM / 2
        and not piece.polygon.buffer(-LEAST_EXTENT_MM / 4).is_empty
    ]


def _floors(site: Site) -> Iterator[Box]:
    """Double bottoms, and tween decks as a hairline, that a web ends on."""
    for each in site.double_bottoms():
        starboard, port = each.y or EVERYWHERE
        yield Box((each.x[0] - 1, starboard, EVERYWHERE[0]), (each.x[1] + 1, port, each.height))
    for block in (each for each in site.project.block.values() if site.has_seen(each.status)):
        for deck in block.tween_decks:
            sides = [(deck.inner_edge, EVERYWHERE[1]), (EVERYWHERE[0], -deck.inner_edge)] if deck.inner_edge else []
            for starboard, port in sides or [EVERYWHERE]:
                yield Box((block.x[0] - 1, starboard, deck.at - 0.2), (block.x[1] + 1, port, deck.at))


def _web(site: Site, plane: Placement, outline: Outline, holes: Sequence[Holes]) -> Web:
    """With the slots that its holes keep clear of, and the roomiest place for one."""
    if not holes:
        return Web(outline)
    slab, box = Slab.plane(plane), FlatPlate.centred(plane, outline, 1).box
    near = (each.shape for each in site.parts if each.shape.box.overlap(box) > 0 and site.has_seen(each.status))
    slots = tuple(
        room
        for shape in near
        if not (shape.is_flat and abs(dot(shape.placement.normal, plane.normal)) > 0.99)
        for room in _room_of(shape, slab)
        if room.polygon.intersection(outline.polygon).area > 1
    )
    # Worked out on the port side, so that the two sides get the same.
    sense = -1 if plane.u[1] and outline.polygon.centroid.x < 0 else 1
    free = outline.polygon.difference(shapely.union_all([each.polygon.convex_hull for each in slots]))
    free = shapely.set_precision(affinity.scale(free, sense, 1, origin=(0, 0)), 0.1).normalize()
    roomiest = shapely.maximum_inscribed_circle(free, LEAST_RIM_MM / 10).coords[0]
    places = [outline.polygon.centroid.coords[0], (sense * roomiest[0], roomiest[1])]
    return Web(outline, slots=slots, centres=tuple((round(u, -1), round(v, -1)) for u, v in places))


def _room_of(shape: Shape, slab: Slab) -> tuple[Outline, ...]:
    return shape.passing(slot_outline(shape.profile), slab) if isinstance(shape, Profiled) else shape.footprint(slab)


def end_frames(site: Site, keys: StiffenedPanel, hand: Hand) -> None:
    """A hopper or topside tank that has webs of its own is framed by those, so the side's frames end on its plating."""
    is_sloped = not all(flat.is_square for flat in hand.flats)
    if keys.through_frames or not (keys.x and keys.watertight and keys.webs and is_sloped):
        return
    space = Prism(transverse_plane(0), with_arcs(across_the_ship(hand, BEHIND))[0], *keys.x)
    left: list[Blank] = []
    ended = set()
    for part in site.parts:
        pieces = _outside(part, space) if _is_side_frame(site, part, hand, keys.x) else [part]
        if len(pieces) != 1 or pieces[0] is not part:
            ended.add(part.component)
        left += pieces
    site.parts[:] = left
    for name in sorted(ended):
        note = f"the side frames of {name} end on {site.component}; through_frames = true carries them on behind it"
        site.notes.extend([note] * (note not in site.notes))


def _is_side_frame(site: Site, part: Blank, hand: Hand, x: Span) -> bool:
    """One where the panel reaches the shell."""
    is_frame = part.role == "frame" and part.component in site.project.block and "/bottom_" not in part.member
    if not (is_frame and site.hull and replace(site, status=part.status).has_seen(site.status)):
        return False
    at = round((part.shape.box.low[0] + part.shape.box.high[0]) / 2)
    inside = figure_at(site.hull, at).buffer(-ON_SHELL_MM)
    outer = max(hand.line[0], hand.line[-1], key=lambda end: abs(end[0]))
    return x[0] <= at <= x[1] and not shapely.contains_xy(inside, *outer)


def _outside(part: Blank, space: Prism) -> list[Blank]:
    def left_of(shape: Shape) -> list[Shape]:
        return worth_keeping(shape, subtract(shape.outline, shape.room_for(space)))

    shapes = left_of(part.shape)
    if len(shapes) == 1 and shapes[0].outline.area > part.shape.outline.area * (1 - 1e-9):
        return [part]
    moulded = tuple(piece for form in part.moulded for piece in left_of(form))
    return [replace(part, shape=shape, moulded=moulded, ending=_sloped(part, shape)) for shape in shapes]


def _sloped(part: Blank, shape: Shape) -> Ending | None:
    """With the slope of its end cuts, which its knees follow."""
    if part.ending is None or not shape.is_flat:
        return part.ending
    height = part.ending.depth
    foot, top = (shape.outline.spans(1, share * height) for share in (0.25, 0.75))
    if not (foot and top):
        return part.ending
    first, last = (max(round(2 * run / height, 6), 0) for run in (foot[0][0] - top[0][0], top[-1][1] - foot[-1][1]))
    return replace(part.ending, slopes=(first, last))
