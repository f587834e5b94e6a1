"""Columns that several migrations make. Like them, these are never edited."""

import sqlalchemy as sa


def owner(table: str, *, nullable: bool = False, key: bool = False) -> sa.Column[str]:
    """Return the key of the row that this one belongs to, and is erased with."""
    target = sa.ForeignKey(f"{table}s.id", ondelete="CASCADE")
    return sa.Column(
        f"{table}_id", sa.String(32), target, nullable=nullable, primary_key=key, index=not key
    )
