"""Train the sleep models: `python -m app.training.sleep DATA_FOLDER`."""

import argparse
import sys
from collections.abc import Sequence
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import resources
from analysis.errors import InputError, RestwellError
from analysis.sleep.hypnogram import STAGES
from analysis.sleep.training.agreement import Agreement
from analysis.sleep.training.held_out import by_person, causal_stages, held_out, offline_stages
from analysis.sleep.weights import CAUSAL_FILE, OFFLINE_FILE, write_weights
from app.training.sleep_data import read_nights

SEED = 1
MODELS = ("causal", "offline")


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m app.training.sleep", description=__doc__)
    parser.add_argument("data", type=Path, help="holds sleep/slpdb and sleep/sleep-accel")
    parser.add_argument(
        "--out",
        type=Path,
        default=Path(resources.__file__).parent / "models",
        help="the folder for the weights (default: that of the shipped ones)",
    )
    parser.add_argument("--seed", type=int, default=SEED)
    parser.add_argument("--only", choices=MODELS, help="train just this model")
    parser.add_argument("--no-scores", action="store_true", help="skip the held-out scores")
    options = parser.parse_args(arguments)
    try:
        _train(options)
    except (RestwellError, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    return 0


def _train(options: argparse.Namespace) -> None:
    if options.seed < 0:
        raise InputError(f"The seed must be 0 or more, not {options.seed}.")
    nights = read_nights(options.data)
    if find_spec("torch") is None:
        raise RestwellError('Training needs PyTorch: pip install ".[train]"')
    import torch

    from analysis.sleep.training.fit_causal import fit_causal
    from analysis.sleep.training.fit_offline import fit_offline

    # More threads add up in another order, and the same seed would give other weights.
    torch.set_num_threads(1)
    options.out.mkdir(parents=True, exist_ok=True)
    for model, file_name, fit, estimate in (
        ("causal", CAUSAL_FILE, partial(fit_causal, seed=options.seed), causal_stages),
        ("offline", OFFLINE_FILE, partial(fit_offline, seed=options.seed), offline_stages),
    ):
        if options.only not in (None, model):
            continue
        weights = fit(nights)
        with (options.out / file_name).open("wb") as file:
            write_weights(file, weights)
        print(f"Wrote {options.out / file_name}, trained on {len(nights)} nights.", flush=True)
        if not options.no_scores:
            for name, found in held_out(nights, by_person(nights), fit, estimate).items():
                print(_described(f"{model}, {name}", found), flush=True)


def _described(title: str, found: Agreement) -> str:
    lines = [
        f"\n{title}, people held out: kappa {found.kappa:.3f}, sleep/wake kappa "
        f"{found.sleep_wake_kappa:.3f}, {found.unknown} epochs unknown",
        f"{'true':<6}" + "".join(f"{stage.key:>7}" for stage in STAGES),
    ]
    for stage, row in zip(STAGES, found.confusion, strict=True):
        lines.append(f"{stage.key:<6}" + "".join(f"{count:>7}" for count in row))
    return "\n".join(lines)


if __name__ == "__main__":
    sys.exit(main())
