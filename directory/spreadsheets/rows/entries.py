"""A row of cells as an entry. A bad cell is left out and noted, and the rest is taken."""

import re

from django.core.exceptions import ValidationError

from directory.models import Agency, Place
from directory.spreadsheets.columns.headers import CHANNELS, NAME_PARTS
from directory.spreadsheets.columns.layout import Layout
from directory.spreadsheets.columns.options import Options
from directory.spreadsheets.files.lists import split_list
from directory.spreadsheets.files.tables import NOTHING, Row
from directory.spreadsheets.files.text import LOST
from directory.spreadsheets.rows.coordinates import Position
from directory.spreadsheets.rows.group_names import GroupNames
from directory.spreadsheets.rows.keys import StoredKeys
from directory.spreadsheets.rows.points import read_opt_outs, read_points
from directory.spreadsheets.rows.records import Entry, Fault, Refusal
from directory.spreadsheets.rows.usable_locations import read_usable_locations
from directory.spreadsheets.rows.values import damage_in, read_text, reader_for, tidy, whole_number

# A bad cell that was meant for a value. One such as “Total, 45” belongs to a footnote.
_TRIED = re.compile(r"@| at \w+\.|^#|^Err:|\d{3}\W{0,3}\d{3}|\d\.\d+(E\+|$)", re.IGNORECASE)
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d+", re.IGNORECASE)


