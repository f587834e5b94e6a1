"""The texts that a client reads, and numbers and times in their words."""

import math
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from importlib.resources import files

from analysis.clock import Clock, Period
from analysis.scoring.reliability import Reliability


@dataclass(frozen=True)
class Wording:
    """Texts by key, such as `report.title`."""

    texts: Mapping[str, str]

    def __call__(self, key: str, **values: object) -> str:
        return self.texts[key].format(**values)

    def number(self, value: float | None, unit: str = "", decimals: int = 0) -> str:
        if value is None or math.isnan(value):
            return self("value.unknown")
        if isinstance(value, bool):
            return self("value.yes" if value else "value.no")
        digits = f"{value:z.{decimals}f}".replace(".", self("value.decimal_mark"))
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

    def clock(self, moment: datetime) -> str:
        return self._time("clock", moment)

    def clock_range(self, period: Period, clock: Clock) -> str:
        start, end = (self.clock(clock.local(s)) for s in (period.start_s, period.end_s))
        return self("time.range", start=start, end=end)

    def range(self, period: Period, clock: Clock) -> str:
        start, end = (
            f"{self.day(moment)} {self.clock(moment)}"
            for moment in (clock.local(period.start_s), clock.local(period.end_s))
        )
        return self("time.range", start=start, end=end)

    def dates(self, period: Period, clock: Clock) -> str:
        start, end = (self.date(clock.local(s)) for s in (period.start_s, period.end_s))
        return start if start == end else self("time.range", start=start, end=end)

    def reliability(self, reliability: Reliability) -> str:
        grade = self(f"grade.{reliability.grade}")
        return self("report.reliability", grade=grade, score=self.number(reliability.score))

    def _time(self, key: str, moment: datetime) -> str:
        return self(
            f"time.{key}",
            weekday=self("time.weekdays").split()[moment.weekday()],
            month=self("time.months").split()[moment.month - 1],
            day=moment.day,
            year=moment.year,
            hour=f"{moment.hour:02}",
            minute=f"{moment.minute:02}",
        )


@cache
def default_wording() -> Wording:
    tables = tomllib.loads((files("resources") / "texts/en.toml").read_text(encoding="utf-8"))
    del tables["format"]
    return Wording(
        {f"{name}.{key}": text for name, table in tables.items() for key, text in table.items()}
    )
