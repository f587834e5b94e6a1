"""TLS against a real server. "Another computer" is a made-up name that leads to loopback."""

import os
import socket
import threading
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest
import trustme
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox, QWidget
from sqlalchemy import make_url

from app.store import location, tls
from app.store.database import Database
from app.store.errors import NoTlsError, PasswordError, StoreError, TlsError
from app.store.opening import automatic_backups, open_database
from app.system import preferences
from app.ui.dialogs.database import DatabaseDialog
from tests.app.postgresql import PASSWORD, PostgreSQL
from tests.app.ui.conftest import collect_on_this_thread_only, dialogs  # noqa: F401
from tests.app.ui.hand import activate, click
from tests.needs import not_under_wine

HOST = "db.restwell.invalid"
ISSUER, STRANGER = trustme.CA(), trustme.CA()
NOW, DAY = datetime.now(UTC), timedelta(days=1)
RULES = (
    "hostnossl all strict 127.0.0.1/32 reject",
    "hostssl all plain 127.0.0.1/32 reject",
    "hostssl all carded 127.0.0.1/32 cert",
)
SETUPS = {
    "plain": {},
    "tls": {"certificate": ISSUER.issue_cert(HOST), "clients": ISSUER, "rules": RULES},
    # With TLS 1.3, the refusal of a client's certificate races with the end of the connection.
    "tls 1.2": {
        "certificate": ISSUER.issue_cert(HOST),
        "clients": ISSUER,
        "rules": RULES,
        "settings": ["ssl_max_protocol_version='TLSv1.2'"],
    },
    "expired": {"certificate": ISSUER.issue_cert(HOST, not_after=NOW - DAY)},
    "early": {"certificate": ISSUER.issue_cert(HOST, not_before=NOW + DAY)},
}


@pytest.fixture(autouse=True)
def own_settings(tmp_path, monkeypatch):
    """libpq sees nothing of whoever runs the tests."""
    for name in [name for name in os.environ if name.startswith("PG")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("HOME", str(tmp_path))


@pytest.fixture(scope="module")
def serve():
    """Return a function that sets the server up, and gives its address as another computer."""
    with PostgreSQL() as server:
        url, state = make_url(server.new_database()), ["plain"]
        with closing(open_database(url)) as database, database.writing() as connection:
            for user in ("strict", "plain", "carded"):
                connection.exec_driver_sql(f"CREATE USER {user} SUPERUSER PASSWORD '{PASSWORD}'")

        def serve(setup, user="coach", host=HOST, **options):
            if state != [setup]:
                server.configure(**SETUPS[setup])
                state[:] = [setup]
            query = {"hostaddr": "127.0.0.1"} | {key: str(value) for key, value in options.items()}
            return url.set(username=user, host=host, query=query).render_as_string(False)

        yield serve


@pytest.fixture
def root(tmp_path):
    ISSUER.cert_pem.write_to_path(path := tmp_path / "the root+ca's é.crt")
    return path


@pytest.fixture
def card(tmp_path):
    def card(issuer=ISSUER, user="carded", mode=0o600):
        certificate = issuer.issue_cert("client.invalid", common_name=user)
        certificate.cert_chain_pems[0].write_to_path(tmp_path / "card.crt")
        certificate.private_key_pem.write_to_path(key := tmp_path / "card.key")
        key.chmod(mode)
        return {"sslcert": tmp_path / "card.crt", "sslkey": key}

    return card


@pytest.fixture
def connect_dialog(qtbot, dialogs):  # noqa: F811
    qtbot.addWidget(parent := QWidget())

    def make(address):
        dialog = DatabaseDialog(parent, address, None)
        dialog.show()
        activate(dialog)
        return dialog

    return make


@pytest.fixture
def answer(dialogs):  # noqa: F811
    def answer(reason, *, yes):
        def reply(box):
            assert reason in box.text()
            assert "Connect without encryption, now and at each start?" in box.text()
            cancel = box.button(QMessageBox.StandardButton.Cancel)
            assert box.defaultButton() is cancel
            click(next(each for each in box.buttons() if (each is not cancel) == yes))

        dialogs.append(reply)

    return answer


def is_encrypted(address=None):
    with closing(open_database(address)) as database, database.reading() as connection:
        query = "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()"
        return connection.exec_driver_sql(query).scalar_one()


def fault(address, kind=TlsError):
    with pytest.raises(kind) as raised:
        open_database(address)
    assert type(raised.value) is kind
    assert PASSWORD not in str(raised.value)
    return raised.value.args[0].values["cause"]


def save_as_the_first_release(address, saved_passwords):
    name = address.replace(f":{PASSWORD}", "")
    preferences.write("database", name)
    saved_passwords[name] = PASSWORD
    return name


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"sslmode": "prefer"},
        {"sslmode": "allow"},
        {"sslmode": "require"},
        {"sslmode": "prefer", "requiressl": "0"},
    ],
    ids=str,
)
def test_another_computer_is_never_fallen_back_on(serve, options):
    assert "offers no encryption" in fault(serve("plain", **options), NoTlsError)


