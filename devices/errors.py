"""Errors of reading and recording."""

from analysis.errors import RestwellError


class FileError(RestwellError):
    """A file cannot be read as what it should be."""


class StartUnknownError(FileError):
    """A file does not say when it was recorded, so the user must."""
