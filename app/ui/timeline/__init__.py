"""Plots of a measurement over clock time."""
