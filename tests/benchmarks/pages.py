"""The main job on an idle install, and the demo's start."""

import subprocess
import sys
import time
from datetime import datetime

from tests.support.county import LIFTED, county, p95
from tests.support.servers import Postgres


def run():
    with Postgres() as postgres:
        yield from _measure("PostgreSQL", postgres.url)
    yield from _measure("embedded", None)
    yield "`demo` ready, the story included", "20 s", f"{_demo():.1f} s"


def _measure(name, database):
    with county(database) as river:
        river.serve(**LIFTED)
        river.carrier.reset(latency=0.1)
        pages, replies = zip(*(river.timed_page() for _ in range(100)), strict=True)
        yield (
            f"API request to the provider, p95 of 100, {name}",
            "250 ms",
            f"{p95(pages) * 1000:.0f} ms",
        )
        yield f"Reply to its confirmation, p95 of 100, {name}", "", f"{p95(replies) * 1000:.0f} ms"
        waiting = []
        for _ in range(20):
            backup = river.official()
            then = [{"to": {"contacts": [backup["id"]]}, "within": 900}]
            waiting.append((backup, river.page(river.official(), within=3, then=then)))
            time.sleep(0.13)
        late = max(
            river.carrier.text_to(backup["name"], page["code"])["at"]
            - datetime.fromisoformat(page["step_due_at"]).timestamp()
            for backup, page in waiting
        )
        yield f"Escalation after its due time, worst of 20, {name}", "2 s", f"{late:.2f} s"


def _demo():
    began, command = time.monotonic(), [sys.executable, "-m", "warning.site", "demo"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as demo:
        next(line for line in demo.stdout if line.startswith("Ready."))
        seconds = time.monotonic() - began
        demo.terminate()
        demo.communicate()
    return seconds
