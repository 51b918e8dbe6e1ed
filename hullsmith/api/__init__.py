"""The Python interface. Slow libraries are loaded when a method first needs them."""

from hullsmith.api.model import Model, from_tables, load
from hullsmith.api.sections import section_properties
from hullsmith.models.parts import Part

__all__ = ["Model", "Part", "from_tables", "load", "section_properties"]
