"""Alarms for what is met in passing: a provider's refusal, a fault of ours, a clock that jumps."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.utils import timezone

from directory.base.errors import OUTAGES
from notifications.alarms.kinds import CLOCK_STEP, OUR_FAULT, REFUSAL, SET_ASIDE
from notifications.alarms.raising import Cause, everywhere, raise_alarms
from notifications.alarms.watchdog import watch
from notifications.channels.errors import DEFAULT, explain, rule_for
from notifications.content.wording import named
from notifications.models import Delivery, Kind, Notification, Trouble

logger = logging.getLogger(__name__)

# A refusal that has not come again for this long is taken to be over.
_REFUSAL_STANDS = timedelta(minutes=30)
# People for whom an unknown error is final, before it is worth a person's looking it up.
_REPEATS = 3
_NOTABLE_STEP = timedelta(minutes=1)


def report_trouble(notification: Notification, errors: list[tuple[Delivery, str]]) -> None:
    for channel, code in sorted({(row.channel, code) for row, code in errors}):
        if code == "internal":
            set_aside(notification)
        elif rule_for(code).operator or _is_unknown_and_repeats(notification, code):
            _note(notification, code, f"Sending by {channel} is failing: {explain(code)}.")


def _is_unknown_and_repeats(notification: Notification, code: str) -> bool:
    if rule_for(code) is not DEFAULT or notification.kind == Kind.DIRECT:
        return False
    # Those that were excused are the route's, which has an alarm of its own.
    if not notification.good_attempts or notification.failed_attempts < _REPEATS:
        return False
    met = notification.deliveries.filter(error=code).values("address").distinct()
    return met[_REPEATS - 1 :].exists()


def _note(notification: Notification, code: str, message: str) -> None:
    latest = {"message": message, "last_at": timezone.now()}
    trouble, _ = Trouble.objects.update_or_create(
        agency=notification.agency,
        code=code,
        defaults=latest,
        create_defaults=latest | {"told_at": timezone.now()},
    )
    # Each sender sees why theirs is failing, even when the operator has been told already.
    if not notification.events.filter(kind="trouble", text=message).exists():
        notification.record("trouble", message)
    raise_alarms(_causes(trouble))


def _causes(trouble: Trouble) -> list[Cause]:
    rule = rule_for(trouble.code)
    whole_route = rule.provider and not rule.capped
    return [] if whole_route else [Cause(REFUSAL, trouble.agency_id, trouble.message, trouble.code)]


@watch(REFUSAL)
def refusals() -> Iterator[Cause]:
    for trouble in Trouble.objects.filter(last_at__gt=timezone.now() - _REFUSAL_STANDS):
        yield from _causes(trouble)


def set_aside(notification: Notification) -> None:
    """One of its deliveries met a fault of ours, and was closed so that the rest can go on."""
    about = "an alarm" if notification.purpose == "alarm" else notification.pk
    text = f"One delivery of {named(notification)} met a fault and was set aside. The rest go on."
    raise_alarms([Cause(SET_ASIDE, notification.agency_id, text, str(about), notification, True)])


@contextmanager
def carrying_on(what: object, agency_id: int | None = None) -> Iterator[None]:
    """A fault of ours inside becomes an alarm, so that one broken thing holds up no other."""
    try:
        yield
    except OUTAGES:
        raise
    except Exception:
        logger.exception("%s could not be advanced", what)
        report_fault(str(what), agency_id)


def report_fault(what: str, agency_id: int | None = None) -> None:
    text = f"{what} is held up by a fault in Warning Point."
    causes = everywhere(OUR_FAULT, text, what, past=True)
    raise_alarms(cause for cause in causes if agency_id in (None, cause.agency_id))


def report_clock_step(step: timedelta) -> None:
    logger.warning("The clock went back %.0f s, and every timer with it", step.total_seconds())
    if step > _NOTABLE_STEP:
        text = f"The server's clock was set back {step / _NOTABLE_STEP:,.0f} minutes."
        raise_alarms(everywhere(CLOCK_STEP, text, past=True))
