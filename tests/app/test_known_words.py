"""German, Finnish and Spanish words in lists, diaries and a practice's own folder."""

import os
import subprocess
import sys
from collections import defaultdict
from dataclasses import replace
from types import SimpleNamespace

import pytest

from app.practice.name_list import read_names
from app.practice.reassessing import _why_revised
from app.practice.score_list import read_score_list
from app.store.summary import summary_of
from devices.files.diaries.meanings import meaning_of
from tests.analysis.screening.hearts import assessed, steady


@pytest.mark.parametrize(
    ("headings", "cells", "sexes"),
    [
        ("Name;Geschlecht", "w m d Frau", ["female", "male", None, "female"]),
        ("Nimi;Sukupuoli", "N M", ["female", "male"]),
        ("Nombre;Sexo", "M H", ["female", "male"]),
        ("Nombre;Sexo", "M F", ["male", "female"]),
    ],
)
def test_a_letter_for_a_sex_is_read_by_its_list(headings, cells, sexes):
    lines = (f"Client {number};{cell}" for number, cell in enumerate(cells.split()))
    listed = read_names("\n".join((headings, *lines)))
    assert [(p.client.sex, p.problem) for p in listed.people] == [(sex, "") for sex in sexes]
    assert not listed.remark


def test_a_spanish_m_that_may_be_either_is_pointed_out():
    assert "M is read as male" in read_names("Nombre;Sexo\nClient 12;M").remark


def test_yes_and_no_in_a_list_of_scores(tmp_path):
    answers = ("Ja", "nein", "kyllä", "ei", "Sí", "FALSO")
    lines = ["person,file,ill", *(f"{n},{n}.txt,{answer}" for n, answer in enumerate(answers))]
    (tmp_path / "scores.csv").write_text("\n".join(lines), encoding="utf-8")
    for number in range(len(answers)):
        (tmp_path / f"{number}.txt").touch()
    assert [line.score for line in read_score_list(tmp_path, "ill")] == [1, 0] * 3


@pytest.mark.parametrize(
    ("context", "amount", "meant"),
    [
        ("olut", "puoli litraa", ("alcohol", 1.6)),
        ("Bier", "ein halbes Glas", ("alcohol", 0.5)),
        ("cerveza", "medio litro", ("alcohol", 1.6)),
        ("alkoholi", "ei yhtään", ("alcohol", 0)),
        ("vino", "un par de copas", ("alcohol", 2)),
        ("sieben Bier", "", ("alcohol", 7)),
        ("lääke", "en", ("", None)),
        ("pastilla en la cena", "", ("medication", None)),
        ("Concor", "", ("medication", None)),
        ("Spätschicht", "", ("work", None)),
        ("flunssassa", "", ("illness", None)),
    ],
)
def test_a_diary_row(context, amount, meant):
    meaning = meaning_of(defaultdict(str, context=context, amount=amount), ())
    assert (meaning.context, meaning.amount) == meant


def test_a_stored_result_that_gains_a_referral_by_such_a_word_says_why():
    assessment = assessed(steady(60, 70), entries=[("rest", 9, 10)], symptoms=("Brustschmerzen",))
    told = replace(summary_of(assessment), rules=2)
    [reason] = _why_revised(SimpleNamespace(outcome=replace(told, refer=False)), assessment)
    assert reason.startswith("It now refers to a doctor.")
    assert "chest pain" in reason
    assert _why_revised(SimpleNamespace(outcome=told), assessment) == []


def test_a_fault_in_the_words_beside_the_practice_s_file_stops_the_start(tmp_path):
    (tmp_path / "languages").mkdir()
    (tmp_path / "languages/de.words.toml").write_text("[patterns]\nfainting = 'weg(kippen'")
    environment = {**os.environ, "RESTWELL_DATABASE": str(tmp_path / "practice.db")}
    command = [sys.executable, "-m", "app", "--version"]
    result = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")
    assert result.returncode == 1
    assert "under patterns.fainting is no regular expression" in result.stderr
