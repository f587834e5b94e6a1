"""Fit the weights of the irregular-rhythm detector to the public recordings."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import pandas as pd

from analysis.arrays import ratio, running_mean, sum_by
from analysis.beats.cleaning import clean_beats
from analysis.beats.irregularity import LEVEL_BEATS, IrregularityFeatures, irregularity_features
from analysis.beats.rhythm import can_be_judged, irregular_minutes
from analysis.minutes.table import tabulate
from tests.builders import recording_of
from tests.validation import datasets
from tests.validation.datasets import DATA, PACED, annotated, names

FOLDS = 5
# So that no one person decides: the most that their minutes with and without it weigh.
MOST_MINUTES = {True: 100, False: 600}
# Few of these people have the narrow fibrillation of a fast or a medicated heart.
NARROWED = 0.6
SAME_PERSON = {"202": "201"}


@dataclass(frozen=True)
class Record:
    group: str
    name: str
    found: IrregularityFeatures
    usable: np.ndarray
    fibrillation_share: np.ndarray
    narrowed: "Record | None"


@cache
def afdb():
    """Return, by name, the recording and whether each interval is in fibrillation."""
    changes = pd.read_csv(DATA / "beats/afdb/rhythms.csv", dtype={"record": str})
    records = {}
    for name, rows in changes.groupby("record"):
        recording = recording_of(pd.read_csv(DATA / f"beats/afdb/{name}.csv.gz").rr_ms)
        row = np.searchsorted(rows.from_s, recording.times_s - recording.start_s) - 1
        records[name] = recording, (rows.rhythm == "AFIB").to_numpy()[row.clip(0)]
    return records


@cache
def records():
    found = [_record("afdb", name, *labelled) for name, labelled in afdb().items()]
    for folder, ending in (
        ("beats/mitdb", "atr"),
        ("day/nsrdb", "atr"),
        ("day/nsr2db", "ecg"),
        ("day/chf2db", "ecg"),
    ):
        for name in sorted(set(names(folder, ending)) - PACED):
            one = annotated(folder, name, ending)
            found.append(_record(folder.split("/")[1], name, one.recording, one.fibrillation))
    for name in datasets.mmash_people().index:
        recording = datasets.mmash(name)
        found.append(_record("mmash", name, recording, np.zeros(len(recording.rr_ms), bool)))
    return found


def _record(group, name, recording, fibrillation, narrow=True):
    beats = clean_beats(recording)
    minutes = tabulate(recording, beats)
    row, count = ((beats.times_s - minutes.start_s) // 60).astype(int), len(minutes)
    share = ratio(sum_by(row, fibrillation * beats.rr_ms, count), sum_by(row, beats.rr_ms, count))
    narrowed = None
    if narrow and fibrillation.any():
        size = np.log(recording.rr_ms.clip(1))
        level = running_mean(size, LEVEL_BEATS, LEVEL_BEATS)
        calmer = replace(recording, rr_ms=np.exp(level + NARROWED * (size - level)))
        narrowed = _record(group, name, calmer, fibrillation, narrow=False)
    found = irregularity_features(beats, minutes.start_s, count)
    return Record(group, name, found, minutes.usable, share, narrowed)


def fit(chosen):
    """Return the weights and the bias, from the minutes that are wholly one thing or the other."""
    from sklearn.linear_model import LogisticRegression

    parts = [(r, label) for r in chosen for label in (False, True)]
    parts += [(r.narrowed, True) for r in chosen if r.narrowed]
    measures, labels, weights = [], [], []
    for record, label in parts:
        pure = can_be_judged(record.found) & (np.abs(record.fibrillation_share - label) < 0.01)
        measures.append(record.found.measures[pure])
        labels += [label] * pure.sum()
        weights += [min(1, MOST_MINUTES[label] / max(pure.sum(), 1))] * pure.sum()
    measures = np.vstack(measures)
    mean, spread = measures.mean(axis=0), measures.std(axis=0)
    model = LogisticRegression(C=0.1, max_iter=500).fit((measures - mean) / spread, labels, weights)
    slopes = model.coef_[0] / spread
    return slopes, float(model.intercept_[0] - slopes @ mean)


@cache
def held_out():
    """Return each record with the minutes that a fit without its person calls irregular."""
    people = [SAME_PERSON.get(record.name, record.name) for record in records()]
    folds = [list(dict.fromkeys(people)).index(person) % FOLDS for person in people]
    placed = list(zip(records(), folds, strict=True))
    models = [fit([r for r, fold in placed if fold != left_out]) for left_out in range(FOLDS)]
    return [(r, irregular_minutes(r.found, r.usable, *models[fold])) for r, fold in placed]
