"""The manual: the pages of `docs/`, which ship beside `resources/`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import unquote, urlsplit

import resources
from analysis.errors import InputError
from analysis.messages import message, phrase

if TYPE_CHECKING:
    from markdown_it.token import Token

ROOT = Path(resources.__file__).resolve().parents[1]
FOLDER = ROOT / "docs"
# A page that is in neither comes last in the contents.
ORDER = (
    *("guide", "installing", "worklist", "form", "links", "devices", "importing", "recording"),
    *("diary", "calendar", "review", "mending", "advice", "reports", "moments", "activity"),
    *("over-time", "languages", "privacy", "methods", "sleep", "screening", "protocol"),
    *("validation", "sharing"),
)
FOR_PROGRAMMERS = ("api", "architecture", "data", "performance", "windows")
EXCERPT_CHARS = 70


@dataclass(frozen=True)
class Place:
    path: Path
    anchor: str = ""


@dataclass(frozen=True)
class Section:
    """A heading, and the plain text up to the next."""

    place: Place
    level: int
    title: str
    text: str


@dataclass(frozen=True)
class Page:
    """`links` and `pictures` are addresses as the page writes them."""

    html: str
    sections: tuple[Section, ...]
    links: tuple[str, ...]
    pictures: tuple[str, ...]

    @property
    def title(self) -> str:
        return self.sections[0].title


@dataclass(frozen=True)
class Hit:
    section: Section
    excerpt: str


def place_of(name: str) -> Place:
    return Place(FOLDER / f"{name}.md")


def contents() -> list[Page]:
    names = {path.stem for path in FOLDER.glob("*.md")} - set(FOR_PROGRAMMERS)
    ordered = [name for name in ORDER if name in names] + sorted(names - set(ORDER))
    return [read_page(place_of(name).path) for name in ordered]


@cache
def read_page(path: Path) -> Page:
    from markdown_it import MarkdownIt

    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    try:
        tokens = markdown.parse(path.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        raise InputError(message("install.unreadable", name=path.name)) from None
    sections = tuple(_sections(path, tokens))
    if not sections:
        raise InputError(message("install.unreadable", name=path.name))
    for token in tokens:
        _spell_out_web_links(token.children or [])
    inline = [child for token in tokens for child in token.children or ()]
    return Page(
        markdown.renderer.render(tokens, markdown.options, {}),
        sections,
        links=tuple(str(each.attrs["href"]) for each in inline if each.type == "link_open"),
        pictures=tuple(str(each.attrs["src"]) for each in inline if each.type == "image"),
    )


def resolve(page: Path, address: str) -> Place:
    """Return where a page's link or picture leads. That is only ever a file of Restwell's own."""
    parts = urlsplit(address)
    path = (page.parent / unquote(parts.path)).resolve() if parts.path else page
    ours = any(path.is_relative_to(folder) for folder in (FOLDER, ROOT / "resources"))
    if parts.scheme or parts.netloc or not ours or not path.is_file():
        raise InputError(phrase("{address} is not a part of the manual.", address=address))
    return Place(path, unquote(parts.fragment))


def pattern_of(word: str) -> re.Pattern[str]:
    """A word is found where another begins with it: "ill" in "illness", and not in "will"."""
    return re.compile(rf"(?<![^\W_]){re.escape(word)}", re.IGNORECASE)


def search(query: str) -> list[Hit]:
    """Return the sections that have all the words, first those with them in their heading."""
    patterns = [pattern_of(word) for word in query.split()]
    sections = [
        section
        for page in contents()
        for section in page.sections
        if patterns and all(each.search(f"{section.title} {section.text}") for each in patterns)
    ]
    sections.sort(key=lambda section: -sum(bool(each.search(section.title)) for each in patterns))
    return [Hit(section, _excerpt(section.text, patterns)) for section in sections]


def _excerpt(text: str, patterns: list[re.Pattern[str]]) -> str:
    found = min((match.start() for each in patterns if (match := each.search(text))), default=0)
    start = text.rfind(" ", 0, max(found - EXCERPT_CHARS // 3, 0)) + 1
    stop = text.find(" ", start + EXCERPT_CHARS)
    return "…" * bool(start) + (text[start:] if stop < 0 else text[start:stop] + "…")


def _sections(path: Path, tokens: list["Token"]) -> Iterator[Section]:
    """Each heading also gets its anchor, the one that GitHub gives it."""
    starts = [index for index, token in enumerate(tokens) if token.type == "heading_open"]
    slugs: list[str] = []
    for start, stop in zip(starts, [*starts[1:], len(tokens)], strict=False):
        title = _plain(tokens[start + 1])
        slug = re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-")
        anchor = f"{slug}-{slugs.count(slug)}" if slug in slugs else slug
        slugs.append(slug)
        tokens[start].attrSet("id", anchor)
        text = " ".join(" ".join(map(_plain, tokens[start + 2 : stop])).split())
        yield Section(Place(path, anchor), int(tokens[start].tag[1]), title, text)


def _spell_out_web_links(inline: list["Token"]) -> None:
    """The manual never goes online, so such a link becomes text with its address after it."""
    starts = [token for token in inline if token.type == "link_open"]
    ends = [token for token in inline if token.type == "link_close"]
    for start, end in zip(starts, ends, strict=True):
        if urlsplit(address := str(start.attrs["href"])).scheme:
            start.type = end.type = "text"
            end.content = "" if end.markup == "autolink" else f" ({address})"


def _plain(token: "Token") -> str:
    if token.children is None:
        return " " if token.type == "softbreak" else token.content
    return "".join(map(_plain, token.children))
