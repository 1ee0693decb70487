"""Calls at a high rate. Each is answered, heard through, confirmed by a key and ended."""

import time

from tests.benchmarks.steps import finish, start, state_of
from tests.benchmarks.texts import steady_rate
from tests.support.county import LIFTED
from tests.support.servers import wait_for

RATE = 100
_WORDS = "Chemical leak at 8150 Holton Dr. Go indoors now, and close all windows until 9:45 PM."
_HABIT = {"calls": "answer", "after": 2, "keys": "1", "listens": 1}


def calls(river, seconds, texts_per_second=0):
    limits = {"TWILIO_CALLS_PER_SECOND": RATE, "TWILIO_MAX_CALLS": 5000}
    river.serve(**LIFTED | limits | {"TWILIO_SMS_PER_SECOND": texts_per_second or 1})
    people = RATE * seconds
    sent = [start(river, people, {"channels": ["voice"], "text": _WORDS}, default=_HABIT)]
    if texts_per_second:
        texts = min(texts_per_second, 2500) * (seconds + 10)
        sent.append(river.api.post("notifications/", river.callout(min(texts, river.population))))
    wait_for(
        "the calls", lambda: time.sleep(2) or state_of(river, sent[0])["state"] != "active", 900
    )
    placed, confirmed = river.carrier.calls(), state_of(river, sent[0])["counts"]["confirmed"]
    texts = [text for text in river.carrier.texts() if text["at"] < placed[-1]["at"]]
    finish(river, *sent)

    assert len(placed) == confirmed == people and {c["status"] for c in placed} == {"completed"}
    waits = sorted(call["script_at"] - call["answered_at"] for call in placed)
    beside = f", beside {steady_rate(texts):,.0f} texts a second" if texts else ""
    measure = (
        f"{RATE} calls a second for {seconds} s{beside}: share of the rate; answer to script, p99"
    )
    share, p99 = steady_rate(placed) / RATE, waits[round(len(waits) * 0.99) - 1]
    yield measure, "95%; 300 ms", f"{share:.1%}; {p99 * 1000:.0f} ms"
