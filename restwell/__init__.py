"""Restwell as a library."""
