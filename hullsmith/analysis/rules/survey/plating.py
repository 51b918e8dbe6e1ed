"""All the plating that the rules see, each surface with what stands on it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from hullsmith.analysis.rules.survey.bent_ribs import bent_ribs
from hullsmith.analysis.rules.survey.folds import folds
from hullsmith.analysis.rules.survey.pillars import pillar_ribs, standing_pillars
from hullsmith.analysis.rules.survey.ribs import ribs
from hullsmith.analysis.rules.survey.rims import as_hung, imported_knuckles, loose_rim, shallow_knuckles, shell_boxes
from hullsmith.analysis.rules.survey.shaped import ShapedSurface, wrapped
from hullsmith.analysis.rules.survey.surfaces import Surface
from hullsmith.analysis.rules.survey.walls import NEAR_MM, standing_on, wall_of
from hullsmith.models.joints.joints import joints_of
from hullsmith.models.parts import Part
from hullsmith.models.shapes.surfaces import Facet
from hullsmith.models.stretches import LOOSE
from hullsmith.models.structure import Structure


def surfaces(structure: Structure, members: Sequence[Part]) -> Iterator[Surface]:
    """Of built plating, but for a round hull's. All steel on board may stand on it."""
    rounded, shaped = structure.project.cylinder, list(wrapped(structure))
    on_hull = {sheet.part.member for each in shaped for sheet in each.sheets}
    stretches = [
        each
        for each in structure.stretches
        if each.role != LOOSE and any(sheet.part.component not in rounded for sheet in each.sheets)
        if not any(sheet.part.member in on_hull for sheet in each.sheets)
    ]
    if not (stretches or shaped):
        return
    network = joints_of(structure).lines()
    walls, lines = list(filter(None, map(wall_of, network.surface.sources))), standing_on(network, stretches)
    bends = [wall for wall in walls if wall.part.role in ("frame", "web_frame") and wall.outline.circles]
    pillars, found = standing_pillars(structure, members, walls, [*stretches, *shaped]), list[Surface]()
    shells = shell_boxes(stretches, members if structure.mould else ())
    for index, stretch in enumerate(stretches):
        near = [wall for wall in bends if Facet(wall.plane, wall.outline).box.overlap(stretch.box) > -2 * NEAR_MM]
        bare = Surface(stretch, (), shapely.LineString(), () if structure.mould else near)
        standing = [*ribs(stretch.chart, lines[index]), *pillar_ribs(pillars, bare)]
        loose = loose_rim(stretch, standing, shells, structure.mould)
        knuckles = shallow_knuckles(structure, stretch, standing).union(imported_knuckles(structure, stretch, standing))
        found.append(replace(bare, ribs=standing, loose=loose if knuckles.is_empty else loose.union(knuckles)))
    for hull in shaped:
        bare = ShapedSurface(hull, (), shapely.LineString(), wrap=hull.wrap)
        standing = [*bent_ribs(network, hull, hull.wrap), *folds(hull, hull.wrap), *pillar_ribs(pillars, bare)]
        found.append(replace(bare, ribs=standing))
    unheld = {sheet.part.member: each for each in found if not each.loose.is_empty for sheet in each.stretch.sheets}
    for each in found:
        seen = [as_hung(rib, each, own) if (own := unheld.get(rib.part.member)) else rib for rib in each.ribs]
        yield replace(each, ribs=seen)
