from directory.base.scheduled_jobs import scheduled_job
from directory.spreadsheets import uploads


@scheduled_job(every=2)
def run_imports() -> None:
    uploads.run_due()


@scheduled_job(every=3600)
def forget_old_uploads() -> None:
    uploads.forget_old_files()
