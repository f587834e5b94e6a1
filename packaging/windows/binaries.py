"""Read Windows binaries, and check that each will find the DLLs that it imports."""

import struct
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any

from toolbox import BuildError

IMPORTS, CERTIFICATES, DELAYED_IMPORTS = 1, 4, 13  # places among a PE file's data directories
# Part of every Windows 10 from version 1809. The Visual C++ runtime is not, and must be shipped.
OF_WINDOWS = """
    advapi32 authz bcrypt bcryptprimitives comdlg32 crypt32 d3d9 d3d11 d3d12 dnsapi dwmapi dwrite
    dxgi gdi32 icuuc imm32 iphlpapi kernel32 mpr mscms msvcrt netapi32 ntdll ole32 oleaut32 rpcrt4
    secur32 setupapi shell32 shlwapi uiautomationcore user32 userenv uxtheme version winhttp winmm
    winspool wldap32 ws2_32 wtsapi32
"""


class Binary:
    """A 64-bit PE file."""

    def __init__(self, path: Path) -> None:
        self._content = path.read_bytes()
        try:
            (start,) = self._read("I", 0x3C)
            mark, machine, sections, optional_size = self._read("4sHH12xH", start)
        except struct.error:
            mark = machine = None
        if (mark, machine) != (b"PE\0\0", 0x8664):
            raise BuildError(f"{path} is not a binary for 64-bit Windows.")
        self._directories = start + 24 + 112
        table = start + 24 + optional_size
        self._sections = [self._read("8xII4xI", table + 40 * n) for n in range(sections)]

    @property
    def signed(self) -> bool:
        return bool(self._directory(CERTIFICATES))

    @property
    def imports(self) -> set[str]:
        return {*self._names(IMPORTS, 20, 12), *self._names(DELAYED_IMPORTS, 32, 4)}

    def _names(self, directory: int, entry_size: int, name_at: int) -> Iterator[str]:
        if not (address := self._directory(directory)):
            return
        for entry in count(self._offset(address), entry_size):
            if not (name := self._read("I", entry + name_at)[0]):
                return
            start = self._offset(name)
            yield self._content[start : self._content.index(0, start)].decode().lower()

    def _directory(self, number: int) -> int:
        return int(self._read("I", self._directories + 8 * number)[0])

    def _offset(self, address: int) -> int:
        return next(
            int(stored + address - start)
            for size, start, stored in self._sections
            if start <= address < start + size
        )

    def _read(self, layout: str, offset: int) -> tuple[Any, ...]:
        return struct.unpack_from(f"<{layout}", self._content, offset)


def in_folder(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.suffix in (".dll", ".pyd", ".exe"))


def check_imports(program: Path, site: Path) -> None:
    of_windows = OF_WINDOWS.split()
    faults = []
    for path in in_folder(program):
        folders = [path.parent, program]
        if path.is_relative_to(site):  # what packages add to the search as they are imported
            package = path.relative_to(site).parts[0]
            folders.append(site / f"{package}.libs")
            if package == "PySide6":
                folders += [site / package, site / "shiboken6"]
        at_hand = {file.name.lower() for folder in folders for file in folder.glob("*.dll")}
        faults += [
            f"\n  {path.relative_to(program)} needs {name}"
            for name in sorted(Binary(path).imports - at_hand)
            if not name.startswith("api-ms-win-") and Path(name).stem not in of_windows
        ]
    if faults:
        raise BuildError("These DLLs are neither shipped nor part of Windows:" + "".join(faults))
