"""Walk the coach's guide in the real window with a simulated client, and renew its pictures.

Run `python -m tests.pictures`; with no display, put `xvfb-run -a` before it. Buttons are found by
the words that the guide gives them, so the walk stops where one has been renamed.
"""

import gc
import os
import sys
import time
import traceback
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from unittest.mock import patch

import numpy as np
from PIL import Image, ImageQt
from PySide6.QtCore import QPoint, QRect, QSize, Qt, QTimer
from PySide6.QtGui import QImage, QPainter
from PySide6.QtPdf import QPdfDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QTabBar, QWidget
from scipy.spatial import KDTree

from analysis.clock import HOUR_S
from app.store.opening import open_database
from app.text.manual import FOLDER
from app.ui.main_window import MainWindow
from app.ui.toolkit import theme
from app.ui.toolkit.tasks import _ProgressDialog
from devices.simulator import client as simulator
from devices.simulator.portraits import DEMO, GOOD_DAY, PORTRAITS, Portrait
from tests.app.intake.filling import filled
from tests.app.ui.hand import drag
from tests.builders import at

WINDOW = QSize(1180, 720)  # small, since the manual shrinks a picture to about 800 pixels
PAGE, GAP_PX = QSize(595, 842), 6
BEFORE = (replace(PORTRAITS[4], exercise_hours=0, alcohol_units=3), *DEMO[1:])
AFTER = (GOOD_DAY, replace(GOOD_DAY, bedtime_hour=22.7), replace(GOOD_DAY, sleep_hours=8.1))
WOKE_HOUR = 55.75  # 07:45 after the second night, which the form leaves out
FORM = {
    **{"consent": "Yes", "birth_year": "1983", "sex": "female", "activity_class": "4"},
    **{"height_cm": "1,68 m", "weight_kg": "66", "smoker": "False"},
    **{f"answer_{number}": str(each) for number, each in enumerate(simulator.ANSWERS, 1)},
    **{"day1_alcohol": "3 glasses", "day1_bed": "11pm", "day1_wake": "7", "day1_quality": "3"},
    **{"day2_work_start": "8:30", "day2_work_end": "4:30", "day2_alcohol": "4"},
    **{"day3_work_start": "8:30", "day3_work_end": "16:30", "day3_bed": "22:45"},
    **{"day3_wake": "6:25", "day3_quality": "4"},
}

# Each is given the next dialog that opens, and closes it.
answers: list[Callable[[Any], object]] = []
answered: list[QWidget] = []


def first_start(window: MainWindow) -> None:
    def letterhead(dialog: Any) -> None:
        QTest.keyClicks(dialog.practice, "Example practice")
        press(dialog, "Save")

    wait(1)
    keep(window.grab().toImage(), "start")
    press(window, "Set the letterhead…", letterhead)


def invite(window: MainWindow, folder: Path) -> None:
    def details(dialog: Any) -> None:
        QTest.keyClicks(dialog.fields.editors["name"], "Client 12")
        QTest.keyClicks(dialog.fields.editors["email"], "client12@example.org")
        press(dialog, "Save")

    def mail(dialog: Any) -> None:
        dialog.first_day.setText(f"{simulator.START:%d/%m/%Y}")
        keep(dialog.grab().toImage(), "invite")
        with saving_as(folder / "form.pdf"):
            press(dialog, "Save the form…")
        press(dialog, "Close")

    press(window, "New client…", details)
    press(window, "Invite…", lambda dialog: press(dialog, "Write the mail…"), mail)
    press(window, "Recorder is out")


def take_form(window: MainWindow, folder: Path) -> None:
    def take(dialog: Any) -> None:
        keep(dialog.grab().toImage(), "form")
        press(dialog, "Take it")

    with patch("tests.app.intake.filling.blank", return_value=(folder / "form.pdf").read_bytes()):
        bring(window, [filled(folder / "filled.pdf", **FORM)], take)
    press(window, "Got it")


def measure(window: MainWindow, folder: Path, days: Sequence[Portrait], weeks: int) -> None:
    def save(dialog: Any) -> None:
        dialog.suggest(window.listed_clients[0].id)  # a simulated client is not suggested
        press(dialog, "Save for Client 12")

    with patch.object(simulator, "START", simulator.START + timedelta(weeks=weeks)):
        files = simulator.simulate(folder / f"week {weeks}", days, seed=1 + weeks)
    if weeks:  # this time the diary comes as a file
        bring(window, [files.beats, files.motion, files.diary], lambda rows: rows.ok.click(), save)
    else:
        bring(window, [files.beats, files.motion], save)


def correct_night(window: MainWindow) -> None:
    wait(3)
    keep_page(window, "review")
    editor = window.page.review.editor
    night = editor.saved.days[1].night
    assert night
    drag(editor, (night.period.end_s - at(0)) / HOUR_S, WOKE_HOUR)
    assert editor.saved.days[1].night != night
    turn_to(window.tabs, "Why")
    keep_page(window, "why")


def refer(window: MainWindow) -> None:
    turn_to(window.tabs, "Questionnaire")
    symptoms = window.page.questionnaire.health.lists["symptoms"]
    QTest.keyClicks(symptoms, "palpitations on some evenings")
    QTest.keyClick(symptoms, Qt.Key.Key_Return)
    turn_to(window.tabs, "Screening")
    keep_page(window, "referral")


