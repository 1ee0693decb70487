from directory.base.scheduled_jobs import scheduled_job
from notifications.bridge.conference import monitor


@scheduled_job(every=1, urgent=True)
def advance_bridges() -> None:
    monitor.advance_all()
