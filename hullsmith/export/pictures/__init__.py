"""Plots and contour pictures."""
