"""How far a call-out has got, added up in the database so that its size ignores the head count.

Django's Floor and Trunc are avoided: on SQLite they call Python for each row.
"""

from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

from django.db.models import Avg, Count, F, IntegerField, Max, Min, Q, TextField
from django.db.models.functions import Cast, Left

from notifications.models import Notification, Recipient, Result, Status

CHANNEL_NAMES = {"voice": "Calls", "sms": "Texts", "email": "Emails"}
_CELLS_ACROSS, _MOMENTS = 40, 200
_REACHED = (Result.DELIVERED, Result.CONFIRMED)


def progress_of(one: Notification) -> dict[str, Any]:
    tried = one.deliveries.exclude(status__in=[Status.STANDBY, Status.SHARED])
    # Both databases write a time in UTC, and its first 19 characters end at the second.
    rows = tried.values_list("channel", Left(Cast("sent_at", TextField()), 19)).annotate(
        tries=Count("pk"),
        total=Count("pk", filter=Q(attempt=1)),
        reached=Count("pk", filter=Q(result__in=_REACHED)),
    )
    channels: dict[str, Counter[str]] = {}
    sends: Counter[int] = Counter()
    # A retry is no new line, or the bar would fall back with each.
    for channel, second, tries, total, reached in rows:
        counts = channels.setdefault(CHANNEL_NAMES[channel], Counter())
        counts.update(total=total, reached=reached, sent=total if second else 0)
        if second:
            sends[int(datetime.fromisoformat(second).replace(tzinfo=UTC).timestamp())] += tries
    return {
        "channels": [{"channel": name, **channels[name]} for name in sorted(channels)],
        "series": _thinned(sends),
        "cells": cells_of(one),
    }


def _thinned(sends: Counter[int]) -> list[tuple[int, int]]:
    first, last = min(sends, default=0), max(sends, default=0)
    step, thinned = (last - first) // _MOMENTS + 1, Counter[int]()
    for at, count in sends.items():
        thinned[at - (at - first) % step] += count
    return sorted(thinned.items())


def cells_of(one: Notification, resends: Sequence[Notification] = ()) -> list[Any]:
    """Latitude, longitude, people, and how many were reached by it or by these resends."""
    placed, reached = one.recipients.exclude(latitude=None), Q(outcome__in=_REACHED)
    if resends:
        later = Recipient.objects.filter(reached, notification__in=resends)
        reached |= Q(contact__in=later.values("contact"))
    box = placed.aggregate(
        s=Min("latitude"), n=Max("latitude"), w=Min("longitude"), e=Max("longitude")
    )
    if box["s"] is None:
        return []
    size = max(box["n"] - box["s"], box["e"] - box["w"], 0.001) / _CELLS_ACROSS
    row = Cast((F("latitude") - box["s"]) / size, IntegerField())
    column = Cast((F("longitude") - box["w"]) / size, IntegerField())
    cells = placed.values(cell=row * (_CELLS_ACROSS + 1) + column).annotate(
        y=Avg("latitude"),
        x=Avg("longitude"),
        people=Count("pk"),
        reached=Count("pk", filter=reached),
    )
    counted = cells.values_list("y", "x", "people", "reached")
    return [(round(y, 5), round(x, 5), people, got) for y, x, people, got in counted]
