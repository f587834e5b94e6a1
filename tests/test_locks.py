"""After a failure here, `python locks/renew.py` is usually the cure."""

import re
import sys
import tomllib
from functools import cache
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from launcher.environment import entries
from locks.floors import PROJECT, declared, floor

ROOT = PROJECT.parent
SETTINGS = tomllib.loads(PROJECT.read_text(encoding="utf-8"))
EXTRAS = list(SETTINGS["project"]["optional-dependencies"])
ASKED = {
    "app": declared([]),
    "test": declared(["test"]),
    "checks": [line for line in declared(EXTRAS) if not line.startswith("torch")],
    "tools": declared(["--build"]) + SETTINGS["dependency-groups"]["tools"],
}


@cache
def locked(name):
    return [Requirement(e.partition("\\")[0].strip()) for e in entries(ROOT / f"locks/{name}.txt")]


def names(lines):
    return {canonicalize_name(Requirement(line).name) for line in lines}


@pytest.mark.parametrize("lock", ASKED)
def test_a_lock_satisfies_what_is_declared_and_holds_nothing_that_was_dropped(lock):
    for wanted in map(Requirement, ASKED[lock]):
        pins = [pin for pin in locked(lock) if pin.name == canonicalize_name(wanted.name)]
        assert pins, wanted
        assert all(next(iter(pin.specifier)).version in wanted.specifier for pin in pins), wanted
    direct = [e for e in entries(ROOT / f"locks/{lock}.txt") if "pyproject.toml" in e]
    assert {entry.partition("==")[0] for entry in direct} == names(ASKED[lock])


@pytest.mark.parametrize("lock", ASKED)
def test_a_lock_has_hashes_and_names_no_index_or_path(lock):
    path = ROOT / f"locks/{lock}.txt"
    assert all("--hash=sha256:" in entry for entry in entries(path))
    assert not re.search(r"^-|://|\s/|[A-Z]:\\", path.read_text(encoding="utf-8"), re.MULTILINE)


def test_the_locks_agree():
    app, test, checks = (
        {(pin.name, str(pin.specifier)) for pin in locked(name)}
        for name in ("app", "test", "checks")
    )
    assert app < test < checks


def test_every_library_has_a_lowest_version():
    assert floor("a[b]>=1.2,<2; os_name == 'nt'") == "a[b]==1.2; os_name == 'nt'"
    with pytest.raises(ValueError, match="lowest version"):
        floor("PySide6-Pdf")
    for line in declared(EXTRAS):
        floor(line)


def test_every_library_that_the_program_imports_is_declared():
    ours = SETTINGS["tool"]["importlinter"]["root_packages"]
    statement = re.compile(r"^ *(from \w[\w.]* import|import \w[\w.]*(?= as |  #|$))", re.MULTILINE)
    imported = {
        found.split()[1].partition(".")[0]
        for package in ours
        for path in (ROOT / package).rglob("*.py")
        for found in statement.findall(path.read_text(encoding="utf-8"))
    } - {*ours, *sys.stdlib_module_names}
    assert "numpy" in imported
    providers, known = packages_distributions(), names(declared(["train"]))
    # What is not installed here is for another system, or for training.
    assert not [n for n in imported & set(providers) if not names(providers[n]) & known]


def test_the_manual_gives_the_licence_of_every_locked_library():
    page = (ROOT / "docs/installing.md").read_text(encoding="utf-8").partition("## Licences")[2]
    listed = {canonicalize_name(word) for word in re.findall(r"\w[\w.-]*\w", page)}
    families = re.compile(r"^(winrt|pyobjc|pyside6|jaraco|psycopg)-.*")
    assert not {families.sub(r"\1", pin.name) for pin in locked("app")} - listed
