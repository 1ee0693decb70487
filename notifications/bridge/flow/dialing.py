"""Getting legs on the line. The outbox rings them; all here runs under the bridge's lock."""

from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from directory.models import Channel
from notifications.bridge.flow.roll import why_unusable
from notifications.bridge.models import Bridge, Leg, Line, Stage
from notifications.bridge.models.bridge import IN_ROOM, UNFINISHED
from notifications.bridge.models.leg import ON_THE_LINE
from notifications.channels.errors import explain
from notifications.channels.routes import provider_of, routes
from notifications.channels.twilio.accounts import account_of
from notifications.compose.drafts import Draft
from notifications.compose.sending import send
from notifications.flow import lifecycle
from notifications.models import (
    Delivery,
    Kind,
    Lane,
    Notification,
    Pace,
    Priority,
    Recipient,
    Status,
)
from notifications.models.notification import SENDING_STATES
from notifications.outbox.health import forget_failures
from notifications.outbox.pace import AVOID

CALLS = "bridge"
# Rounds of calls to one leg: while the room is open, and again with the recording.
MOST_DIALS = 4
ROUND_SECONDS = 60
# People hang up on a meeting because it is over, so give the others time to do the same.
_TWO_WAY_WAIT = 15
_HANG_UP_WAIT = 8


def dial_due(bridge: Bridge) -> None:
    due = bridge.legs.filter(dial_at__lte=timezone.now()).select_related("contact")
    legs = [leg for leg in due if _can_ring(leg)]
    # The official's call is queued first, and so rings first.
    _dial(bridge, [leg for leg in legs if leg.is_official])
    _dial(bridge, [leg for leg in legs if not leg.is_official])


def _can_ring(leg: Leg) -> bool:
    if leg.airing:
        leg.state, leg.reason, leg.dial_at = Line.DONE, "", None
        leg.save()
    elif reason := why_unusable(leg.contact_id):
        give_up(leg, reason)
    return leg.dial_at is not None


def _dial(bridge: Bridge, legs: list[Leg]) -> None:
    if not legs:
        return
    whom = "the official" if legs[0].is_official else "its lines"
    draft = Draft(
        bridge.agency,
        bridge.mode,
        f"{bridge.name}: calling {whom}.",
        [Channel.VOICE],
        {"contacts": [leg.contact_id for leg in legs]},
        kind=Kind.NOTICE,
        priority=Priority.PAGE,
        purpose=CALLS,
        reference=bridge.reference,
    )
    dial = send(draft)
    for leg in legs:
        leg.state, leg.dial, leg.dial_at, leg.dials = Line.CALLING, dial, None, leg.dials + 1
        leg.save()


def give_up(leg: Leg, reason: str) -> None:
    leg.state, leg.reason, leg.dial, leg.dial_at = Line.MISSING, reason, None, None
    leg.save()
    leg.bridge.record("missing", f"{leg} is missing: {reason}.")


def redial_through_room_account(legs: list[Leg]) -> None:
    """The room is on one account, so for a while the outbox is told to avoid the others."""
    bridge, now = legs[0].bridge, timezone.now()
    for route in routes(Channel.VOICE, Lane.PAGE):
        twilio = provider_of(route.channel, route.index).name == "twilio"
        if twilio and account_of(route)["sid"] == bridge.account_sid:
            forget_failures(route)
            Pace.objects.filter(key=route.key).update(avoided_until=now)
        else:
            Pace.objects.filter(key=route.key).update(avoided_until=now + AVOID)
    for leg in legs:
        leg.call_id = leg.label = leg.seat = ""
        leg.state, leg.reason = Line.CALLING, "called through the wrong Twilio account"
        leg.dial, leg.dial_at = None, now + timedelta(seconds=_HANG_UP_WAIT)
        leg.save()
        bridge.record("redial", f"{leg} is called again, through the room's Twilio account.")


def follow_outbox(bridge: Bridge) -> None:
    """Learn which calls have ended, and whom the outbox has given up on."""
    deliveries = Delivery.objects.filter(
        notification__in=bridge.notifications.filter(purpose=CALLS)
    )
    rows = list(deliveries.order_by("pk").values_list("contact", "notification", "address"))
    errors = {
        (dial, address): error
        for dial, address, error in deliveries.exclude(error="")
        .order_by("pk")
        .values_list("notification", "address", "error")
    }
    ended = deliveries.filter(status=Status.CLOSED).values_list("provider_id", flat=True)
    calls_ended(bridge, set(ended))
    calling = bridge.legs.filter(state=Line.CALLING).exclude(dial=None)
    pending = Recipient.objects.filter(
        notification__in=calling.values("dial"), outcome=Recipient.Outcome.PENDING
    )
    still = set(pending.values_list("contact", "notification"))
    for leg in calling:
        key = (leg.contact_id, leg.dial_id)
        theirs = [errors[row[1:]] for row in rows if row[:2] == key and row[1:] in errors]
        reason = explain(theirs[-1]) if theirs else ""
        if key not in still:
            _unanswered(bridge, leg, reason or "nobody pressed a key")
        elif reason and reason != leg.reason:
            leg.reason = reason
            leg.save()


def _unanswered(bridge: Bridge, leg: Leg, reason: str) -> None:
    give_up(leg, reason)
    if bridge.state == Stage.REPLAYING and not leg.is_official and leg.dials < MOST_DIALS:
        # A leg that was still being called for the room has its first round at once.
        leg.dial_at = timezone.now() + timedelta(seconds=ROUND_SECONDS if leg.dials else 0)
        leg.save()


def calls_ended(bridge: Bridge, call_ids: set[str]) -> None:
    for leg in bridge.legs.filter(state__in=ON_THE_LINE, call_id__in=call_ids):
        leg.call_id = leg.label = leg.seat = ""
        leg.from_start, leg.dial = False, None
        wanted = IN_ROOM if leg.is_official else UNFINISHED
        if leg.heard or bridge.state not in wanted:
            leg.state = Line.DONE
            leg.save()
        elif leg.dials >= MOST_DIALS:
            give_up(leg, "the line keeps dropping")
        else:
            wait = timedelta(seconds=_TWO_WAY_WAIT if bridge.two_way else 0)
            leg.state, leg.reason = Line.CALLING, "the line dropped"
            leg.dial_at = timezone.now() + wait
            leg.save()
            bridge.record("dropped", f"{leg} dropped off the line.")


def stop_sending(bridge: Bridge, reason: str, **which: object) -> None:
    cancel_if_sending(bridge.notifications.filter(**which), reason)


def cancel_if_sending(notifications: QuerySet[Notification], reason: str) -> None:
    for notification in notifications.filter(state__in=SENDING_STATES):
        notification.lock(barring_claims=True)
        if notification.state in SENDING_STATES:
            lifecycle.cancel(notification, reason=reason)
