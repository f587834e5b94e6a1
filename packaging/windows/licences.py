"""Gather the licence of everything that is shipped into one folder."""

import re
import shutil
from importlib.metadata import Distribution, PathDistribution
from pathlib import Path

from toolbox import HERE, BuildError

NOTICES = HERE / "notices"
DEBIAN = Path("/usr/share")
LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
# The LGPL is a list of additions to the GPL, and asks that both come along.
GNU = (DEBIAN / "common-licenses/LGPL-3", DEBIAN / "common-licenses/GPL-3")
APACHE = DEBIAN / "common-licenses/Apache-2.0"
# What is compiled into a wheel that does not bring its licence.
INSIDE = {
    "psycopg-binary": (NOTICES / "PostgreSQL.txt", NOTICES / "OpenSSL.txt", APACHE),
    "sqlcipher3": (NOTICES / "SQLCipher.txt", NOTICES / "OpenSSL.txt", APACHE),
    "pyside6-essentials": (NOTICES / "Qt.txt",),
    "pyside6-pdf": (NOTICES / "Qt.txt",),
}


def gather(program: Path, site: Path) -> None:
    folder = program / "licences"
    others = {
        "Python": [program / "LICENSE.txt", NOTICES / "OpenSSL.txt", APACHE],
        "Open Sans": [site / "resources/fonts/LICENSE.txt"],
        "Models": [*site.glob("resources/models/*.md"), *site.glob("resources/models/*.txt")],
        "NSIS": [DEBIAN / "doc/nsis-common/copyright"],
        "MinGW-w64": [DEBIAN / "doc/mingw-w64-common/copyright"],
    }
    for name, files in others.items():
        _copy({file.name: file for file in files}, folder / name)
    lines = []
    for info in sorted(site.glob("*.dist-info"), key=lambda path: path.name.lower()):
        library = PathDistribution(info)
        name = re.sub(r"[-_.]+", "-", library.name).lower()
        if name != "restwell":
            terms = _terms(library)
            _copy(_texts(name, terms, info), folder / name)
            source = f"https://pypi.org/project/{name}/{library.version}/"
            lines.append(f"{name} {library.version}\n    {terms}\n    {source}\n")
    introduction = (NOTICES / "README.txt").read_text(encoding="utf-8")
    (folder / "README.txt").write_text("\n".join([introduction, *lines]), "utf-8", newline="\r\n")


def _terms(library: Distribution) -> str:
    """The licence's short name, from whichever field has one."""
    fields = library.metadata
    classes = [line for line in fields.get_all("Classifier", []) if line.startswith("License ::")]
    names = [
        *fields.get_all("License-Expression", []),
        *(text for text in fields.get_all("License", []) if len(text) < 40),
        ", ".join(line.rpartition(":: ")[2] for line in classes),
    ]
    return next(filter(None, names), "See its folder")


def _texts(name: str, terms: str, info: Path) -> dict[str, Path]:
    texts = {
        "-".join(path.relative_to(info).parts).removeprefix("licenses-"): path
        for path in info.rglob("*")
        if path.is_file()
        and LICENCE_FILE.search(str(path.relative_to(info)))
        and "Commercial" not in path.name  # Qt's other offer, which we do not take
    }
    if re.search(r"LGPL(-|v)3", terms):
        texts |= {path.name: path for path in GNU}
    elif "GPL" in terms or "General Public" in terms:
        raise BuildError(f"{name} is under terms that this build does not meet: {terms}.")
    if not texts:
        raise BuildError(f"The wheel of {name} has no licence text.")
    return texts | {path.name: path for path in INSIDE.get(name, ())}


def _copy(texts: dict[str, Path], folder: Path) -> None:
    folder.mkdir(parents=True)
    for name, path in texts.items():
        if not path.exists():
            raise BuildError(f"The licence of {folder.name} is missing: there is no {path}.")
        shutil.copyfile(path, folder / f"{name.removesuffix('.txt')}.txt")  # opens by double-click
