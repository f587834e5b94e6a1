import shutil

import pytest

from app.store import schema


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, database):
    """The store's tests run on both kinds of database."""
    return database if request.param == "sqlite" else request.getfixturevalue("shared_database")


@pytest.fixture
def next_version(tmp_path, monkeypatch):
    """Add a migration that runs the given statements."""

    def add(*statements):
        folder = shutil.copytree(schema.MIGRATIONS, tmp_path / "migrations")
        body = "".join(f"    op.execute({statement!r})\n" for statement in statements)
        (folder / "versions/v9000.py").write_text(
            f"from alembic import op\nrevision = '9000'\ndown_revision = {schema.VERSIONS[-1]!r}\n"
            f"def upgrade():\n{body}"
        )
        monkeypatch.setattr(schema, "MIGRATIONS", folder)
        monkeypatch.setattr(schema, "VERSIONS", (*schema.VERSIONS, "9000"))

    return add
