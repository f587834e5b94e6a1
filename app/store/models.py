"""The practice's questionnaire models: one for each target and period."""

from sqlalchemy import and_, delete, insert, select

from analysis.messages import phrase
from analysis.screening.questionnaire.model import Model, pack
from analysis.screening.questionnaire.settings import label_of, period_label
from app.store import tables
from app.store.database import Database

TABLE = tables.questionnaire_models


def save_model(database: Database, model: Model) -> None:
    settings = model.card.settings
    key = {"target": settings.target, "period": settings.period, "simulated": model.card.simulated}
    with database.writing() as connection:
        connection.execute(delete(TABLE).where(and_(*(TABLE.c[k] == v for k, v in key.items()))))
        connection.execute(insert(TABLE), key | {"packed": pack(model)})
        what = phrase(
            "Trained a model of {target} by {period}",
            target=label_of(settings.target),
            period=period_label(settings.period),
        )
        database.record(connection, what)


def packed_models(database: Database, *, simulated: bool) -> list[bytes]:
    query = select(TABLE.c.packed).where(TABLE.c.simulated == simulated)
    with database.reading() as connection:
        return list(connection.scalars(query.order_by(TABLE.c.target, TABLE.c.period)))
