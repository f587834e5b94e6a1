"""The pages behind a link. Each has been given a `Visit` before it runs."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import PureWindowsPath
from typing import Any

from flask import Blueprint, g, redirect, render_template, request
from flask.typing import ResponseReturnValue

from analysis.messages import phrase
from analysis.scoring.questionnaire import statement_keys
from app.intake import guards, questions
from app.intake.fields import CONTROL, Field, read_fields
from app.store import forms, uploads
from app.store.clients import load_client
from app.store.database import Database
from app.store.errors import StoreError
from app.store.form_content import form_answers
from app.store.forms import Content, Form
from app.store.worksheet import protocol_of
from app.text.wording import Wording

MOST_DAYS = 120
LONGEST_FILE_NAME = 100
# The entry of `problems` that is about the whole page.
PAGE = ""
blueprint = Blueprint("form", __name__)
Values = dict[str, Any]


@dataclass(frozen=True)
class Visit:
    database: Database
    token: str
    form: Form
    words: Wording
    practice: str
    browser_key: str

    @property
    def home(self) -> str:
        return f"/form/{self.token}"

    def render(self, template: str, **values: Any) -> str:
        csrf = guards.csrf_proof(self.token, self.browser_key)
        shared = {"words": self.words, "practice": self.practice, "home": self.home, "csrf": csrf}
        return render_template(template, **shared, **values)


def _visit() -> Visit:
    visit: Visit = g.visit
    return visit


@blueprint.before_request
def _consent_first() -> ResponseReturnValue | None:
    if _visit().form.consent_s is None and request.endpoint != "form.home":
        return redirect(_visit().home, 303)
    return None


@blueprint.route("", methods=["GET", "POST"])
def home() -> ResponseReturnValue:
    visit = _visit()
    words, content = visit.words, visit.form.content
    if visit.form.consent_s is None or request.method == "POST":
        return _consent(visit)
    days = [
        (day, words.day(datetime.fromisoformat(day))) for day in sorted(content.get("diary", {}))
    ]
    return visit.render(
        "home.html",
        name=load_client(visit.database, visit.form.client_id).name,
        content=content,
        days=days,
        sent=len(uploads.list_uploads(visit.database, visit.form.client_id)),
        saved="saved" in request.args,
    )


def _consent(visit: Visit) -> ResponseReturnValue:
    words = visit.words

    def save(_: Values) -> None:
        forms.give_consent(visit.database, visit.form, words("form.consent"))

    def check(values: Values) -> dict[str, str]:
        return {} if values else {"agree": words("problem.agree")}

    agree = Field("agree", words("form.agree"), "tick", bool)
    return _form_page(("title", "consent", "continue"), [agree], {}, save, check)


@blueprint.route("/profile", methods=["GET", "POST"])
def profile() -> ResponseReturnValue:
    visit = _visit()

    def save(values: Values) -> None:
        forms.fill_in(
            visit.database,
            visit.form,
            phrase("Filled in the profile"),
            lambda c: c | {"profile": values},
        )

    given = visit.form.content.get("profile", {})
    return _form_page(
        ("profile", "profile_hint", "save"), questions.profile_fields(visit.words), given, save
    )


@blueprint.route("/questionnaire", methods=["GET", "POST"])
def questionnaire() -> ResponseReturnValue:
    visit = _visit()
    with visit.database.reading() as connection:
        protocol = protocol_of(forms.protocol_for(connection, visit.form.measurement_id))
    fields, keys = questions.statement_fields(protocol, visit.words), statement_keys(protocol)
    asked = hashlib.sha256(repr(keys).encode()).hexdigest()[:16]

    def save(values: Values) -> None:
        answers = [values.get(field.name) for field in fields]
        forms.fill_in(
            visit.database,
            visit.form,
            phrase("Answered the questionnaire"),
            lambda c: c | {"answers": answers, "statements": keys},
        )

    earlier = form_answers(visit.form.content, keys)
    given = {field.name: earlier.get(key) for field, key in zip(fields, keys, strict=True)}
    return _form_page(("questionnaire", "scale", "save"), fields, given, save, asked=asked)


@blueprint.route("/diary", methods=["GET", "POST"])
@blueprint.route("/diary/<day>", methods=["GET", "POST"])
def diary(day: str | None = None) -> ResponseReturnValue:
    visit = _visit()
    words, entries = visit.words, visit.form.content.get("diary", {})
    if day and day not in entries:
        return redirect(visit.home, 303)

    def check(entry: Values) -> dict[str, str]:
        if entry.get("date") != day and entry.get("date") in entries:
            return {"date": words("problem.taken")}
        if day is None and len(entries) >= MOST_DAYS:
            return {PAGE: words("problem.many_days")}
        return questions.diary_problems(entry, words)

    def save(entry: Values) -> None:
        def change(content: Content) -> Content:
            others = {key: old for key, old in content.get("diary", {}).items() if key != day}
            return content | {"diary": others | {entry["date"]: entry}}

        what = phrase("Filled in the diary of {day}", day=entry["date"])
        forms.fill_in(visit.database, visit.form, what, change)

    given = entries[day] if day else {"date": questions.likely_day().isoformat()}
    return _form_page(
        ("diary", "diary_hint", "save"), questions.diary_fields(words), given, save, check
    )


@blueprint.route("/upload", methods=["GET", "POST"])
def upload() -> ResponseReturnValue:
    visit = _visit()
    request.max_content_length = guards.UPLOAD_MB * 1_000_000 + guards.FORM_BYTES
    sent = [
        (_plain_name(file.filename or ""), file.read()) for file in request.files.getlist("file")
    ]

    def check(_: Values) -> dict[str, str]:
        return (
            {}
            if sent and all(content for _, content in sent)
            else {"file": visit.words("problem.no_file")}
        )

    def save(_: Values) -> None:
        uploads.add_uploads(visit.database, visit.form.client_id, sent)

    field = Field("file", visit.words("form.file"), "file", str)
    return _form_page(("upload", "upload_hint", "send"), [field], {}, save, check)


def _form_page(
    texts: tuple[str, str, str],
    fields: list[Field],
    given: Mapping[str, Any],
    save: Callable[[Values], None],
    check: Callable[[Values], dict[str, str]] = lambda _: {},
    asked: str = "",
) -> ResponseReturnValue:
    """Show a form, or save it. Whatever goes wrong, what was typed is shown again.

    `asked` tells one set of questions from another: answers to the ones before are not taken.
    """
    visit, status = _visit(), 200
    problems: dict[str, str] = {}
    shown = {f.name: f.show(given[f.name]) for f in fields if given.get(f.name) is not None}
    if request.method == "POST" and request.form.get("asked", asked) != asked:
        status, problems = 409, {PAGE: visit.words("problem.other_statements")}
    elif request.method == "POST":
        status, problems = _submit(fields, save, check)
        if not problems:
            return redirect(visit.home + "?saved" * bool(visit.form.consent_s), 303)
        shown = request.form.to_dict()
    title, hint, action = (visit.words(f"form.{key}", size=guards.UPLOAD_MB) for key in texts)
    page = {"title": title, "hint": hint, "action": action, "back": request.endpoint != "form.home"}
    state = {"shown": shown, "problems": problems, "asked": asked}
    return visit.render("form.html", fields=fields, **state, **page), status


def _submit(
    fields: list[Field], save: Callable[[Values], None], check: Callable[[Values], dict[str, str]]
) -> tuple[int, dict[str, str]]:
    visit = _visit()
    if not guards.is_genuine(request, visit.token, visit.browser_key):
        return 403, {PAGE: visit.words("problem.stale")}
    values, problems = read_fields(fields, request.form)
    if problems := problems or check(values):
        return 422, {PAGE: visit.words("form.fix"), **problems}
    try:
        save(values)
    except uploads.QuotaError:
        return 413, {PAGE: visit.words("problem.quota")}
    except StoreError:
        return 503, {PAGE: visit.words("problem.unavailable")}
    return 200, {}


def _plain_name(name: str) -> str:
    return CONTROL.sub(" ", PureWindowsPath(name).name)[-LONGEST_FILE_NAME:]
