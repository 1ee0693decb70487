"""What stations' staff are told. They get words only."""

from datetime import datetime, timedelta

from django.utils import timezone

from directory.sites.models import Station
from notifications.models import Notification, State
from warning.eas.area_plan.rules import plan_of
from warning.eas.delivery import paging
from warning.eas.models import Message, Relay
from warning.eas.models.messages import DRILL, WEEKLY
from warning.eas.models.plan import PRIMARIES
from warning.procedures.actions.messages import withdraw

_CHASE_SECONDS = 600


def relay_for(message: Message, station: Station) -> Relay:
    if (relay := message.relays.filter(station=station).first()) is None:
        (relay := _new_relay(message, station)).save()
    return relay


def _new_relay(message: Message, station: Station, page: Notification | None = None) -> Relay:
    primary = station.designation in PRIMARIES
    return Relay(message=message, station=station, name=station.name, primary=primary, page=page)


def is_relayed(message: Message) -> bool:
    return message.event not in (DRILL, WEEKLY)


def ask_primary(message: Message, station: Station, how: str, wait: int) -> Notification | None:
    purpose, what = paging.STATION, "Air it now."
    if message.event == DRILL:
        purpose = paging.DRILL_STATION
        what = "Closed circuit: do not broadcast. Only confirm that you received it."
    steps = [(["sms", "voice", "email"], wait)]
    text = _text(message, f"{what} {how}")
    return paging.page(message, purpose, [station.contact_id], text, steps)


def ask_participants(message: Message) -> None:
    stations = plan_of(message.agency).stations()
    _ask_to_relay(message, list(stations.exclude(designation__in=PRIMARIES)))


def ask_other_primaries(message: Message) -> None:
    """A primary that was not needed, or was passed over, relays it like any other station."""
    others = []
    for station in plan_of(message.agency).primaries() if is_relayed(message) else []:
        relay = relay_for(message, station)
        if not relay.aired_at and not relay.declined:
            withdraw(relay.page, "Another primary has aired it.")
            others.append(station)
    _ask_to_relay(message, others)


def _ask_to_relay(message: Message, stations: list[Station]) -> None:
    if not stations or not is_relayed(message):
        return
    if message.relay_due_at:
        wait = max(1, int((message.relay_due_at - timezone.now()).total_seconds()))
    else:
        # Only a backstop: the clock starts when a primary airs it.
        wait = message.relay_minutes * 60 + 2 * plan_of(message.agency).confirm_seconds
    steps = [(["sms", "email"], wait)]
    if message.must_carry:
        steps.append((["voice", "sms"], _CHASE_SECONDS))
    how = f"Relay it within {message.relay_minutes} minutes of receipt"
    text = _text(message, f"{how}." if message.must_carry else f"{how}, if you carry this code.")
    contacts = [station.contact_id for station in stations]
    page = paging.page(message, paging.STATION, contacts, text, steps) if message.stands else None
    Relay.objects.bulk_create(
        [_new_relay(message, station, page) for station in stations],
        update_conflicts=True,
        update_fields=["page"],
        unique_fields=["message", "station"],
    )
    reached = len(stations) - page.counts["failed"] if page else 0
    message.record(f"Asking stations to relay it: {reached} of {len(stations)} can be contacted.")


def start_relay_clock(message: Message, received_at: datetime) -> None:
    """Those who are silent at the deadline are chased by their page's second step."""
    if not is_relayed(message):
        return
    message.relay_due_at = received_at + timedelta(minutes=message.relay_minutes)
    pages = message.relays.filter(asked=False).values("page")
    for page in Notification.objects.filter(pk__in=pages).order_by("pk"):
        page.lock()
        if page.state == State.ACTIVE and page.step == 0:
            page.step_due_at = message.relay_due_at
            page.save(update_fields=["step_due_at"])


def _text(message: Message, instruction: str) -> str:
    head = f"{paging.summary(message)}, for {paging.places(message)}. {instruction}"
    return paging.quoting(head, message.text)
