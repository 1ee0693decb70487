from collections.abc import Iterable, Iterator
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone

from directory.base.errors import Conflict
from directory.base.turns import in_turn
from directory.models import AgencyRow

# A worker takes over an import that has shown no progress for this long.
LEASE = timedelta(minutes=3)


class Import(AgencyRow):
    """One file, from its upload through its preview to the record of what it did."""

    class State(models.TextChoices):
        CHECKING = "checking"
        PREVIEWED = "previewed", "Waiting for you to apply it"
        APPLYING = "applying"
        APPLIED = "applied"
        FAILED = "failed"

    filename = models.CharField(max_length=255)
    size = models.PositiveIntegerField(default=0)
    options = models.JSONField(default=dict)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.CHECKING)
    percent = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    summary = models.JSONField(default=dict)
    digest = models.CharField(max_length=64, blank=True)
    created_at = models.DateTimeField("uploaded", auto_now_add=True)
    applied_at = models.DateTimeField(null=True)
    due_at = models.DateTimeField(null=True, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    fingerprint = models.CharField(max_length=64, blank=True, default="")  # Of file and options.
    # These are for an import that is saved in steps. Only whoever set `saving_since` may go on.
    saving_since = models.DateTimeField(null=True)
    saved_at = models.DateTimeField(null=True)
    saved = models.PositiveIntegerField(default=0, help_text="Rows so far, if saved in steps.")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.filename

    @property
    def busy(self) -> bool:
        return self.state in (self.State.CHECKING, self.State.APPLYING)

    def move(self, **values: Any) -> bool:
        """Set fields, unless somebody else has changed the state since we read it."""
        moved = Import.objects.filter(pk=self.pk, state=self.state).update(**values)
        self.refresh_from_db()
        return bool(moved)

    def mark_applied(self, summary: dict[str, Any]) -> None:
        if self.pk is None:
            self.save()
        done = {"percent": 100, "due_at": None, "applied_at": timezone.now(), "summary": summary}
        kept = {"saving_since": None, "fingerprint": self.fingerprint}
        if not self.move(state=self.State.APPLIED, **done, **kept):
            raise Conflict("This import has been applied already.")

    def how_far(self) -> str:
        """For one that did not finish."""
        if not self.saved_at:
            return "Nothing was imported."
        return (
            f"The import of {self.filename} stopped partway. Rows saved: {self.saved:,}."
            " The rest are not imported yet. Import the same file again to finish it."
        )

    def has(self, role: str) -> bool:
        return self.parts.filter(role=role).exists()

    def read(self, role: str) -> Iterator[bytes]:
        for pk in list(self.parts.filter(role=role).values_list("pk", flat=True)):
            yield bytes(Part.objects.get(pk=pk).data)

    def write(self, role: str, blocks: Iterable[bytes]) -> None:
        delete_parts(self.parts.filter(role=role))
        for block in blocks:
            with in_turn():
                self.parts.create(role=role, data=block)


class Part(models.Model):
    """A piece of an upload or its report. Workers on other machines share only the database."""

    class Role(models.TextChoices):
        FILE = "file"
        REPORT = "report"
        PAIRS = "pairs"

    upload = models.ForeignKey(Import, models.CASCADE, related_name="parts")
    role = models.CharField(max_length=6, choices=Role)
    data = models.BinaryField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.role} {self.pk}"


def delete_parts(parts: models.QuerySet[Part]) -> None:
    for pk in list(parts.values_list("pk", flat=True)):
        with in_turn():
            Part.objects.filter(pk=pk).only("pk").delete()
