"""Keeping a call-out's receipts until a worker folds them in."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from directory.base.bulk import insert_rows
from notifications.channels.reports import Report
from notifications.models import Receipt

COLUMNS = ("delivery_id", "news", "provider_id", "error", "choice")

_group: ContextVar[list[tuple[object, ...]] | None] = ContextVar("receipts", default=None)


def keep(report: Report, choice: int | None = None) -> None:
    """`choice` is any numbered answer that came with it."""
    row = (report.delivery_id, str(report.outcome), report.provider_id, report.error, choice)
    if (group := _group.get()) is None:
        insert_rows(Receipt, COLUMNS, [row])
    else:
        group.append(row)


@contextmanager
def kept_together() -> Iterator[None]:
    """Those kept inside share one statement at its end. Answer for none of them before that."""
    group: list[tuple[object, ...]] = []
    token = _group.set(group)
    try:
        yield
    finally:
        _group.reset(token)
    if group:
        insert_rows(Receipt, COLUMNS, group)
