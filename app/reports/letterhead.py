"""The practice's name, logo, paper and texts, as its reports and its clients' pages have them."""

import base64

from analysis.messages import Joined, phrase
from analysis.protocol.model import Protocol
from app.reports.options import ReportOptions
from app.store import settings
from app.store.database import Database
from app.store.settings import PRACTICE
from app.text.language import current_region
from app.text.own_texts import for_reader, language_remarks
from app.text.wording import Wording, default_wording, parse_wording

LOGO, PAPER, TEXTS = "logo", "paper", "texts"


def letterhead(database: Database, language: str = "") -> ReportOptions:
    """`language` is the reader's, if they have one of their own."""
    return ReportOptions(
        paper=settings.read_setting(database, PAPER) or current_region().paper,
        practice=settings.read_setting(database, PRACTICE),
        logo=base64.b64decode(settings.read_setting(database, LOGO)),
        words=for_reader(practice_words(database), language),
        language=language,
    )


def practice_words(database: Database) -> Wording:
    texts = settings.read_setting(database, TEXTS)
    return parse_wording(texts, phrase("the practice's texts")) if texts else default_wording()


def about_language(database: Database, protocol: Protocol | None, language: str) -> str:
    """Tell the coach where a reader's language and the practice's own texts are at odds."""
    return Joined(language_remarks(practice_words(database), protocol, language), " ")


def save_letterhead(database: Database, practice: str, logo: bytes, paper: str) -> None:
    values = {PRACTICE: practice, LOGO: base64.b64encode(logo).decode(), PAPER: paper}
    settings.write_settings(database, values)
