"""What can go wrong with the database."""

from analysis.errors import RestwellError


class StoreError(RestwellError):
    """The database could not be read or written. Nothing of the failed change was stored."""


class ConflictError(StoreError):
    """Somebody else changed a record after it was read."""


class PasswordError(StoreError):
    """A shared database needs a password, or another one."""
