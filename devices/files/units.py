"""The unit of a column of intervals, and the rate of a column of samples."""

import re
from collections.abc import Iterable

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.blocks import by_rows, total
from analysis.messages import Joined, phrase
from devices.files.source import Source

Preview = tuple[tuple[str, ...], ...]

USUAL_MS = (250, 2500)
USUAL_BPM = (25, 250)
FILLERS_MS = (10004, 50000, 65535)
MS_IN = {"ms": 1.0, "s": 1000.0, "us": 1e-3}
# Counts of samples can look like the milliseconds of a fast heart, but none stays so fast so long.
SUSPECT_MS, FAST_MS, LONGEST_FAST_MS = 330, 500, 4 * 3_600_000
# At 500 Hz, a heart that rests at 50 bpm passes for one at 100.
BRISK_MS = 600
UNITS = (
    ("ms", phrase("milliseconds")),
    ("s", phrase("seconds")),
    ("samples", phrase("samples of an ECG")),
)
# By the unit that the user chose.
_NOT_INTERVALS = {
    "ms": phrase("its values (around {median:g}) are not beat-to-beat intervals in milliseconds"),
    "s": phrase("its values (around {median:g}) are not beat-to-beat intervals in seconds"),
    "samples": phrase(
        "its values (around {median:g}) are not beat-to-beat intervals in samples of an ECG"
    ),
}
MAY_BE_SAMPLES = phrase("{doubt}. If they count samples, say so (--unit samples)")
WHICH_RATE = phrase("how many samples a second were taken?")
USUAL_HZ = (25, 64, 100, 125, 128, 130, 200, 250, 256, 360, 500, 512, 1000, 1024)
STATED_RATE = re.compile(
    r"(?<![\d.,])(\d{2,5}(?:[.,]\d+)?)[ _]?(?:hz|hertz)(?![a-z])"
    r"|(?:sampl\w+[ _]?(?:rate|frequency)|\bfs\b)\D{1,12}(\d{2,5}(?:\.\d+)?)"
    r"|\bs ?/ ?(\d{3,4})\b|\b1 ?/ ?(\d{3,4})(?:th)? ?s(?:ec(?:ond)?s?)?\b",
    re.IGNORECASE,
)


def usual(values: Floats) -> float:
    """Return the median. A recorder that lay unworn writes more fillers than beats."""
    positive = values[(values > 0) & ~np.isin(values, FILLERS_MS)]
    if not positive.size:
        return 0.0
    return float(np.quantile(positive, 0.5, method="lower", overwrite_input=True))


def like_intervals(values: Floats) -> bool:
    """Tell whether values could be intervals in seconds or milliseconds."""
    median = usual(values)
    fits = any(USUAL_MS[0] <= median * scale <= USUAL_MS[1] for scale in (1, 1000))
    return fits and (values < 0).sum() <= max(1, 0.02 * len(values))


def guessed_ms(values: Floats) -> Floats:
    """Convert values in seconds. Any others stay as they are."""
    return _scaled(values, 1000) if usual(values) * 1000 <= USUAL_MS[1] else values


def _scaled(values: Floats, scale: float) -> Floats:
    """Values that this leaves as they are, such as whole milliseconds, are not copied."""
    scaled = by_rows(lambda rows: np.round(values[rows] * scale, 6), len(values))
    return values if np.array_equal(scaled, values) else scaled


def not_intervals(values: Floats, unit: str | None = None) -> str:
    cause = _NOT_INTERVALS.get(unit or "") or phrase(
        "its values (around {median:g}) are not beat-to-beat intervals in milliseconds or seconds"
    )
    return cause.filled(median=float(np.median(values)))


def like_flags(values: Floats) -> bool:
    """Tell whether values would be whole seconds, as no heart's intervals are."""
    return 0 < usual(values) * 1000 <= USUAL_MS[1] and not (values % 1).any()


def like_heart_rates(values: Floats) -> bool:
    return USUAL_BPM[0] <= usual(values) < USUAL_BPM[1] and not (values < 0).any()


def as_milliseconds(
    source: Source,
    values: Floats,
    stated: str | None = None,
    preview: Preview = (),
    doubt: str = "",
    *,
    title: str = "",
) -> Floats:
    """Convert intervals by the user's word, the column's name or their median, in that order.

    Args:
        doubt: A reason not to trust the median.
        title: The text above the values, which may give the rate of their samples.
    """
    median, chosen = usual(values), source.choice("unit")
    if chosen == "samples" or (stated == "samples" and not chosen):
        scale = 1000 / sample_rate_hz(source, title, preview)
    elif chosen in MS_IN:
        scale = MS_IN[chosen]
    elif stated == "us" or not like_intervals(values):
        scale = MS_IN.get(stated or "", 1.0)
    else:
        scale = 1.0 if median >= USUAL_MS[0] else 1000.0
        if stated not in MS_IN:
            _check_guess(source, values if scale == 1 else values * scale, scale, preview, doubt)
    rr_ms = _scaled(values, scale)
    if not USUAL_MS[0] <= median * scale <= USUAL_MS[1] or not like_intervals(rr_ms):
        raise source.no_beats(not_intervals(values, chosen))
    in_s, in_ms = _count_usual(values, 1000), _count_usual(values, 1)
    if min(in_s, in_ms) > max(3, 0.1 * len(values)):
        raise source.error(phrase("some of its intervals are in seconds and some in milliseconds"))
    return rr_ms


def _count_usual(values: Floats, scale: float) -> float:
    def is_usual(rows: slice) -> Bools:
        rr_ms = values[rows] * scale
        return (rr_ms >= USUAL_MS[0]) & (rr_ms <= USUAL_MS[1])

    return total(is_usual, len(values))


def _check_guess(source: Source, rr_ms: Floats, scale: float, preview: Preview, doubt: str) -> None:
    median = usual(rr_ms)
    if scale == 1 and median < (FAST_MS if (rr_ms[:100] % 1).any() else BRISK_MS):
        too_fast = phrase(
            "as milliseconds, its values mean a heart rate around {bpm:.0f}", bpm=60_000 / median
        )
        if median < SUSPECT_MS or (median < FAST_MS and median * len(rr_ms) > LONGEST_FAST_MS):
            doubt = doubt or too_fast
        elif not doubt:
            source.warn(MAY_BE_SAMPLES.filled(doubt=too_fast))
    if doubt:
        question = phrase("{doubt}. What is their unit?", doubt=doubt)
        raise source.question("unit", question, UNITS, preview)


def may_be_samples(warnings: Iterable[str]) -> bool:
    return any(MAY_BE_SAMPLES.filled(doubt="") in warning for warning in warnings)


def sample_rate_hz(
    source: Source, title: str, preview: Preview = (), why: str = "", *, question: str = WHICH_RATE
) -> float:
    """Return the rate that the user, a title line or the file's name gives, or else ask.

    Args:
        why: Goes before the question.
    """
    stated_rates = {
        "".join(rate)
        for line in (*title.split("\n"), source.file_name)
        if not re.search(r"filter|notch|pass|mains", line, re.IGNORECASE)
        for rate in STATED_RATE.findall(line)
    }
    answer = source.choice("rate") or (stated_rates.pop() if len(stated_rates) == 1 else "")
    if re.fullmatch(r"[1-9]\d{0,4}([.,]\d+)?", answer):
        return float(answer.replace(",", "."))
    options = [(str(hz), phrase("{rate} Hz", rate=hz)) for hz in USUAL_HZ]
    raise source.question("rate", Joined([why, question], ""), options, preview)
