"""What a report says of a call-out: how soon its people were reached, and where."""

from typing import Any

import numpy as np
import shapely
from django.db.models import Min, TextField
from django.db.models.functions import Cast, Coalesce, Left

from directory.base.bulk import fetch
from directory.places.addresses.roads import network_of
from directory.places.roads.drawing import Frame, draw_roads
from notifications.audience.finding import recipients_of
from notifications.audience.widening import joint_scene
from notifications.models import Delivery, Notification, Recipient, Result, Status
from warning.console.progress import cells_of

_REACHED = (Result.DELIVERED, Result.CONFIRMED)
_WIDTH, _HEIGHT = 520, 160
_MARKS = (50, 90)


def summarize(sends: list[Notification]) -> dict[str, Any]:
    """Of one message with its resends. Each person counts once."""
    message, ids = sends[0], [one.pk for one in sends if one.started_at]
    people = len(np.unique(recipients_of(ids)))
    seconds = _seconds_to_reach(message, ids) if people else np.empty(0)
    marks = {share: _time_to(seconds, people, share) for share in _MARKS}
    if not people:  # Its people have been erased, or it never began.
        return {"one": message, "people": message.counts["recipients"], **message.counts}
    return {
        "one": message,
        "people": people,
        "reached": len(seconds),
        "share": 100 * len(seconds) // people,
        "marks": {share: None if at is None else _in_words(at) for share, at in marks.items()},
        "chart": _chart(seconds, people, marks) if len(seconds) else None,
        "map": _map(sends),
    }


def _seconds_to_reach(message: Notification, ids: list[int]) -> Any:
    """For each person who was: until a call was answered, or a delivered text was sent."""
    assert message.started_at
    rows = Delivery.objects.filter(notification__in=ids).order_by()
    # Both databases write a time in UTC, and its first 19 characters end at the second.
    moment = Min(Left(Cast(Coalesce("answered_at", "sent_at"), TextField()), 19))
    through = rows.filter(result__in=_REACHED, sent_at__isnull=False)
    first = dict(fetch(through.values("contact").annotate(at=moment), "contact", "at"))
    shared = rows.filter(status=Status.SHARED)
    lines = through.filter(address__in=shared.values("address")).values("address")
    heard = dict(fetch(lines.annotate(at=moment), "address", "at"))
    for contact, address in fetch(shared, "contact", "address"):
        if address in heard:
            first[contact] = min(first.get(contact, heard[address]), heard[address])
    reached = Recipient.objects.filter(notification__in=ids, outcome__in=_REACHED)
    times = [first[pk] for (pk,) in set(fetch(reached, "contact")) if pk in first]
    began = np.datetime64(int(message.started_at.timestamp()), "s")
    return np.sort((np.array(times, "datetime64[s]") - began).astype(int).clip(0))


def _time_to(seconds: Any, people: int, share: int) -> int | None:
    needed = -(-people * share // 100)
    return int(seconds[needed - 1]) if len(seconds) >= needed else None


def _in_words(seconds: int) -> str:
    hours, minutes, rest = seconds // 3600, seconds // 60 % 60, seconds % 60
    if hours:
        return f"{hours} h {minutes} min"
    return f"{minutes} min {rest} s" if minutes else f"{rest} s"


def _chart(seconds: Any, people: int, marks: dict[int, int | None]) -> dict[str, Any]:
    length = max(int(seconds[-1]), 1)
    xs = np.arange(0, _WIDTH + 1, 2)
    shares = np.searchsorted(seconds, xs / _WIDTH * length, "right") / people
    points = " ".join(f"{x},{_HEIGHT * (1 - y):.0f}" for x, y in zip(xs, shares, strict=True))
    return {
        "points": f"0,{_HEIGHT} {points}",
        "length": _in_words(length),
        "lines": [
            (share, _HEIGHT * (100 - share) // 100, None if at is None else _WIDTH * at // length)
            for share, at in marks.items()
        ],
    }


def _map(sends: list[Notification]) -> dict[str, Any] | None:
    agency, cells = sends[0].agency, cells_of(sends[0], sends[1:])
    scene = joint_scene(agency, [one.to for one in sends])
    shapes = [shapely.Point(x, y) for y, x, _, _ in cells] + ([scene.area] if scene else [])
    if not shapes:
        return None
    frame = Frame.around(shapely.GeometryCollection(shapes), 560, 380)
    roads, names = draw_roads(network_of(agency), frame, most=600)
    return {
        "roads": roads,
        "names": names,
        "area": frame.outline(scene.area) if scene else "",
        "cells": [
            (*frame.spot(y, x), "most" if got >= 0.9 * n else "some" if got >= n / 2 else "few")
            for y, x, n, got in cells
        ],
    }
