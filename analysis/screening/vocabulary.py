"""Recognise the symptoms, drugs and illnesses that bear on the heart rate, in free words."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache

from analysis.person.profile import Profile
from analysis.screening.shipped import shipped

LISTS = {"symptoms": "symptom", "medication": "medication", "illnesses": "illness"}
SEPARATORS = re.compile(r"[;&+\n]|[,/](?!\d)|\b(?:and|but|with)\b", re.IGNORECASE)
DENIAL = re.compile(r"\b(?:no|not|never|denies|denied|without|none|\w+n t)\b")
PLAIN_DENIAL = re.compile(r"(?:i |i have |has )?(?:no|not|never|denies|denied|without) (?:had )?_")
LAPSE = re.compile(r"\b(?:skip\w*|missed|forgot\w*|stopped|discontinued)\b")
NOTHING = ("", "no", "none", "nothing", "nil")
QUOTED_CHARACTERS = 60


@dataclass(frozen=True)
class Term:
    """Something to pick from a list. `words` are its other names."""

    key: str
    label: str
    listed_under: str
    words: tuple[str, ...]


@dataclass(frozen=True)
class Understood:
    """The keys of the terms that a profile names, and the entries that name none, by list.

    Attributes:
        doubted: Entries that count, but follow a denial which may be meant for them too.
    """

    keys: frozenset[str]
    unknown: tuple[tuple[str, str], ...]
    doubted: tuple[tuple[str, str], ...] = ()

    @property
    def warnings(self) -> list[str]:
        """Most illnesses have no bearing on the screen, so only the screen itself names those."""
        return [self.sentence(*entry) for entry in self.unknown if entry[0] != "illnesses"] + [
            f'The {LISTS[listed_under]} "{text[:QUOTED_CHARACTERS]}" follows a "no", and was '
            "counted all the same. Remove it if the client does not have it."
            for listed_under, text in self.doubted
        ]

    @staticmethod
    def sentence(listed_under: str, text: str) -> str:
        return (
            f'The {LISTS[listed_under]} "{text[:QUOTED_CHARACTERS]}" is not one that the '
            "heart-rate screen knows, and was not weighed. Judge it yourself."
        )


@cache
def terms() -> dict[str, Term]:
    content = shipped("vocabulary.toml")
    return {
        key: Term(key, entry["label"], name, tuple(entry["words"]))
        for name in LISTS
        for key, entry in content[name].items()
    }


@lru_cache(maxsize=16)
def understand(profile: Profile) -> Understood:
    """A term counts in whichever list it stands: people put coffee under symptoms."""
    keys: set[str] = set()
    unknown, doubted = [], []
    for name in LISTS:
        after_denial = False
        for part in (
            p.strip() for entry in getattr(profile, name) for p in SEPARATORS.split(entry)
        ):
            found = keys_in(part)
            keys |= found or set()
            if found is None:
                unknown.append((name, part))
            elif found and after_denial:
                doubted.append((name, part))
            after_denial |= found == set() and _plain(part) not in NOTHING
    return Understood(frozenset(keys), tuple(dict.fromkeys(unknown)), tuple(doubted))


def keys_in(text: str) -> set[str] | None:
    """Return the terms that a phrase affirms, or None if it is not understood."""
    rest = _plain(text)
    if rest in NOTHING:
        return set()
    found = []
    # The longest name goes first and uses up its words: "chest pain" is not also "pain".
    for pattern, key in _patterns():
        if match := pattern.search(rest):
            found.append((match.start(), key))
            rest = pattern.sub(lambda used: "_" * len(used[0]), rest)
    if LAPSE.search(rest) and any(key == "beta_blocker" for _, key in found):
        return {"skipped_beta_blocker"}
    if LAPSE.search(rest) and any(terms()[key].listed_under == "medication" for _, key in found):
        return None
    if not found:
        return None
    if DENIAL.search(rest):
        # Anywhere else, "not" may only qualify a term: "not sure why I fainted".
        return set() if PLAIN_DENIAL.match(rest) else None
    return {key for _, key in found}


@cache
def _patterns() -> list[tuple[re.Pattern[str], str]]:
    names = [(_plain(name), t.key) for t in terms().values() for name in (t.label, *t.words)]
    names.sort(key=lambda pair: -len(pair[0]))
    return [(re.compile(rf"\b{name.replace(' ', ' ?')}(?:e?s)?\b"), key) for name, key in names]


def _plain(text: str) -> str:
    letters = unicodedata.normalize(
        "NFKD", text.casefold().replace("\N{GREEK SMALL LETTER BETA}", "beta ")
    )
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"[\u0300-\u036f]", "", letters)))
