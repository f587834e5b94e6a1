"""Score the questionnaire model on the public recordings, which takes a while.

    python -m tests.validation.questionnaire [--ship] [NAME ...]

With `--ship`, the day-or-night runs and the demo's replace the weights in `resources/models/`.
"""

import argparse
from datetime import datetime
from functools import cache
from pathlib import Path

import pandas as pd

import resources
from analysis.errors import RecordingError
from analysis.screening.questionnaire.dataset import Example
from analysis.screening.questionnaire.features import cut_windows
from analysis.screening.questionnaire.model import pack
from analysis.screening.questionnaire.settings import DAY_OR_NIGHT, INPUTS, Settings
from analysis.screening.questionnaire.training import train
from analysis.signals import prepare
from devices.files.measurement import read_measurement
from devices.simulator.cohort import cohort
from tests.validation import datasets
from tests.validation.datasets import DATA, annotated, names

MODELS = Path(resources.__file__).parent / "models"
CLOCKED = "nsrdb (MIT-BIH, ODC-By) and mmash (Rossi et al. 2020, ODbL 1.0), from PhysioNet"


def clocked(_):
    for name in names("day/nsrdb", "atr"):
        yield name, annotated("day/nsrdb", name, "atr").recording, 0
    for name in datasets.mmash_people().index:
        yield name, datasets.mmash(name), 0


def mmash(target):
    for name, score in datasets.mmash_people()[target].dropna().items():
        yield name, datasets.mmash(name), score


def patients(_):
    for row in pd.read_csv(DATA / "stress/hrv-acc/subjects.csv").itertuples():
        path, start = DATA / f"stress/hrv-acc/rr/{row.subject}.csv.gz", f"2020-01-06T{row.start}"
        recording = read_measurement([path], start=datetime.fromisoformat(start))
        yield row.subject, recording, row.group != "control"


def stress_predict(target):
    answers = pd.read_csv(DATA / "stress/stress-predict/questionnaires.csv", index_col="subject")
    column = {"pss": "pss_item_sum", "stai_state": "stai_items_1_20"}[target]
    for name, score in answers[answers.when == "before"][column].dropna().items():
        yield name, _pulse(name), score


@cache
def _pulse(name):
    path = DATA / f"stress/stress-predict/{name}/BVP.csv.gz"
    return read_measurement([path], start=datetime(2020, 1, 6, 12))


def simulated(_):
    for number, person in enumerate(cohort(40)):
        yield str(number), person.recording, person.pss


# An hour or two holds few windows at one every 30 minutes, so there they follow each other.
SHORT = {"period": "day", "every_min": 5}
PULSE = {"period": "day", "every_min": 2, "window_min": 2}
RUNS = {
    **{kind: (clocked, Settings(DAY_OR_NIGHT, input=kind)) for kind in INPUTS},
    "demo": (simulated, Settings("pss")),
    "hrv-acc": (patients, Settings("patient", **SHORT)),
    "hrv-acc-pretrained": (patients, Settings("patient", pretrain=True, **SHORT)),
    "hrv-acc-searched": (
        patients,
        Settings("patient", input="spectrum", hot_spot=True, search_filter=True, period="day"),
    ),
    "stress-predict-pss": (stress_predict, Settings("pss", **PULSE)),
    "stress-predict-stai": (stress_predict, Settings("stai_state", **PULSE)),
    "mmash-stai-night": (mmash, Settings("stai_state")),
    "mmash-stai-day": (mmash, Settings("stai_state", period="day")),
}


def examples(load, settings):
    found = []
    for person, recording, score in load(settings.target):
        try:
            windows = cut_windows(prepare(recording), settings.window_min, settings.every_min)
        except RecordingError:
            continue
        found.append(Example(person, windows, float(score), recording.simulated))
    return found


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("runs", nargs="*", metavar="NAME", help=", ".join(RUNS))
    parser.add_argument("--ship", action="store_true")
    options = parser.parse_args()
    for name in options.runs or RUNS:
        load, settings = RUNS[name]
        source = {clocked: CLOCKED, simulated: "a made-up cohort"}.get(load, name)
        model = train(examples(load, settings), settings, source, lambda _: None)
        print(f"{name}, {model.card.windows} windows", flush=True)
        for score in ("score", "baseline", "window_score", "window_baseline"):
            print(f"  {score}: {getattr(model.card, score)}", flush=True)
        if options.ship and load in (clocked, simulated):
            (MODELS / f"questionnaire-{name}.npz").write_bytes(pack(model))


if __name__ == "__main__":
    main()
