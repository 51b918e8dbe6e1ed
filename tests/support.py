"""Inputs and independent inspections that several test modules use."""

import importlib.util
import json
import sys
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.Extrema import Extrema_ExtFlag_MIN

ROOT = Path(__file__).parent.parent
TEMPLATES = ROOT / "hullsmith" / "templates"
INPUTS = ROOT / "tests" / "inputs"
STEEL = 7850e-9

PANEL = """
[bulkhead.B]
at = 0
y = [0, 3000]
z = [0, 2000]
plating = 10
"""

# One end of each long example, which has all its kinds of steel.
SHORTENED = {
    "deck_barge": {"block.HULL.x": [0, "fr 14"], "bulkhead.CL.x": [0, "fr 14"], "bulkhead.TB.at": "fr 12"},
    "lengthening": {"sponson.WING.x": ["fr 49", "fr 64"]},
    "workboat": {"block.HULL.x": ["fr 39", "24 m"], "bulkhead.BHD.at": "fr 42"},
    "s175_forebody": {f"{table}.x": ["fr 175", "fr 182"] for table in ("block.FORE", "double_bottom.DB")},
}


def shared(*steps):
    """Reference material that a clone of the project does not have."""
    path = ROOT.parent.joinpath("shared", *steps)
    if not path.exists():
        pytest.skip(f"the reference file {'/'.join(steps)} is not beside the checkout")
    return path


def inspect(tool, *arguments):
    """The report of check_step or check_dxf, which must find no fault."""
    spec = importlib.util.spec_from_file_location(tool, shared("tools", f"{tool}.py"))
    module = importlib.util.module_from_spec(spec)
    with patch.object(sys, "dont_write_bytecode", True):
        spec.loader.exec_module(module)
    with (
        patch.object(sys, "argv", [tool, *map(str, arguments)]),
        redirect_stdout(StringIO()) as out,
        pytest.raises(SystemExit) as ended,
    ):
        module.main()
    report = json.loads(out.getvalue().splitlines()[-1])
    assert not ended.value.code, {
        key: each for key, each in report.items() if isinstance(each, dict) and each.get("count")
    }
    return report


def masses(model, role=None):
    return [row.weight.mass for row in model.weigh().parts if role in (None, row.part.role)]


def of_role(model, role):
    return [part for part in model.parts if part.role == role]


def bounds(model, part):
    box = model.solid(part).BoundingBox()
    return np.array([(box.xmin, box.xmax), (box.ymin, box.ymax), (box.zmin, box.zmax)])


def assert_sound(model, absent="removed", most=60):
    """By the CAD kernel, around a spread of the parts: valid solids that touch another and overlap none."""
    parts = [part for part in model.parts if part.status != absent]
    assert len({part.id for part in model.parts}) == len(model.parts)
    solids = [model.solid(part) for part in parts]
    boxes = np.array([bounds(model, part) for part in parts])
    kinds = list({part.mark: index for index, part in enumerate(parts)}.values())
    for index in kinds[:: 1 + len(kinds) // most]:
        solid, name = solids[index], parts[index].id
        assert solid.isValid(), name
        assert len(solid.Solids()) == 1, name
        overlap = (np.minimum(boxes[..., 1], boxes[index, :, 1]) - np.maximum(boxes[..., 0], boxes[index, :, 0])).min(
            axis=1
        )
        near = [other for other in np.argsort(-overlap) if other != index and overlap[other] > -0.5]
        crossing = [other for other in near if overlap[other] > 0.01]
        for other in crossing[:: 1 + len(crossing) // 8]:
            assert sum(each.Volume() for each in solid.intersect(solids[other]).Solids()) < 100, (
                name,
                parts[other].id,
            )
        # The kernel's distance is quick between plain faces, so the plainest neighbours are tried first.
        near.sort(
            key=lambda other: (
                abs(overlap[other]) > 0.5,
                len(parts[other].shape.outline.outer),
                parts[other].role == "ring",
            )
        )
        assert len(parts) == 1 or any(touch(solid, solids[other]) for other in near), f"{name} floats"


def touch(one, other):
    return BRepExtrema_DistShapeShape(one.wrapped, other.wrapped, Extrema_ExtFlag_MIN).Value() < 0.5
