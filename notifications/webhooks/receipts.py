"""The lean way in for a call-out's receipts, which come by the thousand each second.

It takes only what is plainly a signed receipt. All else goes on to the ordinary view.
"""

import asyncio
import logging
import re
from concurrent.futures import ThreadPoolExecutor

from aiohttp import web
from django.db import connection

from notifications.channels.routes import phone_providers
from notifications.outbox.receipts import Kept, keep_all

logger = logging.getLogger(__name__)

_PATH = re.compile(r"/hooks/(\w+)/status/bulk/([0-9]{1,18})/")
_FORM, _LONGEST = "application/x-www-form-urlencoded", 8192
# Seconds for which a group gathers. Each receipt waits that long, and shares one commit for it.
_GATHER = 0.03


class ReceiptDoor:
    def __init__(self) -> None:
        self.providers = {provider.name: provider for provider in phone_providers()}
        self._writer = ThreadPoolExecutor(1, "receipts")
        self._group: list[tuple[Kept, asyncio.Future[int]]] = []
        self._writing: asyncio.Task[None] | None = None

    async def serve(self, request: web.BaseRequest) -> web.Response | None:
        """Answers only once the receipt is committed."""
        found, headers = _PATH.fullmatch(request.raw_path), request.headers
        if not (found and request.method == "POST" and "Expect" not in headers):
            return None
        is_form = headers.get("Content-Type", "").startswith(_FORM)
        if not (is_form and 0 < int(headers.get("Content-Length", 0)) <= _LONGEST):
            return None
        body = await request.read()
        report = self.providers[found[1]].read_signed_receipt(
            found[0], headers, body, int(found[2])
        )
        if report is None:
            return None
        status = asyncio.get_running_loop().create_future()
        self._group.append(((report[0], str(report[1]), report[2], report[3], None), status))
        self._writing = self._writing or asyncio.create_task(self._write())
        return web.Response(status=await status)

    async def _write(self) -> None:
        while self._group:
            await asyncio.sleep(_GATHER)
            group, self._group = self._group, []
            loop, receipts = asyncio.get_running_loop(), [receipt for receipt, _ in group]
            code = await loop.run_in_executor(self._writer, _commit, receipts)
            for _, status in group:
                if not status.done():
                    status.set_result(code)
        self._writing = None


def _commit(receipts: list[Kept]) -> int:
    """A second try is on a new connection, as the database may have restarted since the last."""
    for last in (False, True):
        try:
            keep_all(receipts)
            return 204
        except Exception:
            connection.close()
            if last:
                logger.exception("%s receipts could not be kept", len(receipts))
    return 503  # So that the provider sends them again.
