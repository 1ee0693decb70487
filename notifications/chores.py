from directory.timetable import chore
from notifications.replies import backstop


@chore(every=10, urgent=True)
def fetch_missed_replies() -> None:
    backstop.fetch_missed_replies()
