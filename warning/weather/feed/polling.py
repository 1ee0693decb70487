"""Polling api.weather.gov."""

import logging
import time
from datetime import timedelta

import requests
from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone

from directory.base.errors import OUTAGES
from directory.models import Agency
from notifications.models import Mark
from warning.weather.alerts.alert import Alert, Unreadable
from warning.weather.alerts.readers import MAX_BYTES, read_alerts
from warning.weather.coverage import Territory
from warning.weather.feed.outages import report_lost, report_silence
from warning.weather.feed_health import CANCELS_HEARD, HEARD, NEWEST, SILENCE, feed_age
from warning.weather.tracking.receiving import FEED, receive

__all__ = ["POLL_SECONDS", "SILENCE", "feed_age", "poll"]

logger = logging.getLogger(__name__)

POLL_SECONDS = 30
_CANCELS_SINCE = timedelta(hours=2)
_DEADLINE_SECONDS = 20
# The NWS issues one every ten minutes, for a county in Maryland.
_KEEPALIVE = {"zone": "MDC031", "status": "test"}
_ASK_FOR_KEEPALIVE = timedelta(minutes=5)


def watching() -> list[Agency]:
    if not settings.NWS_USER_AGENT:
        return []
    return [agency for agency in Agency.objects.all() if agency.same_codes or agency.zone_codes]


def poll() -> None:
    if not (agencies := watching()):
        Mark.objects.filter(name__in=(HEARD, CANCELS_HEARD, NEWEST)).delete()
        return
    for name in (HEARD, CANCELS_HEARD, NEWEST):
        Mark.objects.get_or_create(name=name, defaults={"at": timezone.now()})
    # By state, since a query by zone misses polygon warnings.
    states = {code[:2] for agency in agencies for code in agency.zone_codes}
    where = {"area": ",".join(sorted(states))} if all(a.zone_codes for a in agencies) else {}
    # The active list never holds a cancellation.
    since = f"{timezone.now() - _CANCELS_SINCE:%Y-%m-%dT%H:00:00Z}"
    cancels = {"message_type": "cancel", "start": since}
    active = _fetch("/alerts/active", where)
    _hand_out(agencies, active or [])
    cancelled = _fetch("/alerts", where | cancels)
    _hand_out(agencies, cancelled or [])
    for name, found in ((HEARD, active), (CANCELS_HEARD, cancelled)):
        # A feed of which we can read nothing is as good as silent.
        if found == [] or any(isinstance(one, Alert) for one in found or []):
            Mark.put(name)
        # One outage of both is one page.
        elif name == HEARD or active is not None:
            report_silence(agencies, name)
    _note_newest([*(active or []), *(cancelled or [])])
    quiet = feed_age(NEWEST) or timedelta()
    if active is not None and settings.NWS_KEEPALIVE_MINUTES and quiet > _ASK_FOR_KEEPALIVE:
        _note_newest(_fetch("/alerts/active", _KEEPALIVE) or [])


def _note_newest(found: list[Alert | ValidationError]) -> None:
    # One that is dated ahead would vouch for the feed for as long as it stayed in it.
    now = timezone.now()
    sent = [one.sent for one in found if isinstance(one, Alert) and one.sent < now + SILENCE]
    if sent:
        Mark.objects.filter(name=NEWEST, at__lt=max(sent)).update(at=max(sent))


def _fetch(path: str, query: dict[str, str]) -> list[Alert | ValidationError] | None:
    headers = {"User-Agent": settings.NWS_USER_AGENT, "Accept": "application/geo+json"}
    body, deadline = bytearray(), time.monotonic() + _DEADLINE_SECONDS
    try:
        url = settings.NWS_API_URL + path
        with requests.get(url, query, headers=headers, timeout=10, stream=True) as response:
            response.raise_for_status()
            for chunk in response.iter_content(2**16):
                body += chunk
                if len(body) > MAX_BYTES or time.monotonic() > deadline:
                    raise ValidationError("The answer is too large or too slow.")
        return read_alerts(bytes(body))
    except (requests.RequestException, ValidationError) as error:
        logger.warning("The weather feed failed: %s", error)
        return None


def _hand_out(agencies: list[Agency], found: list[Alert | ValidationError]) -> None:
    alerts = sorted((one for one in found if isinstance(one, Alert)), key=lambda one: one.sent)
    for territory in map(Territory, agencies):
        for alert in alerts:
            try:
                if _may_concern(territory, alert):
                    receive(territory, alert, FEED)
            except OUTAGES:
                raise
            except Exception:
                logger.exception("An alert for %s could not be handled", territory.agency.slug)
                report_lost(territory.agency, alert.key, alert.event)
    for fault in (one for one in found if isinstance(one, Unreadable)):
        logger.warning("The weather feed has a malformed alert: %s", fault.messages[0])
        for agency in agencies:
            if any(code in fault.raw for code in (*agency.same_codes, *agency.zone_codes)):
                report_lost(agency, fault.raw, "")


def _may_concern(territory: Territory, alert: Alert) -> bool:
    """Spares a transaction for most of a state's alerts. An update may be one that drops us."""
    return alert.msg_type != "Alert" or any(
        info.polygons or territory.codes_in(info) or not alert.begins(info) for info in alert.infos
    )
