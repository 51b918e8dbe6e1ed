"""STEP AP242: ship, components and named parts, with one product for each piece mark."""

import errno
import io
import re
from collections.abc import Sequence
from pathlib import Path

from OCP.APIHeaderSection import APIHeaderSection_MakeHeader
from OCP.Interface import Interface_Static
from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
from OCP.STEPCAFControl import STEPCAFControl_Controller, STEPCAFControl_Writer
from OCP.STEPControl import STEPControl_Writer
from OCP.StepData import StepData_StepWriter
from OCP.TCollection import TCollection_ExtendedString, TCollection_HAsciiString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_DocumentTool

from hullsmith.errors import located
from hullsmith.export.pictures.colours import STATUS_COLOURS
from hullsmith.export.saving.files import SIGNATURE
from hullsmith.export.saving.shortages import is_memory_nearly_gone
from hullsmith.models.derived.solids import form_solid, location, silence_kernel
from hullsmith.models.items import KeptSolid
from hullsmith.models.kept_solids import kept_solid
from hullsmith.models.parts import Part


def write_step(path: Path, ship: str, parts: Sequence[Part], kept: Sequence[KeptSolid] = ()) -> None:
    silence_kernel()
    STEPCAFControl_Controller.Init_s()
    # These settings are global, and another library in the same process may have changed them.
    Interface_Static.SetCVal_s("write.step.schema", "AP242DIS")
    Interface_Static.SetCVal_s("write.step.unit", "MM")
    Interface_Static.SetCVal_s("xstep.cascade.unit", "MM")
    Interface_Static.SetIVal_s("write.surfacecurve.mode", 0)
    writer, stream = STEPCAFControl_Writer(), io.BytesIO()
    writer.SetLayerMode(False)
    writer.SetPropsMode(False)
    is_transferred = writer.Transfer(_document(ship, parts, kept))
    header = APIHeaderSection_MakeHeader(writer.ChangeWriter().Model())
    header.SetOriginatingSystem(TCollection_HAsciiString(SIGNATURE))
    header.SetName(TCollection_HAsciiString("ship structure"))
    is_written = is_transferred and _print(writer.ChangeWriter(), stream)
    if not (is_written and _is_whole(content := stream.getvalue(), parts, len(kept))):
        raise MemoryError if is_memory_nearly_gone() else OSError(errno.EIO, "the STEP writer failed")
    path.write_bytes(_escaped(_without_zeros(content)))


def _print(writer: STEPControl_Writer, stream: io.BytesIO) -> bool:
    """With the kernel's own 12 digits, the ends of a flat arc would miss its circle, and the solid read as invalid."""
    printer = StepData_StepWriter(writer.Model())
    # Its own way of dropping zeros cuts the exponent off so long a number.
    printer.FloatWriter().SetFormat("%.14E", True)
    printer.FloatWriter().SetZeroSuppress(False)
    printer.SendModel(writer.Model().Protocol())
    return bool(printer.Print(stream))


def _without_zeros(content: bytes) -> bytes:
    *mantissas, rest = content.split(b"E+0")
    return b"E+0".join([*(each.rstrip(b"0") for each in mantissas), rest]).replace(b"E+00", b"")


def _is_whole(content: bytes, parts: Sequence[Part], kept: int) -> bool:
    """The kernel catches its own errors, a want of memory among them, and goes on without the shape."""
    solids = len(re.findall(rb"=\s*(?:MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS)\(", content))
    return (
        content[-100:].rstrip().endswith(b"END-ISO-10303-21;")
        and solids >= len({part.mark for part in parts}) + kept
        and content.count(b"NEXT_ASSEMBLY_USAGE_OCCURRENCE(") >= len(parts) + len({part.unit for part in parts})
    )


def _document(ship: str, parts: Sequence[Part], kept: Sequence[KeptSolid]) -> TDocStd_Document:
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    colours = XCAFDoc_DocumentTool.ColorTool_s(document.Main())
    root = _named(shapes.NewShape(), ship)
    components: dict[str, TDF_Label] = {}
    products: dict[str, TDF_Label] = {}
    for part in parts:
        form, placement = part.shape.standard
        if part.unit not in components:
            components[part.unit] = _named(shapes.NewShape(), part.unit)
        if part.mark not in products:
            product = products[part.mark] = shapes.NewShape()
            # A copy, as two marks may have one form and the kernel would take them for one product.
            with located(part.id):
                shapes.SetShape(product, form_solid(form).copy().wrapped)
            _named(product, part.mark)
            colours.SetColor(
                product, Quantity_Color(*STATUS_COLOURS[part.status], Quantity_TOC_sRGB), XCAFDoc_ColorSurf
            )
        _named(
            shapes.AddComponent(components[part.unit], products[part.mark], location(placement).wrapped),
            part.id,
        )
    for item in kept:
        if item.component not in components:
            components[item.component] = _named(shapes.NewShape(), item.component)
        shapes.SetShape(product := shapes.NewShape(), kept_solid(item).wrapped)
        colours.SetColor(product, Quantity_Color(*STATUS_COLOURS[item.status], Quantity_TOC_sRGB), XCAFDoc_ColorSurf)
        _named(shapes.AddComponent(components[item.component], _named(product, item.id), TopLoc_Location()), item.id)
    for name, component in components.items():
        _named(shapes.AddComponent(root, component, TopLoc_Location()), name)
    shapes.UpdateAssemblies()
    return document


def _named(label: TDF_Label, name: str) -> TDF_Label:
    # Letters outside ASCII are held back from the kernel, which would write them raw or break them over lines.
    # So is what reads like an exponent.
    plain = re.sub(r"[^ -~]|`|(?<=E)\+(?=0)", lambda letter: f"`{ord(letter[0]):06X}", name)
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(plain))
    return label


def _escaped(content: bytes) -> bytes:
    """Held-back letters as the control directives of ISO 10303-21."""

    def directive(match: re.Match[bytes]) -> bytes:
        code = int(match[1].replace(b"\n", b""), 16)
        return (f"\\X2\\{code:04X}\\X0\\" if code <= 0xFFFF else f"\\X4\\{code:08X}\\X0\\").encode()

    return re.sub(rb"`((?:\n?[0-9A-F]){6})", directive, content)
