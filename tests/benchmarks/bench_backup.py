"""The daily backup of 2,000 clients with a real 71 h recording each, behind an open window"""

import tempfile
import time
from dataclasses import asdict, replace

from sqlalchemy import insert

from analysis.signals import prepare
from app.store import backups, tables
from app.store.clients import Client
from devices.files.measurement import read_measurement
from tests.benchmarks.bench_window import open_window
from tests.benchmarks.measuring import real_recording, report

CLIENTS = 2000
EDIT_EVERY_S = 1


def run():
    with tempfile.TemporaryDirectory() as folder:
        window, _ = open_window(folder, prepare(read_measurement([real_recording()])))
        _add_clients(window.desk.database)
        calm = _use(window, lambda seconds: seconds > 15)
        window.daily_backup.attempt()
        start = time.perf_counter()
        busy = _use(window, lambda _: window.daily_backup.age.text())
        report("the whole backup, verified", time.perf_counter() - start, "s")
        report("its size", backups.last_daily(window.desk.database).path.stat().st_size / 1e6, "MB")
        for when, (pause_ms, edit_ms) in (("without it", calm), ("during it", busy)):
            report(f"the longest pause of the window, {when}", pause_ms, "ms", 500)
            report(f"the slowest saved edit, {when}", edit_ms, "ms", 500)
        window.close()


def _use(window, until):
    """Edit now and then. Return the longest turn of the event loop, and the slowest edit."""
    from PySide6.QtWidgets import QApplication

    case, pauses, edits = window.desk.case, [], []
    start = edited = time.perf_counter()
    while not until((before := time.perf_counter()) - start):
        if before - edited > EDIT_EVERY_S:
            case.edit("x", replace(case.sheet, notes=str(before)))
            edits.append((edited := time.perf_counter()) - before)
            assert case.failure is None
        else:
            time.sleep(0.005)
            QApplication.processEvents()
            pauses.append(time.perf_counter() - before)
    return 1000 * max(pauses), 1000 * max(edits)


def _add_clients(database):
    clients = [asdict(Client(f"Client {number}")) for number in range(CLIENTS - 1)]
    with database.writing() as connection:
        model = connection.execute(tables.measurements.select()).one()._asdict()
        beats = connection.execute(tables.recordings.select()).one()._asdict()
        connection.execute(insert(tables.clients), clients)
        for key in (client["id"] for client in clients):
            connection.execute(insert(tables.measurements), model | {"id": key, "client_id": key})
            connection.execute(insert(tables.recordings), beats | {"measurement_id": key})
