from datetime import datetime
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone

from directory.base.errors import Conflict
from directory.base.locks import hold_briefly
from directory.models import AgencyRow, Channel, Contact


class Mode(models.TextChoices):
    LIVE = "live"
    DRILL = "drill"


class Kind(models.TextChoices):
    PAGE = "page"  # Needs an answer, and escalates.
    NOTICE = "notice"  # To staff and partners; needs no answer.
    CALLOUT = "callout", "Call-out"  # To the public.
    DIRECT = "direct"  # One message of our own to one address, such as a confirmation.


class Lane(models.TextChoices):
    PAGE = "page"
    BULK = "bulk"


class Priority(models.IntegerChoices):
    """Lowest goes first, across lanes and agencies. Any drill goes after all that is live."""

    PAGE = 0
    ALARM = 1
    DIRECT = 2
    BRIDGE = 5
    CORRECTION = 10
    EMERGENCY = 15
    NOTICE = 20
    ALL_CLEAR = 25
    ROUTINE = 50


_DRILLS = 100
MOST_SETBACKS = 12
# In a tally, people who have been found and have no rows yet.
UNWRITTEN = "unwritten"


class Answer(models.TextChoices):
    ACKNOWLEDGED = "acknowledged"
    RESPONDING = "responding"
    MONITORING = "monitoring"
    DECLINED = "declined"


class State(models.TextChoices):
    AWAITING_APPROVAL = "awaiting_approval"
    SCHEDULED = "scheduled"
    ACTIVE = "active"
    ACKNOWLEDGED = "acknowledged"
    COMPLETED = "completed"
    EXHAUSTED = "exhausted"
    CANCELLED = "cancelled"
    EXPIRED = "expired"


MOVES: dict[str, set[str]] = {
    State.AWAITING_APPROVAL: {State.SCHEDULED, State.ACTIVE, State.CANCELLED, State.EXPIRED},
    State.SCHEDULED: {State.ACTIVE, State.CANCELLED, State.EXPIRED},
    State.ACTIVE: {
        State.ACKNOWLEDGED,
        State.COMPLETED,
        State.EXHAUSTED,
        State.CANCELLED,
        State.EXPIRED,
    },
    # A late answer still counts.
    State.EXHAUSTED: {State.ACKNOWLEDGED, State.CANCELLED},
    # Whoever took a page may hand it back.
    State.ACKNOWLEDGED: {State.ACTIVE},
}
# An exhausted page is still worth delivering: nobody has it yet.
SENDING_STATES = (State.ACTIVE, State.EXHAUSTED)
IN_BULK_LANE = models.Q(kind=Kind.CALLOUT) | models.Q(in_bulk_lane=True)
UNLIFTED = models.Q(until_lifted=True, lifted_at=None)


