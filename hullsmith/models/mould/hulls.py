"""The hull before a conversion and after it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from hullsmith.errors import InputError, located
from hullsmith.models.geometry.outline import Span, spans_without
from hullsmith.models.geometry.patches import Patch
from hullsmith.models.hull.form import HullForm
from hullsmith.models.hull.forms import hull_form
from hullsmith.models.hull.lengthening import lengthened
from hullsmith.models.hull.shaped import ShapedForm
from hullsmith.models.hull.sponsons import ON_THE_HULL_MM, sponson_bodies, typed_section
from hullsmith.models.hull.triangles import volume_under
from hullsmith.models.hull.widening import SponsonBody, WidenedForm
from hullsmith.models.mould.mould import Mould
from hullsmith.models.mould.wanted import mould_of
from hullsmith.parametric.restating import after_lengthening
from hullsmith.parametric.schema.conversions import Sponson
from hullsmith.parametric.schema.project import Project


@dataclass(frozen=True)
class Hulls:
    """Steel is fitted to `form`, or to its `mould` where it is plated. `patches` lead from the mould before to this."""

    form: HullForm | None
    mould: Mould | None = None
    sponsons: tuple[SponsonBody, ...] = ()
    patches: Mapping[Patch, Patch] = field(default_factory=dict, hash=False)

    @cached_property
    def envelope(self) -> HullForm | None:
        """What floats."""
        return WidenedForm(self.form, self.sponsons) if self.form and self.sponsons else self.form


def hulls_of(project: Project) -> tuple[Hulls, Hulls, Project]:
    """Before and after, which are one object where the hull stays; and the project as it is after."""
    form, cut = hull_form(project), project.lengthening
    mould = mould_of(project, form)
    before = Hulls(form, mould, tuple(_sponsons(project, form, "new")))
    if cut is None and all(each.status == "existing" for each in project.sponson.values()):
        return before, before, _with_its_breadth(project, project, before, before)
    restated, patches = after_lengthening(project), dict[Patch, Patch]()
    if cut:
        with located("lengthening"):
            if not (project.ship.length and 0 < cut.at < project.ship.length):
                raise InputError(
                    f"found {cut.at:.10g} mm; cut between x = 0 and ship.length, which must be given", key="at"
                )
            form = form and lengthened(form, cut)
        if mould and isinstance(form, ShapedForm):
            mould, patches = mould.lengthened(form, cut.at, cut.length)
    after = Hulls(form, mould, tuple(_sponsons(restated, form, "removed", cut.plug if cut else None)), patches)
    return before, after, _with_its_breadth(project, restated, before, after)


def _sponsons(project: Project, form: HullForm | None, absent: str, plug: Span | None = None) -> Iterator[SponsonBody]:
    """An old one has a gap where the plug is."""
    for name, keys in project.sponson.items():
        if keys.status != absent:
            lengths = spans_without([keys.x], [plug] if plug and keys.status != "new" else [])
            with located(f"sponson.{name}"):
                if plug and len(lengths) > 1:
                    _check_closed(project, keys, plug)
                yield from sponson_bodies(name, keys, form, lengths)


def _check_closed(project: Project, old: Sponson, plug: Span) -> None:
    """Its two halves would flood through the cut."""
    new = (each for each in project.sponson.values() if each.status == "new" and each.mirror >= old.mirror)
    own = typed_section(old).buffer(-ON_THE_HULL_MM)
    if not any(each.x[0] < plug[0] + 1 and each.x[1] > plug[1] - 1 and typed_section(each).covers(own) for each in new):
        where = f"from x = {plug[0]:.10g} to {plug[1]:.10g} mm"
        raise InputError(f"is cut open by the lengthening; add a new sponson of its section {where}")


def _with_its_breadth(typed: Project, project: Project, before: Hulls, after: Hulls) -> Project:
    """And with the block coefficient that goes with that, and with the buoyancy that she has gained."""
    old, ship = typed.ship, project.ship
    reaches = [end for each in after.sponsons for end in each.section.bounds[::2]]
    breadth = ship.breadth and max([ship.breadth / 2, *reaches]) - min([-ship.breadth / 2, *reaches])
    fullness, is_changed = old.block_coefficient, bool(after.sponsons) or after is not before
    if is_changed and fullness and old.length and old.breadth and old.draught and ship.length and breadth:
        was, now = (
            volume_under(each.triangles(), old.draught) if each else 0 for each in (before.form, after.envelope)
        )
        area = fullness * old.length * old.breadth + (now - was) / old.draught
        fullness = min(area / (ship.length * breadth), 1.0)
    ship = ship.model_copy(update={"breadth": breadth, "block_coefficient": fullness})
    return project.model_copy(update={"ship": ship})
