from directory.base.scheduled_jobs import scheduled_job
from notifications.alarms import accounts, watchdog


@scheduled_job(every=3, urgent=True)
def keep_watch() -> None:
    watchdog.review()


@scheduled_job(every=2, urgent=True)
def check_accounts() -> None:
    accounts.check_accounts()
