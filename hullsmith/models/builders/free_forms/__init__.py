"""Steel that is curved both ways, from the surfaces and the points that any CAD file gives."""
