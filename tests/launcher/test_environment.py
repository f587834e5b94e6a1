import json
import shutil
import sysconfig
import threading
from pathlib import Path

import pytest

from launcher import environment
from launcher.environment import Environment

venv = pytest.importorskip("venv", reason="the installer's Python has no venv, and no launcher")

HASHED = "{}==1 \\\n    --hash=sha256:00\n"
# Notes how it was called, and fails with the words in `failure` if that exists.
PIP = """
import json, os, sys
with open(os.environ["CALLS"], "a") as calls:
    print(json.dumps(sys.argv[1:]), file=calls)
print("WARNING: a page of advice")
if os.path.exists(failure := os.environ["CALLS"] + ".failure"):
    sys.exit(open(failure).read())
"""


class Clone(Environment):
    """Its pip is a stand-in, since a real one takes seconds to put in and needs a network."""

    made = 0

    @property
    def libraries(self):
        return Path(sysconfig.get_path("purelib", "venv", {"base": str(self.folder)}))

    def _step(self, *command, **options):
        if "venv" not in command:
            return super()._step(*command, **options)
        self.made += 1
        venv.create(self.folder, symlinks=self.python.suffix != ".exe")
        (self.libraries / "pip/_internal/commands/install").mkdir(parents=True)
        (self.libraries / "pip/__main__.py").write_text(PIP)
        return None

    def calls(self):
        """Return what pip was asked since the last time."""
        path = self.root / "calls"
        lines = path.read_text().splitlines() if path.exists() else []
        path.unlink(missing_ok=True)
        return [json.loads(line) for line in lines]

    def locks(self):
        return [Path(call[-1]).name for call in self.calls()[1:-1]]


@pytest.fixture
def clone(tmp_path, monkeypatch):
    (tmp_path / "locks").mkdir()
    (tmp_path / "pyproject.toml").touch()
    for name in ("app", "test"):
        (tmp_path / f"locks/{name}.txt").write_text(HASHED.format("numpy"))
    (tmp_path / "locks/tools.txt").write_text(HASHED.format("setuptools") + HASHED.format("uv"))
    monkeypatch.setenv("CALLS", str(tmp_path / "calls"))
    return Clone(tmp_path)


def test_the_lock_is_installed_once_with_hashes_and_pips_words_go_to_the_log(clone, capfd):
    clone.provide("app")
    builder, libraries, restwell = clone.calls()
    assert Path(builder[-1]).read_text() == HASHED.format("setuptools")
    assert {"--require-hashes", str(clone.root / "locks/app.txt")} < set(libraries)
    assert {"--editable", "--no-deps", "--no-build-isolation"} < set(restwell)
    out, told = capfd.readouterr()
    assert (out, "2/3" in told, "advice" in told) == ("", True, False)
    assert "advice" in clone.log.read_text()
    clone.provide("app")
    assert (clone.calls(), capfd.readouterr().err) == ([], "")


def test_the_tests_lock_serves_the_app_and_a_changed_lock_is_installed(clone):
    for lock in ("app", "test"):
        clone.provide(lock)
        assert clone.locks() == [f"{lock}.txt"]
    clone.provide("app")
    assert clone.calls() == []
    (clone.root / "locks/app.txt").write_text(HASHED.format("scipy"))
    clone.provide("app")
    assert (clone.locks(), clone.made) == (["app.txt"], 1)


def test_a_failure_names_its_cause_and_the_next_start_finishes(clone):
    failure = clone.root / "calls.failure"
    failure.write_text("ERROR: Could not install packages: [Errno 28] No space left on device")
    with pytest.raises(SystemExit, match="The disk is full") as stop:
        clone.provide("app")
    assert str(clone.log) in stop.value.code
    failure.unlink()
    clone.calls()
    for name in ("whole-1.dist-info/INSTALLER", "half-1.dist-info/METADATA", "~umpy/a.py"):
        (clone.libraries / name).parent.mkdir()
        (clone.libraries / name).touch()
    clone.provide("app")
    assert clone.locks() == ["app.txt"]
    assert {path.name for path in clone.libraries.iterdir()} == {"pip", "whole-1.dist-info"}


def test_ctrl_c_gives_one_line_and_leaves_no_stamp(clone, monkeypatch, capfd):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(environment, "_runs", interrupt)
    with pytest.raises(SystemExit, match="130"):
        clone.provide("app")
    assert "The next start finishes it." in capfd.readouterr().err
    assert not clone.stamp.exists()


def test_the_first_releases_environment_is_kept_and_brought_up_to_date(clone):
    clone._step("venv")
    (clone.folder / "restwell-app.stamp").write_text("0" * 64)
    clone.provide("app")
    assert (clone.locks(), clone.made) == (["app.txt"], 1)
    assert list(clone.folder.glob("*.stamp")) == [clone.stamp]


def test_an_environment_without_its_python_or_its_pip_is_made_anew(clone):
    clone.provide("app")
    clone.python.unlink()
    clone.provide("app")
    assert (clone.made, clone.python.exists()) == (2, True)
    shutil.rmtree(clone.libraries / "pip/_internal")
    clone.provide("test")
    assert clone.made == 3


def test_a_second_launcher_waits_for_the_first(clone, monkeypatch):
    clone.folder.mkdir()
    waiting = threading.Event()
    monkeypatch.setattr(environment, "say", lambda told: "Waiting" in told and waiting.set())
    second = threading.Thread(target=clone.provide, args=["app"])
    with environment._alone(clone.turn):
        second.start()
        assert waiting.wait(30)
        clone._install("app")
    second.join()
    assert len(clone.calls()) == 3
