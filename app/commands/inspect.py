"""Tell what a file holds."""

import argparse
from pathlib import Path

from app.output import STANDARD_OUTPUT, write
from app.reports.as_json import Json, dump
from app.reports.as_table import aligned
from devices.files.intervals import read_intervals


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--json", metavar="PATH", help="- is standard output")


def run(options: argparse.Namespace) -> None:
    described = [_describe(path) for path in options.files]
    if options.json:
        write(options.json, dump({**_together(described), "files": described}))
    if options.json != STANDARD_OUTPUT:
        rows = [
            (f["name"], f["format"], f"{f['intervals']:,}", f"{f['sum_s']:,.1f}", f["start"] or "-")
            for f in described
        ]
        lines = aligned([("File", "Format", "Intervals", "Seconds", "Start"), *rows])
        write(STANDARD_OUTPUT, "\n".join(lines) + "\n")


def _describe(path: Path) -> Json:
    contents = read_intervals(path)
    return {
        "name": path.name,
        "format": contents.format,
        "intervals": len(contents.rr_ms),
        "sum_s": round(float(contents.rr_ms.sum()) / 1000, 3),
        "start": contents.start.isoformat() if contents.start else None,
    }


def _together(files: list[Json]) -> Json:
    return {
        "format": "+".join(dict.fromkeys(file["format"] for file in files)),
        "intervals": sum(file["intervals"] for file in files),
        "sum_s": round(sum(file["sum_s"] for file in files), 3),
        "start": min((file["start"] for file in files if file["start"]), default=None),
    }
