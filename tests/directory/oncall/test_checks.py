from datetime import date, timedelta

import pytest
from django.utils import timezone

from directory.models import OptOut
from directory.oncall.checks import schedule_gaps, unused_overrides

pytestmark = pytest.mark.usefixtures("march")


def test_a_full_rota_has_no_findings(agency, rotate, ann, bob):
    rotate(ann, bob, ends_on=date(2027, 3, 16))
    rotate(bob, ann, tier="backup")
    assert list(schedule_gaps(agency)) == []


def test_a_gap_within_two_weeks_links_to_its_month(agency, rotate, ann, browser_as):
    rotate(ann, None)
    [finding] = schedule_gaps(agency)
    assert finding.message == (
        "Nobody is on call for Duty rota from Mon Mar 8, 08:00 to Mon Mar 15, 08:00."
    )
    assert b"Gap: fill it" in browser_as(agency).get(finding.fix).content


def test_a_missing_backup_and_being_ones_own_are_warnings(agency, rotate, ann):
    rotate(ann)
    rotate(ann, None, tier="backup")
    assert [(one.code, one.level) for one in schedule_gaps(agency)] == [
        ("rota-backup-gap", "warning"),
        ("rota-own-backup", "warning"),
    ]


@pytest.mark.parametrize("email", [{"problem": "bouncing"}, {"confirmed_at": None}])
def test_someone_on_call_who_cannot_be_reached_is_an_error(agency, rotate, ann, email):
    rotate(ann)
    OptOut.objects.create(agency=agency, channel="sms", address="+18595550101")
    assert list(schedule_gaps(agency)) == []
    ann.points.filter(channel="email").update(**email)
    [finding] = schedule_gaps(agency)
    assert (finding.code, finding.fix) == (
        "on-call-unreachable",
        f"/admin/directory/contact/{ann.pk}/change/",
    )


def test_an_override_with_no_time_to_take_is_a_warning(agency, duty, rotate, ann, bob, cy):
    rotate(ann)
    rotate(bob, tier="backup")
    week = {"start": timezone.now(), "end": timezone.now() + timedelta(weeks=1)}
    duty.overrides.create(agency=agency, contact=cy, replaces=bob, **week)
    [finding] = unused_overrides(agency)
    assert "Cy Núñez stands in for nobody: Bob O'Neil is not primary" in finding.message
    duty.overrides.update(tier="backup")
    assert list(unused_overrides(agency)) == []
