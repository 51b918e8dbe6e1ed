"""The shapes that a part can have."""

from hullsmith.models.shapes.straight import Bar, FlatPlate

__all__ = ["Bar", "FlatPlate"]
