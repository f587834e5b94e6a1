"""Files as the first release (commit b4cbf75) wrote them. They are never made anew.

The practice has three simulated clients: `short`, with a diary night of 3 hours and an issued
report; `borrowed`, who kept the resting rate of a deleted measurement; and `waiting`, who has
answered the questionnaire and has no measurement. The backup and the export hold one client
with ten minutes of beats, the journal 200 beats, and `names.json` every public name with its
parameters.
"""

import gzip
from pathlib import Path

FOLDER = Path(__file__).parent


def text(name):
    return (FOLDER / name).read_text(encoding="utf-8")


def unpacked(name, folder):
    (path := folder / name).write_bytes(gzip.decompress((FOLDER / f"{name}.gz").read_bytes()))
    return path
