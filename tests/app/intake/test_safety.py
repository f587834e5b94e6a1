import io
import logging
import time

import pytest
from sqlalchemy import select

from app.intake import guards
from app.store import forms, tables, transfer, uploads
from app.store.clients import Client
from tests.app.intake.visitor import YESTERDAY, Visitor, answers

PAGES = ("", "/profile", "/questionnaire", "/diary", f"/diary/{YESTERDAY}", "/upload")


def everything(database):
    with database.reading() as connection:
        return [connection.execute(select(table)).all() for table in tables.metadata.sorted_tables]


@pytest.mark.parametrize("fault", ["wrong", "expired", "revoked", "replaced", "its hash"])
def test_a_dead_link_reveals_and_changes_nothing(
    visitor, site, database, client, fault, monkeypatch
):
    visitor.send("/diary", date=YESTERDAY, alcohol="3")
    stranger = site.test_client().get("/form/nothing")
    if fault == "wrong":
        visitor.token = visitor.token[:-1] + "~"
    elif fault == "its hash":
        visitor.token = forms._hashed(visitor.token)
    elif fault == "expired":
        later_s = time.time() + 31 * 86_400
        monkeypatch.setattr(time, "time", lambda: later_s)
    else:
        forms.revoke(database, client.id) if fault == "revoked" else forms.invite(database, client)
    before = everything(database)
    for page in PAGES:
        for response in (
            visitor.get(page),
            visitor.send(page, agree="on", weight_kg="99", date=YESTERDAY),
        ):
            assert (response.status_code, response.text) == (404, stranger.text)
    assert everything(database) == before


def test_another_client_s_link_reaches_only_their_own_form(visitor, site, database, client):
    visitor.send("/profile", medication="Secret pill")
    visitor.send("/diary", date=YESTERDAY, alcohol="7")
    mine = forms.form_of(database, visitor.token)
    other = Visitor(site, forms.invite(database, Client("Client B")))
    other.send("", agree="on")
    for page in PAGES:
        assert not any(
            text in other.get(page).text for text in ("Client A", "Secret", visitor.token)
        )
    other.send("/profile", weight_kg="99", client_id=client.id, id=mine.id, token=visitor.token)
    other.token = visitor.token + "x"
    assert other.send("/profile", weight_kg="98").status_code == 404
    assert forms.form_of(database, visitor.token) == mine


def test_a_link_shows_no_result_and_nothing_of_the_coach_s(site, database, client, case):
    visitor = Visitor(site, forms.invite(database, client, case.stored.id))
    visitor.send("", agree="on")
    shown = "".join(visitor.get(page).text for page in PAGES)
    assert "Client A" in shown
    assert not any(text in shown for text in ("Medicine X", "1983", "recovery", "reen"))


def test_nothing_is_taken_before_consent(site, database, client):
    visitor = Visitor(site, forms.invite(database, client))
    assert visitor.send("").status_code == 422
    assert visitor.send("/questionnaire", **answers(3)).status_code == 303
    assert forms.form_of(database, visitor.token).content == {}
    assert "Client A" not in visitor.get().text


def test_a_forged_request_changes_nothing(visitor, site, database):
    path, before = f"/form/{visitor.token}/profile", everything(database)
    genuine = {"weight_kg": "70", "csrf": visitor.csrf}
    for response in (
        visitor.browser.post(path, data={"weight_kg": "70"}),
        visitor.browser.post(path, data=genuine | {"csrf": "é"}),
        site.test_client().post(path, data=genuine),
        visitor.browser.post(path, data=genuine, headers={"Sec-Fetch-Site": "cross-site"}),
    ):
        assert response.status_code == 403
    assert everything(database) == before
    assert visitor.browser.post(path, data=genuine).status_code == 303


def test_text_stays_text(site, database):
    attack = '"><script>alert(1)</script>{{7*7}}'
    visitor = Visitor(site, forms.invite(database, Client(attack)))
    visitor.send("", agree="on")
    visitor.send("/profile", symptoms=attack + "\0")
    for page in (
        visitor.get().text,
        visitor.get("/profile").text,
        visitor.send("/profile", height_cm=attack).text,
    ):
        assert "<script" not in page
        assert "&lt;script&gt;alert(1)&lt;/script&gt;{{7*7}}" in page


def test_every_response_has_the_strict_headers(visitor):
    for response in (visitor.get(), visitor.browser.get("/"), visitor.browser.get("/style.css")):
        assert "default-src 'none'" in response.headers["Content-Security-Policy"]
        assert response.headers["Referrer-Policy"] == "no-referrer"
        assert response.headers["Cache-Control"] == "no-store"
    assert "HttpOnly" in visitor.get().headers["Set-Cookie"]


def test_a_token_is_in_no_file_and_no_log(visitor, database, client, tmp_path, caplog, monkeypatch):
    def broken(*_):
        raise RuntimeError(visitor.token)

    monkeypatch.setattr(forms, "fill_in", broken)
    assert visitor.send("/profile", weight_kg="70").status_code == 500
    record = logging.LogRecord(
        "waitress", 40, "", 0, "serving %s", (f"/form/{visitor.token}/diary",), None
    )
    guards.hide_links(record)
    assert "RuntimeError" in caplog.text
    assert visitor.token not in (tmp_path / "user/errors.log").read_text()
    assert visitor.token not in caplog.text + record.getMessage()
    assert visitor.token.encode() not in database.path.read_bytes()
    transfer.export_client(database, client.id, tmp_path / "export")
    assert forms._hashed(visitor.token).encode() not in (tmp_path / "export").read_bytes()


def test_sizes_are_limited(visitor, database, client, monkeypatch):
    def upload(size, count=1):
        return visitor.send(
            "/upload", file=[(io.BytesIO(b"8" * size), "../../a.txt") for _ in range(count)]
        )

    monkeypatch.setattr(guards, "UPLOAD_MB", 0.1)
    for response in (visitor.send("/profile", symptoms="x" * 70_000), upload(200_000)):
        assert response.status_code == 413
        assert "too large" in response.text
    assert "Too many files" in upload(10, uploads.MOST_FILES + 1).text
    assert upload(90_000).status_code == 303
    assert [(u.name, u.size) for u in uploads.list_uploads(database, client.id)] == [
        ("a.txt", 90_000)
    ]


def test_rates_are_limited_and_a_guesser_locks_nobody_out(visitor, site):
    def first_refusal(ask):
        return next(r for _ in range(400) if (r := ask()).status_code == 429)

    assert "Too many requests" in first_refusal(lambda: site.test_client().get("/form/guess")).text
    assert visitor.get().status_code == 200
    assert first_refusal(visitor.get).headers["Retry-After"] == "60"
