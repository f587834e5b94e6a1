"""Home, with 2,000 clients who have measurements (off screen, unless a display is set)"""

import itertools
import tempfile
import time

from sqlalchemy import delete, insert, select

from analysis.clock import DAY_S
from analysis.signals import prepare
from app.practice.reporting import CLIENT
from app.store import forms, issued, tables
from app.store.basis import SOURCES, basis_now
from app.store.database import new_id
from devices.files.measurement import read_measurement
from tests.benchmarks.bench_window import open_window
from tests.benchmarks.measuring import real_recording
from tests.benchmarks.starting import report_both, report_start

CLIENTS = 2000


def run():
    with tempfile.TemporaryDirectory() as folder:
        window, _ = open_window(folder, prepare(read_measurement([real_recording()])))
        window.watcher.look = lambda: None  # its reading would be timed as well
        database, home = window.desk.database, window.home
        count = _fill(database, window.client, window.desk.case.stored)
        window.show_home()
        print(f"  {count:,} measurements, {len(home.table.tasks.shown):,} tasks")

        def show():
            window.clients.show_clients([])  # so that both lists are filled anew
            home.table.show_tasks([])
            window.show_home()

        def show_first():
            issued.standing_of.cache_clear()
            show()

        kinds, texts = itertools.cycle(home.tiles), itertools.cycle(("c", "cl", "client 4", ""))
        for what, work, most in (
            ("the worklist: read, worked out and painted", show, 200),
            ("the same, when no report has been compared yet", show_first, 200),
            ("another kind of task", lambda: home.show_kind(next(kinds)), 33),
            ("a key in the search", lambda: window.clients.search.setText(next(texts)), 33),
        ):
            report_both(what, [_timed(work) for _ in range(12)][1:], "ms", most)
        window.close()
        report_start(database, folder)


def _timed(work):
    from PySide6.QtWidgets import QApplication

    wall, cpu = time.perf_counter(), time.thread_time()
    work()
    QApplication.processEvents()
    return 1000 * (time.perf_counter() - wall), 1000 * (time.thread_time() - cpu)


def _fill(database, client, stored):
    """Copy a client's rows, without the beats, which Home never reads.

    One client in four has a second measurement. Of the measurements, four in five have a diary
    from a link and a report, and one in fifty refers. They spread over two years.
    """
    forms.invite(database, client, stored.id)
    diary = {
        f"2026-03-0{day}": {"bed": "23:00", "wake": "07:00", "alcohol": 1} for day in (1, 2, 3)
    }
    issued.keep_report(database, stored, CLIENT, bytes(80_000))
    kinds = (tables.clients, tables.measurements, tables.forms, tables.issued_reports)
    with database.writing() as connection:
        person, measurement, form, pdf = (
            connection.execute(select(t)).one()._asdict() for t in kinds
        )
        connection.execute(delete(tables.clients))
        people = [person | {"id": new_id(), "name": f"Client {n}"} for n in range(CLIENTS)]
        rows = []
        for number, owner in enumerate(people + people[::4]):
            end_s, refer = time.time() - number * 37 % 730 * DAY_S, number % 50 == 0
            reasons = {"rate:referral.slow_rate": "Slow heart rate at rest."} if refer else {}
            rows.append(
                measurement
                | {"id": new_id(), "client_id": owner["id"], "refer": refer}
                | {"start_s": end_s - 3 * DAY_S, "end_s": end_s}
                | {"outcome": measurement["outcome"] | {"refer": refer, "reasons": reasons}}
            )
        connection.execute(insert(tables.clients), people)
        connection.execute(insert(tables.measurements), rows)
        done = [row for number, row in enumerate(connection.execute(SOURCES)) if number % 5]
        content = {"profile": {"smoker": False}, "answers": [3] * 10, "diary": diary}
        sources = {row.id: tuple(row) for row in connection.execute(issued.PLAIN_SOURCES)}
        for row in done:
            basis = issued.stored_basis(basis_now(row), sources[row.id])
            owners = {"id": new_id(), "measurement_id": row.id}
            night = {"position": 0, "kind": "diary", "context": "sleep", "measurement_id": row.id}
            for table, values in (
                (tables.forms, form | owners | {"client_id": row.client_id, "content": content}),
                (tables.issued_reports, pdf | owners | {"basis": basis}),
                (tables.segments, night | {"start_s": row.start_s, "end_s": row.start_s + 28_800}),
            ):
                connection.execute(insert(table), values)
    return len(rows)
