"""The order of the client's report."""

from collections.abc import Iterator

from reportlab.platypus import Flowable, KeepTogether, PageBreak, Spacer

from analysis.assessment import Assessment
from analysis.days.weeks import weeks
from app.reports.options import ReportOptions
from app.reports.pdf import style
from app.reports.pdf.charts import ResourcesChart
from app.reports.pdf.client import closing
from app.reports.pdf.client.day_page import day_page, unscored_part, week_page
from app.reports.pdf.client.first_page import first_page
from app.reports.pdf.client.parts import days_table, numbered_days, numbered_weeks
from app.reports.pdf.document import PageLayout
from app.reports.pdf.style import text

SHORTEST_REMAINDER_HOURS = 0.5


def client_pdf(assessment: Assessment, options: ReportOptions | None = None) -> bytes:
    name = assessment.person.profile.name
    sheet = PageLayout(options or ReportOptions(), assessment.simulated, name, assessment.protocol)
    return sheet.build(sheet.words("report.title"), _story(assessment, sheet))


def _story(assessment: Assessment, sheet: PageLayout) -> Iterator[Flowable]:
    options = sheet.options
    yield first_page(assessment, sheet)
    overview = list(_overview(assessment, sheet)) if "resources" in options.sections else []
    overview += closing.comment(sheet)
    pages = [overview, *(_pages(assessment, sheet) if "days" in options.sections else [])]
    last = (
        list(closing.questionnaire(assessment, sheet))
        if "questionnaire" in options.sections
        else []
    )
    last += closing.goals(sheet) if "goals" in options.sections else []
    last += closing.how_to_read(assessment, sheet) if "reading" in options.sections else []
    for page in filter(None, [*pages, last]):
        yield PageBreak()
        yield from page


def _overview(assessment: Assessment, sheet: PageLayout) -> Iterator[Flowable]:
    words = sheet.words
    yield text(words("report.resources"), style.PAGE_TITLE)
    yield text(words("report.resources_note"), style.CELL)
    yield Spacer(0, 8)
    yield ResourcesChart(assessment, assessment.span, words, sheet.width, 170)
    if by_week := numbered_weeks(assessment, words):
        yield text(words("report.weeks"), style.HEADING)
        yield days_table(by_week, assessment, sheet)
    elif assessment.days:
        yield text(words("report.days"), style.HEADING)
        yield days_table(numbered_days(assessment, words), assessment, sheet)
    for period in assessment.unscored:
        if not assessment.days or period.hours >= SHORTEST_REMAINDER_HOURS:
            yield KeepTogether(list(unscored_part(period, assessment, sheet)))


def _pages(assessment: Assessment, sheet: PageLayout) -> list[list[Flowable]]:
    if by_week := weeks(assessment):
        return [[week_page(n, week, assessment, sheet)] for n, week in enumerate(by_week, start=1)]
    return [[day_page(n, day, assessment, sheet)] for n, day in enumerate(assessment.days, start=1)]
