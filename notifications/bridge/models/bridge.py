import secrets
from datetime import timedelta
from typing import Any

from django.db import models
from django.db.models import QuerySet
from django.utils import timezone

from directory.base.locks import hold_briefly
from directory.models import AgencyRow, Group
from notifications.bridge.models.network import Network, Statement
from notifications.models import Mode, Notification, Recording


class Stage(models.TextChoices):
    GATHERING = "gathering"
    STARTING = "starting"  # Waiting for the countdown to begin.
    LIVE = "live"
    INTERRUPTED = "interrupted"  # The official's line dropped in the middle.
    REPLAYING = "replaying"  # The room is closed, and the late are being called.
    COMPLETED = "completed"
    SUPERSEDED = "superseded"
    CANCELLED = "cancelled"
    FAILED = "failed"


IN_ROOM = (Stage.GATHERING, Stage.STARTING, Stage.LIVE, Stage.INTERRUPTED)
UNFINISHED = (*IN_ROOM, Stage.REPLAYING)


class Speaker(models.TextChoices):
    OFFICIAL = "official"
    TYPED = "typed", "The typed statement"


def new_room() -> str:
    # Names are account-wide, and two installs may share an account.
    return f"bridge-{secrets.token_hex(8)}"


class Bridge(AgencyRow):
    """One activation. It and its legs change only under its lock, which is taken before any
    notification's."""

    mode = models.CharField(max_length=5, choices=Mode)
    state = models.CharField(max_length=11, choices=Stage, db_index=True)
    name = models.CharField(max_length=200)
    network = models.ForeignKey(Network, models.SET_NULL, null=True, related_name="bridges")
    group = models.ForeignKey(Group, models.SET_NULL, null=True, related_name="+")
    two_way = models.BooleanField(default=False, help_text="A group's call, where all may speak.")
    text = models.TextField(blank=True)
    statement = models.ForeignKey(Statement, models.SET_NULL, null=True, related_name="bridges")
    script = models.TextField(blank=True)
    # As spoken and printed: "Duty Officer, of the Weather Service".
    origin = models.CharField(max_length=450)
    activated_by = models.CharField(max_length=300)
    # The incoming call that activated it, so that a repeated webhook activates nothing more.
    call_id = models.CharField(max_length=64, blank=True, db_index=True)
    supersedes = models.ForeignKey("self", models.SET_NULL, null=True, related_name="updates")

    speaker = models.CharField(max_length=8, choices=Speaker, blank=True)
    countdowns = models.PositiveSmallIntegerField(default=0)
    # The room's recording does not hold one whole message.
    broken = models.BooleanField(default=False)
    recording = models.ForeignKey(Recording, models.SET_NULL, null=True, related_name="+")
    recording_sid = models.CharField(max_length=64, blank=True)
    awaits_recording = models.BooleanField(default=False)

    room = models.CharField(max_length=40, default=new_room)
    account_sid = models.CharField(max_length=64, blank=True)
    # Set once Twilio has started the room, which is when it begins to record.
    room_sid = models.CharField(max_length=64, blank=True)
    room_open = models.BooleanField(default=True, db_index=True)
    look_at = models.DateTimeField(default=timezone.now)
    cue_at = models.DateTimeField(null=True)

    created_at = models.DateTimeField(default=timezone.now)
    state_since = models.DateTimeField(default=timezone.now)
    starts_by = models.DateTimeField(null=True)
    started_at = models.DateTimeField(null=True)
    ends_by = models.DateTimeField()
    ended_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"Bridge {self.pk}"

    @property
    def reference(self) -> str:
        return f"bridge:{self.pk}"

    @property
    def is_drill(self) -> bool:
        return self.mode == Mode.DRILL

    @property
    def notifications(self) -> QuerySet[Notification]:
        # A request may carry any reference; only code sets a purpose.
        return Notification.objects.filter(
            agency=self.agency_id, reference=self.reference, purpose__startswith="bridge"
        )

    def has_lasted(self, seconds: float) -> bool:
        """In its present state."""
        return timezone.now() >= self.state_since + timedelta(seconds=seconds)

    def lock(self) -> None:
        hold_briefly()
        self.refresh_from_db(from_queryset=Bridge.objects.select_for_update(no_key=True))

    def move_to(self, state: str, words: str, by: Any = "") -> None:
        now = timezone.now()
        self.state, self.state_since, self.look_at, self.cue_at = state, now, now, None
        if state not in IN_ROOM:
            self.ended_at = self.ended_at or now
        self.save()
        self.record(state, words, by)

    def record(self, kind: str, text: str, by: Any = "") -> None:
        self.events.create(kind=kind, text=text, actor=str(by or "")[:300])


class BridgeEvent(models.Model):
    bridge = models.ForeignKey(Bridge, models.CASCADE, related_name="events")
    at = models.DateTimeField(default=timezone.now)
    kind = models.CharField(max_length=20)
    text = models.TextField()
    actor = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["id"]
        verbose_name = "event"

    def __str__(self) -> str:
        return self.text
