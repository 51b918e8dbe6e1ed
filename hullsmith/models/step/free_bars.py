"""Solids that may be profiles along any curve, with one straight cut at each end."""

from collections.abc import Iterator

import numpy as np

from hullsmith.models.builders.free_forms.bars import FreeBar, cut_bar, free_bar, in_elevation
from hullsmith.models.builders.free_forms.plates import closely
from hullsmith.models.geometry.outline import Outline
from hullsmith.models.geometry.placement import Placement
from hullsmith.models.geometry.rows import dots, lengths, runs_through, units
from hullsmith.models.step.boundaries import Boundary
from hullsmith.models.step.sections import Match, matches, named
from hullsmith.models.step.shadows import axes, shadow

MOST_FACES = 150
# The cosine of the angle within which one edge runs on into another.
SMOOTH = 0.996
# Where along its longest edge its section is looked for.
STATIONS = 0.5, 0.25, 0.75
# A cut across a bent bar is never quite square to all its edges.
AREA_SLACK = 0.004


def free_bars(boundary: Boundary) -> Iterator[list[FreeBar]]:
    """Each list is the ways in which one section can stand."""
    if len(boundary.faces) > MOST_FACES:
        return
    lines = [closely(each) for each in _smooth_edges(boundary)]
    longest = max(lines, key=lambda each: runs_through(each)[-1])
    runs = runs_through(longest)
    girth = sum(face.area for face in boundary.faces) / runs[-1]
    if runs[-1] < girth / 3 or np.linalg.norm(longest[0] - longest[-1]) < 1:
        return
    for share in STATIONS:
        row = int(np.clip(np.searchsorted(runs, share * runs[-1]), 1, len(runs) - 1))
        plane = axes((longest[row] + longest[row - 1]) / 2, longest[row] - longest[row - 1])
        faces = boundary.sliced(plane, Outline.rectangle((-girth, girth), (-girth, girth)))
        section = (
            shadow([min(faces, key=lambda face: lengths(face.points - plane.origin).min())], plane) if faces else None
        )
        found = [_bar(lines, plane, each) for each in (matches(section, slack=AREA_SLACK) if section else ())]
        if bars := [each for each in found if each]:
            yield bars


def _smooth_edges(boundary: Boundary) -> list[np.ndarray]:
    """Each once. A bar of straight lengths and bends has many in one line."""
    once = {min(each.points.tobytes(), each.points[::-1].tobytes()): each.points for each in boundary.lines}
    waiting, found = list(once.values()), []
    while waiting:
        line = waiting.pop()
        for _ in range(2):
            while (row := _next(line, waiting)) is not None:
                following = waiting.pop(row)
                is_turned = np.linalg.norm(following[0] - line[-1]) > 0.01
                line = np.r_[line, (following[::-1] if is_turned else following)[1:]]
            line = line[::-1]
        found.append(line)
    return found


def _next(line: np.ndarray, others: list[np.ndarray]) -> int | None:
    starts = np.array([(each[:2], each[:-3:-1]) for each in others]).reshape(-1, 2, 2, 3)
    is_onward = units(starts[:, :, 1] - starts[:, :, 0]) @ units(line[-1] - line[-2]) > SMOOTH
    return next(
        iter(np.flatnonzero((is_onward & (lengths(starts[:, :, 0] - line[-1]) < 0.01)).any(axis=1)).tolist()), None
    )


def _bar(lines: list[np.ndarray], plane: Placement, match: Match) -> FreeBar | None:
    """Its foot follows its lowest edge, and its web leans toward the edge that is highest over that."""
    own, (up, toe, foot), _ = match
    sizes = (round(each, 1) for each in (own.height, own.web_thickness, own.width, own.flange_thickness))
    profile = own if own.is_rolled or own.root_radius or own.in_inches else named(own.family, *sizes)
    web, side = (np.array(plane.direction(*each)) for each in (up, toe))
    section = axes(np.array(plane.point(*foot)), np.cross(web, side), web)
    edges = []
    for line in lines:
        seen = section.local_points(line)
        rows = np.flatnonzero((seen[:-1, 2] < 0) != (seen[1:, 2] < 0))
        near = [
            (at, row)
            for row in rows
            if np.abs(at := _crossing(seen[row : row + 2])).max() < 1.1 * max(own.height, own.width)
        ]
        edges += [(at, line if seen[row, 2] < 0 else line[::-1]) for at, row in near]
    if not edges:
        return None
    (low, aside), lowest = min(edges, key=lambda each: (round(each[0][0], 1), round(each[0][1], 1)))
    (high, _), top = max(edges, key=lambda each: each[0][0] * (abs(each[0][1] - aside) < 0.2))
    if high - low < 0.3 * profile.height:
        return None
    ahead = units(np.gradient(lowest, runs_through(lowest), axis=0, edge_order=2))
    toes = _toes(lowest, ahead, top)
    webs = np.cross(toes, ahead)
    bar = free_bar(lowest - low * webs - aside * toes, webs, profile)
    ends = [in_elevation(bar, np.array([line[end] for _, line in edges])).T for end in (0, -1)]
    if any(np.ptp(heights) < profile.height / 3 for _, heights in ends):
        return None
    first, last = (np.polyval(np.polyfit(heights, runs, 1), (0, profile.height)) for runs, heights in ends)
    return cut_bar(bar, (float(first[0]), float(last[0])), (float(first[1]), float(last[1])))


def _crossing(step: np.ndarray) -> np.ndarray:
    return np.asarray(step[0, :2] + (step[1, :2] - step[0, :2]) * step[0, 2] / (step[0, 2] - step[1, 2]))


def _toes(line: np.ndarray, ahead: np.ndarray, top: np.ndarray) -> np.ndarray:
    """Square to the web, which runs from each point of the line to the nearest of the top edge."""
    steps = np.diff(top, axis=0)
    gaps = line[:, None] - top[:-1]
    gaps -= (dots(gaps, steps) / dots(steps, steps)).clip(0, 1)[..., None] * steps
    return units(np.cross(ahead, -gaps[np.arange(len(line)), lengths(gaps).argmin(axis=1)]))
