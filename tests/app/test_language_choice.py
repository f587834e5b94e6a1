"""Whose language holds where, and a practice's corrections."""

import json
import plistlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date

import pytest
from pypdf import PdfReader
from sqlalchemy import select

import restwell as library
from analysis.errors import InputError
from analysis.protocol.parsing import default_protocol, default_text, parse_protocol
from app.intake.pdf.label import Label
from app.intake.site import create_site
from app.practice import mending, reporting
from app.practice.mailing import Mailing
from app.practice.name_list import read_names
from app.store import basis, forms, issued, tables, transfer
from app.store.clients import Client, add_client, list_clients, load_client, save_client
from app.store.opening import open_database
from app.store.summary import summary_of
from app.system import preferences
from app.text import corrections, languages, po_files, system_language
from app.text.language import (
    LanguageError,
    current,
    forget_languages,
    load_language,
    speaking,
    translate,
)
from app.text.own_texts import for_reader, language_remarks
from app.text.wording import default_wording, parse_wording
from tests.app.intake import filling
from tests.app.intake.visitor import Visitor
from tests.builders import CASES, pdf_pages

HEAD = 'msgid ""\nmsgstr "Language: {}\\nContent-Type: text/plain; charset=utf-8\\n"\n\n'
TEXTS = default_wording().texts
SWEDISH = {
    "report.page": "Sida {page}",
    "report.went_well": "Det gick bra",
    "form.consent": "Jag samtycker.",
    "mail.subject": "Din mätning",
    "field.birth_year": "Födelseår",
}
SHORT = CASES / "clean_5_minutes.txt"


def po(code, texts):
    def entry(key, text):
        context = f'msgctxt "{key}"\n' * (key in TEXTS)
        english, text = (json.dumps(t, ensure_ascii=False) for t in (TEXTS.get(key, key), text))
        return f"{context}msgid {english}\nmsgstr {text}\n\n"

    return HEAD.format(code) + "".join(entry(*each) for each in texts.items())


def put(code, content, folder=None):
    (folder := (folder or preferences.data_folder()) / "languages").mkdir(
        parents=True, exist_ok=True
    )
    (folder / f"{code}.po").write_text(content, encoding="utf-8")
    forget_languages()


def said(code, key, words=None):
    with speaking(load_language(code)):
        return (words or default_wording())(key, page=1)


@pytest.fixture(autouse=True)
def swedish(own_data_folder):
    put("sv", po("sv", SWEDISH))


@pytest.mark.parametrize(
    ("variables", "code"),
    [
        ({"LANG": "sv_FI.UTF-8"}, "sv"),
        ({"LANG": "sv_SE", "LC_MESSAGES": "en_GB"}, "en"),
        ({"LANG": "ja_JP", "LANGUAGE": "ja:sv:en"}, "sv"),
        ({"LC_ALL": "C", "LANGUAGE": "sv"}, "en"),
        ({"LANG": "ja_JP"}, "en"),
    ],
)
def test_the_coach_s_language_is_the_system_s(variables, code, monkeypatch):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.setenv(name, variables.get(name, ""))
    assert current().code == code
    preferences.write("language", "en")
    assert current().code == code  # until the next start
    forget_languages()
    assert current().code == "en"


def test_macos_and_windows_are_asked_where_no_variable_tells(monkeypatch, tmp_path):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr("pathlib.Path.home", lambda: tmp_path)
    monkeypatch.setattr(system_language, "sys", type("System", (), {"platform": "darwin"}))
    assert languages.of_the_system() == "en"
    (folder := tmp_path / "Library/Preferences").mkdir(parents=True)
    settings = plistlib.dumps({"AppleLanguages": ["zh-Hans-CN", "sv-SE"]})
    (folder / ".GlobalPreferences.plist").write_bytes(settings)
    assert languages.of_the_system() == "sv"
    kernel = type("Kernel", (), {"GetUserDefaultUILanguage": lambda: 0x040B})
    monkeypatch.setattr("ctypes.windll", type("Libraries", (), {"kernel32": kernel}), raising=False)
    monkeypatch.setattr(system_language, "sys", type("System", (), {"platform": "win32"}))
    assert system_language.system_languages() == ["fi_FI"]


