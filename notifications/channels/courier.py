"""Carries jobs to the providers on one event loop per process, beside the thread that claims."""

import asyncio
import atexit
import logging
import threading
from collections.abc import Callable
from functools import cache

from notifications.channels.email import Emails
from notifications.channels.jobs import Carrier, Job, News, Report
from notifications.channels.phone import Calls, Texts
from notifications.channels.twilio_client import close_clients

logger = logging.getLogger(__name__)

CARRIERS: dict[str, Carrier] = {"sms": Texts(), "voice": Calls(), "email": Emails()}


@cache
def _loop() -> asyncio.AbstractEventLoop:
    loop = asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, name="courier", daemon=True).start()
    atexit.register(lambda: asyncio.run_coroutine_threadsafe(close_clients(), loop).result(2))
    return loop


_starting = threading.Lock()


def carry(jobs: list[Job], done: Callable[[Job, Report], None]) -> None:
    """Start the jobs in order and return at once. `done` is called on the loop's thread."""

    async def one(job: Job) -> None:
        carrier = CARRIERS[job.route.channel]
        try:
            report = await (carrier.check(job) if job.sent_at else carrier.send(job))
        except Exception:
            # One bad job must not cost the others their results.
            logger.exception("Delivery %s met a fault of ours", job.delivery_id)
            report = job.report(News.NO_NEWS if job.sent_at else News.FAILED, error="internal")
        done(job, report)

    async def every() -> None:
        await asyncio.gather(*map(one, jobs))

    with _starting:
        loop = _loop()
    asyncio.run_coroutine_threadsafe(every(), loop)
