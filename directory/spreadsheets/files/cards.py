"""The cards and properties of a vCard file. Damage stays within its own property or card.

vobject reads too slowly for a county's list, and stops at the first card that it dislikes.
"""

import codecs
import quopri
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import IO

from django.core.exceptions import ValidationError

from directory.spreadsheets.files.text import LOST, MAX_LINE, is_western, open_text

USED = {"FN", "N", "ORG", "TITLE", "NOTE", "CATEGORIES", "LANG", "TEL", "EMAIL", "ADR", "GEO"}
MAX_PROPERTIES = 1000
_PROPERTY = re.compile(r'(?:[\w-]++\.)?([\w-]++)((?:;(?:"[^"]*+"|[^:"])*+)?):(.*)', re.DOTALL)
_STARTS_PROPERTY = re.compile(rf"(\w+\.)?(BEGIN|END|VERSION|PHOTO|{'|'.join(USED)})[;:]")
_BEGIN_WITHIN = re.compile(r"(?<=\S)(?<!AGENT:)(?=BEGIN:VCARD\s*$)")
_BASE64 = re.compile(r"[A-Za-z\d+/=\s]*+")
# The start of a UTF-8 character that Windows-1252 text is unlikely to end with.
_CUT = re.compile(rb"([\xc2-\xc5\xe2\xf0]|[\xe0-\xf4][\x80-\xbf]{1,2})(;|$)")


@dataclass
class Card:
    # Each property's name leads to its parameters, in lower case, and its still escaped value.
    properties: dict[str, list[tuple[str, str]]] = field(default_factory=lambda: defaultdict(list))
    damage: list[str] = field(default_factory=list)

    def __getitem__(self, name: str) -> list[tuple[str, str]]:
        return self.properties[name]

    def note(self, damage: str) -> None:
        if len(self.damage) < 10:
            self.damage.append(damage)


def read_cards(file: IO[bytes], encoding: str) -> Iterator[Card]:
    """Without an encoding, each property is read in the one that it names or seems to have."""
    card: Card | None = None
    name, nested = "", False
    for line, whole in _unfolded(_lines(file, encoding)):
        if not (found := _PROPERTY.match(line)):
            if card and not (name not in USED and _BASE64.fullmatch(line)):
                card.note(f"“{_decoded('', line[:60])}” is not a property of a card.")
            continue
        after_agent = name == "AGENT"
        name, parameters, value = found[1].upper(), _decoded("", found[2]).lower(), found[3]
        if nested or (name == "BEGIN" and after_agent):  # Somebody's assistant.
            nested = name != "END"
            if card and name in ("FN", "N"):
                card.note(f"The card within it, of “{_decoded(parameters, value)}”, was left out.")
        elif name == "END":
            yield from [card] if card else []
            card = None
        elif name == "BEGIN" or name == "VERSION" or name in USED:
            value = _decoded(parameters, value)
            if card and (name == "BEGIN" or _is_anothers(card, name, parameters, value)):
                yield _unended(card)
                card = None
            if not card:
                card = Card(damage=[] if name == "BEGIN" else ["The card has no BEGIN:VCARD."])
            if len(card[name]) < MAX_PROPERTIES:
                # A phone number shows by its length whether it is whole, unless it is foreign.
                sure = whole or (name == "TEL" and not re.search(r"\+ ?[2-9]", value))
                card[name].append((parameters, value if sure else value + LOST))
    if card:
        yield _unended(card)


def _unended(card: Card) -> Card:
    card.damage.append("The card has no END:VCARD, and may be cut short.")
    return card


def _is_anothers(card: Card, name: str, parameters: str, value: str) -> bool:
    """Where the lines between two cards are lost, one person must not get another's numbers."""
    if name not in ("VERSION", "N", "FN") or not card[name] or not (card["TEL"] or card["EMAIL"]):
        return False
    translated = "altid" in parameters or "language" in parameters
    return name == "VERSION" or not (translated or value == card[name][0][1])


def _lines(file: IO[bytes], encoding: str) -> Iterator[str]:
    # Bytes that are not UTF-8 wait as surrogates: a line may be folded within a character.
    text = open_text(file, encoding or "utf-8", "replace" if encoding else "surrogateescape")
    try:
        while line := text.readline(MAX_LINE):
            rest = line
            while len(rest) == MAX_LINE and rest[-1] not in "\r\n":
                rest = text.readline(MAX_LINE)
            line = line.replace("\ufeff", "").replace("\0", LOST).lstrip("\x1a")
            yield from _BEGIN_WITHIN.split(line) if "BEGIN:" in line[1:] else [line]
    except UnicodeError:
        raise ValidationError(f"The file is not in {encoding}.") from None
    finally:
        if not file.closed:
            text.detach()


def _unfolded(lines: Iterable[str]) -> Iterator[tuple[str, bool]]:
    """Each line, and whether it was ended rather than cut off."""
    parts, quoted, whole, size = [""], False, True, 0
    for raw in lines:
        if not (line := raw.rstrip("\r\n")):
            if quoted:
                parts[-1] = parts[-1].removesuffix("=")
            continue
        soft_break = quoted and parts[-1].rstrip().endswith("=")
        if line[0] in " \t" or (soft_break and not _STARTS_PROPERTY.match(line)):
            if size < MAX_LINE:
                parts[-1] = parts[-1].rstrip()[:-1] if soft_break else parts[-1]
                parts.append(line if soft_break else line[1:])
            size += len(line)
        else:
            yield "".join(parts).strip(), whole
            parts, size = [line], len(line)
            quoted = "QUOTED-PRINTABLE" in line.partition(":")[0].upper()
        whole = line != raw and size < MAX_LINE
    yield "".join(parts).strip(), whole


def _decoded(parameters: str, value: str) -> str:
    quoted = "quoted-printable" in parameters
    if not quoted and not re.search("[\udc80-\udcff]", value):
        return value
    raw, end = value.encode(errors="surrogateescape"), ""
    if quoted:
        raw, cut = re.subn(rb"=[0-9A-F]?$", b"", raw)
        raw, end = quopri.decodestring(raw).replace(b"\0", b""), LOST * cut
    with suppress(LookupError, ValueError):
        if charset := re.search(r'charset="?([\w-]+)', parameters):
            name = codecs.lookup(charset[1]).name
            return raw.decode(name, "replace").replace("\0", "").encode().decode() + end
    text = raw.decode(errors="replace")
    if LOST in text and is_western(raw) and not _CUT.search(raw):
        text = raw.decode("windows-1252", "replace")
    return text + end
