"""Backups in the window: the daily one, its folder, and restoring."""
