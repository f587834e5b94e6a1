"""Restwell's inner packages have common names, which a user's own file can take."""

import sys
from importlib.util import find_spec
from pathlib import Path

PACKAGES = ("analysis", "app", "devices", "resources")


def refuse_if_hidden() -> None:
    """The message cannot be translated: what would do that is what is hidden."""
    for name in PACKAGES:
        ours, place = Path(__file__).resolve().parents[1] / name, _place_of(name)
        if place and place.resolve() not in (ours, ours / "__init__.py"):
            raise ImportError(  # untranslated
                f"{place} hides Restwell's own package {name!r}, so Restwell cannot be imported. "
                f"Rename it, say to my_{name}{place.suffix * (place.stem == name)}, or start "
                "Python in another folder."
            )


def _place_of(name: str) -> Path | None:
    spec = getattr(sys.modules[name], "__spec__", None) if name in sys.modules else find_spec(name)
    if spec and spec.submodule_search_locations:
        return Path(next(iter(spec.submodule_search_locations)))
    return Path(spec.origin) if spec and spec.origin else None