class Notification(AgencyRow):
    """One thing to be told. Its rows change only under its lock; see `lock`."""

    class Category(models.TextChoices):
        EMERGENCY = "emergency"
        ROUTINE = "routine"

    class Strategy(models.TextChoices):
        AT_ONCE = "at_once", "Every channel at once"
        IN_ORDER = "in_order", "Each person's points in order, until they confirm"

    class Need(models.TextChoices):
        ONE = "one", "One answer"
        ALL = "all", "Everyone's answer (a roll call)"

    mode = models.CharField(max_length=5, choices=Mode)
    kind = models.CharField(max_length=7, choices=Kind)
    category = models.CharField(max_length=9, choices=Category, default=Category.EMERGENCY)
    state = models.CharField(max_length=17, choices=State)
    priority = models.PositiveSmallIntegerField()
    purpose = models.CharField(max_length=30, blank=True)
    reference = models.CharField(
        max_length=100, blank=True, db_index=True, help_text="The incident or alert behind it."
    )

    subject = models.CharField(max_length=200, blank=True)
    text = models.TextField()
    translations = models.JSONField(default=dict, blank=True)
    short_texts = models.JSONField(
        default=dict, blank=True, help_text="By language, what a text says in place of the whole."
    )
    details = models.TextField(blank=True, help_text="Added to emails only.")
    # A call-out's numbered answers: each has a `text`, `translations`, and a `help` flag.
    choices = models.JSONField(default=list, blank=True)
    recording = models.ForeignKey("Recording", models.PROTECT, null=True, blank=True)

    to = models.JSONField(default=dict)
    channels = models.JSONField(default=list)
    strategy = models.CharField(max_length=8, choices=Strategy, default=Strategy.AT_ONCE)
    # Set on a direct message that answers someone who wrote to the call-outs' number.
    in_bulk_lane = models.BooleanField(default=False)
    confirm_within = models.PositiveIntegerField(default=120)

    code = models.CharField(max_length=8, blank=True)
    need = models.CharField(max_length=3, choices=Need, default=Need.ONE)
    # A copy, so that a running page keeps the policy it began with.
    steps = models.JSONField(default=list, blank=True)
    step = models.PositiveSmallIntegerField(default=0)
    step_due_at = models.DateTimeField(null=True, blank=True)
    acknowledged_by = models.ForeignKey(
        Contact, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    acknowledged_at = models.DateTimeField(null=True, blank=True)
    answer = models.CharField(max_length=12, choices=Answer, blank=True)
    eta = models.DateTimeField("ETA", null=True, blank=True, help_text="Of whoever took the page.")

    approval_reason = models.TextField(blank=True, help_text="Why it needs approval.")
    approved_by = models.CharField(max_length=300, blank=True)

    # People by their best outcome so far, kept here so that polling costs one row.
    tally = models.JSONField(default=dict)
    growing = models.BooleanField(
        default=False, help_text="Its audience is still being written, so its counts may grow."
    )
    # Attempts that came to something, and that failed for a reason of the recipient's own.
    good_attempts = models.PositiveIntegerField(default=0)
    failed_attempts = models.PositiveIntegerField(default=0)
    # One up for each attempt that the route failed, and one down for each that got through.
    setbacks = models.PositiveSmallIntegerField(default=0)
    # Set while a stopped notification still has queued rows to close.
    untidy = models.BooleanField(default=False)

    until_lifted = models.BooleanField(
        default=False, help_text="An order, which stands after its sending has ended."
    )
    lifted_at = models.DateTimeField(
        null=True, blank=True, help_text="When it was corrected, given the all-clear or lifted."
    )
    superseded = models.BooleanField(
        default=False, help_text="It was cancelled by newer words, and not by a person."
    )

    update_of = models.ForeignKey(
        "self", models.SET_NULL, null=True, blank=True, related_name="updates"
    )
    parent = models.ForeignKey(
        "self", models.SET_NULL, null=True, blank=True, related_name="children"
    )
    corrects = models.ForeignKey(
        "self", models.SET_NULL, null=True, blank=True, related_name="corrections"
    )
    resend_of = models.ForeignKey(
        "self", models.SET_NULL, null=True, blank=True, related_name="resends"
    )
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(default=timezone.now)
    send_at = models.DateTimeField(default=timezone.now)
    started_at = models.DateTimeField(null=True, blank=True)
    expires_at = models.DateTimeField()

    class Meta:
        indexes = [
            models.Index(fields=["state", "expires_at"]),
            models.Index(fields=["id"], condition=models.Q(untidy=True), name="untidy"),
            models.Index(fields=["agency"], condition=UNLIFTED, name="unlifted"),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.pk}"

    @property
    def lane(self) -> str:
        return Lane.BULK if self.kind == Kind.CALLOUT or self.in_bulk_lane else Lane.PAGE

    @property
    def is_warning(self) -> bool:
        """A call-out about an emergency, to which people may answer that they need help."""
        return self.kind == Kind.CALLOUT and self.category == self.Category.EMERGENCY

    @property
    def rank(self) -> int:
        """Its place in the one order of sending."""
        return self.priority + (_DRILLS if self.mode == Mode.DRILL else 0)

    @property
    def is_urgent(self) -> bool:
        """A live page or bridge, for which the rest leave some of every limit."""
        return self.rank <= Priority.BRIDGE

    @property
    def counts(self) -> dict[str, int]:
        names = ("confirmed", "delivered", "voicemail", "accepted", "failed", "pending")
        counts: dict[str, int] = {name: self.tally.get(name, 0) for name in names}
        counts["pending"] += self.tally.get(UNWRITTEN, 0)
        reached = counts["confirmed"] + counts["delivered"]
        return {"recipients": sum(counts.values()), "reached": reached} | counts

    def counted_choices(self) -> list[dict[str, Any]]:
        """Each numbered answer, with how many gave it to this or to a resend."""
        tallies = [one.tally for one in (self, *self.later_sends())] if self.choices else []
        return [
            {"number": n, **choice, "count": sum(one.get(f"choice {n}", 0) for one in tallies)}
            for n, choice in enumerate(self.choices, 1)
        ]

    def earlier_sends(self) -> list["Notification"]:
        """What this resends, and what that resent, back to the first."""
        return [self.resend_of, *self.resend_of.earlier_sends()] if self.resend_of else []

    def later_sends(self) -> list["Notification"]:
        """Its resends, and theirs."""
        return [one for resend in self.resends.all() for one in (resend, *resend.later_sends())]

    def all_sends(self) -> list["Notification"]:
        """The first sending of these words and every resend, oldest first."""
        first = [self, *self.earlier_sends()][-1]
        sends = {one.pk: one for one in (first, *first.later_sends(), self)}
        return [sends[pk] for pk in sorted(sends)]

    def deliveries_under_way(self) -> models.QuerySet[Any]:
        """Those whose outcome is awaited. The lane and channels are named for the index's sake."""
        return self.deliveries.filter(
            lane=self.lane, channel__in=Channel.values, check_at__isnull=False
        )

    @property
    def is_settling(self) -> bool:
        """Whether it has rows yet to be written or closed, so that its counts are not final."""
        return self.untidy or self.growing

    @property
    def holds(self) -> bool:
        """It was said, and has not been taken back. An update adds to it, and does not undo it."""
        withdrawn = self.state == State.CANCELLED and not self.superseded
        return bool(self.started_at and not self.lifted_at and not withdrawn)

    def stands(self, now: datetime) -> bool:
        return self.holds and (self.until_lifted or now < self.expires_at)

    def is_sending(self, now: datetime) -> bool:
        return self.state in SENDING_STATES and now < self.expires_at

    def move_to(self, state: str) -> None:
        if state not in MOVES.get(self.state, ()):
            raise Conflict(f"{self} is {self.get_state_display().lower()}.")
        self.state = state

    def lock(self, barring_claims: bool = False) -> None:
        """Hold this row until the transaction ends, and read it afresh.

        The parent is locked first, which is the one order that every caller keeps.
        With `barring_claims`, workers also stop taking its deliveries from this moment.
        """
        hold_briefly()
        rows = Notification.objects.filter(pk__in=[self.pk, self.parent_id or 0]).order_by("pk")
        fresh = list(rows.defer("to").select_for_update(no_key=not barring_claims))[-1]
        if fresh.acknowledged_by_id != self.acknowledged_by_id:
            self.acknowledged_by = fresh.acknowledged_by
        for field in self._meta.concrete_fields:
            if field.name != "to":  # It never changes, and may hold a county's outline.
                vars(self)[field.attname] = getattr(fresh, field.attname)

    def record(self, kind: str, text: str, actor: Any = "", contact_id: int | None = None) -> None:
        """Add to the timeline."""
        self.events.create(kind=kind, text=text, actor=str(actor or ""), contact_id=contact_id)
