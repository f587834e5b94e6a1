"""The screens of one measurement, in words. A table's first row is its header."""

from collections.abc import Iterator

from analysis.beats.rhythm import RhythmKind
from analysis.clock import Clock
from analysis.screening.irregular import Episode, IrregularRhythm
from analysis.screening.modes import SMALLEST_MODE_MIN, Histogram
from analysis.screening.origin import RateOrigin
from analysis.screening.pattern import Pattern
from analysis.screening.resting_rate import RateFinding, RestingRate
from analysis.screening.screen import Screening
from analysis.screening.shipped import shipped
from analysis.screening.vocabulary import Certainty, Understood, terms
from app.text.wording import default_wording

Table = list[tuple[str, ...]]
NO_DIAGNOSIS = "These are screens on the intervals between beats. None of them is a diagnosis."
KINDS = {RhythmKind.IRREGULAR: "Irregular rhythm", RhythmKind.ECTOPIC: "Frequent ectopic beats"}
ORIGINS = {
    RateOrigin.BENIGN: "probably benign",
    RateOrigin.UNCLEAR: "of unclear origin",
    RateOrigin.PATHOLOGICAL: "possibly pathological",
}
METRICS = (
    ("Mean waking heart rate, bpm", 0),
    ("Waking over sleeping rate", 2),
    ("Slope in the first half of sleep, bpm an hour", 1),
    ("Slope in the second half, bpm an hour", 1),
)
MOST_EPISODES = 8


def headline(found: Screening) -> str:
    if found.refer:
        return "Refer to a physician"
    if not found.resting.enough_data:
        return "No reason to refer in the rhythm. The resting rate could not be screened"
    return "The screens found no reason to refer"


def understood_line(understood: Understood) -> str:
    """Say in one line what the symptoms, medication and illnesses were taken to mean."""
    counted = [terms()[m.key].label.lower() for m in understood.mentions if m.counts]
    parts = [", ".join(dict.fromkeys(counted))]
    for lead, certainty in (("denied", Certainty.DENIED), ("struck out", Certainty.STRUCK_OUT)):
        keys = (m.key for m in understood.mentions if m.certainty is certainty)
        if left := [terms()[key].label.lower() for key in keys if key not in understood.keys]:
            parts.append(f"{lead}: {', '.join(dict.fromkeys(left))}")
    return "; ".join(filter(None, parts))


def resting_findings(resting: RestingRate) -> Iterator[tuple[str, list[str]]]:
    """Yield each finding with its reasons, or a line that says why there is none."""
    limits = resting.limits
    if not resting.enough_data:
        advice = "Add motion data, or enter sleep or a context named “rest”."
        found = f"{resting.whole.minutes} of the {SMALLEST_MODE_MIN} minutes of rest that it takes"
        yield f"Not enough data: {found}", [advice]
    elif not (resting.bradycardia or resting.tachycardia):
        yield "No bradycardia or tachycardia at rest", []
    for name, past, finding in (
        ("Bradycardia", f"under {limits.slow_bpm:g}", resting.bradycardia),
        ("Tachycardia", f"over {limits.fast_bpm:g}", resting.tachycardia),
    ):
        if finding and finding.judgement.ordinary_sleep:
            suspect = finding.judgement.verdict is RateOrigin.PATHOLOGICAL
            title = "with a symptom that needs a doctor" if suspect else "as in most healthy people"
            yield f"A slow rate in sleep only, {title}", list(_reasons(finding, past))
        elif finding:
            yield f"{name}, {ORIGINS[finding.judgement.verdict]}", list(_reasons(finding, past))


def _reasons(finding: RateFinding, past: str) -> Iterator[str]:
    duration, evidence, judged = default_wording().duration, finding.evidence, finding.judgement
    asleep = f"; {duration(evidence.asleep_min)} of it in sleep" if evidence.asleep_min else ""
    yield f"{duration(finding.minutes)} {past} bpm, around {evidence.median_bpm:.0f}{asleep}."
    yield from (f"Points to a pathological origin: {_inside(r)}." for r in judged.pathological)
    yield from (f"Points to a benign origin: {_inside(reason)}." for reason in judged.benign)
    if judged.verdict is RateOrigin.UNCLEAR and not judged.ordinary_sleep:
        yield "Ask about symptoms, medication and fitness, and enter them."


