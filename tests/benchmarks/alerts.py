"""From the receipt of a tornado warning to the first sends, under Kenton's plan."""

import time

from tests.support.alerts import NORTH_KENTON, feature
from tests.support.carrier import CarrierProcess
from tests.support.county import LIFTED
from tests.support.install import Install
from tests.support.servers import Postgres, wait_for


def run():
    with Postgres() as postgres:
        yield from _measure("PostgreSQL", postgres.url)
    yield from _measure("embedded", None)


def _measure(name, database):
    with Install(database, **LIFTED) as install, CarrierProcess(install) as carrier:
        install.run("load_plan", "kenton", "--demo-people")
        api, waits = install.api("kenton"), []
        install.serve()
        for number in range(1, 11):
            carrier.reset(latency=0.1, receipts="none")
            began = time.time()
            api.post("alerts/", feature(vtec=f"O.NEW.KILN.TO.W.{number:04}", area=NORTH_KENTON))
            public = wait_for(
                "the call-out", lambda: [t for t in carrier.texts() if "cover" in t["body"]]
            )
            waits.append((carrier.texts()[0]["at"] - began, public[0]["at"] - began))
            api.post("alerts/", feature(vtec=f"O.CAN.KILN.TO.W.{number:04}"))
            time.sleep(2.3)
    for whom, seconds in zip(("staff", "residents"), zip(*waits, strict=True), strict=True):
        yield (
            f"Alert to the first text to {whom}, worst of 10, {name}",
            "2 s",
            f"{max(seconds):.2f} s",
        )
