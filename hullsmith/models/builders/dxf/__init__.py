"""A plate's outline from a DXF."""
