"""A CAD page as fields. No I/O here."""

import re
from collections.abc import Mapping

from warning.cad.labels import by_labels
from warning.cad.patterns import by_pattern, slots
from warning.cad.usual_labels import LABELS

__all__ = ["FIELDS", "LABELS", "MAX_TEXT", "parse", "parse_layout", "slots"]

FIELDS = ("number", "nature", "address", "city", "place", "text")
MAX_TEXT = 20_000


def parse(
    text: str, pattern: str = "", labels: Mapping[str, list[str]] | None = None
) -> dict[str, str]:
    """By the source's pattern if it fits, or else by labels. Empty if it cannot be understood."""
    text = _plain(text)
    return _whole(by_pattern(text, pattern)) or _whole(by_labels(text, labels or {}))


def parse_layout(text: str, pattern: str, labels: Mapping[str, list[str]]) -> dict[str, str]:
    """Empty unless the page is in this layout: it is one of several, and may be another CAD's."""
    text = _plain(text)
    if pattern:
        return _whole(by_pattern(text, pattern, strict=True))
    own = all(
        any(label.casefold().rstrip(": ") in text.casefold() for label in labels[name])
        for name in ("nature", "address")
        if name in labels
    )
    return _whole(by_labels(text, labels)) if own else {}


def _plain(text: str) -> str:
    return re.sub(r"\r\n?", "\n", text[:MAX_TEXT]).replace("\xa0", " ").strip(" \n\ufeff")


def _whole(fields: dict[str, str]) -> dict[str, str]:
    tidy = {name: " ".join(value.split()) for name, value in fields.items() if value.strip()}
    # Words, or a row of zeros, are no number, and would make the next such call an update.
    if not re.search(r"[1-9]", tidy.get("number", "1")):
        tidy["text"] = f"{tidy.pop('number')} {tidy.get('text', '')}".strip()
    if "nature" not in tidy or "address" not in tidy:
        return {}
    # A labeled page on one line can hold a pattern's separator by chance.
    inner = by_labels(tidy["nature"], {}) if ":" in tidy["nature"] else {}
    return {} if inner.get("nature") and inner.get("address") else tidy
