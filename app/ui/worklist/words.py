"""How the worklist names its tasks and dates."""

from datetime import date, datetime

from analysis.messages import phrase
from app.practice.worklist.tasks import Kind, Task
from app.store.marks import settling_of
from app.store.worklist import MeasurementStatus
from app.store.zones import clock_named
from app.text.language import tr, tr_n, translate_stored
from app.text.wording import default_wording

KINDS = {
    Kind.DOCTOR: phrase("See a doctor"),
    Kind.NEWS: phrase("Sent something"),
    Kind.RECORDER: phrase("Recorder out"),
    Kind.DIARY: phrase("Lacks a diary"),
    Kind.REPORT: phrase("Waits for report"),
    Kind.FOLLOW_UP: phrase("Follow-up due"),
}


def told(task: Task) -> str:
    lines = [translate_stored(line) for line in task.lines]
    if len(lines) > 1 and task.kind is Kind.NEWS:
        return " · ".join(line.removesuffix(".") for line in lines)
    return " ".join(lines)


def settled(task: Task) -> str:
    at_s, remark = settling_of(task.client.marks, task.keys)
    if remark:
        return tr("Settled on {day}: “{remark}”", day=day_of(at_s), remark=remark)
    return tr("Settled on {day}.", day=day_of(at_s))


def day_of(instant_s: float, zone: str | None = None) -> str:
    """Without a measurement's zone, the day is this computer's."""
    local = datetime.fromtimestamp if zone is None else clock_named(zone).local
    return default_wording().date(local(instant_s))


def light_word(light: str) -> str:
    return default_wording()(f"light.{light}")


def measured(measurement: MeasurementStatus) -> str:
    light, day = light_word(measurement.light), day_of(measurement.start_s, measurement.zone)
    return " · ".join([light, tr("simulated") if measurement.simulated else day])


def waited(since_s: float) -> str:
    days = (date.today() - date.fromtimestamp(since_s)).days
    return tr_n("{count} day", "{count} days", days) if days > 0 else tr("Today")
