"""The phone numbers and email addresses in a row."""

import re

from django.core.exceptions import ValidationError

from directory.formats.addresses import read_address
from directory.models import Channel, Point
from directory.spreadsheets.columns.headers import CHANNELS
from directory.spreadsheets.columns.layout import Layout, PointColumn
from directory.spreadsheets.files.lists import split_list
from directory.spreadsheets.files.tables import NOTHING
from directory.spreadsheets.rows.emails import read_emails
from directory.spreadsheets.rows.labels import channels_for, is_doubtful
from directory.spreadsheets.rows.phones import read_phones
from directory.spreadsheets.rows.records import Fault, OptOuts, Reach, Refusal, as_reach, hand_over
from directory.spreadsheets.rows.scopes import add_opt_out, split_scope
from directory.spreadsheets.rows.values import NO, YES

MAX_POINTS = 100
_PLAIN_PHONE = re.compile(
    r"(?:\+?1)?[ -]?\(?([2-9]\d\d)\)?[ .-]?([2-9]\d\d)[ .-]?(\d{4})", re.ASCII
)
_PLAIN_EMAIL = re.compile(
    r"(?=.{,254}$)[\w+-]+(\.[\w+-]+)*@([a-z\d]{1,30}(-[a-z\d]{1,30})?\.)+[a-z]{2,30}", re.ASCII
)
_EXTENSION = re.compile(r"(.+) x([0-9#*wW]{1,20})", re.DOTALL)


def read_points(layout: Layout, cells: list[str], faults: list[Fault] | None = None) -> list[Reach]:
    bad: list[Fault] = []
    problems = _problems(layout, cells, bad) if layout.has_standing else {}
    found: dict[Reach, None] = {}
    for column in layout.points:
        if cell := cells[column.index]:
            plain = None if problems else _plain(column, cell)
            for point in plain or _Cell(layout, column, cells, bad).points(problems):
                found[point] = None
    if bad:
        hand_over(bad, faults)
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


def _problems(layout: Layout, cells: list[str], faults: list[Fault]) -> dict[str, str]:
    problems = {}
    for item in _listed(layout, cells, "point_problems"):
        problem, _, name = item.partition(" ")
        if problem not in Point.Problem.values:
            column = layout.header[layout.single["point_problems"]]
            reason = f"“{item}” should read like “landline sms +18595550101”."
            faults.append(Fault(column, reason, "point_problems"))
        else:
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
        plain = _PLAIN_EMAIL.fullmatch(cell)
        return [as_reach((field, cell.lower(), "", True, ""))] if plain else []
    if not (plain := _PLAIN_PHONE.fullmatch(cell)):
        return []
    number = "+1" + "".join(plain.groups())
    return [as_reach((channel, number, "", True, "")) for channel in CHANNELS[field]]


class _Cell:
    """A cell that may hold several values, words and mistakes."""

    def __init__(
        self, layout: Layout, column: PointColumn, cells: list[str], faults: list[Fault]
    ) -> None:
        self.layout, self.column, self.cells, self.faults = layout, column, cells, faults
        self.field, self.header = column.target.field, layout.header[column.index]

    def points(self, known: dict[str, str]) -> list[Reach]:
        cell = self.cells[self.column.index]
        texts = split_list(cell)
        if self.field != "email" and not self.layout.is_export and len(texts) > 1:
            # A label or an extension may have a line of its own.
            texts = [" ; ".join(texts).replace(": ; ", ": ")]
        return [point for text in texts for point in self._read(text, known)]

    def _read(self, text: str, known: dict[str, str]) -> list[Reach]:
        field = self.field
        if known.get(f"{field} {text}") == Point.Problem.MALFORMED and len(text) <= 254:
            parts = _EXTENSION.fullmatch(text)
            return [Reach(field, parts[1], parts[2]) if parts else Reach(field, text)]
        if text.lower() in NOTHING:
            return []
        if field != "email":
            return self._phones(text) if channels_for(field, self._beside("phone_type")) else []
        addresses, problems = read_emails(text)
        self.faults += [Fault(self.header, problem, field) for problem in problems]
        return [Reach(field, address) for address in addresses]

    def _beside(self, name: str) -> str:
        companions = self.column.companions
        return self.cells[companions[name]] if name in companions else ""

    def _phones(self, text: str) -> list[Reach]:
        phones, problems = read_phones(text, self._beside("phone_country"))
        points, remarks = [], []
        for phone in phones:
            channels = channels_for(self.field, phone.label, self._beside("phone_type"))
            extension = phone.extension or self._extension()
            if not channels:
                remarks.append(f"“{text}”: {phone.number} is a fax, pager or TTY, and is left out.")
            elif extension and self.field == "sms":
                problems.append(f"“{text}” has an extension, which cannot receive texts.")
            else:
                names = ["voice"] if extension else channels
                points += [Reach(name, phone.number, extension) for name in names]
                if is_doubtful(phone.label):
                    remarks.append(f"“{text}”: {phone.number} is kept. Check that it should be.")
        self.faults += [Fault(self.header, problem, self.field) for problem in problems]
        self.faults += [Fault(self.header, remark) for remark in remarks]
        return points

    def _extension(self) -> str:
        text = self._beside("extension")
        digits = re.sub(r"^(x|ext)\.? *|[.,]0+$", "", text, flags=re.IGNORECASE)
        if re.fullmatch("[0-9#*wW]{0,20}", digits):
            return digits
        if text.lower() not in NOTHING:
            header = self.layout.header[self.column.companions["extension"]]
            self.faults.append(Fault(header, f"“{text}” is not an extension.", "extension"))
        return ""


def read_opt_outs(
    layout: Layout, cells: list[str], points: list[Reach], faults: list[Fault] | None = None
) -> OptOuts:
    """The cell says yes, for all of the row's points, or lists channels and addresses."""
    found: OptOuts = {}
    for item in _listed(layout, cells, "opted_out"):
        text, scope = split_scope(item.lower())
        channel, _, address = text.partition(" ")
        try:
            if text in YES or text in Channel.values or not text:
                pairs = [p[:2] for p in points if text == p.channel or text not in Channel.values]
            elif channel in Channel.values:
                pairs = [(channel, _opted_out_address(channel, address))]
            elif text in NO or text in NOTHING:
                continue
            else:
                raise ValidationError(f"“{item}” is not yes, no or like “sms +18595550101”.")
        except ValidationError as error:
            column = layout.header[layout.single["opted_out"]]
            reason = f"{error.messages[0]} No opt-out is recorded for it."
            hand_over([Fault(column, reason, "opted_out")], faults)
            continue
        for pair in pairs:
            add_opt_out(found, pair, scope)
    return found


def _opted_out_address(channel: str, text: str) -> str:
    # Words that are passed over might have spared this person's pages.
    if channel != "email" and re.search("[a-z]{2}", text):
        raise ValidationError(f"“{text}” may be followed only by “pages” or “call-outs”.")
    return read_address(channel, text[:254])[0]
