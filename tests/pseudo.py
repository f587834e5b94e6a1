"""A language with no Latin letter, so that any English which shows has escaped translation."""

import io
import re
import string

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from analysis.messages import BLANK
from app.text.catalogue import TEMPLATE

CYRILLIC = "абцдефгхийклмнопярстувшжыз"
LETTERS = str.maketrans(string.ascii_letters, CYRILLIC + CYRILLIC.upper())
# Names, addresses and codes, which no language changes.
NO_WORDS = re.compile(
    r"\S*[/\\]\S*|[\w*-]*\.[a-z][\w-]+|--[\w-]+|\b[0-9a-f]{8,}\b|Restwell|Letter|UTC"
)


def garbled(text):
    parts = re.split(r"(\{\w+(?:!r)?(?::[^{}]*)?\}|%\(\w+\)[rs]|%[rs])", text)
    return "".join(
        p
        if BLANK.fullmatch(p) or (p[:1] == "%" and len(p) > 1 and p[1] in "(rs")
        else p.translate(LETTERS)
        for p in parts
    )


def write_language(path):
    """Translate the committed template, so that a text which is missing there stays English."""
    language = Catalog(locale="uk", fuzzy=False)
    for entry in read_po(io.BytesIO(TEMPLATE.read_bytes())):
        if entry.pluralizable:
            forms = (*entry.id, entry.id[1])
            language.add(entry.id, tuple(map(garbled, forms)))
        elif entry.id:
            language.add(entry.id, garbled(entry.id), context=entry.context)
    with path.open("wb") as file:
        write_po(file, language)
    return path


def escaped(texts, *allowed):
    """Return the texts that have an English word."""
    latin = {text: set(re.findall("[A-Za-z]{2,}", NO_WORDS.sub("", text))) for text in texts}
    spared = set(re.findall("[A-Za-z]{2,}", " ".join(allowed)))
    return sorted(text for text, words in latin.items() if words - spared)
