"""How aiohttp is to read our connections."""

import asyncio
import logging
import re
from typing import Any
from urllib.parse import quote_from_bytes

from aiohttp import web
from aiohttp.http import HttpProcessingError

logger = logging.getLogger(__name__)
# A stranger's malformed request is no fault of ours, and its bytes may hold a cookie.
logger.addFilter(lambda record: not isinstance((record.exc_info or [0, 0])[1], HttpProcessingError))

_REQUEST_LINE = re.compile(rb"[A-Z]{3,7} /[^ \r\n]{0,8000}")


class Connection(web.RequestHandler):
    """aiohttp refuses an accent in a URL unless it is escaped, which curl does not do."""

    between_requests = True

    def data_received(self, data: bytes) -> None:
        if data and self.between_requests:
            self.between_requests = False
            if not data.isascii() and (line := _REQUEST_LINE.match(data)):
                data = quote_from_bytes(line[0], bytes(range(128))).encode() + data[line.end() :]
        super().data_received(data)


class Server(web.Server):
    def __call__(self) -> Connection:
        options: dict[str, Any] = {"access_log": None, "auto_decompress": False, "logger": logger}
        return Connection(self, loop=asyncio.get_running_loop(), keepalive_timeout=75, **options)


def expect_another(request: web.BaseRequest) -> None:
    """Call as a request is answered."""
    assert isinstance(request.protocol, Connection)
    request.protocol.between_requests = request.content.is_eof()
