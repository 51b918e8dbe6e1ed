"""The sheet of a `[panel]`: each flat in true view, and the sections that place it in the ship."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from hullsmith.export.drawing.dimensions import distinct
from hullsmith.export.drawing.projection import FACING, View
from hullsmith.export.drawing.sheet import Sheet
from hullsmith.export.drawing.sheets.common import alike, also_at, letters, picture_sheet
from hullsmith.export.drawing.subject import Subject
from hullsmith.export.drawing.views import SURROUNDINGS_MM, Cut, Picture
from hullsmith.models.builders.flats import axis_along
from hullsmith.models.geometry.outline import Outline, Span, common_spans
from hullsmith.models.geometry.placement import PLANES, Placement, Vector, cross, dot, scaled
from hullsmith.models.panels import Aperture, Panel
from hullsmith.models.parts import Part
from hullsmith.parametric.schema.panel import StiffenedPanel
from hullsmith.parametric.units import INCH

LOOKING_MM = 60.0
MOST_DEPTH_MM = 500.0
MOST_WEBS = 4
MOST_CORNERS = 8


def panel_sheets(subject: Subject, name: str, keys: StiffenedPanel, kind: str = "Panel") -> Iterator[Sheet]:
    """One for each side of a mirrored panel."""
    panels = [each for each in subject.structure.panels if each.component == name]
    for place in dict.fromkeys(each.place for each in panels):
        if parts := [part for part in subject.own if part.place == place]:
            yield _sheet(replace(subject, own=parts), keys, [each for each in panels if each.place == place], kind)


def _sheet(subject: Subject, keys: StiffenedPanel, flats: Sequence[Panel], kind: str) -> Sheet:
    name, place = flats[0].component, flats[0].place
    sections = list(zip(letters(), _sections(subject, keys, flats), strict=False))
    views = [_true_view(subject, flat, sections) for flat in flats]
    remarks = [
        "The moulded plane is the face of the plating that carries the stiffeners.",
        "A true view looks square at that face, and its dimensions lie in it.",
        *(_whereabouts(subject, flat) for flat in flats),
        *(_opening(subject, flat, each) for flat in flats for each in flat.apertures),
        *["Plates are cut square, and meet at a knuckle on their moulded line."] * (len(flats) > 1),
    ]
    named = [replace(each, title=f"{letter}-{letter}  {each.title}".strip()) for letter, each in sections]
    title = f"{kind} {name}{f', {place}' * bool(place)} ({subject.own[0].status})"
    return picture_sheet(subject, "_".join(filter(None, (name, place))), title, [*views, *named], remarks=remarks)


def _corners(flat: Panel) -> list[Vector]:
    """The sharp ones, unless its edge is a curve of many."""
    edges = list(flat.outline.edges())
    pairs = zip(edges[-1:] + edges[:-1], edges, strict=True)
    turns = [(math.dist(before.heading(1), edge.heading(0)), edge.start) for before, edge in pairs]
    least = 1e-3 if len(turns) <= MOST_CORNERS else 0.3
    return [flat.placement.point(*at) for turn, at in turns if turn > least][:MOST_CORNERS]


def _name(flat: Panel) -> str:
    return flat.flat.replace("flat", "flat ").replace("_", " ")


def _whereabouts(subject: Subject, flat: Panel) -> str:
    slope = math.degrees(math.acos(min(abs(flat.face[2]), 1)))
    lies = "is level" if slope < 0.005 else "is upright" if slope > 89.995 else f"slopes at {round(slope, 2):g}°"
    points = ", ".join(_point(subject, corner) for corner in _corners(flat))
    name = _name(flat).capitalize() or "The panel"
    return f"{name} {lies}. Its corners (x; y; z) are {points}."


def _opening(subject: Subject, flat: Panel, aperture: Aperture) -> str:
    outline, figure = aperture.outline, subject.units.figure
    radius = f" R{figure(outline.circles[0].radius)}" if outline.circles else ""
    centre = _point(subject, flat.placement.point(*(sum(span) / 2 for span in outline.extent)))
    return f"The {aperture.kind} at {centre} is {figure(outline.size[0])}×{figure(outline.size[1])}{radius}."


def _point(subject: Subject, point: Vector) -> str:
    return f"({'; '.join('-' * (at < -0.05) + subject.units.figure(abs(at)) for at in point)})"


def _extent(plane: Placement, points: Iterable[Vector]) -> tuple[Span, Span]:
    us, vs, _ = zip(*map(plane.local, points), strict=True)
    return (round(min(us), 3), round(max(us), 3)), (round(min(vs), 3), round(max(vs), 3))


def _edge(flat: Panel) -> list[Vector]:
    return [flat.placement.point(u, v) for u, v in flat.outline.polygon.exterior.coords]


def _true_view(subject: Subject, flat: Panel, sections: Sequence[tuple[str, Picture]]) -> Picture:
    """From the side of the stiffeners, as the fitter sees it. A platform or a ramp has the bow on the right."""
    own = flat.placement
    if abs(flat.face[2]) > FACING and (abs(flat.face[1]) < 1e-9 or axis_along(flat.face)):
        forward = max((own.u, own.v, scaled(own.v, -1)), key=lambda axis: axis[0])
        plane = Placement(own.origin, forward, cross(flat.face, forward))
    else:
        plane = Placement(own.origin, cross(own.v, flat.face), own.v)
    parts = [part for part in subject.own if flat.owns(part) and part.role != "diaphragm"]
    probe = View(plane, 0)
    reaches = [probe.reach(part) for part in parts] or [(0, 0)]
    view = View(plane.shifted(normal=1), 2 - min(low for low, _ in reaches), max(high for _, high in reaches))
    ids = {part.id for part in parts}
    crossing = [
        part
        for part in subject.around
        if part.id not in ids and part.is_flat_plate and not part.ending and not part.is_flange
        if abs(dot(part.shape.placement.normal, flat.face)) < FACING and view.reach(part)[0] < 0 < view.reach(part)[1]
    ]
    cuts = [cut for letter, section in sections for cut in _cut(letter, section.view.plane, flat, plane)]
    rims = [own.point(*corner[:2]) for each in flat.apertures for corner in each.outline.bounds().outer]
    us, vs, _ = zip(*map(plane.local, [*(_corners(flat) or _edge(flat)[:1]), *rims]), strict=True)
    # A web that leans on the plating is placed by its foot.
    leaning = [part.shape.placement for part in subject.own if part.role == "diaphragm"]
    feet = [cut for web in leaning if abs(dot(web.normal, flat.face)) > 1e-6 for cut in _cut("", web, flat, plane)]
    us += tuple(cut.position for cut in feet if cut.axis == 0)
    vs += tuple(cut.position for cut in feet if cut.axis == 1)
    title = " ".join(filter(None, (flat.component, flat.place.upper(), _name(flat).upper())))
    rows = distinct(round(u, 1) for u in us), distinct(round(v, 1) for v in vs)
    subtitle = "TRUE VIEW FROM THE STIFFENERS' SIDE"
    return Picture(title, view, _extent(plane, _edge(flat)), subtitle, cuts, rows, [*parts, *crossing])


def _cut(letter: str, section: Placement, flat: Panel, seen: Placement) -> Iterator[Cut]:
    """Where the section crosses the true view, if it does so along one of its axes."""
    shares = seen.components(section.normal)[:2]
    for axis in (each for each in (0, 1) if abs(shares[1 - each]) < 1e-6 < abs(shares[each])):
        position = -section.local(seen.origin)[2] / shares[axis]
        low, high = _extent(seen, _edge(flat))[axis]
        if low - LOOKING_MM < position < high + LOOKING_MM:
            yield Cut(letter, axis, position, -1 if shares[axis] > 0 else 1)


def _sections(subject: Subject, keys: StiffenedPanel, flats: Sequence[Panel]) -> Iterator[Picture]:
    """Across the panel both ways, or across the ship if it has a line; and then at each kind of web."""
    own = flats[0].placement
    for axis in (0,) if keys.line else (0, 1):
        normal = (own.u, own.v)[axis]
        at = own.point(*_clear_of_members(subject, flats, axis))
        if name := axis_along(normal):
            position = at["xyz".index(name)]
            plane, where = PLANES[name](position), subject.position(name, position)
        else:
            up = (own.v, own.u)[axis] if abs(flats[0].face[2]) < FACING and axis == 0 else scaled(flats[0].face, -1)
            plane, where = Placement(at, cross(up, normal), up), ""
        yield _section(subject, flats, View(plane, 0), where, [])
    webs: dict[str, dict[float, list[Part]]] = {}
    for part in (each for each in subject.own if each.role == "diaphragm"):
        name = axis_along(part.shape.placement.normal) or "x"
        webs.setdefault(name, {}).setdefault(part.shape.placement.origin["xyz".index(name)], []).append(part)
    for name, by_place in webs.items():
        for positions in alike(by_place.items())[:MOST_WEBS]:
            plane = PLANES[name](positions[0])
            # A web at the panel's very end is seen from within.
            if max(plane.local(point)[2] for flat in flats for point in _edge(flat)) < LOOKING_MM:
                plane = Placement(plane.origin, scaled(plane.u, -1), plane.v)
            view = View(plane.shifted(normal=LOOKING_MM / 2), LOOKING_MM)
            picture = _section(
                subject, flats, view, f"WEB AT {subject.position(name, positions[0])}", by_place[positions[0]]
            )
            yield replace(picture, subtitle=also_at(subject, name, positions))


def _clear_of_members(subject: Subject, flats: Sequence[Panel], axis: int) -> tuple[float, float]:
    """A point of the flat in a wide gap near its middle, between all that lies across that axis."""
    plane, (low, high) = flats[0].placement, flats[0].outline.extent[axis]
    holes = [each.outline.extent[axis] for flat in flats for each in flat.apertures]
    direction, near = (plane.u, plane.v)[axis], subject.own[0].shape.box.grown(1)
    shapes = [part.shape for part in subject.around if subject.owns(part) or part.shape.box.overlap(near) > 0]
    level = dot(plane.origin, direction)
    ends = (end - level for shape in shapes for end in shape.local_box.reach(shape.placement, direction))
    gaps = list(pairwise(distinct([low, high, *(end for end in ends if low < end < high)])))
    gaps = [gap for gap in gaps if not common_spans([gap], holes)] or gaps
    widest = max(end - start for start, end in gaps)
    middles = [(start + end) / 2 for start, end in gaps if end - start > widest / 2]
    at = min(middles, key=lambda middle: abs(middle - 0.6 * low - 0.4 * high))
    step = INCH if subject.units.is_imperial else 50.0
    at = step * round(at / step) if widest > 4 * step else at
    return (at, 0.0) if axis == 0 else (0.0, at)


def _section(subject: Subject, flats: Sequence[Panel], view: View, title: str, webs: Sequence[Part]) -> Picture:
    """Its dimensions place the edges and the knuckles."""
    plane, points = view.plane.shifted(normal=-view.far / 2), []
    for flat in flats:
        edge = [(u, v, round(off, 3)) for u, v, off in map(plane.local, _edge(flat))]
        for (u0, v0, near), (u1, v1, far) in pairwise(edge):
            if near * far <= 0 and near != far:
                share = near / (near - far)
                points.append(plane.point(u0 + share * (u1 - u0), v0 + share * (v1 - v0)))
    points = points or _corners(flats[0]) or _edge(flats[0])[:1]
    us, vs, _ = zip(*map(plane.local, points), strict=True)
    rims = [
        form.placement.point(*at) for web in webs for form in web.moulded for at in form.outline.polygon.exterior.coords
    ]
    extent = _extent(plane, [*points, *rims])
    depth = max((part.ending.depth for part in subject.own if part.ending), default=0.0)
    window = Outline.rectangle(*extent).bounds(SURROUNDINGS_MM + depth)
    rows = distinct(round(u, 1) for u in us), distinct(round(v, 1) for v in vs)
    # Sloped plating that ends just behind the cut would be drawn from corner to corner.
    parts = [part for part in subject.around if view.reach(part)[1] > 0 or view.reach(part)[0] > -MOST_DEPTH_MM]
    return Picture(title, replace(view, window=window), extent, rows=rows, parts=parts)
