"""Reports, kept as they were issued."""

import sqlalchemy as sa
from alembic import op

from app.store.migrations.columns import owner

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "issued_reports",
        sa.Column("id", sa.String(32), primary_key=True),
        owner("measurement"),
        sa.Column("at_s", sa.Double, nullable=False),
        sa.Column("who", sa.Text, nullable=False),
        sa.Column("kind", sa.String(32), nullable=False),
        sa.Column("pdf", sa.LargeBinary, nullable=False),
    )
