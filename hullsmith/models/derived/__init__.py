"""What is made from each part: its solid, mid-surface, flat pattern and edges."""
