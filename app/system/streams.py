"""Standard streams that every command can rely on. `pythonw` has none at all."""

import io
import os
import sys
from typing import Any


class _Nowhere(io.RawIOBase):
    """Windows' own null device passes for a terminal, where a question would wait for ever."""

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        return len(data)


def prepare() -> None:
    if sys.stdin is None or _is_null_device(sys.stdin):
        sys.stdin = io.TextIOWrapper(io.BytesIO(), "utf-8")
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, io.TextIOWrapper(io.BufferedWriter(_Nowhere()), "utf-8"))
        # Results are UTF-8. A pipe or a file would get the rest in Windows' code page.
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper) and not stream.isatty():
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _is_null_device(stream: Any) -> bool:
    raw = getattr(getattr(stream, "buffer", None), "raw", None)
    return os.name == "nt" and isinstance(raw, io.FileIO) and raw.isatty()  # a console is no FileIO
