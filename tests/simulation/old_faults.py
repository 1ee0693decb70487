"""Faults of the first release, put back to show that the simulation can fail."""

from unittest.mock import patch


def _staff_first(budget, rank):
    return budget.lane == "bulk" and budget.pace.pages_waiting_until > budget.now


# What is replaced, by what, and the words by which the rule that it breaks complains.
OLD_FAULTS = {
    "An outage uses up a person's tries": (
        "notifications.outbox.attempts.Attempt._is_routes_fault",
        lambda *_: False,
        "rule 1",
    ),
    "A call-out waits for any message to staff": (
        "notifications.outbox.pace.Budget.yields_to",
        _staff_first,
        "rule 4",
    ),
    "A clock set back stalls sending": (
        "notifications.outbox.claim.step_back",
        lambda *_: None,
        "rule 6",
    ),
}


def put_back(fault):
    return patch(*OLD_FAULTS[fault][:2])
