"""A file's components, with their values still as text.

icalendar's own `Calendar.from_ical` is not used: it keeps custom time zones in one cache for the
whole process, so one agency's "Customized Time Zone" would become every agency's.
"""

import codecs
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from django.core.exceptions import ValidationError
from icalendar.parser import Contentline

MAX_BYTES = 5 * 2**20
MAX_LINES = 200_000
TOO_BIG = f"A calendar may be at most {MAX_BYTES // 2**20} MB and {MAX_LINES:,} lines."

_LINE = re.compile(r"([A-Za-z0-9_.-]+)\s*[:;]")
# A Latin letter, a mark, an emoji, or two letters of another script. Windows-1252's “É’” is none.
_SURELY_UTF8 = re.compile(
    rb"[\xc2-\xc5][\x80-\xbf]|[\xe1\xe2\xf0][\x80-\xbf]{2}|(?:[\xc6-\xef][\x80-\xbf]{1,2}){2}"
)
_USED = re.compile(
    r"BEGIN|END|METHOD|UID|SEQUENCE|STATUS|SUMMARY|DESCRIPTION|ATTENDEE|ORGANIZER|DTSTART|DTEND"
    r"|DURATION|(R|EX)(RULE|DATE)|RECURRENCE-ID|TZ(ID|OFFSET.*)|X-WR-TIMEZONE|X-.*-ALLDAYEVENT",
    re.IGNORECASE,
)


class Property(NamedTuple):
    value: str
    parameters: dict[str, str]


@dataclass
class Component:
    name: str
    properties: dict[str, list[Property]] = field(default_factory=dict)
    children: list["Component"] = field(default_factory=list)

    def all(self, name: str) -> list[Property]:
        return self.properties.get(name, [])

    def first(self, name: str) -> Property | None:
        return next(iter(self.all(name)), None)

    def text(self, name: str) -> str:
        found = self.first(name)
        return found.value if found else ""

    def named(self, name: str) -> list["Component"]:
        return [child for child in self.children if child.name == name]


def decode(data: bytes) -> str:
    if len(data) > MAX_BYTES:
        raise ValidationError(TOO_BIG)
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        data = data.decode("utf-32", "replace").encode()
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", "replace").encode()
    elif b"\0" in data[:2]:
        data = data.decode("utf-16-le" if data[0] else "utf-16-be", "replace").encode()
    # Unfold first: a fold may fall inside a character.
    data = re.sub(rb"\n[ \t]", b"", re.sub(rb"\r{1,2}\n?", b"\n", data.replace(b"\0", b"")))
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        data = data.removeprefix(codecs.BOM_UTF8)
    if not _SURELY_UTF8.search(data):
        return data.decode("cp1252", "replace")
    # A byte pasted in from elsewhere must not garble everyone else's name.
    return re.sub(
        "[\udc80-\udcff]+",
        lambda stray: stray[0].encode(errors="surrogateescape").decode("cp1252", "replace"),
        data.decode(errors="surrogateescape"),
    )


def read_calendars(text: str) -> list[Component]:
    lines = [line for raw in text.split("\n") if (line := raw.strip(" \t\ufeff\x1a"))]
    if len(lines) > MAX_LINES:
        raise ValidationError(TOO_BIG)
    if not any(line.upper() == "BEGIN:VCALENDAR" for line in lines):
        raise ValidationError(_not_a_calendar(text))
    opened = [Component("")]
    for line in lines:
        start = _LINE.match(line)
        if start and _USED.fullmatch(start[1]):
            _add(opened, line)
    if len(opened) > 1:
        raise ValidationError(f"The calendar is cut short: it has no END:{opened[-1].name[:20]}.")
    if opened[0].named("VEVENT"):
        raise ValidationError("An event stands outside BEGIN:VCALENDAR and END:VCALENDAR.")
    return opened[0].named("VCALENDAR")


def _add(opened: list[Component], line: str) -> None:
    try:
        name, parameters, value = Contentline(line).parts()
    except ValueError:
        raise ValidationError(f"This line cannot be read: {line[:100]}") from None
    name, value = name.upper(), value.strip()
    if name == "BEGIN":
        opened[-1].children.append(child := Component(value.upper()))
        opened.append(child)
    elif name == "END":
        if len(opened) == 1 or opened.pop().name != value.upper():
            raise ValidationError(f"{line[:40]} does not close what was begun before it.")
    elif value:
        # An unquoted comma, as in a zone's list of cities, is parsed as a list.
        texts = {k: v if isinstance(v, str) else ",".join(v) for k, v in parameters.items()}
        opened[-1].properties.setdefault(name, []).append(Property(value, texts))


def _not_a_calendar(text: str) -> str:
    if not text.strip():
        return "The calendar is an empty file."
    if text.startswith("PK"):
        return "This is a zip archive. Unpack it, and use the .ics file inside."
    if text.lstrip().startswith("<"):
        return "This is a web page, not a calendar. Use the iCal (.ics) address or file."
    return "This is not an iCalendar (.ics) file: it has no BEGIN:VCALENDAR."