class EntryReader:
    def __init__(self, agency: Agency, layout: Layout, options: Options) -> None:
        self.layout, self.kind, self.near = layout, options.kind, _middle(agency)
        self.groups, self._keys = GroupNames(agency), StoredKeys(agency, layout.subject)
        self._joined = [self.groups.slug(options.group)] if options.group else []
        subject = layout.subject
        self._readers = [
            (name, layout.single[name], reader_for(subject.model._meta.get_field(name)))
            for name in subject.fields
            if name in layout.single and name != "name"
        ]
        self._name_parts = [layout.single[part] for part in NAME_PARTS if part in layout.single]
        self._naming = [layout.single[n] for n in ("name", *NAME_PARTS) if n in layout.single]

    def read(self, row: Row) -> tuple[Entry, list[Refusal]]:
        entry = Entry({}, [], [], [], [], row.number, {}, "", False, [])  # Faster than defaults.
        cells, layout = row.cells, self.layout
        if len(cells) > len(layout.header):
            reason = f"“{cells[-1][:60]}” is beyond the last header. Is a comma unquoted?"
            return entry, [Refusal(f"column {len(cells)}", reason)]
        cells = self._undamaged(entry, cells)
        self._fields(entry, cells)
        refusals = []
        try:
            entry.points = read_points(layout, cells, entry.faults)
        except Refusal as refusal:
            refusals.append(refusal)
        if layout.has_standing:
            entry.opt_outs = read_opt_outs(layout, cells, entry.points, entry.faults)
        self._name(entry, cells)
        entry.locations = read_usable_locations(layout, cells, self.near, entry.faults)
        self._lists(entry, cells)
        if not entry.points and not layout.subject.is_site:
            bad = {layout.header.index(fault.column) for fault in entry.faults}
            rest = (c for n, c in enumerate(row.cells) if n and (n not in bad or _TRIED.search(c)))
            entry.only_a_name = not any(rest)
        # An export lists the opt-outs that belong to no contact in rows of their own.
        bare_opt_out = entry.opt_outs and not entry.points
        if not entry.fields["name"] and not bare_opt_out and not refusals:
            named = self.name_column in (fault.column for fault in entry.faults)
            reason = "The name cannot be read." if named else "The name is empty."
            refusals.append(Refusal(self.name_column, reason))
        return entry, refusals

    @property
    def name_column(self) -> str:
        index = self.layout.single.get("name", next(iter(self._name_parts), None))
        return "name" if index is None else self.layout.header[index]

    def _skip(self, entry: Entry, index: int, reason: str) -> None:
        entry.faults.append(Fault(self.layout.header[index], reason, self.layout.field_at(index)))

    def _undamaged(self, entry: Entry, cells: list[str]) -> list[str]:
        """Empty the cells that are no use in any column."""
        text = "".join(cells)
        if "#" not in text and LOST not in text and "Err:" not in text:
            return cells
        cells = cells.copy()
        for index, cell in enumerate(cells):
            field = self.layout.field_at(index)
            if field in CHANNELS and LOST in cell:
                continue  # It may hold whole numbers too.
            if field and (reason := damage_in(cell, self.layout.is_export)):
                self._skip(entry, index, reason)
                # A name with a letter missing is better than a person missing.
                cells[index] = cell if index in self._naming and LOST in cell else ""
        return cells

    def _fields(self, entry: Entry, cells: list[str]) -> None:
        fields, key = entry.fields, self.layout.subject.key
        unread = entry.unread if entry.faults else ()
        for name, index, read in self._readers:
            try:
                value = read(self._key(entry, index, cells[index]) if name == key else cells[index])
            except ValidationError as error:
                self._skip(entry, index, error.messages[0])
                continue
            erases = self.layout.blanks_erase and name != key and name not in unread
            if value is not None and (value != "" or erases):
                fields[name] = value
        if self.kind and not self.layout.subject.is_site and "kind" not in entry.unread:
            fields.setdefault("kind", self.kind)

    def _key(self, entry: Entry, index: int, cell: str) -> str:
        exact = self.layout.is_export
        if not cell or (cell.lower() in NOTHING and not exact):
            return ""
        key = self._keys.spelling(tidy(cell), exact)
        if _ROUNDED.fullmatch(whole_number(key)):
            raise ValidationError(
                f"“{key}” was rounded by a spreadsheet, and its last digits are lost."
            )
        if not exact and (twin := self._keys.twin(key)):
            reason = f"“{key}” and “{twin}” are both stored. If they are one, delete “{twin}”."
            entry.faults.append(Fault(self.layout.header[index], reason))
        return whole_number(key) if self.layout.subject.is_site else key

    def _name(self, entry: Entry, cells: list[str]) -> None:
        fields, single, texts = entry.fields, self.layout.single, {}
        for index in self._naming:
            try:
                texts[index] = read_text(200, cells[index])
            except ValidationError as error:
                self._skip(entry, index, error.messages[0])
        name = texts.get(single.get("name", -1), "")
        parts = " ".join([texts.get(index, "") for index in self._name_parts]).strip()
        if name and parts and "first_name" not in single and parts not in name:
            name = f"{name} {parts}"  # “Name” beside “Surname” is the first name.
        name = tidy(name or parts)[:200]
        if entry.faults and not entry.unread.isdisjoint(("name", *NAME_PARTS)):
            fields["name"] = self._keys.name(entry, name) or name or fields.get("call_sign", "")
        else:
            fields["name"] = name or fields.get("organization") or fields.get("call_sign", "")
        if "slug" in fields:
            fields["slug"] = self._keys.slug(fields["slug"], fields["name"])

    def _lists(self, entry: Entry, cells: list[str]) -> None:
        slugs, single = list(self._joined), self.layout.single
        for index in self.layout.groups:
            problems: list[str] = []
            slugs += self.groups.slugs(cells[index], problems)
            for problem in problems:
                self._skip(entry, index, problem)
        entry.groups = sorted(set(slugs))
        if "monitors" in single:
            entry.monitors = split_list(cells[single["monitors"]].replace(",", ";"))
        if "namesake" in single:
            entry.namesake = cells[single["namesake"]][:9]


def _middle(agency: Agency) -> Position | None:
    county = Place.objects.filter(agency=agency, kind=Place.Kind.COUNTY).first()
    return (county.shape.centroid.y, county.shape.centroid.x) if county else None
