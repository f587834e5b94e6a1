"""What actions and pages need of the main window. They know it by this, and not by its class."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Protocol

from PySide6.QtWidgets import QWidget

from app.practice.worklist.tasks import Kind, Task
from app.store.clients import Client, ListedClient
from app.ui.workspace import Workspace

if TYPE_CHECKING:  # these load the analysis, which the window's first paint does without
    from app.store.measurements import ListedMeasurement


class Shell(Protocol):
    """`client` is the one who is open, if any."""

    desk: Workspace
    client: Client | None

    @property
    def widget(self) -> QWidget:
        """Return the parent for dialogs."""

    @property
    def listed_clients(self) -> list[ListedClient]: ...

    @property
    def listed_measurements(self) -> list[ListedMeasurement]:
        """Return the open client's, the latest first."""

    def attempt(self, action: Callable[[], object]) -> None:
        """Run what the user asked for. If it cannot be done, say why."""

    def may_leave(self) -> bool:
        """Tell whether the open measurement is saved, or may be dropped."""

    def reload(self, client_id: str | None = None, measurement_id: str | None = None) -> None:
        """Read the client list again, and open a client or none."""

    def show_news(self) -> None:
        """Read the lists again, and leave open what is open."""

    def show_home(self, kind: Kind | None = None) -> None:
        """Turn to the worklist, as it was left or at one kind of task."""

    def show_client_page(self) -> None:
        """Turn to the open client's own page."""

    def show_task(self, task: Task) -> None:
        """Open the place where a task is done."""

    def show_filed(self, client_id: str, measurement_id: str) -> None: ...

    def save_report(self, kind: str) -> None: ...

    def stop_server(self) -> None: ...

    @property
    def backup_problem(self) -> str:
        """Return why the last daily backup failed, if it did."""

    def back_up_if_due(self) -> None: ...

    def discard_recording(self, client_id: str) -> None:
        """Remove a client's running or unfiled recording."""
