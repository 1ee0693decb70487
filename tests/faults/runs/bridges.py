"""Faults during a conference bridge: Oregon's stations, and a typed statement."""

import time
from functools import partial
from types import SimpleNamespace

from tests.faults import catalog
from tests.faults.table import count, seconds
from tests.faults.waiting import side_by_side, within
from tests.support.carrier import CarrierProcess
from tests.support.install import Install
from tests.support.servers import wait_for

RATE, WORDS = 3, "Move to high ground now"
# How the sandbox notes that a call played a recording: here, the room's, to one who was late.
RECORDING = "seconds of audio]"
LONGEST_OUTAGE = 60
DIALING, STARTING = "while dialing", "as the message starts"


def run(report, postgres, options):
    outage = min(options.outage, LONGEST_OUTAGE)
    out = catalog.lasting(outage, catalog.down(503))
    faults = {
        f"503 for {outage} s, {DIALING}": (DIALING, out),
        f"503 for {outage} s, {STARTING}": (STARTING, out),
        f"SIGKILL of everything, {DIALING}": (DIALING, catalog.kill_all),
        f"Callbacks lost for 20 s, {STARTING}": (STARTING, catalog.carrier(20, webhooks=False)),
    }
    found = side_by_side(partial(_trial, postgres.url), faults.values())
    report.table(
        "Fault during a bridge",
        *("Stations", "Did not hear the message", "Shown wrongly", "Without the script"),
        "Finished in",
    )
    for title, cells in zip(faults, found, strict=True):
        report.row(title, *cells)


def _trial(database, case, ready):
    rates = {"TWILIO_CALLS_PER_SECOND": RATE, "TWILIO_SMS_PER_SECOND": 30}
    with Install(database, **rates) as install, CarrierProcess(install) as carrier:
        install.run("load_plan", "oregon", "--demo-people")
        oregon = SimpleNamespace(install=install, carrier=carrier, api=install.api("oregon"))
        carrier.reset(latency=0.1, default={"calls": "answer", "after": 1, "keys": "1"})
        install.serve()
        official = oregon.api.get("networks/tsunami/")["officials"][0]["id"]
        # The official does not press 1, which would go on to start the message.
        for number in _addresses(oregon, official, "voice"):
            carrier.do("behave", number=number, calls="answer", after=1)
        ready()
        began = time.time()
        path = _play(oregon, official, *case)
        over = within(400, lambda: oregon.api.get(path)["state"] == "completed", every=1)
        took = time.time() - began if over else None
        legs = [leg for leg in oregon.api.get(path)["legs"] if not leg["is_official"]]
        heard = [any(_got(oregon, leg, "voice", w) for w in (WORDS, RECORDING)) for leg in legs]
        written = [_lacks_script(oregon, leg) for leg in legs]
        wrong = sum(bool(leg["heard"]) != did for leg, did in zip(legs, heard, strict=True))
        return (
            len(legs),
            count(heard.count(False)),
            count(wrong),
            count(sum(written)),
            seconds(took),
        )


def _play(oregon, official, moment, fault):
    """The dispatcher has the statement read once all are in the room, or after half a minute."""
    api = oregon.api
    body = {"mode": "live", "network": "tsunami", "code_word": "Operation Goldfish"}
    bridge = api.post("bridges/", body | {"official": official, "text": f"{WORDS}."})
    path = f"bridges/{bridge['id']}/"

    def all_in():
        return all(leg["in_room"] for leg in api.get(path)["legs"] if not leg["is_official"])

    def start():
        if api.get(path)["state"] == "gathering":
            api.post(f"{path}start/", {"speaker": "typed"})

    if moment == DIALING:
        wait_for("the first calls", lambda: len(oregon.carrier.calls()) >= 6)
        with fault(oregon):
            pass
        wait_for("every process", oregon.install.is_healthy)
    within(30, all_in, every=0.5)
    start()
    if moment == STARTING:
        with fault(oregon):
            pass
    return path


def _addresses(oregon, contact, channel):
    points = oregon.api.get(f"contacts/{contact}/")["points"]
    return [point["address"] for point in points if point["channel"] == channel]


def _got(oregon, leg, channel, words):
    kind = {"sms": "text", "voice": "call", "email": "email"}[channel]
    addresses = _addresses(oregon, leg["contact"], channel)
    return any(oregon.carrier.got(address, words, kind) for address in addresses)


def _lacks_script(oregon, leg):
    channels = [c for c in ("sms", "email") if _addresses(oregon, leg["contact"], c)]
    return bool(channels) and not any(_got(oregon, leg, c, "Script:") for c in channels)
