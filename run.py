"""Start Restwell from a fresh clone, with nothing but Python.

    python run.py demo    a simulated client
    python run.py test    the tests; further arguments go to pytest
    python run.py ...     any other `restwell` command

The first run makes `.venv`, and installs the versions in `locks/` into it.
"""

import ctypes
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

from launcher.systems import refusal, this_system

# Here, since an old Python cannot run what follows.
if __name__ == "__main__" and refusal(this_system()):
    sys.exit(refusal(this_system()))

from launcher.environment import Environment, say

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = Environment(ROOT)
PYTHON = ENVIRONMENT.python
WINDOWS = os.name == "nt"

# Library: its Debian package, its Fedora package. Qt needs the first group even without a screen.
QT_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl"),
    "libGL.so.1": ("libgl1", "libglvnd-glx"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libgssapi_krb5.so.2": ("libgssapi-krb5-2", "krb5-libs"),
    "libbrotlidec.so.1": ("libbrotli1", "libbrotli"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
}
X11_LIBRARIES = {
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
}


def succeeds(*command: str | Path) -> bool:
    """Run a step of the setup. Standard output is kept free for the command's own result."""
    return subprocess.call([str(part) for part in command], stdout=sys.stderr) == 0


def install(extra: str) -> None:
    ENVIRONMENT.provide(extra or "app")


def is_present(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def provide(libraries: dict[str, tuple[str, str]]) -> bool:
    """Install the missing system libraries if that needs no password, or say how to."""
    missing = [library for library in libraries if not is_present(library)]
    if not missing:
        return True
    if shutil.which("apt-get"):
        packages = [libraries[library][0] for library in missing]
        steps = [["apt-get", "update"], ["apt-get", "install", "-y", *packages]]
    elif shutil.which("dnf"):
        steps = [["dnf", "install", "-y", *(libraries[library][1] for library in missing)]]
    else:
        say(
            f"Qt needs these libraries; install them with your package manager: {' '.join(missing)}"
        )
        return False
    prefix = as_administrator()
    if prefix is not None:
        say("Installing the system libraries that Qt needs.")
        if [succeeds(*prefix, *step) for step in steps][-1]:
            return True
    say("Qt needs some system libraries. Run this line, then try again:")
    say("  " + " && ".join(" ".join(["sudo", *step]) for step in steps))
    return False


def as_administrator() -> list[str] | None:
    """Return what to put before a command that needs root, or None if it would need a password."""
    if os.geteuid() == 0:
        return []
    if shutil.which("sudo") and not subprocess.call(
        ["sudo", "-n", "true"], stderr=subprocess.DEVNULL
    ):
        return ["sudo", "-n"]
    return None


def needed_libraries(arguments: list[str]) -> dict[str, tuple[str, str]]:
    if sys.platform != "linux":
        return {}
    if arguments[:1] == ["test"]:
        return QT_LIBRARIES
    opens_window = arguments[:1] in ([], ["demo"], ["open"]) and "--no-window" not in arguments
    if opens_window and (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        return {**QT_LIBRARIES, **X11_LIBRARIES}
    return {}


def wait_for(command: list[str], folder: Path | None = None) -> int:
    """Run a command and return its status. Ctrl-C reaches it too, and is for it to act on.

    Left alone, Python would kill it a quarter of a second later, in the middle of saving.
    """
    numbers = [getattr(signal, name) for name in ("SIGINT", "SIGBREAK") if hasattr(signal, name)]
    # A handler, since a signal that is ignored would be ignored by the command as well.
    former = {number: signal.signal(number, lambda *_: None) for number in numbers}
    try:
        # Windows' statuses have no sign, and the large ones would not pass through `sys.exit`.
        return ctypes.c_int32(subprocess.call(command, cwd=folder)).value
    finally:
        for number, handler in former.items():
            signal.signal(number, handler)


def main(arguments: list[str]) -> int:
    testing = arguments[:1] == ["test"]
    install("test" if testing else "")
    if not provide(needed_libraries(arguments)):
        if arguments[:1] != ["demo"]:
            return 1
        arguments = [*arguments, "--no-window"]
    if testing:
        return wait_for([str(PYTHON), "-m", "pytest", *arguments[1:]], ROOT)
    # -P: a folder named `app` in the current directory must not shadow ours.
    command = [str(PYTHON), "-P", "-m", "app", *arguments]
    if not WINDOWS:
        os.execv(command[0], command)  # so that signals reach the program itself
    return wait_for(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
