"""Referrals in the lists, results that await a reassessment, and what answers were given to."""

import tomllib

import sqlalchemy as sa
from alembic import op

from app.store.migrations.columns import owner

revision = "0005"
down_revision = "0004"

# Those of the default protocol, version 1.
STATEMENTS = [
    "I move enough to stay healthy.",
    "I exercise hard enough to get fitter.",
    "I eat healthily.",
    "I drink alcohol in moderation, or not at all.",
    "I feel stressed.",
    "My days have breaks that restore me.",
    "I am often tired.",
    "I get enough sleep.",
    "I can influence my own health.",
    "I feel well at present.",
]
FORMS = sa.table(
    "forms",
    sa.column("id"),
    sa.column("client_id"),
    sa.column("measurement_id"),
    sa.column("content", sa.JSON),
)


def upgrade() -> None:
    op.add_column(
        "measurements", sa.Column("refer", sa.Boolean, nullable=False, server_default=sa.false())
    )
    op.add_column(
        "measurements", sa.Column("stale", sa.Integer, nullable=False, server_default="0")
    )
    op.add_column("measurements", sa.Column("unasked", sa.JSON))
    op.add_column("segments", sa.Column("severity", sa.String(8)))
    op.create_table(
        "revised_results",
        owner("measurement", key=True),
        sa.Column("light_was", sa.String(8), nullable=False),
        sa.Column("light", sa.String(8), nullable=False),
        sa.Column("reasons", sa.JSON, nullable=False),
    )
    op.execute("UPDATE measurements SET stale = 1")
    connection = op.get_bind()
    for form in connection.execute(sa.select(FORMS)).all():
        if "answers" in form.content:
            content = form.content | {"statements": _asked(connection, form)}
            connection.execute(sa.update(FORMS).where(FORMS.c.id == form.id), {"content": content})


def _asked(connection: sa.Connection, form: sa.Row[tuple[object, ...]]) -> list[str]:
    """Return the statements of the form's protocol, unless the log shows that it came later."""

    def ask(query: str) -> object:
        return connection.scalar(
            sa.text(query), {"client": form.client_id, "own": form.measurement_id}
        )

    answered_s = ask(
        "SELECT max(at_s) FROM log WHERE client_id = :client "
        "AND what = 'Answered the questionnaire'"
    )
    if form.measurement_id:
        text = ask("SELECT protocol FROM measurements WHERE id = :own")
        changed_s = ask(
            "SELECT max(at_s) FROM log WHERE measurement_id = :own AND what LIKE 'Score by %'"
        )
    else:
        text = ask("SELECT value FROM settings WHERE id = 'protocol'")
        changed_s = ask("SELECT max(at_s) FROM log WHERE what = 'Changed the practice''s protocol'")
    try:
        asked = (
            [" ".join(s["text"].split()) for s in tomllib.loads(str(text))["statements"]]
            if text
            else STATEMENTS
        )
    except (tomllib.TOMLDecodeError, KeyError, TypeError):
        asked = []
    count = len(form.content["answers"])
    later = (
        isinstance(answered_s, float) and isinstance(changed_s, float) and changed_s > answered_s
    )
    if later or len(asked) != count:
        return [f"Statement {number} of an earlier protocol" for number in range(1, count + 1)]
    return asked
