"""Read a list of people: pasted, or from a CSV file or a workbook."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import takewhile

from analysis.errors import InputError
from analysis.messages import Joined, message_of, phrase
from analysis.person.profile import Sex
from app.store.clients import Client
from app.text import languages
from devices.files import decoding
from devices.files.source import Choices, File, Source, open_source
from devices.files.tables.numbers import is_missing
from devices.files.workbook import as_text

LARGEST_BYTES, MOST_LINES = 2_000_000, 5000
LINES_ABOVE_HEADER = 20
DELIMITERS = "\t;|,"
HEADINGS = {
    "name": r"(full|client|participant|employee|patient)?name|nameorcode|client|participant"
    r"|nimi|namn|nom|nombre",
    "code": r"(client|participant)?code",
    "first": r"(first|given|fore)names?|first|vorname|etunimi|fornamn|prenom",
    "last": r"(last|family|sur)name|last|nachname|sukunimi|efternamn|apellidos?",
    "year": r"(birth)?year|yearofbirth|born|yob|dob|dateofbirth|birth(date|day)"
    r"|geburts(jahr|datum)|syntyma(vuosi|aika)|(ano|fecha)denacimiento",
    "sex": r"sex|gender|geschlecht|sukupuoli|sexo|genero",
    "email": r"e?mail(address)?|sahkoposti|epost|correo(electronico)?",
    "group": r"group(name)?|team|department|gruppe?|abteilung|ryhma|osasto|grupo|equipo",
    "language": r"lang(uage)?|sprache|kieli|idioma|lengua|sprak",
}
NAMING = {"name", "code", "first", "last"}
SEXES: dict[str, Sex | None] = {
    **dict.fromkeys(
        ("f", "female", "w", "woman", "weiblich", "nainen", "mujer", "femenino"), "female"
    ),
    **dict.fromkeys(("m", "male", "man", "mannlich", "mies", "hombre", "masculino"), "male"),
    **dict.fromkeys(("frau", "femenina"), "female"),
    **dict.fromkeys(("mann", "varon"), "male"),
    **dict.fromkeys(
        ("x", "other", "diverse", "divers", "muu", "otro", "nonbinary", "unknown", "notstated")
    ),
}
# Under these headings a letter is short for another word. A Spanish M may be either sex.
INITIALS = {"geschlecht": {"d": "divers"}, "sukupuoli": {"n": "nainen"}}
SPANISH, HOMBRE = ("sexo", "genero"), {"h": "hombre", "v": "hombre", "m": "mujer"}
EMAIL = re.compile(r"(?:mailto:)?<?([^\s@<>,;:]+@[^\s@<>,;]+\.[^\s@<>,;.]+)>?")
YEAR = re.compile(
    r"([12])[,. ']?(\d{3})(?:[.,]0+)?"  # as a spreadsheet may write the number
    r"|([12])[.,](\d{3})0*[eE]\+?0?3"
    r"|([12])(\d{3})(?:[-/.]\d\d?[-/.]\d\d?|[01]\d[0-3]\d)(?:[T ].*)?"
    r"|(?:\w{1,9}[-/., ]+){2}([12])(\d{3})(?: .*)?"
)
NO_PERSON = re.compile(r"(?i)#\s.*|(grand )?totals?:? ?\d*")
RULE = re.compile(r"[-=_*:+| ]*|```\w*")
CODE_PAGES = {
    decoding.WESTERN: phrase("Western European"),
    "cp1250": phrase("Central European"),
    "cp1257": phrase("Baltic"),
    "cp1254": phrase("Turkish"),
    "cp1251": phrase("Cyrillic"),
    "cp1253": phrase("Greek"),
    "mac_roman": phrase("Older Mac"),
    "cp850": phrase("DOS"),
    **decoding.MULTI_BYTE,
}
Cells = list[str]


class Further(StrEnum):
    """What the words after a name are, in a list with no headings."""

    NAME = "name"
    GROUP = "group"
    NOTHING = "nothing"


@dataclass(frozen=True)
class Person:
    """One line of the list. With a `problem`, the client holds only the name."""

    line: int
    client: Client
    problem: str = ""
    doubt: str = ""


@dataclass(frozen=True)
class NameList:
    """`has_further` tells whether the reading depends on `Further`."""

    people: tuple[Person, ...] = ()
    remark: str = ""
    has_further: bool = False


def text_of(file: File, choices: Choices | None = None) -> str:
    """Return a file's list as text. It may raise a `Question` about the sheet or the letters."""
    source = open_source(file, choices)
    source.size(LARGEST_BYTES)
    source = as_text(source, lambda sheet: _header(sheet.text) is not None)
    text = source.text
    if not decoding.encoding_of(source.data).startswith("utf") and not source.choice("encoding"):
        _ask_letters(source)
    return text


