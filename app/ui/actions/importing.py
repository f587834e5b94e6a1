"""From chosen or dropped files to a measurement, asking only what they leave open."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu, QWidget

from analysis.assessment import Inputs
from analysis.editing.diary import with_entries
from analysis.errors import InputError
from analysis.messages import Joined, phrase
from analysis.pipeline import assess
from analysis.signals import Signals
from app.practice.calendars import split_calendars
from app.practice.diaries import with_symptoms
from app.practice.duplicates import Duplicate, StoredBeats, complete_fingerprints
from app.practice.many_files import Batch
from app.practice.reading import Request, read
from app.practice.sorting import several_people
from app.store.clients import ListedClient
from app.store.errors import StoreError
from app.store.settings import parsed_practice_protocol
from app.text.language import tr
from app.ui.actions.entries import Entries, ctrl
from app.ui.actions.returned_forms import take_forms
from app.ui.backups import exports
from app.ui.dialogs.diary import review_diaries
from app.ui.dialogs.lacking import Separately, ask_to_join, asking
from app.ui.dialogs.many_files import ManyFilesDialog
from app.ui.dialogs.name_list import NameListDialog
from app.ui.dialogs.preview import PreviewDialog
from app.ui.mending.adding import add_files
from app.ui.shell import Shell
from app.ui.toolkit import messages
from app.ui.toolkit.tasks import Cancelled, Progress, wait_for
from app.ui.workspace import Workspace
from devices.errors import MotionAloneError
from devices.files.source import File
from devices.fingerprint import Beats

COMPARING = phrase("Comparing with earlier recordings…")
# A client, and a measurement of theirs.
Filed = tuple[str, str]
Show = Callable[[str, str], object]


class InSamples(Exception):
    """The coach says that what was read as milliseconds counts samples."""


class ImportActions:
    def __init__(self, window: Shell) -> None:
        self._window = window

    def add_entries(self, menu: QMenu, entries: Entries) -> None:
        entries.add(menu, tr("New clients from a &list…"), self.add_from_list)
        entries.add(menu, tr("&Import a recording…"), self.choose_files, ctrl("O"))
        entries.add(menu, tr("Import a &folder…"), self.choose_folder)
        entries.add(menu, tr("Import &many people's files…"), self.choose_many)

    def choose_files(self) -> None:
        title = tr("Import the files of one measurement: beats, and any motion and diary")
        self.take_files(messages.files_to_open(self._window.widget, title))

    def choose_folder(self) -> None:
        title = tr("Import the folder of one measurement")
        if folder := messages.folder_to_open(self._window.widget, title):
            self.take_files([folder])

    def choose_many(self) -> None:
        window, title = self._window, tr("Import a folder of many people's files")
        if folder := messages.folder_to_open(window.widget, title):
            where = window.widget, window.desk
            paths = take_forms(*where, [folder], None, window.reload).others
            if paths and (filed := _import_many(*where, paths, None, window.reload)):
                window.show_filed(*filed)

    def add_from_list(self) -> None:
        window = self._window
        dialog = NameListDialog(window.widget, window.desk.database)
        dialog.exec()
        dialog.deleteLater()
        window.show_news()
        if dialog.added:
            window.desk.said.emit(tr("New clients: {count}", count=dialog.added))

    def take_files(self, paths: Sequence[Path]) -> None:
        window = self._window
        of_clients = [path for path in paths if path.suffix.lower() == exports.ENDING]
        paths = [path for path in paths if path not in of_clients]
        for path in of_clients:
            window.attempt(partial(exports.offer_import, window, path))

        def take() -> None:
            entries = window.listed_measurements
            is_example = bool(entries) and all(entry.simulated for entry in entries)
            owner = window.client.id if window.client and not is_example else None
            clients = window.listed_clients
            try:
                filed = import_files(
                    window.widget, window.desk, paths, clients, owner, window.reload
                )
            except MotionAloneError:
                if not window.desk.case:
                    raise
                add_files(window, paths)
            else:
                if filed:
                    window.show_filed(*filed)

        if paths:
            window.attempt(take)


def import_files(
    parent: QWidget,
    desk: Workspace,
    paths: Sequence[File],
    clients: list[ListedClient],
    owner: str | None,
    show: Show | None = None,
) -> Filed | None:
    """Return the client and the new measurement, once all the heartbeats are filed.

    A diary alone goes to the open measurement. `show` opens another measurement: one that holds
    these beats already, or the last of several of which the coach took only some.
    """
    paths, owner, _ = take_forms(parent, desk, paths, owner, show)
    if not paths:
        return None
    try:
        if names := wait_for(parent, tr("Reading…"), partial(several_people, paths), abandon=True):
            doubt = phrase(
                "By their names, these are the files of several people: {names}…",
                names=Joined(names),
            )
            ask_to_join(parent, doubt, may_part=True)  # the beats may yet give a surer reason
        return _import_one(parent, desk, Request(tuple(paths)), clients, owner, show)
    except Separately:
        return _import_many(parent, desk, paths, owner, show)


def _import_one(
    parent: QWidget,
    desk: Workspace,
    request: Request,
    clients: list[ListedClient],
    owner: str | None,
    show: Show | None,
) -> Filed | None:
    request, reading = asking(parent, request, read, may_part=True)
    if signals := reading.signals:
        inputs = Inputs()
        if reading.diaries:
            bare = assess(signals, inputs, parsed_practice_protocol(desk.database))
            inputs = review_diaries(parent, bare, request, reading.diaries)
        try:
            return preview(parent, desk, signals, inputs, clients, owner, request.paths, show)
        except InSamples:
            request = replace(request, choices={**request.choices, "unit": "samples"})
            return _import_one(parent, desk, request, clients, owner, show)
    if not desk.case:
        raise InputError(
            phrase("This is a diary. Open its measurement first, or import the two together.")
        )
    before = desk.case.assessment
    if (inputs := review_diaries(parent, before, request, reading.diaries)) != before.inputs:
        typed = split_calendars(reading.diaries)[0]
        what = phrase("Import a diary") if typed else phrase("Import a calendar")
        desk.edit(what, lambda now: _with_changes(now.inputs, before.inputs, inputs))
    return None


def _with_changes(now: Inputs, before: Inputs, after: Inputs) -> Inputs:
    """A form, or a colleague's edit, may have arrived while the dialog was open."""
    if now == before:
        return after
    now = with_symptoms(now, after.profile.symptoms[len(before.profile.symptoms) :])
    return with_entries(now, [each for each in after.segments if each not in before.segments])