def test_only_the_address_can_turn_encryption_off(serve, monkeypatch, tmp_path):
    monkeypatch.setenv("PGSSLMODE", "disable")
    assert "sslmode=disable" in fault(serve("plain"), NoTlsError)
    monkeypatch.delenv("PGSSLMODE")
    (tmp_path / ".pg_service.conf").write_text(f"[far]\nhost={HOST}\nsslmode=disable\n")
    fault(serve("plain", service="far").replace(HOST, ""), NoTlsError)
    assert not is_encrypted(serve("plain", sslmode="disable"))
    assert not is_encrypted(serve("plain", sslmode="require") + "&sslmode=disable")


def test_this_computer_needs_no_consent(serve):
    assert not is_encrypted(serve("plain", host="localhost"))


@pytest.mark.parametrize(
    ("arguments", "environment", "local"),
    [
        ({}, {}, True),
        ({"host": "/run/postgresql,LOCALHOST,127.0.0.2,::1,::ffff:127.0.0.1"}, {}, True),
        ({"host": "localhost"}, {"PGHOST": HOST}, True),
        ({"host": f"localhost,{HOST}"}, {}, False),
        ({"host": "localhost.invalid"}, {}, False),
        ({"host": "localhost", "hostaddr": HOST}, {}, False),
        ({"host": "localhost"}, {"PGHOSTADDR": HOST}, False),
        ({}, {"PGHOST": HOST}, False),
    ],
)
def test_every_way_to_name_another_computer_counts(arguments, environment, local, monkeypatch):
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    assert tls.encryption_for(arguments).mode == ("prefer" if local else "require")


def test_only_loopback_addresses_are_this_computer():
    assert not any(map(tls.is_local, ["192.0.2.1", "2001:db8::1", "::ffff:192.0.2.1"]))


def test_deciding_opens_no_connection():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setblocking(False)
        conninfo = f"port={listener.getsockname()[1]}"
        assert tls.encryption_for({"host": "127.0.0.1", "conninfo": conninfo}).local
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_a_command_gives_a_saved_address_a_way_forward(serve, restwell, saved_passwords):
    name = save_as_the_first_release(serve("plain"), saved_passwords)
    (old := automatic_backups(Database(make_url(name)))).mkdir()
    (old / "backup.sqlite").touch()
    assert "sslmode=disable" in fault(None, NoTlsError)
    status, _, err = restwell("move", name + "&sslmode=prefer")
    assert (status != 0, preferences.read("database")) == (True, name)
    assert "offers no encryption" in err
    status, out, err = restwell("move", name + "&sslmode=disable")
    assert (status, err) == (0, "Warning: the connection is not encrypted.\n")
    assert "nothing was copied" in out
    assert not is_encrypted()
    assert (automatic_backups(Database(location.default_location())) / "backup.sqlite").exists()
    assert not list(old.iterdir())


