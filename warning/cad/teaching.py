"""From a pasted page whose parts an admin has marked, to a layout. No I/O here."""

import re
from dataclasses import dataclass

from django.core.exceptions import ValidationError

from warning.cad.labels import meaning_of

SEPARATORS = {
    ";": "semicolon",
    "|": "bar",
    "\t": "tab",
    "*": "asterisk",
    "~": "tilde",
    "^": "caret",
    ",": "comma",
    "/": "slash",
    " - ": "dash",
    ":": "colon",
    "  ": "two spaces",
}
MAX_PAGE = 5_000
MAX_PARTS = 100
_WORD = r"[A-Za-z][A-Za-z_/#.']{0,24}\d?"
_LEADING_LABEL = re.compile(rf"\s*({_WORD}(?: (?:{_WORD}|#)){{0,3}}) ?[:=]")
_INNER_LABEL = re.compile(rf"(?<= ){_WORD}(?: #)? ?[:=](?!\d\d\b(?!-))")


@dataclass
class Part:
    before: str  # The separator and label that lead up to it, as the page has them.
    label: str
    value: str


def likely_separators(page: str) -> list[str]:
    """A page with a label on most lines needs none."""
    lines = [line for line in page.split("\n") if line.strip()]
    labeled = sum(bool(_LEADING_LABEL.match(line)) for line in lines)
    if labeled > 1 or len(lines) > 3:
        return ["\t"] if "\t" in page else []
    strong = max(";|\t*~^", key=page.count)
    if page.count(strong) > 1:
        # As in 4127:CAD:FIRE;12 OAK ST.
        return [strong, ":"] if re.match(r"\d+:[A-Za-z]", page) else [strong]
    weak = [one for one in (" - ", "/", ",", "  ") if page.count(one) > 1]
    return [] if labeled else weak[:1]


def split(page: str, separators: list[str]) -> list[Part]:
    if len(page) > MAX_PAGE:
        raise ValidationError(f"Paste at most {MAX_PAGE:,} characters. Shorten the narrative.")
    between = [r"\n+", *(_between(page, one) for one in SEPARATORS if one in separators)]
    first, *rest = re.split(f"({'|'.join(between)})", page)
    parts = [
        part
        for before, piece in zip(["", *rest[::2]], [first, *rest[1::2]], strict=True)
        for part in _labeled(before, piece)
    ]
    if len(parts) > MAX_PARTS:
        raise ValidationError(f"That makes over {MAX_PARTS} parts. Choose fewer separators.")
    return parts


def _between(page: str, separator: str) -> str:
    """If it always has a space before it, then "w/o" and "1,200" are not split."""
    if separator == "  ":
        return " {2,}"
    spaced = page.count(f" {separator}") * 2 > page.count(separator)
    return re.escape(f" {separator}" if spaced else separator)


def _labeled(before: str, piece: str) -> list[Part]:
    if not (lead := _LEADING_LABEL.match(piece)):
        return [Part(before, "", piece.strip())]
    marks = [(0, lead.end())]
    for mark in _INNER_LABEL.finditer(piece, lead.end()):
        marks.append((_label_start(piece, marks[-1][1], mark), mark.end()))
    ends = [start for start, _ in marks[1:]] + [len(piece)]
    return [
        Part(
            (" " if start else before) + piece[start:end],
            piece[start:end].strip(" :="),
            piece[end:stop].strip(),
        )
        for (start, end), stop in zip(marks, ends, strict=True)
    ]


def _label_start(piece: str, value_start: int, mark: re.Match[str]) -> int:
    """In `FIRE Scene Addr:` the label has two words, since only they are not in capitals."""
    if earlier := re.search(rf"(?<= )({_WORD}) $", piece[value_start : mark.start()]):
        value = piece[value_start : value_start + earlier.start()]
        known = meaning_of(f"{earlier[1]} {mark[0].strip(':=')}") is not None
        if known or (earlier[1].istitle() and value.strip() and value == value.upper()):
            return value_start + earlier.start()
    return mark.start()


def guess(parts: list[Part]) -> list[str]:
    """A first marking, for the admin to correct."""
    marks = [meaning_of(part.label) or _by_shape(part.value) for part in parts]
    if "text" not in marks:
        longest = max(range(len(parts)), key=lambda n: 0 if marks[n] else len(parts[n].value))
        marks[longest] = marks[longest] or "text"
    return ["address" if mark == "house" else mark for mark in marks]


def _by_shape(value: str) -> str:
    if re.fullmatch(r"[A-Z]{0,3}\d{2,4}-?[A-Z]?\d{4,}", value):
        return "number"
    return "address" if re.fullmatch(r"\d+( [A-Z]\w*){2,5}", value) else ""


def layout_of(parts: list[Part], marks: list[str]) -> tuple[str, dict[str, list[str]]]:
    """A pattern, or labels. Labels are better, since they hold when a field is left out."""
    if not {"nature", "address"} <= set(marks):
        raise ValidationError("Mark the nature and the address.")
    marked = list(zip(parts, marks, strict=True))
    needed = [part for part, mark in marked if mark not in ("", "text")]
    addresses = [part for part, mark in marked if mark == "address"]
    if all(part.label for part in needed) and len(addresses) <= 2:
        labels: dict[str, list[str]] = {}
        for part, mark in marked:
            house = mark == "address" and len(addresses) == 2 and part.value.isdecimal()
            if part.label:
                labels.setdefault("house" if house else mark, []).append(part.label)
        return "", labels
    # A narrative that was split at its own punctuation is one field.
    slots = [
        f"{part.before}{{{mark}}}"
        for n, (part, mark) in enumerate(marked)
        if not (n and mark == marks[n - 1] == "text")
    ]
    return "".join(slots), {}
