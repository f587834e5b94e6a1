"""A workout from the Suunto app. A gap is one long value."""

from devices.files.contents import HOW_TO_RECORD, Contents, heart_rate_alone
from devices.files.lists import is_json, listed, load_json, member, to_intervals
from devices.files.source import Source
from devices.files.tables.times import stated_moment


def matches(source: Source) -> bool:
    return is_json(source) and '"devicelog"' in source.head_text.lower()


def read(source: Source) -> Contents:
    log = member(load_json(source), "devicelog")
    start = stated_moment(source, str(member(log, "header", "datetime") or ""), "DateTime")
    data = member(log, "r-r", "data")
    rr_ms = to_intervals(
        source, data if isinstance(data, str) else " ".join(map(str, listed(data)))
    )
    if not rr_ms.size:
        return heart_rate_alone("suunto-json", start, HOW_TO_RECORD)
    return Contents("suunto-json", rr_ms, start)
