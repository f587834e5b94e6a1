"""Score one day: points, state, reliability, light."""

from dataclasses import dataclass

from analysis.days.names import Variables, with_answers
from analysis.protocol.model import Light, Protocol, State
from analysis.scoring import questionnaire
from analysis.scoring.matrix import Matches, best_state, has_usable_night, match_states
from analysis.scoring.questionnaire import Answers
from analysis.scoring.reliability import Circumstances, Grade, Reliability, rate


@dataclass(frozen=True)
class Score:
    """A day's result.

    Attributes:
        match_pct: That of the chosen state, or the best one if no state was chosen.
        light: The state's own, unless poor reliability turned green to yellow.
    """

    matches: Matches
    state: State
    match_pct: float | None
    reliability: Reliability
    light: Light
    contradictions: tuple[int, ...]


def score_day(
    variables: Variables, circumstances: Circumstances, answers: Answers, protocol: Protocol
) -> Score:
    questionnaire.check_answers(answers, protocol)
    matches = match_states(with_answers(variables, answers), protocol)
    state = protocol.unidentified
    if has_usable_night(variables):
        state = best_state(matches, protocol, questionnaire.ruled_out(answers, protocol))
    if state is protocol.unidentified:
        match_pct = max((pct for pct in matches.pct if pct is not None), default=None)
    else:
        match_pct = matches.pct[state.number - 1]
    green = state.light is Light.GREEN
    reliability = rate(circumstances, match_pct, protocol.reliability, green=green)
    doubted = green and reliability.grade is Grade.POOR
    return Score(
        matches=matches,
        state=state,
        match_pct=match_pct,
        reliability=reliability,
        light=Light.YELLOW if doubted else state.light,
        contradictions=questionnaire.contradictions(answers, state),
    )