def test_the_flag_chooses_and_an_unknown_language_is_named(restwell, tmp_path):
    for arguments in (("paper", "--language", "SV"), ("--language=sv-FI", "paper")):
        assert restwell(*arguments, "--days", 1, "--out", tmp_path / "a.pdf")[0] == 0
        assert "Sida 1" in pdf_pages((tmp_path / "a.pdf").read_bytes())[0]
    assert current().code == "en"
    status, _, err = restwell("check", "--language", "xx")
    assert (status, "xx: the languages are" in err, "sv" in err) == (1, True, True)
    assert "Sida 1" in pdf_pages(library.analyse(SHORT, language="sv").pdf())[0]
    with pytest.raises(LanguageError):
        library.analyse(SHORT, language="../sv")


def test_invite_keeps_the_client_s_language(restwell):
    assert restwell("invite", "--name", "Client 12", "--language", "sv")[0] == 0
    database = open_database()
    assert load_client(database, list_clients(database)[0].id).language == "sv"
    database.close()


def test_a_client_reads_their_language_and_the_coach_their_own(database, case):
    def report(kind):
        ordered = reporting.order(case, kind, frozenset())
        return pdf_pages(reporting.make_report(ordered))[0]

    for kind in basis.KINDS[:2]:
        made_from = basis.basis_of(
            database, case.stored, kind, case.sheet, summary_of(case.assessment)
        )
        issued.keep_report(database, case.stored, kind, b"%PDF", made_from)
    save_client(database, load_client(database, case.stored.client_id).edited(language="sv"))
    with ThreadPoolExecutor(3) as threads:
        pages = list(threads.map(report, basis.KINDS))
    assert ["Sida 1" in page for page in pages] == [True, False, True]
    changed = {each.kind: each.changed for each in issued.issued_reports(database, case.stored.id)}
    assert changed == {basis.CLIENT: ("the client's language",), basis.SPECIALIST: ()}


def test_the_pages_and_the_mail_are_in_the_client_s_language(database):
    site, swede = create_site(database), Client("Client 12", language="sv")
    visitor = Visitor(site, forms.invite(database, swede))
    other = Visitor(site, forms.invite(database, Client("Client 13", language="nb")))
    assert 'lang="sv"' in visitor.get().text
    assert 'lang="en"' in other.get().text  # only a colleague's computer has theirs
    visitor.send("", agree="on")
    with database.reading() as connection:
        assert "Jag samtycker." in set(connection.scalars(select(tables.forms.c.consent)))
    assert current().code == "en"
    expired = site.test_client().get("/form/x", headers={"Accept-Language": "ja, sv-SE;q=0.8"})
    assert 'lang="sv"' in expired.text
    letter = Mailing(database, None, "sv").letter(Label("Client 12", days=1), "", "")
    assert (letter.subject, "Jag samtycker." in pdf_pages(letter.pdf)[0]) == ("Din mätning", True)


def test_a_form_is_read_alike_by_any_coach(restwell, tmp_path):
    with speaking(load_language("sv")):
        label = Label("Client 15", date(2026, 3, 2), 1)
        path = filling.filled(tmp_path / "a.pdf", label, birth_year="snart", weight_kg="70,5")
    assert '"language": "sv"' in PdfReader(path).get_fields()["restwell"]["/V"]
    runs = [restwell("analyse", SHORT, path, "--json", "-", "--language", c) for c in ("en", "sv")]
    result = json.loads(runs[0][1])
    assert (runs[1][1], result["person"]["weight_kg"]) == (runs[0][1], 70.5)
    assert any("Year of birth: “snart”" in warning for warning in result["warnings"])
    assert ["Födelseår: “snart”" in err for _, _, err in runs] == [False, True]


def test_lists_merging_and_exports_keep_a_language(database, tmp_path):
    people = read_names(
        "Name,Language\nClient 1,Swedish\nClient 2,sv-SE\nClient 3,\nClient 4,x"
    ).people
    assert [each.client.language for each in people] == ["sv", "sv", "", ""]
    assert "“x” is no language" in people[3].problem
    kept, other = (add_client(database, people[n].client) for n in (2, 0))
    mending.merge(database, kept, other, mending.differences(kept, other))
    assert load_client(database, kept.id).language == "sv"
    transfer.export_client(database, kept.id, path := tmp_path / "a.restwell-client")
    transfer.import_client(elsewhere := open_database(tmp_path / "other.sqlite"), path)
    assert load_client(elsewhere, kept.id).language == "sv"
    elsewhere.close()
    with pytest.raises(InputError, match="no language's code"):
        replace(kept, language="../a.po").check()


