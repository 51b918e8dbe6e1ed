"""A hull block: midship and web-frame sections; the profile, the sides, the decks and the bottom."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from hullsmith.export.drawing.projection import View
from hullsmith.export.drawing.sheet import Sheet
from hullsmith.export.drawing.sheets.common import alike, also_at, letters, picture_sheet
from hullsmith.export.drawing.sheets.trusses import truss_pictures
from hullsmith.export.drawing.subject import Subject
from hullsmith.export.drawing.views import Cut, Picture, moulded_extent
from hullsmith.models.builders.strakes import band
from hullsmith.models.geometry.outline import Span
from hullsmith.models.geometry.placement import Placement, horizontal_plane, longitudinal_plane, transverse_plane
from hullsmith.models.parts import Part
from hullsmith.models.roles import FITTINGS
from hullsmith.parametric.schema.block import Block
from hullsmith.parametric.units import INCH

WEB_ROLES = ("web_frame", "bottom_transverse", "deck_transverse", "diaphragm")
FRAME_ROLES = ("frame", "beam")
_UNDER_THE_SIDE = ("frame", "web_frame", "bottom_transverse")
MOST_OF_A_KIND = 3
BEFORE_MM = 25.0


def block_sheets(subject: Subject, name: str, keys: Block) -> Iterator[Sheet]:
    sections, cuts = _sections(subject, keys)
    status, remarks = subject.own[0].status, shell_remarks(subject)
    title = f"Block {name}: midship and web-frame sections ({status})"
    yield picture_sheet(subject, f"{name}_sections", title, sections, remarks=remarks, least_scale=25, labels_all=True)
    web_frames = {part.shape.placement.origin[0] for part in subject.own if part.role in WEB_ROLES}
    title, remarks = (
        f"Block {name}: profile and decks ({status})",
        ["The sections and the parts list are on the drawing before this one."],
    )
    yield picture_sheet(
        subject,
        f"{name}_plans",
        title,
        [*_plans(subject, keys, cuts), *truss_pictures(subject, web_frames)],
        remarks=remarks,
        is_listed=False,
        least_scale=50 if keys.x[1] - keys.x[0] < 15_000 else 100,
    )


def shell_remarks(subject: Subject) -> list[str]:
    hull = subject.structure.hull
    return [
        "Shell plating lies outside the moulded form, and deck plating above it.",
        *([subject.units.hull_in_words(hull.description)] if hull else []),
    ]


def _sections(subject: Subject, keys: Block) -> tuple[list[Picture], list[Cut]]:
    groups = defaultdict(list)
    for part in subject.own:
        if part.role in WEB_ROLES + FRAME_ROLES and not part.is_flange:
            groups[round(part.shape.placement.origin[0], 3)].append(part)
    webs = {x: parts for x, parts in groups.items() if any(part.role in WEB_ROLES for part in parts)}
    middle, has_shell = sum(keys.x) / 2, bool(keys.side or keys.bottom)
    frames = [
        sorted(each, key=lambda x: abs(x - middle))
        for each in alike(entry for entry in groups.items() if entry[0] not in webs)
    ]
    kinds = [("FRAME", each) for each in sorted(frames, key=lambda each: abs(each[0] - middle))[:MOST_OF_A_KIND]]
    if not any(abs(positions[0] - middle) < 2000 for _, positions in kinds):
        kinds.insert(0, ("", [clear_of_webs(subject, middle)]))
    kinds += [("WEB FRAME", positions) for positions in alike(webs.items())[:MOST_OF_A_KIND]]
    pictures, cuts = [], []
    for number, (letter, (kind, positions)) in enumerate(zip(letters(), kinds, strict=False)):
        x = positions[0]
        plane = transverse_plane(x + BEFORE_MM * bool(kind))
        named = "MIDSHIP SECTION" if has_shell and not number else kind or "SECTION"
        title = f"{letter}-{letter}  {named} AT {subject.position('x', x)}"
        others = also_at(subject, "x", [x, *sorted(positions[1:])])
        pictures.append(
            Picture(
                title,
                View(plane, 2 * BEFORE_MM),
                _across(subject, plane),
                others,
                rows=((), deck_heights(subject, keys)),
            )
        )
        cuts.append(Cut(letter, 0, x))
    return pictures, cuts


def clear_of_webs(subject: Subject, x: float) -> float:
    """The nearest frame, or round figure, within the subject that no transverse steel stands on."""
    spans = [
        (box.low[0] - 60, box.high[0] + 60)
        for part in subject.around
        if (box := part.shape.box).high[0] - box.low[0] < 1000
    ]
    frames, steps = subject.frames, sorted(range(-12, 13), key=abs)
    places = [frames.position(round(frames.frame(x)) + step) for step in steps] if frames else []
    stride = 6 * INCH if subject.units.is_imperial else 100
    places += [stride * (round(x / stride) + step) for step in steps]
    aft, fore = min(part.shape.box.low[0] for part in subject.own), max(part.shape.box.high[0] for part in subject.own)
    return next((at for at in places if aft < at < fore and not any(low < at < high for low, high in spans)), x)


def _across(subject: Subject, plane: Placement) -> tuple[Span, Span]:
    hull = subject.structure.hull
    section, steel = hull.section(plane) if hull else (), moulded_extent(subject.own, plane)
    if not any(part.role in ("side", "bottom") for part in subject.own):
        within = next(iter(band(section, 1, (steel[1][0] - 1, steel[1][1]))), None)
        return within.extent[0] if within else steel[0], steel[1]
    breadth, (keel, top) = section[0].extent
    return breadth, (keel, max([top, *(part.shape.box.high[2] for part in subject.own if part.role == "coaming")]))


def deck_heights(subject: Subject, keys: Block) -> list[float]:
    project = subject.structure.project
    return [
        *(deck.at for deck in keys.tween_decks),
        *(each.height for each in project.double_bottom.values()),
        project.ship.depth or 0,
    ]


def _plans(subject: Subject, keys: Block, cuts: Sequence[Cut]) -> Iterator[Picture]:
    breadth, heights = _across(subject, transverse_plane(sum(keys.x) / 2))
    levels = deck_heights(subject, keys)
    yield Picture("PROFILE", View(longitudinal_plane(-40), 80), (keys.x, heights), "ON CL", cuts, ((), levels))
    walls, steel = walls_around(subject), plan_steel(subject)
    if keys.side:
        parts = [*_near(steel, breadth[1] - 5, breadth[1] + 5, 1, "side_port"), *walls]
        parts = [part for part in parts if part.role not in ("beam", "deck_transverse", "bottom_transverse")]
        view = View(longitudinal_plane(breadth[1] - 2), 100, 5000)
        yield Picture(
            "PORT SIDE",
            view,
            (keys.x, (heights[0], subject.structure.project.ship.depth or heights[1])),
            "FROM INBOARD",
            parts=parts,
        )
    yield from inner_plans(subject, keys, breadth)
    if keys.bottom:
        top = max(part.shape.box.high[2] for part in steel if part.role in ("bottom", "bilge"))
        parts = [
            part
            for part in steel
            if part.place in ("bottom", "bilge") or part.role == "bottom_transverse" or "/bottom_frame" in part.id
        ]
        yield Picture(
            "BOTTOM",
            View(horizontal_plane(top + 5), top + 100),
            (keys.x, breadth),
            "FROM INSIDE",
            parts=[*parts, *walls],
        )


def walls_around(subject: Subject) -> list[Part]:
    return [part for part in subject.around if part.role == "plating"]


def plan_steel(subject: Subject) -> list[Part]:
    return [part for part in subject.own if part.role not in FITTINGS and not part.is_flange]


def _near(steel: Sequence[Part], low: float, high: float, axis: int, place: str) -> list[Part]:
    """The plating of that place, and the members that reach it."""
    return [
        part
        for part in steel
        if part.place == place
        or (
            part.role in WEB_ROLES + FRAME_ROLES and part.shape.box.high[axis] > low and part.shape.box.low[axis] < high
        )
    ]


def inner_plans(subject: Subject, keys: Block, breadth: Span) -> Iterator[Picture]:
    """The inner side and each deck."""
    walls, steel, is_shaped = walls_around(subject), plan_steel(subject), subject.structure.mould is not None
    if keys.inner_side:
        parts = [part for part in steel if part.place == "inner_side_port"]
        view = View(longitudinal_plane(keys.inner_side.at - 100), 200)
        yield Picture("PORT INNER SIDE", view, moulded_extent(parts, view.plane), "FROM INBOARD", parts=parts)
    for place in dict.fromkeys(part.place for part in reversed(steel) if part.role == "deck"):
        plating = [part for part in steel if part.role == "deck" and part.place == place]
        low, top = min(part.shape.box.low[2] for part in plating), max(part.shape.box.high[2] for part in plating)
        parts = [part for part in (*_near(steel, low - 5, top, 2, place), *walls) if part.role not in _UNDER_THE_SIDE]
        view = View(horizontal_plane(top + 5), top - low + 30, sloping="deck" if is_shaped and place == "deck" else "")
        title = "DECK" if place == "deck" else f"TWEEN DECK {subject.position('z', low)}"
        hatches = (
            keys.deck.hatches
            if place == "deck" and keys.deck
            else [h for each in keys.tween_decks if abs(each.at - low) < 1 for h in each.hatches]
        )
        rows = [end for hatch in hatches for end in hatch.x], [end for hatch in hatches for end in hatch.y]
        (aft, fore), (starboard, port) = moulded_extent(plating, view.plane)
        yield Picture(
            title, view, ((aft, fore), (max(starboard, breadth[0]), min(port, breadth[1]))), rows=rows, parts=parts
        )
