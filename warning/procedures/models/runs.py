"""What happened: runs, their duties, and the log."""

from datetime import timedelta
from typing import Any

from django.db import models
from django.utils import timezone

from directory.base.locks import hold_briefly
from directory.models import Agency, AgencyRow
from notifications.models import Mode, Notification
from warning.procedures.models.procedures import Authority

# Where the trigger has no end of its own. A later yes would act on facts that have gone stale.
AUTHORITY_LASTS = timedelta(hours=1)


class Run(AgencyRow):
    """One procedure acting on one trigger."""

    procedure = models.SlugField()
    name = models.CharField(max_length=200)
    mode = models.CharField(max_length=5, choices=Mode)
    reference = models.CharField(max_length=100, db_index=True)
    round = models.CharField(max_length=200, blank=True)
    title = models.CharField(max_length=300)
    facts = models.JSONField(default=dict)
    area = models.JSONField(null=True, blank=True)
    # It only reaches those whom the earlier runs did not.
    extends = models.BooleanField(default=False)
    started_by = models.CharField(max_length=200, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"{self.name}: {self.title}"


class Duty(AgencyRow):
    """A copy of a step, filled in, so that editing the plan never changes one under way."""

    class State(models.TextChoices):
        DUE = "due"  # Ours to perform.
        AWAITING_AUTHORITY = "awaiting_authority"
        TO_DO = "to_do"  # The dispatcher's to perform.
        FAILED = "failed"
        DONE = "done"
        SKIPPED = "skipped"
        REFUSED = "refused"
        WITHDRAWN = "withdrawn"

    run = models.ForeignKey(Run, models.CASCADE, related_name="duties")
    name = models.CharField(max_length=200)
    section = models.CharField(max_length=200)
    action = models.CharField(max_length=20)
    params = models.JSONField(default=dict)
    authority = models.CharField(max_length=10, choices=Authority, default=Authority.AUTOMATIC)
    officials = models.JSONField(default=dict)
    authorised_by = models.CharField("authorized by", max_length=300, blank=True)
    # When the dispatcher must act without an official's word.
    act_at = models.DateTimeField(null=True)

    state = models.CharField(max_length=18, choices=State, default=State.DUE, db_index=True)
    outcome = models.TextField(blank=True)
    # It is held back in case the warning's own area comes soon.
    awaits_area = models.BooleanField(default=False)
    # That area came, and another duty has taken its place.
    replaced = models.BooleanField(default=False)
    phone = models.CharField(max_length=300, blank=True)
    due_at = models.DateTimeField(default=timezone.now)
    done_at = models.DateTimeField(null=True)
    done_by = models.CharField(max_length=300, blank=True)
    notification = models.ForeignKey(Notification, models.SET_NULL, null=True, related_name="+")
    request = models.ForeignKey(Notification, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "duties"

    def __str__(self) -> str:
        return self.name

    @property
    def script(self) -> str:
        script = self.params.get("script", "")
        return f"DRILL. {script}" if script and self.run.mode == Mode.DRILL else script

    @property
    def must_act(self) -> bool:
        overdue = self.act_at is not None and self.act_at <= timezone.now()
        return overdue and self.state == self.State.AWAITING_AUTHORITY

    def lapse_if_stale(self) -> None:
        """Use under its lock. With no end to its trigger it stays before the dispatcher."""
        now, ends = timezone.now(), self.run.expires_at
        overdue = self.due_at + AUTHORITY_LASTS <= now
        if self.state in WAITING and ends and ends <= now:
            self.move_to(self.State.WITHDRAWN, "Its time passed before it was done.")
        elif self.state == self.State.AWAITING_AUTHORITY and not ends and overdue:
            self.move_to(self.State.FAILED, "Nobody decided in an hour. Retry to ask again.")

    def lock(self) -> None:
        """The request for authority first, since an answer to it arrives holding that lock."""
        hold_briefly()
        if self.request:
            self.request.lock()
        self.refresh_from_db(from_queryset=Duty.objects.select_for_update(no_key=True))

    def move_to(self, state: str, outcome: str, by: Any = "") -> None:
        self.state, self.outcome, self.awaits_area = state, outcome, False
        if state not in OPEN:
            self.done_at, self.done_by = timezone.now(), str(by or "")
        self.save()
        words = f"{self.name} ({self.section}): {self.get_state_display().lower()}. {outcome}"
        log(self.agency, self.run.reference, words.strip(), by)


WAITING = (Duty.State.AWAITING_AUTHORITY, Duty.State.TO_DO, Duty.State.FAILED)
OPEN = (Duty.State.DUE, *WAITING)


class Entry(AgencyRow):
    """A line of an incident's or alert's log."""

    reference = models.CharField(max_length=100, db_index=True)
    at = models.DateTimeField(default=timezone.now)
    text = models.TextField()
    actor = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "entries"

    def __str__(self) -> str:
        return self.text


def log(agency: Agency, reference: str, text: str, by: Any = "") -> None:
    Entry.objects.create(agency=agency, reference=reference, text=text, actor=str(by or ""))
