"""Which pages and call-outs stand for someone who rings us."""

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from directory.models import Contact
from notifications.audience.publicity import made_public
from notifications.content.purposes import Purpose, purpose_of
from notifications.models import (
    Delivery,
    Kind,
    Mode,
    Notification,
    Recipient,
    Status,
)
from notifications.models.notification import SENDING_STATES
from notifications.models.thread import Thread, current_threads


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


def _threads() -> list[Thread]:
    """Emergencies first, so that a routine message never hides one; then the latest."""
    routine = Notification.Category.ROUTINE
    return sorted(current_threads(), key=lambda thread: thread.first.category == routine)


def standing_callouts() -> list[Notification]:
    return [thread.current(timezone.now())[0] for thread in _threads()]


def lines_of(number: str, contacts: list[Contact]) -> QuerySet[Delivery]:
    return Delivery.objects.filter(Q(address=number) | Q(contact__in=contacts))


def own_callouts(number: str, contacts: list[Contact]) -> list[Notification]:
    """The newest word of each thread, which stands for all whom it was meant for, sent or not."""
    own = []
    for thread in _threads():
        newest = thread.current(timezone.now())[0]
        sends = [one for one in thread.sends if one.started_at]
        lines = lines_of(number, contacts).filter(
            notification__in=thread.holding if thread.latest and not newest.corrects else sends
        )
        if theirs := set(lines.values_list("notification", flat=True)):
            same = [one for one in thread.sends_of(newest) if one.holds and one.pk in theirs]
            own.append(same[-1] if same else newest)
    return own


def public_callouts(contacts: list[Contact]) -> list[Notification]:
    """Emergencies sent to an area, provided that we can tell whose the caller wants."""
    agencies = {contact.agency_id for contact in contacts}
    public = [
        said[0]
        for thread in _threads()
        if (thread.first.agency_id in agencies or not agencies) and (said := made_public(thread))
    ]
    return public if len({one.agency_id for one in public}) == 1 else []


def best_line(callout: Notification, number: str, contacts: list[Contact]) -> Delivery | None:
    """The delivery to which the caller's confirmation is credited."""
    rows = lines_of(number, contacts).filter(notification=callout).exclude(status=Status.SHARED)
    return max(rows, key=lambda r: (r.address == number, bool(r.sent_at), r.pk), default=None)
