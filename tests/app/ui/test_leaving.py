"""A measurement that is left keeps neither memory nor the processor."""

import gc
import os
import subprocess
import sys
import threading
import weakref
from dataclasses import replace
from pathlib import Path

import pytest

from analysis.clock import HOUR_S, Period
from analysis.days.contexts import BAD_SIGNAL, Origin, Segment
from analysis.days.stages import all_stages
from analysis.editing import periods
from analysis.explanation.stability import stability
from analysis.signals import prepare
from analysis.stopping import Stopped, stop_if_unwanted, stopped_by
from app.practice.open_measurement import OpenMeasurement
from app.store.clients import Client, add_client
from app.ui import main_window
from app.ui.toolkit.tasks import LatestTask
from tests.app.test_worklist import measure

# Quits while the analysis is at work, and tells how that work ended.
QUIT = """
import threading
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from analysis.stopping import stop_if_unwanted
from app.__main__ import main
from app.ui.main_window import MainWindow
from app.ui.toolkit import tasks

def work():
    try:
        while True:
            threading.Event().wait(0.01)
            stop_if_unwanted()
    finally:
        print("stopped", flush=True)

def show(window, show=MainWindow.show_home_first):
    show(window)
    tasks.start(work)
    QTimer.singleShot(0, QApplication.quit)

MainWindow.show_home_first = show
raise SystemExit(main())
"""


def look_at_each_tab(qtbot, window):
    page = window.page
    for tab in range(window.tabs.count()):
        window.tabs.setCurrentIndex(tab)
    qtbot.waitUntil(
        lambda: bool(page.sleep.staged and page.screening.shown and page.why._stability),
        timeout=60_000,
    )
    window.tabs.setCurrentIndex(0)


def test_no_view_keeps_a_measurement_that_was_left(qtbot, window):
    start_s = window.desk.case.assessment.span.start_s
    bad = Segment(BAD_SIGNAL, Period(start_s + HOUR_S, start_s + 2 * HOUR_S), Origin.MANUAL)
    assert window.desk.edit("Mark", lambda assessment: periods.added(assessment.inputs, bad))
    look_at_each_tab(qtbot, window)
    kept = weakref.WeakSet([window.desk.case.recording, window.desk.case.shown.signals.minutes])
    window.show_home()
    qtbot.waitUntil(lambda: gc.collect() >= 0 and not kept, timeout=20_000)


@pytest.mark.parametrize(("most_beats", "kept"), [(1000, False), (10**7, True)])
def test_only_a_long_one_is_put_away_before_the_next_is_loaded(
    monkeypatch, window, database, case, most_beats, kept
):
    other = add_client(database, Client("Client 2"))
    key, seen, load = measure(database, other, 5), [], OpenMeasurement.open
    assert window.desk.edit("Note", lambda _: replace(window.desk.case.sheet, notes="Kept"))
    monkeypatch.setattr(main_window, "MOST_BEATS_KEPT", most_beats)
    monkeypatch.setattr(
        OpenMeasurement, "open", lambda *key: seen.append(bool(window.desk.case)) or load(*key)
    )
    window.show_client(other.id)
    assert (seen, window.desk.case.stored.id) == ([kept], key)
    assert window.page.isVisible()
    assert window.page.review.editor.assessment is window.desk.case.assessment
    window.show_client(case.stored.client_id)
    assert [step.what for step in window.desk.case.undoable] == ["Note"]


@pytest.mark.parametrize("work", [stability, all_stages, lambda a: prepare(a.signals.recording)])
def test_long_work_stops_and_leaves_no_half_result(case, work):
    (unwanted := threading.Event()).set()
    with stopped_by(unwanted), pytest.raises(Stopped):
        work(case.assessment)
    assert work(case.assessment)


def test_dropped_work_stops_and_the_next_is_delivered(qtbot, qapp):
    task, results, begun = LatestTask(qapp), [], threading.Event()
    task.done.connect(results.append)

    def endless():
        begun.set()
        while not threading.Event().wait(0.01):
            stop_if_unwanted()

    task.request(endless)
    qtbot.waitUntil(begun.is_set)
    running = task._running
    task.drop()
    task.request(lambda: stop_if_unwanted() or "next")
    qtbot.waitUntil(lambda: results == ["next"] and running.done())


def test_quitting_stops_the_work_before_python_ends(tmp_path):
    done = subprocess.run(
        [sys.executable, "-c", QUIT],
        cwd=Path(__file__).parents[3],
        env=os.environ | {"RESTWELL_DATABASE": str(tmp_path / "practice.sqlite")},
        capture_output=True,
        timeout=120,
    )
    assert (done.returncode, done.stdout.split()) == (0, [b"stopped"]), done.stderr
