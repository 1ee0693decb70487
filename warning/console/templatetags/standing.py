"""How a send stands now, and on whom or what it waits."""

from typing import NamedTuple

from django import template
from django.db.models import Exists, OuterRef

from directory.models import Agency
from notifications.alarms import raising
from notifications.alarms.kinds import REFUSAL, ROUTE_FAILING
from notifications.flow.approval import Approval
from notifications.models import Delivery, Kind, Notification, Recipient, State, Status
from notifications.models.notification import SENDING_STATES
from warning.procedures.models import Duty
from warning.zones.words import name_of

register = template.Library()
_NAMES_SHOWN = 8
_THEN: dict[str, str] = {
    Agency.Unanswered.HOLD: "If none answers, it goes on waiting.",
    Agency.Unanswered.OVERRIDE: "If none answers in time, you may send it yourself.",
    Agency.Unanswered.SEND: "If none answers in time, it is sent anyway.",
}


class Standing(NamedTuple):
    words: str
    # The class of its card: "urgent", "waits", or none.
    look: str = ""


@register.filter
def standing(one: Notification) -> Standing:
    counts = one.counts
    if one.state == State.ACKNOWLEDGED:
        return Standing(f"Taken by {one.acknowledged_by}" if one.need == "one" else "All answered")
    if one.kind == Kind.PAGE and one.state != State.CANCELLED:
        waits = one.state in (State.ACTIVE, State.SCHEDULED)
        return Standing("Not yet answered", "waits") if waits else Standing("UNANSWERED", "urgent")
    if one.state in (State.AWAITING_APPROVAL, State.SCHEDULED):
        return Standing(str(one.get_state_display()).capitalize(), "waits")
    reached = f"{counts['reached']:,} of {counts['recipients']:,} reached"
    if one.state == State.CANCELLED:
        stopped = "Stopped by newer words" if one.superseded else "Cancelled"
        return Standing(f"{stopped}, {reached}" if one.started_at and not one.code else stopped)
    if one.state == State.ACTIVE:
        return Standing(f"Sending, {reached}")
    heard = counts["reached"] + counts["accepted"] + counts["voicemail"]
    ended = "Expired" if one.state == State.EXPIRED else "Sent"
    return Standing(f"{ended}, {reached}", "" if heard else "urgent")


@register.filter
def duty_standing(duty: Duty) -> Standing:
    """A step that has sent its page is not done until somebody takes it."""
    if duty.state == Duty.State.DONE and duty.notification:
        return standing(duty.notification)
    return Standing(duty.get_state_display())


@register.filter
def request_for(callout: Notification) -> Notification | None:
    """The page that asks for its approval."""
    return callout.children.filter(purpose=Approval.name).defer("to").order_by("pk").last()


@register.filter
def silent(page: Notification | None) -> list[Recipient]:
    return list(page.recipients.filter(answer="").order_by("pk")[:50]) if page else []


@register.filter
def waits_on(one: Notification) -> str:
    if one.state == State.AWAITING_APPROVAL:
        names = _names(silent(request_for(one)))
        whom = f"It waits on {names}." if names else "No approver could be paged."
        then = _THEN[one.agency.when_unanswered] if one.step_due_at else "None answered in time."
        return f"{whom} {then}"
    if one.state not in SENDING_STATES:
        return ""
    found = [f"It waits on {names}."] if one.code and (names := _names(silent(one))) else []
    if one.deliveries.filter(status=Status.QUEUED).exists():
        found.append(_why_queued(one))
    return " ".join(found).strip()


def _why_queued(one: Notification) -> str:
    codes = [ROUTE_FAILING.code, REFUSAL.code]
    if raising.standing().filter(agency=one.agency_id, code__in=codes).exists():
        return "A provider is failing. What is unsent goes as soon as it is mended."
    queued = Delivery.objects.filter(notification=OuterRef("pk"), status=Status.QUEUED, attempt=1)
    sending = Notification.objects.filter(Exists(queued), state=State.ACTIVE).defer("to")
    ahead = [
        other
        for other in sending.filter(kind=Kind.CALLOUT)
        if (other.rank, other.pk) < (one.rank, one.pk) and set(other.channels) & set(one.channels)
    ]
    if ahead:
        name = ahead[0] if ahead[0].agency_id == one.agency_id else "another agency's call-out"
        return f"It is in line behind {name}."
    if not sending.filter(pk=one.pk).exists():
        return "" if one.code else "Everyone has been tried, and some are waiting for another try."
    return "" if one.code else "The rest are going at the carrier's pace, nearest first."


def _names(people: list[Recipient]) -> str:
    more = len(people) - _NAMES_SHOWN
    shown = ", ".join(one.name for one in people[:_NAMES_SHOWN])
    return f"{shown} and others" if more > 0 else shown


@register.filter
def status_name(status: str, agency: Agency) -> str:
    return name_of(status, agency.numbered_levels).en
