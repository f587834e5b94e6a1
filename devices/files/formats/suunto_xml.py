"""Suunto `.sml` and the older `.xml`. A gap is one long value.

The few elements are searched for, not parsed: the older files have several roots, a file may be
cut short, and no entity can be expanded.
"""

import re

from analysis.messages import phrase
from devices.errors import with_advice
from devices.files.contents import Contents, heart_rate_alone
from devices.files.lists import to_intervals
from devices.files.source import CUT_SHORT, Source
from devices.files.tables.times import stated_moment

ROOT = re.compile(r"<(\w+:)?(sml|DeviceLog|IBI|R-R)[\s>]|<header>.{0,4000}<Duration>", re.I | re.S)
INTERVALS = re.compile(
    r"<(?:\w+:)?(?:R-R[^<>]*>\s*<(?:\w+:)?Data|IBI)(?:\s[^<>]*)?>(?:\s*<!\[CDATA\[)?([^<\]]*)(.?)",
    re.I,
)
COMMENT = re.compile(r"<!--.{0,2000}?-->", re.DOTALL)
ADVICE = phrase("Record again with a chest strap, on dry land: a watch keeps no intervals in water")


def matches(source: Source) -> bool:
    return source.head_text.lstrip().startswith("<") and bool(ROOT.search(source.head_text))


def read(source: Source) -> Contents:
    if "<!ENTITY" in source.text:
        raise source.error(phrase("it declares XML entities, which Restwell does not expand"))
    text = COMMENT.sub("", source.text)
    stated = (re.search(rf"<(?:\w+:)?{tag}>([^<]*)<", text, re.I) for tag in ("DateTime", "UTC"))
    start_tag = next(filter(None, stated), None)
    start = stated_moment(source, start_tag[1].strip(), phrase("start")) if start_tag else None
    lists = INTERVALS.findall(text)
    if lists and not lists[-1][1]:
        source.warn(CUT_SHORT)
        lists[-1] = (lists[-1][0].rstrip("0123456789"), "")
    rr_ms = to_intervals(source, " ".join(values for values, _ in lists))
    if rr_ms.size:
        return Contents("suunto-xml", rr_ms, start)
    if not re.search(r"</(\w+:)?(sml|samples|IBI|DeviceLog)>\s*$", text[-200:], re.IGNORECASE):
        raise source.error(phrase("it is cut short before its intervals. Export it again"))
    if re.search(r"<HR>", text, re.IGNORECASE):
        return heart_rate_alone("suunto-xml", start, ADVICE)
    instead = with_advice(phrase("it holds a workout with no beat-to-beat intervals"), ADVICE)
    return Contents("suunto-xml", start=start, instead=instead)
