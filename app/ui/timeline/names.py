"""How a context is named at the head of a lane, a row or a button."""

from analysis.days.contexts import context_label
from analysis.messages import Message
from app.text.language import translate


def context_title(context: str) -> str:
    label = context_label(context)
    name = translate(label) if isinstance(label, Message) else label.capitalize()
    return name[:1].upper() + name[1:]
