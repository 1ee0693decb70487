"""What a phone had been sent when it replied, and so what the reply can be about."""

from datetime import datetime, timedelta
from functools import cached_property

from directory.models import Channel
from notifications.content.purposes import purpose_of
from notifications.content.wording import sms_text
from notifications.flow.codes import LATE_REPLIES
from notifications.inbox.items import FromTheInbox
from notifications.models import Answer, Delivery, Kind, Lane, Recipient, Result, State
from notifications.replies.reading import MONITORING, RESPONDING, Reading, words_of

# Without a code, a reply can be about anything but an open page only while that is fresh.
_FRESH = timedelta(hours=12)


class PhoneHistory:
    """Only a phone that was paged can answer."""

    def __init__(self, number: str, at: datetime, just_now: bool = False, lane: str = "") -> None:
        """`lane` is that of the number they wrote to, if pages and call-outs have one each."""
        self.number, self.at = number, at
        # Twilio stamps a message to the second only. And our clock may have been set back.
        until = at + (LATE_REPLIES if just_now else timedelta(seconds=1))
        sent = Delivery.objects.filter(
            address=number,
            extension="",
            sent_at__range=(at - LATE_REPLIES, until),
        ).exclude(notification__kind=Kind.DIRECT)
        rows = sent.select_related("notification__agency").defer("notification__to")
        newest_first = list(rows.order_by("-sent_at", "-pk"))
        fresh = [row for row in newest_first if row.sent_at and at - row.sent_at < _FRESH]
        fresh = [row for row in fresh if lane in ("", row.lane)]
        self.latest = newest_first[0] if newest_first else None
        self.latest_fresh = fresh[0] if fresh else None
        self._texts = [
            row for row in fresh if row.channel == Channel.SMS and row.result != Result.FAILED
        ]
        one_each: dict[int, Delivery] = {}
        for row in sorted(newest_first, key=lambda row: row.channel != Channel.SMS):
            one_each.setdefault(row.notification_id, row)
        self.sent = [one_each[pk] for pk in sorted(one_each)]
        self.pages = [row for row in self.sent if row.notification.kind == Kind.PAGE]
        self.open = [
            row for row in self.pages if row.notification.is_sending(at) and not self.answer_to(row)
        ]
        self.held = [row for row in self.pages if self._holds(row)]
        if lane == Lane.BULK:  # Only its code names a page there.
            self.open, self.held = [], []
        callouts = sorted(self.sent, key=lambda row: row.sent_at or at, reverse=True)
        self.warnings = [row for row in callouts if row.notification.is_warning]
        self.warning = next(iter(self.warnings), None)
        # The latest question that they were asked.
        self.asked = next((row for row in callouts if row.notification.choices), None)
        if self.latest_fresh:
            self.latest_fresh = one_each[self.latest_fresh.notification_id]

    @cached_property
    def is_in_conversation(self) -> bool:
        """A dispatcher has written to them lately, so a bare yes may be the answer to that."""
        return Delivery.objects.filter(
            address=self.number,
            notification__purpose=FromTheInbox.name,
            notification__created_by__isnull=False,
            sent_at__gte=next((row.sent_at for row in self._texts), self.at - _FRESH),
        ).exists()

    def warning_meant_by(self, reading: Reading) -> Delivery | None:
        """The one whose words the reply shares most, or else the latest."""
        said = {word for word in words_of(reading.typed).split() if len(word) > 4}
        return max(
            self.warnings,
            key=lambda row: len(said & set(words_of(row.notification.text).split())),
            default=None,
        )

    def _holds(self, row: Delivery) -> bool:
        page = row.notification
        return (
            page.state == State.ACKNOWLEDGED
            and page.acknowledged_by_id == row.contact_id
            and page.answer != Answer.DECLINED
            and self.at < page.expires_at
            and not purpose_of(page).needs_code
        )

    def answer_to(self, row: Delivery) -> str:
        theirs = Recipient.objects.filter(notification=row.notification_id, contact=row.contact_id)
        return theirs.values_list("answer", flat=True).first() or ""

    def named_by(self, reading: Reading) -> list[Delivery]:
        if reading.numbers or not reading.quote:
            return [row for row in self.pages if row.notification.code in reading.numbers]
        # A long message is quoted cut short, perhaps in the middle of a word.
        start = reading.quote.rpartition(" ")[0] or reading.quote
        quoted = [
            row
            for row in self.sent
            if words_of(sms_text(row.notification, row.language, first=True)).startswith(start)
        ]
        return quoted if len(quoted) == 1 else []

    def rivals(self, reading: Reading) -> list[Delivery]:
        """What a reply with no code may be meant for instead of an open page, oldest first.

        That is any text below the page's on the screen; all, if the page came only as a call.
        """
        open_ids, found = {row.notification_id for row in self.open}, []
        for row in self._texts:
            if row.notification_id in open_ids:
                break
            if self._could_draw(reading, row) and row.notification.parent_id not in open_ids:
                found.append(row)
        # Our confirmation of an earlier page can be the last text too.
        follows_up = reading.polite or reading.eta or reading.meaning in (RESPONDING, MONITORING)
        thanked = self.held if follows_up else []
        return [*filter(self._confirmed_last, thanked), *reversed(found)]

    def _could_draw(self, reading: Reading, row: Delivery) -> bool:
        if row.notification.kind != Kind.PAGE:
            fleeing = row.notification.is_warning and reading.as_a_resident
            return (
                not reading.for_a_page
                or fleeing
                or bool(row.notification.choices and reading.by_key)
            )
        return reading.polite or not self.answer_to(row)

    def _confirmed_last(self, row: Delivery) -> bool:
        taken = row.notification.acknowledged_at
        return any(taken and page.sent_at and page.sent_at <= taken for page in self.open)
