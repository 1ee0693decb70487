"""The lean way in for a call-out's receipts and calls, which come by the thousand each second.

They are gathered for a moment, and each group shares its reading and its commit. The door takes
only what is plainly signed and plainly a call-out's. All else goes on to the ordinary views.
"""

import asyncio
import logging
import re
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from aiohttp import web
from django.db import connection

from notifications.channels.provider import CallEvent
from notifications.channels.reports import Report
from notifications.channels.routes import phone_providers
from notifications.content.speech import TWIML
from notifications.models import Delivery, Lane, Notification
from notifications.outbox.receipts import keep, kept_together
from notifications.replies import calls

logger = logging.getLogger(__name__)

_PATH = re.compile(r"/hooks/(\w+)/(status/bulk|call|key|heard)/([0-9]{1,18})/(?:(\w+)/)?", re.ASCII)
_FORM, _LONGEST = "application/x-www-form-urlencoded", 8192
# Seconds for which a group gathers.
_GATHER = 0.025


class Turn(NamedTuple):
    """A call that waits for its next words."""

    step: str
    delivery_id: int
    event: CallEvent


Callback = Report | Turn
# A status, or a script. None leaves the request to the ordinary view.
Answer = int | str | None


class Door:
    def __init__(self) -> None:
        self.providers = {provider.name: provider for provider in phone_providers()}
        self._thread = ThreadPoolExecutor(1, "door")
        self._group: list[tuple[Callback, asyncio.Future[Answer]]] = []
        self._working: asyncio.Task[None] | None = None

    async def serve(self, request: web.BaseRequest) -> web.Response | None:
        """Answers only once what it heard is committed."""
        if (callback := await self._read(request)) is None:
            return None
        self._group.append((callback, future := asyncio.get_running_loop().create_future()))
        self._working = self._working or asyncio.create_task(self._work())
        if isinstance(answer := await future, str):
            return web.Response(body=answer.encode(), headers={"Content-Type": TWIML})
        return None if answer is None else web.Response(status=answer)

    async def _read(self, request: web.BaseRequest) -> Callback | None:
        found, headers = _PATH.fullmatch(request.raw_path), request.headers
        if not (found and request.method == "POST" and "Expect" not in headers):
            return None
        name, step, pk, answered_by = found.groups()
        is_form = headers.get("Content-Type", "").startswith(_FORM)
        fits = 0 < int(headers.get("Content-Length", 0)) <= _LONGEST
        if not (is_form and fits and bool(answered_by) == (step == "heard")):
            return None
        provider = self.providers[name]
        if (form := provider.signed_form(found[0], headers, await request.read())) is None:
            return None
        if step == "status/bulk":
            return provider.receipt_in(form, int(pk))
        event = provider.call_in(form)
        return Turn(step, int(pk), event._replace(answered_by=answered_by or event.answered_by))

    async def _work(self) -> None:
        while self._group:
            await asyncio.sleep(_GATHER)
            group, self._group = self._group, []
            loop, callbacks = asyncio.get_running_loop(), [callback for callback, _ in group]
            answers = await loop.run_in_executor(self._thread, answer_all, callbacks)
            for (_, future), answer in zip(group, answers, strict=True):
                if not future.done():
                    future.set_result(answer)
        self._working = None


def answer_all(callbacks: list[Callback]) -> list[Answer]:
    try:
        rows = _deliveries([one.delivery_id for one in callbacks if isinstance(one, Turn)])
        with kept_together():
            return [_answer(one, rows) for one in callbacks]
    except Exception as error:
        logger.warning("A group of callbacks is taken one by one, after %s", type(error).__name__)
        connection.close()
        return [None] * len(callbacks)


def _deliveries(ids: list[int]) -> dict[int, Delivery]:
    if not ids:
        return {}
    rows = {row.pk: row for row in Delivery.objects.filter(pk__among=ids) if row.lane == Lane.BULK}
    whose = Notification.objects.select_related("agency", "recording").defer("to")
    notifications = whose.in_bulk({row.notification_id for row in rows.values()})
    for row in rows.values():
        row.notification = notifications[row.notification_id]
    return rows


def _answer(callback: Callback, rows: dict[int, Delivery]) -> Answer:
    if isinstance(callback, Report):
        keep(callback)
        return 204
    row, event = rows.get(callback.delivery_id), callback.event
    if row is None:
        return None
    if callback.step == "key":
        return str(calls.pressed(row, event.call_id, event.digits))
    script = calls.answered if callback.step == "call" else calls.heard
    return str(script(row, event.call_id, event.answered_by))
