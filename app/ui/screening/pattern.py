"""The card of the 24-hour pattern, where a clinician rates the measurement."""

from functools import partial

from analysis.messages import phrase
from analysis.screening.knowledge_file import read_base, write_base
from analysis.screening.level_models import LEVELS
from analysis.screening.pattern import NEEDS
from app.reports.screening import learned_texts, plots, texts
from app.store import ratings
from app.text.language import tr, tr_n, translate
from app.ui.screening.canvas import Canvas
from app.ui.screening.parts import Findings, ScreeningCard, show_table
from app.ui.toolkit import messages
from app.ui.toolkit.tables import TextTable
from app.ui.toolkit.tasks import wait_for
from app.ui.toolkit.widgets import button, card, column, label, row
from app.ui.workspace import Workspace
from devices.files.source import open_source

NOT_RATED = phrase("Not rated")
RATING_HINT = phrase(
    "Rate by your own assessment of the client, not by this curve: the models learn from it."
)


class PatternCard(ScreeningCard):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(desk)
        self.curve, self.metrics = Canvas(tr("The 24-hour pattern"), 200), TextTable()
        self.note, self.estimates, self.base = label(kind="muted"), Findings(), label()
        self.choices = {
            level: button(NOT_RATED if level is None else LEVELS[level], partial(self._rate, level))
            for level in (None, *range(len(LEVELS)))
        }
        for choice in self.choices.values():
            choice.setCheckable(True)
        self.bring = button(tr("Import…"), partial(self.attempt, self._import))
        self.send = button(tr("Export…"), partial(self.attempt, self._export))
        self.forget = button(tr("Remove imported…"), partial(self.attempt, self._forget))
        rating = row(
            label(tr("Your rating of the stress"), wrap=False), *self.choices.values(), None
        )
        base = row(
            label(tr("Knowledge base"), wrap=False), self.bring, self.send, self.forget, None
        )
        evidence = self.curve, self.metrics, self.note
        learning = self.estimates, self.base, rating, label(RATING_HINT, "muted"), base
        self.setLayout(column(card(tr("The 24-hour pattern"), *evidence, *learning)))

    def fill(self) -> None:
        pattern, learned = self.shown.screening.pattern, self.shown.learned
        template = learned.levels.template if learned else None
        self.curve.show_plot(partial(plots.pattern_curve, pattern, template) if pattern else None)
        show_table(self.metrics, texts.metrics_table(pattern) if pattern else [()])
        self.note.setText(
            texts.healthy_note() if pattern else tr("Not enough data. {needs}", needs=NEEDS)
        )
        self.estimates.show_findings(learned_texts.estimates(learned.levels) if learned else ())
        self.base.setText(
            learned_texts.base_line(learned.levels) if learned else translate(self.shown.problem)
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
        title = tr("Import a knowledge base")
        if not (path := messages.file_to_open(self, title, tr("Knowledge base") + " (*.json)")):
            return
        offered = wait_for(self, title, lambda _: read_base(open_source(path).text, path.name))
        count = wait_for(self, title, lambda _: ratings.import_ratings(self.desk.database, offered))
        sentences = [tr_n("Imported {count} rating.", "Imported {count} ratings.", count)]
        if own := len(offered) - count:
            sentences.append(
                tr_n(
                    "{count} is this practice's own, and was left out.",
                    "{count} are this practice's own, and were left out.",
                    own,
                )
            )
        if simulated := sum(rated.simulated for rated in offered):
            sentences.append(
                tr_n(
                    "{count} is of a simulated person, and counts for no real client.",
                    "{count} are of simulated people, and count for no real client.",
                    simulated,
                )
            )
        messages.tell(self, " ".join(sentences))

    def _export(self) -> None:
        base = ratings.knowledge_base(self.desk.database, simulated=self.shown.assessment.simulated)
        if not base:
            messages.tell(self, tr("There are no ratings to export yet."))
        elif path := messages.file_to_save(
            self, tr("Export the knowledge base"), "ratings", ".json"
        ):
            path = messages.save(self, path, write_base(base))
            self.desk.said.emit(
                tr_n(
                    "Exported {count} rating, without names or dates.",
                    "Exported {count} ratings, without names or dates.",
                    len(base),
                )
            )

    def _forget(self) -> None:
        question = tr("Remove all imported ratings? The practice's own ratings stay.")
        if messages.confirm(self, question, tr("Remove")):
            ratings.forget_imported(self.desk.database)
