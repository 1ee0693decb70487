"""Crashes while a large call-out is still being written."""

import random
import time
from collections import Counter

from tests.faults import catalog
from tests.faults.table import count
from tests.support.county import county
from tests.support.servers import wait_for

PEOPLE, KILLS = 30_000, 4
_FAULTS = [catalog.kill("worker bulk"), catalog.kill_all]
_WRITTEN = "SELECT count(*) FROM notifications_recipient"


def run(report, postgres, options):
    report.table(f"SIGKILL while {PEOPLE:,} are written", "Kills", "Lost", "Duplicates")
    for name, database in (("PostgreSQL", postgres.url), ("Embedded", None)):
        with county(database, PEOPLE) as river:
            river.serve("--bulk-workers=2")
            river.carrier.reset(latency=0.1)
            report.row(name, *_trial(river, random.Random(options.seed)))


def _trial(river, chance):
    def written():
        return river.install.sql(_WRITTEN)[0][0]

    sent, kills = river.api.post("notifications/", river.callout(PEOPLE)), 0
    for n in range(KILLS):
        wait_for("more to be written", lambda before=written(): written() > before)  # noqa: B008
        time.sleep(chance.random() / 5)
        if written() == PEOPLE:
            break
        with _FAULTS[n % 2](river):
            kills += 1
        wait_for("the restart", river.install.is_healthy)
    assert kills, "It was all written before the first kill."
    path = f"notifications/{sent['id']}/"
    wait_for("its end", lambda: time.sleep(1) or river.api.get(path)["state"] != "active", 600)
    texts = Counter(text["to"] for text in river.carrier.texts())
    assert river.api.get(path)["counts"]["recipients"] == written() == PEOPLE
    return kills, count(PEOPLE - len(texts)), count(texts.total() - len(texts))
