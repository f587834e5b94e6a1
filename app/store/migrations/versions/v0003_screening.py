"""A clinician's ratings, questionnaire scores, and the models that are trained on them."""

import sqlalchemy as sa
from alembic import op

from app.store.migrations.columns import owner

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "ratings",
        owner("measurement", key=True),
        sa.Column("level", sa.Integer, nullable=False),
        sa.Column("pattern", sa.JSON(none_as_null=True)),
    )
    op.create_table(
        "imported_ratings",
        sa.Column("id", sa.String(32), primary_key=True),
        sa.Column("person", sa.String(32), nullable=False),
        sa.Column("simulated", sa.Boolean, nullable=False),
        sa.Column("level", sa.Integer, nullable=False),
        sa.Column("pattern", sa.JSON, nullable=False),
    )
    op.create_table(
        "score_sheets",
        sa.Column("id", sa.String(32), primary_key=True),
        owner("client"),
        sa.Column("day", sa.Date, nullable=False),
        sa.Column("scores", sa.JSON, nullable=False),
    )
    op.create_table(
        "questionnaire_models",
        sa.Column("target", sa.String(64), primary_key=True),
        sa.Column("period", sa.String(8), primary_key=True),
        sa.Column("simulated", sa.Boolean, primary_key=True),
        sa.Column("packed", sa.LargeBinary, nullable=False),
    )
