from django.db import models
from django.utils import timezone

from directory.models import Contact
from notifications.bridge.models.bridge import Bridge
from notifications.models import Notification


class Line(models.TextChoices):
    CALLING = "calling"
    JOINED = "joined"
    READY = "ready", "Ready to record"
    LISTENING = "listening", "Hearing it played back"
    MISSING = "missing"
    DONE = "done"


ON_THE_LINE = (Line.JOINED, Line.READY, Line.LISTENING)


class Seat(models.TextChoices):
    """What Twilio has said of one label. It only moves down, so events may come in any order."""

    OFFERED = "offered"
    TAKEN = "taken"
    LEFT = "left"


class Leg(models.Model):
    """A station's, member's or official's part in a bridge. Legs that share a phone share its
    call and its label."""

    class Heard(models.TextChoices):
        LIVE = "live"
        RECORDING = "recording"
        TEXT = "text", "The typed statement"

    bridge = models.ForeignKey(Bridge, models.CASCADE, related_name="legs")
    contact = models.ForeignKey(Contact, models.SET_NULL, null=True, related_name="+")
    name = models.CharField(max_length=220)
    is_official = models.BooleanField(default=False)
    state = models.CharField(max_length=9, choices=Line, default=Line.CALLING)
    reason = models.CharField(max_length=200, blank=True, help_text="Why it is not on the line.")
    heard = models.CharField(max_length=9, choices=Heard, blank=True)
    # It has been in the room ever since the last countdown.
    from_start = models.BooleanField(default=False)

    # The outbox's work on it, or when that should next begin.
    dial = models.ForeignKey(Notification, models.SET_NULL, null=True, related_name="+")
    dial_at = models.DateTimeField(null=True)
    dials = models.PositiveSmallIntegerField(default=0)

    call_id = models.CharField(max_length=64, blank=True)
    account_sid = models.CharField(max_length=64, blank=True)
    label = models.CharField(max_length=64, blank=True)
    seat = models.CharField(max_length=7, choices=Seat, blank=True)
    joined_at = models.DateTimeField(null=True)
    ready_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    @property
    def airing(self) -> "Airing | None":
        return max(self.airings.all(), key=lambda one: one.pk, default=None)


class Airing(models.Model):
    """A station's word on whether it aired the message. Its latest stands."""

    leg = models.ForeignKey(Leg, models.CASCADE, related_name="airings")
    aired = models.BooleanField()
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return "Aired" if self.aired else "Will not air it"
