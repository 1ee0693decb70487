"""A resident's own record. It is never a staff member's, nor one that an admin imported."""

from collections.abc import Collection
from typing import Any

import shapely
from auditlog.context import disable_auditlog
from auditlog.models import LogEntry
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from directory.models import Agency, Channel, Contact, Location, Need, Place, Point
from directory.places.addresses.matching import locate
from directory.places.addresses.placing import PLACED_BY_US, place_now
from directory.places.addresses.streets import split_address
from notifications.models import Delivery, Event, Notification, Recipient, Reply
from warning.public import leaving
from warning.public.models import EVENT_LABEL, Code, Consent, Erasure
from warning.public.words import WORDS, Refusal
from warning.relay.models import Subscription

UNNAMED = "Resident"
MAX_HOMES, MAX_ADDRESSES = 3, 6
_EDGE_DEGREES = 0.02


def own_records(agency: Agency) -> Any:
    return Contact.objects.filter(agency=agency, kind=Contact.Kind.RESIDENT)


def record_with(agency: Agency, address: str) -> Contact | None:
    """The one whose owner has shown that this address is theirs."""
    known = own_records(agency).filter(consents__address=address, points__address=address)
    found: Contact | None = known.first()
    return found


def homes_of(contact: Contact) -> QuerySet[Location]:
    return contact.locations.exclude(label__startswith=EVENT_LABEL)


def pin_of(home: Location) -> str:
    """Where they put it on the map, if they did."""
    ours = Location.objects.filter(PLACED_BY_US, pk=home.pk).exists()
    return "" if ours or home.latitude is None else f"{home.latitude}, {home.longitude}"


def addresses_of(contact: Contact) -> list[str]:
    return list(dict.fromkeys(contact.points.values_list("address", flat=True)))


def key_of(point: Point) -> str:
    """Names one channel of an address, for removing it. The address alone names them all."""
    return f"{point.channel}:{point.address}"


@transaction.atomic
def admit(code: Code, language: str, signed_in: Contact | None) -> Contact:
    """Add a verified address to the open record, or else open the record that has it."""
    agreed = code.agreed or {code.channel: WORDS[language]["consent"]}
    # History would keep their details after they asked us to delete them.
    with disable_auditlog():
        contact: Contact = (
            signed_in
            or record_with(code.agency, code.address)
            or Contact.objects.create(
                agency=code.agency, kind=Contact.Kind.RESIDENT, name=UNNAMED, language=language
            )
        )
        if len({code.address, *addresses_of(contact)}) > MAX_ADDRESSES:
            raise Refusal("full")
        for channel in sorted(agreed):
            contact.points.get_or_create(channel=channel, address=code.address)
    leaving.lift(code.agency, code.address)
    for channel, wording in agreed.items():
        Consent.objects.create(
            agency=code.agency,
            contact=contact,
            channel=channel,
            verified_by=code.channel,
            address=code.address,
            wording=wording,
        )
    return contact


def _position(agency: Agency, street: str, city: str, pin: str) -> dict[str, float]:
    """That of their pin. Without one, the address is placed as any other is, now or later."""
    if not (pin or split_address(street).key):
        raise Refusal("no_street")
    try:
        found: Any = map(float, pin.split(",")) if pin else locate(agency, street, city)
        if found is None:
            return {}
        latitude, longitude = found
    except ValueError:
        raise Refusal("no_street") from None
    counties, spot = (
        Place.objects.filter(agency=agency, kind=Place.Kind.COUNTY),
        shapely.Point(longitude, latitude),
    )
    on_globe = abs(latitude) <= 90 and abs(longitude) <= 180
    if not on_globe or (counties and min(c.shape.distance(spot) for c in counties) > _EDGE_DEGREES):
        raise Refusal("outside")
    return {"latitude": latitude, "longitude": longitude} if pin else {}


@transaction.atomic
def save(
    contact: Contact,
    name: str,
    language: str,
    topics: list[str],
    homes: list[dict[str, str]],
    dropped: list[str],
    needs: Collection[str] | None = None,
) -> None:
    agency, homes = contact.agency, [home for home in homes if any(home.values())]
    if not homes:
        raise Refusal("no_home")
    gone = [one.pk for one in contact.points.all() if {one.address, key_of(one)} & set(dropped)]
    kept = contact.points.exclude(pk__in=gone)
    if not kept.exists():
        raise Refusal("last_point")
    if "weather" in topics and not kept.filter(channel=Channel.EMAIL).exists():
        raise Refusal("no_email")
    old = {(one.address, one.city): pin_of(one) for one in homes_of(contact)}
    with disable_auditlog():
        contact.points.filter(pk__in=gone).delete()
        homes_of(contact).delete()
        for home in homes:
            street, city = home["street"][:200], home["city"][:100]
            # A new address must not keep the old one's pin.
            stale = (street, city) not in old and home["pin"] in old.values()
            position = _position(agency, street, city, "" if stale else home["pin"])
            contact.locations.create(agency=agency, address=street, city=city, **position)
        place_now(agency, contact.locations.filter(latitude=None))
        if needs is not None:
            Need.set(contact, needs)
        contact.name, contact.language = name[:200] or UNNAMED, language
        contact.routine_opt_in = "routine" in topics
        contact.save()
        if "weather" in topics:
            Subscription.objects.get_or_create(agency=agency, contact=contact)
        else:
            contact.subscriptions.all().delete()


@transaction.atomic
def erase(contact: Contact) -> None:
    """Their addresses leave the imported lists too, or they would go on being called."""
    # A number that they gave up earlier may be someone else's by now.
    held = contact.consents.filter(address__in=addresses_of(contact))
    verified = set(held.values_list("address", flat=True))
    Erasure.objects.create(agency=contact.agency, contact_number=contact.pk)
    theirs = Q(sender__in=verified) | Q(contact=contact)
    Reply.objects.filter(theirs, agency=contact.agency).delete()
    LogEntry.objects.get_for_object(contact).delete()
    with disable_auditlog():
        Point.objects.filter(contact__in=own_records(contact.agency), address__in=verified).delete()
        contact.delete()
    for address in verified:
        leaving.bar(contact.agency, address)


_SCRUBBED: dict[Any, dict[str, Any]] = {
    Delivery: {"address": ""},
    Recipient: {"name": "Deleted", "address": "", "latitude": None, "longitude": None},
    Event: {"text": "(Deleted at their request.)"},
}


def scrub_erased() -> None:
    for erasure in Erasure.objects.all():
        theirs = {"contact": erasure.contact_number}
        sent = Notification.objects.filter(agency=erasure.agency_id)
        over = sent.filter(expires_at__lte=timezone.now())
        later = Recipient.objects.filter(notification__in=sent.exclude(pk__in=over), **theirs)
        done = not later.exists()
        for model, scrubbed in _SCRUBBED.items():
            # Looking through every send is slow, so it is not done under the lock.
            rows = model.objects.filter(notification__in=over, **theirs)
            for pk in list(rows.values_list("pk", flat=True)):
                model.objects.filter(pk=pk).update(**scrubbed)
        if done:
            erasure.delete()
