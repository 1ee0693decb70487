"""The phone numbers and email addresses in a row."""

import re
from contextlib import suppress
from decimal import Decimal

import phonenumbers
from django.core.exceptions import ValidationError

from directory.formats.addresses import read_address, read_email, read_phone
from directory.models import Channel, Point
from directory.spreadsheets.columns.headers import CHANNELS
from directory.spreadsheets.columns.layout import Layout, PointColumn
from directory.spreadsheets.files.lists import split_list
from directory.spreadsheets.files.tables import NOTHING
from directory.spreadsheets.rows.records import Reach, Refusal
from directory.spreadsheets.rows.values import NO, YES

MAX_POINTS = 100
_PLAIN_PHONE = re.compile(r"(\+?1)?[ -]?\(?\d{3}\)?[ .-]?\d{3}[ .-]?\d{4}", re.ASCII)
_PLAIN_EMAIL = re.compile(
    r"(?=.{,254}$)[\w+-]+(\.[\w+-]+)*@([a-z\d]{1,30}(-[a-z\d]{1,30})?\.)+[a-z]{2,30}", re.ASCII
)
_AS_NUMBER = re.compile(r"(\d{10,15}|\d{1,3}(?:[,.'’]\d{3}){3,4})(?:[.,]0{1,2}0*)?", re.ASCII)
_SCIENTIFIC = re.compile(r"\d[.,](\d+)E\+?(\d\d?)", re.IGNORECASE | re.ASCII)
_EXTENSION = re.compile(r"(.+) x([0-9#*wW]{1,20})", re.DOTALL)
_TYPED = re.compile(r"(.*\d)\W+(cell|mobile|home|work|office|fax|pager)\)?", re.IGNORECASE)
_NO_CHANNEL = re.compile("fax|pager|tty|tdd", re.IGNORECASE)
_MOBILE = re.compile("cell|mobile|iphone", re.IGNORECASE)
_FIXED = re.compile("home|work|office|business|landline|desk", re.IGNORECASE)


def read_points(layout: Layout, cells: list[str]) -> list[Reach]:
    problems = _problems(layout, cells) if layout.has_standing else {}
    found: dict[Reach, None] = {}
    for column in layout.points:
        if cell := cells[column.index]:
            try:
                plain = [] if problems else _plain(column, cell)
                for point in plain or _read_all(column, cell, cells, problems):
                    found[point] = None
            except ValidationError as error:
                raise Refusal(layout.header[column.index], error.messages[0]) from None
    if len(found) > MAX_POINTS:
        raise Refusal("", f"A row may have at most {MAX_POINTS} numbers and addresses.")
    points = list(found)
    if not layout.has_standing:
        return points
    unconfirmed = _listed(layout, cells, "unconfirmed")
    if unconfirmed or problems:
        everything = len(unconfirmed) == 1 and unconfirmed[0].lower() in YES
        points = [
            point._replace(
                confirmed=not everything and point.name not in unconfirmed,
                problem=problems.get(point.name, ""),
            )
            for point in points
        ]
    return _ordered(points, _listed(layout, cells, "point_order"))


def _listed(layout: Layout, cells: list[str], field: str) -> list[str]:
    return split_list(cells[layout.single[field]]) if field in layout.single else []


def _problems(layout: Layout, cells: list[str]) -> dict[str, str]:
    problems = {}
    for item in _listed(layout, cells, "point_problems"):
        problem, _, name = item.partition(" ")
        if problem not in Point.Problem.values:
            column = layout.header[layout.single["point_problems"]]
            raise Refusal(column, f"“{item}” should read like “landline sms +18595550101”.")
        problems[name] = problem
    return problems


def _ordered(points: list[Reach], channels: list[str]) -> list[Reach]:
    """Each word of the order takes the next point of that channel."""
    first = []
    for channel in channels:
        if point := next((point for point in points if point.channel == channel), None):
            points.remove(point)
            first.append(point)
    return first + points


def _plain(column: PointColumn, cell: str) -> list[Reach]:
    """Nearly every cell is one ordinary value, which needs none of the slower checks."""
    field = column.target.field
    if column.companions:
        return []
    if field == "email":
        return [Reach(field, cell.lower())] if _PLAIN_EMAIL.fullmatch(cell) else []
    if not _PLAIN_PHONE.fullmatch(cell):
        return []
    number, _ = read_phone(cell)
    return [Reach(channel, number) for channel in CHANNELS[field]]


