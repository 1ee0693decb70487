"""Telling an outside monitor that we are well, so that it notices when we stop."""

import logging
from datetime import timedelta

import requests
from django.conf import settings

from notifications.alarms.raising import withholding_heartbeat
from notifications.alarms.watchdog import review_if_overdue
from notifications.models import Alarm, Lane, Mark
from warning.operations import vitals

logger = logging.getLogger(__name__)

SENT = "heartbeat:sent"
_STUCK = timedelta(minutes=5)


def send() -> None:
    if not settings.HEARTBEAT_URL:
        return
    if fault := vitals.fault_at_public_url():
        logger.warning("No heartbeat is sent. %s", fault)
    elif alarm := _alarm_about_sending():
        logger.error("No heartbeat is sent. Alarm %s stands: %s", alarm.pk, alarm.code)
    elif vitals.longest_wait(Lane.PAGE, urgent=True) > _STUCK:
        logger.error("No heartbeat is sent. A page has waited five minutes to leave.")
    else:
        try:
            answer = requests.get(settings.HEARTBEAT_URL, timeout=settings.PROVIDER_TIMEOUT)
            answer.raise_for_status()
        except requests.RequestException as error:
            # The address is a secret, so the error's own words stay out of the log.
            logger.warning("The heartbeat was not taken: %s", type(error).__name__)
        else:
            Mark.put(SENT)


def _alarm_about_sending() -> Alarm | None:
    review_if_overdue()
    return withholding_heartbeat().first()
