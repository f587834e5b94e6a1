import numpy as np

from analysis.arrays import known_mean, previous
from analysis.beats.cleaning import clean_beats
from analysis.signals import prepare
from tests.validation.datasets import PACED, annotated, names, needs_data

pytestmark = needs_data


def rmssd(rr_ms, paired):
    return np.sqrt(np.mean(np.diff(rr_ms, prepend=0)[paired] ** 2))


def errors_pct(strict):
    """Return, by record, how far RMSSD after cleaning is from that of the normal beats."""
    errors = {}
    for name in sorted(set(names("beats/mitdb", "atr")) - PACED):
        record = annotated("beats/mitdb", name, "atr")
        rr_ms = record.recording.rr_ms
        counted = ~record.fibrillation & ~previous(record.fibrillation)
        normal = record.normal & ~(record.interrupted & strict)
        reference = normal & previous(normal) & counted
        if reference.sum() >= 100:
            ours = rmssd(rr_ms, clean_beats(record.recording).paired & counted)
            errors[name] = abs(100 * ours / rmssd(rr_ms, reference) - 100)
    return errors


def test_rmssd_after_cleaning_is_near_that_of_the_beats_labelled_normal(figure):
    order = sorted(set(names("beats/mitdb", "atr")) - PACED)
    for strict in (False, True):
        errors = errors_pct(strict)
        for part, chosen in (("all", order), ("used", order[::2]), ("held out", order[1::2])):
            found = np.array([errors[name] for name in chosen if name in errors])
            figure(
                f"mitdb, strict={strict}, {part}: median {np.median(found):.1f} %, "
                f"{(found < 20).sum()} of {len(found)} within 20 %"
            )
        figure(f"beyond 20 %: {[name for name, error in errors.items() if error >= 20]}")
        assert np.median(list(errors.values())) < 5
        assert np.mean(np.array(list(errors.values())) < 20) >= 0.8


def test_the_minutes_of_the_whole_analysis_keep_that_accuracy(figure):
    """The rhythm screen comes after cleaning, and takes out what it finds irregular."""
    errors = []
    for name in sorted(set(names("beats/mitdb", "atr")) - PACED):
        record = annotated("beats/mitdb", name, "atr")
        normal = record.normal & ~record.interrupted & ~record.fibrillation
        if (reference := normal & previous(normal)).sum() >= 100:
            shown = prepare(record.recording).minutes.rmssd_ms
            ours = np.sqrt(known_mean(shown**2) or np.inf)
            errors.append(abs(100 * ours / rmssd(record.recording.rr_ms, reference) - 100))
    within = sum(error < 20 for error in errors)
    figure(f"minutes: median {np.median(errors):.1f} %, {within} of {len(errors)} within 20 %")
    assert np.median(errors) < 5
    assert within >= 0.8 * len(errors)


def test_clean_healthy_nights_keep_their_rmssd(figure):
    """A night is the six slowest hours; its clean 5-minute windows have only normal beats."""
    losses = []
    for name in names("day/nsrdb", "atr"):
        record = annotated("day/nsrdb", name, "atr")
        rr_ms, beats = record.recording.rr_ms, clean_beats(record.recording)
        window = ((beats.times_s - beats.times_s[0]) // 300).astype(int)
        mean_ms = np.bincount(window, rr_ms.clip(max=1500)) / np.bincount(window).clip(min=1)
        first = np.convolve(mean_ms, np.ones(72), "valid").argmax()
        # The labels pass over missed beats, which show as an interval of twice the usual.
        faulty = ~record.normal | (rr_ms > 1.7 * mean_ms[window])
        clean = np.setdiff1d(np.arange(first, first + 72), window[faulty])
        pairs = [(window == w) & previous(window == w) for w in clean if (window == w).sum() > 99]
        before = np.mean([rmssd(rr_ms, paired) for paired in pairs])
        after = np.mean([rmssd(rr_ms, paired & beats.paired) for paired in pairs])
        losses.append(100 - 100 * after / before)
    figure(f"nsrdb nights lose {np.median(losses):.1f} % (median), {max(losses):.1f} % at most")
    assert max(losses) < 3
