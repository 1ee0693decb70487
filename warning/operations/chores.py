from directory.timetable import chore
from warning.operations import heartbeat, retention
from warning.operations.backups import making


@chore(every=60)
def send_heartbeat() -> None:
    heartbeat.send()


@chore(every=600)
def back_up_daily() -> None:
    making.back_up_daily()


@chore(every=3600)
def apply_retention() -> None:
    retention.forget_old_records()
