from directory.timetable import chore
from notifications.campaigns import answers, asking, weekly


@chore(every=5)
def run_campaigns() -> None:
    answers.read_replies()
    asking.advance_all()


@chore(every=300)
def email_readiness() -> None:
    weekly.send_due()
