"""Stations' word that they aired the message."""

from typing import Any

from django.db import transaction

from directory.base.errors import Conflict
from notifications.bridge.models import Leg


@transaction.atomic
def note_airing(leg: Leg, aired: bool, how: str, by: Any = "") -> None:
    """It only adds rows, and so needs no lock: a reply arrives holding its page's."""
    if leg.bridge.is_drill or leg.bridge.two_way or leg.is_official:
        raise Conflict("Only a station airs a message, and only a live one.")
    if leg.airing is None or leg.airing.aired != aired:
        leg.airings.create(aired=aired)
        leg.bridge.record("airing", f"{leg} {'aired' if aired else 'will not air'} it, {how}.", by)
