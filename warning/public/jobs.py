from directory.base.scheduled_jobs import scheduled_job
from warning.public import codes, enrolling, records


@scheduled_job(every=3600)
def forget() -> None:
    codes.forget_old_codes()
    records.scrub_erased()


@scheduled_job(every=300)
def restore_opt_outs() -> None:
    codes.restore_opt_outs()


@scheduled_job(every=300)
def end_events() -> None:
    enrolling.end_events()
