"""The solids, for other CAD systems and viewers."""
