"""Join the parts of one measurement without doubling a beat."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.recording import Recording

# Less than the shortest beat: the same beat in two files may differ by rounding.
SAME_BEAT_S = 0.2


def join(parts: Sequence[Recording]) -> Recording:
    """Join parts on one clock. Where two cover the same time, the earlier one is kept."""
    ordered = sorted(parts, key=lambda part: (part.start_s, -part.span.end_s))
    first = ordered[0]
    times_s, rr_ms, after_gap = [first.times_s], [first.rr_ms], [first.after_gap]
    end_s, doubled = first.span.end_s, 0
    for part in ordered[1:]:
        fresh = int(np.searchsorted(part.times_s, end_s + SAME_BEAT_S))
        doubled += fresh
        if fresh < len(part.times_s):
            times_s.append(part.times_s[fresh:])
            rr_ms.append(part.rr_ms[fresh:])
            after_gap.append(np.append(True, part.after_gap[fresh + 1 :]))
            end_s = part.span.end_s
    warnings = [warning for part in ordered for warning in part.warnings]
    if doubled:
        warnings.append(f"The files overlap: {doubled:,} intervals were left out as repeats.")
    return replace(
        first,
        times_s=np.concatenate(times_s),
        rr_ms=np.concatenate(rr_ms),
        after_gap=np.concatenate(after_gap),
        simulated=any(part.simulated for part in parts),
        warnings=tuple(dict.fromkeys(warnings)),
    )
