"""Join the parts of one measurement without doubling a beat."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.messages import phrase_n
from analysis.recording import Motion, Recording
from devices.timing import LONGEST_BEAT_S, elapsed_s

# Less than the shortest beat: the same beat in two files may differ by rounding.
SAME_BEAT_S = 0.2
# Another file fills a hole only if it is this long, so that the two do not take turns.
SHORTEST_HOLE_S = 30.0


def join(parts: Sequence[Recording]) -> Recording:
    """Join parts on one clock. Where two cover the same time, the one listed first is kept."""
    if len(parts) == 1:
        return parts[0]
    kept: list[tuple[Recording, Bools]] = []
    covered: list[tuple[Floats, Floats]] = []
    for part in parts:
        fresh = np.ones(len(part.rr_ms), dtype=bool)
        begins_s = part.times_s - elapsed_s(part.rr_ms)
        for from_s, to_s in covered:
            if from_s.size and from_s[0] < part.span.end_s and to_s[-1] > begins_s[0]:
                fresh &= ~_overlaps(begins_s, part.times_s, from_s, to_s)
        # A pulse sensor worn beside a strap would only add doubt to its holes.
        beside_strap = part.optical and any(not other.optical for other, _ in kept)
        if fresh.any() and not (beside_strap and fresh.mean() < 0.5):
            kept.append((part, fresh))
            beats = fresh & (part.times_s - begins_s <= LONGEST_BEAT_S)
            covered.append(_stretches(begins_s[beats], part.times_s[beats]))
    times_s = np.concatenate([part.times_s[fresh] for part, fresh in kept])
    order = np.argsort(times_s, kind="stable")
    # Numbered with a hole between the parts, so that only true neighbours differ by 1.
    firsts = np.cumsum([0, *(len(fresh) + 1 for _, fresh in kept)])
    number = np.concatenate(
        [n + np.flatnonzero(f) for n, (_, f) in zip(firsts, kept, strict=False)]
    )
    after_gap = np.concatenate([part.after_gap[fresh] for part, fresh in kept])[order]
    after_gap[1:] |= np.diff(number[order]) != 1
    warnings = [warning for part in parts for warning in part.warnings]
    if doubled := sum(len(part.rr_ms) for part in parts) - len(times_s):
        warnings.append(
            phrase_n(
                "The files overlap: {count:,} interval was left out as a repeat.",
                "The files overlap: {count:,} intervals were left out as repeats.",
                doubled,
            )
        )
    return replace(
        parts[0],
        start_s=min(part.start_s for part, _ in kept),
        times_s=times_s[order],
        rr_ms=np.concatenate([part.rr_ms[fresh] for part, fresh in kept])[order],
        after_gap=after_gap,
        optical=any(part.optical for part, _ in kept),
        simulated=any(part.simulated for part in parts),
        warnings=tuple(dict.fromkeys(warnings)),
    )


def join_motion(parts: Sequence[Motion]) -> Motion | None:
    """Join motion. Counts and acceleration have different scales, so the longer kind is taken."""
    filled = [part for part in parts if part.times_s.size]
    if len(filled) < 2:
        return filled[0] if filled else None
    in_g = sum(np.ptp(part.times_s) * (1 if part.in_g else -1) for part in filled) >= 0
    same = [part for part in filled if part.in_g == in_g] or filled
    times_s, first = np.unique(np.concatenate([part.times_s for part in same]), return_index=True)
    return Motion(times_s, np.concatenate([part.amount for part in same])[first], same[0].in_g)


def _stretches(begins_s: Floats, ends_s: Floats) -> tuple[Floats, Floats]:
    holes = np.flatnonzero(begins_s[1:] - ends_s[:-1] >= SHORTEST_HOLE_S)
    return np.append(begins_s[:1], begins_s[holes + 1]), np.append(ends_s[holes], ends_s[-1:])


def _overlaps(begins_s: Floats, ends_s: Floats, from_s: Floats, to_s: Floats) -> Bools:
    middles_s = (begins_s + ends_s) / 2
    inside_s = np.minimum(begins_s + SAME_BEAT_S, middles_s)
    following = np.append(from_s, np.inf)[np.searchsorted(to_s, inside_s)]
    overlaps: Bools = following <= np.maximum(ends_s - SAME_BEAT_S, middles_s)
    return overlaps
