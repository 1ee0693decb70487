"""Texts: the top speed with receipts, and keeping to a carrier's rate."""

import time
from collections import Counter

from tests.benchmarks.meters import Cost, cpu_seconds, statements
from tests.benchmarks.steps import finish, start, state_of, wait_for_texts
from tests.support.county import LIFTED
from tests.support.servers import wait_for

_WAITING = "SELECT 1 FROM notifications_receipt LIMIT 1"


def top_speed(river, people, baseline, servers=()):
    """From the request until every receipt is counted. `servers` are the database's pids."""
    river.serve("--bulk-workers=2", **LIFTED)
    pids = [river.install.process.pid, *servers]
    used, asked, began = cpu_seconds(*pids), statements(river.install), time.monotonic()
    callout = start(river, people)
    wait_for_texts(river, people)

    def counted():
        time.sleep(0.1)
        return state_of(river, callout)["counts"]["reached"] == people and river.carrier.is_idle()

    wait_for("every receipt", counted, 900)
    wait_for("the last of them", lambda: not river.install.sql(_WAITING))
    ours = Cost(people / (time.monotonic() - began), (cpu_seconds(*pids) - used) / people)
    asked = statements(river.install) - asked
    texts = river.carrier.texts()
    assert len({text["to"] for text in texts}) == len(texts) == people
    finish(river, callout)

    times = f"{ours.rate:,.0f}: {ours.rate / baseline.rate:.1f} times"
    yield "Texts a second, until every receipt is counted", "5 times the baseline", times
    share = f"{ours.cpu * 1000:.2f} ms: 1/{baseline.cpu / ours.cpu:.1f}"
    yield "CPU for each text", "1/8 of the baseline's", share
    yield "SQL statements for each text", "under 0.5", f"{asked / people:.2f}"


def steady_rate(sends):
    """Sends a second, leaving out the first fifth and its opening burst."""
    times = [send["at"] for send in sends[len(sends) // 5 :]]
    return (len(times) - 1) / (times[-1] - times[0])


def _pace(texts, rate):
    """The share of the rate that was used, and the most ever sent beyond it, in seconds' worth."""
    # Against a bucket that leaks at the rate, this finds the worst window of any length.
    level = excess = 0
    for before, text in zip([texts[0], *texts], texts, strict=False):
        level = max(0, level - (text["at"] - before["at"]) * rate) + 1
        excess = max(excess, level)
    return steady_rate(texts) / rate, excess / rate


def _send(river, rate, people, pool=""):
    limits = {"TWILIO_SMS_PER_SECOND": rate, "TWILIO_SENDER_POOL": pool}
    river.serve("--bulk-workers=2", **LIFTED | limits)
    callout = start(river, people)
    wait_for_texts(river, people)
    texts = river.carrier.texts()
    finish(river, callout)
    del river.install.env["TWILIO_SENDER_POOL"]
    return texts


def use_of_rates(river, seconds=20):
    for rate in (1, 30, 100, 500):
        share, burst = _pace(_send(river, rate, rate * seconds), rate)
        yield f"Use of {rate} a second", "95%; burst 1 s", f"{share:.1%}; {burst:.2f} s"
    rates = {f"+180055501{n:02}": 25 * (1 + n % 3) for n in range(10)}
    pool = ",".join(f"{number}:{rate}" for number, rate in list(rates.items())[1:])
    texts = _send(river, rates["+18005550100"], sum(rates.values()) * seconds, pool)
    assert Counter(text["from"] for text in texts).keys() == rates.keys()
    paces = [_pace([t for t in texts if t["from"] == n], rate) for n, rate in rates.items()]
    worst = f"{min(p[0] for p in paces):.1%}; {max(p[1] for p in paces):.2f} s"
    yield f"Use of a pool of 10, with {sum(rates.values())} a second: its worst", "95%; 1 s", worst
