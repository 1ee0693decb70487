"""How long the sirens repeat for a cause with no end of its own, such as a warning by phone."""

import re
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from django.utils import timezone

from warning.procedures import engine
from warning.procedures.models import Duty
from warning.procedures.models.procedures import Authority
from warning.sirens.models import Activation

_USUAL, _LONGEST = timedelta(minutes=30), timedelta(hours=3)
_CLOCK = re.compile(r"\b(\d{1,2})[:.]?([0-5]\d)(?!\d)|\b(\d{1,2})\s*(?:[ap]\.?m|o'?clock)", re.I)
_MINUTES = re.compile(r"\A\s*(\d{1,2})\s*\Z|\b(\d{1,3})\s*min", re.I)


def end_of(until: str, zone: ZoneInfo) -> datetime:
    """`until` is as a dispatcher types it. What cannot be read, or is past, means 30 minutes."""
    now = timezone.now()
    if minutes := _MINUTES.search(until):
        # A bare "6" may be six o'clock, so it never shortens the time.
        least = _USUAL if minutes[1] and int(minutes[1]) <= 12 else timedelta(minutes=1)
        return now + min(max(timedelta(minutes=int(minutes[1] or minutes[2])), least), _LONGEST)
    if clock := _CLOCK.search(until):
        local = now.astimezone(zone)
        hours, minute = int(clock[1] or clock[3]) - local.hour, int(clock[2] or 0) - local.minute
        # The next time that a clock's hands stand so, which needs no AM or PM.
        left = timedelta(minutes=(hours * 60 + minute) % 720)
        if timedelta() < left <= _LONGEST:
            return now.replace(second=0, microsecond=0) + left
    return now + _USUAL


def ask_to_go_on(activation: Activation) -> None:
    """Their time has run out, and only a person knows whether the danger has."""
    began = Duty.objects.filter(
        agency=activation.agency,
        run__reference=activation.reference,
        run__expires_at=None,
        action="siren",
        state=Duty.State.DONE,
    ).last()
    if began:
        again = began.run.duties.create(
            agency=began.agency,
            name="The sirens have stopped repeating. Sound them again if the danger goes on",
            section=began.section,
            action=began.action,
            params=began.params | {"until": ""},
            authority=Authority.DISPATCHER,
        )
        engine.perform_quick([again])
