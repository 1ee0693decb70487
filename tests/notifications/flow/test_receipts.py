"""A call-out's callbacks: kept before they are answered, and under no lock that it shares."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from notifications.channels.provider import CallEvent
from notifications.channels.reports import Outcome, Report
from notifications.models import Delivery, Notification
from notifications.replies import calls
from notifications.webhooks.door import Turn, answer_all
from tests.support.factories import make_contact
from tests.support.town import TOWN, residents


@pytest.mark.outbox_only
@pytest.mark.parametrize(("key", "confirmed", "counts"), [("1", 1, [1, 0]), ("0", 0, [0, 0])])
def test_a_calls_script_and_keys_neither_lock_nor_change_the_call_out(
    agency, desk, sandbox, clock, monkeypatch, key, confirmed, counts
):
    residents(agency, 1)
    choices = [{"text": "Safe"}, {"text": "Need a ride"}]
    callout = desk.send(to={"area": TOWN}, channels=["voice"], choices=choices)
    clock.settle()
    row, sid = Notification.objects.get().deliveries.get(), sandbox.calls[0].sid

    with monkeypatch.context() as patch, CaptureQueriesContext(connection) as asked:
        patch.setattr(Notification, "lock", lambda *_: pytest.fail("It took the lock."))
        assert "Hazmat" in str(calls.answered(row, sid, "human"))
        for pressed in ("9", key):
            calls.heard(row, sid, "human")
            calls.pressed(row, sid, pressed)

    assert not [one for one in asked if "UPDATE" in one["sql"]]
    assert (callout.counts["reached"], callout.counts["confirmed"]) == (1, confirmed)
    assert [choice["count"] for choice in callout.choices] == counts


@pytest.mark.outbox_only
def test_a_group_of_callbacks_takes_three_statements_however_large(agency, desk, sandbox, clock):
    residents(agency, 8)
    callout = desk.send(to={"area": TOWN}, channels=["voice"])
    page = desk.page(make_contact(agency), channels=["voice"])
    clock.settle()
    rows = Delivery.objects.filter(notification=callout.id).order_by("pk")
    turns = [
        Turn(step, row.pk, CallEvent(row.provider_id, "human", "1"))
        for row in rows
        for step in ("call", "heard", "key")
    ]
    ends = [Report(row.pk, Outcome.CALL_ENDED, row.provider_id) for row in rows]
    theirs = Delivery.objects.filter(notification=page.id).first().pk
    strangers = [Turn("call", pk, CallEvent("CA1", "human", "")) for pk in (theirs, 10**12)]

    with CaptureQueriesContext(connection) as asked:
        answers = answer_all([*turns, *ends, *strangers])

    assert len(asked) == 3
    assert "Hazmat spill" in answers[0] and f"/heard/{rows[7].pk}/human/" in answers[21]
    assert answers[24:] == [204] * 8 + [None] * 2
    assert (callout.state, callout.counts["confirmed"]) == ("completed", 8)
