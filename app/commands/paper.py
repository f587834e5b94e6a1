"""`restwell paper`."""

import argparse

from analysis.messages import phrase
from app.commands import options as shared
from app.commands.outputs import add_report_options, report_options
from app.system import kinds
from app.system.output import guard_output, write

HELP = phrase("Write the questionnaire and the diary as a form to print.")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", required=True, metavar="FILE.pdf")
    shared.add_protocol(parser)
    add_report_options(parser)


def run(options: argparse.Namespace) -> None:
    from app.reports.pdf.paper import paper_pdf

    guard_output(options.out, kinds.PDF, [options.protocol, options.texts, options.logo])
    write(options.out, paper_pdf(shared.load_protocol(options.protocol), report_options(options)))
