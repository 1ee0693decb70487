"""Call-outs on real workers, against a provider that answers in 100 ms."""

import asyncio
import os
import time
from pathlib import Path

import psycopg

from tests.benchmarks import baseline, receipts
from tests.support.county import LIFTED, county, p95
from tests.support.servers import Postgres, wait_for

POPULATION = int(os.environ.get("POPULATION", 1_000_000))
TUNING = {
    "shared_buffers": "1GB",
    "work_mem": "32MB",
    "max_wal_size": "4GB",
    "max_connections": 300,
}


def run():
    postgres = Postgres(shared_preload_libraries="pg_stat_statements", **TUNING)
    with postgres, county(postgres.url, POPULATION) as river:
        rate, settings = baseline.best(river)
        yield f"Baseline: one task per message ({settings})", "", f"{rate:,.0f} a second"
        with psycopg.connect(postgres.url, autocommit=True) as db:
            db.execute("CREATE EXTENSION pg_stat_statements")
            river.serve("--bulk-workers=2", **LIFTED)
            db.execute("SELECT pg_stat_statements_reset()")
            ours, sent = throughput(river)
            statements = db.execute("SELECT sum(calls) FROM pg_stat_statements").fetchone()[0]
        yield "Sends, limits lifted", "8 x baseline", f"{ours:,.0f} a second, {ours / rate:.1f} x"
        yield "SQL statements per message sent", "under 0.1", f"{statements / sent:.3f}"
        yield from common(river)
        yield from everyone(river)


def common(river):
    """What is measured on both set-ups."""
    river.serve(**LIFTED)
    yield "Receipts absorbed", "500 a second", f"{absorb_receipts(river):,.0f} a second"
    yield from large_callout(river, POPULATION // 10)
    for rate in (1, 30, 100, 500):
        share, excess = use_of_rate(river, rate)
        measured = f"{share:.1%}; largest burst {excess / rate:.2f} s"
        yield f"Share of {rate} a second that is used", "95%; burst 1 s", measured


def start(river, people, **carrier):
    river.carrier.reset(**{"latency": 0.1, "receipts": "none"} | carrier)
    return river.api.post("notifications/", river.callout(people))


def wait_for_texts(river, count):
    wait_for("the call-out", lambda: time.sleep(0.5) or river.carrier.count() >= count, 900)


def finish(river, callout):
    """Cancel it and stop watching its rows, so that it takes nothing from the next measure."""
    river.api.session.post(f"{river.api.url}notifications/{callout['id']}/cancel/", json={})
    river.install.python(
        "from notifications.models import *; Notification.objects.update(untidy=False);"
        "Delivery.objects.exclude(check_at=None).update(check_at=None)"
    )


def throughput(river):
    people = POPULATION // 20
    callout = start(river, people)
    wait_for_texts(river, people)
    texts = river.carrier.texts()
    assert len({text["to"] for text in texts}) == len(texts) == people
    finish(river, callout)
    return baseline.steady_rate(texts), people


def absorb_receipts(river):
    """From the first being posted until all show in the counts."""
    people = POPULATION // 100
    callout, rows = start(river, people), []
    wait_for_texts(river, people)
    time.sleep(1)
    page = {"next": f"{river.api.url}notifications/{callout['id']}/deliveries/?limit=1000"}
    while page["next"]:
        page = river.api.get(page["next"].removeprefix(river.api.url))
        rows += page["results"]
    requests, began = receipts.signed(river.install, rows), time.monotonic()
    asyncio.run(receipts.post_all(requests))
    path = f"notifications/{callout['id']}/"
    wait_for("the counts", lambda: river.api.get(path)["counts"]["reached"] == people)
    return people / (time.monotonic() - began)


def large_callout(river, people):
    body, seconds = river.callout(people), []
    for _ in range(3):
        began = time.monotonic()
        assert river.api.post("notifications/preview/", body)["recipients"] == people
        seconds.append(time.monotonic() - began)
    yield (
        f"Preview of {people:,} among {POPULATION:,}, median of 3",
        "2 s",
        f"{sorted(seconds)[1]:.2f} s",
    )

    agency = f"{river.api.url}agencies/river/"
    river.api.session.patch(agency, json={"approve_above": 1})
    approver, began = river.install.api("river", "approver"), time.monotonic()
    callout = start(river, people)
    yield f"Storing a call-out to {people:,}", "", f"{time.monotonic() - began:.1f} s"
    river.api.session.patch(agency, json={"approve_above": None})
    began = time.time()
    approver.post(f"notifications/{callout['id']}/approve/")
    first = wait_for("the first send", river.carrier.texts)[0]["at"]
    yield f"Approval to the first send, {people:,} recipients", "1 s", f"{first - began:.2f} s"

    timings = []
    while river.carrier.count() < people * 0.9:
        timings.append(river.timed_page())
        time.sleep(0.3)
    for name, values in zip(("A page", "Its reply"), zip(*timings, strict=True), strict=True):
        yield f"{name} during that call-out, p95 of {len(values)}", "1 s", f"{p95(values):.2f} s"
    yield f"Memory of the call-out worker, {people:,} recipients", "250 MB", peak_memory(river)

    asked = time.time()
    river.api.post(f"notifications/{callout['id']}/cancel/")
    time.sleep(3)
    last = river.carrier.texts(skip=river.carrier.count() - 1)[-1]["at"]
    yield "Cancel to the last send", "2 s", f"{max(0, last - asked):.2f} s"
    finish(river, callout)


def everyone(river):
    river.serve(**LIFTED)
    began = time.monotonic()
    callout = start(river, POPULATION)
    yield f"Storing a call-out to {POPULATION:,}", "", f"{time.monotonic() - began:.0f} s"
    wait_for_texts(river, POPULATION // 20)
    measure = f"Memory of the call-out worker, {POPULATION:,} recipients, first twentieth sent"
    yield measure, "250 MB", peak_memory(river)
    web = river.install.children()["web"]
    workers = Path(f"/proc/{web}/task/{web}/children").read_text().split()
    yield "Memory of the web process that stored it", "", f"{max(map(_peak, workers)):.0f} MB"
    finish(river, callout)


def _peak(pid):
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1024


def peak_memory(river):
    return f"{_peak(river.install.children()['worker bulk']):.0f} MB"


def use_of_rate(river, rate, seconds=20):
    """The share used after the opening burst, and the most ever sent beyond the rate."""
    river.serve("--bulk-workers=2", **LIFTED | {"TWILIO_SMS_PER_SECOND": rate})
    callout = start(river, rate * seconds, receipts="normal" if rate <= 100 else "none")
    wait_for_texts(river, rate * seconds)
    texts = river.carrier.texts()
    finish(river, callout)
    # Against a bucket that leaks at the rate, this finds the worst window of any length.
    level = excess = 0
    for before, text in zip([texts[0], *texts], texts, strict=False):
        level = max(0, level - (text["at"] - before["at"]) * rate) + 1
        excess = max(excess, level)
    return baseline.steady_rate(texts) / rate, excess
