"""Cutting a large write into turns, each as long as a page can afford to wait on this machine."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from django.db.models import QuerySet

from directory.base.turns import in_turn

Item = TypeVar("Item")

# On its way out a page writes several times, and each time it may wait for one turn.
TURN_SECONDS = 0.025


class Pace:
    """`size` is how much the next turn should take on, judging by the last."""

    def __init__(self, first: int = 20, most: int = 900) -> None:
        self.size, self._least, self._most = first, max(1, first // 4), most

    @contextmanager
    def turn(self) -> Iterator[None]:
        with in_turn():
            began = time.monotonic()
            yield
        share = TURN_SECONDS / max(time.monotonic() - began, 1e-6)
        # Slower to grow than to shrink, since the next rows may be harder.
        wanted = round(self.size * min(max(share, 0.5), 1.5))
        self.size = min(max(wanted, self._least), self._most)

    def write(self, items: Sequence[Item], write: Callable[[Sequence[Item]], object]) -> None:
        done = 0
        while some := items[done : done + self.size]:
            with self.turn():
                write(some)
            done += len(some)


def change_in_turns(rows: QuerySet[Any], change: Callable[[QuerySet[Any]], object]) -> None:
    """Each turn is given some of the rows, less any that have stopped matching since."""
    pace, ids = Pace(), rows.order_by("pk").values_list("pk", flat=True)
    found = list(ids[:50_000])
    while found:
        pace.write(found, lambda some: change(rows.filter(pk__in=some)))
        found = list(ids.filter(pk__gt=found[-1])[:50_000]) if len(found) == 50_000 else []


def delete_in_turns(rows: QuerySet[Any]) -> None:
    """A row goes in one turn with all that depends on it, so delete any large such set first."""
    change_in_turns(rows, lambda some: some.delete())
