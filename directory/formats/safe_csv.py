"""CSV that a spreadsheet shows as text and never runs."""

import csv
import io
import re
from collections.abc import Iterable, Iterator

_NUMBER = re.compile(r"-\d+(\.\d+)?", re.ASCII)
# The apostrophe is here so that guarding can be undone exactly.
_TRIGGERS = ("=", "+", "-", "@", "\t", "\r", "\n", "'")


def guard(value: object) -> str:
    text = "" if value is None else str(value)
    risky = text.startswith(_TRIGGERS) or text.lstrip().startswith(_TRIGGERS)
    return f"'{text}" if risky and not _NUMBER.fullmatch(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and guard(text[1:]) == text else text


def csv_lines(rows: Iterable[Iterable[object]]) -> Iterator[str]:
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    for row in rows:
        writer.writerow(map(guard, row))
        yield buffer.getvalue()
        buffer.seek(0)
        buffer.truncate()
