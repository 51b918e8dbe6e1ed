"""A block on a shaped hull: frame sections, the body plan, the shell expansion, the profile and decks, and the ends."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from hullsmith.export.drawing.dimensions import distinct
from hullsmith.export.drawing.projection import FACING, View
from hullsmith.export.drawing.sheet import Sheet
from hullsmith.export.drawing.sheets.block import (
    BEFORE_MM,
    FRAME_ROLES,
    WEB_ROLES,
    clear_of_webs,
    deck_heights,
    inner_plans,
    plan_steel,
    shell_remarks,
    walls_around,
)
from hullsmith.export.drawing.sheets.body_plan import body_plan_sheet
from hullsmith.export.drawing.sheets.common import SECTION_PAPER_MM, alike, also_at, letters, picture_sheet
from hullsmith.export.drawing.sheets.shell_expansion import expansion_sheet, shell_plates
from hullsmith.export.drawing.sheets.trusses import truss_pictures
from hullsmith.export.drawing.subject import Subject
from hullsmith.export.drawing.views import Cut, Picture, moulded_extent
from hullsmith.models.geometry.outline import Outline, Span
from hullsmith.models.geometry.placement import (
    Placement,
    Y,
    Z,
    horizontal_plane,
    longitudinal_plane,
    scaled,
    transverse_plane,
)
from hullsmith.models.geometry.prism import Slab
from hullsmith.models.mould.mould import Mould
from hullsmith.models.parts import Part
from hullsmith.models.roles import FITTINGS
from hullsmith.parametric.schema.block import Block

MOST_WEB_FRAMES = 12
MOST_FRAMES = 5
MOST_KNUCKLES = 10
# In radians: a corner that turns by more is a chine, and no step along a bilge.
KNUCKLE = 0.25
AROUND_AN_END_MM = 40.0
GIRDER_ROLES = ("bottom_girder", "deck_girder")


def shaped_block_sheets(subject: Subject, name: str, keys: Block, mould: Mould) -> Iterator[Sheet]:
    status, hull = subject.own[0].status, mould.form.box
    x = max(keys.x[0], hull.low[0]), min(keys.x[1], hull.high[0])
    across = defaultdict(list)
    for part in subject.own:
        if part.role in WEB_ROLES + FRAME_ROLES and not part.is_flange:
            across[round(part.shape.placement.origin[0], 2)].append(part)
    webs = {at: parts for at, parts in across.items() if any(part.role in WEB_ROLES for part in parts)}
    kinds = sorted(alike(webs.items()))
    shown = _frames(subject, {at: parts for at, parts in across.items() if at not in webs}, x)
    shown += [("WEB FRAME", each) for each in _spread(kinds, MOST_WEB_FRAMES)]
    cuts = [Cut(letter, 0, positions[0]) for letter, (_, positions) in zip(letters(), shown, strict=False)]
    sections = [_section(subject, keys, mould, cut, *each) for cut, each in zip(cuts, shown, strict=True)]
    remarks = [*shell_remarks(subject), "The body plan has every frame, and each bent member has a template."]
    if len(kinds) > MOST_WEB_FRAMES:
        remarks.append(
            f"{MOST_WEB_FRAMES} of {len(kinds)} different web frames are drawn; drawing.sections adds others."
        )
    title = f"Block {name}: {'frame and web-frame' if webs else 'frame'} sections ({status})"
    least = max(25, *(each.scale_within(SECTION_PAPER_MM, subject.units) for each in sections))
    yield picture_sheet(
        subject, f"{name}_sections", title, sections, remarks=remarks, least_scale=least, labels_all=True
    )
    yield body_plan_sheet(subject, name, mould, x, list(across))
    if shell_plates(subject.own):
        yield expansion_sheet(subject, name, mould)
    listed = ["The parts list is with the sections."]
    breadth = max((each.extent[0] for each in sections), key=lambda span: span[1])
    plans = [
        *_profiles(subject, keys, mould, x, cuts),
        *inner_plans(subject, keys, (-1e7, 1e7) if keys.deck else breadth),
        *_bottom(subject, x),
        *truss_pictures(subject, set(webs)),
    ]
    title = f"Block {name}: profile and decks ({status})"
    least = 25 if x[1] - x[0] < 8000 else 50
    yield picture_sheet(subject, f"{name}_plans", title, plans, remarks=listed, is_listed=False, least_scale=least)
    if ends := list(_ends(subject)):
        title = f"Block {name}: end plates ({status})"
        widest = max(each.size[0] for each in ends)
        large, small = ([each for each in ends if (each.size[0] > widest / 5) == wanted] for wanted in (True, False))
        yield picture_sheet(
            subject, f"{name}_ends", title, large, sections=small, remarks=listed, is_listed=False, least_scale=25
        )


def _spread(kinds: Sequence[list[float]], most: int) -> Sequence[list[float]]:
    """The first, the last, and others evenly between."""
    return kinds if len(kinds) <= most else [kinds[round(at * (len(kinds) - 1) / (most - 1))] for at in range(most)]


def _frames(subject: Subject, frames: dict[float, list[Part]], x: Span) -> list[tuple[str, list[float]]]:
    """The typical frame, and those at a sixth of the length from each end; then one of each other set of scantlings."""
    if not frames:
        return [("SECTION", [clear_of_webs(subject, sum(x) / 2)])]
    kinds = defaultdict(list)
    for at, parts in sorted(frames.items()):
        kinds[frozenset((part.role, part.section) for part in parts)].append(at)
    usual, *others = sorted(kinds.values(), key=len, reverse=True)
    walls = [part.shape.box for part in subject.around if part.is_tight and part.role == "plating"]
    clear = [
        at for at in usual if not any(box.low[0] - 60 < at < box.high[0] + 60 < box.low[0] + 2000 for box in walls)
    ]
    wanted = [
        min(clear or usual, key=lambda at: abs(at - x[0] - share * (x[1] - x[0]))) for share in (1 / 2, 1 / 6, 5 / 6)
    ]
    equals = alike(frames.items())
    found: list[list[float]] = []
    for at in (*wanted, *(each[len(each) // 2] for each in others)):
        if not any(at in each for each in found):
            found.append([at, *(other for each in equals if at in each for other in each if other != at)])
    return [("FRAME" if number else "TYPICAL FRAME", each) for number, each in enumerate(found[:MOST_FRAMES])]


def _extent(figure: shapely.Geometry, subject: Subject) -> tuple[Span, Span]:
    left, foot, right, top = map(subject.units.settled, figure.bounds)
    return (left, right), (foot, top)


def _section(subject: Subject, keys: Block, mould: Mould, cut: Cut, kind: str, positions: Sequence[float]) -> Picture:
    plane = transverse_plane(cut.position + BEFORE_MM * (kind != "SECTION"))
    figure = mould.figure(transverse_plane(cut.position))
    across, up = _knuckles(figure, subject)
    return Picture(
        f"{cut.letter}-{cut.letter}  {kind} AT {subject.position('x', cut.position)}",
        View(plane, 2 * BEFORE_MM),
        _extent(figure, subject),
        ", ".join(filter(None, (also_at(subject, "x", positions), subject.keel(figure.bounds[1])))),
        rows=(across, [*up, *deck_heights(subject, keys)[:-1]]),
    )


def _profiles(subject: Subject, keys: Block, mould: Mould, x: Span, cuts: Sequence[Cut]) -> Iterator[Picture]:
    """On the centreline, and at each girder to port that is bent."""
    girders = [part for part in subject.own if part.role in GIRDER_ROLES and not part.is_flange]
    places = {round(part.shape.placement.origin[1], 1) for part in girders}
    for y in sorted({0.0, *(each for each in places if each > 0 or -each not in places)}, key=abs):
        figure = mould.figure(longitudinal_plane(y), is_whole=False).intersection(shapely.box(x[0], -1e7, x[1], 1e7))
        if figure.is_empty:
            continue
        title, where = "GIRDERS" if y else "PROFILE", subject.position("y", y) if y else "ON CL"
        rows = (), deck_heights(subject, keys)[:-1]
        view, extent = View(longitudinal_plane(y - 40), 80), _extent(figure, subject)
        yield Picture(title, view, extent, where, () if y else cuts, rows, is_named=_runs_along)


def _runs_along(part: Part) -> bool:
    """Each frame has marks of its own, which would crowd a profile; the parts list places them."""
    return part.role not in (*FRAME_ROLES, *FITTINGS)


def _bottom(subject: Subject, x: Span) -> Iterator[Picture]:
    """Where it is flat; the shell expansion shows a curved one."""
    plates = [part for part in shell_plates(subject.own) if part.role == "bottom"]
    if plates and not subject.is_faired and all(abs(part.shape.placement.normal[2]) > FACING for part in plates):
        steel = [part for part in plan_steel(subject) if part.place == "bottom" or part.role == "bottom_transverse"]
        walls = walls_around(subject)
        low, top = min(part.shape.box.low[2] for part in plates), max(part.shape.box.high[2] for part in plates)
        view = View(horizontal_plane(top + 5), top - low + 100, sloping="bottom")
        yield Picture("BOTTOM", view, (x, moulded_extent(plates, view.plane)[1]), "FROM INSIDE", parts=[*steel, *walls])


def _ends(subject: Subject) -> Iterator[Picture]:
    """From inside, where the stiffeners are."""
    for place in dict.fromkeys(part.place for part in subject.own if part.is_end_plate):
        plates = [part for part in subject.own if part.place == place and part.is_end_plate]
        x = plates[0].shape.placement.origin[0]
        inward = 1 if plates[0].shape.box.low[0] < x - 0.1 else -1
        view = View(Placement((x + inward, 0.0, 0.0), scaled(Y, inward), Z), plates[0].thickness + 1)
        own = [part for part in subject.own if part.place.startswith(place)]
        view = replace(view, near=max(1, *(view.reach(part)[1] for part in own)))
        crossing = [
            part for part in subject.around if part not in own and view.reach(part)[0] < 0 < view.reach(part)[1]
        ]
        title = f"{'AFT' if inward > 0 else 'FORE'} END AT {subject.position('x', x)}"
        extent = moulded_extent(plates, view.plane)
        view = replace(view, window=Outline.rectangle(*extent).bounds(AROUND_AN_END_MM))
        rows = _knuckles(shapely.union_all([each.polygon for part in plates for each in _seen(part, view)]), subject)
        yield Picture(title, view, extent, "FROM INSIDE", rows=rows, parts=[*own, *crossing], is_named=own.__contains__)


def _seen(plate: Part, view: View) -> tuple[Outline, ...]:
    return plate.shape.silhouette(Slab(view.plane, -view.far, 1))


def _knuckles(figure: shapely.Geometry, subject: Subject) -> tuple[list[float], list[float]]:
    """Along each axis, the chines and the deck's edges of a section, unless they are too many to figure."""
    corners = []
    for ring in shapely.get_exterior_ring(shapely.get_parts(figure.simplify(0.5))):
        points = shapely.get_coordinates(ring)[:-1] @ (1, 1j)
        steps = points - np.roll(points, 1)
        corners += points[np.abs(np.angle(np.roll(steps, -1) / steps)) > KNUCKLE].tolist()
    corners *= len(corners) <= MOST_KNUCKLES
    across, up = (
        distinct(map(subject.figured, each), 2) for each in (np.real(corners).tolist(), np.imag(corners).tolist())
    )
    return across, up