def preview(
    parent: QWidget,
    desk: Workspace,
    signals: Signals,
    inputs: Inputs,
    clients: list[ListedClient],
    owner: str | None,
    files: Sequence[File] = (),
    show: Show | None = None,
) -> Filed | None:
    def compare(progress: Progress) -> list[Duplicate]:
        complete_fingerprints(desk.database, progress)
        return StoredBeats(desk.database).find(Beats.of(signals.recording))

    duplicates = None
    with suppress(Cancelled, StoreError):  # the dialog says that nothing was compared
        duplicates = wait_for(parent, COMPARING, compare)
    dialog = PreviewDialog(parent, desk.database, clients, signals, inputs, files)
    dialog.suggest(owner)
    dialog.point_out(duplicates, may_open=show is not None)
    done = dialog.exec()
    dialog.deleteLater()
    if dialog.in_samples:
        raise InSamples
    if dialog.to_open and show:
        show(*dialog.to_open)
    return (dialog.client.id, dialog.measurement_id) if done else None


def _import_many(
    parent: QWidget, desk: Workspace, paths: Sequence[File], owner: str | None, show: Show | None
) -> Filed | None:
    def survey(progress: Progress) -> Batch:
        (batch := Batch(desk.database, owner)).survey(paths, progress)
        return batch

    wait_for(parent, COMPARING, partial(complete_fingerprints, desk.database))
    batch = wait_for(parent, tr("Reading…"), survey, abandon=True)
    dialog = ManyFilesDialog(parent, batch)
    dialog.exec()
    dialog.deleteLater()
    filed = [(r.client.id, r.measurement_id) for r in batch.rows if r.client and r.measurement_id]
    if filed:
        desk.said.emit(tr("Imported: {count}", count=len(filed)))
    if len(filed) == len(batch.rows):
        return filed[-1]
    if show and (filed or dialog.to_open):
        show(*(dialog.to_open or filed[-1]))
    return None
