import email
import email.policy
import io
from datetime import date
from pathlib import Path

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from analysis.days.contexts import BEDTIME
from app.intake.pdf.label import Label, parse_label
from app.practice.filing import file_measurement
from app.store import client_notes, clients, forms, scores, uploads
from app.store.clients import Client
from app.ui.dialogs.mail_form import MailFormDialog
from app.ui.dialogs.returned_form import WRITTEN
from tests.app.intake.filling import SAVED, blank, filled
from tests.app.ui.hand import LEFT, activate, click, type_in_cell

CLIENT = Client("Client 12", email="client12@example.org", id="c" * 32)


@pytest.fixture
def drop(qtbot, dialogs):
    def files(window, *paths):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path) for path in paths])
        rest = (Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(window, QDragEnterEvent(QPointF(50, 50), *rest))
        QApplication.sendEvent(window, QDropEvent(QPointF(50, 50), *rest))
        qtbot.waitUntil(lambda: not dialogs, timeout=30_000)

    return files


def take(dialog):
    click(dialog.ok)


def test_the_coach_mails_the_form(qtbot, database, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: not opened.append(url))
    monkeypatch.setattr(
        QFileDialog, "getSaveFileName", lambda *a: (str(tmp_path / Path(a[2]).name), "")
    )
    qtbot.addWidget(dialog := MailFormDialog(None, database, CLIENT))
    dialog.show()
    QTest.keyClicks(dialog.message, "Thanks! ")
    dialog.first_day.selectAll()
    QTest.keyClicks(dialog.first_day, "2026-03-0")
    click(dialog.save)
    assert "Write the first day like" in dialog.problem.text()
    QTest.keyClicks(dialog.first_day, "2")
    QTest.keyClick(dialog.days, Qt.Key.Key_Down)
    click(dialog.copy)
    click(dialog.compose)
    click(dialog.ok)
    link, file = opened
    assert link.toString().startswith("mailto:client12@example.org?subject=Your")
    with open(file.toLocalFile(), "rb") as saved:  # noqa: PTH123
        draft = email.message_from_binary_file(saved, policy=email.policy.default)
    body, [attached] = draft.get_body().get_content(), list(draft.iter_attachments())
    assert (draft["To"], draft["X-Unsent"]) == (CLIENT.email, "1")
    assert body.splitlines() == QApplication.clipboard().text().splitlines()
    assert all(s in body for s in ("Thanks! Hello Client 12", "2 Mar 2026 – 4 Mar", "clean skin"))
    label = parse_label(
        PdfReader(io.BytesIO(attached.get_content())).get_fields()["restwell"].value
    )
    assert (label.client_id, label.first_day, label.days) == (CLIENT.id, date(2026, 3, 2), 3)


def test_a_dropped_form_finds_its_measurement_once(
    open_window, database, dialogs, drop, short_signals, qtbot
):
    def correct(dialog):
        assert dialog.owner.currentText() == "Client 12"
        assert "2026-03-02" in dialog.measurement.currentText()
        assert "chest pain" in dialog.referral.text()
        assert dialog.table.cell(0, WRITTEN).text() == "μετά"
        activate(dialog)
        row = [line.name for line in dialog.lines].index("day1_alcohol")
        type_in_cell(dialog.table, row, WRITTEN, "3")
        assert dialog.isVisible()
        take(dialog)

    def again(dialog):
        assert "taken before" in dialog.notice.text()
        take(dialog)

    key = file_measurement(database, CLIENT, short_signals)
    window = open_window(database)
    dialogs.append(correct)
    drop(window, SAVED / "chromium.pdf")
    qtbot.waitUntil(lambda: window.desk.case is not None)
    inputs, form = window.desk.case.sheet.inputs, forms.form_for(database, key)
    assert (inputs.profile.illnesses, inputs.answers[0]) == (("Ménière", "άσθμα"), 4)
    assert [s.amount for s in inputs.segments if s.context == "alcohol"] == [3]
    assert form.consent_s
    assert clients.list_clients(database)[0].referral
    assert scores.list_score_forms(database)[0].scores["pss"] == 21
    assert "Day 2, Exercise began: “μετά”" in (
        notes := client_notes.load_notes(database, CLIENT.id)
    )
    dialogs.append(again)
    drop(window, SAVED / "pdftk.pdf")
    assert forms.forms_of(database, CLIENT.id) == [form]
    assert client_notes.load_notes(database, CLIENT.id) == notes


def test_a_stranger_s_form_asks_whose_it_is_and_goes_with_its_recording(
    open_window, database, dialogs, drop, tmp_path, qtbot
):
    def refusal(box):
        assert "empty.pdf: the form is empty" in box.text()
        box.accept()

    def choose(dialog):
        take(dialog)
        assert "whose form" in dialog.problem.text()
        QTest.keyClick(dialog.owner, Qt.Key.Key_Down)
        take(dialog)
        assert "consent" in dialog.problem.text()
        assert len(clients.list_clients(database)) == 1
        QTest.keyClick(dialog.vouch, Qt.Key.Key_Space)
        take(dialog)

    clients.add_client(database, CLIENT)
    window = open_window(database)
    window.show_client(CLIENT.id)
    (empty := tmp_path / "empty.pdf").write_bytes(blank(Label(days=1)))
    (beats := tmp_path / "2026-03-02 12-00-00.txt").write_text("800\n840\n820\n" * 300)
    typed = {"name": "Client Ω", "birth_year": "1970", "day1_date": "2026-03-02", "day1_bed": "23"}
    dialogs += [refusal, choose, take]
    drop(window, empty, filled(tmp_path / "form.pdf", Label(days=1), **typed), beats)
    qtbot.waitUntil(lambda: window.desk.case is not None)
    inputs = window.desk.case.sheet.inputs
    assert (window.client.name, inputs.profile.age) == ("Client Ω", 56)
    assert [segment.context for segment in inputs.segments] == [BEDTIME]


def test_an_uploaded_form_stays_until_it_is_taken(open_window, database, dialogs):
    clients.add_client(database, CLIENT)
    beats = "".join(f"2026-03-02T10:{n // 60:02}:{n % 60:02},{990 + n % 21}\n" for n in range(600))
    form = (SAVED / "pdftk.pdf").read_bytes()
    sent = [("form.pdf", form), ("beats.csv", f"timestamp,rr_ms\n{beats}".encode())]
    uploads.add_uploads(database, CLIENT.id, sent)
    (window := open_window(database)).show_client(CLIENT.id)

    def waiting():
        return sorted(upload.name for upload in uploads.list_uploads(database, CLIENT.id))

    dialogs += [lambda dialog: dialog.reject(), take]  # the form, then the preview
    window.attempt(window.links.collect)
    assert waiting() == ["form.pdf"]
    dialogs.append(take)
    window.attempt(window.links.collect)
    assert waiting() == []
