"""`restwell batch`, with a process for each measurement."""

import argparse
import multiprocessing
import os
import pickle
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from analysis.assessment import Inputs
from analysis.errors import RestwellError, cause_of
from analysis.messages import Joined, message_of, phrase
from analysis.person.profile import Profile
from analysis.screening.screen import screen
from analysis.signals import prepare
from app.commands import options as shared
from app.commands.outputs import (
    KINDS,
    about_language,
    add_bom,
    add_report_options,
    report_options,
    write_output,
)
from app.commands.returned import beats_and_forms, with_forms
from app.practice.diaries import assess_with_diaries
from app.reports.rows import Rows, day_rows
from app.reports.spreadsheet import as_csv, as_xlsx
from app.store.reasons import LIGHT_NAMES
from app.system import crash_log, kinds, streams
from app.system.output import STANDARD_OUTPUT, OutputError, guard_outputs, write
from app.text.language import tr, translate, translate_stored
from devices.errors import FileError, StartUnknownError
from devices.files.diary import split_diaries
from devices.files.gathering import LITTER
from devices.files.measurement import read_measurement
from devices.files.reading import one_of_each_record
from devices.files.source import source_at

HELP = phrase("Assess each file, zip or subfolder of a folder as a measurement of its own.")
ENDINGS = {
    "json": ".json",
    "pdf": ".pdf",
    "specialist-pdf": "-specialist.pdf",
    "minutes": "-minutes.csv",
    "epochs": "-epochs.csv",
}
DAYS = "days"
ON_WINDOWS = sys.platform == "win32"
WINDOWS_WORKERS = 61  # it cannot wait for more


@dataclass(frozen=True)
class BatchResult:
    name: str
    said: str
    rows: Rows | None = None  # None if it failed
    warnings: tuple[str, ...] = ()


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--out", type=Path, metavar="DIR", help=tr("by default FOLDER-results"))
    parser.add_argument(
        "--write",
        nargs="+",
        choices=ENDINGS,
        default=["json", "pdf"],
        help=tr("by default json pdf"),
    )
    parser.add_argument("--jobs", type=int, metavar="N", help=tr("by default one for each core"))
    parser.add_argument(
        "--start", type=shared.moment, metavar="ISO", help=tr("for files that have none")
    )
    parser.add_argument("--timezone", type=shared.zone, metavar="ZONE")
    shared.add_protocol(parser)
    shared.add_choices(parser)
    add_report_options(parser)
    add_bom(parser)


def run(options: argparse.Namespace) -> None:
    folder = options.folder.resolve()
    out = (options.out or folder.with_name(f"{folder.name}-results")).resolve()
    if out == folder or (options.jobs is not None and options.jobs < 1):
        options.usage_error(tr("--out must differ from FOLDER, and --jobs must be 1 or more"))
    protocol = shared.load_protocol(options.protocol)  # a faulty one fails here, not for each file
    report_options(options)
    for remark in about_language(options, protocol) if "pdf" in options.write else ():
        print(tr("Warning: {warning}", warning=remark), file=sys.stderr)
    paths = _measurements(folder, out)
    _guard(paths, out, options)
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(
            phrase("Cannot write to {path}: {cause}.", path=out, cause=cause_of(error))
        ) from None
    plain = {key: value for key, value in vars(options).items() if not callable(value)}
    finished = []
    for done in _in_parallel(paths, argparse.Namespace(**plain | {"out": out})):
        finished.append(done)
        line = f"[{len(finished)}/{len(paths)}] {done.name}: {translate(done.said)}"
        warnings = (tr("Warning: {warning}", warning=translate_stored(w)) for w in done.warnings)
        print(line, *warnings, sep="\n    ", file=sys.stderr, flush=True)
    _write_table(sorted(finished, key=lambda done: done.name), out, bom=options.bom)
    failed = sorted(done.name for done in finished if done.rows is None)
    summary = tr(
        "{assessed} of {total} assessed. The results are in {folder}",
        assessed=len(paths) - len(failed),
        total=len(paths),
        folder=out,
    )
    write(STANDARD_OUTPUT, summary + "\n")
    if failed:
        raise RestwellError(phrase("Not assessed: {names}", names=Joined(failed)))


