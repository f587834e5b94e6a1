"""Previewing, saving and printing reports."""