def read_names(text: str, further: Further | None = None) -> NameList:
    text = re.sub(r'(?i)\A"?sep=."?.*', "", decoding.tidy(text))
    if text.count("\n") > MOST_LINES:
        raise InputError(phrase("A list can have up to {most:,} lines.", most=MOST_LINES))
    if header := _header(text):
        return _under_headings(text, *header)
    return _without_headings(text, further)


def _ask_letters(source: Source) -> None:
    """Names are too few words to tell a code page by, so show how each would spell them."""
    worded = [line for line in source.data.splitlines() if not line.isascii()]
    options: dict[str, tuple[str, str]] = {}
    for code_page, title in CODE_PAGES.items():
        with suppress(UnicodeError):
            text = b"\n".join(worded).decode(code_page)
            words = dict.fromkeys(w for w in re.split(r'[\s,;|"]+', text) if not w.isascii())
            sample = Joined(list(words)[:4])
            label = phrase("{name} ({details})", name=sample, details=title)
            options.setdefault(text, (code_page, label))
    raise source.question("encoding", phrase("which spelling is right?"), list(options.values()))


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, Cells]]:
    """Yield each line that may be a person's, with its number."""
    try:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        rows = [(reader.line_num, cells) for cells in reader]
    except csv.Error:
        rows = []
    if not rows or text.count('"') % 2:  # a stray quote must not swallow the lines after it
        rows = [(n, line.split(delimiter)) for n, line in enumerate(text.split("\n"), 1)]
    for line, cells in rows:
        cells = [unicodedata.normalize("NFC", " ".join(cell.split())) for cell in cells]
        if not RULE.fullmatch("".join(cells)):
            yield line, cells


def _header(text: str) -> tuple[str, int, Cells] | None:
    """Return the delimiter, the line and the cells of the best row of headings."""
    top = "\n".join(text.split("\n")[:LINES_ABOVE_HEADER])
    found = [
        (delimiter, line, cells)
        for delimiter in DELIMITERS
        for line, cells in _rows(top, delimiter)
        if _are_headings(cells)
    ]
    return max(
        found, key=lambda f: (sum(map(bool, map(_role, f[2]))), -f[1], len(f[2])), default=None
    )


def _are_headings(cells: Cells) -> bool:
    """One word, such as Participant, may also stand in a person's line."""
    roles = set(filter(None, map(_role, cells)))
    has_values = any(_kind(cell) or cell.isdigit() for cell in cells)
    return bool(roles & NAMING) and (len(roles) > 1 or not has_values)


def _role(heading: str) -> str:
    if any(character.isdigit() for character in heading):  # such as Client 12
        return ""
    bare = _bare(re.sub(r"\(.*\)", "", heading))
    return next((role for role, pattern in HEADINGS.items() if re.fullmatch(pattern, bare)), "")


def _bare(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text))).casefold()


def _under_headings(text: str, delimiter: str, top: int, headings: Cells) -> NameList:
    roles = [_role(heading) for heading in headings]
    if "name" in roles and ("first" in roles) != ("last" in roles):  # it is the other half
        roles[roles.index("name")] = "last" if "first" in roles else "first"
    if twice := [role for role, count in Counter(roles).items() if role and count > 1]:
        same = Joined(h for h, role in zip(headings, roles, strict=True) if role == twice[0])
        raise InputError(phrase("Two columns mean the same: {names}. Remove one.", names=same))
    rows = list(_rows(text, delimiter))
    initials = _initials(headings, roles, [cells for line, cells in rows if line > top])
    people = []
    for line, cells in rows:
        if line > top and cells != headings:
            values = dict(zip(roles, cells, strict=False))
            if "sex" in values:
                values["sex"] = initials.get(_bare(values["sex"]), values["sex"])
            halves = " ".join(filter(None, (values.get("first"), values.get("last"))))
            name = values.get("name") or halves or values.get("code", "")
            problem = phrase("It has more cells than there are headings.")
            people.append(_person(line, name, values, problem if any(cells[len(roles) :]) else ""))
    remarks = []
    if unread := [h for h, role in zip(headings, roles, strict=True) if h and not role]:
        remarks.append(phrase("Columns that are not read: {names}.", names=Joined(unread)))
    if initials.get("m") == "male":
        remarks.append(phrase("M is read as male. For a woman, write F or “mujer”."))
    if rows[0][0] < top:
        remarks.append(phrase("What stands above line {number} is not read.", number=top))
    return NameList(tuple(people), Joined(remarks, " "))


def _initials(headings: Cells, roles: list[str], rows: list[Cells]) -> dict[str, str]:
    """Return what single letters stand for in the column of sexes, where that is not plain."""
    if "sex" not in roles:
        return {}
    column = roles.index("sex")
    heading = _bare(re.sub(r"\(.*\)", "", headings[column]))
    given = {_bare(cells[column]) for cells in rows if cells[column:]}
    if heading not in SPANISH or "f" in given:
        return INITIALS.get(heading, {})
    return HOMBRE if given & {"h", "v"} else {"m": "male"} if "m" in given else {}


