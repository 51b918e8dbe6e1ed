"""The solids of a STEP file, in mm, each with the names and places of its instances."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Tool
from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.STEPCAFControl import STEPCAFControl_Controller, STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TColStd import TColStd_SequenceOfAsciiString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label, TDF_LabelSequence
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_FACE, TopAbs_SHELL, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

from hullsmith.errors import InputError
from hullsmith.models.builders.site import MOST_PARTS
from hullsmith.models.derived.solids import silence_kernel
from hullsmith.parametric.text import one_line, read_bytes

LARGEST_BYTES = 500_000_000
_UNITS_MM = {"mill": 1.0, "mm": 1.0, "cent": 10.0, "met": 1000.0, "inch": 25.4, "foot": 304.8, "feet": 304.8}
# What writers put where the user gave no name.
_NO_NAME = re.compile(
    r"|\d+|=>.*|SOLID|COMPOUND|SHELL|NAUO\d+|Open CASCADE.*|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}"
)
_AGAIN = "export it again as STEP (AP203, AP214 or AP242)"


class Instance(NamedTuple):
    names: tuple[str, ...]
    """From the outermost assembly down to the part."""
    motion: np.ndarray
    """(4, 4)."""


class Contents(NamedTuple):
    solids: dict[cq.Shape, list[Instance]]
    surfaces: list[str]
    """The names of what has faces but encloses nothing."""


def read_step(path: Path, unit: float | None = None) -> Contents:
    """`unit` is the length in mm of the file's 1, whatever the file says."""
    document, own_unit = _document(path)
    if unit and not own_unit:
        raise InputError("names a unit that `units` cannot replace; leave that key out", file=path)
    roots, found, count = TDF_LabelSequence(), Contents({}, []), 0
    XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(roots)
    for names, shape in (each for root in roots for each in _leaves(root, (), TopLoc_Location())):
        shells = list(_within(shape, TopAbs_SHELL, TopAbs_SOLID))
        closed = [cq.Solid.makeSolid(each) for each in shells if BRep_Tool.IsClosed_s(each.wrapped)]
        for solid in (*_within(shape, TopAbs_SOLID), *closed):
            place = solid.wrapped.Location().Transformation()
            motion = np.array(
                [*([place.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)), np.eye(4)[3]]
            )
            bare = cq.Solid(solid.wrapped.Located(TopLoc_Location()))
            found.solids.setdefault(bare, []).append(Instance(names, motion))
            count += 1
        if len(closed) < len(shells) or any(True for _ in _within(shape, TopAbs_FACE, TopAbs_SHELL)):
            found.surfaces.append(names[-1] if names else "unnamed")
        if count > MOST_PARTS:
            raise InputError(f"has more than {MOST_PARTS} solids; export less of the ship", file=path)
    if not found.solids:
        advice = 'export solids, or use it as [hull] form = "surface"' if found.surfaces else _AGAIN
        raise InputError(f"holds {'surfaces but ' * bool(found.surfaces)}no solid; {advice}", file=path)
    return _scaled(found, unit / own_unit) if unit and own_unit and unit != own_unit else found


def _document(path: Path) -> tuple[Any, float | None]:
    content = read_bytes(path, LARGEST_BYTES).removeprefix(codecs.BOM_UTF8)
    if b"ISO-10303-21" not in content[:2000] or b"END-ISO-10303-21" not in content[-20_000:]:
        problem = "is cut short" if b"ISO-10303-21" in content[:2000] else "is not a STEP file"
        raise InputError(f"{problem}; {_AGAIN}", file=path)
    silence_kernel()
    STEPCAFControl_Controller.Init_s()
    Interface_Static.SetCVal_s("xstep.cascade.unit", "MM")
    reader, document = STEPCAFControl_Reader(), TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    for leave_out in (reader.SetColorMode, reader.SetLayerMode, reader.SetPropsMode, reader.SetGDTMode):
        leave_out(False)
    # The kernel reads on past a lost entity, and would hand out the ship without it.
    defined = set(re.findall(rb"#(\d+)\s*=", content))
    is_whole = defined.issuperset(re.findall(rb"#(\d+)", re.sub(rb"(?s)'[^']*'|/\*.*?\*/", b"", content)))
    if (
        not is_whole
        or reader.ReadStream("ship", io.BytesIO(content)) != IFSelect_RetDone
        or _has_faults(reader.ChangeReader().StepModel())
    ):
        raise InputError(f"is damaged; {_AGAIN}", file=path)
    lengths, *others = (TColStd_SequenceOfAsciiString() for _ in range(3))
    reader.ChangeReader().FileUnits(lengths, *others)
    named = [lengths.Value(index + 1).ToCString().lower() for index in range(lengths.Length())]
    units = {next((size for word, size in _UNITS_MM.items() if name.startswith(word)), None) for name in named}
    reader.Transfer(document)
    return document, units.pop() if len(units) == 1 else None


def _has_faults(model: Any) -> bool:
    """The kernel crashes on a shape whose entities it could not parse. A faulty date or colour does no harm."""
    faulty = (model.Value(number) for number in range(1, model.NbEntities() + 1) if model.IsErrorEntity(number))
    kinds = "StepGeom", "StepShape", "StepRepr", "StepData"
    return model.GlobalCheck().HasFailed() or any(each.DynamicType().Name().startswith(kinds) for each in faulty)


def _leaves(label: Any, names: tuple[str, ...], place: Any) -> Iterator[tuple[tuple[str, ...], Any]]:
    """An instance's own name goes before that of its product."""
    product, name = label, _name(label)
    if XCAFDoc_ShapeTool.IsReference_s(label):
        XCAFDoc_ShapeTool.GetReferredShape_s(label, product := TDF_Label())
        place, name = place.Multiplied(XCAFDoc_ShapeTool.GetLocation_s(label)), name or _name(product)
    # cadquery wraps a shape in a part of its assembly's name.
    names += (name,) * bool(name and name.removesuffix("_part") not in names[-1:])
    if XCAFDoc_ShapeTool.IsAssembly_s(product):
        XCAFDoc_ShapeTool.GetComponents_s(product, components := TDF_LabelSequence())
        for component in components:
            yield from _leaves(component, names, place)
    elif not (shape := XCAFDoc_ShapeTool.GetShape_s(product)).IsNull():
        yield names, shape.Moved(place)


def _name(label: Any) -> str:
    found = TDataStd_Name()
    if not label.IsAttribute(TDataStd_Name.GetID_s()):
        return ""
    label.FindAttribute(TDataStd_Name.GetID_s(), found)
    name = found.Get().ToExtString()
    with suppress(UnicodeError):  # cadquery writes each byte of a name's UTF-8 as a letter
        name = name.encode("latin-1").decode("utf-8")
    name = one_line(name)
    return "" if _NO_NAME.fullmatch(name) else name


def _within(shape: Any, *kind_and_not_within: Any) -> Iterator[Any]:
    explorer = TopExp_Explorer(shape, *kind_and_not_within)
    while explorer.More():
        yield cq.Shape.cast(explorer.Current())
        explorer.Next()


def _scaled(contents: Contents, factor: float) -> Contents:
    growth = np.diag([factor, factor, factor, 1])
    solids = {
        solid.scale(factor): [each._replace(motion=growth @ each.motion @ np.linalg.inv(growth)) for each in instances]
        for solid, instances in contents.solids.items()
    }
    return Contents(solids, contents.surfaces)