def test_a_saved_password_goes_to_no_other_server(serve, saved_passwords):
    url = make_url(save_as_the_first_release(serve("plain"), saved_passwords))
    assert location.with_saved_password(url.update_query_string("sslmode=require")).password
    for other in (url.set(host="other.invalid"), url.update_query_string("hostaddr=127.0.0.2")):
        assert location.with_saved_password(other).password is None


def test_the_dialog_asks_once_before_it_goes_without(
    serve, connect_dialog, answer, saved_passwords
):
    name = save_as_the_first_release(serve("plain"), saved_passwords)
    dialog = connect_dialog(name)
    answer("offers no encryption", yes=False)
    click(dialog.ok)
    assert (dialog.database, preferences.read("database")) == (None, name)
    assert "turn on ssl" in dialog.problem.text()
    answer("offers no encryption", yes=True)
    click(dialog.ok)
    dialog.database.close()
    assert not is_encrypted()
    click((again := connect_dialog(dialog.database.name)).ok)
    again.database.close()


def test_the_dialog_asks_about_a_pasted_address(serve, connect_dialog, answer):
    dialog = connect_dialog(serve("plain", sslmode="disable"))
    answer("turns encryption off", yes=False)
    click(dialog.ok)
    assert (dialog.database, preferences.read("database")) == (None, "")
    answer("turns encryption off", yes=True)
    click(dialog.ok)
    dialog.database.close()


def test_the_dialog_offers_no_way_round_a_root_certificate(serve, connect_dialog, root):
    dialog = connect_dialog(serve("plain", sslrootcert=root))
    click(dialog.ok)
    assert "offers no encryption" in dialog.problem.text()
    dialog.address.setText(serve("plain", sslmode="disable"))
    click(dialog.ok)
    assert "Take out one of the two" in dialog.problem.text()


def test_the_dialog_chooses_and_remembers_the_root(serve, connect_dialog, root, monkeypatch):
    monkeypatch.setattr("app.ui.toolkit.messages.file_to_open", lambda *_: root)
    dialog = connect_dialog(serve("tls", sslmode="verify-full"))
    for following in (dialog.password, dialog.root, dialog.browse, dialog.ok):
        QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Tab)
        assert dialog.focusWidget() is following
    click(dialog.ok)
    assert "root.crt is missing" in dialog.problem.text()
    assert dialog.height() >= dialog.heightForWidth(dialog.width())
    click(dialog.browse)
    click(dialog.ok)
    dialog.database.close()
    assert is_encrypted()
    again = connect_dialog(dialog.database.name)
    assert (again.root.text(), "sslrootcert" in again.address.text()) == (str(root), False)


def test_a_command_remembers_the_root_for_any_folder(
    serve, restwell, root, saved_passwords, monkeypatch
):
    save_as_the_first_release(serve("tls"), saved_passwords)
    assert is_encrypted()
    monkeypatch.chdir(root.parent)
    assert restwell("move", serve("tls", sslrootcert=root.name))[::2] == (0, "")
    monkeypatch.chdir(root.parent.parent)
    assert location.default_location().query["sslrootcert"] == str(root)
    assert is_encrypted()


def test_allow_is_encrypted_and_a_root_may_be_in_the_home_folder(serve, root):
    assert is_encrypted(serve("tls", sslmode="allow"))
    assert is_encrypted(serve("tls", sslrootcert=f"~/{root.name}"))


def test_an_unknown_issuer_is_named(serve, tmp_path):
    (usual := tmp_path / ".postgresql").mkdir()
    STRANGER.cert_pem.write_to_path(usual / "root.crt")
    assert "unknown issuer" in fault(serve("tls"))
    assert "unknown issuer" in fault(serve("tls", sslmode="prefer", sslrootcert=usual / "root.crt"))


def test_the_systems_roots_can_be_chosen(serve, root, monkeypatch):
    assert "unknown issuer" in fault(serve("tls", sslrootcert="system"))
    paths = tls.ssl.get_default_verify_paths()._replace(cafile=str(root))
    monkeypatch.setattr("ssl.get_default_verify_paths", lambda: paths)
    assert is_encrypted(serve("tls", sslrootcert="system"))
    other = serve("tls", host="other.invalid", sslrootcert="system", sslmode="require")
    assert "not for other.invalid" in fault(other)


