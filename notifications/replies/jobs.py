from directory.base.scheduled_jobs import scheduled_job
from notifications.replies import missed


@scheduled_job(every=10, urgent=True)
def fetch_missed_replies() -> None:
    missed.fetch_missed_replies()
