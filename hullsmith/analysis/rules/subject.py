"""What the checks of one structure share: its fields and spans, its tanks and its design loads."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from hullsmith.analysis.rules.design_loads import DesignLoads
from hullsmith.analysis.rules.survey.corrugations import Corrugation, corrugations
from hullsmith.analysis.rules.survey.fields import Field, fields
from hullsmith.analysis.rules.survey.fittings import fittings
from hullsmith.analysis.rules.survey.grillage import Grillage
from hullsmith.analysis.rules.survey.plating import surfaces
from hullsmith.analysis.rules.survey.spans import Span, spans
from hullsmith.analysis.rules.wetting import Liquid, liquids
from hullsmith.models.parts import Part
from hullsmith.models.stretches import LOOSE
from hullsmith.models.structure import Structure

BULKHEAD_ROLES = ("plating", "stool", "inner_side")
FREE_EDGE = "it has an edge that nothing supports, and is checked as if it had none"


@dataclass(frozen=True)
class Subject:
    """All steel on board supports and spaces the rest, but only what is in the rules' scope is handed out."""

    structure: Structure

    @cached_property
    def loads(self) -> DesignLoads:
        return DesignLoads(self.structure)

    @cached_property
    def members(self) -> list[Part]:
        """One piece of each."""
        return list(self.structure.members().values())

    def out_of_scope(self, part: Part) -> str:
        """Why no rule is for it, if none is."""
        if not part.material.is_steel:
            return f"its material, {part.material.name}, is not steel"
        if part.component in self.structure.project.cylinder:
            return "these rules are not for round hulls"
        return "imported steel is not checked" * part.is_finished

    @cached_property
    def grillages(self) -> list[Grillage]:
        return [Grillage(surface) for surface in surfaces(self.structure, self.members)]

    @cached_property
    def _fields(self) -> list[Field]:
        every = (field for grillage in self.grillages for field in fields(grillage))
        return [field for field in every if field.part.role != LOOSE and not self.out_of_scope(field.part)]

    @cached_property
    def _spans(self) -> list[Span]:
        fitted = fittings(self.structure)
        return [span for each in self.grillages for span in spans(each, fitted) if not self.out_of_scope(span.part)]

    @cached_property
    def doubts(self) -> dict[str, str]:
        """The members that have a span or a field which cannot be checked, or only in part, and why."""
        found = {field.part.member: FREE_EDGE for field in self._fields if field.has_free_edge}
        found |= {span.part.member: span.caveat for span in self._spans if span.caveat}
        return found | {span.part.member: doubt for span in self._spans if (doubt := _doubt(span))}

    def fields(self, *roles: str) -> Iterator[Field]:
        """Of plating of those roles, or of all."""
        return (field for field in self._fields if not roles or field.role in roles)

    def spans(self, *roles: str) -> Iterator[Span]:
        """Of the members on plating of those roles, or on any."""
        return (span for span in self._spans if (not roles or span.role in roles) and not _doubt(span))

    @cached_property
    def corrugations(self) -> list[Corrugation]:
        tables = self.structure.project.corrugated_bulkhead
        return [
            each
            for panel in self.structure.panels
            if panel.component in tables
            for each in corrugations(panel, tables[panel.component], self.members)
            if not self.out_of_scope(each.part)
        ]

    @cached_property
    def tanks(self) -> list[Liquid]:
        return liquids(self.structure)

    @property
    def is_tanker(self) -> bool:
        """Unless the file says that it is none."""
        return self.structure.project.rules.tanker is not False


def _doubt(span: Span) -> str:
    return span.doubt if span.plating.material.is_steel else "the plating that it stands on is not steel"
