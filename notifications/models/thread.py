"""A first message, with its updates, resends and corrections."""

from datetime import datetime

from django.db.models import Q
from django.utils import timezone

from directory.models import Agency
from notifications.models.notification import UNLIFTED, Kind, Mode, Notification, Priority, State


class Thread:
    """A message is the first sending of some words. Its sends are that one and its resends."""

    def __init__(self, one: Notification) -> None:
        self.first = _first(one)
        found, last = {self.first.pk: self.first}, [self.first.pk]
        while last:
            follows = Q(update_of__in=last) | Q(resend_of__in=last) | Q(corrects__in=last)
            later = Notification.objects.filter(follows).select_related("agency").in_bulk()
            found, last = found | later, list(later)
        self._by_id = dict(sorted((found | {one.pk: one}).items()))
        self.sends = list(self._by_id.values())

    @classmethod
    def locked(cls, one: Notification) -> "Thread":
        """Nothing joins it, and nothing of it is claimed, until the transaction ends."""
        _first(one).lock(barring_claims=True)
        thread = cls(one)
        for send in thread.sends:
            send.lock(barring_claims=True)
        return thread

    def message_of(self, send: Notification) -> Notification:
        earlier = send.resend_of_id
        return self.message_of(self._by_id[earlier]) if earlier else self._by_id[send.pk]

    def sends_of(self, send: Notification) -> list[Notification]:
        return [one for one in self.sends if self.message_of(one) == self.message_of(send)]

    @property
    def warnings(self) -> list[Notification]:
        """Every send of the first message and of the updates."""
        return [one for one in self.sends if not self.message_of(one).corrects_id]

    @property
    def holding(self) -> list[Notification]:
        return [one for one in self.warnings if one.holds]

    def taken_back_with(self, send: Notification) -> list[Notification]:
        """The first message takes its updates with it."""
        return self.warnings if self.message_of(send) == self.first else self.sends_of(send)

    @property
    def latest(self) -> Notification | None:
        """The newest message that holds, corrections aside."""
        return max(map(self.message_of, self.holding), key=lambda one: one.pk, default=None)

    def stands(self, now: datetime) -> bool:
        latest = self.latest
        return any(one.stands(now) for one in self.sends_of(latest)) if latest else False

    def current(self, now: datetime) -> list[Notification]:
        """What someone who asks should be told, newest first: a send of each message."""
        warnings, latest = self.warnings, self.latest
        said = self.holding if self.stands(now) else []
        corrections = [one for one in self.sends if one not in warnings and one.stands(now)]
        said += [one for one in corrections[-1:] if not latest or one.pk > latest.pk]
        # A resend may have newer words, such as a later end.
        newest = {self.message_of(one).pk: one for one in said}
        return [newest[pk] for pk in sorted(newest, reverse=True)]


def _first(one: Notification) -> Notification:
    earlier = one.corrects or one.resend_of or one.update_of
    return _first(earlier) if earlier else one


def current_threads(agency: Agency | None = None) -> list[Thread]:
    """Live call-outs that stand, or whose correction does. The latest to be added to is first."""
    now, threads = timezone.now(), list[Thread]()
    # What ranks below routine is housekeeping.
    rows = Notification.objects.filter(
        kind=Kind.CALLOUT,
        mode=Mode.LIVE,
        priority__lte=Priority.ROUTINE,
        lifted_at=None,
        started_at__isnull=False,
    ).exclude(state=State.CANCELLED, superseded=False)
    rows = (rows.filter(agency=agency) if agency else rows).select_related("agency")
    begun = [State.ACTIVE, State.COMPLETED, State.CANCELLED]
    for which in (Q(state__in=begun, expires_at__gt=now), UNLIFTED):
        for one in rows.filter(which):
            if not any(one in thread.sends for thread in threads):
                threads.append(Thread(one))
    standing = [thread for thread in threads if thread.current(now)]
    return sorted(standing, key=lambda thread: -thread.current(now)[0].pk)
