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
    page = PageLayout(options or ReportOptions(), assessment.simulated, name, assessment.protocol)
    return page.build(page.words("report.title"), _story(assessment, page))


def _story(assessment: Assessment, page: PageLayout) -> Iterator[Flowable]:
    options = page.options
    yield first_page(assessment, page)
    overview = list(_overview(assessment, page)) if "resources" in options.sections else []
    overview += closing.comment(page)
    pages = [overview, *(_pages(assessment, page) if "days" in options.sections else [])]
    last = (
        list(closing.questionnaire(assessment, page)) if "questionnaire" in options.sections else []
    )
    last += closing.goals(page) if "goals" in options.sections else []
    last += closing.how_to_read(assessment, page) if "reading" in options.sections else []
    for flowables in filter(None, [*pages, last]):
        yield PageBreak()
        yield from flowables


def _overview(assessment: Assessment, page: PageLayout) -> Iterator[Flowable]:
    words = page.words
    yield text(words("report.resources"), style.PAGE_TITLE)
    yield text(words("report.resources_note"), style.CELL)
    yield Spacer(0, 8)
    yield ResourcesChart(assessment, assessment.span, words, page.width, 170)
    if by_week := numbered_weeks(assessment, words):
        yield text(words("report.weeks"), style.HEADING)
        yield days_table(by_week, assessment, page)
    elif assessment.days:
        yield text(words("report.days"), style.HEADING)
        yield days_table(numbered_days(assessment, words), assessment, page)
    for period in assessment.unscored:
        if not assessment.days or period.hours >= SHORTEST_REMAINDER_HOURS:
            yield KeepTogether(list(unscored_part(period, assessment, page)))


def _pages(assessment: Assessment, page: PageLayout) -> list[list[Flowable]]:
    if by_week := weeks(assessment):
        return [[week_page(n, week, assessment, page)] for n, week in enumerate(by_week, start=1)]
    return [[day_page(n, day, assessment, page)] for n, day in enumerate(assessment.days, start=1)]
