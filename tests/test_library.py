import json
import re
import shutil
import subprocess
import sys
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import pandas as pd
import pytest

import restwell as library
from tests.builders import CASES, pdf_pages

ROOT = Path(__file__).parents[1]
SHORT = CASES / "clean_5_minutes.txt"


def test_the_examples_of_the_manual_print_what_they_say(demo_files, tmp_path, monkeypatch, capsys):
    shutil.copytree(demo_files.beats.parent, tmp_path / "demo")
    monkeypatch.chdir(tmp_path)
    examples = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text("utf-8"), re.DOTALL
    )
    code = "\n".join(examples)
    exec(code, {})
    promised = [
        line for said in re.findall(r"print\(.*  # (.*)", code) for line in said.split(", then ")
    ]
    assert len(examples) == 5
    assert capsys.readouterr().out.splitlines() == promised


def test_the_frames_and_the_json_are_the_command_s(restwell, demo_files, tmp_path):
    flags = [
        x for name in ("days", "minutes", "epochs", "json") for x in (f"--{name}", tmp_path / name)
    ]
    given = (
        "--name",
        "-A",
        "--answers",
        "4,,4,3,2,4,3,4,2,4",
        "--activity-class",
        5,
        "--symptom",
        "tired",
    )
    restwell(
        "analyse",
        demo_files.beats,
        *("=".join(map(str, pair)) for pair in zip(given[::2], given[1::2], strict=True)),
        *flags,
    )
    answers = [4, None, 4, 3, 2, 4, 3, 4, 2, 4]
    result = library.analyse(
        [demo_files.beats],
        name="-A",
        answers=answers,
        activity_class=5,
        symptom=["tired"],
        sex=None,
    )
    assert result.to_dict() == json.loads((tmp_path / "json").read_text("utf-8"))
    for name in ("minutes", "epochs"):
        exported = pd.read_csv(tmp_path / name, parse_dates=["start"])
        pd.testing.assert_frame_equal(getattr(result, name), exported)
    days = pd.read_csv(tmp_path / "days")
    assert list(result.days) == list(result.summary.index) == list(days)
    assert [*result.days["night_rmssd_ms"], result.summary["night_rmssd_ms"]] == list(
        days["night_rmssd_ms"]
    )
    assert "Green: Good recovery" in pdf_pages(result.pdf())[0]


def test_times_keep_their_zone_across_a_change_of_the_clocks():
    zone = ZoneInfo("Europe/Helsinki")
    result = library.analyse(SHORT, start=datetime(2026, 3, 29, 2, 58), timezone=zone)
    assert [f"{time:%H:%M}" for time in result.minutes["start"][1:3]] == ["02:59", "04:00"]
    assert (len(result.days), len(result.epochs), result.summary["light"]) == (0, 0, "grey")


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: library.analyse("nothing.sdf"), library.RestwellError, "nothing.sdf"),
        (lambda: library.analyse(SHORT, sex="f"), library.RestwellError, "sex"),
        (lambda: library.analyse(SHORT, pdf=SHORT), library.RestwellError, "named twice"),
        (lambda: library.analyse(SHORT, resting=50), TypeError, "'resting'"),
        (lambda: library.read(SHORT, age=50), TypeError, "'age'"),
        (lambda: library.analyse(library.read(SHORT), motion=SHORT), TypeError, "to read"),
    ],
)
def test_a_wrong_call_names_its_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


@pytest.mark.parametrize("own", ["analysis.py", "app.py", "devices/__init__.py"])
def test_a_user_s_own_module_that_hides_ours_is_named(tmp_path, own):
    (tmp_path / own).parent.mkdir(exist_ok=True)
    (tmp_path / own).write_text("import restwell")
    # The installer's Python does not put the script's folder first by itself.
    (script := tmp_path / "study.py").write_text(
        f"import sys; sys.path = {[str(tmp_path)]!a} + sys.path + {[str(ROOT)]!a}; import restwell"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, cwd=tmp_path)
    assert f"{Path(own).parts[0]} hides Restwell's own package" in done.stderr.splitlines()[-1]


def test_the_library_loads_neither_qt_nor_pandas_until_a_frame_is_asked_for():
    code = f"import sys, restwell; restwell.analyse({str(SHORT)!r})"
    code += "; print({'pandas', 'PySide6'} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)
    assert done.stdout == "set()\n", done.stderr
