from datetime import timedelta

import pytest
from django.utils import timezone

from directory.timetable import Chore
from notifications import rounds


def test_a_chore_runs_once_each_period_never_twice_at_once_and_again_after_a_fault(
    clock, monkeypatch
):
    runs = []

    def work():
        runs.append(timezone.now())
        rounds.run_chore("sweep")  # As a second worker might.
        if len(runs) == 2:
            raise ValueError

    monkeypatch.setattr(rounds, "all_chores", lambda: {"sweep": Chore(work, 60, False)})
    assert rounds.due_chores() == ["sweep"]
    rounds.run_chore("sweep")

    clock.set(runs[0] + timedelta(seconds=59))
    rounds.run_chore("sweep")
    assert (rounds.due_chores(), len(runs)) == ([], 1)

    clock.set(runs[0] + timedelta(seconds=60))
    with pytest.raises(ValueError):
        rounds.run_chore("sweep")
    clock.set(runs[0] + timedelta(seconds=120))
    rounds.run_chore("sweep")
    assert len(runs) == 3
