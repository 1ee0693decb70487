from directory.base.scheduled_jobs import scheduled_job
from warning.operations import heartbeat, retention
from warning.operations.backups import making


@scheduled_job(every=60)
def send_heartbeat() -> None:
    heartbeat.send()


@scheduled_job(every=600)
def back_up_daily() -> None:
    making.back_up_daily()


@scheduled_job(every=3600)
def apply_retention() -> None:
    retention.forget_old_records()
