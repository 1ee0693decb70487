"""How far a call-out has got, added up in the database so that its size ignores the head count.

Django's Floor and Trunc are avoided: on SQLite they call Python for each row.
"""

from collections import Counter
from datetime import UTC, datetime
from typing import Any

from django.db.models import Avg, Count, F, IntegerField, Max, Min, Q, TextField
from django.db.models.functions import Cast, Left

from notifications.models import Notification, Result, Status

CHANNEL_NAMES = {"voice": "Calls", "sms": "Texts", "email": "Emails"}
_CELLS_ACROSS, _MOMENTS = 40, 200
_REACHED = (Result.DELIVERED, Result.CONFIRMED)


def progress_of(one: Notification) -> dict[str, Any]:
    tried = one.deliveries.exclude(status__in=[Status.STANDBY, Status.SHARED])
    # Both databases write a time in UTC, and its first 19 characters end at the second.
    rows = tried.values_list("channel", Left(Cast("sent_at", TextField()), 19)).annotate(
        total=Count("pk"), reached=Count("pk", filter=Q(result__in=_REACHED))
    )
    channels: dict[str, Counter[str]] = {}
    sends: Counter[int] = Counter()
    for channel, second, total, reached in rows:
        counts = channels.setdefault(CHANNEL_NAMES[channel], Counter())
        counts.update(total=total, reached=reached, sent=total if second else 0)
        if second:
            sends[int(datetime.fromisoformat(second).replace(tzinfo=UTC).timestamp())] += total
    return {
        "channels": [{"channel": name, **channels[name]} for name in sorted(channels)],
        "series": _thinned(sends),
        "cells": _cells(one),
    }


def _thinned(sends: Counter[int]) -> list[tuple[int, int]]:
    first, last = min(sends, default=0), max(sends, default=0)
    step, thinned = (last - first) // _MOMENTS + 1, Counter[int]()
    for at, count in sends.items():
        thinned[at - (at - first) % step] += count
    return sorted(thinned.items())


def _cells(one: Notification) -> list[Any]:
    placed = one.recipients.exclude(latitude=None)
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
        reached=Count("pk", filter=Q(outcome__in=_REACHED)),
    )
    counted = cells.values_list("y", "x", "people", "reached")
    return [(round(y, 5), round(x, 5), people, reached) for y, x, people, reached in counted]
