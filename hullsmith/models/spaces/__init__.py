"""What lies on each side of the plating: the sea, a tank, or neither."""
