from directory.spreadsheets import uploads
from directory.timetable import chore


@chore(every=2)
def run_imports() -> None:
    uploads.run_due()


@chore(every=3600)
def forget_old_uploads() -> None:
    uploads.forget_old_files()
