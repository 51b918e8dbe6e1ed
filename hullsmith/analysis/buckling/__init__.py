"""The rules' buckling checks, under the stresses of an FE solution."""
