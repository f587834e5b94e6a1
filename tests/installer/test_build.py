import hashlib
import runpy
import shlex
import struct
import sys
import zipfile

import binaries
import embedded_python
import launchers
import libraries
import licences
import pruning
import pytest
import signing
import toolbox
from toolbox import BuildError

# By its path, since PyPI has a `build` too.
build = runpy.run_path(str(toolbox.HERE / "build.py"))
SITE = "Lib/site-packages"


def binary(*imports, delayed=(), signed=False, machine=0x8664):
    """A PE file with one section, which lies at 0x200 and is loaded at 0x1000."""
    content = bytearray(0x800)
    struct.pack_into("<2s58xI4sHH12xH", content, 0, b"MZ", 64, b"PE\0\0", machine, 1, 240)
    struct.pack_into("<8xIIII", content, 64 + 24 + 240, 0x600, 0x1000, 0x600, 0x200)
    for directory, address in (1, 0x1000), (13, 0x1100), (4, 0x700 * signed):
        struct.pack_into("<I", content, 64 + 24 + 112 + 8 * directory, address)
    places = [0x200 + 20 * n + 12 for n in range(len(imports))]
    places += [0x300 + 32 * n + 4 for n in range(len(delayed))]
    for n, (place, name) in enumerate(zip(places, [*imports, *delayed], strict=True)):
        struct.pack_into("<I", content, place, 0x1200 + 64 * n)
        struct.pack_into("64s", content, 0x400 + 64 * n, name.encode())
    return bytes(content)


