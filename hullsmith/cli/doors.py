"""What the commands call. Each module is loaded when a command first uses it, so that help and version come at once."""

from typing import TYPE_CHECKING

from hullsmith.doors import doors

__all__ = [
    "afloat",
    "editing",
    "estimates",
    "finite_elements",
    "girders",
    "json_schema",
    "optimum_files",
    "outputs",
    "overrides",
    "project_files",
    "retrofit",
    "rules",
    "saving",
    "searches",
    "sections",
    "server",
    "spaces",
]

if TYPE_CHECKING:
    from hullsmith.analysis.search import spaces
    from hullsmith.api import outputs
    from hullsmith.api.live import editing, server
    from hullsmith.export.chapters import (
        afloat,
        finite_elements,
        optimum_files,
        retrofit,
        rules,
        saving,
        searches,
        sections,
    )
    from hullsmith.export.chapters import estimate as estimates
    from hullsmith.export.chapters import girder as girders
    from hullsmith.export.saving import project_files
    from hullsmith.parametric import json_schema, overrides
else:
    _CHAPTERS = "hullsmith.export.chapters"
    afloat, estimates, girders, retrofit = doors(_CHAPTERS, "afloat", "estimate", "girder", "retrofit")
    finite_elements, rules, sections = doors(_CHAPTERS, "finite_elements", "rules", "sections")
    optimum_files, saving, searches = doors(_CHAPTERS, "optimum_files", "saving", "searches")
    json_schema, overrides = doors("hullsmith.parametric", "json_schema", "overrides")
    editing, outputs, server = doors("hullsmith.api", "live.editing", "outputs", "live.server")
    project_files, spaces = doors("hullsmith", "export.saving.project_files", "analysis.search.spaces")
