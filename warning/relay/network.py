"""Who on the network gets what."""

from collections import defaultdict
from fnmatch import fnmatchcase
from typing import Any

from django.core.exceptions import ValidationError

from directory.formats.geometry import read_area
from directory.models import Agency, Membership, Place
from notifications.compose.drafts import Draft
from notifications.compose.sending import send
from notifications.models import Kind, Notification, Priority
from warning.relay.models import Subscription

PURPOSE = "relay"
# Subscribers asked for this mail, so it needs no approval; it waits behind warnings.
AS_RELAY: dict[str, Any] = {
    "channels": ["email"],
    "kind": Kind.CALLOUT,
    "purpose": PURPOSE,
    "priority": Priority.EMERGENCY + 1,
    "standing_approval": "it goes to the email network's subscribers.",
}


def subscribers(agency: Agency, event: str, level: str, area: Any) -> list[int]:
    """With no area to compare, a subscriber's places are taken as covered."""
    shape, chosen = area and read_area(area), defaultdict(set)
    links = Subscription.places.through.objects.filter(subscription__agency=agency)
    for subscription, place in links.values_list("subscription", "place"):
        chosen[subscription].add(place)
    places = Place.objects.filter(pk__in=set().union(*chosen.values()))
    covered = {place.pk for place in places if not shape or shape.intersects(place.shape)}
    rows = Subscription.objects.filter(agency=agency).values_list("pk", "contact", "events")
    return [
        contact
        for pk, contact, events in rows
        if _wants(events, event, level) and (pk not in chosen or chosen[pk] & covered)
    ]


def _wants(events: list[str], event: str, level: str) -> bool:
    if not events:
        return level == "warning"
    return any(fnmatchcase(event.casefold(), wanted.casefold()) for wanted in events)


def post(by: Membership, mode: str, subject: str, text: str) -> Notification:
    everyone = list(Subscription.objects.filter(agency=by.agency).values_list("contact", flat=True))
    if not everyone:
        raise ValidationError({"to": "The network has no subscribers."})
    to = {"contacts": everyone}
    return send(Draft(by.agency, mode, text, to=to, subject=subject[:200], by=by, **AS_RELAY))
