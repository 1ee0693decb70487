import pytest
from django.db import connection

from tests.simulation.machine import simulate
from tests.simulation.old_faults import OLD_FAULTS, put_back

pytestmark = [pytest.mark.django_db, pytest.mark.slow]


def test_the_rules_hold_through_generated_histories():
    histories = 60 if connection.vendor == "sqlite" else 25
    seen = simulate(histories, seeded=1)

    assert seen["histories"] >= histories and seen["outages"] and seen["sends"]


@pytest.mark.skipif(connection.vendor != "sqlite", reason="It tests the simulation itself.")
@pytest.mark.parametrize("fault", OLD_FAULTS)
def test_it_finds_a_fault_that_is_put_back(fault):
    with put_back(fault), pytest.raises(AssertionError, match=OLD_FAULTS[fault][2]):
        simulate(400, seeded=1)
