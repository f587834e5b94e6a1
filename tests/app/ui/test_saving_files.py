"""Where dialogs begin, a file that another program has open, and CSV for Excel."""

from pathlib import Path

import pytest
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QFileDialog, QListView, QMenu, QWidget

from app.practice.filing import file_measurement
from app.practice.name_list import read_names, text_of
from app.store import issued
from app.store.clients import Client
from app.ui.dialogs.link_list import LinkListDialog
from app.ui.report.exports import export_figures
from app.ui.toolkit import messages, theme
from app.ui.toolkit.tasks import Cancelled
from tests.app.ui.hand import click


@pytest.fixture
def chooser(monkeypatch):
    """File dialogs answer with the next of `answers`, and note where they began."""

    def choose(_, title, start, *more):
        choose.began.append(Path(start))
        return str(choose.answers.pop(0))

    choose.answers, choose.began = [], []
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", choose)
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *a: ([choose(*a)], ""))
    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *a: (choose(*a), ""))
    return choose


def press(text, first=lambda: None):
    def answer(box):
        assert "open in another program. Close it there" in box.text()
        first()
        click(next(each for each in box.buttons() if text in each.text()))

    return answer


def test_dialogs_begin_in_documents_and_then_where_the_last_one_ended(chooser, documents, tmp_path):
    (reports := tmp_path / "reports").mkdir()
    (recorder := tmp_path / "recorder").mkdir()
    chooser.answers += ["", reports / "a.pdf", recorder / "a.sdf", "", "", "", ""]
    messages.file_to_open(None, "Open", "*")
    messages.file_to_save(None, "Save", "con", ".pdf")
    messages.files_to_open(None, "Open")
    messages.folder_to_open(None, "Open")
    messages.file_to_save(None, "Save", "A/B: C?" + "x" * 72 + ". y", ".pdf")
    recorder.rmdir()
    reports.rmdir()
    messages.folder_to_save_in(None, "Save")
    messages.file_to_open(None, "Open", "*")
    assert chooser.began == [
        *(documents, documents / "_con.pdf", reports, recorder),
        *(reports / f"A B  C {'x' * 72}.pdf", documents, documents),
    ]


def test_only_one_module_opens_file_dialogs():
    users = [p.name for p in Path("app").rglob("*.py") if b"QFileDialog" in p.read_bytes()]
    assert users == ["messages.py"]


def test_a_report_that_is_open_in_a_viewer_and_figures_for_excel(
    open_window,
    database,
    short_signals,
    dialogs,
    chooser,
    viewer,
    tmp_path,
):
    client = Client("Łucja Ö")
    window = open_window(database)
    window.show_client(client.id, measurement := file_measurement(database, client, short_signals))
    window.page.report._may_issue = lambda *_: True
    (old := tmp_path / "report.pdf").write_bytes(b"%PDF-old")
    viewer.open(old)
    chooser.answers += [old, new := tmp_path / "new.pdf", table := tmp_path / "days.csv"]
    dialogs += [press("Try again"), press("another name")]
    window.client_actions.save_pdf()
    assert chooser.began[1] == tmp_path / "report (2).pdf"
    assert (old.read_bytes(), new.read_bytes()[:6]) == (b"%PDF-old", b"%PDF-1")
    assert len(issued.issued_reports(database, measurement)) == 1

    export_figures(window, window.desk, "Days")
    assert table.read_bytes().startswith(b"\xef\xbb\xbfname,day,")
    assert "\nŁucja Ö,".encode() in table.read_bytes()


def test_a_file_that_is_opened_while_the_new_one_is_made(dialogs, viewer, tmp_path):
    (path := tmp_path / "report.pdf").write_bytes(b"%PDF-old")
    viewer.open(path)
    dialogs += [press("Cancel"), press("Try again", viewer.close)]
    with pytest.raises(Cancelled):
        messages.save(parent := QWidget(), path, b"%PDF-new")
    assert path.read_bytes() == b"%PDF-old"
    assert messages.save(parent, path, b"%PDF-new").read_bytes() == b"%PDF-new"


def test_saved_links_are_for_excel_and_can_be_read_back(qapp, chooser, tmp_path):
    dialog = LinkListDialog(None, [(Client("Łucja Ö"), "https://example.org/c/1")])
    chooser.answers.append(path := tmp_path / "links.csv")
    click(dialog.save_csv)
    assert path.read_bytes().startswith(b"\xef\xbb\xbfName")
    assert [each.client.name for each in read_names(text_of(path)).people] == ["Łucja Ö"]


def test_lists_and_menus_keep_our_font_whatever_a_new_style_brings(qapp, monkeypatch):
    def as_on_windows(_):
        for kind in ("QAbstractItemView", "QMenu"):
            qapp.setFont(QFont("Segoe UI", 9), kind)

    monkeypatch.setattr(qapp, "setStyleSheet", as_on_windows)
    theme.apply("Light")
    assert {each.font().family() for each in (QListView(), QMenu())} == {"Open Sans"}
