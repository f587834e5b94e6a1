"""What belongs to this user on this computer, not to the practice."""

import json
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

from app.system import output

FORMAT = 1
THEME = "theme"


def data_folder() -> Path:
    return user_data_path("Restwell", appauthor=False)


def journals_folder() -> Path:
    return data_folder() / "recordings"


def read(key: str, default: str = "") -> str:
    return str(_all().get(key, default))


def write(key: str, value: str) -> None:
    with suppress(OSError):  # writing the file will fail too, and name the cause
        data_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    output.write(_path(), json.dumps({**_all(), "format": FORMAT, key: value}, indent=2))


def _path() -> Path:
    return data_folder() / "preferences.json"


def _all() -> dict[str, object]:
    try:
        return dict(json.loads(_path().read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}
