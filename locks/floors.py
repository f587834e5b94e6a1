"""Print the lowest versions that pyproject.toml declares, as exact requirements.

python locks/floors.py [EXTRA...]   those of Restwell, and of these extras
python locks/floors.py --build      those that build it
"""

import re
import sys
import tomllib
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1] / "pyproject.toml"


def floor(requirement: str) -> str:
    found = re.fullmatch(r"([\w.-]+(?:\[.*\])?)[>~=]=([\w.]+)[^;]*(;.*)?", requirement)
    if not found:
        raise ValueError(f"{requirement} does not begin with a lowest version")
    return f"{found[1]}=={found[2]}{found[3] or ''}"


def declared(extras: list[str]) -> list[str]:
    settings = tomllib.loads(PROJECT.read_text(encoding="utf-8"))
    if extras == ["--build"]:
        return list(settings["build-system"]["requires"])
    optional = settings["project"]["optional-dependencies"]
    return [*settings["project"]["dependencies"], *(r for extra in extras for r in optional[extra])]


if __name__ == "__main__":
    print(*map(floor, declared(sys.argv[1:])), sep="\n")
