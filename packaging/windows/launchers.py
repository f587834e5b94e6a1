"""Compile Restwell.exe, which opens the window, and the `restwell` command."""

import re
from pathlib import Path

from signing import sign
from toolbox import DLL, GCC, HERE, WINDRES, run

SOURCE = HERE / "exe"
STACK = 4 * 2**20  # Python's recursion limit counts on more than the usual stack


def numbers(version: str) -> list[str]:
    """The four that Windows wants: 1.2rc1 gives 1, 2, 0, 0."""
    return [*re.split(r"[^\d.]", version)[0].strip(".").split("."), "0", "0", "0"][:4]


def build(program: Path, pictures: Path, version: str) -> None:
    resources = pictures / "resources.o"
    defines = (f"-DVERSION={version}", f"-DNUMBERS={','.join(numbers(version))}")
    run(WINDRES, *defines, "-I", pictures, "-I", SOURCE, SOURCE / "launcher.rc", resources)
    options = ("-Os", "-s", "-Wall", "-Werror", "-municode", f'-DPYTHON_DLL=L"{DLL}"')
    linking = f"-Wl,--stack,{STACK},--no-insert-timestamp"
    (program / "bin").mkdir()  # the one folder on PATH, so that our Python and DLLs are not
    for name, kind in ("Restwell.exe", ["-mwindows", "-DWINDOWED"]), ("bin/restwell.exe", []):
        run(GCC, *options, linking, *kind, SOURCE / "launcher.c", resources, "-o", program / name)
        sign(program / name)
