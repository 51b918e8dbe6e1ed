"""The shapes that a part can have."""

from hullsmith.models.shapes.bar import Bar
from hullsmith.models.shapes.flat_plate import FlatPlate

__all__ = ["Bar", "FlatPlate"]
