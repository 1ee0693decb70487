from directory.timetable import chore
from warning.public import codes, records


@chore(every=3600)
def forget() -> None:
    codes.forget_old_codes()
    records.scrub_erased()
