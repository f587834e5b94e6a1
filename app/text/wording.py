"""The texts that a client reads, and numbers and times in their words."""

from __future__ import annotations

import datetime as dt
import math
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING

from analysis.clock import Clock, Period
from analysis.errors import RestwellError
from analysis.messages import Message, phrase, phrase_n
from app.text.figures import with_local_figures
from app.text.language import KEYED, SOURCE, current, current_region, in_a_sentence, translate

if TYPE_CHECKING:  # these load the analysis, which the window's first paint does without
    from analysis.protocol.model import Light
    from analysis.scoring.reliability import Reliability
    from analysis.scoring.score import Score

FORMAT = 1
BLANK = re.compile(r"\{(\w+)\}")
CASED_BLANK = re.compile(r"\{(\w+)(:lower)?\}")  # as a translation may have it
WORD_COUNTS = {"time.weekdays": 7, "time.months": 12}
# Other languages take these from Babel.
OF_THE_LOCALE = (*WORD_COUNTS, "value.decimal_mark", "form.language")
# The fields that a region shows in its own way, unless the practice has changed the text.
SKELETONS = {"day": "EEE d MMM", "date": "d MMM y", "month": "MMM y", "clock": "HH:mm"}
WITH_TIMES = {
    "problem.time",
    *(f"influences.{part}" for part in ("morning", "afternoon", "evening", "night")),
}
# A practice's file may still have these, though nothing shows them.
RETIRED = ("report.unsure", "day.stages")
# A practice's file may be a copy of older texts. With these words, one is no longer true.
OUTDATED = {
    "day.energy": "in the time with a signal",  # untranslated
    **dict.fromkeys(("well.active", "try.move"), "light activity counted at half"),  # untranslated
}


class WordingError(RestwellError):
    """A file of texts cannot be used."""


@dataclass(frozen=True)
class Wording:
    """Texts by key, such as `report.title`. With `daytime`, `daytime.report_title` stands in.

    An `unspoken` wording gives messages, for a reader whose language is not known yet.
    """

    texts: Mapping[str, str]
    daytime: bool = False
    unspoken: bool = False

    def __call__(self, key: str, **values: object) -> str:
        """A text that the practice has changed is in no catalogue, and so stays as it is."""
        language = current()
        if self.daytime and (other := f"daytime.{key.replace('.', '_')}") in self.texts:
            key = other
        if self.unspoken:
            return Message(self.texts[key], values, KEYED + key)
        text = language.word(self.texts[key], key)
        if key in WITH_TIMES and not self._changed(key):
            text = with_local_figures(text)
        return CASED_BLANK.sub(lambda blank: _said(values[blank[1]], blank[2]), text)

    def context(self, name: str) -> str:
        return self(f"context.{name}") if self.texts.get(f"context.{name}") else name.capitalize()

    def amount(self, value: float | None, unit: str) -> str:
        """Return a figure in `h`, `min`, `%`, or a unit that the texts name."""
        if unit in ("h", "min"):
            return self.duration(60 * value if value and unit == "h" else value)
        return self.number(value, self("unit.percent" if unit == "%" else f"unit.{unit}"))

    def verdict(self, light: Light, state_name: str) -> str:
        return self("report.verdict", light=self(f"light.{light}"), state=state_name)

    def number(self, value: float | None, unit: str = "", decimals: int = 0) -> str:
        if value is None or math.isnan(value):
            return self("value.unknown")
        if isinstance(value, bool):
            return self("value.yes" if value else "value.no")
        spec, mark = f"z.{decimals}f", self._own("value.decimal_mark")
        digits = format(value, spec).replace(".", mark) if mark else current().number(value, spec)
        return f"{digits}\N{NO-BREAK SPACE}{unit}" if unit else digits

    def duration(self, minutes: float | None) -> str:
        if minutes is None:
            return self("value.unknown")
        hours, rest = divmod(round(minutes), 60)
        key = "minutes" if not hours else "hours_minutes" if rest else "hours"
        return self(f"time.{key}", hours=hours, minutes=rest)

    def day(self, moment: datetime) -> str:
        return self._time("day", moment)

    def date(self, moment: datetime) -> str:
        return self._time("date", moment)

    def month(self, day: dt.date) -> str:
        return self._time("month", datetime(day.year, day.month, 1))

    def clock(self, moment: datetime) -> str:
        return self._time("clock", moment)

    def hour(self, moment: datetime) -> str:
        """For an axis, where a 12-hour clock has no room for the minutes of a full hour."""
        if moment.minute or not current_region().twelve_hours or self._changed("time.clock"):
            return self.clock(moment)
        return current().moment(moment, "HH")

    def on_day(self, moment: datetime, times: str) -> str:
        """Put the day first. Where it ends in a figure, as Mar 2 does, a comma parts the two."""
        day = self.day(moment)
        return f"{day}{',' * (day[-1:].isdigit() and bool(current_region()))} {times}"

    def clock_range(self, period: Period, clock: Clock) -> str:
        start, end = (self.clock(clock.local(s)) for s in (period.start_s, period.end_s))
        return self("time.range", start=start, end=end)

    def range(self, period: Period, clock: Clock) -> str:
        start, end = (
            self.on_day(moment, self.clock(moment))
            for moment in (clock.local(period.start_s), clock.local(period.end_s))
        )
        return self("time.range", start=start, end=end)

    def dates(self, period: Period, clock: Clock) -> str:
        start, end = (self.date(clock.local(s)) for s in (period.start_s, period.end_s))
        return start if start == end else self("time.range", start=start, end=end)

    def state_name(self, score: Score) -> str:
        """Return the headline that goes with the light: the state's name, unless that misleads."""
        return translate(score.feedback.headline)

    def reliability(self, reliability: Reliability) -> str:
        grade = self(f"grade.{reliability.grade}")
        return self("report.reliability", grade=grade, score=self.number(reliability.score))

    def _own(self, key: str) -> str | None:
        """Return a text that Babel knows for other languages, if it holds all the same."""
        plain = current().code == SOURCE and not current_region()
        return self.texts[key] if plain or self._changed(key) else None

    def _changed(self, key: str) -> bool:
        return self.texts[key] != default_wording().texts[key]

    def _name(self, key: str, index: int, moment: datetime, pattern: str) -> str:
        return (
            names.split()[index] if (names := self._own(key)) else current().moment(moment, pattern)
        )

    def _time(self, key: str, moment: datetime) -> str:
        keys = (f"time.{key}", *(() if key == "clock" else WORD_COUNTS))
        if current_region() and not any(map(self._changed, keys)):
            return current().moment(moment, SKELETONS[key])
        if key == "clock":
            return self("time.clock", hour=f"{moment.hour:02}", minute=f"{moment.minute:02}")
        return self(
            f"time.{key}",
            weekday=self._name("time.weekdays", moment.weekday(), moment, "EEE"),
            month=self._name("time.months", moment.month - 1, moment, "MMM"),
            day=moment.day,
            year=moment.year,
        )


