"""Make the files of `resources/screening/` anew: `python -m tests.validation.rebuild`."""

import json
from pathlib import Path

import numpy as np

import resources
from analysis.beats.irregularity import MEASURES
from analysis.screening.knowledge_file import write_base
from analysis.screening.pattern import find_pattern
from analysis.screening.shipped import FORMAT
from tests.analysis.screening.cohorts import rated_cohort
from tests.validation import rhythm_model
from tests.validation.test_assessment import assessed

FOLDER = Path(resources.__file__).parent / "screening"
DEMO_PEOPLE = 45
SPREAD = (0.05, 0.5, 0.95)
PHYSIONET = "From PhysioNet: Goldberger et al., Circulation 101(23):e215, 2000."


def rhythm():
    weights, bias = rhythm_model.fit(rhythm_model.records())
    card = {
        "what": "A logistic regression that tells fibrillation from other rhythms, by the minute.",
        "fitted_to": "afdb (Moody and Mark 1983), mitdb (Moody and Mark 2001), nsrdb (MIT-BIH), "
        f"nsr2db (Stein and Goldsmith), chf2db (Goldsmith), mmash (Rossi et al. 2020). {PHYSIONET}",
        "records": len(rhythm_model.records()),
        "limits": "No diagnosis. It has seen no fibrillation from a strap or an optical sensor.",
        "scores": "docs/validation.md",
    }
    return {"card": card, "measures": MEASURES, "weights": _short(weights), "bias": _short(bias)}


def healthy_pattern():
    results = [result for group in ("nsrdb", "nsr2db", "mmash") for result in assessed(group)]
    patterns = [pattern for result in results if (pattern := find_pattern(result))]
    curves, metrics = [p.curve for p in patterns], [p.metrics.as_array() for p in patterns]
    card = {
        "what": "The 5th, 50th and 95th percentile of healthy people's 24-hour patterns.",
        "fitted_to": "nsrdb (MIT-BIH, ODC-By), nsr2db (Stein and Goldsmith, ODC-By) and mmash "
        f"(Rossi et al. 2020, ODbL 1.0), with detected nights. {PHYSIONET}",
        "limits": "Nobody rated their stress. Mostly young men and older people, one day each.",
    }
    return {
        "card": card,
        "people": len(patterns),
        "curve": _short(np.quantile(curves, SPREAD, axis=0)),
        "metrics": _short(np.quantile(metrics, SPREAD, axis=0)),
    }


def demo_ratings():
    return write_base(rated_cohort(DEMO_PEOPLE))


def _short(values):
    return np.round(values, 3).tolist()


def _write(name, content):
    lines = (
        f' "{key}": {json.dumps(value, indent=2 if key == "card" else None)}'
        for key, value in {"format": FORMAT, **content}.items()
    )
    (FOLDER / name).write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    _write("rhythm.json", rhythm())
    _write("healthy-pattern.json", healthy_pattern())
    (FOLDER / "simulated-ratings.json").write_text(demo_ratings(), encoding="utf-8")
