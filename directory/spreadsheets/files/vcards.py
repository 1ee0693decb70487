"""vCard 2.1, 3.0 and 4.0 files as a table, a card to a row.

vobject reads too slowly for a county's list, and stops at the first card that it dislikes.
"""

import quopri
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import IO

from django.core.exceptions import ValidationError

from directory.spreadsheets.files.lists import join_list
from directory.spreadsheets.files.tables import Row, Table, limited
from directory.spreadsheets.files.text import detect_encoding, read_lines

MAX_ADDRESSES = 10
_PROPERTY = re.compile(r'(?:[\w-]++\.)?([\w-]++)((?:;(?:"[^"]*+"|[^:"])*+)?):(.*)', re.DOTALL)
_WHO = ("name", "organization", "title", "notes", "groups", "language")
_POINTS = ("mobile", "phone", "voice", "email")
_WHERE = ("location", "address", "city", "state", "postal code", "coordinates")
_HEADER = [*_WHO, *_POINTS, *(f"{p} {n + 1}" for n in range(MAX_ADDRESSES) for p in _WHERE)]

# Each property's name leads to its parameters, in lower case, and its still escaped value.
Card = dict[str, list[tuple[str, str]]]


def is_vcard(file: IO[bytes]) -> bool:
    file.seek(0)
    start = file.read(400).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n")
    return start.upper().startswith(b"BEGIN:VCARD")


def read_vcards(file: IO[bytes], encoding: str = "") -> Table:
    size = file.seek(0, 2)
    cards = _cards(_unfolded(read_lines(file, encoding or detect_encoding(file))))
    rows = (Row(number, _cells(card)) for number, card in enumerate(cards, 1))
    notes = ["Each card counts as a row. Fax and pager numbers are left out."]
    return Table(_HEADER, limited(rows), lambda: file.tell() / size, notes)


def _unfolded(lines: Iterable[str]) -> Iterator[str]:
    parts, quoted = [""], False
    for raw in lines:
        line = raw.rstrip("\r\n")
        if quoted and parts[-1].endswith("="):
            parts[-1] = parts[-1][:-1]
            parts.append(line)
        elif line[:1] in (" ", "\t"):
            parts.append(line[1:])
        elif line:
            yield "".join(parts)
            parts, quoted = [line], "QUOTED-PRINTABLE" in line.partition(":")[0].upper()
    yield "".join(parts)


def _cards(lines: Iterable[str]) -> Iterator[Card]:
    card: Card | None = None
    number = 0
    for line in lines:
        if not (found := _PROPERTY.match(line.strip())):
            continue
        name, parameters, value = found[1].upper(), found[2].lower(), found[3]
        if name == "BEGIN":
            if card is not None:
                break
            card, number = defaultdict(list), number + 1
        elif name == "END" and card is not None:
            yield card
            card = None
        elif card is not None and name not in ("PHOTO", "LOGO", "SOUND", "KEY"):
            card[name].append((parameters, _decoded(parameters, value, number)))
    if card is not None:
        raise ValidationError(f"Card {number} has no END:VCARD. The file may be cut short.")


def _decoded(parameters: str, value: str, number: int) -> str:
    if "quoted-printable" not in parameters:
        return value
    raw = quopri.decodestring(value.encode())
    charset = re.search(r"charset=([\w-]+)", parameters)
    for encoding in [charset[1]] if charset else ["utf-8", "windows-1252"]:
        try:
            return raw.decode(encoding).replace("\0", "").encode().decode()
        except (LookupError, ValueError):
            continue
    raise ValidationError(f"Card {number} is not in the character set that it names.")


def _text(value: str) -> str:
    return re.sub(r"\\(.)", lambda m: "\n" if m[1] in "nN" else m[1], value).strip()


def _parts(value: str, mark: str, least: int = 0) -> list[str]:
    # The space keeps a final backslash from escaping the last mark.
    found = re.findall(rf"((?:\\.|[^{mark}])*+){mark}", f"{value} {mark}")
    parts = [_text(part) for part in found]
    return parts + [""] * (least - len(parts))


def _first(card: Card, name: str) -> str:
    return card[name][0][1] if card[name] else ""


def _preferred(card: Card, name: str) -> list[tuple[str, str]]:
    return sorted(card[name], key=lambda item: "pref" not in item[0])


def _cells(card: Card) -> list[str]:
    last, first, middle, _, suffix = _parts(_first(card, "N"), ";", 5)[:5]
    points: dict[str, list[str]] = {name: [] for name in _POINTS}
    for parameters, value in _preferred(card, "TEL"):
        if column := _phone_column(parameters):
            points[column].append(_text(value).removeprefix("tel:").replace(";ext=", " x"))
    points["email"] = [_text(value) for _, value in _preferred(card, "EMAIL")]
    groups = [name for _, value in card["CATEGORIES"] for name in _parts(value, ",")]
    cells = [
        _text(_first(card, "FN")) or f"{first} {middle} {last} {suffix}".strip(),
        _parts(_first(card, "ORG"), ";", 1)[0],
        _text(_first(card, "TITLE")),
        _text(_first(card, "NOTE")),
        join_list(groups) + ";" if groups else "",  # The semicolon keeps a name's commas in it.
        _text(_first(card, "LANG")),
        *map(join_list, points.values()),
        *(cell for location in islice(_locations(card), MAX_ADDRESSES + 1) for cell in location),
    ]
    return cells + [""] * (len(_HEADER) - len(cells))


def _phone_column(parameters: str) -> str:
    words = set(re.findall("[a-z]+", parameters))
    if words & {"cell", "mobile", "iphone", "text"} and "fax" not in words:
        return "mobile"
    if words & {"fax", "pager", "textphone"}:
        return ""
    return "voice" if words & {"home", "work"} else "phone"


def _locations(card: Card) -> Iterator[list[str]]:
    position = _text(_first(card, "GEO")).removeprefix("geo:")
    for parameters, value in card["ADR"] or ([("", "")] if position else []):
        box, unit, street, city, state, postal_code = _parts(value, ";", 6)[:6]
        label = next((word.title() for word in ("home", "work") if word in parameters), "")
        own = re.search(r'geo="geo:([^";]+)', parameters)
        address = f"{street or box} {unit}".strip()
        yield [label, address, city, state, postal_code, own[1] if own else position]
        position = ""
