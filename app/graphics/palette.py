"""The colours and shapes that the window and the reports share."""

from analysis.body_states.classify import BodyState
from analysis.coaching.scales import Rating
from analysis.days.contexts import BAD_SIGNAL, SLEEP
from analysis.days.moments import MomentKind
from analysis.sleep.hypnogram import Stage
from app.graphics import inks
from app.graphics.inks import ACCENT as ACCENT
from app.graphics.inks import ALARM as ALARM
from app.graphics.inks import ALARM_TINT as ALARM_TINT
from app.graphics.inks import INK as INK
from app.graphics.inks import LIGHT_COLOURS as LIGHT_COLOURS
from app.graphics.inks import LIGHT_SHAPES as LIGHT_SHAPES
from app.graphics.inks import MUTED as MUTED
from app.graphics.inks import NIGHT as NIGHT
from app.graphics.inks import NOTICE as NOTICE
from app.graphics.inks import PANEL as PANEL
from app.graphics.inks import RULE as RULE

# Stress and recovery differ in lightness too, and lie on the blue-orange axis, which the
# colour-blind see.
STATE_COLOURS = {
    BodyState.STRESS: "#f2a074",
    BodyState.RECOVERY: "#1d9483",
    BodyState.EXERCISE: inks.EXERCISE,
    BodyState.LIGHT_ACTIVITY: "#7fb2e5",
    BodyState.OTHER: inks.OTHER,
}
# From the lowest intensity to the highest. The faintest minute is still tall enough to be seen.
BAR_HEIGHTS = (0.2, 1.0)

# For the coach's own contexts, in the order in which they come.
CONTEXT_COLOURS = ("#b07d2b", "#5b9a68", "#4a62c9", "#9a5ba8", "#3f93a8", "#b8607c")
FIXED_CONTEXT_COLOURS = {SLEEP: "#6672b8", BAD_SIGNAL: "#7b848b"}

# From the top of a hypnogram to its bottom.
STAGE_COLOURS = {
    Stage.WAKE: "#f2a074",
    Stage.REM: "#a98bd6",
    Stage.LIGHT: "#7fb2e5",
    Stage.DEEP: "#2c3f96",
}
RATING_COLOURS = {Rating.POOR: "#d98c86", Rating.FAIR: "#f8e7b0", Rating.GOOD: "#8fcfac"}
# Pale enough to write on. They differ in lightness too.
RATING_TINTS = {Rating.POOR: "#f0cfcc", Rating.FAIR: "#fdf6df", Rating.GOOD: "#d3ecde"}
AGE_GROUP = "#4a62c9"
MOMENT_COLOURS = {
    MomentKind.STRESS: "#d9692b",
    MomentKind.RECOVERY: STATE_COLOURS[BodyState.RECOVERY],
    MomentKind.NIGHT_RECOVERY: FIXED_CONTEXT_COLOURS[SLEEP],
}


def context_colour(context: str, contexts: list[str]) -> str:
    turn = CONTEXT_COLOURS[(contexts.index(context) - 1) % len(CONTEXT_COLOURS)]
    return FIXED_CONTEXT_COLOURS.get(context, turn)
