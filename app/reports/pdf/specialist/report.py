"""The order of the specialist report, and its parts that are plain facts."""

from collections.abc import Iterator, Sequence

import numpy as np
from reportlab.platypus import Flowable, Spacer

from analysis.assessment import Assessment
from analysis.beats.cleaning import Flag
from analysis.screening.screen import screen
from analysis.screening.vocabulary import understand
from app.reports.hand_edits import hand_edits
from app.reports.options import ReportOptions
from app.reports.pdf import style
from app.reports.pdf.document import PageLayout
from app.reports.pdf.screening import screening_section
from app.reports.pdf.specialist import physiology, results
from app.reports.pdf.style import grid, paragraphs, text
from app.reports.screening import texts
from app.reports.screening.learned import LearnedResults
from app.text.wording import default_wording

TITLE = "Specialist report"
FLAGS = {
    Flag.ECTOPIC: "ectopic or the pause after",
    Flag.MISSED: "missed beats or pauses",
    Flag.EXTRA: "split by a false beat",
    Flag.NOISE: "amid noise",
    Flag.IMPOSSIBLE: "fillers or impossible",
    Flag.IRREGULAR: "in or beside a disturbed rhythm",
    Flag.MARKED: "marked as bad by hand",
}


def specialist_pdf(
    assessment: Assessment,
    options: ReportOptions | None = None,
    learned: LearnedResults | None = None,
) -> bytes:
    """`learned` is what the practice's own models say, where there is a practice."""
    name = assessment.person.profile.name
    sheet = PageLayout(options or ReportOptions(), assessment.simulated, name, assessment.protocol)
    return sheet.build(TITLE, _story(assessment, sheet, learned))


def _story(
    assessment: Assessment, sheet: PageLayout, learned: LearnedResults | None
) -> Iterator[Flowable]:
    words = default_wording()
    yield text(TITLE, style.TITLE)
    dates = words.dates(assessment.span, assessment.clock)
    yield text(" · ".join(filter(None, (sheet.name, dates))), style.SUBTITLE)
    yield Spacer(0, 8)
    if (screening := screen(assessment)).refer:
        reasons = (text(reason, style.BODY) for reason in screening.reasons_to_refer)
        yield style.alert([text(texts.headline(screening), style.ALERT), *reasons], sheet.width)
        yield Spacer(0, 8)
    yield _facts(list(_profile(assessment, sheet)), sheet)
    yield from results.days(assessment, sheet.width)
    yield from results.matches(assessment, sheet.width)
    yield from results.answers(assessment, sheet.width)
    yield from physiology.nights(assessment, sheet.width)
    yield from physiology.hrv(assessment, sheet.width)
    yield text("Signal quality", style.HEADING)
    yield _facts(list(_signal(assessment)), sheet)
    yield from screening_section(assessment, sheet.width, learned)
    for title, lines in (
        ("Warnings", assessment.warnings),
        ("Edits by hand", list(hand_edits(assessment))),
    ):
        yield text(title, style.HEADING)
        yield from (text(line, style.CELL) for line in lines or ["None."])
    if sheet.options.notes.strip():
        yield text("Notes", style.HEADING)
        yield from paragraphs(sheet.options.notes)


def _facts(facts: Sequence[tuple[str, str]], sheet: PageLayout) -> Flowable:
    rows = [[text(name, style.NOTE), text(value, style.CELL)] for name, value in facts]
    tight = [(f"{side}PADDING", (0, 0), (-1, -1), 1) for side in ("TOP", "BOTTOM")]
    return grid(rows, [78, sheet.width - 78], *tight, splitInRow=1)


def _profile(assessment: Assessment, sheet: PageLayout) -> Iterator[tuple[str, str]]:
    person, profile = assessment.person, assessment.person.profile

    def marked(name: str, said: str, mark: str = "estimated") -> str:
        return f"{said} ({mark})" if name in person.estimated else said

    body = [
        profile.sex or "sex not stated",
        marked("age", f"{person.age:.0f} years", "assumed"),
        marked("height_cm", f"{person.height_cm:.0f} cm", "assumed"),
        marked("weight_kg", f"{person.weight_kg:g} kg", "assumed"),
    ]
    if profile.height_cm and profile.weight_kg:
        body.append(f"BMI {profile.weight_kg / (profile.height_cm / 100) ** 2:.1f}")
    if profile.activity_class is not None:
        body.append(f"activity class {profile.activity_class:g}")
    if profile.smoker is not None:
        body.append("smokes" if profile.smoker else "does not smoke")
    yield "Profile", ", ".join(body)
    if person.is_minor:
        yield "Under 18", "The formulas and bands are for adults."
    source = f"from {person.borrowed.source}" if person.borrowed else "estimated"
    heart = (
        marked("resting_hr", f"resting rate {person.resting_hr:.0f}", source),
        marked("max_hr", f"maximum {person.max_hr:.0f}"),
        marked("vo2max", f"VO2max {person.vo2max:.0f} ml/kg/min"),
    )
    yield "Heart", ", ".join(heart)
    yield "Contact", sheet.options.contact or "none given"
    for name in ("illnesses", "medication", "symptoms"):
        yield name.capitalize(), ", ".join(getattr(profile, name)) or "nothing entered"
    if understood := texts.understood_line(understand(profile)):
        yield "Understood as", understood


def _signal(assessment: Assessment) -> Iterator[tuple[str, str]]:
    recording, minutes, words = (
        assessment.signals.recording,
        assessment.timeline.minutes,
        default_wording(),
    )
    sensor = "optical sensor" if recording.optical else "beat-to-beat intervals"
    yield (
        "Recording",
        (
            f"{words.range(assessment.span, assessment.clock)}, "
            f"{words.duration(60 * assessment.span.hours)}; "
            f"{sensor}; {'with' if recording.motion else 'without'} motion"
        ),
    )
    yield (
        "Artefacts",
        (
            f"{assessment.artefact_pct:.1f} % of the time; "
            f"{words.duration(float((~minutes.usable).sum()))} unusable"
        ),
    )
    yield (
        "Lost beats",
        f"{words.number(assessment.lost_beats_pct, '%', 1)} of the usable time has no beat",
    )
    counts = np.bincount(assessment.signals.beats.flags, minlength=max(Flag) + 1)
    flagged = [f"{counts[flag]:,} {name}" for flag, name in FLAGS.items() if counts[flag]]
    yield "Intervals", f"{counts.sum():,}, of which flagged: {'; '.join(flagged) or 'none'}"
