import os

import pytest

from tests.faults import catalog
from tests.faults.trial import Audit, Trial
from tests.support.county import county


@pytest.mark.processes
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

        assert trial.audit() == Audit(0, 0, 0, 0)
