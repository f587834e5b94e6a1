from dataclasses import replace
from importlib.util import find_spec

import numpy as np
import pytest

from analysis.errors import InputError, RestwellError
from analysis.screening.questionnaire import features
from analysis.screening.questionnaire.dataset import Dataset, Example
from analysis.screening.questionnaire.features import cut_windows
from analysis.screening.questionnaire.model import (
    pack,
    predict,
    probabilities,
    shipped_model,
    unpack,
)
from analysis.screening.questionnaire.settings import INPUTS, BeatFilter, Settings
from analysis.screening.questionnaire.training import FILTERS, best_filter, hot_spot, train
from analysis.signals import prepare
from tests.analysis.screening.hearts import fibrillation, steady
from tests.builders import recording_of, sinus

needs_torch = pytest.mark.skipif(
    not (find_spec("torch") and find_spec("sklearn")), reason="training needs the extra `train`"
)
QUICK = Settings("pss", window_min=2, every_min=2, epochs=3)


def signals_of(*parts, start_hour=1):
    return prepare(recording_of(np.concatenate(parts), start_hour))


def person(number, swing_ms):
    rr_ms = sinus(16, 60 + number % 7, swing_ms)
    return signals_of(rr_ms + np.random.default_rng(number).normal(0, 4, len(rr_ms)))


def examples(count=20, planted=True):
    """Where it is planted, those with a high score have little variability."""
    high = np.arange(count) % 2
    varies = 1 - high if planted else np.arange(count) // 2 % 2
    return [
        Example(str(n), cut_windows(person(n, 10 + 40 * varies[n]), 2, 2), 10 + 12 * high[n], False)
        for n in range(count)
    ]