def _said(value: object, lower: str | None) -> str:
    if lower and isinstance(value, str):
        return in_a_sentence(value)
    return current().number(value) if isinstance(value, float) else translate(value)


def default_texts() -> str:
    return (files("resources") / "texts/en.toml").read_text(encoding="utf-8")


@cache
def default_wording() -> Wording:
    return Wording(_texts(default_texts(), phrase("the default texts")))


def parse_wording(text: str, name: str) -> Wording:
    """Lay a practice's own texts over the default ones. `name` is what errors call them."""
    own, default = _texts(text, name), default_wording().texts
    own = {key: wording for key, wording in own.items() if key not in RETIRED}
    own = {
        key: text for key, text in own.items() if key not in OUTDATED or OUTDATED[key] not in text
    }
    for key, wording in own.items():
        if key not in default and not key.startswith("context."):
            raise WordingError(
                phrase("Cannot use {name}: there is no text named {key}.", name=name, key=key)
            )
        if unknown := set(BLANK.findall(wording)) - set(BLANK.findall(default.get(key, ""))):
            blank = f"{{{min(unknown)}}}"
            raise WordingError(
                phrase(
                    "Cannot use {name}: {key} has no {blank} to fill in.",
                    name=name,
                    key=key,
                    blank=blank,
                )
            )
        if key in WORD_COUNTS and len(wording.split()) != WORD_COUNTS[key]:
            raise WordingError(
                phrase_n(
                    "Cannot use {name}: {key} needs {count} word.",
                    "Cannot use {name}: {key} needs {count} words.",
                    WORD_COUNTS[key],
                    name=name,
                    key=key,
                )
            )
    return Wording({**default, **own})


def _texts(text: str, name: str) -> dict[str, str]:
    try:
        tables = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise WordingError(
            phrase("Cannot use {name}: it is not valid TOML. {error}", name=name, error=error)
        ) from None
    if tables.pop("format", None) != FORMAT:
        raise WordingError(
            phrase(
                "Cannot use {name}: it must begin with format = {format}.", name=name, format=FORMAT
            )
        )
    for title, table in tables.items():
        if not isinstance(table, dict) or not all(isinstance(t, str) for t in table.values()):
            raise WordingError(
                phrase(
                    "Cannot use {name}: {title} must be a table of texts in quotes.",
                    name=name,
                    title=title,
                )
            )
    return {f"{title}.{key}": t for title, table in tables.items() for key, t in table.items()}
