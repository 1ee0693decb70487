"""Putting a reply in the inbox, with who sent it and where they are."""

import uuid
from datetime import timedelta
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from directory.models import Agency, Channel, Contact, Location
from notifications.channels.routes import is_configured, scope_of
from notifications.content.purposes import Purpose, register
from notifications.content.wording import phrase
from notifications.flow.direct import send_direct
from notifications.models import Delivery, Kind, Lane, Notification, Priority, Reply, State
from notifications.models.thread import Thread

_ADVICE_LASTS = timedelta(minutes=30)
# Past this many waiting, advice to those in no stated danger would only slow the rest.
_MOST_ADVICE_WAITING = 200
_HOUSEMATES = 4


@register
class FromTheInbox(Purpose):
    """They wrote to us, so this goes even to someone who once said STOP."""

    name = "inbox"
    despite_opt_out = True


def open_items(agency: Agency | int | None) -> QuerySet[Reply]:
    return Reply.objects.filter(agency=agency, handled_at=None, kind__in=Reply.Kind.values)


def unattended_pleas(agency: Agency) -> QuerySet[Reply]:
    return open_items(agency).filter(kind=Reply.Kind.HELP, attended_at=None).order_by("pk")


def pleas_about(notification: Notification) -> QuerySet[Reply]:
    """Those still open, in reply to anything in its thread."""
    pleas = open_items(notification.agency_id).filter(kind=Reply.Kind.HELP)
    return pleas.filter(notification__in=Thread(notification).sends).order_by("pk")


def has_open_plea(agency: int | None, sender: str) -> bool:
    return open_items(agency).filter(kind=Reply.Kind.HELP, sender=sender).exists()


def put(reply: Reply, kind: str, about: Notification | None, contact_id: int | None = None) -> None:
    reply.kind, reply.notification = kind, about
    reply.agency_id = about.agency_id if about else reply.agency_id
    owners = Contact.objects.filter(agency=reply.agency_id, points__address=reply.sender)
    people = list(owners.distinct().order_by("pk")[:_HOUSEMATES])
    people.sort(key=lambda person: person.pk != contact_id)
    reply.contact = people[0] if people else None
    reply.name = ", ".join(map(str, people))[:500]
    for name, value in _home(about, contact_id, people).items():
        setattr(reply, name, value)
    reply.save()


def _home(about: Notification | None, contact_id: int | None, people: list[Contact]) -> Any:
    """The address for which they were warned, or else the first that we have."""
    columns = ("address", "city", "latitude", "longitude")
    warned = about.recipients.filter(contact=contact_id or 0).values(*columns) if about else []
    homes = Location.objects.filter(contact__in=people).values(*columns)
    known = (one for rows in (warned, homes) for one in rows if one["address"] or one["latitude"])
    return next(known, {})


def put_pressed(
    about: Notification, kind: str, words: str, channel: str, sender: str, row: Delivery | None
) -> None:
    """For what was said by a key or a button. Pressing it again adds nothing."""
    last = open_items(about.agency_id).filter(sender=sender).order_by("pk").last()
    if last and last.body == words:
        return
    reply = Reply(
        provider_id=f"pressed:{uuid.uuid4()}",
        channel=channel,
        sender=sender,
        body=words,
        received_at=timezone.now(),
        read_as=Reply.PLAIN_PLEA if kind == Reply.Kind.HELP else "choice",
    )
    put(reply, kind, about, row.contact_id if row else None)
    about.record("reply", f"From {sender}: {words}", contact_id=reply.contact_id)


def advise(reply: Reply, language: str) -> None:
    """Tell the sender at once that nobody may read it, and to call 911."""
    plea = reply.kind == Reply.Kind.HELP
    name = "plea_heard" if plea else "may_not_be_read"
    said = Delivery.objects.filter(
        address=reply.sender,
        notification__reference__in=[f"advice:{name}", "advice:plea_heard"],
        due_at__gt=timezone.now() - _ADVICE_LASTS,
    )
    waiting = Notification.objects.filter(state=State.ACTIVE, reference=f"advice:{name}")
    crowded = not plea and waiting[_MOST_ADVICE_WAITING:].exists()
    if is_configured(Channel.SMS) and not (said.exists() or crowded):
        # What is not for a plea waits for the warning itself to go out.
        priority = Priority.DIRECT if plea else Priority.NOTICE
        write_back(reply, phrase(name, language), f"advice:{name}", priority)


def write_back(reply: Reply, text: str, reference: str, priority: int) -> Notification:
    """From the number that they wrote to. A crowd is kept out of the pages' lane."""
    assert reply.agency
    to_staff = reply.notification and reply.notification.kind != Kind.CALLOUT
    lane = (reply.to and scope_of(reply.to)) or (Lane.PAGE if to_staff else Lane.BULK)
    return send_direct(
        reply.agency,
        Channel.EMAIL if reply.channel == Channel.EMAIL else Channel.SMS,
        reply.sender,
        text,
        purpose=FromTheInbox.name,
        reference=reference,
        expires_in=3600,
        lane=lane,
        priority=priority,
    )
