"""Which pages and call-outs stand for someone who rings us."""

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from directory.models import Contact
from notifications.audience.area import AREA_KEYS
from notifications.content.purposes import Purpose, purpose_of
from notifications.models import (
    Delivery,
    Kind,
    Mode,
    Notification,
    Priority,
    Recipient,
    State,
    Status,
)
from notifications.models.notification import SENDING_STATES


def contacts_at(number: str) -> list[Contact]:
    theirs = Contact.objects.filter(points__address=number, points__confirmed_at__isnull=False)
    return list(theirs.filter(active=True).distinct().order_by("pk"))


def open_pages(number: str) -> list[Delivery]:
    """One delivery of each page that this phone was sent and has not answered; live ones first."""
    unanswered = Recipient.objects.filter(
        notification=OuterRef("notification"), contact=OuterRef("contact"), answer=""
    )
    rows = Delivery.objects.filter(
        Exists(unanswered),
        address=number,
        extension="",
        sent_at__isnull=False,
        notification__kind=Kind.PAGE,
        notification__state__in=SENDING_STATES,
        notification__expires_at__gt=timezone.now(),
    )
    one_each = {row.notification_id: row for row in rows.select_related("notification__agency")}
    return sorted(
        (row for row in one_each.values() if _caller_id_will_do(row.notification)),
        key=lambda row: (row.notification.mode == Mode.DRILL, -row.notification_id),
    )


def _caller_id_will_do(page: Notification) -> bool:
    """It can be forged, so it approves nothing and opens no feature's own menu."""
    purpose = purpose_of(page)
    return not (purpose.needs_code or purpose.decline_ends) and type(purpose).key is Purpose.key


def standing_callouts() -> list[Notification]:
    """Emergencies first, so that a routine message never hides one; then the latest."""
    rows = Notification.objects.filter(
        kind=Kind.CALLOUT,
        mode=Mode.LIVE,
        state__in=[State.ACTIVE, State.COMPLETED],
        expires_at__gt=timezone.now(),
        priority__lte=Priority.ROUTINE,  # What ranks below that is housekeeping.
        corrections=None,
    )
    standing = [
        one
        for one in rows.select_related("agency").order_by("-started_at", "-pk")
        if not any(first.corrections.exists() for first in one.earlier_sends())
    ]
    return sorted(standing, key=lambda one: one.category != Notification.Category.EMERGENCY)


def _lineage(callout: Notification) -> list[Notification]:
    """It, whatever it corrects or resends, and so on back to the first."""
    if callout.corrects:
        return [callout, *_lineage(callout.corrects)]
    return [callout, *callout.earlier_sends()]


def lines_of(number: str, contacts: list[Contact]) -> QuerySet[Delivery]:
    return Delivery.objects.filter(Q(address=number) | Q(contact__in=contacts))


def own_callouts(number: str, contacts: list[Contact]) -> list[Notification]:
    """A correction stands for all whom the original was meant for, sent to them or not."""
    lines = lines_of(number, contacts)
    return _one_of_each(
        [
            one
            for one in standing_callouts()
            if lines.filter(notification__in=_lineage(one) if one.corrects else [one]).exists()
        ]
    )


def public_callouts(contacts: list[Contact]) -> list[Notification]:
    """Emergencies sent to an area, provided that we can tell whose the caller wants."""
    agencies = {contact.agency_id for contact in contacts}
    public = [
        one
        for one in standing_callouts()
        if one.category == Notification.Category.EMERGENCY
        and (one.agency_id in agencies or not agencies)
        and any(key in _lineage(one)[-1].to for key in AREA_KEYS)
    ]
    return _one_of_each(public) if len({one.agency_id for one in public}) == 1 else []


def _one_of_each(callouts: list[Notification]) -> list[Notification]:
    """A call-out, its resends and their corrections are one story, of which the latest stands."""
    latest: dict[int, Notification] = {}
    for one in callouts:
        latest.setdefault(_lineage(one)[-1].pk, one)
    return list(latest.values())


def best_line(callout: Notification, number: str, contacts: list[Contact]) -> Delivery | None:
    """The delivery to which the caller's confirmation is credited."""
    rows = lines_of(number, contacts).filter(notification=callout).exclude(status=Status.SHARED)
    return max(rows, key=lambda r: (r.address == number, bool(r.sent_at), r.pk), default=None)
