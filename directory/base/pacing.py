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
    def turn(self, amount: int) -> Iterator[None]:
        with in_turn():
            began = time.monotonic()
            yield
        fits = amount * TURN_SECONDS / max(time.monotonic() - began, 1e-6)
        # By degrees, since the next rows may be harder, and one slow turn may be chance.
        wanted = round(min(max(fits, self.size / 2), self.size * 1.5))
        self.size = min(max(wanted, self._least), self._most)

    def write(self, items: Sequence[Item], write: Callable[[Sequence[Item]], object]) -> None:
        done = 0
        while some := items[done : done + self.size]:
            with self.turn(len(some)):
                write(some)
            done += len(some)


def delete_in_turns(rows: QuerySet[Any]) -> None:
    """A row goes in one turn with all that depends on it, so delete any large such set first."""
    # By id alone: given another condition, SQLite may read a whole index under the lock.
    pace, table = Pace(), rows.model._base_manager
    while ids := list(rows.order_by().values_list("pk", flat=True)[:5000]):
        pace.write(ids, lambda some: table.filter(pk__in=some).delete())