def _read_all(
    column: PointColumn, cell: str, cells: list[str], known: dict[str, str]
) -> list[Reach]:
    return [point for text in split_list(cell) for point in _read(column, text, cells, known)]


def _read(column: PointColumn, text: str, cells: list[str], known: dict[str, str]) -> list[Reach]:
    field = column.target.field
    if known and known.get(f"{field} {text}") == Point.Problem.MALFORMED and len(text) <= 254:
        parts = _EXTENSION.fullmatch(text)
        return [Reach(field, parts[1], parts[2]) if parts else Reach(field, text)]
    if text.lower() in NOTHING:
        return []
    if field == "email":
        return [Reach("email", address) for address in _emails(text)]
    beside = {name: cells[index] for name, index in column.companions.items()}
    kind = beside.get("phone_type", "")
    if text[-1] not in "0123456789" and len(text) < 100 and (typed := _TYPED.fullmatch(text)):
        text, kind = typed.groups()
    channels = _channels(field, kind)
    points = []
    for number, extension in _phones(text, beside.get("phone_country", "")) if channels else ():
        extension = extension or _extension(beside.get("extension", ""))
        if extension and field == "sms":
            raise ValidationError(f"“{text}” has an extension, which cannot receive texts.")
        points += [
            Reach(name, number, extension) for name in (["voice"] if extension else channels)
        ]
    return points


def _channels(field: str, kind: str) -> tuple[str, ...]:
    if kind and _NO_CHANNEL.search(kind):
        return ()
    if kind and field == "phone" and _FIXED.search(kind) and not _MOBILE.search(kind):
        return ("voice",)
    return CHANNELS[field]


def _extension(text: str) -> str:
    digits = re.sub(r"^(x|ext)\.? *|[.,]0+$", "", text, flags=re.IGNORECASE)
    if not re.fullmatch("[0-9#*wW]{0,20}", digits):
        raise ValidationError(f"Its extension, “{text}”, is not digits.")
    return digits


def _emails(text: str) -> list[str]:
    parts = [text]
    if "<" in text and text.count("<") >= text.count("@"):
        parts = re.findall("<([^<>]+)>", text) or parts
    elif text.count("@") > 1 and not text.startswith('"'):
        parts = text.replace(",", " ").split()
    if any(len(part) > 254 for part in parts):
        raise ValidationError(f"“{text[:30]}…” is too long for an email address.")
    return [read_email(part) for part in parts]


def _phones(text: str, country: str) -> list[tuple[str, str]]:
    # The phone library would take a second number for an extension, or drop it.
    if len(text) > 18:
        parts = re.split(r",|/|&|\bor\b|\band\b", text)
        if sum(len(re.sub(r"\D", "", part)) >= 7 for part in parts) > 1:
            return [_phone(part.strip(), country) for part in parts if part.strip()]
    return [_phone(text, country)]


def _phone(text: str, country: str) -> tuple[str, str]:
    if number := _AS_NUMBER.fullmatch(text):
        text = re.sub(r"\D", "", number[1])
    elif (power := _SCIENTIFIC.fullmatch(text)) and len(power[1]) >= int(power[2]):
        # Every digit is there, unless the format only padded a rounded number with noughts.
        if not power[1][: int(power[2])].endswith("0000"):
            text = str(int(Decimal(text.replace(",", "."))))
    elif parts := _EXTENSION.fullmatch(text):
        with suppress(ValidationError):
            return read_phone(parts[1])[0], parts[2]
    if country.upper() in phonenumbers.SUPPORTED_REGIONS and country.upper() != "US":
        with suppress(phonenumbers.NumberParseException):
            parsed = phonenumbers.parse(text, country.upper())
            text = phonenumbers.format_number(parsed, phonenumbers.PhoneNumberFormat.INTERNATIONAL)
    return read_phone(text)


def read_opt_outs(layout: Layout, cells: list[str], points: list[Reach]) -> list[tuple[str, str]]:
    """The cell says yes, for all of the row's points, or lists channels and addresses."""
    found = []
    for item in _listed(layout, cells, "opted_out"):
        channel, _, address = item.lower().partition(" ")
        if item.lower() in YES or item.lower() in Channel.values:
            found += [p[:2] for p in points if channel in YES or channel == p.channel]
        elif item.lower() not in NO:
            try:
                if channel not in Channel.values:
                    raise ValidationError(f"“{item}” is not yes, no or like “sms +18595550101”.")
                found.append((channel, read_address(channel, address[:254])[0]))
            except ValidationError as error:
                raise Refusal(
                    layout.header[layout.single["opted_out"]], error.messages[0]
                ) from None
    return found
