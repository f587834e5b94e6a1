"""The systems for which every library has a wheel, and on which Qt and NumPy start.

Python 3.6 must be able to run this file, since old systems come with it.
"""

import os
import platform
import re
import sys
import sysconfig
from pathlib import Path
from typing import NamedTuple

OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 14)  # sqlcipher3 has no wheel for a newer one
OLDEST_WINDOWS, OLDEST_MACOS = (10, 0, 17763), (14, 4)
OLDEST_GLIBC = {"x86_64": (2, 34), "aarch64": (2, 39)}
DISTRIBUTIONS = {
    "x86_64": "Ubuntu 22.04, Debian 12 or RHEL 9",
    "aarch64": "Ubuntu 24.04 or Debian 13",
}


class System(NamedTuple):
    name: str  # as `sys.platform`
    machine: str  # that Python was built for
    release: "tuple[int, ...]"  # of glibc on Linux, and empty where it is unknown
    python: "tuple[int, ...]"
    usual_python: bool = True
    sse42: bool = True


def this_system() -> System:
    machine, sse42 = platform.machine() if sys.maxsize > 2**32 else "32-bit", True
    if sys.platform == "win32":
        release = tuple(sys.getwindowsversion()[:3])
        machine = sysconfig.get_platform()
    elif sys.platform == "darwin":
        release = _numbers(platform.mac_ver()[0])
        if release == (10, 16):  # what every later macOS tells a Python that was built before it
            release = ()
    else:
        release, sse42 = _glibc(), machine != "x86_64" or _has_sse42()
    usual = sys.implementation.name == "cpython" and not sysconfig.get_config_var("Py_GIL_DISABLED")
    return System(sys.platform, machine, release, tuple(sys.version_info[:2]), usual, sse42)


def refusal(system: System) -> str:
    """Say why Restwell cannot run there, or nothing. The system comes first: no Python mends it."""
    lack = _lack_of_system(system) or _lack_of_python(system)
    return lack and f"Restwell needs {lack}."


def _lack_of_system(system: System) -> str:
    name, machine, release = system[:3]
    if name == "win32":
        if release < OLDEST_WINDOWS:
            return f"Windows 11, or Windows 10 from version 1809 on; this is build {release[2]}"
        if machine != "win-amd64":
            return 'the Python that python.org calls "Windows installer (64-bit)"; this is another'
    elif name == "darwin":
        if release and release < OLDEST_MACOS:
            return f"macOS {dotted(OLDEST_MACOS)} or newer; this is {dotted(release)}"
    elif name != "linux":
        return f"Windows, macOS or Linux; this is {name}"
    elif machine not in OLDEST_GLIBC:
        return f"a 64-bit Linux on x86 or ARM; this is {machine}"
    elif release < OLDEST_GLIBC[machine]:
        return (
            f"a Linux with glibc {dotted(OLDEST_GLIBC[machine])} or newer, such as "
            f"{DISTRIBUTIONS[machine]}; this has {dotted(release) or 'another C library'}"
        )
    elif not system.sse42:
        return "a processor with SSE 4.2. In a virtual machine, choose a newer type of processor"
    return ""


def _lack_of_python(system: System) -> str:
    if not OLDEST_PYTHON <= system.python <= NEWEST_PYTHON:
        newest = dotted(NEWEST_PYTHON)
        command = f"py -{newest}" if system.name == "win32" else f"python{newest}"
        return (
            f"Python {dotted(OLDEST_PYTHON)} to {newest}; this is {dotted(system.python)}. "
            f"Install one beside it and start that, as in `{command} run.py`"
        )
    return "" if system.usual_python else "the usual Python, not PyPy or a free-threaded build"


def dotted(version: "tuple[int, ...]") -> str:
    return ".".join(map(str, version))


def _numbers(version: str) -> "tuple[int, ...]":
    return tuple(map(int, re.findall(r"\d+", version)[:2]))


def _glibc() -> "tuple[int, ...]":
    try:
        return _numbers(os.confstr("CS_GNU_LIBC_VERSION") or "")
    except (OSError, ValueError):
        return ()


def _has_sse42() -> bool:
    try:
        with Path("/proc/cpuinfo").open() as lines:
            return "sse4_2" in next((line for line in lines if line.startswith("flags")), "sse4_2")
    except OSError:
        return True