def _without_headings(text: str, further: Further | None) -> NameList:
    delimiter = max(DELIMITERS, key=lambda mark: sum(mark in line for line in text.split("\n")))
    rows = [(line, [cell for cell in cells if cell]) for line, cells in _rows(text, delimiter)]
    for mark in DELIMITERS:  # some lines may have been pasted from elsewhere
        other = {n: list(filter(None, cells)) for n, cells in _rows(text, mark)}
        rows = [
            (n, other[n] if len(cells) == 1 and any(map(_kind, other.get(n, ())[1:])) else cells)
            for n, cells in rows
        ]
    if rows and len(set(filter(None, map(_role, rows[0][1])))) > 1:
        raise InputError(phrase("No column has the heading Name."))
    if len(rows) > 1 and all(
        c[1:] and c[0].rstrip(".") == str(n) and not _kind(c[1]) for n, (_, c) in enumerate(rows, 1)
    ):
        rows = [(line, cells[1:]) for line, cells in rows]  # they are numbered
    read = [_by_content(line, cells, further) for line, cells in rows]
    people, widths = [person for person, _ in read], [len(cells) for _, cells in rows]
    above = len(list(takewhile(lambda width: width == 1, widths)))
    if len(rows) - above > 1 and min(widths[above:]) > 1:
        title = phrase("This may be a title. Tick it if it is a person.")
        people[:above] = [replace(person, doubt=title) for person in people[:above]]
    return NameList(tuple(people), "", any(more for _, more in read))


def _by_content(line: int, cells: Sequence[str], further: Further | None) -> tuple[Person, bool]:
    """Return the person, and whether there are words after the name."""
    values: dict[str, str] = {}
    words: list[str] = []
    kinds = [_kind(cell) for cell in cells]
    if all(kinds) and (len(kinds) == 1 or kinds[0] in kinds[1:]):
        kinds[0] = ""  # a code that looks like a year
    for cell, kind in zip(cells, kinds, strict=True):
        if kind and kind not in values:
            values[kind] = cell
        elif not words or not is_missing(cell):
            words.append(cell)
    name, *more = words or [""]
    if further is Further.NAME:
        name = " ".join(words)
    elif further is Further.GROUP:
        values["group"] = ", ".join(more)
    unknown = phrase("Say what “{text}” is.", text=more[0][:40]) if more and not further else ""
    return _person(line, name, values, unknown), bool(more)


def _kind(cell: str) -> str:
    if "@" in cell and " " not in cell:
        return "email"
    return "sex" if _bare(cell) in SEXES else "year" if _year_in(cell) else ""


def _person(line: int, name: str, values: dict[str, str], problem: str) -> Person:
    year, sex, email, group, language = (
        "" if is_missing(cell := values.get(role, "")) else cell
        for role in ("year", "sex", "email", "group", "language")
    )
    if not email and (address := EMAIL.search(name)):  # as a mail program lists its recipients
        name, email = name.replace(address[0], "").strip(), address[1]
    try:
        if NO_PERSON.fullmatch(name):
            raise InputError(phrase("This seems to be no person."))
        if problem:
            raise InputError(problem)
        if "\N{REPLACEMENT CHARACTER}" in name + group:
            raise InputError(phrase("It has a damaged letter. Type it again."))
        client = Client(name, group, _email(email), birth_year=_year(year), sex=_sex(sex))
        client = replace(client, language=_language(language))
        client.check()
    except InputError as error:
        return Person(line, Client(name), message_of(error))
    return Person(line, client)


def _year_in(cell: str) -> int | None:
    match = YEAR.fullmatch(unicodedata.normalize("NFKC", cell).lstrip("'"))
    return int("".join(filter(None, match.groups()))) if match else None


def _year(cell: str) -> int | None:
    if cell and not _year_in(cell):
        raise InputError(
            phrase("“{text}” is no year of birth. Write it like 1984.", text=cell[:40])
        )
    return _year_in(cell)


def _sex(cell: str) -> Sex | None:
    if cell and _bare(cell) not in SEXES:
        raise InputError(phrase("“{text}” is no sex. Write F or M, or nothing.", text=cell[:40]))
    return SEXES.get(_bare(cell))


def _language(cell: str) -> str:
    if cell and not languages.code_named(cell):
        raise InputError(
            phrase(
                "“{text}” is no language that Restwell has. Write one of these: {codes}.",
                text=cell[:40],
                codes=Joined(languages.available()),
            )
        )
    return cell and languages.code_named(cell)


def _email(cell: str) -> str:
    if cell and not (address := EMAIL.fullmatch(cell)):
        raise InputError(phrase("“{text}” is no email address.", text=cell[:60]))
    return address[1] if cell and address else ""
