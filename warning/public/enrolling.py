"""Signing up by text: a keyword alone, or with a street address after it."""

import re
from datetime import timedelta

from auditlog.context import disable_auditlog
from django.conf import settings
from django.db import transaction
from django.utils import timezone

from directory.models import Channel, Contact, Location
from directory.places.addresses.placing import place_now
from directory.places.addresses.streets import split_address
from notifications.channels.routes import scope_of
from notifications.flow.direct import send_direct
from notifications.models import Delivery, Lane, Priority, Reply
from notifications.replies.keywords import READERS
from notifications.replies.reading import PLEAS, as_from_the_public, read
from warning.public import codes, leaving, records
from warning.public.models import Consent, Enrollment, Erasure, Keyword
from warning.public.words import WORDS, Refusal

_TEXT = re.compile(r"\W*([A-Za-z0-9]{3,20})\b[\s.,!:'\"”]*(.{0,120}?)[\s.]*", re.DOTALL)
_MOST_ANSWERS_AN_HOUR = 4


def enroll(reply: Reply) -> bool:
    found = _TEXT.fullmatch(reply.body[:200])
    keyword = found and Keyword.objects.filter(word=found[1].upper()).first()
    if not (found and keyword):
        return False
    street = found[2]
    # An address alone may be a call for help, but not after the keyword. Other words still may.
    beside = read(re.sub(r"\d", "", street))
    if street and (not split_address(street).key or as_from_the_public(beside) in PLEAS):
        return False
    try:
        codes.read_destination(reply.sender, Channel.SMS)
    except Refusal:
        return False
    reply.agency, reply.read_as = keyword.agency, "keyword"
    reply.save(update_fields=["agency", "read_as"])
    if keyword.ends_at and keyword.ends_at <= timezone.now():
        _answer(reply, keyword, _say(keyword, "event_over"))
        return True
    with disable_auditlog():
        contact = _record_of(reply.sender, keyword)
        said = _say(keyword, _add(contact, keyword, street), street=split_address(street))
    said += f" {WORDS[keyword.language]['text_terms']}"
    leaving.lift(keyword.agency, reply.sender)
    Consent.objects.create(
        agency=keyword.agency,
        contact=contact,
        channel=Channel.SMS,
        verified_by=Channel.SMS,
        address=reply.sender,
        wording=f"They texted {keyword.word}, and were answered: {said}",
    )
    _answer(reply, keyword, said)
    return True


READERS.add("enrolling", enroll)


def _record_of(number: str, keyword: Keyword) -> Contact:
    contact = records.record_with(keyword.agency, number) or Contact.objects.create(
        agency=keyword.agency,
        kind=Contact.Kind.RESIDENT,
        name=records.UNNAMED,
        language=keyword.language,
    )
    contact.points.get_or_create(channel=Channel.SMS, address=number)
    return contact


def _add(contact: Contact, keyword: Keyword, street: str) -> str:
    """Returns the name of the words that answer them."""
    Enrollment.objects.get_or_create(keyword=keyword, contact=contact)
    if keyword.group:
        contact.groups.add(keyword.group)
    if keyword.place:
        middle = keyword.place.shape.representative_point()
        there = {"address": keyword.place.name, "latitude": middle.y, "longitude": middle.x}
        contact.locations.get_or_create(agency=contact.agency, label=keyword.label, defaults=there)
    if keyword.ends_at or (not street and (keyword.group or keyword.place)):
        return "joined_event"
    homes = records.homes_of(contact)
    if not street:
        return "joined_already" if homes.exists() else "joined_nowhere"
    homes.filter(latitude=None).delete()  # This is their second try at it.
    home = next((one for one in homes if split_address(one.address) == split_address(street)), None)
    if home is None and homes.count() >= records.MAX_HOMES:
        return "joined_full"
    home = home or contact.locations.create(agency=contact.agency, address=street)
    place_now(contact.agency, Location.objects.filter(pk=home.pk, latitude=None))
    return "joined_unplaced" if homes.filter(latitude=None).exists() else "joined_at"


def _say(keyword: Keyword, name: str, street: object = "") -> str:
    return WORDS[keyword.language][name].format(
        agency=keyword.agency,
        word=keyword.word,
        event=keyword.name or keyword.group or keyword.place,
        street=street,
        link=f"{settings.PUBLIC_URL}/signup/{keyword.agency.slug}/",
    )


def _answer(reply: Reply, keyword: Keyword, text: str) -> None:
    """After any warning that is going out, and not so often that two machines could go on."""
    reference, hour_ago = f"keyword:{keyword.pk}", timezone.now() - timedelta(hours=1)
    lately = Delivery.objects.filter(
        address=reply.sender, notification__reference=reference, due_at__gt=hour_ago
    )
    if lately.count() < _MOST_ANSWERS_AN_HOUR:
        send_direct(
            keyword.agency,
            Channel.SMS,
            reply.sender,
            text,
            language=keyword.language,
            reference=reference,
            expires_in=3600,
            lane=(reply.to and scope_of(reply.to)) or Lane.BULK,
            priority=Priority.ROUTINE,
        )


def end_events() -> None:
    """Whoever signed up for nothing else is deleted."""
    over = Enrollment.objects.filter(keyword__ends_at__lte=timezone.now())
    for pk in list(over.values_list("pk", flat=True)):
        with transaction.atomic(), disable_auditlog():
            if (one := over.filter(pk=pk).select_related("keyword", "contact").first()) is None:
                continue
            contact, keyword = one.contact, one.keyword
            one.delete()
            contact.locations.filter(label=keyword.label).delete()
            if keyword.group and not contact.enrollments.filter(keyword__group=keyword.group):
                contact.groups.remove(keyword.group)
            if not (contact.enrollments.exists() or contact.locations.exists()):
                Erasure.objects.create(agency=contact.agency, contact_number=contact.pk)
                contact.delete()
