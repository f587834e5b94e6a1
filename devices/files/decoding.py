"""From bytes to text."""

import codecs
import re

from analysis.messages import phrase

BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # before UTF-16, whose mark it begins with
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
WESTERN = "cp1252"
CODE_PAGES = [WESTERN, "cp1250", "cp1251", "cp1253", "mac_roman", "cp850", "cp932", "gb18030"]
MULTI_BYTE = {
    "gb18030": phrase("Chinese"),
    "cp932": phrase("Japanese"),
    "cp949": phrase("Korean"),
    "cp950": phrase("Traditional Chinese"),
}
# Western text has no long runs of accented letters, and no symbols inside its words.
NOT_WESTERN = re.compile(
    rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|[a-z][\x80-\x84\x86-\x8f\x98\x99\x9b\x9f\xa1-\xac][a-z]"
)
CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
# A mark of byte order, the end mark of DOS, and the padding that a lost write leaves.
INVISIBLE = "\ufeff\u200b\x1a\0"
SAMPLE_BYTES = 100_000


def encoding_of(data: bytes) -> str:
    """Return the encoding of a file, or of its beginning."""
    if marked := next((name for bom, name in BOMS if data.startswith(bom)), None):
        return marked
    sample = data[:2000].rstrip(b"\0")
    even, odd = (sample[first::2].count(0) / max(len(sample) // 2, 1) for first in (0, 1))
    if max(even, odd) > 0.5 and min(even, odd) < 0.05:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        text = data[:SAMPLE_BYTES].decode("utf-8", errors="replace")
        # A stray byte does not undo the many that are valid.
        if 3 * text.count("\ufffd") >= len(text) - len(text.encode("ascii", errors="ignore")):
            return _code_page(data[:SAMPLE_BYTES])
    return "utf-8"


def _code_page(sample: bytes) -> str:
    if not NOT_WESTERN.search(sample) or not is_text(sample.decode("latin-1")):
        return WESTERN
    from charset_normalizer import from_bytes

    worded = b"\n".join(line for line in sample.splitlines() if not line.isascii())
    best = from_bytes(worded, cp_isolation=CODE_PAGES).best()
    return best.encoding if best else WESTERN


def is_text(text: str) -> bool:
    sample = text[:4000].rstrip(INVISIBLE)
    return len(CONTROL.findall(sample)) <= len(sample) // 200


def tidy(text: str) -> str:
    """Return text with one kind of line end, and without invisible characters."""
    for mark in INVISIBLE:
        text = text.replace(mark, "")
    return text.replace("\r\n", "\n").replace("\r", "\n")
