"""Loaders for the public recordings. They are not part of the repository."""

import os
import re
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from analysis.clock import Clock, Period
from analysis.person.profile import Profile
from analysis.recording import Motion, Recording
from devices.timing import times_from_stamps

DATA = Path(os.environ.get("RESTWELL_DATA", Path(__file__).parents[3] / "shared" / "data"))
ABSENT = "the public recordings are absent; RESTWELL_DATA names their folder"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason=ABSENT)

BEAT_LABELS = list("NLRBAaJSVrFejnE/fQ?")
NORMALLY_TIMED = list("NLR")
PACED = {"102", "104", "107", "217"}


@dataclass(frozen=True)
class Labelled:
    """A recording with what its database's authors say of each interval."""

    recording: Recording
    profile: Profile
    normal: np.ndarray
    fibrillation: np.ndarray
    interrupted: np.ndarray


def names(folder, ending):
    return sorted(path.stem for path in (DATA / folder).glob(f"*.{ending}"))


@cache
def annotated(folder, name, ending):
    import wfdb

    marks = wfdb.rdann(str(DATA / folder / name), ending)
    header = (DATA / folder / f"{name}.hea").read_text()
    labels = np.array(marks.symbol)
    rhythm = pd.Series([note if note.startswith("(") else None for note in marks.aux_note]).ffill()
    is_beat = np.isin(labels, BEAT_LABELS)
    normal = np.isin(labels, NORMALLY_TIMED)[is_beat]
    fibrillation = rhythm.fillna("").str.match(r"\(AF(IB|L)").to_numpy(bool)[is_beat]
    # Blocked P waves, flutter waves and unreadable signal between two beats.
    unreadable = (labels == "~") & (marks.subtype == -1)
    interruptions = np.cumsum(np.isin(labels, ["x", "!"]) | unreadable)[is_beat]

    clock_time = re.search(r"(\d+):(\d\d):(\d\d)", header.splitlines()[0])
    start = datetime(2020, 1, 6, *(map(int, clock_time.groups()) if clock_time else [9]))
    start_s = Clock().instant_s(start)
    rr_ms = np.diff(marks.sample[is_beat]) / marks.fs * 1000
    times_s = start_s + marks.sample[is_beat][1:] / marks.fs
    person = re.search(r"#\s*(?:Age:\s*)?(\d+)\s+(?:Sex:\s*)?([MF])?", header)
    age, sex = person.groups() if person else (None, None)
    return Labelled(
        Recording(start_s, times_s, rr_ms, np.zeros(len(rr_ms), bool)),
        Profile(age=age and float(age), sex={"M": "male", "F": "female"}.get(sex)),
        normal=normal[1:] & normal[:-1],
        fibrillation=fibrillation[1:] | fibrillation[:-1],
        interrupted=np.diff(interruptions) > 0,
    )


@cache
def mmash_people():
    return pd.read_csv(DATA / "day/mmash/people.csv", index_col="person")


def mmash_profile(name):
    row = mmash_people().loc[name]
    age = None if np.isnan(row.age) else row.age
    return Profile(age=age, sex="male", height_cm=row.height_cm, weight_kg=row.weight_kg)


def mmash_sleep(name):
    """Return the night by actigraphy, or None where it is not trusted."""
    row = mmash_people().loc[name]
    if not row.sleep_times_trusted:
        return None
    return Period(*(pd.Timestamp(text).timestamp() for text in (row.sleep_start, row.sleep_end)))


@cache
def mmash(name, motion=True):
    from devices.files.measurement import read_measurement

    folder = DATA / "day/mmash" / name
    if motion:
        return read_measurement([folder / "rr.csv.gz"], motion=folder / "motion.csv.gz")
    return replace(mmash(name), motion=None)


@cache
def galaxy(name):
    """Return the strap's beats with the wrist's motion, the profile, and each task's period."""
    from devices.files.motion import motion_from_acceleration

    folder = DATA / "stress/galaxyppg"
    beats = pd.read_csv(folder / name / "PolarH10/IBI.csv")
    stamps_s = beats.phoneTimestamp.to_numpy() / 1000 - 9 * 3600
    rr_ms = beats.duration.to_numpy(float)
    times_s, after_gap = times_from_stamps(np.maximum.accumulate(stamps_s), rr_ms)
    wrist = pd.read_csv(folder / name / "E4/ACC.csv.gz")
    motion: Motion = motion_from_acceleration(
        wrist.timestamp.to_numpy() / 1e6, wrist[["x", "y", "z"]].to_numpy(float)
    )
    events = pd.read_csv(folder / name / "Event.csv").groupby("session").timestamp
    tasks = {task: Period(at.min() / 1000, at.max() / 1000) for task, at in events}
    row = pd.read_csv(folder / "Meta.csv", index_col="UID").loc[name]
    profile = Profile(age=row.AGE, sex={"M": "male", "F": "female"}[row.GENDER])
    return Recording(stamps_s[0], times_s, rr_ms, after_gap, motion=motion), profile, tasks