def test_windows_come_every_30_minutes_by_day_and_night_and_avoid_fibrillation():
    signals = signals_of(steady(85, 60), fibrillation(20), steady(75, 60), start_hour=7)
    windows = cut_windows(signals, 5, 30)
    assert ((windows.starts_s - signals.minutes.start_s) // 60).tolist() == [1, 31, 61, 121, 151]
    assert windows.at_night.tolist() == [True, True, False, False, False]
    assert np.bincount(windows.window) == pytest.approx(300, abs=15)


def test_the_filter_drops_what_is_far_from_its_neighbours_pass_by_pass():
    rr_ms = sinus(8, swing_ms=5)
    rr_ms[[100, 200]] = 1300, 1900
    rr_ms[250:253] = 1700, 2300, 1700
    windows = cut_windows(signals_of(rr_ms), 5, 30)

    def long_ones(*rule):
        return [rr for rr in windows.filtered(BeatFilter(*rule)).rr_ms if rr > 1200]

    assert long_ones(50, 1) == [1300, 1700, 2300, 1700]
    assert long_ones(20, 1) == [1700, 1700]
    assert long_ones(20, 5) == []


def test_the_three_inputs_of_a_known_heart():
    windows = cut_windows(signals_of(sinus(40, 60, swing_ms=40, breaths_per_min=15)), 5, 30)
    differences, spectrum, measures = (
        features.inputs_of(windows, kind)[0] for kind in ("differences", "spectrum", "measures")
    )
    assert differences == pytest.approx(np.diff(windows.rr_ms[:50]))
    assert features.SPECTRUM_HZ[spectrum.argmax()] == pytest.approx(0.25)
    mean, sd, of_means, of_sds, rmssd, pnn50, _, _, low, high, total, ratio = np.expm1(measures)
    assert (mean, sd, of_sds, rmssd, pnn50) == pytest.approx((1000, 28.3, 28.3, 40, 50), rel=0.03)
    assert (high, total) == pytest.approx((800, 800), rel=0.05)  # a sine's variance
    assert max(of_means, low, ratio) < 5


def test_the_periodogram_is_scipys():
    from scipy.signal import lombscargle

    rr_ms = np.random.default_rng(1).normal(900, 60, 300)
    times_s, hz = np.cumsum(rr_ms) / 1000, features.SPECTRUM_HZ
    theirs = lombscargle(times_s, rr_ms - rr_ms.mean(), 2 * np.pi * hz) * 2 * rr_ms.mean() / 1000
    assert features.density(times_s, rr_ms, hz) == pytest.approx(theirs, rel=0.01)


def test_the_hot_spot_keeps_the_frequencies_that_tell():
    labels, rows = np.arange(400) % 2, np.random.default_rng(1).normal(size=(400, 100))
    rows[:, 40:50] += 2 * labels[:, None]
    assert hot_spot(rows, labels).tolist() == list(range(40, 50))


@needs_torch
def test_the_search_picks_the_filter_that_serves_the_validation_people():
    labels, people = np.arange(200) % 2, np.arange(200) // 10
    rows = {rule: np.random.default_rng(n).normal(size=(200, 3)) for n, rule in enumerate(FILTERS)}
    rows[FILTERS[7]][:160, 0] += 2 * labels[:160]
    rows[FILTERS[3]][:120, 0] += 9 * labels[:120]  # tells only in the training people
    data = Dataset(rows, labels, people, people, None)
    assert best_filter(data, people < 12, (people >= 12) & (people < 16)) == FILTERS[7]


@needs_torch
@pytest.mark.parametrize("kind", INPUTS)
def test_numpy_predicts_as_pytorch_does(kind):
    import torch

    from analysis.screening.questionnaire.descent import Network

    model, network = shipped_model(kind), Network()
    network.load_state_dict({name: torch.tensor(array) for name, array in model.weights.items()})
    rows = np.random.default_rng(1).normal(size=(30, features.LENGTHS[kind]))
    theirs = torch.sigmoid(network(torch.tensor(rows, dtype=torch.float32))).detach().numpy()
    assert theirs.std() > 0.001
    assert probabilities(model.weights, rows) == pytest.approx(theirs, abs=1e-5)
    assert not model.card.simulated


@needs_torch
def test_a_planted_signal_is_learned_and_predicted_for_strangers():
    told = []
    model = unpack(pack(train(examples(), QUICK, "a test", told.append)))
    assert (model.card.cut, model.card.score.people) == (16, 20)
    assert min(model.card.score.accuracy_pct, model.card.baseline.accuracy_pct) > 85
    assert [predict(model, person(99, swing_ms)).high for swing_ms in (10, 50)] == [True, False]
    assert (
        predict(model, signals_of(sinus(30), start_hour=12)).withheld == "not enough data by night"
    )
    assert told == sorted(told)
    assert told[-1] > 0.95


@needs_torch
def test_a_model_without_a_signal_predicts_nothing():
    model = train(examples(planted=False), QUICK, "a test", lambda _: None)
    found = predict(model, person(99, 10))
    assert (found.high, found.withheld) == (None, "no better than chance")


@needs_torch
def test_the_options_work_together_and_a_seed_gives_the_same_weights():
    settings = replace(QUICK, input="spectrum", epochs=1, rounds=1, hot_spot=True)
    plain, again = (train(examples(10), settings, "", lambda _: None) for _ in range(2))
    full = train(
        examples(10), replace(settings, pretrain=True, search_filter=True), "", lambda _: None
    )
    name = "lstm.weight_hh_l0"
    shipped = shipped_model("spectrum").weights[name]
    assert (plain.weights[name] == again.weights[name]).all()
    assert (
        np.abs(full.weights[name] - shipped).max()
        < 0.03
        < np.abs(plain.weights[name] - shipped).max()
    )
    assert np.isclose(features.SPECTRUM_HZ[full.scaling.columns], 0.25).any()  # the breath
    assert len(full.scaling.columns) < 100


def test_a_model_of_simulated_people_never_speaks_of_a_real_one(demo_signals):
    model = shipped_model("demo")
    assert predict(model, demo_signals).high is not None
    real = replace(demo_signals, recording=replace(demo_signals.recording, simulated=False))
    assert predict(model, real).high is None


def test_what_cannot_be_trained_on_is_refused_with_the_cause():
    ten = examples(10)
    for given, cause in (
        (ten[:9], "at least 10 people.*there are 9"),
        ([replace(one, score=12) for one in ten], "10 low and 0 high"),
        ([replace(ten[0], simulated=True), *ten[1:]], "Simulated and real"),
    ):
        with pytest.raises(InputError, match=cause):
            train(given, QUICK, "", lambda _: None)
    with pytest.raises(InputError, match="needs the spectrum"):
        Settings("pss", hot_spot=True)
    with pytest.raises(RestwellError, match="damaged"):
        unpack(pack(shipped_model("demo"))[:5000])
