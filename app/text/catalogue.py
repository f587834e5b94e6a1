"""Collect all English texts into the template that translators start from.

Run `python -m app.text.catalogue` after adding or changing a text.
"""

import io
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import write_po

from analysis.messages import BLANK, english
from analysis.protocol.parsing import default_protocol
from analysis.screening.vocabulary import terms
from app.text.own_texts import messages_in
from app.text.wording import OF_THE_LOCALE, default_wording

ROOT = Path(__file__).parents[2]
TEMPLATE = ROOT / "resources/locales/restwell.pot"
PACKAGES = ("app", "devices", "restwell")
CLAUSES = "Goes into a sentence, such as “The light is {light} because {reason}.”"  # untranslated
KEYWORDS = {"tr": None, "phrase": None, "tr_n": (1, 2), "phrase_n": (1, 2)}


def collect() -> Catalog:
    catalogue = Catalog(project="Restwell", fuzzy=False, header_comment="")

    def add(
        text: str | tuple[str, ...], place: str, note: str = "", context: str | None = None
    ) -> None:
        entry = catalogue.add(
            text, locations=[(place, 0)], context=context, auto_comments=[note] * bool(note)
        )
        entry.flags = {"python-brace-format"} if BLANK.search("".join(text)) else set()

    for package in PACKAGES:
        for name, _, text, *_ in extract_from_dir(ROOT / package, keywords=KEYWORDS):
            path = Path(name).as_posix()
            is_clause = path.startswith("reports/plain/") and text[0][0].islower()
            add(
                text if isinstance(text, str) else text[:2],
                f"{package}/{path}",
                CLAUSES * is_clause,
            )
    for code, entry in english().items():
        add(
            entry if isinstance(entry, str) else tuple(entry), "resources/texts/findings.toml", code
        )
    for key, text in default_wording().texts.items():
        if key not in OF_THE_LOCALE:
            add(text, "resources/texts/en.toml", context=key)
    for night, name in ((True, "default"), (False, "working-day")):
        for own in messages_in(default_protocol(night)):
            add(own.template, f"resources/protocols/{name}.toml")
    for term in terms().values():
        add(term.label, "resources/screening/vocabulary.toml")
    return catalogue


def template_text() -> str:
    """Return the file without line numbers or a date, so that it changes only with a text."""
    write_po(
        buffer := io.BytesIO(),
        collect(),
        width=100,
        omit_header=True,
        sort_output=True,
        include_lineno=False,
    )
    header = (  # untranslated
        'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n'
    )
    return header + buffer.getvalue().decode()


if __name__ == "__main__":
    TEMPLATE.write_text(template_text(), encoding="utf-8", newline="\n")
