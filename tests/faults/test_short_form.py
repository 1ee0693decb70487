"""The fault runs, cut short. They assert no times: speed is for `make faults` to measure."""

import os

import pytest

from tests.faults import catalog
from tests.faults.callout import Audit
from tests.faults.runs.freezes import RATE, Freezes
from tests.faults.trial import Trial
from tests.support.county import county

pytestmark = pytest.mark.processes


def test_nothing_is_lost_or_repeated_through_faults():
    database = os.environ.get("TEST_DATABASE_URL")
    faults = [catalog.kill_all]
    if database:
        half_fail = catalog.carrier(1, faults=[{"left": 20, "status": 500, "share": 0.5}])
        faults = [catalog.kill("worker bulk"), half_fail, catalog.redis_frozen]
    with county(database, 600) as river:
        river.serve("--web-workers=1", TWILIO_SMS_PER_SECOND=40)
        trial = Trial(river, 600)

        for fault in faults:
            trial.survive(fault)

        assert trial.callout.audit() == Audit(0, 0, 0)
        assert trial.pages_repeated() == 0


def test_a_page_leaves_while_a_worker_is_frozen_and_nothing_is_lost():
    with county(os.environ.get("TEST_DATABASE_URL"), 300) as river:
        river.serve("--web-workers=1", TWILIO_SMS_PER_SECOND=RATE)
        freezes = Freezes(river, seed=1)

        times = [freezes.round(part) for part in ("worker bulk", "worker page")]

        assert None not in times
        audit = freezes.audit()
        assert (audit.lost, audit.unrecorded) == (0, 0)