def test_a_wrong_name_is_named(serve, root):
    cause = fault(serve("tls", host="other.invalid", sslrootcert=root))
    assert f"is for {HOST}, not for other.invalid" in cause
    assert is_encrypted(serve("tls", host="other.invalid", sslrootcert=root, sslmode="verify-ca"))


def test_stricter_settings_outside_the_address_hold(serve, tmp_path, monkeypatch):
    (tmp_path / ".pg_service.conf").write_text("[strict]\nsslmode=verify-full\n")
    assert "is missing" in fault(serve("tls", service="strict"))
    monkeypatch.setenv("PGSSLMODE", "verify-full")
    assert "is missing" in fault(serve("tls"))


@pytest.mark.parametrize("mode", ["prefer", "require", "verify-full"])
def test_a_missing_or_unreadable_root_is_named(serve, tmp_path, mode):
    address = serve("tls", sslmode=mode, sslrootcert=(path := tmp_path / "password.crt"))
    assert f"{path} is missing" in fault(address)
    path.write_text("no certificate")
    assert f"{path} cannot be read" in fault(address)


def test_the_servers_rules_are_named(serve):
    assert "Take sslmode=disable out" in fault(serve("tls", "strict", sslmode="disable"))
    assert "add a hostssl line" in fault(serve("tls", "plain"))
    assert "demands a client certificate" in fault(serve("tls", "carded"))


@pytest.mark.parametrize("host", [HOST, "localhost"])
def test_a_wrong_password_is_no_fault_of_tls(serve, host):
    fault(serve("tls", "strict", host).replace(PASSWORD, "guess"), PasswordError)


def test_mistakes_in_the_options_are_named(serve):
    assert "no sslmode 'verify'" in fault(serve("tls", sslmode="verify"))
    assert "unknown option, sslroot" in fault(serve("tls", sslroot="a"), StoreError)


def test_client_certificates(serve, card, root):
    def address(**options):
        return serve("tls 1.2", "carded", **options)

    assert is_encrypted(address(**card()))
    assert "refuses your client certificate" in fault(address(**card(STRANGER)))
    assert "refuses your client certificate" in fault(address(**card(user="other")))
    assert "others can read the key" in fault(address(**card(mode=0o644)))
    files = card()
    assert "Name the right file" in fault(address(**files | {"sslkey": root.with_name("none")}))
    assert "card.key cannot be read" in fault(address(**files | {"sslcert": files["sslkey"]}))


def test_no_common_version_is_named(serve):
    assert "no version of TLS" in fault(serve("tls 1.2", ssl_min_protocol_version="TLSv1.3"))


@pytest.mark.parametrize(
    ("setup", "words"), [("expired", "has expired"), ("early", "not valid yet")]
)
def test_a_certificate_out_of_date_is_named(serve, root, setup, words):
    assert words in fault(serve(setup, sslrootcert=root))


def test_a_path_in_the_systems_own_code_page_is_read(monkeypatch):
    monkeypatch.setenv("PGSSLROOTCERT", "Coach Ä.crt")
    assert tls.encryption_for({"host": HOST}).root == "Coach Ä.crt"


@pytest.mark.parametrize(
    ("reply", "kind", "words"),
    [
        (b"HTTP/1.1 400", TlsError, "Check the host and the port"),
        (b"", StoreError, "cannot be reached"),
        pytest.param(
            b"S",
            StoreError,
            "cannot be reached",
            marks=not_under_wine("libpq opens its TLS files with a call that Wine 8 lacks"),
        ),
    ],
)
def test_another_kind_of_server_differs_from_a_dropped_line(reply, kind, words):
    def respond():
        with listener.accept()[0] as line:
            line.recv(8)
            line.sendall(reply)
            if reply:
                line.recv(65536)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(10)
        (thread := threading.Thread(target=respond)).start()
        port = listener.getsockname()[1]
        assert words in fault(f"postgresql://a@{HOST}:{port}/b?hostaddr=127.0.0.1", kind)
        thread.join()
