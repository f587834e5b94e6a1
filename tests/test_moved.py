"""What the first release could import still imports, and takes the same arguments."""

import inspect
import json
import subprocess
import sys
import warnings
from functools import reduce
from importlib import import_module
from importlib.util import find_spec

import pytest

from analysis import moved
from tests import released


def parameters(thing):
    try:
        return set(inspect.signature(thing).parameters)
    except (TypeError, ValueError):
        return set()


def test_every_name_of_the_first_release_is_there_with_its_arguments(tmp_path):
    gone = []
    for module, names in json.loads(released.unpacked("names.json", tmp_path).read_text()).items():
        if module.endswith(("descent", "fit_causal", "fit_offline")) and not find_spec("torch"):
            continue
        for name, arguments in names.items():
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                try:
                    thing = reduce(getattr, name.split("."), import_module(module))
                except (ImportError, AttributeError):
                    gone.append(f"{module}.{name}")
                else:
                    gone += [f"{module}.{name}({a})" for a in set(arguments) - parameters(thing)]
    assert gone == []


@pytest.mark.parametrize(("old", "new"), moved.table()["names"].items())
def test_an_old_name_warns_and_is_the_new_thing(old, new):
    (module, _, name), (new_module, _, new_name) = old.rpartition("."), new.rpartition(".")
    with pytest.warns(DeprecationWarning) as warned:  # noqa: PT030
        thing = getattr(import_module(module), name)
    assert thing is getattr(import_module(new_module), new_name)
    assert (new in str(warned[-1].message), warned[-1].filename) == (True, __file__)


def test_a_script_sees_the_warning_at_its_own_line():
    script = "import app.wording\nfrom app import palette\nprint(app.wording.__name__, palette.INK)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "app.text.wording #1d2a33\n"
    assert [line.partition(" is a")[0] for line in done.stderr.splitlines()] == [
        "<string>:1: DeprecationWarning: app.wording",
        "<string>:2: DeprecationWarning: app.palette",
    ]


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(ImportError):
        from app.store.clients import Nothing  # noqa: F401