def lay_out(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def names_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def test_unused_libraries_take_along_only_what_they_alone_need():
    lock = libraries.read_lock((toolbox.ROOT / "locks/app.txt").read_text(encoding="utf-8"))
    kept = {entry.name: entry.text for entry in libraries.without(lock, libraries.UNUSED)}
    assert not {"aiohttp", "yarl", "multidict", "fonttools", "pluggy"} & set(kept)
    assert {"wfdb", "pillow", "packaging", "idna", "winrt-runtime"} <= set(kept)
    assert all("--hash=sha256:" in text for text in kept.values())
    assert "sys_platform == 'win32'" in kept["winrt-runtime"]


def test_a_dll_counts_only_where_windows_will_look_for_it(tmp_path):
    needs = ("KERNEL32.dll", "api-ms-win-crt-heap-l1-1-0.dll", "VCRUNTIME140.dll", "blas.dll")
    files = {
        "vcruntime140.dll": binary(),
        f"{SITE}/one.libs/blas.dll": binary(),
        f"{SITE}/one/core/fast.pyd": binary(*needs),
        f"{SITE}/PySide6/msvcp140.dll": binary(),
        f"{SITE}/PySide6/plugins/platforms/qwindows.dll": binary("MSVCP140.dll"),
    }
    binaries.check_imports(lay_out(tmp_path, files), tmp_path / SITE)
    lay_out(tmp_path, {f"{SITE}/two/slow.pyd": binary("MSVCP140.dll", delayed=["blas.dll"])})
    with pytest.raises(BuildError, match=r"slow.pyd needs blas.dll\n.*slow.pyd needs msvcp140"):
        binaries.check_imports(tmp_path, tmp_path / SITE)


@pytest.mark.parametrize("content", [b"", b"\x7fELF" * 99, binary(machine=0x14C)], ids=len)
def test_a_binary_for_another_system_is_refused(tmp_path, content):
    with pytest.raises(BuildError, match="64-bit Windows"):
        binaries.Binary(lay_out(tmp_path, {"a.dll": content}) / "a.dll")


def test_pruning_keeps_what_the_source_imports_and_what_that_loads(tmp_path):
    modules = ("QtPdf", "QtSql", "QtNetwork", *pruning.QT_FOR_PYQTGRAPH)
    kept = {
        "app/view.py": "from PySide6.QtPdf import QPdfDocument\nfrom PySide6 import QtSql\n",
        "resources/tests/page.h": "ours",
        "jinja2/tests.py": "",
        "shiboken6/Shiboken.pyd": binary(),
        "PySide6/Qt6Pdf.dll": binary("Qt6Core.dll"),
        "PySide6/Qt6Core.dll": binary(),
        "PySide6/translations/qtbase_fi.qm": "",
        **{f"PySide6/{name}.pyd": binary("Qt6Pdf.dll") for name in modules},
        **{f"PySide6/plugins/{name}.dll": binary() for name in pruning.QT_PLUGINS},
    }
    gone = ("PySide6/QtQml.pyd", "PySide6/Qt6Qml.dll", "PySide6/uic.exe", "scipy/tests/test_a.py")
    site = lay_out(tmp_path, kept | dict.fromkeys([*gone, "a-1.dist-info/direct_url.json"], ""))
    pruning.prune(site, site)
    assert names_in(site) == set(kept)
    lay_out(site, {"app/chart.py": "from PySide6.QtCharts import QChart\n"})
    with pytest.raises(BuildError, match="QtCharts"):
        pruning.prune(site, site)


@pytest.fixture
def gather(tmp_path, monkeypatch):
    debian = ("doc/nsis-common/copyright", "doc/mingw-w64-common/copyright", "GPL-3", "LGPL-3")
    lay_out(tmp_path, {name: name for name in (*debian, "Apache")})
    monkeypatch.setattr(licences, "DEBIAN", tmp_path)
    monkeypatch.setattr(licences, "APACHE", tmp_path / "Apache")
    monkeypatch.setattr(licences, "GNU", (tmp_path / "GPL-3", tmp_path / "LGPL-3"))

    def gather(name, terms, *texts):
        info = f"{SITE}/{name}-1.2.dist-info"
        files = dict.fromkeys(["LICENSE.txt", f"{SITE}/resources/fonts/LICENSE.txt"], "terms")
        files[f"{info}/METADATA"] = f"Name: {name}\nVersion: 1.2\n{terms}\n"
        program = lay_out(tmp_path / "program", files | {f"{info}/{t}": t for t in texts})
        licences.gather(program, program / SITE)
        return program / "licences"

    return gather


def test_qt_gets_the_gnu_licences_that_its_wheel_lacks(gather):
    terms = "License-Expression: LGPL-3.0-only OR GPL-2.0-only"
    folder = gather("PySide6_Pdf", terms, "licenses/LicenseRef-Qt-Commercial.txt")
    assert names_in(folder / "pyside6-pdf") == {"LGPL-3.txt", "GPL-3.txt", "Qt.txt"}
    assert "pyside6-pdf 1.2\n    LGPL-3.0-only" in (folder / "README.txt").read_text("utf-8")


def test_licences_of_the_same_name_are_all_kept(gather):
    folder = gather("numpy", "License: BSD", "licenses/LICENSE", "licenses/fft/LICENSE")
    assert names_in(folder / "numpy") == {"LICENSE.txt", "fft-LICENSE.txt"}


@pytest.mark.parametrize(
    ("terms", "texts", "cause"),
    [
        ("License: MIT", [], "has no licence text"),
        ("License-Expression: GPL-3.0-only", ["LICENSE"], "does not meet"),
        ("Classifier: License :: GNU General Public License (GPL)", ["COPYING"], "does not meet"),
    ],
)
def test_a_missing_or_unmet_licence_stops_the_build(gather, terms, texts, cause):
    with pytest.raises(BuildError, match=cause):
        gather("odd", terms, *texts)


def python_zip(folder, files):
    with zipfile.ZipFile(path := folder / "python.zip", "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path, hashlib.sha256(path.read_bytes()).hexdigest()


def test_a_release_takes_the_zip_with_the_checksum_and_shuts_out_other_pythons(tmp_path):
    path, sha256 = python_zip(tmp_path, {"python311.dll": binary(), "python311._pth": "."})
    with pytest.raises(BuildError, match=sha256):
        embedded_python.official(path, "0" * 64)
    embedded_python.write(embedded_python.official(path, sha256.upper()), tmp_path)
    paths = (tmp_path / "python311._pth").read_text("utf-8").split()
    assert paths == ["python311.zip", ".", r"Lib\site-packages"]
    assert not (tmp_path / "TEST-BUILD.txt").exists()


@pytest.mark.parametrize(
    ("name", "machine"), [("python312.dll", 0x8664), ("python311.dll", 0xAA64)]
)
def test_a_zip_of_another_python_is_refused(tmp_path, name, machine):
    with pytest.raises(BuildError, match="embed-amd64"):
        embedded_python.official(*python_zip(tmp_path, {name: binary(machine=machine)}))


@pytest.mark.parametrize(
    "arguments", ["", "--python-zip p.zip", "--python-zip p.zip --sha256 00 --quick"]
)
def test_a_release_needs_a_checksum_and_full_compression(arguments):
    with pytest.raises(SystemExit, match="2"):
        build["parse"](arguments.split())


def test_a_new_machine_is_told_what_it_lacks(monkeypatch):
    monkeypatch.setattr(sys, "version", "3.11.2")
    monkeypatch.setenv("PATH", "")
    with pytest.raises(SystemExit, match="apt install gcc-mingw-w64-x86-64-win32 nsis"):
        build["main"](["--test-python"])
    monkeypatch.setattr(sys, "version", "3.13.1")
    with pytest.raises(SystemExit, match=r"Python 3\.11"):
        build["main"](["--test-python"])


def test_the_list_names_a_folder_after_what_it_holds(tmp_path):
    lay_out(tmp_path, dict.fromkeys(["a/b/ä.py", "a/c.py", "a.exe"], ""))
    (tmp_path / "empty/within").mkdir(parents=True)
    build["write_list"](tmp_path)
    listed = (tmp_path / "installed-files.txt").read_bytes().decode("utf-16-le")
    assert listed == "a.exe\r\na\\c.py\r\na\\b\\ä.py\r\na\\b\\\r\na\\\r\n"
    assert not (tmp_path / "empty").exists()


def test_too_large_an_installer_stops_the_build(tmp_path):
    with (path := tmp_path / "draft.exe").open("wb") as file:
        file.truncate(120_000_001)
    with pytest.raises(BuildError, match="120,000,001 bytes"):
        build["check_size"](path)


def test_signing_takes_the_result_and_notices_when_there_is_none(tmp_path, monkeypatch):
    lay_out(tmp_path, {"a b.exe": binary(), "result": binary(signed=True)})
    python = [sys.executable, "-S", "-c"]
    monkeypatch.setenv("RESTWELL_SIGN", shlex.join([*python, "pass", "{in}"]))
    with pytest.raises(BuildError, match="unsigned"):
        signing.sign(tmp_path / "a b.exe")
    move = "import os, sys; os.rename(*sys.argv[1:])"
    monkeypatch.setenv(
        "RESTWELL_SIGN", shlex.join([*python, move, str(tmp_path / "result"), "{out}"])
    )
    signing.sign(tmp_path / "a b.exe")
    assert names_in(tmp_path) == {"a b.exe"}
    assert binaries.Binary(tmp_path / "a b.exe").signed


@pytest.mark.parametrize(
    ("version", "numbers"), [("1.10.2", "1.10.2.0"), ("1.2rc1", "1.2.0.0"), ("2.0.dev3", "2.0.0.0")]
)
def test_windows_gets_four_numbers(version, numbers):
    assert launchers.numbers(version) == numbers.split(".")
