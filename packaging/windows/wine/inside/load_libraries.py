"""Import every module of ours, and all that they import on demand. Print what fails.

usage: load_libraries.py CLONE
"""

import ast
import importlib
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

PACKAGES = ("analysis", "app", "devices", "resources", "restwell")
FOR_TRAINING = {"h5py", "sklearn", "torch"}  # the `train` extra is not shipped
FOR_LINUX = {"dbus_fast"}
FOR_ALEMBIC = "app.store.migrations.env"  # a script, which opening a practice runs


def imported(node: ast.AST) -> Iterator[tuple[str, list[str]]]:
    if isinstance(node, ast.Import):
        yield from ((alias.name, []) for alias in node.names)
    elif isinstance(node, ast.ImportFrom) and node.module:
        yield node.module, [alias.name for alias in node.names]
    elif not (isinstance(node, ast.If) and "TYPE_CHECKING" in ast.unparse(node.test)):
        for child in ast.iter_child_nodes(node):
            yield from imported(child)


def wanted(clone: Path) -> dict[str, set[str]]:
    """Return each module with the names that are taken from it."""
    modules: dict[str, set[str]] = {}
    for path in (path for package in PACKAGES for path in (clone / package).rglob("*.py")):
        parts = path.relative_to(clone).with_suffix("").parts
        modules.setdefault(".".join(parts).removesuffix(".__init__"), set())
        for module, names in imported(ast.parse(path.read_bytes())):
            if module.partition(".")[0] not in {
                *FOR_TRAINING,
                *FOR_LINUX,
                *sys.stdlib_module_names,
            }:
                modules.setdefault(module, set()).update(names)
    del modules[FOR_ALEMBIC]
    return modules


def load(module: str, names: set[str]) -> None:
    try:
        loaded = __import__(module, fromlist=["__name__", *names])
    except ModuleNotFoundError as error:
        if error.name not in FOR_TRAINING:
            raise
        return
    assert Path(loaded.__file__ or "").is_relative_to(sys.prefix), "it is not the installed one"
    for name in names:
        getattr(loaded, name)


def bluetooth() -> None:
    from bleak.backends.client import get_platform_client_backend_type
    from bleak.backends.scanner import get_platform_scanner_backend_type

    for backend, _ in (get_platform_client_backend_type(), get_platform_scanner_backend_type()):
        assert backend.__name__.endswith("WinRT"), backend
    # WinRT imports these from compiled code, when the first strap answers.
    for name in ("foundation", "foundation.collections", "storage.streams", "devices.radios"):
        importlib.import_module(f"winrt.windows.{name}")


def postgresql() -> None:
    import psycopg
    from sqlalchemy import create_engine

    create_engine("postgresql+psycopg://")
    assert psycopg.pq.__impl__ == "binary"


def saved_passwords() -> None:
    import keyring

    keyring.set_password("Restwell trial", "name", "wörd")
    assert keyring.get_password("Restwell trial", "name") == "wörd"
    keyring.delete_password("Restwell trial", "name")


def time_zones() -> None:
    from zoneinfo import ZoneInfo

    from tzlocal import get_localzone

    ZoneInfo("Europe/Helsinki")
    get_localzone()


def qt_plugins() -> None:
    from PySide6.QtCore import QLibraryInfo, QLocale, QTranslator
    from PySide6.QtGui import QImageReader
    from PySide6.QtWidgets import QApplication

    assert QApplication([]).platformName() == "windows"
    readable = {bytes(name.data()) for name in QImageReader.supportedImageFormats()}
    assert {b"png", b"jpeg"} <= readable, readable
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    for code in ("de", "es", "fi"):
        assert QTranslator().load(QLocale(code), "qtbase", "_", folder), code


def main() -> int:
    modules = wanted(Path(sys.argv[1]))
    trials: dict[str, Callable[[], None]] = {
        name: partial(load, name, modules[name]) for name in sorted(modules)
    }
    # What libraries find by name, which no import statement shows.
    by_name = (bluetooth, postgresql, saved_passwords, time_zones, qt_plugins)
    failed = False
    for name, attempt in (trials | {f"{each.__name__}()": each for each in by_name}).items():
        try:
            attempt()
        except Exception as error:
            print(f"{name}: {error!a}")
            failed = True
    if not failed:
        print(f"{len(modules)} modules, Bluetooth's WinRT, the keyring and Qt's plugins")
    return failed


if __name__ == "__main__":
    sys.exit(main())
