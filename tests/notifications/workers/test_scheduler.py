from datetime import timedelta

import pytest
from django.utils import timezone

from directory.base.scheduled_jobs import ScheduledJob
from notifications.workers import scheduler


def test_a_job_runs_once_each_period_never_twice_at_once_and_again_after_a_fault(
    clock, monkeypatch
):
    runs = []

    def work():
        runs.append(timezone.now())
        scheduler.run_job("sweep")  # As a second worker might.
        if len(runs) == 2:
            raise ValueError

    monkeypatch.setattr(scheduler, "all_jobs", lambda: {"sweep": ScheduledJob(work, 60, False)})
    assert scheduler.due_jobs() == ["sweep"]
    scheduler.run_job("sweep")

    clock.set(runs[0] + timedelta(seconds=59))
    scheduler.run_job("sweep")
    assert (scheduler.due_jobs(), len(runs)) == ([], 1)

    clock.set(runs[0] + timedelta(seconds=60))
    with pytest.raises(ValueError):
        scheduler.run_job("sweep")
    clock.set(runs[0] + timedelta(seconds=120))
    scheduler.run_job("sweep")
    assert len(runs) == 3
