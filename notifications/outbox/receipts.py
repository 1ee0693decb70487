"""Keeping a call-out's receipts until a worker folds them in. Many share each commit."""

import threading
from collections.abc import Sequence
from concurrent.futures import Future

from django.db import connection

from directory.base.bulk import insert_rows
from notifications.models import Receipt

COLUMNS = ("delivery_id", "news", "provider_id", "error", "choice")
# A report, and any numbered answer that came with it.
Kept = tuple[int, str, str, str, int | None]

_writing = threading.Lock()
_waiting: list[tuple[Kept, Future[None]]] = []


def keep_all(receipts: Sequence[Kept]) -> None:
    insert_rows(Receipt, COLUMNS, receipts)


def keep(receipt: Kept) -> None:
    """Returns once it is committed. One thread writes for all that came while the last did."""
    if connection.in_atomic_block:
        keep_all([receipt])
        return
    _waiting.append((receipt, mine := Future[None]()))
    with _writing:
        if not mine.done():
            group = _waiting[:]
            del _waiting[: len(group)]
            try:
                keep_all([one for one, _ in group])
            except BaseException as error:
                for _, theirs in group:
                    theirs.set_exception(error)
            else:
                for _, theirs in group:
                    theirs.set_result(None)
    mine.result()
