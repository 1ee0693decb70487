from directory.base.scheduled_jobs import scheduled_job
from notifications.campaigns import answers, asking, weekly


@scheduled_job(every=5)
def run_campaigns() -> None:
    answers.read_replies()
    asking.advance_all()


@scheduled_job(every=300)
def email_readiness() -> None:
    weekly.send_due()
