# A folder that runs without Python, for macOS or Linux; Windows has packaging/windows.
# Build it on the system that it is for:
#   pip install . pyinstaller && pyinstaller .ci/bundle/restwell.spec
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules, copy_metadata

if sys.platform == "win32":
    sys.exit("For Windows, build the installer: see docs/windows.md.")

ROOT = Path(SPECPATH).parents[1]
sys.path.insert(0, str(ROOT))
from app.version import VERSION

ICON = str(ROOT / "resources/window/icon.png")  # PyInstaller converts it with Pillow

found = Analysis(
    [str(ROOT / "app/__main__.py")],
    pathex=[str(ROOT)],
    datas=[
        (str(ROOT / "resources"), "resources"),
        (str(ROOT / "docs"), "docs"),
        # Alembic reads the migrations as source files.
        (str(ROOT / "app/store/migrations"), "app/store/migrations"),
        *copy_metadata("bleak"),
    ],
    # Commands, migrations and database drivers are imported by name.
    hiddenimports=[*collect_submodules("app"), "resources", "psycopg", "psycopg_binary", *collect_submodules("fastavro")],
    excludes=[
        *("torch", "sklearn", "matplotlib", "tkinter", "pytest", "mypy"),
        *("aiohttp", "soundfile"),  # wfdb wants them for downloads and FLAC, which are not used
    ],
)
code = PYZ(found.pure)
programs = [EXE(code, found.scripts, exclude_binaries=True, name="restwell", icon=ICON)]
if sys.platform == "darwin":  # on Linux, one program is both the window and the command line
    window = EXE(code, found.scripts, exclude_binaries=True, name="Restwell window", icon=ICON, console=False)
    programs.insert(0, window)
folder = COLLECT(*programs, found.binaries, found.datas, name="restwell")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="Restwell.app",
        icon=ICON,
        version=VERSION,
        bundle_identifier="app.restwell",
        info_plist={
            "CFBundleExecutable": "Restwell window",
            "LSBackgroundOnly": False,
            # macOS ends a program that uses Bluetooth without saying why.
            "NSBluetoothAlwaysUsageDescription": "Restwell records heartbeats from a chest strap.",
        },
    )
