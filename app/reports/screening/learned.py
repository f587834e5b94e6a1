"""What a practice's own models say of one measurement."""

from dataclasses import dataclass

from analysis.screening.levels import Levels
from analysis.screening.questionnaire.model import Prediction
from app.store.scores import ScoreForm


@dataclass(frozen=True, eq=False)
class LearnedResults:
    """Of simulated people for a simulated measurement, and of real ones for a real one.

    Attributes:
        rating: The clinician's own, of this measurement.
        problems: Why a stored model could not be used.
    """

    rating: int | None
    levels: Levels
    sheets: tuple[ScoreForm, ...]
    predictions: tuple[Prediction, ...]
    problems: tuple[str, ...]
