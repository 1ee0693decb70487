"""Posting receipts by the thousand. A full HTTP client would take more CPU than the product."""

import asyncio
import re
from collections import defaultdict
from contextlib import suppress
from urllib.parse import urlsplit

_LENGTH = re.compile(rb"\r\ncontent-length: *(\d+)")
_AT_ONCE, _PATIENCE, _IDLE = 128, 15, 1


class Courier:
    def __init__(self) -> None:
        self._room = asyncio.Semaphore(_AT_ONCE)
        self._open: dict[str, list[tuple[float, asyncio.StreamReader, asyncio.StreamWriter]]]
        self._open = defaultdict(list)

    async def post(self, url: str, headers: dict[str, str], body: bytes) -> int:
        """To a plain http URL. Returns the status, or 0 if nothing answered."""
        origin, _, path = url.removeprefix("http://").partition("/")
        fields = headers | {"Host": origin, "Content-Length": str(len(body))}
        lines = "".join([f"{name}: {value}\r\n" for name, value in fields.items()])
        async with self._room:
            with suppress(OSError, EOFError, ValueError, asyncio.LimitOverrunError):
                async with asyncio.timeout(_PATIENCE):
                    return await self._ask(
                        origin, f"POST /{path} HTTP/1.1\r\n{lines}\r\n".encode() + body
                    )
        return 0

    async def _ask(self, origin: str, request: bytes) -> int:
        reader, writer = await self._connect(origin)
        reusable = False
        try:
            writer.write(request)
            head = (await reader.readuntil(b"\r\n\r\n")).lower()
            status, length = int(head[9:12]), _LENGTH.search(head)
            await reader.readexactly(int(length[1]) if length else 0)
            lasting = head.startswith(b"http/1.1") and b"connection: close" not in head
            reusable = lasting and bool(length or status == 204)
            return status
        finally:
            if reusable:
                self._open[origin].append((asyncio.get_running_loop().time(), reader, writer))
            else:
                writer.close()

    async def _connect(self, origin: str) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
        while self._open[origin]:
            since, reader, writer = self._open[origin].pop()
            if asyncio.get_running_loop().time() - since < _IDLE and not reader.at_eof():
                return reader, writer
            writer.close()
        where = urlsplit(f"//{origin}")
        return await asyncio.open_connection(where.hostname, where.port or 80)

    def close(self) -> None:
        for _, _, writer in (one for some in self._open.values() for one in some):
            writer.close()
