"""Set the limits of the resting-rate screen in a protocol's text."""

import re
from dataclasses import asdict

from analysis.protocol.model import RateLimits

SECTION = re.compile(r"^\[\s*screening\s*\].*(?:\n|\Z)(?:(?!\s*\[).*(?:\n|\Z))*", re.MULTILINE)
SETTING = re.compile(r"^[ \t]*\w+[ \t]*=.*\n?", re.MULTILINE)


def with_limits(protocol_text: str, limits: RateLimits) -> str:
    """Replace the settings of the section, or add it. Parsing the result checks the limits."""
    section = "[screening]\n" + "".join(f"{k} = {v:g}\n" for k, v in asdict(limits).items())
    old = SECTION.search(protocol_text)
    if old is None:
        return f"{protocol_text}\n{section}"
    comments = SETTING.sub("", old[0].partition("\n")[2])
    return protocol_text[: old.start()] + section + comments + protocol_text[old.end() :]
