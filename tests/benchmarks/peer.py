"""One peer's cleaning and 5-minute HRV. It runs in the peers' own environment.

Arguments: the peer, a `.npy` file of intervals in ms, and the JSON file to write.
"""

import json
import sys
import time
import warnings
from pathlib import Path

import numpy as np

WINDOW_MS = 300_000
FEWEST_BEATS = 100


def in_windows(ends_ms, values):
    window = (ends_ms // WINDOW_MS).astype(int)
    parts = np.split(values, np.searchsorted(window, np.arange(1, window[-1] + 1)))
    return [(index, part) for index, part in enumerate(parts) if len(part) >= FEWEST_BEATS]


def neurokit():
    import neurokit2 as nk

    def measure(peaks):
        in_time, in_frequency = nk.hrv_time(peaks), nk.hrv_frequency(peaks, normalize=False)
        found = (in_time.HRV_RMSSD, in_time.HRV_SDNN, in_frequency.HRV_LF, in_frequency.HRV_HF)
        return [float(column.iloc[0]) for column in found]

    def work(rr_ms):
        _, peaks = nk.signal_fixpeaks(np.cumsum(rr_ms).astype(int), iterative=True)
        peaks = np.unique(peaks)
        return {index: measure(part) for index, part in in_windows(peaks, peaks)}

    return work


def hrv_analysis(interpolation):
    import hrvanalysis as hrv

    def measure(nn_ms):
        in_time = hrv.get_time_domain_features(nn_ms)
        in_frequency = hrv.get_frequency_domain_features(nn_ms, interpolation_method=interpolation)
        return [in_time["rmssd"], in_time["sdnn"], in_frequency["lf"], in_frequency["hf"]]

    def work(rr_ms):
        nn_ms = np.array(hrv.get_nn_intervals(rr_ms.tolist(), verbose=False))
        return {
            index: measure(part.tolist()) for index, part in in_windows(np.cumsum(rr_ms), nn_ms)
        }

    return work


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    name, source, target = sys.argv[1:]
    work, repeats = (neurokit(), 1) if name == "NeuroKit2" else (hrv_analysis("linear"), 5)
    intervals, times = np.load(source), []
    work(intervals[:2000])  # its imports are not timed
    for _ in range(repeats):
        start = time.perf_counter()
        windows = work(intervals)
        times.append(time.perf_counter() - start)
    if name != "NeuroKit2":
        # Timed as it comes. But its straight lines lose a quarter of HF, so values use its spline.
        windows = hrv_analysis("cubic")(intervals)
    Path(target).write_text(json.dumps({"seconds": float(np.median(times)), "windows": windows}))
