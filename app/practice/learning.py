"""What the practice has learned from ratings and scores, applied to one measurement."""

from contextlib import suppress
from dataclasses import dataclass

from analysis.assessment import Assessment
from analysis.errors import RestwellError
from analysis.screening.levels import Levels, estimate_levels
from analysis.screening.pattern import find_pattern
from analysis.screening.questionnaire.model import unpack
from analysis.screening.questionnaire.prediction import Prediction, predict
from app.store import ratings
from app.store.database import Database
from app.store.errors import StoreError
from app.store.measurements import Stored
from app.store.models import packed_models
from app.store.scores import ScoreSheet, list_sheets


@dataclass(frozen=True, eq=False)
class Learned:
    """Of simulated people for a simulated measurement, and of real ones for a real one.

    Attributes:
        rating: The clinician's own, of this measurement.
        problems: Why a stored model could not be used.
    """

    rating: int | None
    levels: Levels
    sheets: tuple[ScoreSheet, ...]
    predictions: tuple[Prediction, ...]
    problems: tuple[str, ...]


def learned_for(database: Database, stored: Stored, assessment: Assessment) -> Learned:
    """The pattern's models are fitted here, so they always have the latest ratings."""
    pattern, simulated = find_pattern(assessment), assessment.simulated
    with suppress(StoreError):  # a full disk must not keep the results from being read
        ratings.refresh_pattern(database, stored.id, pattern)
    base = ratings.knowledge_base(database, simulated=simulated)
    predictions, problems = [], []
    for packed in packed_models(database, simulated=simulated):
        try:
            predictions.append(predict(unpack(packed), assessment.signals))
        except RestwellError as error:
            problems.append(str(error))
    return Learned(
        rating=ratings.load_rating(database, stored.id),
        levels=estimate_levels(base, pattern, ratings.code_of(stored.client_id)),
        sheets=tuple(list_sheets(database, stored.client_id)),
        predictions=tuple(predictions),
        problems=tuple(problems),
    )
