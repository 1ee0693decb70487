"""One web process, under gunicorn."""

import asyncio
import logging
import os
from typing import Any

from aiohttp import web
from aiohttp.worker import GunicornUVLoopWebWorker

from notifications.channels.routes import phone_providers
from notifications.webhooks.receipts import ReceiptDoor
from warning.site.serving.threads import Threads

logger = logging.getLogger(__name__)


class Worker(GunicornUVLoopWebWorker):
    async def _run(self) -> None:
        # Threads apart, so that nobody listens to silence while a report is being drawn up.
        people, carriers, door = Threads(self.wsgi, 8), Threads(self.wsgi, 4), ReceiptDoor()
        hooks = tuple(f"/hooks/{provider.name}/" for provider in phone_providers())

        async def serve(request: web.BaseRequest) -> web.StreamResponse:
            if not request.raw_path.startswith(hooks):
                return await people.serve(request)
            taken = await door.serve(request)
            return await carriers.serve(request) if taken is None else taken

        options: dict[str, Any] = {"access_log": None, "auto_decompress": False, "logger": logger}
        server = web.Server(serve, keepalive_timeout=75, **options)
        runner = web.ServerRunner(server, shutdown_timeout=self.cfg.graceful_timeout - 0.5)
        await runner.setup()
        for socket in self.sockets:
            await web.SockSite(runner, socket.sock, backlog=self.cfg.backlog).start()
        self.booted = True
        while self.alive and self.ppid == os.getppid():
            self.notify()
            await asyncio.sleep(0.2)
        await runner.cleanup()
