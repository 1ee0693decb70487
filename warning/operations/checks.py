from collections.abc import Iterator
from datetime import timedelta

from django.urls import reverse

from directory.base.findings import Finding, check
from directory.models import Agency
from warning.operations.backups.making import backup_age, backups_are_plain

_LATE, _STALE = timedelta(hours=26), timedelta(days=7)


@check
def backups(agency: Agency) -> Iterator[Finding]:
    age, page = backup_age(), reverse("readiness")
    cure = "The operator can run `warningpoint backup`, or set BACKUP_DIR for a daily one."
    if age is None:
        yield Finding("no-backup", "warning", f"No backup has been made. {cure}", page)
    elif age > _LATE:
        old = f"{age.days} days" if age.days > 1 else f"{age // timedelta(hours=1)} hours"
        message = f"The last backup is {old} old. {cure}"
        yield Finding("old-backup", "error" if age > _STALE else "warning", message, page)
    if backups_are_plain():
        message = (
            "Backups are not encrypted, and they hold every resident's number. The operator can"
            " run `warningpoint create_backup_key`, and set BACKUP_PUBLIC_KEYS."
        )
        yield Finding("unencrypted-backup", "warning", message, page)
