"""The training code, on made-up nights. Nothing that is fitted here is shipped."""

import io
from dataclasses import replace

import numpy as np
import pytest

from analysis.sleep.hypnogram import Hypnogram, Stage
from analysis.sleep.offline.network import scores
from analysis.sleep.training.agreement import agreement
from analysis.sleep.training.held_out import by_person, causal_stages, held_out, offline_stages
from analysis.sleep.training.nights import ScoredNight
from analysis.sleep.weights import read_weights, write_weights
from app.training.sleep import main
from tests.builders import recording_of, sinus

NO_TORCH = "training needs PyTorch, which is in the extra `train`"
HEARTS = {Stage.WAKE: (80, 8), Stage.LIGHT: (60, 30), Stage.DEEP: (52, 60), Stage.REM: (69, 16)}


def made_up_night(person):
    stages = np.random.default_rng(person).permutation([*HEARTS] * 2)
    recording = recording_of(np.concatenate([sinus(12, *HEARTS[stage]) for stage in stages]))
    truth = Hypnogram(recording.start_s, np.repeat(stages, 24).astype(np.uint8))
    return ScoredNight("made up", str(person), truth, recording)


def test_kappa_agrees_with_a_worked_example():
    truth = np.repeat([1, 1, 2, 2, 3, 0, 4], [20, 5, 10, 15, 10, 7, 3])
    estimate = np.repeat([1, 2, 1, 2, 2, 1, 0], [20, 5, 10, 15, 10, 7, 3])
    found = agreement([truth], [estimate])
    assert found.unknown == 3
    assert found.kappa == pytest.approx((35 / 60 - 1500 / 3600) / (1 - 1500 / 3600))
    assert found.sleep_wake_kappa == pytest.approx((45 / 60 - 0.5) / 0.5)


def test_no_one_is_scored_by_a_model_that_saw_them():
    first = made_up_night(0)
    nights = [replace(first, person=person) for person in "aabcdeffg"]
    scored = []

    def estimate(night, seen):
        assert seen
        assert night.person not in seen
        scored.append(night.person)
        return night.truth.stages

    held_out(nights, by_person(nights), lambda some: {night.person for night in some}, estimate)
    assert sorted(scored) == list("aabcdeffg")


def test_numpy_runs_the_network_that_torch_trains():
    torch = pytest.importorskip("torch", reason=NO_TORCH)
    from analysis.sleep.training.fit_offline import exported, forward, new_network

    torch.manual_seed(0)
    networks, features = [new_network(9).eval() for _ in range(2)], torch.randn(1, 9, 70)
    expected = sum(forward(network, features)[0].detach().numpy().T for network in networks) / 2
    found = scores(features[0].numpy().T, exported(networks))
    np.testing.assert_allclose(found, expected, atol=1e-4)


@pytest.mark.parametrize("model", ["causal", "offline"])
def test_training_learns_and_repeats_itself(model):
    pytest.importorskip("torch", reason=NO_TORCH).set_num_threads(1)
    from analysis.sleep.training.fit_causal import fit_causal
    from analysis.sleep.training.fit_offline import fit_offline

    *nights, unseen = map(made_up_night, range(5))
    files = [io.BytesIO(), io.BytesIO()]
    for file in files:
        fitted = fit_causal(nights, 3, 150) if model == "causal" else fit_offline(nights, 3, 1, 30)
        write_weights(file, fitted)
    assert files[0].getvalue() == files[1].getvalue()
    weights = read_weights(io.BytesIO(files[0].getvalue()), model)
    estimate = (causal_stages if model == "causal" else offline_stages)(unseen, weights)
    assert agreement([unseen.truth.stages], [estimate]).kappa > 0.6


def test_the_command_names_missing_data(tmp_path, capsys):
    assert main([str(tmp_path), "--only", "markers", "--out", str(tmp_path / "out")]) == 1
    assert "people.csv" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
