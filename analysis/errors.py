"""Errors whose message is written for the user."""


class RestwellError(Exception):
    """Something that the user can put right. The message names the cause."""


class RecordingError(RestwellError):
    """A recording cannot be analysed."""


class ProtocolError(RestwellError):
    """A protocol is incomplete or contradicts itself."""


class InputError(RestwellError):
    """A profile value, answer, period or variable is impossible."""


def cause_of(error: OSError) -> str:
    """Return what the system said, fit to follow a colon."""
    return str(error.strerror or error).lower()
