"""The ceiling that the claim lock sets: workers that only claim, and send nothing."""

import subprocess
import time

from tests.benchmarks.callouts import TUNING
from tests.benchmarks.steps import state_of
from tests.support.county import county
from tests.support.servers import Postgres, wait_for

PEOPLE = 100_000
_NO_LIMITS = {"TWILIO_SMS_PER_SECOND": 10**7, "TWILIO_MAX_REQUESTS": 10**7, "PROVIDER_TIMEOUT": 900}
# Each lease is ended at once, outside the lock, as recording its result would.
_WORKER = """
import sys, time
from directory.base.bulk import update_rows
from notifications.models import Delivery
from notifications.outbox import claim

lock, taken, held = claim._lock_paces, 0, 0
def timed(keys):
    global since
    found, since = lock(keys), time.monotonic()
    return found
claim._lock_paces = timed
print(flush=True)
sys.stdin.readline()
while jobs := claim.claim("bulk").jobs:
    held, taken = held + time.monotonic() - since, taken + len(jobs)
    rows = [(job.delivery_id, "SM") for job in jobs]
    update_rows(Delivery, ["provider_id"], rows, status="accepted", lease_until=None)
print(taken, held, flush=True)
"""
_STORE = "from notifications.flow.storing import *\nwhile work_off_backlog(): pass"
_AGAIN = "UPDATE notifications_delivery SET status = 'queued', check_at = NULL"


def run():
    with Postgres(**TUNING) as postgres, county(postgres.url, PEOPLE, **_NO_LIMITS) as river:
        install = river.install
        with subprocess.Popen(
            install.command("web", "--port", install.port), env=install.env
        ) as web:
            install.process = web
            wait_for("the web server", install.listens)
            callout = river.api.post("notifications/", river.callout(PEOPLE))
            install.python(_STORE)
            assert state_of(river, callout)["counts"]["pending"] == PEOPLE
            install.stop()
        for workers in (1, 2, 4, 8):
            install.sql(_AGAIN)
            install.sql("VACUUM ANALYZE")
            rate, held = _claim_all(install, workers)
            measure = (
                f"{workers} claiming: deliveries a second; share of the time that it is locked"
            )
            yield measure, "", f"{rate:,.0f}; {held:.0%}"


def _claim_all(install, workers):
    command = install.command(
        "shell", "--verbosity=0", "--no-imports", "--command", f"exec({_WORKER!r}, {{}})"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    running = [subprocess.Popen(command, env=install.env, **pipes) for _ in range(workers)]
    for process in running:
        process.stdout.readline()
    began = time.monotonic()
    for process in running:
        process.stdin.close()
    results = [process.stdout.readline().split() for process in running]
    seconds = time.monotonic() - began
    for process in running:
        process.wait()
    assert sum(int(taken) for taken, _ in results) == PEOPLE
    return PEOPLE / seconds, sum(float(held) for _, held in results) / seconds
