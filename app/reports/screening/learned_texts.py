"""What the learned models say, always beside how well they did on people they never saw."""

from collections.abc import Iterator, Sequence

from analysis.screening.level_models import LEVELS
from analysis.screening.levels import FEWEST_PEOPLE_A_LEVEL, Levels
from analysis.screening.questionnaire.dataset import FEWEST_PEOPLE
from analysis.screening.questionnaire.model import ModelCard, Prediction
from analysis.screening.questionnaire.settings import DAY_OR_NIGHT, TARGETS, label_of
from app.reports.screening.learned import LearnedResults
from app.reports.screening.texts import Table
from app.store.scores import NEAR_DAYS, ScoreForm

NO_MODEL = (
    f"No model has been trained, so nothing is predicted. It takes at least {FEWEST_PEOPLE} "
    f"clients with a score within {NEAR_DAYS} days of a measurement, and usually far more to "
    "beat chance."
)
SIMULATED = "These models learned from simulated people. Their scores say nothing about real ones."


def base_line(levels: Levels) -> str:
    counts = ", ".join(
        f"{n} {x.lower()}" for n, x in zip(levels.people_by_level, LEVELS, strict=True)
    )
    if levels.estimates:
        return f"People in the knowledge base: {counts}. The client's own ratings are left out."
    return (
        f"No level yet. It takes {FEWEST_PEOPLE_A_LEVEL} rated people at each level, and there are "
        f"{counts}. Rate measurements, or import a knowledge base."
    )


def estimates(levels: Levels) -> Iterator[tuple[str, list[str]]]:
    for found in levels.estimates:
        if found.level is None:
            yield f"{found.model}: no level, {found.detail}", [f"{found.score}."]
        else:
            said = f"{found.model}: {LEVELS[found.level].lower()} stress"
            yield said, [f"{found.detail.capitalize()}.", f"{found.score}."]


def prediction_title(found: Prediction) -> str:
    card = found.card
    if found.high is None:
        said = f"no prediction, {found.withheld}"
    elif card.cut is None:
        said = f"predicted {'yes' if found.high else 'no'}"
    else:
        said = "predicted " + (
            f"high (over {card.cut:g})" if found.high else f"low (up to {card.cut:g})"
        )
    return f"{_subject(card)}: {said}"


def prediction_lines(found: Prediction, learned: LearnedResults) -> list[str]:
    lines = card_lines(found.card)[1:]
    if found.high is not None and any(
        found.card.settings.target in s.scores for s in learned.sheets
    ):
        lines.append(
            "If this client's own scores were in the training, this is no independent check."
        )
    return lines


def card_lines(card: ModelCard) -> list[str]:
    settings, rule = card.settings, card.beat_filter
    options = ["pre-trained"] * settings.pretrain + ["hot spot"] * settings.hot_spot
    verdict = (
        "beats chance" if card.score.beats_chance else "is no better than chance, and is silent"
    )
    return [
        f"{_subject(card)}: the model {verdict}.",
        f"{card.score}. A logistic regression gets {card.baseline.accuracy_pct:.0f} %.",
        f"Trained on {card.windows:,} windows of {settings.window_min} min from {card.source}"
        f"{' (simulated)' * card.simulated}: {', '.join([settings.input, *options])}, filter "
        f"{rule.limit_pct:g} % {rule.passes} times.",
    ]


def _subject(card: ModelCard) -> str:
    if card.settings.target == DAY_OR_NIGHT:
        return "Day or night"
    return f"{label_of(card.settings.target)}, by {card.settings.period}"


def score_forms_table(sheets: Sequence[ScoreForm]) -> Table:
    def said(key: str, value: float) -> str:
        shown = ("no", "yes")[int(value)] if TARGETS[key].yes_or_no else f"{value:g}"
        return f"{TARGETS[key].label}: {shown}"

    return [
        ("Date", "Scores and answers"),
        *(
            (str(s.day), " · ".join(said(key, s.scores[key]) for key in TARGETS if key in s.scores))
            for s in sheets
        ),
    ]
