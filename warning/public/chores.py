from directory.timetable import chore
from warning.public import codes, records


@chore(every=3600)
def forget() -> None:
    codes.forget_old_codes()
    records.scrub_erased()


@chore(every=300)
def restore_opt_outs() -> None:
    codes.restore_opt_outs()