def _inside(reason: str) -> str:
    return reason[0].lower() + reason[1:].replace(": ", ", ")


def histograms(resting: RestingRate, clock: Clock) -> list[tuple[str, Histogram]]:
    """Return the whole measurement's, and each day's if there are several."""
    days = [(default_wording().range(day, clock), found) for day, found in resting.days]
    return [("Whole measurement", resting.whole), *(days if len(days) > 1 else [])]


def modes_table(resting: RestingRate, shown: list[tuple[str, Histogram]]) -> Table:
    duration, limits = default_wording().duration, resting.limits
    past = f"Under {limits.slow_bpm:g}", f"Over {limits.fast_bpm:g}"
    rows: Table = [("Modes", "At rest", "Centre ± SD, bpm", *past, "Finding")]
    for name, found in shown:
        rows += [
            (
                "" if number else name,
                duration(mode.minutes),
                f"{mode.centre_bpm:.0f} ± {mode.sd_bpm:.1f}",
                f"{mode.slow_pct:.0f} %",
                f"{mode.fast_pct:.0f} %",
                " and ".join(["slow"] * mode.slow + ["fast"] * mode.fast) or "none",
            )
            for number, mode in enumerate(found.modes)
        ] or [(name, duration(found.minutes), "not enough data", "", "", "")]
    return rows


def rhythm_headline(rhythm: IrregularRhythm) -> str:
    notable = (
        (RhythmKind.IRREGULAR, rhythm.burden.irregular),
        (RhythmKind.ECTOPIC, rhythm.burden.ectopic),
    )
    if found := [KINDS[kind].lower() for kind, holds in notable if holds]:
        return f"{' and '.join(found).capitalize()}: an ECG is suggested"
    if rhythm.episodes:
        return "Only brief disturbances, too few to be a finding"
    return "No sustained irregular rhythm or frequent ectopy"


def rhythm_figures(rhythm: IrregularRhythm) -> str:
    duration, early_pct = default_wording().duration, rhythm.premature_pct
    early = (
        ""
        if early_pct is None
        else f"Outside irregular rhythm, {early_pct:.1f} % of the beats came early. "
    )
    return (
        f"Of the readable time, {rhythm.irregular_pct:.1f} % was irregular "
        f"({duration(rhythm.irregular_min)}), and {rhythm.ectopic_pct:.1f} % had frequent ectopic "
        f"beats ({duration(rhythm.ectopic_min)}). {early}Unreadable: {rhythm.unreadable_pct:.0f} %."
    )


def longest_episodes(rhythm: IrregularRhythm) -> list[Episode]:
    return sorted(rhythm.episodes, key=lambda episode: -episode.period.hours)[:MOST_EPISODES]


def episodes_table(rhythm: IrregularRhythm, clock: Clock) -> Table:
    words, count = default_wording(), len(rhythm.episodes)
    title = "Episodes" if count <= MOST_EPISODES else f"The longest of {count} episodes"
    return [
        (title, "Kind", "Length", "Mean rate"),
        *(
            (
                words.range(episode.period, clock),
                KINDS[episode.kind] + ", beside noise" * episode.doubtful,
                words.duration(60 * episode.period.hours),
                f"{episode.mean_hr:.0f} bpm",
            )
            for episode in longest_episodes(rhythm)
        ),
    ]


def metrics_table(pattern: Pattern) -> Table:
    healthy, nights = shipped("healthy-pattern.json"), pattern.nights
    title = f"Mean of {nights} nights" if nights > 1 else "From one night"
    return [
        (title, "Client", "Healthy: median (5th to 95th percentile)"),
        *(
            (name, f"{value:z.{n}f}", f"{middle:z.{n}f} ({low:z.{n}f} to {high:z.{n}f})")
            for (name, n), value, low, middle, high in zip(
                METRICS, pattern.metrics.as_array(), *healthy["metrics"], strict=True
            )
        ),
    ]


def healthy_note() -> str:
    return (
        f"“Healthy” is {shipped('healthy-pattern.json')['people']} people in public recordings "
        "(nsrdb, nsr2db and mmash, from PhysioNet). Nobody rated their stress, so lying outside "
        "their range is no level of stress."
    )
