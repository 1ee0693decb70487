"""A CAD page as fields. Patterns are plain text, so none can hang the server. No I/O here."""

import re
from collections.abc import Mapping

FIELDS = ("number", "nature", "address", "city", "place", "text")
MAX_TEXT = 20_000
# Labels that CAD systems are known to use. Those under "" only end the field before them.
LABELS = {
    "number": ["ID", "INCIDENT", "CAD Incident", "Inc #", "Incident #", "Incident Number", "CFS"],
    "nature": ["CALL", "Nature", "TYP", "Event Code", "Inc Type", "Call Type"],
    "address": ["ADDR", "Address", "AD", "Location"],
    "city": ["CITY", "Community"],
    "place": ["PLACE", "LOC", "Common Name"],
    "text": ["INFO", "Comments", "CMT1", "CMT2", "Narrative", "Inc Desc", "Remarks"],
    "": [
        "PRI",
        "PRIORITY",
        "DATE",
        "TIME",
        "MAP",
        "UNIT",
        "UNTS",
        "REPORTED",
        "Type",
        "Zone",
        "Responding Units",
        "Cross Street",
        "Cross Streets",
        "Cross Strs",
        "XST",
        "Status",
    ],
}
_SLOT = re.compile(r"\{(\w*)\}")


def parse(
    text: str, pattern: str = "", labels: Mapping[str, list[str]] | None = None
) -> dict[str, str]:
    """By the source's pattern if it fits, or else by labels. Empty if it cannot be understood."""
    text = text[:MAX_TEXT].replace("\r\n", "\n").strip()
    for fields in (_by_pattern(text, pattern), _by_labels(text, labels or {})):
        tidy = {name: " ".join(value.split()) for name, value in fields.items() if value.strip()}
        if "nature" in tidy and "address" in tidy:
            return tidy
    return {}


def slots(pattern: str) -> list[str]:
    return _SLOT.findall(pattern)


def _by_pattern(text: str, pattern: str) -> dict[str, str]:
    """Like `{number}:CAD:{nature};{address};{};{text}`. The end may be cut off."""
    opening, *parts = _SLOT.split(pattern.replace("\r\n", "\n").strip())
    if not parts or opening not in text:
        return {}
    rest, fields = text.partition(opening)[2] if opening else text, {}
    for name, ending in zip(parts[::2], parts[1::2], strict=True):
        fields[name], _, rest = rest.partition(ending) if ending else (rest, "", "")
    return {name: value for name, value in fields.items() if name}


def _by_labels(text: str, extra: Mapping[str, list[str]]) -> dict[str, str]:
    meanings = {
        label.casefold().rstrip(": "): name
        for table in (LABELS, extra)
        for name, found in table.items()
        for label in found
    }
    any_label = "|".join(map(re.escape, sorted(meanings, key=len, reverse=True)))
    # In a table's row, a label may have a cell of its own and no colon.
    label = re.compile(rf"(?<!\S)({any_label}) ?:|^({any_label})(?=\t| \| |$)", re.I | re.M)
    marks, fields = list(label.finditer(text)), dict[str, str]()
    for mark, following in zip(marks, [*marks[1:], None], strict=False):
        name = meanings.get((mark[1] or mark[2]).casefold(), "")
        value = text[mark.end() : following.start() if following else None].strip(" \t\n|")
        if name == "text":
            fields[name] = f"{fields.get(name, '')} {value}"
        elif name and not fields.get(name):
            # The first wins, since a narrative may quote another address.
            fields[name] = value.partition("\n")[0]
    return fields
