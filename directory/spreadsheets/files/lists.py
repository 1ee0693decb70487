"""Several values in one cell."""

import re
from collections.abc import Iterable

_SPECIAL = re.compile(r"[\\;|\r\n]|:(?=:)")
_ITEM = re.compile(r"(?:\\.|(?!:::)[^;|\r\n])+|:::", re.DOTALL)
_ESCAPED = re.compile(r"\\(.)", re.DOTALL)


def join_list(items: Iterable[str]) -> str:
    return "; ".join(_SPECIAL.sub(r"\\\g<0>", item.strip()) for item in items)


def split_list(cell: str) -> list[str]:
    """Semicolons, bars, line breaks and Google's ::: all part values; a backslash keeps one."""
    if not _SPECIAL.search(cell):
        return [cell] if cell else []
    items = (item.strip() for item in _ITEM.findall(cell) if item != ":::")
    return [_ESCAPED.sub(r"\1", item) for item in items if item]
