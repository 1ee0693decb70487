"""Fields in a fixed order. Patterns are plain text, so none can hang the server. No I/O here."""

import re
from itertools import groupby

_SLOT = re.compile(r"\{(\w*)\}")
_NEEDED = ("nature", "address", "number")


def slots(pattern: str) -> list[str]:
    return _SLOT.findall(pattern)


def by_pattern(text: str, pattern: str, strict: bool = False) -> dict[str, str]:
    """Like `{number}:CAD:{nature};{address};{};{text}`. The end may be cut off.

    A strict reading must get as far as the nature, the address and the number.
    """
    opening, *parts = _SLOT.split(pattern.replace("\r\n", "\n").strip())
    if not parts or not (start := _literal(opening).search(text)):
        return {}
    names, endings = parts[::2], parts[1::2]
    read: list[tuple[str, str]] = []
    rest, from_narrative = text[start.end() :], ""
    for name, ending in zip(names, endings, strict=True):
        from_narrative = from_narrative or (rest if name == "text" else "")
        end = _literal(ending).search(rest) if ending else None
        read.append((name, rest[: end.start()] if end else rest))
        if end is None:
            break
        rest = rest[end.end() :]
    if strict and any(name in names and names.index(name) >= len(read) for name in _NEEDED):
        return {}
    # A message in some other form can hold the pattern's separator by chance.
    if any(name == "nature" and "\n" in value.strip() for name, value in read):
        return {}
    if "text" in names[:-1] and len(read) == len(names):
        at = names.index("text")
        if _literal(endings[at]).search(read[-1][1]) and endings[at].strip():
            # The narrative held the separator, so its end has slid into the fields after it.
            early = {name for name, value in read[:at] if value.strip()} | {"text"}
            late = [(name, value) for name, value in read[at:] if name not in early]
            read = [*read[:at], ("text", from_narrative.strip(endings[at])), *late]
    return _joined(read)


def _literal(text: str) -> re.Pattern[str]:
    """Mail programs wrap a long line at any of its spaces."""
    return re.compile(r"\s".join(map(re.escape, text.split(" "))))


def _joined(read: list[tuple[str, str]]) -> dict[str, str]:
    """Slots of one name side by side are one value. A later run of addresses is a cross street."""
    runs: dict[str, list[str]] = {}
    for name, run in groupby(read, key=lambda slot: slot[0]):
        if name and (value := " ".join(word for _, part in run for word in part.split())):
            runs.setdefault(name, []).append(value)
    fields = {name: " ".join(dict.fromkeys(values)) for name, values in runs.items()}
    fields |= {name: runs[name][0] for name in ("number", "city") if name in runs}
    first, *others = dict.fromkeys(runs.get("address", [""]))
    if others and re.match(r"\d+[A-Za-z]?\b", first):
        notes = f"{fields.get('text', '')} Cross street: {' & '.join(others)}"
        return fields | {"address": first, "text": notes}
    return fields | {"address": " & ".join([first, *others])}