def _guard(paths: dict[str, Path], out: Path, options: argparse.Namespace) -> None:
    outputs = [
        (out / f"{name}{ENDINGS[kind]}", KINDS[kind.replace("-", "_")])
        for name in paths
        for kind in dict.fromkeys(options.write)
    ]
    outputs += [(out / f"{DAYS}{ending}", kinds.TABLE) for ending in (".csv", ".xlsx")]
    if out.is_dir() or not out.exists():  # otherwise making the folder fails, and says why
        guard_outputs(outputs, [*paths.values(), options.protocol, options.texts, options.logo])


def _measurements(folder: Path, out: Path) -> dict[str, Path]:
    """Return the entries by the name of their results, which is unique whatever its case."""
    try:
        paths = sorted(p for p in folder.iterdir() if not LITTER.search(p.name) and p != out)
    except OSError as error:
        raise FileError(
            phrase("Cannot read {name}: {cause}.", name=folder, cause=cause_of(error))
        ) from None
    if not paths:
        raise FileError(phrase("{name} is empty.", name=folder))
    paths = _without_parts(paths)
    stems = Counter(path.stem.lower() for path in paths)
    return {path.stem if stems[path.stem.lower()] == 1 else path.name: path for path in paths}


def _without_parts(paths: Sequence[Path]) -> list[Path]:
    """A record of several files, such as a `.hea` and its `.atr`, is one measurement."""
    sources = {source_at(path): path for path in paths if path.is_file()}
    parts = sources.keys() - one_of_each_record([*sources])
    return sorted({*paths} - {sources[part] for part in parts})


def _in_parallel(paths: dict[str, Path], options: argparse.Namespace) -> Iterator[BatchResult]:
    """If a worker is killed, as for lack of memory, go on with one measurement at a time."""
    left = dict(paths)
    with suppress(BrokenProcessPool):
        for done in _in_a_pool(list(paths.items()), options):
            del left[done.name]
            yield done
    for name, path in left.items():
        try:
            yield from _in_a_pool([(name, path)], options)
        except BrokenProcessPool:
            yield BatchResult(name, phrase("its process was stopped, perhaps for lack of memory."))


def _in_a_pool(
    work: Sequence[tuple[str, Path]], options: argparse.Namespace
) -> Iterator[BatchResult]:
    workers = min(options.jobs or os.cpu_count() or 1, len(work))
    if ON_WINDOWS:
        workers = min(workers, WINDOWS_WORKERS)
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), streams.prepare)
    try:
        for future in as_completed([pool.submit(_one, *item, options) for item in work]):
            yield future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _one(name: str, path: Path, options: argparse.Namespace) -> BatchResult:
    try:
        others, forms = beats_and_forms([path])
        files, diaries = split_diaries(others)
        choices = shared.choices(options)
        read = partial(read_measurement, files or diaries, zone=options.timezone, choices=choices)
        try:
            recording = read()
        except StartUnknownError:
            recording = read(start=options.start)
        inputs, protocol = Inputs(Profile(name=name)), shared.load_protocol(options.protocol)
        inputs, remarks = with_forms(inputs, forms, recording, protocol, diaries)
        assessment = assess_with_diaries(prepare(recording), inputs, protocol, diaries, choices)
        assessment = replace(assessment, cautions=(*assessment.cautions, *remarks))
        for kind in options.write:
            target, look = str(options.out / f"{name}{ENDINGS[kind]}"), report_options(options)
            write_output(kind.replace("-", "_"), assessment, target, look, bom=options.bom)
        score = assessment.summary.score
        verdict = (
            phrase("{light}, {state}; a doctor should see this")
            if screen(assessment).refer
            else phrase("{light}, {state}")
        ).filled(light=LIGHT_NAMES[score.light], state=score.feedback.headline)
        warnings = tuple(map(_portable, assessment.warnings))
        return BatchResult(name, verdict, day_rows(assessment), warnings)
    except RestwellError as error:
        return BatchResult(name, _portable(message_of(error)))
    except Exception as error:  # a bug that one file meets must not cost the others
        return BatchResult(name, crash_log.record(error))


def _portable(text: str) -> str:
    """A message may quote a library's error that cannot pass between processes. English can."""
    try:
        pickle.loads(pickle.dumps(text))
    except Exception:
        return str(text)
    return text


def _write_table(finished: Sequence[BatchResult], out: Path, *, bom: bool) -> None:
    tables = [done.rows for done in finished if done.rows]
    if tables:
        rows = [tables[0][0], *(row for table in tables for row in table[1:])]
        write(out / f"{DAYS}.csv", as_csv(rows, bom=bom))
        write(out / f"{DAYS}.xlsx", as_xlsx({"Days": rows}))  # untranslated
