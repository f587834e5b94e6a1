"""The card of the 24-hour pattern, where a clinician rates the measurement."""

from functools import partial

from analysis.screening.knowledge_file import read_base, write_base
from analysis.screening.level_models import LEVELS
from analysis.screening.pattern import NEEDS
from app.reports.screening import learned_texts, plots, texts
from app.store import ratings
from app.system.output import write
from app.ui.screening.canvas import Canvas
from app.ui.screening.parts import Findings, ScreeningCard, show_table
from app.ui.toolkit import messages
from app.ui.toolkit.tables import TextTable
from app.ui.toolkit.tasks import wait_for
from app.ui.toolkit.widgets import button, card, column, label, row
from app.ui.workspace import Workspace
from devices.files.source import open_source

NOT_RATED = "Not rated"
RATING_HINT = (
    "Rate by your own assessment of the client, not by this curve: the models learn from it."
)


class PatternCard(ScreeningCard):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(desk)
        self.curve, self.metrics = Canvas("The 24-hour pattern", 200), TextTable()
        self.note, self.estimates, self.base = label(kind="muted"), Findings(), label()
        self.choices = {
            level: button(NOT_RATED if level is None else LEVELS[level], partial(self._rate, level))
            for level in (None, *range(len(LEVELS)))
        }
        for choice in self.choices.values():
            choice.setCheckable(True)
        self.bring = button("Import…", partial(self.attempt, self._import))
        self.send = button("Export…", partial(self.attempt, self._export))
        self.forget = button("Remove imported…", partial(self.attempt, self._forget))
        rating = row(label("Your rating of the stress", wrap=False), *self.choices.values(), None)
        base = row(label("Knowledge base", wrap=False), self.bring, self.send, self.forget, None)
        evidence = self.curve, self.metrics, self.note
        learning = self.estimates, self.base, rating, label(RATING_HINT, "muted"), base
        self.setLayout(column(card("The 24-hour pattern", *evidence, *learning)))

    def fill(self) -> None:
        pattern, learned = self.shown.screening.pattern, self.shown.learned
        template = learned.levels.template if learned else None
        self.curve.show_plot(partial(plots.pattern_curve, pattern, template) if pattern else None)
        show_table(self.metrics, texts.metrics_table(pattern) if pattern else [()])
        self.note.setText(texts.healthy_note() if pattern else f"Not enough data. {NEEDS}")
        self.estimates.show_findings(learned_texts.estimates(learned.levels) if learned else ())
        self.base.setText(
            learned_texts.base_line(learned.levels) if learned else self.shown.problem
        )
        if learned and learned.levels.estimates and self.shown.assessment.simulated:
            self.estimates.add(label(learned_texts.SIMULATED, "alarm"))
        for level, choice in self.choices.items():
            choice.setChecked(learned is not None and level == learned.rating)
            choice.setEnabled(level is None or pattern is not None)

    def _rate(self, level: int | None) -> None:
        database, stored, pattern = (
            self.desk.database,
            self.shown.stored,
            self.shown.screening.pattern,
        )
        if level is None or pattern is None:
            self.attempt(partial(ratings.remove_rating, database, stored))
        else:
            self.attempt(partial(ratings.save_rating, database, stored, level, pattern))

    def _import(self) -> None:
        title = "Import a knowledge base"
        if not (path := messages.file_to_open(self, title, "Knowledge base (*.json)")):
            return
        offered = wait_for(self, title, lambda _: read_base(open_source(path).text, path.name))
        count = wait_for(self, title, lambda _: ratings.import_ratings(self.desk.database, offered))
        told = [f"Imported {count} ratings."]
        if own := len(offered) - count:
            told.append(f"{own} are this practice's own, and were left out.")
        if simulated := sum(rated.simulated for rated in offered):
            told.append(f"{simulated} are of simulated people, and count for no real client.")
        messages.tell(self, " ".join(told))

    def _export(self) -> None:
        base = ratings.knowledge_base(self.desk.database, simulated=self.shown.assessment.simulated)
        if not base:
            messages.tell(self, "There are no ratings to export yet.")
        elif path := messages.file_to_save(self, "Export the knowledge base", "ratings", ".json"):
            write(path, write_base(base))
            self.desk.said.emit(f"Exported {len(base)} ratings, without names or dates.")

    def _forget(self) -> None:
        question = "Remove all imported ratings? The practice's own ratings stay."
        if messages.confirm(self, question, "Remove"):
            ratings.forget_imported(self.desk.database)
