"""`restwell check`."""

import argparse
from contextlib import closing

from analysis.messages import phrase
from app.system.output import STANDARD_OUTPUT, write
from app.text.language import tr, translate

HELP = phrase("Test the whole practice for damage, down to the beats.")


def configure(_: argparse.ArgumentParser) -> None:
    """It has no options."""


def run(_: argparse.Namespace) -> None:
    from app.store import backups, checking
    from app.store.errors import DamageError
    from app.store.opening import existing_database
    from app.text.backups import holdings_text, last_backup_text

    with closing(existing_database()) as database:
        if faults := list(checking.faults(database)):
            write(STANDARD_OUTPUT, "".join(f"{translate(fault)}\n" for fault in faults))
            raise DamageError(
                phrase(
                    "{name} is damaged. Restore a backup, or try `restwell restore --rescue`.",
                    name=database.name,
                )
            )
        sound, last = tr("{name} is sound.", name=database.name), backups.last_daily(database)
        lines = (sound, holdings_text(backups.holdings(database)), last_backup_text(last))
        write(STANDARD_OUTPUT, "\n".join(lines) + "\n")
