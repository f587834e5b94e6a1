"""`restwell analyse`, in steps that the library takes too."""

import argparse
import sys
from collections.abc import Mapping
from dataclasses import fields, replace
from pathlib import Path

from analysis.assessment import Assessment, Inputs
from analysis.messages import phrase
from analysis.person.profile import Profile
from analysis.recording import Recording
from analysis.signals import prepare
from analysis.sleep.hypnogram import Stager
from app.commands import options as shared
from app.commands.outputs import (
    KINDS,
    OUTPUTS,
    about_language,
    add_bom,
    add_report_options,
    report_options,
    write_output,
)
from app.commands.returned import beats_and_forms, forms_among, with_forms
from app.practice.calendars import split_calendars
from app.practice.diaries import assess_with_diaries
from app.reports.as_table import assessment_table
from app.reports.options import ReportOptions
from app.system.output import STANDARD_OUTPUT, NamedTwiceError, guard_outputs, write
from app.text.language import tr, translate, translate_stored
from devices.files.diary import named_diaries, split_diaries
from devices.files.measurement import read_measurement
from devices.files.source import File, source_at

HELP = phrase("Assess one measurement. Nothing is stored.")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        type=Path,
        metavar="FILE",
        help=tr("files, folders or zips, to be joined"),
    )
    add = parser.add_argument_group(tr("the client")).add_argument
    add("--name", default="")
    add("--age", type=float, metavar="YEARS")
    add("--sex", choices=("male", "female"))
    add("--height", type=float, metavar="CM", dest="height_cm")
    add("--weight", type=float, metavar="KG", dest="weight_kg")
    add(
        "--activity-class", type=float, metavar="0-10", help=tr("0 is inactive, 7 trains most days")
    )
    add("--resting-hr", type=float, metavar="BPM", help=tr("instead of the measured one"))
    add("--max-hr", type=float, metavar="BPM", help=tr("instead of the estimate"))
    add(
        "--vo2max",
        type=float,
        metavar="ML/KG/MIN",
        help=tr("a measured one; the estimate is rough, and energy follows it"),
    )
    add("--symptom", action="append", default=[], help=tr("may be repeated"))
    add("--medication", action="append", default=[], help=tr("may be repeated"))
    add("--answers", type=shared.answers, default=(), metavar="4,3,...", help=tr("1-5, or blank"))
    add = parser.add_argument_group(tr("the measurement")).add_argument
    add("--start", type=shared.moment, metavar="ISO", help=tr("needed where the file has none"))
    add("--timezone", type=shared.zone, metavar="ZONE", help=tr("such as Europe/Helsinki"))
    add("--motion", type=Path, metavar="FILE")
    add("--diary", type=Path, metavar="FILE")
    add(
        "--stager",
        choices=[stager.value for stager in Stager],
        default=Stager.OFFLINE,
        help=tr("of sleep; causal uses only what came before, and is less exact"),
    )
    shared.add_protocol(parser)
    shared.add_choices(parser)
    add_report_options(parser)
    group = parser.add_argument_group(
        tr("output; - is standard output; rows are CSV, or xlsx by name")
    )
    for name, (description, _) in OUTPUTS.items():
        flag = f"--{name.replace('_', '-')}"
        group.add_argument(flag, metavar="PATH", help=translate(description))
    add_bom(group)


def run(options: argparse.Namespace) -> None:
    targets = checked_targets(options)
    look = report_options(options)
    assessment = assessment_of(options)
    write_outputs(assessment, targets, look, bom=options.bom)
    remarks = about_language(options, assessment.protocol) if options.pdf else []
    for warning in (*assessment.warnings, *_about_the_font(options), *remarks):
        print(tr("Warning: {warning}", warning=translate_stored(warning)), file=sys.stderr)
    if STANDARD_OUTPUT not in targets.values():
        write(STANDARD_OUTPUT, assessment_table(assessment))


def recording_of(options: argparse.Namespace) -> Recording:
    files, diaries = split_diaries(beats_and_forms(options.files)[0])
    return read_measurement(
        files or diaries,
        start=options.start,
        zone=options.timezone,
        motion=options.motion,
        choices=shared.choices(options),
    )


def assessment_of(options: argparse.Namespace, recording: Recording | None = None) -> Assessment:
    """Read the files, unless their recording is given."""
    profile, protocol = _profile(options), shared.load_protocol(options.protocol)
    recording = recording or recording_of(options)
    named, forms = forms_among([options.diary] if options.diary else [])
    forms += [form for form in forms_among(options.files)[1] if form not in forms]
    diaries, passed_over = _diaries(options.files, options.diary if named else None)
    inputs, choices = Inputs(profile, answers=options.answers), shared.choices(options)
    inputs, remarks = with_forms(inputs, forms, recording, protocol, diaries)
    assessment = assess_with_diaries(prepare(recording), inputs, protocol, diaries, choices)
    cautions = (*assessment.cautions, *passed_over, *remarks)
    return replace(assessment, cautions=cautions, stager=Stager(options.stager))


def _diaries(files: list[Path], diary: Path | None) -> tuple[list[File], list[str]]:
    """`--diary` takes the place of a diary among the files, which may be its earlier version."""
    found = split_diaries(files)[1]
    if not diary:
        return found, []
    named = named_diaries(diary)
    given = {source_at(path).data for path in named if found}
    typed, calendars = split_calendars([p for p in found if source_at(p).data not in given])
    if not split_calendars(named)[0]:
        return [*named, *typed, *calendars], []
    text = phrase("{name} was not read, since --diary names another diary.")
    return [*named, *calendars], [text.filled(name=path.name) for path in typed]


def write_outputs(
    assessment: Assessment, targets: Mapping[str, str], look: ReportOptions, *, bom: bool = False
) -> None:
    for name, target in targets.items():
        write_output(name, assessment, target, look, bom=bom)


def checked_targets(options: argparse.Namespace) -> dict[str, str]:
    """Return the path of each output that was asked for, if none would destroy data."""
    targets = {name: target for name in OUTPUTS if (target := getattr(options, name))}
    read = [*options.files, options.motion, options.diary]
    read += [options.protocol, options.texts, options.logo]
    try:
        guard_outputs([(target, KINDS[name]) for name, target in targets.items()], read)
    except NamedTwiceError as error:
        options.usage_error(translate(error))
    return targets


def _about_the_font(options: argparse.Namespace) -> list[str]:
    if options.name.isascii() or not (options.pdf or options.specialist_pdf):
        return []
    from app.reports.pdf.style import missing_letters

    lacking = missing_letters(options.name)
    return (
        [phrase("The report's font cannot print these: {letters}", letters=lacking)]
        if lacking
        else []
    )


def _profile(options: argparse.Namespace) -> Profile:
    given = {f.name: getattr(options, f.name) for f in fields(Profile) if f.name in options}
    given |= {"symptoms": tuple(options.symptom), "medication": tuple(options.medication)}
    return Profile(**given)
