"""Make a client's link, and show it as text and as a QR code."""

import io
from datetime import datetime

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QPixmap
from PySide6.QtWidgets import QComboBox, QDialog, QLabel, QLineEdit, QWidget

from analysis.messages import phrase
from app.intake import address
from app.store import forms, settings
from app.store.clients import Client
from app.store.database import Database
from app.text import typed
from app.text.language import tr, translate
from app.ui.dialogs.form import FormDialog
from app.ui.toolkit.widgets import button, column, label, row

HINT = phrase(
    "Through a link, the client fills in the questionnaire and diary, and can send a recording."
)
ONCE = phrase(
    "Only this client should get the link. It cannot be shown again, but you can make a new one."
)


class InviteDialog(FormDialog):
    def __init__(
        self,
        parent: QWidget,
        database: Database,
        client: Client,
        measurement: tuple[str, str] | None,
    ) -> None:
        """`measurement` is the id and the dates of the open one."""
        ends_s = forms.links_expire_s(database, client.id)
        earlier = (
            tr(
                "An earlier link works until {day:yyyy-MM-dd}. "
                "A new one for the same measurement replaces it.",
                day=datetime.fromtimestamp(ends_s[-1]),
            )
            if ends_s
            else ""
        )
        super().__init__(
            parent,
            tr("Invite the client"),
            tr("Make the link"),
            label(f"{translate(HINT)} {earlier}"),
        )
        self._database, self._client, self.link = database, client, ""
        self.purpose = QComboBox()
        self.purpose.addItem(tr("The next measurement"))
        if measurement:
            self.purpose.addItem(
                tr("The measurement of {dates}", dates=measurement[1]), measurement[0]
            )
        self.form.addRow(tr("For"), self.purpose)
        self.days = self.add_line(tr("Valid for, days"), forms.DEFAULT_DAYS)
        self._stated = settings.read_setting(database, address.BASE_URL)
        self.base_url = self.add_line(tr("Web address"), self._stated, address.base_url_of())

    def commit(self) -> None:
        stated = self.base_url.text().strip()
        base_url = address.checked_base_url(stated or address.base_url_of())
        days = typed.number(self.days.text(), phrase("The number of days")) or 0
        if stated != self._stated:
            settings.write_settings(self._database, {address.BASE_URL: stated})
        token = forms.invite(self._database, self._client, self.purpose.currentData(), days)
        self.link = address.link_of(base_url, token)


class LinkDialog(QDialog):
    def __init__(self, parent: QWidget, link: str, remark: str) -> None:
        import segno

        super().__init__(parent)
        self.setWindowTitle(tr("The client's link"))
        self.setMinimumWidth(640)
        segno.make_qr(link).save(png := io.BytesIO(), "png", scale=6)
        (picture := QPixmap()).loadFromData(png.getvalue())
        code = QLabel(pixmap=picture, alignment=Qt.AlignmentFlag.AlignCenter)
        self.link = QLineEdit(link, readOnly=True, cursorPosition=0)
        copy = button(tr("Copy"), lambda: QGuiApplication.clipboard().setText(link))
        self.setLayout(
            column(
                label(tr("The client's link"), "title"),
                code,
                row(self.link, copy),
                label(ONCE),
                label(address.caution(link), "alarm"),
                label(remark, "muted"),
                row(None, button(tr("Done"), self.accept, "primary")),
                margin=20,
            )
        )
