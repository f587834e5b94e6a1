"""Readers of users' files, one for each format."""
