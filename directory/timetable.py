"""Recurring background work. Any app adds some by putting @chore functions in its `chores.py`.

The clock runs each chore about every `every` seconds, one run at a time. A chore may be cut
short and run again, so it keeps its own due times in the database.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from django.utils.module_loading import autodiscover_modules

Work = Callable[[], object]


@dataclass(frozen=True)
class Chore:
    work: Work
    every: float
    # Urgent chores have workers of their own, so a long import never delays a weather poll.
    urgent: bool


_chores: dict[str, Chore] = {}


def chore(every: float, urgent: bool = False) -> Callable[[Work], Work]:
    def register(work: Work) -> Work:
        _chores[f"{work.__module__}.{work.__name__}"] = Chore(work, every, urgent)
        return work

    return register


@cache
def all_chores() -> dict[str, Chore]:
    autodiscover_modules("chores")
    return _chores
