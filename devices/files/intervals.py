"""Recognise a file of intervals by its content, and read it."""

from pathlib import Path

from devices.files import motion
from devices.files.contents import Contents
from devices.files.formats import firstbeat_sdf, plain, stamped
from devices.files.source import open_source

READERS = (firstbeat_sdf, stamped, plain)


def read_intervals(path: Path) -> Contents:
    source = open_source(path)
    for reader in READERS:
        if reader.matches(source):
            contents: Contents = reader.read(source)
            return contents
    if motion.matches(source):
        raise source.error("it holds motion and no heartbeats. Add it as the motion file")
    raise source.error(
        "it is not in a format that Restwell reads. Use a Firstbeat .sdf file, one interval a "
        "line, or the columns timestamp,rr_ms"
    )