def test_corrections_lie_over_each_other_entry_by_entry(tmp_path, monkeypatch):
    monkeypatch.setenv("RESTWELL_DATABASE", str(tmp_path / "ours" / "practice.sqlite"))
    put("sv", po("sv", {"report.page": "S. {page}", "report.title": "Rapport"}), tmp_path / "ours")
    put("sv_FI", po("sv_FI", {"report.went_well": "Bra"}))
    keys = ("report.page", "report.title", "report.went_well", "report.simulated")
    assert [said("sv-FI", key) for key in keys] == ["Sida 1", "Rapport", "Bra", TEXTS[keys[3]]]


@pytest.mark.parametrize(
    ("entry", "named"),
    [
        (po("sv", {"report.page": "Sida {sida}"}), "report.page: Page {page}” cannot have {sida}"),
        (po("sv", {"report.page": "Sida"}), "lacks {page}"),
        (po("sv", {"{n:.1f} h": "{n:d} t"}), "cannot have {n:d}"),
        (po("sv", {"On {day:d MMM}": "{day:HH:mm}"}), "cannot have {day:HH:mm}"),
        (HEAD.format("sv") + 'msgid "a"\nmsgid_plural "b"\nmsgstr[0] "c"\n', "needs 2 forms"),
        (
            HEAD.format("sv") + 'msgid "Save"\nmsgstr "Spara\n',
            'line 5 cannot be read: msgstr "Spara',
        ),
        (HEAD.format("sv") + 'msgstr "Spara"\n"x"\nmsgid_plural "y"', "a.po"),
        (po("qq", {"Save": "x"}), "no known language"),
    ],
)
def test_a_faulty_file_is_refused_and_never_costs_a_text(entry, named, tmp_path):
    (path := tmp_path / "a.po").write_text(entry, encoding="utf-8")
    with pytest.raises(LanguageError) as refusal:
        corrections.take_in(path)
    assert named in str(refusal.value)
    assert said("sv", "report.page") == "Sida 1"
    put("sv", entry)  # by hand
    assert said("sv", "report.page") == "Page 1"
    assert load_language("sv").problems


def test_a_saved_file_keeps_its_language_s_plural_forms(tmp_path):
    head = HEAD.format("pt\\nPlural-Forms: nplurals=2; plural=(n != 1);")
    put("pt", head + 'msgid "a"\nmsgid_plural "b"\nmsgstr[0] "c"\nmsgstr[1] "d"\n')
    content = corrections.file_to_edit("pt", default_wording(), default_protocol())
    (path := tmp_path / "a.po").write_bytes(content)
    assert [forms for *_, forms in corrections.take_in(path)[0].entries] == [["c", "d"]]


def test_a_file_is_parsed_once_and_a_damaged_cache_does_no_harm(monkeypatch):
    assert said("sv", "report.page") == "Sida 1"
    for path in po_files.cache_folder().iterdir():
        if "Sida" in path.read_text():
            path.write_text("{")
    forget_languages()
    assert said("sv", "report.page") == "Sida 1"
    forget_languages()
    monkeypatch.delattr(po_files, "parse")
    assert said("sv", "report.page") == "Sida 1"


def test_own_texts_never_silently_replace_a_reader_s_language():
    words = parse_wording('format = 1\n[report]\nwent_well = "What you did well this week"', "ours")
    own = default_text().replace('"Good recovery"', '"You sleep well and recover"')
    protocol = parse_protocol(own, "ours")
    assert said("sv", "report.went_well", for_reader(words, "sv")) == "Det gick bra"
    assert for_reader(words, "en") == for_reader(words, "") == words
    assert [remark[:19] for remark in language_remarks(words, protocol, "sv")] == [
        "1 of the practice's",
        "1 of the protocol's",
    ]
    assert language_remarks(words, protocol, "en") == []
    assert language_remarks(default_wording(), default_protocol(), "sv") == []

    theirs = '\nmsgctxt "report.went_well"\nmsgid "What you did well this week"\nmsgstr "Veckan"\n'
    put("sv", po("sv", {"You sleep well and recover": "Utvilad"}) + theirs)
    assert said("sv", "report.went_well", for_reader(words, "sv")) == "Veckan"
    assert language_remarks(words, protocol, "sv") == []
    with speaking(load_language("sv")):
        assert "Utvilad" in [translate(state.name) for state in protocol.states]


def test_a_translation_given_as_texts_holds_for_all_without_a_language():
    words = parse_wording(
        'format = 1\n[form]\nlanguage = "nb"\n[report]\ntitle = "Rapport"', "ours"
    )
    with speaking(load_language("sv")):
        assert for_reader(words, "") == words
    assert for_reader(words, "en") == default_wording()