def report(window: MainWindow, folder: Path) -> None:
    view = window.page.report
    turn_to(window.tabs, "Report")
    turn_to(view.tabs, "Things to try")
    press(view.things.boxes[0], "Make a goal…", lambda dialog: press(dialog, "Save"))
    wait(4)
    keep_page(window, "advice")
    with saving_as(folder / "report.pdf"):
        press(window, "Save PDF…", lambda dialog: press(dialog, "Save all the same…"))
    keep(side_by_side(folder / "report.pdf", pages=(0, 2)), "report")


def settle_referral(window: MainWindow) -> None:
    press(window, "Client's page")
    press(window, "Settle…", lambda dialog: press(dialog, "Settle"))


def walk(window: MainWindow, folder: Path) -> None:
    first_start(window)
    invite(window, folder)
    take_form(window, folder)
    measure(window, folder, BEFORE, weeks=0)
    correct_night(window)
    refer(window)
    report(window, folder)
    settle_referral(window)
    measure(window, folder, AFTER, weeks=12)
    turn_to(window.tabs, "Trend")
    keep_page(window, "trend")


def press(parent: QWidget, text: str, *then: Callable[[Any], object]) -> None:
    buttons = parent.findChildren(QAbstractButton)
    shown = {each.text().replace("&", ""): each for each in buttons if each.isVisible()}
    assert text in shown, f"There is no {text!r} among {list(shown)}"
    answers.extend(then)
    QTest.mouseClick(shown[text], Qt.MouseButton.LeftButton)
    wait(0.3)


def turn_to(tabs: QTabBar, name: str) -> None:
    index = [tabs.tabText(each) for each in range(tabs.count())].index(name)
    QTest.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=tabs.tabRect(index).center())
    wait(4)  # for what a tab works out in the background


def bring(window: MainWindow, paths: Sequence[Path], *then: Callable[[Any], object]) -> None:
    with patch.object(QFileDialog, "getOpenFileNames", return_value=(list(map(str, paths)), "")):
        press(window, "Import…", *then)


def saving_as(path: Path) -> AbstractContextManager[object]:
    return patch.object(QFileDialog, "getSaveFileName", return_value=(str(path), ""))


def wait(seconds: float) -> None:
    """Qt's own waiting would keep Python's other threads from running."""
    end_s = time.monotonic() + seconds
    while time.monotonic() < end_s:
        QApplication.processEvents()
        time.sleep(0.02)


def answer_dialog() -> None:
    dialog = QApplication.activeModalWidget()
    if dialog and not isinstance(dialog, _ProgressDialog) and dialog not in answered:
        answered.append(dialog)
        wait(0.3)
        assert answers, f"Unexpected dialog: {dialog.windowTitle()}"
        answers.pop(0)(dialog)
        assert not dialog.isVisible(), f"Still open: {dialog.windowTitle()}"


def side_by_side(path: Path, pages: Sequence[int]) -> QImage:
    (document := QPdfDocument()).load(str(path))
    step_px = PAGE.width() + GAP_PX
    image = QImage(len(pages) * step_px - GAP_PX, PAGE.height(), QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.lightGray)
    with QPainter(image) as painter:
        for place, page in enumerate(pages):
            box = QRect(QPoint(place * step_px, 0), PAGE)
            painter.fillRect(box, Qt.GlobalColor.white)
            painter.drawImage(box, document.render(page, PAGE))
    document.close()
    return image


def keep(image: QImage, name: str) -> None:
    """Keep the 256 commonest colours. Pillow's own choice would merge the window's pale ones."""
    pixels = np.asarray(ImageQt.fromqimage(image).convert("RGB"))
    colours, counts = np.unique(pixels.reshape(-1, 3), axis=0, return_counts=True)
    palette = colours[np.argsort(-counts)[:256]]
    picture = Image.fromarray(np.asarray(KDTree(palette).query(pixels)[1], np.uint8))
    picture.putpalette(palette.tobytes())
    picture.save(FOLDER / "pictures" / f"{name}.png", optimize=True)


def keep_page(window: MainWindow, name: str) -> None:
    """Leave out the menus and the client list, so that the rest stays legible."""
    whole = window.centralWidget()
    assert whole
    keep(whole.grab(whole.rect().adjusted(window.sidebar.width(), 0, 0, 0)).toImage(), name)


def give_up(*error: Any) -> None:
    """Qt would swallow an error in a dialog, and leave that open for ever."""
    traceback.print_exception(*error)
    os._exit(1)


def main() -> None:
    os.environ.update(RESTWELL_LANGUAGE="en", RESTWELL_LOCALE="en_IE")
    sys.excepthook = give_up
    gc.disable()  # as in the program: a widget that is collected on another thread crashes Qt
    application = QApplication(["Restwell"])
    theme.apply("Light")
    # A timer does not fire again while its handler runs, so each look gets a timer of its own.
    timer = QTimer(application, interval=50)
    timer.timeout.connect(lambda: QTimer.singleShot(0, answer_dialog))
    timer.start()
    with (
        TemporaryDirectory(ignore_cleanup_errors=True) as name,
        patch("app.system.preferences.user_data_path", return_value=Path(name)),
    ):
        window = MainWindow(open_database(Path(name) / "practice.sqlite"))
        window.resize(WINDOW)
        window.show()
        walk(window, Path(name))
        window.close()


if __name__ == "__main__":
    main()
