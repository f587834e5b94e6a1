"""What `analyse` and `batch` can write, and the options of their reports."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path

from analysis.assessment import Assessment
from analysis.messages import phrase
from analysis.protocol.model import Protocol
from app.commands import language_option
from app.reports.as_json import assessment_json, dump
from app.reports.options import PAPERS, ReportOptions
from app.reports.rows import day_rows, epoch_rows, minute_rows
from app.reports.spreadsheet import BOM, spreadsheet
from app.system import kinds
from app.system.output import write
from app.text.language import language_of, tr
from app.text.own_texts import for_reader, language_remarks
from app.text.region import region_for
from app.text.wording import Wording, default_wording, parse_wording
from devices.errors import FileError
from devices.files.source import open_source
from devices.in_use import cause_of

# The names of a workbook's sheets, which scripts rely on as they do on its columns.
DAYS, MINUTES, EPOCHS = "Days", "Minutes", "Sleep stages"  # untranslated
# From the assessment, the target's name and the reports' options to the content.
Maker = Callable[[Assessment, str, ReportOptions], str | bytes]


def _client_pdf(assessment: Assessment, _: str, options: ReportOptions) -> bytes:
    from app.reports.pdf.client.report import client_pdf

    with options.in_its_language():
        return client_pdf(assessment, options)


def _specialist_pdf(assessment: Assessment, _: str, options: ReportOptions) -> bytes:
    from app.reports.pdf.specialist.report import specialist_pdf

    with options.in_its_language():
        return specialist_pdf(assessment, options)


OUTPUTS: dict[str, tuple[str, Maker]] = {
    "json": (phrase("the whole result"), lambda a, *_: dump(assessment_json(a))),
    "days": (phrase("a row for each day"), lambda a, to, _: spreadsheet(to, DAYS, day_rows(a))),
    "minutes": (
        phrase("a row for each minute"),
        lambda a, to, _: spreadsheet(to, MINUTES, minute_rows(a)),
    ),
    "epochs": (
        phrase("the sleep stage of each 30 s"),
        lambda a, to, _: spreadsheet(to, EPOCHS, epoch_rows(a)),
    ),
    "pdf": (phrase("the client's report"), _client_pdf),
    "specialist_pdf": (phrase("the specialist report"), _specialist_pdf),
}
KINDS = {
    "json": kinds.JSON,
    "days": kinds.TABLE,
    "minutes": kinds.TABLE,
    "epochs": kinds.TABLE,
    "pdf": kinds.PDF,
    "specialist_pdf": kinds.PDF,
}


def write_output(
    name: str, assessment: Assessment, target: str, look: ReportOptions, *, bom: bool = False
) -> None:
    content = OUTPUTS[name][1](assessment, target, look)
    if bom and KINDS[name] is kinds.TABLE and isinstance(content, str):
        content = BOM + content
    write(target, content)


def add_bom(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--bom", action="store_true", help=tr("mark CSV as UTF-8, for Excel to show all letters")
    )


def add_report_options(parser: argparse.ArgumentParser) -> None:
    language_option.add(parser)
    add = parser.add_argument_group(tr("the reports")).add_argument
    add("--paper", choices=[paper.lower() for paper in PAPERS], type=str.lower)
    add("--practice", default="", metavar="NAME")
    add("--logo", type=Path, metavar="FILE", help=tr("PNG or JPEG"))
    add("--texts", type=Path, metavar="FILE", help=tr("the practice's own wording or translation"))


def report_options(options: argparse.Namespace) -> ReportOptions:
    try:
        logo = options.logo.read_bytes() if options.logo else b""
    except OSError as error:
        raise FileError(
            phrase("Cannot read {name}: {cause}.", name=options.logo, cause=cause_of(error))
        ) from None
    # An unknown language fails before the work.
    language = language_of(code := language_option.given(options))
    words = for_reader(_own_words(options), code)
    paper = options.paper.capitalize() if options.paper else region_for(language.region).paper
    return ReportOptions(paper, options.practice, logo, words, language=code)


def about_language(options: argparse.Namespace, protocol: Protocol) -> Sequence[str]:
    return language_remarks(_own_words(options), protocol, language_option.given(options))


def _own_words(options: argparse.Namespace) -> Wording:
    if not options.texts:
        return default_wording()
    return parse_wording(open_source(options.texts).text, options.texts.name)
