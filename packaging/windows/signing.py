"""Sign a file with the builder's own command. makensis runs this file for the uninstaller."""

import os
import shlex
import sys
from pathlib import Path

from binaries import Binary
from toolbox import BuildError, run

VARIABLE = "RESTWELL_SIGN"


def is_wanted() -> bool:
    return bool(os.environ.get(VARIABLE))


def sign(path: Path) -> None:
    """The command names the file as {in}, and the result as {out} unless it signs in place."""
    if not is_wanted():
        return
    signed = path.with_name(f"signed-{path.name}")
    signed.unlink(missing_ok=True)
    words = shlex.split(os.environ[VARIABLE])
    run(*(word.replace("{in}", str(path)).replace("{out}", str(signed)) for word in words))
    if signed.exists():
        signed.replace(path)
    if not Binary(path).signed:
        raise BuildError(f"The command in {VARIABLE} left {path.name} unsigned.")


if __name__ == "__main__":
    try:
        sign(Path(sys.argv[1]))
    except BuildError as error:
        sys.exit(str(error))
