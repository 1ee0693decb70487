"""The short cuts must leave a call-out just as the long way would."""

import random
from collections import Counter

import pytest
from django.db import transaction

from notifications.channels.reports import Outcome, Report
from notifications.flow import lifecycle
from notifications.flow.results import apply_reports, record
from notifications.flow.stopping import close_unsent
from notifications.models import Delivery, Lane, Notification, Recipient
from notifications.outbox import claim, plain
from tests.support.factories import make_contact
from tests.support.town import CENTRE, TOWN

pytestmark = pytest.mark.outbox_only
NEWS = [Outcome.ACCEPTED] * 4 + [Outcome.DELIVERED] * 6 + [Outcome.FAILED, Outcome.CONFIRMED]


def play(seed):
    """Receipts come early, twice, for other messages and out of order. Then it is cancelled."""
    chance, callout = random.Random(seed), Notification.objects.get(kind="callout")
    random.seed(seed)
    jobs = claim.claim(Lane.BULK).jobs
    jobs.sort(key=lambda job: job.delivery_id)
    late = chance.sample(jobs, 6)
    for answered in ([job for job in jobs if job not in late], late, []):
        record([(job, job.report(Outcome.ACCEPTED, f"SM{job.delivery_id}")) for job in answered])
        reports = []
        for job in chance.choices(jobs, k=20):
            news, its = chance.choice(NEWS), chance.choice([f"SM{job.delivery_id}"] * 9 + ["SM0"])
            reports.append(Report(job.delivery_id, news, its, "30003" * (news == Outcome.FAILED)))
        apply_reports(reports)
        yield snapshot()
    lifecycle.cancel(callout)
    while callout.untidy:
        close_unsent(callout)
    yield snapshot()


def snapshot():
    callout = Notification.objects.get(kind="callout")
    columns = [field.attname for field in Delivery._meta.fields if field.name != "id"]
    rows = Counter(callout.deliveries.values_list(*columns))
    people = dict(Recipient.objects.values_list("contact", "outcome"))
    return rows, people, callout.counts, callout.good_attempts, callout.failed_attempts


@pytest.mark.parametrize("seed", range(6))
def test_they_come_to_the_same_as_the_recorder(agency, desk, monkeypatch, seed):
    chance, phones = random.Random(seed), [f"+185955501{n:02}" for n in range(90)]
    for _ in range(35):
        points = {
            "sms": chance.sample(phones, chance.randint(1, 2)),
            "voice": chance.choice(phones),
        }
        make_contact(agency, kind="resident", at=CENTRE, **points)
    desk.send(to={"area": TOWN}, channels=["sms", "voice"])
    monkeypatch.setattr(claim, "BATCH", 14)
    moved, move = Counter(), plain._move

    def counted(callout, contacts, old, new):
        moved[new] += len(contacts)
        move(callout, contacts, old, new)

    monkeypatch.setattr(plain, "_move", counted)
    with transaction.atomic():
        quickly = list(play(seed))
        transaction.set_rollback(True)
    monkeypatch.setattr(plain, "is_plain", lambda callout: False)

    assert quickly == list(play(seed))
    assert moved["delivered"] and moved["failed"]
