"""A row of cells as an entry, or the reasons why it is refused."""

import re

from django.core.exceptions import ValidationError

from directory.models import Agency, Place
from directory.spreadsheets.columns.headers import NAME_PARTS
from directory.spreadsheets.columns.layout import Layout
from directory.spreadsheets.columns.options import Options
from directory.spreadsheets.files.lists import split_list
from directory.spreadsheets.files.tables import Row
from directory.spreadsheets.rows.coordinates import Position
from directory.spreadsheets.rows.group_names import GroupNames
from directory.spreadsheets.rows.locations import read_locations
from directory.spreadsheets.rows.points import read_opt_outs, read_points
from directory.spreadsheets.rows.records import Entry, Refusal
from directory.spreadsheets.rows.values import read_text, reader_for

_ROUNDED = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)


class EntryReader:
    def __init__(self, agency: Agency, layout: Layout, options: Options) -> None:
        self.layout, self.kind, self.near = layout, options.kind, _middle(agency)
        self.groups = GroupNames(agency)
        self._joined = [self.groups.slug(options.group)] if options.group else []
        subject = layout.subject
        self._readers = [
            (name, layout.single[name], reader_for(subject.model._meta.get_field(name)))
            for name in subject.fields
            if name in layout.single
        ]
        self._name_parts = [layout.single[part] for part in NAME_PARTS if part in layout.single]

    def read(self, row: Row) -> tuple[Entry, list[Refusal]]:
        entry, cells = Entry(row=row.number), row.cells
        if len(cells) > len(self.layout.header):
            reason = f"“{cells[-1][:60]}” is beyond the last header. Is a comma unquoted?"
            return entry, [Refusal(f"column {len(cells)}", reason)]
        refusals = []
        for step in (self._fields, self._points, self._locations, self._lists):
            try:
                step(entry, cells)
            except Refusal as refusal:
                refusals.append(refusal)
        if not entry.points and not self.layout.subject.is_site:
            entry.only_a_name = not any(cells[1:])
        # An export lists the opt-outs that belong to no contact in rows of their own.
        bare_opt_out = entry.opt_outs and not entry.points
        if not entry.fields.get("name") and not bare_opt_out and not refusals:
            refusals.append(Refusal(self.name_column, "The name is empty."))
        return entry, refusals

    @property
    def name_column(self) -> str:
        index = self.layout.single.get("name", next(iter(self._name_parts), None))
        return "name" if index is None else self.layout.header[index]

    def _fields(self, entry: Entry, cells: list[str]) -> None:
        fields, key = entry.fields, self.layout.subject.key
        for name, index, read in self._readers:
            try:
                value = read(cells[index])
            except ValidationError as error:
                raise Refusal(self.layout.header[index], error.messages[0]) from None
            if name == key and _ROUNDED.fullmatch(value):
                reason = f"“{value}” was rounded by a spreadsheet, and its last digits are lost."
                raise Refusal(self.layout.header[index], reason)
            if value is not None and (value != "" or (self.layout.blanks_erase and name != key)):
                fields[name] = value
        try:
            fields["name"] = self._name(entry, cells)
        except ValidationError as error:
            raise Refusal(self.name_column, error.messages[0]) from None
        if self.kind and not self.layout.subject.is_site:
            fields.setdefault("kind", self.kind)

    def _name(self, entry: Entry, cells: list[str]) -> str:
        name = entry.fields.get("name", "")
        parts = " ".join([read_text(200, cells[index]) for index in self._name_parts]).strip()
        if name and parts and "first_name" not in self.layout.single and parts not in name:
            name = f"{name} {parts}"  # “Name” beside “Surname” is the first name.
        fallback = entry.fields.get("organization") or entry.fields.get("call_sign", "")
        return read_text(200, name or parts or fallback)

    def _points(self, entry: Entry, cells: list[str]) -> None:
        entry.points = read_points(self.layout, cells)
        if self.layout.has_standing:
            entry.opt_outs = read_opt_outs(self.layout, cells, entry.points)

    def _locations(self, entry: Entry, cells: list[str]) -> None:
        entry.locations = read_locations(self.layout, cells, self.near)

    def _lists(self, entry: Entry, cells: list[str]) -> None:
        slugs, single = list(self._joined), self.layout.single
        for index in self.layout.groups:
            try:
                slugs += self.groups.slugs(cells[index])
            except ValidationError as error:
                raise Refusal(self.layout.header[index], error.messages[0]) from None
        self.groups.check_count()
        entry.groups = sorted(set(slugs))
        if "monitors" in single:
            entry.monitors = split_list(cells[single["monitors"]].replace(",", ";"))
        if "namesake" in single:
            entry.namesake = cells[single["namesake"]][:9]


def _middle(agency: Agency) -> Position | None:
    county = Place.objects.filter(agency=agency, kind=Place.Kind.COUNTY).first()
    return (county.shape.centroid.y, county.shape.centroid.x) if county else None
