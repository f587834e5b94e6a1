"""Keep the modules and names of earlier releases importable, with a `DeprecationWarning`.

`resources/moved.toml` is the one table of them. An old module is the very module that took its
place, so state and patches are shared.
"""

import sys
import tomllib
import warnings
from collections.abc import Sequence
from functools import cache, partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any

import resources

PACKAGES = ("analysis", "app", "devices")


@cache
def table() -> dict[str, dict[str, Any]]:
    return tomllib.loads((Path(resources.__path__[0]) / "moved.toml").read_text(encoding="utf-8"))


def install() -> None:
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())


@cache
def _old_names() -> dict[str, dict[str, str]]:
    """Return, by today's module, the old names that are asked of it and their keys in the table."""
    by_module: dict[str, dict[str, str]] = {}
    for key in (*table()["names"], *table()["retired"]):
        module, _, name = key.rpartition(".")
        by_module.setdefault(table()["modules"].get(module, module), {})[name] = key
    for key in table()["modules"]:  # as in `import app`, and then `app.palette`
        package, _, name = key.rpartition(".")
        by_module.setdefault(package, {})[name] = key
    return by_module


def old_name(module: str, name: str) -> Any:
    """Stand in for a module's `__getattr__`."""
    key = _old_names().get(module, {}).get(name)
    if key is None:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    if key in table()["modules"]:
        return import_module(key)
    if key in table()["retired"]:
        _warn(f"{key} is a deprecated name, and has no effect any more")  # untranslated
        return table()["retired"][key]
    new_module, _, new_name = table()["names"][key].rpartition(".")
    _warn(f"{key} is a deprecated name of {new_module}.{new_name}")  # untranslated
    return getattr(import_module(new_module), new_name)


def _warn(text: str) -> None:
    """Point at the caller's own line, which is what makes Python show the warning to a script."""
    frame, level = sys._getframe(), 1
    while frame.f_back and str(frame.f_globals.get("__name__")).startswith((__name__, "importlib")):
        frame = frame.f_back
        level += "importlib._bootstrap" not in frame.f_code.co_filename  # which Python skips
    warnings.warn(text, DeprecationWarning, stacklevel=level)


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name.partition(".")[0] not in PACKAGES:
            return None
        if name in table()["modules"]:
            return ModuleSpec(name, _Alias())  # type: ignore[arg-type]
        if name not in _old_names():
            return None
        others = (finder for finder in sys.meta_path if finder is not self)
        spec = next(filter(None, (other.find_spec(name, path, target) for other in others)), None)
        if spec:
            spec.loader = _WithOldNames(spec.loader)  # type: ignore[assignment]
        return spec


class _Alias:
    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old, new = module.__name__, table()["modules"][module.__name__]
        _warn(f"{old} is a deprecated name of {new}")  # untranslated
        sys.modules[old] = import_module(new)


class _WithOldNames:
    """The module's own loader, which also gives it a `__getattr__`."""

    def __init__(self, loader: Any) -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: ModuleType) -> None:
        self._loader.exec_module(module)
        answer_old_names(module.__name__)


def answer_old_names(module: str) -> None:
    vars(sys.modules[module])["__getattr__"] = partial(old_name, module)
