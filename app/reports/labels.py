"""The names of lights and contexts, as the reports write them in the reader's language."""

from analysis.days.contexts import context_label
from analysis.messages import Message
from analysis.protocol.model import Light
from app.text.language import in_a_sentence, translate
from app.text.wording import default_wording


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, this keeps the capitals that a language has further on."""
    translated = translate(text)
    return translated[:1].upper() + translated[1:]


def context_title(context: str) -> str:
    label = context_label(context)
    return capitalised(label) if isinstance(label, Message) else label.capitalize()


def light_in_a_sentence(light: Light) -> str:
    return in_a_sentence(default_wording()(f"light.{light}"))
