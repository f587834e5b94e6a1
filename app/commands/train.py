"""Train the questionnaire model, from the practice's measurements or from a folder."""

import argparse
import sys
from dataclasses import asdict, fields
from pathlib import Path

from analysis.screening.questionnaire.settings import (
    DAY_OR_NIGHT,
    FOLDS,
    INPUTS,
    PERIODS,
    TARGETS,
    WINDOWS_MIN,
    Settings,
)
from app.reports.as_json import dump
from app.system.output import STANDARD_OUTPUT, write

PROGRESS_STEP_PCT = 10


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--target",
        required=True,
        type=str.lower,
        help=f"{', '.join(TARGETS)}, {DAY_OR_NIGHT}, or any column of a folder's scores.csv",
    )
    add(
        "--folder",
        type=Path,
        metavar="DIR",
        help="recordings with a scores.csv: person,file,TARGET",
    )
    add("--period", choices=PERIODS, help="night is 00-08 and day 08-24 (default: night)")
    add("--input", choices=INPUTS, help="default: measures")
    add("--window", type=int, choices=WINDOWS_MIN, dest="window_min", help="minutes (default: 5)")
    add("--every", type=int, metavar="MIN", dest="every_min", help="between windows (default: 30)")
    add("--pretrain", action="store_true", help="start from the shipped day-or-night weights")
    add("--hot-spot", action="store_true", help="keep the frequencies that predict well alone")
    add("--search-filter", action="store_true", help="tune the filter on the validation people")
    add("--epochs", type=int, metavar="N", help="default: 25")
    add("--rounds", type=int, metavar="N", help=f"tenths of the people to test (default: {FOLDS})")
    add("--seed", type=int, metavar="N")
    add("--no-store", action="store_true", help="only score it; keep the practice's present model")
    add("--json", metavar="PATH", help="the model's card; - is standard output")


def run(options: argparse.Namespace) -> None:
    from app.practice.training import train_on_folder, train_on_practice
    from app.reports.screening.learned_texts import card_lines
    from app.store.models import save_model
    from app.store.opening import open_database

    given = {field.name: getattr(options, field.name) for field in fields(Settings)}
    settings = Settings(**{name: value for name, value in given.items() if value is not None})
    stores = not options.no_store and settings.target != DAY_OR_NIGHT
    # Opened first, so that a fault in it does not come to light after an hour's training.
    database = open_database() if stores else None
    if options.folder:
        trained = train_on_folder(options.folder, settings, _Progress())
    else:
        trained = train_on_practice(database or open_database(), settings, _Progress())
    for warning in trained.skipped:
        print(f"Warning: {warning}", file=sys.stderr)
    card = trained.model.card
    if database:
        save_model(database, trained.model)
    if options.json:
        write(options.json, dump(asdict(card) | {"beats_chance": card.score.beats_chance}))
    if options.json != STANDARD_OUTPUT:
        stored = f"It is stored in {database.name}." if database else "It is not stored."
        write(STANDARD_OUTPUT, "\n".join([*card_lines(card), stored]) + "\n")


class _Progress:
    def __init__(self) -> None:
        self._told = 0

    def __call__(self, share: float) -> None:
        if (step := int(100 * share / PROGRESS_STEP_PCT)) > self._told:
            self._told = step
            print(f"Training: {step * PROGRESS_STEP_PCT} %", file=sys.stderr, flush=True)
