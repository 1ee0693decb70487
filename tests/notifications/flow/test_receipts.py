"""A call-out's callbacks: kept before they are answered, and under no lock that it shares."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import OperationalError, connection
from django.test.utils import CaptureQueriesContext

from notifications.models import Notification, Receipt
from notifications.outbox import receipts
from notifications.replies import calls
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


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("fails", [False, True])
def test_receipts_that_come_together_share_a_commit_and_its_fate(monkeypatch, fails):
    groups, keep_all, writing, go_on = [], receipts.keep_all, threading.Event(), threading.Event()

    def slowly(group):
        writing.set()
        assert go_on.wait(30)
        groups.append(len(group))
        if fails and len(group) > 1:
            raise OperationalError("The disk is full.")
        keep_all(group)

    def keep(n):
        try:
            receipts.keep((n, "delivered", "", "", None))
            return Receipt.objects.filter(delivery_id=n).exists()
        finally:
            connection.close()

    monkeypatch.setattr(receipts, "keep_all", slowly)
    with ThreadPoolExecutor(5) as threads:
        first = threads.submit(keep, 0)
        assert writing.wait(30)
        rest = [threads.submit(keep, n) for n in range(1, 5)]
        while len(receipts._waiting) < 4:
            go_on.wait(0.01)
        go_on.set()

    assert groups == [1, 4] and first.result()
    assert all(one.exception() if fails else one.result() for one in rest)
