"""Build dist/Restwell-VERSION-setup.exe, on Linux. See docs/windows.md."""

import argparse
import compileall
import runpy
import shutil
import sys
import warnings
from pathlib import Path
from py_compile import PycInvalidationMode

import binaries
import embedded_python
import launchers
import libraries
import licences
import pruning
import signing
from toolbox import DLL, HERE, ROOT, BuildError, Tools, check_machine, emptied, run

MOST_BYTES = 120_000_000
LIST = "installed-files.txt"


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=f"To sign, put a command in {signing.VARIABLE}."
    )
    python = parser.add_mutually_exclusive_group(required=True)
    python.add_argument(
        "--python-zip", type=Path, help="python.org's embeddable zip, for a release"
    )
    python.add_argument("--test-python", action="store_true", help="take a stand-in from PyPI")
    parser.add_argument("--sha256", help="the checksum of that zip")
    parser.add_argument("--quick", action="store_true", help="compress lightly, for a trial")
    parser.add_argument("--work", type=Path, default=ROOT / "build/windows", metavar="FOLDER")
    parser.add_argument("--out", type=Path, default=ROOT / "dist", metavar="FOLDER")
    options = parser.parse_args(arguments)
    if bool(options.python_zip) != bool(options.sha256):
        parser.error("--python-zip and --sha256 go together")
    if options.quick and not options.test_python:
        parser.error("--quick makes too large a file for a release")
    return options


def build(options: argparse.Namespace) -> Path:
    check_machine()
    version = runpy.run_path(str(ROOT / "app/version.py"))["VERSION"]
    python = options.python_zip and embedded_python.official(options.python_zip, options.sha256)
    work = options.work.resolve()
    program, pictures = emptied(work / "program"), emptied(work / "pictures")
    site = program / "Lib/site-packages"

    _say("Installing Python and the locked libraries")
    tools = Tools(work)
    embedded_python.write(python or embedded_python.stand_in(tools), program)
    libraries.install(tools, work, site)
    for script in (HERE / "installed").glob("*.py"):
        shutil.copy(script, program)
    licences.gather(program, site)
    pruning.prune(program, site)

    _say("Compiling the launchers and the bytecode")
    libraries.install_as_tool(tools, work, "pillow")
    run(tools.python, HERE / "pictures.py", ROOT / "resources/window/icon.png", pictures)
    launchers.build(program, pictures, version)
    binaries.check_imports(program, site)
    compile_bytecode(program)

    _say("Compressing" if options.quick else "Compressing, which takes some minutes")
    draft = work / "draft.exe"
    _pack(program, pictures, draft, version, options)
    signing.sign(draft)
    if not options.quick:
        check_size(draft)
    options.out.mkdir(parents=True, exist_ok=True)
    return Path(shutil.move(draft, options.out / f"Restwell-{version}-setup.exe"))


def compile_bytecode(program: Path) -> None:
    """Unchecked, so that it does not depend on the files' dates, nor reads their sources."""
    mode = PycInvalidationMode.UNCHECKED_HASH
    with warnings.catch_warnings(action="ignore"):
        if not compileall.compile_dir(program, quiet=1, stripdir=program, invalidation_mode=mode):
            raise BuildError("A module does not compile; the lines above say which.")


def write_list(program: Path) -> list[str]:
    """List what an upgrade or the uninstaller may delete. A folder follows what it holds."""
    names = []
    for path in sorted(program.rglob("*"), reverse=True):
        name = "\\".join(path.relative_to(program).parts)
        if path.is_file():
            names.append(name)
        elif any(path.iterdir()):
            names.append(f"{name}\\")
        else:
            path.rmdir()
    (program / LIST).write_text("".join(f"{n}\n" for n in names), "utf-16-le", newline="\r\n")
    return names


def check_size(installer: Path) -> None:
    if (size := installer.stat().st_size) > MOST_BYTES:
        raise BuildError(f"The installer has {size:,} bytes, and may have {MOST_BYTES:,}.")


def _pack(
    program: Path, pictures: Path, target: Path, version: str, options: argparse.Namespace
) -> None:
    defines = {
        "VERSION": version,
        "NUMBERS": ".".join(launchers.numbers(version)),
        "PROGRAM": program,
        "PICTURES": pictures,
        "TARGET": target,
        "LIST": LIST,
        "LONGEST_NAME": max(map(len, write_list(program))),
        "KILOBYTES": sum(path.stat().st_size for path in program.rglob("*")) // 1024,
        "PYTHON_DLL": DLL,
        "COMPRESSOR": "zlib" if options.quick else "lzma",
        "BUILD_PYTHON": sys.executable,
        "HERE": HERE,
    }
    flags = [f"-D{name}={value}" for name, value in defines.items()]
    if options.test_python:
        flags.append("-DTEST_BUILD")
    # -NOCD: the command that signs may name its key by a relative path.
    run("makensis", "-V2", "-WX", "-NOCD", "-INPUTCHARSET", "UTF8", *flags, HERE / "nsis/setup.nsi")


def _say(step: str) -> None:
    print(f"{step}...", flush=True)


def main(arguments: list[str]) -> None:
    options = parse(arguments)
    try:
        installer = build(options)
    except (BuildError, OSError) as error:
        sys.exit(f"No installer was built. {error}")
    kind = "a test build" if options.test_python else "a release"
    signed = "signed" if signing.is_wanted() else "unsigned"
    print(f"{installer}: {installer.stat().st_size / 1e6:.1f} MB, {kind}, {signed}")


if __name__ == "__main__":
    main(sys.argv[1:])
