"""Tell what a file holds."""

import argparse
import sys
from datetime import datetime, tzinfo
from pathlib import Path

from app.commands import options as shared
from app.reports.as_json import Json, dump
from app.reports.as_table import aligned
from app.system.output import STANDARD_OUTPUT, write
from devices.files.contents import Contents
from devices.files.formats.empatica_e4 import BVP_FORMAT
from devices.files.reading import read_files
from devices.files.zones import zone_for


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="or a folder or zip")
    parser.add_argument("--json", metavar="PATH", help="- is standard output")
    parser.add_argument("--timezone", type=shared.zone, metavar="ZONE", help="to show starts in")
    shared.add_choices(parser)


def run(options: argparse.Namespace) -> None:
    files, unread = read_files(options.files, shared.choices(options))
    described = [_describe(contents, options.timezone) for contents in files]
    remarks = [warning for contents in files for warning in contents.warnings]
    remarks += [f"{file['name']}: {file['message']}" for file in described if file["message"]]
    remarks += [str(file.error) for file in unread]
    if options.json:
        write(options.json, dump({**_together(described), "files": described, "warnings": remarks}))
    if options.json != STANDARD_OUTPUT:
        rows = [
            (f["name"], f["format"], f"{f['intervals']:,}", f"{f['sum_s']:,.1f}", f["start"] or "-")
            for f in described
        ]
        lines = aligned([("File", "Format", "Intervals", "Seconds", "Start"), *rows])
        write(STANDARD_OUTPUT, "\n".join(lines) + "\n")
    for remark in remarks:
        print(f"Warning: {remark}", file=sys.stderr)


def _describe(contents: Contents, zone: tzinfo | None) -> Json:
    rr_ms, message = contents.rr_ms, contents.instead
    if contents.format == BVP_FORMAT and rr_ms.size:  # the wristband's own are in IBI.csv
        message = f"it holds a pulse wave (PPG). Analyse it to use the {len(rr_ms):,} beats in it"
        rr_ms = rr_ms[:0]
    start = contents.start if isinstance(contents.start, datetime) else None
    if start and start.tzinfo:
        start = start.astimezone(zone or zone_for([start]))
    return {
        "name": contents.name,
        "format": contents.format,
        "intervals": len(rr_ms),
        "sum_s": round(float(rr_ms.sum()) / 1000, 3),
        "start": start.isoformat() if start else None,
        "detected": contents.detected,
        "optical": contents.optical,
        "motion": contents.movement is not None,
        "message": f"{message}." if message else None,
    }


def _together(files: list[Json]) -> Json:
    """Sum up the files with intervals. Those found in a waveform count if no others are there."""
    filled = [file for file in files if file["intervals"]]
    files = [file for file in filled if not file["detected"]] or filled or files
    return {
        "format": "+".join(dict.fromkeys(file["format"] for file in files)),
        "intervals": sum(file["intervals"] for file in files),
        "sum_s": round(sum(file["sum_s"] for file in files), 3),
        "start": min((file["start"] for file in files if file["start"]), default=None),
    }
