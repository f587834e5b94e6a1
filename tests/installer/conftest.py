"""The build is a folder of scripts, and no package."""

import sys
from pathlib import Path

SCRIPTS = Path(__file__).parents[2] / "packaging/windows"
sys.path += [str(SCRIPTS), str(SCRIPTS / "installed")]
