"""One file, wherever it is: its bytes and text, unpacked and within the size limit."""

import codecs
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, closing, contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import IO, TypeAlias, cast

from analysis.messages import phrase
from devices.errors import FileError, NoBeatsError, Question, cannot_read, remark_on
from devices.files import decoding, limits
from devices.in_use import cause_of

Choices = Mapping[str, str]
Opener = Callable[[], AbstractContextManager[IO[bytes]]]

GZIP_MARK = b"\x1f\x8b"
HEAD_BYTES = 1 << 16
BLOCK_BYTES = 1 << 21
LONGEST_LINE = 1 << 22
LEADS_OUTSIDE = re.compile(r"^/|[:\\\0]|(^|/)\.\.[. ]*(/|$)")
CUT_SHORT = phrase("the file is cut short; what it holds was read")


@dataclass(eq=False)
class Source:
    """A file that is read no further than it is asked for.

    Attributes:
        origin: The bytes, or how to open them.
        stored_bytes: The size before any gzip is undone.
        beside: Finds a file of the same folder by its name.
        tick: Is told what share of the file has been read.
        warnings: What the readers had to assume or leave out.
        folder: Is the same for the files that lie beside each other.
    """

    name: str
    origin: bytes | Opener
    stored_bytes: int = 0
    choices: Choices = field(default_factory=dict)
    beside: Callable[[str], "Source | None"] = lambda _: None
    tick: Callable[[float], None] = lambda _: None
    warnings: list[str] = field(default_factory=list)
    cut_short: bool = False
    ends_in_digit: bool = False
    _gzipped: bool = False
    folder: str = ""

    @property
    def file_name(self) -> str:
        """Return the name without its folder and without `.gz`."""
        return self.name.rpartition("/")[2].removesuffix(".gz")

    @property
    def stem(self) -> str:
        return self.file_name.rpartition(".")[0]

    @property
    def ending(self) -> str:
        return self.file_name.rpartition(".")[2].lower()

    @cached_property
    def head(self) -> bytes:
        with closing(self._unpacked(HEAD_BYTES)) as pieces:
            return next(pieces, b"")

    @cached_property
    def head_text(self) -> str:
        """Return the beginning as text; nothing if the file is no text."""
        text = self.head.decode(self._encoding(self.head), errors="replace")
        return decoding.tidy(text) if decoding.is_text(text) else ""

    @cached_property
    def data(self) -> bytes:
        return b"".join(self.blocks())

    @cached_property
    def text(self) -> str:
        """Return the content with one kind of line end."""
        text = self.data.decode(self._encoding(self.data), errors="replace")
        if not decoding.is_text(text):
            raise self.error(phrase("it is no text file, and not in a format that Restwell reads"))
        return decoding.tidy(text)

    def size(self, limit: int = limits.MAX_BYTES) -> int:
        """Return the unpacked size. Counting it first lets a file past the limit fail at once."""
        size = len(self.origin) if isinstance(self.origin, bytes) else self.stored_bytes
        if self.head and self._gzipped:
            size = 0
            for piece in self._unpacked(BLOCK_BYTES):
                self.tick(0.0)
                if (size := size + len(piece)) > limit:
                    break
        if size > limit:
            raise limits.too_large(self.name, limit)
        return size

    def blocks(self, limit: int = limits.MAX_BYTES) -> Iterator[bytes]:
        size, done = self.size(limit), 0
        for piece in self._unpacked(BLOCK_BYTES):
            if (done := done + len(piece)) > limit:
                raise limits.too_large(self.name, limit)
            self.ends_in_digit = piece.rstrip(b"\0")[-1:].isdigit()
            yield piece
            self.tick(done / max(size, done))

    def text_blocks(self, limit: int = limits.MAX_BYTES) -> Iterator[str]:
        """Yield the text in blocks of whole lines. Only the last may lack its line end."""
        decoder = codecs.getincrementaldecoder(self._encoding(self.head))(errors="replace")
        rest = ""
        for piece in self.blocks(limit):
            text = rest + decoder.decode(piece)
            # A CR at the very end may be the first half of a CR LF.
            end = max(text.rfind("\n"), text.rfind("\r", 0, -1)) + 1
            if not end and len(text) > LONGEST_LINE:
                raise self.error(phrase("it has a line of more than 4 MB"))
            if len(piece) < BLOCK_BYTES and not self.cut_short:
                end = len(text)
            rest = text[end:]
            yield decoding.tidy(text[:end])
        if rest and not self.cut_short:
            yield decoding.tidy(rest)

    @contextmanager
    def opened(self) -> Iterator[IO[bytes]]:
        """Open the unpacked content, for a reader that moves about in it."""
        try:
            with (
                io.BytesIO(self.origin) if isinstance(self.origin, bytes) else self.origin() as raw
            ):
                self._gzipped = raw.read(2) == GZIP_MARK
                raw.seek(0)
                yield cast(IO[bytes], gzip.GzipFile(fileobj=raw)) if self._gzipped else raw
        except (zlib.error, gzip.BadGzipFile, zipfile.BadZipFile, EOFError):
            raise self.error(phrase("its compression is damaged")) from None
        except OSError as error:
            raise self.error(cause_of(error)) from None

    def companion(self, name: str) -> "Source | None":
        """Find another file of its record, to be read as part of this one.

        The name may come from a header, and is not followed out of the folder.
        """
        stem, _, ending = name.rpartition(".")
        names = () if LEADS_OUTSIDE.search(name) else (name, f"{stem}.{ending.upper()}")
        for each in (*names, *(f"{name}.gz" for name in names)):
            if found := self.beside(each):
                place = self.name[: self.name.rfind("/") + 1] + each
                shared = self.choices, found.beside, self.tick, self.warnings
                return Source(place, found.origin, found.stored_bytes, *shared, folder=found.folder)
        return None

    def forget(self) -> None:
        """Free the content, so that a folder is never in memory at once."""
        for held in ("head", "head_text", "data", "text"):
            vars(self).pop(held, None)

    def error(self, cause: str) -> FileError:
        return FileError(cannot_read(self.name, cause))

    def no_beats(self, cause: str) -> NoBeatsError:
        return NoBeatsError(cannot_read(self.name, cause))

    def warn(self, remark: str) -> None:
        if (warning := remark_on(self.name, remark)) not in self.warnings:
            self.warnings.append(warning)

    def choice(self, key: str) -> str | None:
        """Return the user's answer for this file, or else the one for all files."""
        return self.choices.get(f"{key}:{self.name}", self.choices.get(key))

    def question(
        self,
        key: str,
        text: str,
        options: Sequence[tuple[str, str]],
        preview: tuple[tuple[str, ...], ...] = (),
    ) -> Question:
        named = phrase("{name}: {question}", name=self.name, question=text)
        return Question(f"{key}:{self.name}", named, tuple(options), preview)

    def _encoding(self, data: bytes) -> str:
        detected = decoding.encoding_of(data)
        # What a file marks or proves outranks the user's word, which may be meant for another.
        return detected if detected.startswith("utf") else self.choice("encoding") or detected

    def _unpacked(self, size: int) -> Generator[bytes, None, None]:
        held, given = bytearray(), False
        with self.opened() as file:
            # Unlike read, read1 gives up nothing that came before a break in the stream.
            read = file.read1 if isinstance(file, gzip.GzipFile) else file.read
            try:
                while piece := read(size - len(held)):
                    held += piece
                    if len(held) == size:
                        yield bytes(held)
                        held, given = bytearray(), True
            except EOFError:
                if not held and not given:
                    raise
                self.cut_short = True
                self.warn(CUT_SHORT)
        if held:
            yield bytes(held)


