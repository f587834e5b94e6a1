"""The English in which a light, or a symptom that refers, is stored."""

from analysis.light import Light
from analysis.messages import phrase

SYMPTOM = "symptom:"
# As they are written inside a sentence that is stored, or translated by another process.
LIGHT_NAMES = {
    Light.GREEN: phrase("green"),
    Light.YELLOW: phrase("yellow"),
    Light.RED: phrase("red"),
    Light.GREY: phrase("grey"),
}


def symptom_reason(key: str) -> str:
    from analysis.screening.vocabulary import terms  # slow, and a start may do without

    return phrase("Warning symptom: {symptom}.", symptom=terms()[key].label)
