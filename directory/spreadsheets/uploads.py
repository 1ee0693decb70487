"""An uploaded file's steps. A small one is dealt with at once, and a large one by a worker."""

import logging
import tempfile
import time
from contextlib import closing
from dataclasses import asdict
from datetime import timedelta
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest
from django.utils import timezone

from directory.base.errors import Conflict, describe
from directory.models import Membership
from directory.spreadsheets.columns.options import Options
from directory.spreadsheets.files.archives import unpacked_size
from directory.spreadsheets.files.tables import check_size
from directory.spreadsheets.models import LEASE, Import, Part, delete_parts
from directory.spreadsheets.planning.plan import Plan
from directory.spreadsheets.planning.staleness import Stale
from directory.spreadsheets.planning.stored import batches
from directory.spreadsheets.writing.applying import apply_plan
from directory.spreadsheets.writing.steps import CutShort

log = logging.getLogger(__name__)
State = Import.State

AT_ONCE_BYTES = 250_000
AT_ONCE_UNPACKED = 2_500_000
MAX_ATTEMPTS = 3
KEEP_FILES = timedelta(days=7)
CHANGED = "The directory changed since the preview, so nothing was imported. Check the new preview."
UNFINISHED = "This import stopped partway. Check this preview of the rest, and apply it to finish."
_STAGES = {"reading": (0, 55), "comparing": (65, 85), "preparing": (85, 95)}


def check_length(request: HttpRequest) -> None:
    """Refuse an oversized upload before receiving it."""
    length = request.headers.get("Content-Length", "")
    check_size(int(length) - 2**16 if length.isdecimal() else 0)


def upload(member: Membership, file: UploadedFile[Any], options: Options) -> Import:
    check_size(file.size or 0)
    job = Import.objects.create(
        agency=member.agency, user=member.user, filename=file.name or "", size=file.size or 0
    )
    file.seek(0)
    job.write(Part.Role.FILE, iter(lambda: file.read(2**20), b""))
    _begin(job, State.CHECKING, options=asdict(options))
    return job


def check_again(job: Import, options: Options) -> None:
    _require(job, State.PREVIEWED, State.FAILED)
    _begin(job, State.CHECKING, options=asdict(options), digest="")


def apply(job: Import, member: Membership, digest: str = "") -> None:
    """`digest` names the preview that the person saw, in case another has been made since."""
    _require(job, State.PREVIEWED)
    if digest and digest != job.digest:
        raise Conflict("The preview has been made again since you saw it. Check the new one.")
    _begin(job, State.APPLYING, user=member.user)


def _require(job: Import, *states: str) -> None:
    if job.state not in states:
        raise Conflict(f"That cannot be done: this import's state is “{job.state}”.")
    if job.saved_at and not job.size:
        raise Conflict("This import was made by a command. Run that again.")
    if job.size and not job.has(Part.Role.FILE):
        raise Conflict(f"Files are kept for {KEEP_FILES.days} days. Upload this one again.")


def _begin(job: Import, state: str, **values: Any) -> None:
    at_once = _is_small(job)
    due_at = timezone.now() + (LEASE if at_once else timedelta())
    if not job.move(state=state, due_at=due_at, attempts=0, percent=0, error="", **values):
        raise Conflict("Somebody else is working on this import.")
    if at_once:
        _run(job)


def _is_small(job: Import) -> bool:
    if job.size > AT_ONCE_BYTES:
        return False
    with _fetched(job) as file:
        return unpacked_size(file) <= AT_ONCE_UNPACKED


def run_due() -> None:
    for job in Import.objects.filter(due_at__lte=timezone.now()).order_by("due_at"):
        unclaimed = Import.objects.filter(pk=job.pk, due_at=job.due_at)
        if not unclaimed.update(due_at=timezone.now() + LEASE, attempts=job.attempts + 1):
            continue
        if job.saved_at and not job.size:  # A command's, whose file we never had.
            _fail(job, job.how_far())
            continue
        if job.attempts >= MAX_ATTEMPTS:
            _fail(job, f"The worker stopped each time that it tried this file. {job.how_far()}")
            continue
        try:
            _run(job)
        except Exception:
            log.exception("Import %s failed", job.pk)
            _fail(job, f"The server met an error, which is in its log. {job.how_far()}")


def _run(job: Import) -> None:
    with closing(Plan(job.agency, Options(**job.options))) as plan, _fetched(job) as file:
        progress = _Progress(job)
        try:
            plan.work_out(file, progress)
        except ValidationError as error:
            _fail(job, describe(error), summary={"columns": plan.report.columns})
            return
        if job.state == State.CHECKING or plan.report.digest != job.digest:
            why = UNFINISHED if job.saved_at else "" if job.state == State.CHECKING else CHANGED
            _show(job, plan, why)
            return
        try:
            apply_plan(plan, job, progress)
        except Stale as error:
            job.move(state=State.PREVIEWED, due_at=None, error=f"{error} Apply it again.")
        except CutShort:
            log.warning("Import %s was cut short", job.pk)
        else:
            job.write(Part.Role.FILE, [])


def _fetched(job: Import) -> IO[bytes]:
    file = tempfile.TemporaryFile()  # noqa: SIM115
    file.writelines(job.read(Part.Role.FILE))
    return file


def _show(job: Import, plan: Plan, error: str) -> None:
    job.write(Part.Role.REPORT, ("".join(lines).encode() for lines in batches(plan.report.csv())))
    shown = {"summary": plan.report.summary(), "digest": plan.report.digest, "error": error}
    job.move(state=State.PREVIEWED, percent=100, due_at=None, saving_since=None, **shown)


def _fail(job: Import, error: str, **values: Any) -> None:
    if job.busy:
        job.move(state=State.FAILED, due_at=None, saving_since=None, error=error, **values)


class _Progress:
    def __init__(self, job: Import) -> None:
        self.job, self.shown_at = job, 0.0

    def __call__(self, stage: str, done: float) -> None:
        if stage in _STAGES and (done == 1 or time.monotonic() - self.shown_at > 1):
            start, end = _STAGES[stage]
            row = Import.objects.filter(pk=self.job.pk, state=self.job.state)
            row.update(percent=start + int((end - start) * done), due_at=timezone.now() + LEASE)
            self.shown_at = time.monotonic()


def forget_old_files() -> None:
    """They hold residents' details. An import's counts and first lines stay."""
    old = Import.objects.filter(created_at__lt=timezone.now() - KEEP_FILES, due_at=None)
    delete_parts(Part.objects.filter(upload__in=old))
    old.filter(state=State.CHECKING, saved_at=None).delete()  # Their upload was cut short.
