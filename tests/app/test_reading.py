from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from app.practice.reading import Request, read
from tests.builders import sinus

HELSINKI = ZoneInfo("Europe/Helsinki")


@pytest.mark.parametrize("start", [datetime(2026, 3, 29, 2), datetime(2026, 10, 25, 3)])
def test_the_window_reads_a_change_of_the_clocks_in_the_computer_s_zone(
    start, tmp_path, monkeypatch
):
    monkeypatch.setattr("app.practice.reading.computer_zone", lambda: HELSINKI)
    rr_ms, start_s = sinus(150), start.replace(tzinfo=HELSINKI).timestamp()
    moments = (datetime.fromtimestamp(start_s + s, HELSINKI) for s in rr_ms.cumsum() / 1000)
    rows = [
        f"{moment.replace(tzinfo=None)},{rr:.1f}" for moment, rr in zip(moments, rr_ms, strict=True)
    ]
    (path := tmp_path / "rr.csv").write_text("\n".join(["timestamp,rr_ms", *rows]))
    recording = read(Request((path,)), lambda _: None).signals.recording
    assert recording.span.hours == pytest.approx(2.5, abs=0.01)
