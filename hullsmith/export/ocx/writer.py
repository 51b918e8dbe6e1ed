"""OCX's plain elements: identifiers, quantities, points and curves."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from uuid import NAMESPACE_OID, uuid5

import numpy as np
from lxml import etree

from hullsmith.export.ocx.splines import Curve, Spline
from hullsmith.models.geometry.patches import DEGREE
from hullsmith.parametric.ocx_document import Element

# The schema's own name, which is no address that anything is fetched from.
NAMESPACE = "https://3docx.org/fileadmin//ocx_schema//V310//OCX_Schema.xsd"
_REFERRED = {"RefPlane": "ReferencePlane"}
_QUALIFIED = ("GUIDRef", "refType", "functionType", "tightness", "grade", "newbuildingSociety", "hasEdgeReinforcement")


def add(parent: Element, name: str, /, **attributes: str) -> Element:
    named = {f"{{{NAMESPACE}}}{key}" if key in _QUALIFIED else key: value for key, value in attributes.items()}
    return etree.SubElement(parent, f"{{{NAMESPACE}}}{name}", named)


def _text(values: Iterable[float], digits: int) -> str:
    return " ".join("NaN" if math.isnan(value) else f"{round(float(value), digits) + 0.0:.15g}" for value in values)


def quantity(parent: Element, name: str, value: float | None, unit: str = "Umm") -> None:
    add(parent, name, numericvalue=_text([math.nan if value is None else value], 9), unit=unit)


def point(parent: Element, name: str, at: Iterable[float]) -> None:
    add(parent, name, coordinates=_text(at, 6), unit="Umm")


def direction(parent: Element, name: str, along: Iterable[float]) -> None:
    add(parent, name, direction=_text(along, 12))


def nurbs(parent: Element, knots: Sequence[np.ndarray], net: np.ndarray) -> None:
    """Of a curve or a surface. A surface's points are one list, in which the second parameter runs fastest."""
    names = [("U_NURBSproperties", "UknotVector"), ("V_NURBSproperties", "VknotVector")]
    for (properties, vector), own, points in zip(
        names if len(knots) > 1 else [("NURBSproperties", "KnotVector")], knots, net.shape, strict=False
    ):
        add(parent, properties, degree=str(DEGREE), numCtrlPts=str(points), numKnots=str(len(own)))
        add(parent, vector, value=_text(own, 10))
    listed = add(parent, "ControlPtList")
    for at in net.reshape(-1, 3).tolist():
        point(listed, "ControlPoint", at)


@dataclass(frozen=True)
class Identity:
    """It follows from names alone, so a part keeps it when other parts change."""

    ship: str
    kind: str
    name: str

    @property
    def guid(self) -> str:
        return str(uuid5(NAMESPACE_OID, repr(("hullsmith", self.ship, self.kind, self.name))))

    @property
    def id(self) -> str:
        return f"{self.kind}-{self.guid.replace('-', '')[:16]}"

    def entity(self, parent: Element, **attributes: str) -> Element:
        return add(parent, self.kind, id=self.id, name=self.name, GUIDRef=self.guid, **attributes)

    def reference(self, parent: Element, name: str) -> Element:
        return add(
            parent, name, localRef=self.id, GUIDRef=self.guid, refType=f"ocx:{_REFERRED.get(self.kind, self.kind)}"
        )


class Geometry:
    """Writes the curves and surfaces of one part, numbered under its id."""

    def __init__(self, owner: Identity) -> None:
        self._ids = (f"{owner.id}-{number}" for number in count(1))

    def add(self, parent: Element, name: str, /, **attributes: str) -> Element:
        return add(parent, name, id=next(self._ids), **attributes)

    def composite(self, parent: Element, pieces: Sequence[Curve], name: str = "CompositeCurve3D") -> Element:
        whole = self.add(parent, name)
        quantity(whole, "CurveLength", sum(piece.length for piece in pieces))
        for piece in pieces:
            if isinstance(piece, Spline):
                quantity(curve := self.add(whole, "NURBS3D"), "CurveLength", piece.length)
                nurbs(curve, [piece.knots], piece.net)
                continue
            curve = self.add(whole, "Line3D" if piece.via is None else "CircumArc3D")
            quantity(curve, "CurveLength", piece.length)
            for label, at in (("StartPoint", piece.start), ("IntermediatePoint", piece.via), ("EndPoint", piece.end)):
                if at is not None:
                    point(curve, label, at)
        return whole
