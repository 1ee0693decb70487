from directory.timetable import chore
from notifications.mail import seen


@chore(every=600)
def forget_old_webhooks() -> None:
    seen.forget_old()
