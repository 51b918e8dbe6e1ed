"""Existing steel from the solids of a STEP file."""
