"""The window, on a real 71 h recording (off screen, unless a display is set)"""

import itertools
import os
import tempfile
from dataclasses import asdict
from pathlib import Path

from sqlalchemy import insert

from analysis.clock import Period
from analysis.editing import periods
from analysis.signals import prepare
from app.practice.filing import file_measurement
from app.practice.open_measurement import OpenMeasurement
from app.store import tables
from app.store.clients import Client
from app.store.opening import open_database
from devices.files.measurement import read_measurement
from tests.benchmarks.measuring import real_recording, report, seconds
from tests.benchmarks.starting import report_start

CLIENTS = 5000


def open_window(folder, signals):
    if not os.environ.get("DISPLAY"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from pyqtgraph.util.garbage_collector import GarbageCollector
    from PySide6.QtWidgets import QApplication

    from app.ui.main_window import MainWindow
    from app.ui.toolkit import theme

    os.environ["XDG_DATA_HOME"] = folder
    application = QApplication.instance() or QApplication([])
    theme.apply("Light")
    database, client = open_database(Path(folder) / "practice.sqlite"), Client("Benchmark")
    file_measurement(database, client, signals)
    window = MainWindow(database)
    window.collector = GarbageCollector()
    window.resize(1920, 1080)
    window.show()
    window.show_client(client.id)

    def milliseconds(work, repeats=21):
        """Time some work, and the painting that follows it."""
        return 1000 * seconds(lambda: (work(), application.processEvents()), repeats)

    return window, milliseconds


def slowest_frame(window, milliseconds):
    editor, turn = window.page.review.editor, itertools.cycle((1, -1))
    span, frames = editor.saved.span, []
    for length_s in (0.9 * (span.end_s - span.start_s), 86_400, 7200, 1100, 200):
        editor.look_at(Period(span.middle_s - length_s / 2, span.middle_s + length_s / 2))
        frames.append(milliseconds(lambda by_s=length_s / 50: editor.pan(by_s * next(turn))))
        frames.append(milliseconds(lambda: editor.zoom(1.02 ** next(turn))))
    return max(frames)


def run():
    with tempfile.TemporaryDirectory() as folder:
        window, milliseconds = open_window(folder, prepare(read_measurement([real_recording()])))
        case, database, shifts = window.desk.case, window.desk.database, itertools.count(60, 60)

        def moved():
            night = case.assessment.days[1].night
            period = Period(night.period.start_s + next(shifts) % 600 - 270, night.period.end_s)
            return periods.change(case.assessment, night, period)

        report(
            "a drag: rescored and painted", milliseconds(lambda: case.preview(moved())), "ms", 25
        )
        report("an edit: the same, and saved", milliseconds(lambda: case.edit("x", moved())), "ms")
        report(
            "a pan or zoom frame, slowest zoom level", slowest_frame(window, milliseconds), "ms", 33
        )
        opening = milliseconds(
            lambda: window.desk.open(OpenMeasurement.open(database, case.stored.id)), 5
        )
        report("opening a stored measurement", opening, "ms", 500)

        _add_clients(database)
        report(f"listing {CLIENTS:,} clients", milliseconds(window.reload, 5), "ms", 100)
        texts = itertools.cycle(("c", "cl", "client 4", ""))
        search = milliseconds(lambda: window.clients.search.setText(next(texts)))
        report("a key in the search", search, "ms", 33)
        window.close()
        report_start(database, folder)


def _add_clients(database):
    clients = [asdict(Client(f"Client {number}")) for number in range(CLIENTS)]
    with database.writing() as connection:
        model = connection.execute(tables.measurements.select()).one()._asdict()
        connection.execute(insert(tables.clients), clients)
        theirs = [model | {"id": client["id"], "client_id": client["id"]} for client in clients]
        connection.execute(insert(tables.measurements), theirs)
