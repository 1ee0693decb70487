"""Recurring background work. Any app adds some with @scheduled_job.

The clock runs each job about every `every` seconds, one run at a time. A job may be cut short
and run again, so it keeps its own due times in the database.
"""

from collections.abc import Callable
from dataclasses import dataclass

from directory.base.registry import Registry

Work = Callable[[], object]


@dataclass(frozen=True)
class ScheduledJob:
    work: Work
    every: float
    # Urgent jobs have workers of their own, so a long import never delays a weather poll.
    urgent: bool


JOBS = Registry[str, ScheduledJob]("scheduled job")


def scheduled_job(every: float, urgent: bool = False) -> Callable[[Work], Work]:
    def register(work: Work) -> Work:
        JOBS.add(f"{work.__module__}.{work.__name__}", ScheduledJob(work, every, urgent))
        return work

    return register


def all_jobs() -> dict[str, ScheduledJob]:
    return JOBS
