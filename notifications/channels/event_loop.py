"""Runs providers' requests on one event loop per process, beside the thread that claims."""

import asyncio
import atexit
import logging
import threading
import time
from collections.abc import Callable
from functools import cache

from django.conf import settings

from notifications.channels.provider import PROVIDERS, SendJob
from notifications.channels.reports import Outcome, Report
from notifications.channels.routes import provider_of

logger = logging.getLogger(__name__)


@cache
def _loop() -> asyncio.AbstractEventLoop:
    loop = asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, name="providers", daemon=True).start()
    atexit.register(lambda: asyncio.run_coroutine_threadsafe(_close_all(), loop).result(2))
    return loop


async def _close_all() -> None:
    for provider in PROVIDERS.values():
        await provider.close()


_starting = threading.Lock()


def start_requests(jobs: list[SendJob], done: Callable[[SendJob, Report], None]) -> None:
    """Start the jobs in order and return at once. `done` is called on the loop's thread."""
    began = time.monotonic()

    async def one(job: SendJob) -> None:
        if time.monotonic() - began > settings.PROVIDER_TIMEOUT + 2:
            # This process was frozen past its lease, and another has taken the job over.
            done(job, job.report(Outcome.NO_NEWS))
            return
        provider = provider_of(job.route.channel, job.route.index)
        try:
            report = await (provider.check(job) if job.sent_at else provider.send(job))
        except Exception:
            # One bad job must not cost the others their results.
            logger.exception("Delivery %s met a fault of ours", job.delivery_id)
            report = job.report(
                Outcome.NO_NEWS if job.sent_at else Outcome.FAILED, error="internal"
            )
        done(job, report)

    async def every() -> None:
        await asyncio.gather(*map(one, jobs))

    with _starting:
        loop = _loop()
    asyncio.run_coroutine_threadsafe(every(), loop)
