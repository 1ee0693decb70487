"""Seconds from the request until all 19 of Oregon's lines are in the room, on running processes.

    python -m tests.benchmarks.bridge [--postgres URL]

Every phone takes the whole 10 seconds to answer, and then half a second to press its key. The
carrier answers each request in 100 ms. A line counts once the API shows it in the room.
"""

import argparse
import time

from notifications.sandbox.behaviour import Habit
from notifications.sandbox.server import Sandbox
from tests.support.install import Install

TARGETS = {1: 45, 30: 15}
LINES, GIVE_UP = 19, 100


def seconds_to_join(rate, postgres, answer_after):
    with Install(postgres, TWILIO_CALLS_PER_SECOND=rate, TWILIO_SMS_PER_SECOND=rate) as install:
        install.run("load_plan", "oregon", "--demo-people")
        api = install.api("oregon")
        with Sandbox(**install.sandbox_options) as sandbox:
            sandbox.carrier.latency = 0.1
            sandbox.carrier.default = Habit("answer", answer_after, keys="1")
            install.serve()
            official = api.get("networks/tsunami/")["officials"][0]["id"]
            # The official does not press 1, which would go on to start the message.
            for point in api.get(f"contacts/{official}/")["points"]:
                sandbox.phone(point["address"]).behave(calls="answer", after=answer_after)
            request = {"mode": "live", "network": "tsunami", "code_word": "Operation Goldfish"}
            began, joined = time.monotonic(), 0
            bridge = api.post("bridges/", request | {"official": official, "text": "Benchmark."})
            while joined < LINES and time.monotonic() - began < GIVE_UP:
                time.sleep(0.2)
                legs = api.get(f"bridges/{bridge['id']}/")["legs"]
                joined = sum(leg["in_room"] for leg in legs if not leg["is_official"])
            seconds = time.monotonic() - began
            install.stop()
    return f"{seconds:.1f} s" if joined == LINES else f"only {joined} after {GIVE_UP} s"


def run(postgres=None, answer_after=10, rates=tuple(TARGETS)):
    """Rows of (measure, target, measured)."""
    return [
        (
            f"{LINES} lines joined, answering in {answer_after:g} s; calls a second: {rate}",
            f"{TARGETS[rate]} s",
            seconds_to_join(rate, postgres, answer_after),
        )
        for rate in rates
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgres", help="a server's URL; without it, the embedded set-up")
    for row in run(parser.parse_args().postgres):
        print(*row, sep=" | ")
