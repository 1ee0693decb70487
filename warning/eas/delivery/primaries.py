"""Getting a message on the air: one local primary, then the other, then people are told.

All of it runs under the message's lock, and keeps its place in the database.
"""

from collections.abc import Callable
from datetime import timedelta
from functools import partial

from django.utils import timezone

from directory.models import Contact
from directory.sites.models import Station
from notifications.content.sentences import within
from notifications.models import Result, State
from warning.eas.area_plan.rules import plan_of
from warning.eas.delivery import lines, paging, stations
from warning.eas.models import Message, Relay
from warning.eas.models.messages import DRILL, STANDING
from warning.procedures.actions.messages import withdraw


def begin(message: Message) -> None:
    advance(message)
    stations.ask_participants(message)


def advance(message: Message) -> None:
    while step := next_step(message):
        step()
        message.save()


def next_step(message: Message) -> Callable[[], None] | None:
    """What the message needs now, if anything. This only reads."""
    if message.state not in STANDING:
        return None
    primaries = message.relays.filter(primary=True)
    if aired := primaries.exclude(aired_at=None).order_by("aired_at").first():
        return None if message.state == Message.State.AIRED else partial(_on_air, message, aired)
    if message.state == Message.State.AIRED:
        return partial(_resume, message)
    if message.state == Message.State.UNDELIVERED:
        return None
    if awaited := primaries.exclude(confirm_by=None).first():
        why = _why_not_wait(awaited)
        return partial(_pass_over, message, awaited, why) if why else None
    if message.stands and (station := _next_primary(message)):
        return partial(_hand_to, message, station)
    return partial(_give_up, message)


def _next_primary(message: Message) -> Station | None:
    asked = set(message.relays.filter(asked=True).values_list("station", flat=True))
    left = [one for one in plan_of(message.agency).primaries() if one.pk not in asked]
    return min(left, key=lambda station: station.designation != message.via, default=None)


def _hand_to(message: Message, station: Station) -> None:
    relay, wait = stations.relay_for(message, station), plan_of(message.agency).confirm_seconds
    withdraw(relay.page, "The station is being asked afresh.")
    if obstacle := lines.obstacle(station):
        by_hand = "" if message.event == DRILL else ": please originate it on your own encoder"
        call, how = None, f"We cannot call your EAS line{by_hand}."
        message.record(f"Asking the staff of {station} ({station.designation}), as {obstacle}.")
    else:
        call, how = lines.dial(message, station), "We are calling your EAS line with it."
        message.record(f"Calling the EAS line and the staff of {station} ({station.designation}).")
    page = stations.ask_primary(message, station, how, wait)
    Relay.objects.filter(pk=relay.pk).update(
        asked=True,
        declined=False,
        line_call=call,
        page=page,
        failure=obstacle,
        confirm_by=timezone.now() + timedelta(seconds=wait),
    )


def _why_not_wait(relay: Relay) -> str:
    call, page = relay.line_call, relay.page
    if relay.declined:
        return "it did not receive it" if relay.message.event == DRILL else "it will not air it"
    if call and call.state != State.ACTIVE:
        if not call.deliveries.filter(result=Result.DELIVERED).exists():
            return "its EAS line could not be reached"
    elif not call and (not page or page.counts["failed"]):
        return f"{relay.failure}, and its staff could not be reached"
    if relay.confirm_by and relay.confirm_by <= timezone.now():
        return ", and ".join(filter(None, [relay.failure, "it did not confirm in time"]))
    return ""


def _pass_over(message: Message, relay: Relay, why: str) -> None:
    if relay.declined:
        withdraw(relay.line_call, "The station declined.")
    Relay.objects.filter(pk=relay.pk).update(confirm_by=None, failure=why)
    message.record(f"{relay}: {why}.")


def _on_air(message: Message, relay: Relay) -> None:
    message.state, message.aired_at, message.problem = Message.State.AIRED, relay.aired_at, ""
    message.handled_by = ""
    message.record(f"Confirmed by {relay}.")
    for other in message.relays.exclude(line_call=None):
        withdraw(other.line_call, f"{relay} has aired it.")
    stations.start_relay_clock(message, relay.aired_at or timezone.now())
    stations.ask_other_primaries(message)
    message.relays.exclude(confirm_by=None).update(confirm_by=None)


def _resume(message: Message) -> None:
    message.state, message.aired_at = Message.State.DELIVERING, None
    message.record("No local primary now says that it aired this, so delivery goes on.")
    message.relays.filter(primary=True, declined=True).update(failure="it will not air it")


def _give_up(message: Message) -> None:
    failures = [f"{relay}: {relay.failure}." for relay in message.relays.filter(asked=True)]
    reasons = " ".join(failures) or "The plan has no LP-1 or LP-2 station."
    message.state, message.handled_by = Message.State.UNDELIVERED, ""
    message.problem = f"No local primary station has confirmed it. {reasons}"
    message.record(message.problem)
    stations.start_relay_clock(message, timezone.now())
    fallback = Contact.objects.filter(groups=message.agency.fallback_group_id or 0)
    people = [
        message.notifier.contact_id,
        *paging.requester_of(message),
        *fallback.exclude(kind=Contact.Kind.RESIDENT).values_list("pk", flat=True),
    ]
    heading = "RECEIPT NOT CONFIRMED" if message.event == DRILL else "NOT CONFIRMED ON AIR"
    text = f"{heading}: {paging.summary(message)}. Phone the stations. {within(reasons, 900)}"
    paging.notice(message, people, text, urgent=True)
