"""vCard 2.1, 3.0 and 4.0 files as a table, a card to a row."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import IO

from django.core.exceptions import ValidationError

from directory.spreadsheets.files.archives import (
    GZIP_MARK,
    SURELY_A_TABLE,
    ZIP_MARKS,
    Archive,
    gunzip,
    several_lists,
    starts_with,
)
from directory.spreadsheets.files.cards import USED, Card, read_cards
from directory.spreadsheets.files.lists import join_list
from directory.spreadsheets.files.tables import MAX_BYTES, Row, Table, check_size, limited
from directory.spreadsheets.files.text import LOST, detect_encoding, opening

MAX_ADDRESSES = 10
_WHO = ("name", "organization", "title", "notes", "groups", "language")
_POINTS = ("mobile", "phone", "voice", "email")
_WHERE = ("location", "address", "city", "state", "postal code", "coordinates")
_HEADER = [*_WHO, *_POINTS, *(f"{p} {n + 1}" for n in range(MAX_ADDRESSES) for p in _WHERE)]
# A first card, or the end of one whose start is damaged. A table has delimiters before that.
_START = re.compile(rb"BEGIN:VCARD|[^,\t|\r\n]*[\r\n](.*[\r\n])?END:VCARD\s", re.I | re.DOTALL)


def is_vcard(file: IO[bytes]) -> bool:
    return not starts_with(file, ZIP_MARKS) and bool(_START.match(opening(file)))


def find_vcards(file: IO[bytes], wanted: str = "") -> IO[bytes] | None:
    """The file's cards, if it has any. A zip may hold a file for each person."""
    if starts_with(file, GZIP_MARK) and is_vcard(gunzip(file, 0)):
        file = gunzip(file, MAX_BYTES)
    elif starts_with(file, ZIP_MARKS):
        archive = Archive(file)
        names = archive.files(wanted)
        cards = [name for name in names if name.lower().endswith((".vcf", ".vcard"))]
        if not cards:
            return None
        if tables := list(filter(SURELY_A_TABLE.search, names)):
            raise several_lists(tables + cards)
        check_size(sum(archive.members[name].file_size for name in cards))
        return archive.unpack(cards)
    check_size(file.seek(0, 2))
    return file if is_vcard(file) else None


def read_vcards(file: IO[bytes], encoding: str = "") -> Table:
    size, damage = file.seek(0, 2), {}
    with suppress(ValidationError):
        if not encoding and (found := detect_encoding(file)).startswith(("utf-16", "utf-32")):
            encoding = found

    def rows() -> Iterator[Row]:
        for number, card in enumerate(read_cards(file, encoding), 1):
            _drop_damaged(card)
            if card.damage:
                damage[number] = card.damage
            yield Row(number, _cells(card))

    notes = ["Each card counts as a row. Fax and pager numbers are left out."]
    return Table(_HEADER, limited(rows()), lambda: file.tell() / size, notes, damage)


def _drop_damaged(card: Card) -> None:
    """What is left of an address, or of the only name, goes on to be judged cell by cell."""
    named = any(value.strip("; ") and LOST not in value for _, value in card["FN"] + card["N"])
    for name in sorted(USED.intersection(card.properties) - {"ADR"}):
        for parameters, value in card[name][:] if named or name not in ("FN", "N") else ():
            if LOST in value:
                card[name].remove((parameters, value))
                card.note(f"Its {name}, “{_text(value)[:60]}”, is damaged and was left out.")
    if len(card["ADR"]) > MAX_ADDRESSES:
        card.note(f"Only its first {MAX_ADDRESSES} addresses were read.")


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
        *(cell for location in islice(_locations(card), MAX_ADDRESSES) for cell in location),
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