# A file or folder on disk, or a file that is in memory or in an archive.
File: TypeAlias = Path | Source


def in_memory(files: Iterable[tuple[str, bytes]]) -> list[Source]:
    """Make sources of names and contents, which find each other as those of a folder do."""
    held: dict[str, Source] = {}
    for given, data in files:
        name, numbers = given.replace("/", "_"), count(2)
        while name in held:
            name = f"({next(numbers)})/{name.rpartition('/')[2]}"
        held[name] = Source(name, data, len(data), beside=held.get, folder=name.rpartition("/")[0])
    return list(held.values())


def source_at(path: File, choices: Choices | None = None, name: str | None = None) -> Source:
    if isinstance(path, Source):  # a copy, since reading leaves its marks
        return replace(
            path, name=name or path.name, choices=choices or {}, warnings=[], tick=lambda _: None
        )

    def beside(other: str) -> Source | None:
        with suppress(OSError):  # a header may give a name that is too long for any file
            if (sibling := path.parent / other).is_file():
                return source_at(sibling, choices)
        return None

    try:
        if not path.is_file() and not path.is_dir() and path.exists():
            with path.open("rb") as pipe:  # can be read only once
                return Source(path.name, pipe.read(limits.MAX_BYTES + 1), 0, choices or {})
        size = path.stat().st_size
    except FileNotFoundError:
        raise FileError(cannot_read(path, phrase("there is no such file"))) from None
    except OSError as error:
        raise FileError(cannot_read(path, cause_of(error))) from None
    name, folder = name or path.name, str(path.absolute().parent)
    return Source(name, lambda: path.open("rb"), size, choices or {}, beside, folder=folder)


def open_source(path: File, choices: Choices | None = None) -> Source:
    """Open a file that must hold something."""
    source = source_at(path, choices)
    check_filled(source)
    return source


def check_filled(source: Source) -> None:
    blank = not source.head.strip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")
    if blank and len(source.head) < HEAD_BYTES:
        raise source.no_beats(phrase("the file is empty"))
