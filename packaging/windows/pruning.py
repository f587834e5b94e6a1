"""Remove what the wheels bring and Restwell never loads."""

import re
from pathlib import Path

from binaries import Binary
from libraries import PACKAGES
from toolbox import BuildError, remove

ANYWHERE = re.compile(r"tests?|py\.typed|.*\.(pyi|pyx|pxd|pxi|tp|c|h|hpp|cpp|lib|a|whl)")
PARTS = (
    *(".lock", "bin", "include", "share", "*-stubs"),
    *("*.dist-info/direct_url.json", "*.dist-info/uv_*.json"),  # they describe this machine
    *("*.dist-info/RECORD", "*.dist-info/sboms"),  # they list what is no longer here
    *("numpy/_core/include", "numpy/distutils", "numpy/random/_examples"),
    *("pyqtgraph/examples", "sleepecg/classifiers", "sleepecg/data"),
    "PIL/_avif.*",  # large, and no logo may have this format
    "PIL/_imagingtk.*",
    "reportlab/fonts/DarkGarden*",  # a sample font under the GPL
    *("shiboken6/include", "shiboken6/lib"),
)
QT_FOR_PYQTGRAPH = ("QtOpenGL", "QtOpenGLWidgets", "QtSvg", "QtTest")
QT_PLUGINS = (
    *("platforms/qwindows", "platforms/qoffscreen", "styles/qmodernwindowsstyle"),
    *("iconengines/qsvgicon", "imageformats/qsvg", "imageformats/qjpeg"),
    *("imageformats/qgif", "imageformats/qico"),
)


def prune(program: Path, site: Path) -> None:
    remove(program / "_msi.pyd")
    _prune_qt(site)
    unwanted = [path for pattern in PARTS for path in site.glob(pattern)]
    for top in site.iterdir():
        if top.name not in PACKAGES and top.suffix != ".dist-info":
            unwanted += [path for path in (top, *top.rglob("*")) if ANYWHERE.fullmatch(path.name)]
    for path in unwanted:
        remove(path)


def qt_modules(site: Path) -> set[str]:
    """Those that Restwell's source imports."""
    sources = (path for package in PACKAGES for path in (site / package).rglob("*.py"))
    imports = re.findall(
        r"(?:from|import) PySide6(\.\w+| import .*)",
        "\n".join(path.read_text(encoding="utf-8") for path in sources),
    )
    return set(re.findall(r"\bQt\w+", " ".join(imports)))


def _prune_qt(site: Path) -> None:
    """Keep only what is known to be needed: some of Qt's other parts are under the GPL alone."""
    qt, shiboken = site / "PySide6", site / "shiboken6"
    modules = {*qt_modules(site), *QT_FOR_PYQTGRAPH, "QtNetwork"}  # QtPdf imports the last
    needed = [qt / f"{name}.pyd" for name in modules]
    needed += [qt / f"plugins/{name}.dll" for name in QT_PLUGINS]
    if missing := [path.name for path in needed if not path.exists()]:
        raise BuildError(f"The wheels of PySide6 lack {', '.join(missing)}.")
    needed.append(shiboken / "Shiboken.pyd")
    dlls = [*qt.glob("*.dll"), *shiboken.glob("*.dll")]
    for path in needed:  # grows as it is read
        imports = Binary(path).imports
        needed += [dll for dll in dlls if dll.name.lower() in imports and dll not in needed]
    # All of Qt's languages stay, since a practice can add its own to Restwell.
    keep = {*needed, *qt.glob("*.py"), *qt.glob("support/*.py"), *qt.glob("*/qtbase_*.qm")}
    for path in {*dlls, *qt.rglob("*")} - keep:
        if path.is_file():
            path.unlink()
