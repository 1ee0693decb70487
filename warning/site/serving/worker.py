"""One web process, under gunicorn."""

import asyncio
import os

from aiohttp import web
from aiohttp.worker import GunicornUVLoopWebWorker

from notifications.channels.routes import phone_providers
from notifications.webhooks.door import Door
from warning.site.serving.connections import Server, expect_another
from warning.site.serving.crowd import PATHS, Crowd
from warning.site.serving.threads import Threads


class Worker(GunicornUVLoopWebWorker):
    async def _run(self) -> None:
        # Threads apart, so that nobody listens to silence while a report is being drawn up.
        people, carriers, door = Threads(self.wsgi, 8), Threads(self.wsgi, 4), Door()
        crowd = Crowd(self.wsgi)
        hooks = tuple(f"/hooks/{provider.name}/" for provider in phone_providers())

        async def serve(request: web.BaseRequest) -> web.StreamResponse:
            is_hook = request.raw_path.startswith(hooks)
            response: web.StreamResponse | None = await door.serve(request) if is_hook else None
            if response is None and request.raw_path.startswith(PATHS):
                response = await crowd.serve(request)
            elif response is None:
                response = await (carriers if is_hook else people).serve(request)
            expect_another(request)
            return response

        runner = web.ServerRunner(Server(serve), shutdown_timeout=self.cfg.graceful_timeout - 0.5)
        await runner.setup()
        for socket in self.sockets:
            await web.SockSite(runner, socket.sock, backlog=self.cfg.backlog).start()
        self.booted = True
        while self.alive and self.ppid == os.getppid():
            self.notify()
            await asyncio.sleep(0.2)
        await runner.cleanup()
