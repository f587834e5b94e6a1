"""A file's bytes and text, unpacked and within the size limit."""

import codecs
import gzip
import zlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from devices.errors import FileError

MAX_MB = 500
GZIP_MARK = b"\x1f\x8b"
BOMS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    data: bytes

    @cached_property
    def text(self) -> str:
        """Return the content with one kind of line end."""
        encoding = next((name for bom, name in BOMS if self.data.startswith(bom)), "utf-8")
        try:
            text = self.data.decode(encoding)
        except UnicodeDecodeError:
            text = self.data.decode("cp1252", errors="replace")
        if "\0" in text:
            raise self.error("it is no text file, and not in a format that Restwell reads")
        return text.replace("\r\n", "\n").replace("\r", "\n")

    @cached_property
    def first_line(self) -> str:
        return self.text.lstrip()[:1000].partition("\n")[0]

    def error(self, cause: str) -> FileError:
        return FileError(f"Cannot read {self.name}: {cause}.")


def open_source(path: Path) -> Source:
    limit = MAX_MB * 1_000_000
    try:
        with path.open("rb") as file:
            packed = file.peek(2)[:2] == GZIP_MARK
            data = (gzip.GzipFile(fileobj=file) if packed else file).read(limit + 1)
    except FileNotFoundError:
        raise FileError(f"Cannot read {path}: there is no such file.") from None
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise FileError(f"Cannot read {path}: its compression is damaged.") from None
    except OSError as error:
        raise FileError(f"Cannot read {path}: {str(error.strerror).lower()}.") from None
    source = Source(path.name, data)
    if len(data) > limit:
        raise source.error(f"it is larger than the limit of {MAX_MB} MB")
    if not data.strip().removeprefix(codecs.BOM_UTF8):
        raise source.error("the file is empty")
    return source
