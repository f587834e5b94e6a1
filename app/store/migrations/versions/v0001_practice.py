"""Clients, their measurements, and the log."""

import sqlalchemy as sa
from alembic import op

from app.store.migrations.columns import owner

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "settings",
        sa.Column("id", sa.String(64), primary_key=True),
        sa.Column("value", sa.Text, nullable=False),
    )
    op.create_table(
        "clients",
        sa.Column("id", sa.String(32), primary_key=True),
        sa.Column("revision", sa.Integer, nullable=False),
        *(sa.Column(n, sa.Text, nullable=False) for n in ("name", "group_name", "email", "phone")),
        sa.Column("birth_year", sa.Integer),
        sa.Column("sex", sa.String(8)),
        *(sa.Column(n, sa.Double) for n in ("height_cm", "weight_kg", "activity_class")),
        *(sa.Column(n, sa.JSON, nullable=False) for n in ("illnesses", "medication")),
    )
    op.create_table(
        "measurements",
        sa.Column("id", sa.String(32), primary_key=True),
        owner("client"),
        sa.Column("revision", sa.Integer, nullable=False),
        *(sa.Column(n, sa.Double, nullable=False) for n in ("start_s", "end_s")),
        sa.Column("simulated", sa.Boolean, nullable=False),
        sa.Column("light", sa.String(8), nullable=False),
        sa.Column("cuts_s", sa.JSON),
        *(sa.Column(n, sa.JSON, nullable=False) for n in ("profile", "contexts", "answers")),
        sa.Column("outcome", sa.JSON, nullable=False),
        *(sa.Column(n, sa.Text, nullable=False) for n in ("zone", "notes", "comment", "goals")),
        sa.Column("protocol", sa.Text, nullable=False),
    )
    op.create_table(
        "recordings",
        owner("measurement", key=True),
        sa.Column("packed", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "segments",
        owner("measurement", key=True),
        sa.Column("position", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("kind", sa.String(16), nullable=False),
        sa.Column("context", sa.Text, nullable=False),
        *(sa.Column(n, sa.Double, nullable=False) for n in ("start_s", "end_s")),
        sa.Column("amount", sa.Double),
    )
    op.create_table(
        "log",
        sa.Column("id", sa.String(32), primary_key=True),
        owner("client", nullable=True),
        owner("measurement", nullable=True),
        sa.Column("at_s", sa.Double, nullable=False),
        *(sa.Column(n, sa.Text, nullable=False) for n in ("who", "what")),
    )
