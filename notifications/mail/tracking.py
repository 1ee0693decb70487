"""What a provider tells us of the email that we sent."""

from email.utils import parseaddr
from typing import Any

from anymail.signals import EventType
from django.db import transaction

from directory.models import Channel, OptOut, Point
from notifications.channels.email.callbacks import FAILURES, error_of
from notifications.channels.reports import Outcome, Report
from notifications.flow.receipts import take_receipt
from notifications.mail.seen import is_new
from notifications.models import Delivery

_LEAVING = {
    EventType.COMPLAINED: "They reported an email as spam.",
    EventType.UNSUBSCRIBED: "They unsubscribed at the email provider.",
}


def take(event: Any, provider: str) -> None:
    """Opens and clicks prove nothing, since scanners cause them."""
    kind = event.event_type
    if kind not in (EventType.DELIVERED, *_LEAVING, *FAILURES) or not (row := _delivery(event)):
        return
    with transaction.atomic():
        # Hearing "delivered" twice changes nothing, so the commonest event needs no record.
        if kind == EventType.DELIVERED:
            take_receipt(row.lane, Report(row.pk, Outcome.DELIVERED))
        elif not is_new(provider, row.pk, kind, event.event_id or event.timestamp):
            return
        elif kind in _LEAVING:
            opt_out(row, _LEAVING[kind])
        else:
            _failed(row, error_of(event))


def opt_out(row: Delivery, reason: str) -> None:
    OptOut.objects.get_or_create(
        agency_id=row.notification.agency_id,
        channel=Channel.EMAIL,
        address=row.address,
        defaults={"reason": reason, "source": OptOut.Source.EMAIL},
    )


def _failed(row: Delivery, error: str) -> None:
    take_receipt(row.lane, Report(row.pk, Outcome.FAILED, error=error))
    if error == "opted-out":
        opt_out(row, _LEAVING[EventType.UNSUBSCRIBED])
    elif error == "bounced":
        # The outbox ignores a bounce of a confirmed email, but the directory must learn of it.
        points = Point.objects.filter(channel=Channel.EMAIL, address=row.address, problem="")
        points.filter(contact__agency=row.notification.agency_id).update(
            problem=Point.Problem.BOUNCING
        )


def _delivery(event: Any) -> Delivery | None:
    """The address must match too: another install may share the provider's account."""
    rows = Delivery.objects.filter(
        channel=Channel.EMAIL, address=parseaddr(event.recipient or "")[1].lower()
    )
    rows = rows.select_related("notification").only("lane", "address", "notification__agency")
    pk = str((event.metadata or {}).get("delivery", ""))
    if pk.isascii() and pk.isdigit() and len(pk) < 19:
        return rows.filter(pk=pk).first()
    return rows.filter(provider_id=event.message_id).first() if event.message_id else None
