"""Short digests, by which a change is noticed."""

import hashlib
import json


def digest(*values: object) -> str:
    """The same before and after storing, which may turn 5 into 5.0 and a tuple into a list."""
    plain = json.loads(json.dumps(values), parse_int=float)
    return short_hash(json.dumps(plain, sort_keys=True))


def short_hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
