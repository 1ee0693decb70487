from directory.timetable import chore
from notifications.bridge import rounds


@chore(every=1, urgent=True)
def tend_bridges() -> None:
    rounds.tend_all()
