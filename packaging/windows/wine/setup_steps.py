"""Install, upgrade and uninstall, and look at what each leaves in the user's profile."""

import re
import time
from importlib.metadata import PathDistribution
from pathlib import Path

from result_steps import holdings
from trial import ROOT, Trial, released
from wine_prefix import require

LARGEST_MB = 120
APPS_KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\Restwell"
CLASSES = r"software\classes"
OWN_PATH = r"%USERPROFILE%\Tools;C:\Other tools"  # which must come through as it is
STALE = r"Lib\site-packages\app\of_the_older_release.py"
UNINSTALL_S = 600


def install(trial: Trial) -> str:
    """Install silently, and see that the command answers."""
    size_mb = trial.installer.stat().st_size / 1e6
    if not trial.is_installed:
        path = ("/v", "Path", "/t", "REG_EXPAND_SZ", "/d", OWN_PATH)
        trial.wine.run("reg", "add", r"HKCU\Environment", *path, "/f")
    trial.wine.run(trial.installer, "/S")
    version = trial.restwell("--version").strip()
    require(size_mb <= LARGEST_MB, f"the installer has {size_mb:.0f} MB, over {LARGEST_MB}")
    files = [path.stat().st_size for path in trial.install.rglob("*") if path.is_file()]
    told = f"{version}: {size_mb:.0f} MB, unpacked {len(files):,} files, {sum(files) / 1e6:.0f} MB"
    if unlike := _unlike_the_clone(trial):
        told += (
            f"\n{len(unlike)} modules, such as {unlike[0]}, are not this clone's; steps may fail"
        )
    return told


def _unlike_the_clone(trial: Trial) -> list[Path]:
    site = trial.program / "Lib/site-packages"
    packages = [
        path.parent for path in ROOT.glob("*/__init__.py") if (site / path.parent.name).exists()
    ]
    names = sorted(path.relative_to(ROOT) for each in packages for path in each.rglob("*.py"))
    return [
        name
        for name in names
        if not (site / name).exists() or (site / name).read_bytes() != (ROOT / name).read_bytes()
    ]


def entries(trial: Trial) -> str:
    """Check the Start menu, the PATH, the file association, the entry in Apps and the licences."""
    keys, spelled = trial.wine.registry(), trial.wine.spelled
    window = spelled(trial.program / "Restwell.exe")
    require(trial.shortcut.exists(), "the Start menu has no entry")
    target = trial.shortcut.read_bytes()
    require(
        any(window.encode(code) in target for code in ("cp1252", "utf-16-le")),
        f"the Start menu's entry does not lead to {window}",
    )
    path = keys["environment"].get("Path")
    require(path == f"{OWN_PATH};{spelled(trial.program / 'bin')}", f"the user's PATH is {path}")
    command = association(trial)
    require(command == [window, "open", "%1"], f"a client's file opens with {command}")
    listed = keys.get(APPS_KEY.lower(), {}).get("DisplayVersion")
    require(listed in trial.restwell("--version").split(), f"Apps lists the version {listed}")
    return f"Start menu, PATH, .restwell-client, Apps; licences of {_licensed(trial)} libraries"


def association(trial: Trial) -> list[str]:
    """Return the words of the command that a double-click on a client's file runs."""
    keys = trial.wine.registry()
    kind = keys.get(rf"{CLASSES}\.restwell-client", {}).get("", "").lower()
    command = keys.get(rf"{CLASSES}\{kind}\shell\open\command", {}).get("", "")
    return [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', command)]


def _licensed(trial: Trial) -> int:
    infos = (trial.program / "Lib/site-packages").glob("*.dist-info")
    names = {re.sub(r"[-_.]+", "-", PathDistribution(info).name).lower() for info in infos}
    names.discard("restwell")
    require("numpy" in names, "the libraries were not found")
    folder = trial.program / "licences"
    lacking = [
        name
        for name in sorted({*names, "Python"})
        if not any(text.stat().st_size for text in (folder / name).glob("*"))
    ]
    require(not lacking, f"there is no licence for {', '.join(lacking)}")
    return len(names)


def upgrade(trial: Trial) -> str:
    """Install over an older version that has a practice of the first release."""
    _become_older(trial)
    trial.empty_data_folder()
    released("practice.sqlite", trial.data)
    before = _contents(trial.data)
    trial.wine.run(trial.installer, "/S")
    require(_contents(trial.data) == before, "the installer changed the practice's folder")
    require(not _stale(trial).exists(), "a module of the older version is left")
    spares = {path.name for path in trial.install.glob("program?*")}
    require(not spares, f"the older version is left in {spares}")
    entries(trial)

    copy = released("practice.sqlite", folder := trial.folder("upgrade"))
    wanted = holdings(trial.restwell_on_linux("check", folder=folder, RESTWELL_DATABASE=str(copy)))
    held = holdings(trial.restwell("check"))
    require(held == wanted, f"the practice holds: {held}\nOn Linux: {wanted}")
    return held


def _become_older(trial: Trial) -> None:
    """Without an older installer, this one's install gets an older number and one more module."""
    if trial.older:
        trial.wine.run(trial.older, "/S", "/DOWNGRADE")
    else:
        trial.wine.run("reg", "add", rf"HKCU\{APPS_KEY}", "/v", "DisplayVersion", "/d", "0.1", "/f")
    _stale(trial).touch()
    listed = trial.program / "installed-files.txt"
    names = listed.read_bytes().decode("utf-16")
    listed.write_bytes(f"{STALE}\r\n{names}".encode("utf-16"))


def _stale(trial: Trial) -> Path:
    return trial.program / STALE.replace("\\", "/")


def uninstall(trial: Trial) -> str:
    """Uninstall as Apps does: the program goes, and the practice stays."""
    if not (trial.data / "practice.sqlite").exists():
        released("practice.sqlite", trial.data)
    before = _contents(trial.data)
    command = trial.wine.registry()[APPS_KEY.lower()]["QuietUninstallString"]
    _, program, flags = command.split('"')
    trial.wine.run(program, *flags.split())
    deadline = time.monotonic() + UNINSTALL_S  # it goes on as a copy of itself
    while (trial.install / "uninstall-restwell.exe").exists() and time.monotonic() < deadline:
        time.sleep(1)
    time.sleep(1)  # its own file goes just before its folder

    if trial.install.exists():
        left = [str(path.relative_to(trial.install)) for path in trial.install.rglob("*")]
        require(False, f"{len(left)} files and folders are left, such as {left[:5]}")
    require(not trial.shortcut.exists(), "the Start menu's entry is left")
    keys = trial.wine.registry()
    require(keys["environment"].get("Path") == OWN_PATH, "the user's PATH is not as it was")
    ours = [key for key in keys if key == APPS_KEY.lower() or re.match(r".*classes.*restwell", key)]
    require(not ours, f"registry keys are left: {ours}")
    require(_contents(trial.data) == before, "the practice's folder has changed")
    return f"the program is gone; the {len(before)} files of the practice's folder are as they were"


def _contents(folder: Path) -> dict[Path, bytes]:
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
