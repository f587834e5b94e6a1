"""Clients' forms, their links and their uploads."""

import sqlalchemy as sa
from alembic import op

from app.store.migrations.columns import owner

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.add_column("measurements", sa.Column("received", sa.JSON))
    op.create_table(
        "forms",
        sa.Column("id", sa.String(32), primary_key=True),
        owner("client"),
        owner("measurement", nullable=True),
        sa.Column("revision", sa.Integer, nullable=False),
        sa.Column("created_s", sa.Double, nullable=False),
        sa.Column("consent_s", sa.Double),
        sa.Column("consent", sa.Text, nullable=False),
        sa.Column("content", sa.JSON, nullable=False),
    )
    op.create_table(
        "links",
        sa.Column("token_hash", sa.String(64), primary_key=True),
        owner("form"),
        sa.Column("expires_s", sa.Double, nullable=False),
    )
    op.create_table(
        "uploads",
        sa.Column("id", sa.String(32), primary_key=True),
        owner("client"),
        sa.Column("at_s", sa.Double, nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("size", sa.Integer, nullable=False),
        sa.Column("content", sa.LargeBinary, nullable=False),
    )
