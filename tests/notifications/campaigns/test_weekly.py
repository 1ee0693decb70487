from datetime import datetime

import pytest

from directory.base.members import enroll
from notifications.campaigns import weekly
from tests.support.factories import make_contact


@pytest.fixture
def at(agency, clock):
    def run(day, hour, minute=0):
        clock.set(datetime(2027, 3, day, hour, minute, tzinfo=agency.zone))
        weekly.send_due()

    return run


def user(agency, role):
    member = enroll(agency, role, role)
    member.contact = make_contact(agency, role, email=f"{role}@example.org", sms="+18595550101")
    member.save()
    return member.contact


def test_it_comes_once_each_monday_at_eight_though_the_clocks_change(agency, phones, at):
    admin, viewer = user(agency, "admin"), user(agency, "viewer")
    chief = make_contact(agency, "Chief", email="chief@example.org", groups=["fallback"])
    agency.fallback_group = chief.groups.get()
    agency.save()
    make_contact(agency, "Stale Officer").points.update(problem="invalid")

    at(12, 10)
    at(15, 7, 59)
    phones[admin].expect_nothing()
    at(15, 8)
    for reader in (admin, chief):
        phones[reader].expect_email("Weekly readiness", "Stale Officer", "127.0.0.1:8000/admin/")
    at(15, 8, 5)
    at(21, 23)
    for person in (admin, chief, viewer):
        phones[person].expect_nothing()


def test_after_an_outage_one_report_comes_late(agency, phones, at):
    admin = user(agency, "admin")
    at(2, 10)

    at(24, 15)
    at(24, 16)

    phones[admin].expect_email("Weekly readiness")
    phones[admin].expect_nothing()
