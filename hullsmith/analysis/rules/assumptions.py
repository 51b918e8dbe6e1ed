"""What a verdict rests on that the project file does not say, and what the rules ask that is not checked."""

from collections.abc import Iterator, Sequence

from hullsmith.analysis.rules.formula import Check
from hullsmith.analysis.rules.subject import Subject
from hullsmith.analysis.rules.survey.folds import Fold

TANKER = "the steel is checked as in a tanker's cargo area; rules.tanker = true or false settles that"
BUCKLING = "buckling (check --buckling)"


def assumptions(subject: Subject, checks: Sequence[Check]) -> Iterator[str]:
    """Only those that some check has used."""
    project, used = subject.structure.project, " ".join({check.rule for check in checks})
    rules, ship = project.rules, project.ship
    has_waves = any(clause in used for clause in ("BKI 5 C", "BKI 6 B", "weather deck"))
    has_tank_top = "BKI 8 B.2 double bottom height" in used
    for is_used, words in (
        (rules.tanker is None and "BKI 24" in used, TANKER),
        (rules.deadweight is None and "I/19" in used, "the deadweight is under 5000 t (rules.deadweight)"),
        (
            "collision_bulkheads" not in rules.model_fields_set and "BKI 11" in used,
            "no bulkhead is the collision bulkhead (rules.collision_bulkheads)",
        ),
        ("BKI 11" in used, "a bulkhead bounds a tank only where a [tank] touches it, or rules.tank_bulkheads names it"),
        (ship.depth is None and "BKI 11" in used, "the bulkhead deck is at the top of each bulkhead (ship.depth)"),
        (
            "BKI 12" in used
            and (bool(rules.tank_bulkheads) or any(each.overflow is None for each in project.tank.values())),
            "an overflow or air pipe ends no more than 2.5 m above its tank's top (tank.NAME.overflow)",
        ),
        (
            ship.speed is None and ("BKI 12" in used or "cargo deck" in used),
            "the speed in knots is no more than the root of the length in m (ship.speed)",
        ),
        ("service" not in rules.model_fields_set and has_waves, "the service is unlimited (rules.service)"),
        (rules.deck_cargo is None and "weather deck" in used, "the weather deck carries no cargo (rules.deck_cargo)"),
        (
            rules.cargo is None and has_tank_top,
            "dry cargo on the inner bottom is 0.7 t/m3 up to the deck (rules.cargo)",
        ),
        ("ClassNK" in used, "every bulkhead bounds a cargo tank of its own height, and a square end is a lug"),
        (
            "hatch_height" not in rules.model_fields_set and "ClassNK" in used,
            "a tank's hatch is no higher than its top (rules.hatch_height)",
        ),
        (
            bool(checks) and any(each.load is None and not each.watertight for each in project.panelled.values()),
            "a panel that is not watertight bears no more than a bulkhead at its height would (panel.NAME.load)",
        ),
        (bool(checks), "where the model ends, the edges of its plating are supported by the rest of the ship"),
    ):
        if is_used:
            yield words
    if has_waves and (block := subject.loads.measured_block):
        yield f"the block coefficient is the hull's own at the draught, {block:.3f} (ship.block_coefficient)"
    if has_waves and subject.structure.mould:
        yield "curved plating and frames are checked as flat and straight, with their true breadths and lengths"
    folds = {rib.form for each in subject.grillages for rib in each.surface.ribs if isinstance(rib, Fold)}
    if has_waves and "knuckle" in folds:
        yield "a chine, keel or knuckle supports plating and stiffeners from 18°, and primary members from 45°"
    if has_waves and "turn" in folds:
        yield "the turn of a full bilge supports the frames and web frames that pass round it"
    for tank in (each for each in subject.tanks if checks and each.bounds.open_limits):
        yield f"tank {tank.name} has no boundary in the model at {tank.bounds.open_limits}"


def omissions(subject: Subject, checks: Sequence[Check]) -> Iterator[str]:
    """Of the members that are checked in other ways."""
    used = " ".join({check.rule for check in checks})
    has_shell, has_girder = "BKI 6 B" in used, "BKI 5 C" in used
    has_imported_bottom = any(part.is_finished and part.role == "inner_bottom" for part in subject.members)
    for is_left, words in (
        (has_shell and not has_girder, "the midship modulus, as no whole section in the middle 0.4 L is checked"),
        (has_girder and "5 C.1" not in used, "the midship modulus against the moments (rules.still_water_moment)"),
        (has_shell, "beam-sea pressures, slamming, strake widths and the hull girder's shear"),
        (has_shell and bool(subject.structure.mould), "bow flare impact, and the rules for the stem and the peaks"),
        ("BKI 12" in used, "heeled tank pressures and sloshing"),
        ("BKI 8 B" in used, "the web area of floors, and the double bottom as a grillage"),
        (has_imported_bottom, "the spacing of floors and the number of side girders in an imported double bottom"),
        (bool(checks and subject.structure.project.panelled), "wheel, grab and deckhouse loads on panels"),
        (bool(checks), BUCKLING),
        (bool(checks), "welds"),
    ):
        if is_left:
            yield words
