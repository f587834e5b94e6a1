"""Tell whether a clause denies a term, or says that a drug was left out.

Clauses come as lower-case words with one space between them, cut at their terms. A wrong
denial would lose a referral, so only the plain forms listed here deny anything.
"""

import re

NEGATION = re.compile(
    r"\b(?:no|not|never|nor|neither|den(?:y|ies|ied)|without|none|\w+n t|cannot)\b"
)
_SUBJECT = (
    "i|he|she|they|we|the|client|patient|there|it|m|ve|s|am|is|are|was|were|have|has|had|do|does|did"
    "|reports?|reported|says|said|states|currently|also|otherwise|absolutely|definitely|so|far"
    "|healthy|well|fine|with"
)
_DENIAL = (  # untranslated
    "no|not|never|neither|nor|deny|denies|denied|without|free of|negative for"
    "|(?:do|does|did|have|has|had|is|was|are)n ?t"
)
_LINK = (
    "have|has|had|having|been|ever|any|a|an|feel|feels|felt|feeling|get|gets|got|experienced?"
    "|known|history|signs?|symptoms?|episodes?|complaints?|complain|problems?|suffers?|of|from|with"
    "|take|takes|taking|use|uses|using|on"
)
DENIES = re.compile(rf"(?:(?:{_SUBJECT}) )*(?:{_DENIAL}) (?:(?:{_LINK}) )*")
CARRIES_ON = re.compile(rf" (?:or|nor) (?:(?:{_LINK}) )*")
# Anything else after a denial may limit it: "no chest pain at rest", "never fainted until May".
_IDLE = (  # untranslated
    "at all|ever|either|whatsoever|so far|reported|noted|in my life|spells?|episodes?|attacks?"
)
LEAVES_IT = re.compile(rf"(?: (?:{_IDLE}))* ?")
ANSWERED_NO = re.compile(r" (?:is )?(?:no|none|never|nil|denied|negative|absent|fine|normal)")
# A later clause can take a denial back without naming the term again.
TAKES_BACK = re.compile(
    r"^(?:but|however|though|although|yet)\b|\b(?:except|unless|until|only|apart|other than|besides"
    r"|when|if|sometimes|occasionally|used to|once|twice|before|since|it|them)\b"
)

_LAPSE = (
    r"skip\w*|miss(?:es|ed|ing)?|forg[eo]t\w*|stop(?:s|ped)?|discontinued|ran out"  # untranslated
)
LAPSE = re.compile(rf"\b(?:{_LAPSE})\b")
NO_LAPSE = re.compile(
    rf"\b(?:no|not|never|without|rarely|seldom|hardly|\w+n ?t) (?:(?:{_LINK}|doses?|once) )*"
    rf"(?:{_LAPSE})\b|\b(?:{_LAPSE}) (?:no|none)\b"
)
_OF_THE_DRUG = r"my|his|her|their|the|an?|one|two|\d+|some|doses?|of|to|take|taking|morning|evening"
LAPSE_BEFORE = re.compile(rf".*\b(?:{_LAPSE}) (?:(?:{_OF_THE_DRUG}) )*")
LAPSE_AFTER = re.compile(rf".*\b(?:{_LAPSE})\b(?! (?!taking|morning|evening)\w+ing).*")


def denied(gaps: list[str]) -> list[bool]:
    """Take the words before, between and after a clause's terms; tell for each term."""
    governed: list[bool] = []
    for index, before in enumerate(gaps[:-1]):
        # "Not a day without": the earlier negation turns this one round.
        earlier = [gap for gap, own in zip(gaps, governed, strict=False) if not own]
        starts = DENIES.fullmatch(before.lstrip()) and not any(map(NEGATION.search, earlier))
        carries_on = index > 0 and governed[-1] and CARRIES_ON.fullmatch(before)
        governed.append(bool(starts or carries_on))
    result = [False] * len(governed)
    for index in reversed(range(len(governed))):
        after, last = gaps[index + 1], index + 1 == len(governed)
        if not last and CARRIES_ON.fullmatch(after):
            ends_plainly = result[index + 1]
        else:
            ends_plainly = bool(LEAVES_IT.fullmatch(after) or (not last and governed[index + 1]))
        result[index] = governed[index] and ends_plainly
    if len(result) == 1 and not gaps[0] and ANSWERED_NO.fullmatch(gaps[1]):
        return [True]
    return result


def left_out(before: str, after: str) -> bool:
    """Tell whether the words on the two sides of a drug say that it was skipped or stopped."""
    return bool(LAPSE_BEFORE.fullmatch(before) or LAPSE_AFTER.fullmatch(after))
