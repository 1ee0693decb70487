"""Seconds from the request until all 19 of Oregon's lines are in the room, on running processes.

Every phone takes the whole 10 seconds to answer, and then half a second to press its key. The
carrier answers each request in 100 ms. A line counts once the API shows it in the room.
"""

import time

from notifications.sandbox.carrier.behavior import Habit
from notifications.sandbox.server import Sandbox
from tests.support.install import Install

TARGETS = {1: 45, 30: 15}
LINES, ANSWER_AFTER, GIVE_UP = 19, 10, 100


def seconds_to_join(rate):
    with Install(TWILIO_CALLS_PER_SECOND=rate, TWILIO_SMS_PER_SECOND=rate) as install:
        install.run("load_plan", "oregon", "--demo-people")
        api = install.api("oregon")
        with Sandbox(**install.sandbox_options) as sandbox:
            sandbox.carrier.latency = 0.1
            sandbox.carrier.default = Habit("answer", ANSWER_AFTER, keys="1")
            install.serve()
            official = api.get("networks/tsunami/")["officials"][0]["id"]
            # The official does not press 1, which would go on to start the message.
            for point in api.get(f"contacts/{official}/")["points"]:
                sandbox.phone(point["address"]).behave(calls="answer", after=ANSWER_AFTER)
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


def run():
    for rate, target in TARGETS.items():
        yield f"{LINES} lines joined; calls a second: {rate}", f"{target} s", seconds_to_join(rate)
