"""The mesh from the joints: each line is divided once, and each field of plating is filled against those nodes."""
