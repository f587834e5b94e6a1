"""Assess one measurement. Nothing is stored."""

import argparse
import sys
from dataclasses import fields
from pathlib import Path

from analysis.assessment import Inputs
from analysis.person.profile import Profile
from analysis.pipeline import analyse
from app.commands import options as shared
from app.commands.outputs import OUTPUTS, add_report_options, report_options
from app.reports.as_table import assessment_table
from app.system.output import STANDARD_OUTPUT, write
from devices.files.diary import read_diary, split_diaries
from devices.files.measurement import read_measurement


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", type=Path, metavar="FILE", help="files, folders or zips, to be joined"
    )
    add = parser.add_argument_group("the client").add_argument
    add("--name", default="")
    add("--age", type=float, metavar="YEARS")
    add("--sex", choices=("male", "female"))
    add("--height", type=float, metavar="CM", dest="height_cm")
    add("--weight", type=float, metavar="KG", dest="weight_kg")
    add("--activity-class", type=float, metavar="0-10", help="0 is inactive, 7 trains most days")
    add("--resting-hr", type=float, metavar="BPM", help="instead of the measured one")
    add("--max-hr", type=float, metavar="BPM", help="instead of the estimate")
    add("--vo2max", type=float, metavar="ML/KG/MIN", help="instead of the estimate")
    add("--symptom", action="append", default=[], help="may be repeated")
    add("--medication", action="append", default=[], help="may be repeated")
    add("--answers", type=shared.answers, default=(), metavar="4,3,...", help="1-5, or blank")
    add = parser.add_argument_group("the measurement").add_argument
    add("--start", type=shared.moment, metavar="ISO", help="needed where the file has none")
    add("--timezone", type=shared.zone, metavar="ZONE", help="such as Europe/Helsinki")
    add("--motion", type=Path, metavar="FILE")
    add("--diary", type=Path, metavar="FILE")
    shared.add_protocol(parser)
    shared.add_choices(parser)
    add_report_options(parser)
    add = parser.add_argument_group(
        "output; - is standard output; rows are CSV, or xlsx by name"
    ).add_argument
    for name, (description, _) in OUTPUTS.items():
        add(f"--{name.replace('_', '-')}", metavar="PATH", help=description)


def run(options: argparse.Namespace) -> None:
    targets = {name: target for name in OUTPUTS if (target := getattr(options, name))}
    _check_targets(list(targets.values()), options)
    profile, protocol = _profile(options), shared.load_protocol(options.protocol)
    look = report_options(options)
    choices = shared.choices(options)
    files, diaries = split_diaries(options.files)
    recording = read_measurement(
        files or diaries,
        start=options.start,
        zone=options.timezone,
        motion=options.motion,
        choices=choices,
    )
    diary = tuple(
        segment
        for path in ([options.diary] if options.diary else diaries)
        for segment in read_diary(path, recording.clock, choices, recording.span)
    )
    assessment = analyse(recording, Inputs(profile, diary, options.answers), protocol)
    for name, target in targets.items():
        write(target, OUTPUTS[name][1](assessment, target, look))
    for warning in (*assessment.warnings, *_about_the_font(options)):
        print(f"Warning: {warning}", file=sys.stderr)
    if STANDARD_OUTPUT not in targets.values():
        write(STANDARD_OUTPUT, assessment_table(assessment))


def _check_targets(targets: list[str], options: argparse.Namespace) -> None:
    read = [*options.files, options.motion, options.diary]
    read += [options.protocol, options.texts, options.logo]
    taken = {path.resolve() for path in read if path}
    for target in targets:
        if (path := Path(target).resolve()) in taken:
            options.usage_error(f"{target} is named twice; each output needs a path of its own")
        taken.add(path)


def _about_the_font(options: argparse.Namespace) -> list[str]:
    if options.name.isascii() or not (options.pdf or options.specialist_pdf):
        return []
    from app.reports.pdf.style import missing_letters

    lacking = missing_letters(options.name)
    return [f"The report's font cannot print these: {lacking}"] if lacking else []


def _profile(options: argparse.Namespace) -> Profile:
    given = {f.name: getattr(options, f.name) for f in fields(Profile) if f.name in options}
    given |= {"symptoms": tuple(options.symptom), "medication": tuple(options.medication)}
    return Profile(**given)
