"""A TCP forwarder on loopback: a way to a server that can fail while the server keeps its records.

Given several servers, it is a load balancer that takes them in turn and skips one that is silent.
"""

import asyncio
import socket
import threading
from collections import deque
from contextlib import contextmanager, suppress

_CONNECT_SECONDS = 0.5


class Forwarder:
    def __init__(self, *servers, port=0):
        self.servers, self.port = deque(servers), port
        self._greeting, self._writers = None, set()

    def __enter__(self):
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        self._do(self._listen())
        return self

    def __exit__(self, *_):
        self._do(self._close())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    @contextmanager
    def refusing(self):
        self._do(self._close())
        # Bound but not listening, so that nothing else is given the port meanwhile.
        with socket.socket() as holder:
            holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            holder.bind(("127.0.0.1", self.port))
            yield
        self._do(self._listen())

    @contextmanager
    def saying(self, greeting):
        """Each connection hears this, and then nothing."""
        self._greeting = greeting
        self._do(self._drop_all())
        yield
        self._greeting = None

    def _do(self, work):
        asyncio.run_coroutine_threadsafe(work, self._loop).result()

    async def _listen(self):
        self._server = await asyncio.start_server(self._serve, "127.0.0.1", self.port, backlog=1024)
        self.port = self._server.sockets[0].getsockname()[1]

    async def _close(self):
        self._server.close()
        await self._drop_all()

    async def _drop_all(self):
        for writer in list(self._writers):
            writer.transport.abort()
        others = asyncio.all_tasks() - {asyncio.current_task()}
        for task in others:
            task.cancel()
        await asyncio.gather(*others, return_exceptions=True)

    async def _serve(self, reader, writer):
        ends = [writer]
        self._writers.add(writer)
        with suppress(OSError, asyncio.CancelledError):
            if self._greeting is not None:
                writer.write(self._greeting)
                await reader.read()
            else:
                far_reader, far_writer = await self._connect()
                ends.append(far_writer)
                await asyncio.gather(_copy(reader, far_writer), _copy(far_reader, writer))
        self._writers.discard(writer)
        for end in ends:
            end.close()

    async def _connect(self):
        self.servers.rotate()
        for server in list(self.servers):
            with suppress(OSError):
                return await asyncio.wait_for(asyncio.open_connection(*server), _CONNECT_SECONDS)
        raise ConnectionRefusedError


async def _copy(reader, writer):
    with suppress(OSError):
        while data := await reader.read(2**16):
            writer.write(data)
            await writer.drain()
    writer.close()
