"""Export a client to a file, and import one."""

from datetime import date
from pathlib import Path

from analysis.messages import Joined, phrase
from app.practice.namesakes import namesake_warning, namesakes
from app.store import transfer
from app.store.clients import Client, load_client
from app.store.database import Database
from app.text.backups import saved_text
from app.text.language import tr, tr_n
from app.text.region import NO_REGION, in_region
from app.ui.lock.passphrases import NewPassphraseDialog, unlocking
from app.ui.shell import Shell
from app.ui.toolkit import messages
from app.ui.toolkit.tasks import wait_for

ENDING = transfer.EXPORT_ENDING
PASSPHRASE = phrase(
    "The file gets a passphrase of its own. Tell it to the recipient by another way than the file."
)
OR_NONE = phrase("If you leave it empty, anybody who gets the file can read it.")


def export_client(window: Shell, client: Client, *, protect: bool = False) -> None:
    """An encrypted practice always offers a passphrase."""
    window.desk.settle()
    database, title, key = window.desk.database, tr("Export the client"), None
    if protect or database.encrypted:
        hint = PASSPHRASE if protect else Joined([PASSPHRASE, OR_NONE], " ")
        dialog = NewPassphraseDialog(window.widget, title, tr("Next"), hint, optional=not protect)
        if not dialog.exec():
            return
        key = dialog.key
    # A file's name is not encrypted.
    with in_region(NO_REGION):
        stem = tr("Client {day:yyyy-MM-dd}", day=date.today()) if key else client.name
    if path := messages.file_to_save(window.widget, title, stem, ENDING):
        wait_for(
            window.widget,
            tr("Exporting…"),
            lambda _: transfer.export_client(database, client.id, path, key),
        )
        window.desk.said.emit(saved_text(path, encrypted=bool(key)))


def import_client(window: Shell) -> None:
    if path := messages.file_to_open(window.widget, tr("Import a client"), f"*{ENDING}"):
        unlocking(window.widget, Database(path).require_unlocked)
        _import(window, path)


def offer_import(window: Shell, path: Path) -> None:
    """Ask first: who opens or drops an export may only want to see what it is."""
    unlocking(window.widget, Database(path).require_unlocked)
    client = wait_for(
        window.widget, tr("Reading…"), lambda _: transfer.exported_client(path), abandon=True
    )
    lines = [
        tr("Import {name} from {file} into this practice?", name=client.name, file=path.name),
        tr("Measurements in the file: {count}.", count=client.measurements),
    ]
    if any(each.id == client.id for each in window.listed_clients):
        lines.append(tr("This client is here already. Only what is new will be added."))
    if messages.ask(window.widget, "\n\n".join(lines), tr("Import")):
        _import(window, path)


def _import(window: Shell, path: Path) -> None:
    database = window.desk.database
    imported = wait_for(
        window.widget, tr("Importing…"), lambda _: transfer.import_client(database, path)
    )
    window.reload(imported.client_id)
    sentences = [tr("Measurements imported: {count}.", count=imported.added)]
    if imported.already_there:
        sentences.append(
            tr_n(
                "{count} was here already, and is kept as it was.",
                "{count} were here already, and are kept as they were.",
                imported.already_there,
            )
        )
    window.desk.said.emit(" ".join(sentences))
    if found := namesakes(database, load_client(database, imported.client_id)):
        messages.tell(window.widget, namesake_warning(found))
