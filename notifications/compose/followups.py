"""After a send: a correction to those who got it, or another try for those who did not."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import groupby, islice
from operator import attrgetter, itemgetter

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from directory.base.bulk import among
from directory.base.errors import Conflict
from directory.base.locks import long_write
from directory.models import Membership, Role
from notifications.audience.people import BATCH, Home, Person, opted_out
from notifications.audience.recipients import MAX_SMS_TEXT, add_recipients
from notifications.audience.routing import Router
from notifications.compose.drafts import DEFAULT_EXPIRY, Draft
from notifications.compose.sending import send
from notifications.content.sentences import each_sentence, whole_sentences
from notifications.content.wording import PHRASES, phrase, text_in
from notifications.flow import lifecycle
from notifications.models import Delivery, Kind, Notification, Priority, Result, State, Status
from notifications.models.notification import MOVES

CORRECTIONS = {"retraction": "disregard", "all_clear": "over"}
MAX_CORRECTION = MAX_SMS_TEXT - 30
_QUOTED = 150


@long_write()
def correct(
    original: Notification,
    by: Membership | None,
    kind: str = "retraction",
    text: str = "",
    translations: dict[str, str] | None = None,
) -> Notification:
    """Stop the original and its resends, and write to exactly the addresses that they went to.

    It needs no approval: a false alarm cannot wait for one.
    """
    if by:
        by.require(Role.DISPATCHER)
    if max(map(len, [text, *(translations or {}).values()])) > MAX_CORRECTION:
        raise ValidationError({"text": f"The limit is {MAX_CORRECTION:,} characters."})
    sends = original.all_sends()
    said_since = _corrections_of(sends)
    for one in sorted([*sends, *said_since], key=attrgetter("pk")):
        one.lock(barring_claims=True)
    rows = Delivery.objects.filter(notification__in=sends)
    if not rows.filter(_MAY_HAVE_ARRIVED).exists():
        raise Conflict(f"{original} has not gone to anybody. Cancel it instead.")
    for one in (*sends, *said_since):
        if State.CANCELLED in MOVES.get(one.state, ()):
            lifecycle.cancel(one, by, "A correction follows.")
    texts = _texts(original, kind, text, translations or {})
    lifetime = max(original.expires_at - original.send_at, timedelta(seconds=DEFAULT_EXPIRY))
    used = rows.filter(_MAY_HAVE_ARRIVED).values_list("channel", flat=True)
    correction = Notification.objects.create(
        agency=original.agency,
        mode=original.mode,
        kind=Kind.CALLOUT if original.kind == Kind.CALLOUT else Kind.NOTICE,
        category=original.category,
        state=State.SCHEDULED,
        priority=_priority(original, kind),
        reference=original.reference,
        corrects=original,
        text=texts.pop("en"),
        translations=texts,
        channels=sorted(used.distinct()),
        created_by=by.user if by else None,
        expires_at=timezone.now() + lifetime,
    )
    correction.record("created", f"Corrects {original}: {correction.text}", by)
    router = Router(
        correction.channels, opted_out(original.agency, correction.lane), every_point=True
    )
    survey = add_recipients(correction, _were_sent(sends[0], rows), router)
    lifecycle.release(correction)
    for one in sends:
        one.record("corrected", f"{correction} corrects this, to {survey.people:,} people.", by)
    return correction


_MAY_HAVE_ARRIVED = Q(sent_at__isnull=False) & (
    ~Q(result__in=[Result.FAILED, Result.UNSENT])
    | Q(error="no-response")
    | Q(answered_at__isnull=False)
)


def _corrections_of(sends: list[Notification]) -> list[Notification]:
    """With their own resends and corrections. They would otherwise arrive after the newer word."""
    first = Notification.objects.filter(corrects__in=sends).select_related("agency")
    found = [one for correction in first for one in (correction, *correction.later_sends())]
    return found + _corrections_of(found) if found else []


def _priority(original: Notification, kind: str) -> int:
    """Only taking back an emergency is as urgent as one."""
    urgency = (original.category == Notification.Category.EMERGENCY) + (kind == "retraction")
    return (Priority.ROUTINE, Priority.ALL_CLEAR, Priority.CORRECTION)[urgency]


def _texts(original: Notification, kind: str, text: str, given: dict[str, str]) -> dict[str, str]:
    if text:
        bodies = {"en": text} | given
    else:
        languages = ["en", *(code for code in original.translations if code in PHRASES)]
        bodies = {
            code: phrase(CORRECTIONS[kind], code, text=_opening(text_in(original, code)[0]))
            for code in languages
        }
    return {code: f"{phrase(kind, code)} {body}" for code, body in bodies.items()}


def _opening(text: str) -> str:
    """Enough of a message to know it by."""
    first = each_sentence(text)[0]
    return " ".join(whole_sentences(text, min(max(_QUOTED, len(first)), 2 * _QUOTED)).split())


def _were_sent(original: Notification, deliveries: QuerySet[Delivery]) -> Iterator[list[Person]]:
    went = deliveries.filter(
        _MAY_HAVE_ARRIVED,
        address=OuterRef("address"),
        channel=OuterRef("channel"),
        extension=OuterRef("extension"),
    )
    lines = deliveries.exclude(status=Status.STANDBY).filter(Exists(went))
    # In the original's order, which is nearest the hazard first.
    everyone = original.recipients.order_by("pk").values_list(
        "contact", "name", "address", "city", "latitude", "longitude"
    )
    stream = everyone.iterator(chunk_size=BATCH)
    while batch := list(islice(stream, BATCH)):
        theirs = lines.filter(contact__in=among([row[0] for row in batch if row[0]]))
        rows = theirs.order_by("contact_id", "pk").values_list(
            "contact", "language", "channel", "address", "extension"
        )
        found = {pk: list(some) for pk, some in groupby(rows, itemgetter(0))}
        yield [
            Person(pk, name, found[pk][0][1], Home(*home), [row[2:] for row in found[pk]])  # type: ignore[arg-type]
            for pk, name, *home in batch
            if pk in found
        ]


def resend(
    original: Notification, by: Membership, channels: list[str] | None = None
) -> Notification:
    """The same words to the unreached alone, at their present points. Approval carries over."""
    if original.kind == Kind.PAGE or original.started_at is None or original.untidy:
        raise Conflict(f"{original} cannot be resent: it is a page, has not begun, or is stopping.")
    if Notification.objects.filter(corrects__in=original.all_sends()).exists():
        raise Conflict(f"{original} was corrected, so it must not be sent again.")
    with transaction.atomic():
        again = send(
            Draft(
                original.agency,
                original.mode,
                original.text,
                channels or original.channels,
                {"unreached": original.pk},
                subject=original.subject,
                translations=original.translations,
                details=original.details,
                choices=original.choices,
                short_texts=original.short_texts,
                recording=original.recording,
                category=original.category,
                strategy=original.strategy,
                confirm_within=original.confirm_within,
                expires_in=int((original.expires_at - original.send_at).total_seconds()),
                reference=original.reference,
                by=by,
                standing_approval=f"these people and words were cleared as {original}.",
                kind=original.kind,
                priority=original.priority,
                resend_of=original,
            )
        )
        people = again.counts["recipients"]
        original.record("resent", f"{again} tries the {people:,} unreached again.", by)
    return again


@transaction.atomic
def move_expiry(
    notification: Notification,
    until: datetime,
    text: str,
    translations: dict[str, str],
    short_texts: dict[str, str] | None = None,
) -> None:
    """Those who have yet to be told get the new words, since the old may name the old time."""
    notification.lock()
    if notification.state == State.ACTIVE:
        notification.expires_at = until
        notification.text, notification.translations = text, translations
        notification.short_texts = short_texts or {}
        notification.save(update_fields=["expires_at", "text", "translations", "short_texts"])
        ends = until.astimezone(notification.agency.zone)
        notification.record("extended", f"It now lasts until {ends:%H:%M %Z}, and says: {text}")
