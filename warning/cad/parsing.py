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
        # Words under "INCIDENT:" are no number, and would make the next such call an update.
        if not re.search(r"\d", tidy.get("number", "0")):
            tidy["text"] = f"{tidy.pop('number')} {tidy.get('text', '')}".strip()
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
    # A message in some other form can hold the pattern's separator by chance.
    if "\n" in fields.get("nature", "").strip():
        return {}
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
    marks, fields, notes = list(label.finditer(text)), dict[str, str](), []
    in_narrative = False
    for mark, following in zip(marks, [*marks[1:], None], strict=False):
        word, end = mark[1] or mark[2], following.start() if following else None
        name, value = meanings.get(word.casefold(), ""), text[mark.end() : end].strip(" \t\n|")
        in_narrative = name == "text" or (in_narrative and (not name or name in fields))
        if name == "text":
            notes.append(value)
        elif in_narrative:
            # A narrative may quote another address, or say "time:", and goes on after it.
            notes.append(text[mark.start() : end])
        else:
            first, _, others = value.partition("\n")
            if name and first:
                fields.setdefault(name, first)
            notes.append(others)  # Lines under labels that we do not know.
    return fields | {"text": " ".join(notes)}
