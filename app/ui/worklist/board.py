"""The worklist as the window holds it. Home, the client list and the bars all show this."""

from collections.abc import Iterable
from contextlib import suppress

from PySide6.QtCore import QObject, Signal

from analysis.light import Light
from app.practice.worklist.referrals import keep_reasons, reasons_of
from app.practice.worklist.settling import forget_unchanged_lights
from app.practice.worklist.tasks import Kind, Row, Strap, Task, read_worklist
from app.store.clients import ListedClient, Referral
from app.store.errors import StoreError
from app.store.marks import SETTLED
from app.store.reasons import SYMPTOM
from app.ui.workspace import Workspace

LIGHTS = {light.value: light for light in Light}  # quicker than the enum's own look-up


class Board(QObject):
    """`rows` are by client, in the order of their names."""

    changed = Signal()

    def __init__(self, desk: Workspace) -> None:
        super().__init__()
        self._desk = desk
        self._strap: Strap | None = None
        self.rows: dict[str, Row] = {}

    def read(self) -> None:
        rows = read_worklist(self._desk.database, self._strap)
        self.rows = {row.client.id: row for row in rows}
        self.changed.emit()

    def read_client(self, client_id: str) -> None:
        with suppress(StoreError):  # a bar tells of a database that cannot be reached
            if client_id not in self.rows:
                self.read()
                return
            for row in read_worklist(self._desk.database, self._strap, client_id):
                self.rows[client_id] = row
            self.changed.emit()

    def follow_strap(self, strap: Strap | None) -> None:
        was, self._strap = self._strap, strap
        if was != strap:
            with suppress(StoreError):
                self.read()

    def keep(self, client_ids: Iterable[str]) -> None:
        """Write down what must outlast the data.

        That is not for the open client: a reason that comes and goes while the coach drags a night,
        or corrects a word, does so before their eyes.
        """
        rows = [self.rows[key] for key in client_ids if key in self.rows]
        with suppress(StoreError):  # the next reading tries again
            keep_reasons(self._desk.database, [r.client for r in rows if r.has(Kind.DOCTOR)])
            forget_unchanged_lights(self._desk.database, rows)

    def waiting_symptoms(self, client_id: str) -> tuple[str, ...]:
        """Return the warning symptoms that are in no measurement yet, and not settled."""
        if (row := self.rows.get(client_id)) is None:
            return ()
        return tuple(
            reason.key.partition(SYMPTOM)[2]
            for reason in reasons_of(row.client)
            if SYMPTOM in reason.key
            and not (reason.measurement_id or reason.lapsed)
            and SETTLED + reason.key not in row.client.marks
        )

    def tasks(self) -> list[Task]:
        return [task for row in self.rows.values() for task in row.tasks]

    def listed(self) -> list[ListedClient]:
        return [_listed(row) for row in self.rows.values()]


def _listed(row: Row) -> ListedClient:
    client, latest, kinds = row.client, row.latest, frozenset([task.kind for task in row.tasks])
    settled = row.settled and any(task.kind is Kind.DOCTOR for task in row.settled)
    return ListedClient(
        client.id,
        client.name,
        client.group_name,
        client.email,
        len(client.measurements),
        LIGHTS[latest.light] if latest else None,
        Referral.CURRENT if Kind.DOCTOR in kinds else Referral.EARLIER if settled else None,
        latest.start_s if latest else None,
        latest.zone if latest else "",
        row.follow_up_s,
        kinds,
    )
