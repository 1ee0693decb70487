from directory.base.scheduled_jobs import scheduled_job
from notifications.mail import seen


@scheduled_job(every=600)
def forget_old_webhooks() -> None:
    seen.forget_old()
