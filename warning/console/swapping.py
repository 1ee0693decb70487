"""Staff trade turns on call: one asks, and it happens when the other agrees."""

from contextlib import suppress
from datetime import datetime, timedelta

from auditlog.context import set_actor
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.views.decorators.http import require_POST

from directory.models import Channel, Contact, Membership
from directory.oncall import roster
from directory.oncall.models import Schedule
from directory.oncall.spans import Span
from directory.oncall.swaps import swap, whole_turns
from notifications.compose.drafts import Draft
from notifications.compose.sending import send
from notifications.content.purposes import Purpose, register
from notifications.models import Kind, Mode, Priority
from warning.console.base import console, given, show
from warning.console.models import SwapRequest
from warning.procedures.actions.messages import working

_AHEAD = timedelta(weeks=10)


def open_requests(member: Membership) -> QuerySet[SwapRequest]:
    me = member.contact_id or 0
    return SwapRequest.objects.filter(Q(asker=me) | Q(other=me), agency=member.agency).order_by(
        "pk"
    )


def _turns(schedule: Schedule, tier: str) -> dict[str, list[Span]]:
    """By a key that stays the same as time passes: whose it is, and when it ends."""
    now = timezone.now()
    turns = whole_turns(roster.spans(schedule, now, now + _AHEAD + timedelta(weeks=5), tier))
    soon = (turn for turn in turns if turn[0].start < now + _AHEAD)
    return {f"{turn[0].contact.pk}-{turn[-1].end.timestamp():.0f}": turn for turn in soon}


def _when(turn: list[Span]) -> str:
    start, end = (timezone.localtime(at) for at in (turn[0].start, turn[-1].end))
    begins = "now" if start <= timezone.now() else f"{start:%a %b} {start.day} {start:%H:%M}"
    return f"{begins} to {end:%a %b} {end.day} {end:%H:%M}"


def _within(turn: list[Span]) -> datetime:
    """Its last moment, which is the last to pass."""
    return turn[-1].end - timedelta(seconds=1)


def _tell(contact: Contact, text: str) -> None:
    """It shows on their own page too, so a text that cannot go loses nothing."""
    to, channels = {"contacts": [contact.pk]}, working([Channel.SMS])
    draft = Draft(contact.agency, Mode.LIVE, text, channels, to, expires_in=86_400)
    draft.kind, draft.priority, draft.purpose = Kind.NOTICE, Priority.ROUTINE, Swap.name
    with suppress(ValidationError):
        send(draft)


@register
class Swap(Purpose):
    name = "swap"
    watched = False


@console
def ask(request: HttpRequest, member: Membership, pk: int, tier: str) -> HttpResponse:
    schedule = get_object_or_404(Schedule, agency=member.agency, pk=pk)
    turns = _turns(schedule, tier) if tier in ("primary", "backup") else {}
    users = Membership.objects.filter(agency=member.agency, user__is_active=True)
    can_answer = set(users.values_list("contact", flat=True)) - {member.contact_id}
    mine = {key: turn for key, turn in turns.items() if turn[0].contact.pk == member.contact_id}
    theirs = {key: turn for key, turn in turns.items() if turn[0].contact.pk in can_answer}
    if request.method != "POST":
        return show(
            request,
            member,
            "swap",
            schedule=schedule,
            tier=tier,
            mine=[(key, _when(turn)) for key, turn in mine.items()],
            theirs=[(key, f"{turn[0].contact}: {_when(turn)}") for key, turn in theirs.items()],
        )
    gives, takes = mine.get(given(request, "gives")), theirs.get(given(request, "takes"))
    if not (gives and takes):
        raise ValidationError("Choose one of your turns, and one of theirs.")
    asker, other = gives[0].contact, takes[0].contact
    terms = f"{schedule}, {tier}: {other} takes {_when(gives)}, and {asker} takes {_when(takes)}."
    with transaction.atomic():
        _, new = SwapRequest.objects.get_or_create(
            agency=member.agency,
            schedule=schedule,
            tier=tier,
            asker=asker,
            gives=_within(gives),
            other=other,
            takes=_within(takes),
            defaults={"terms": terms},
        )
        if new:
            where = f"{settings.PUBLIC_URL}/console/me/"
            _tell(other, f"{asker} asks to swap. {terms} Do not reply here. Answer at {where}")
    messages.success(request, f"{other} has been asked. You stay on call until they agree.")
    return redirect("/console/me/")


@require_POST
@console
@transaction.atomic
def answer(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    asked = open_requests(member).select_for_update().filter(pk=pk).first()
    if asked is None:
        raise ValidationError("That request has been answered or withdrawn.")
    agreed, mine = given(request, "answer") == "yes", asked.asker_id == member.contact_id
    if agreed and mine:
        raise PermissionDenied(f"Only {asked.other} can agree to it.")
    if agreed:
        if min(asked.gives, asked.takes) < timezone.now():
            raise ValidationError("One of those turns is over. Decline it, and ask again.")
        with set_actor(member.user):
            swap(asked.schedule, (asked.asker, asked.gives), (asked.other, asked.takes), asked.tier)
        _tell(asked.asker, f"{asked.other} agreed to swap. {asked.terms}")
    elif not mine:
        _tell(asked.asker, f"{asked.other} declined to swap. Your turn on call is unchanged.")
    asked.delete()
    messages.success(request, "Swapped." if agreed else "Nothing was swapped.")
    return redirect("/console/me/")
