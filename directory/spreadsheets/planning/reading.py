"""The first pass over a file: every row is read, and either kept or refused."""

from collections.abc import Callable, Iterator
from typing import IO, Any

from directory.models import Agency
from directory.spreadsheets.columns.headers import guess
from directory.spreadsheets.columns.layout import Layout
from directory.spreadsheets.columns.options import Options
from directory.spreadsheets.columns.subjects import SUBJECTS
from directory.spreadsheets.files import tables
from directory.spreadsheets.files.tables import Row, Table, check_size, header_key, read_table
from directory.spreadsheets.files.vcards import is_vcard, read_vcards
from directory.spreadsheets.planning.identity import Identity, identify, name_key
from directory.spreadsheets.planning.report import Report
from directory.spreadsheets.planning.spool import Spool
from directory.spreadsheets.planning.stored import batches
from directory.spreadsheets.rows.entries import EntryReader
from directory.spreadsheets.rows.records import Entry, Refusal

# Called now and then with a stage's name and how much of that stage is done, from 0 to 1.
Progress = Callable[[str, float], None]


def open_table(file: IO[bytes], options: Options) -> tuple[Table, Layout]:
    subject = SUBJECTS[options.subject]
    check_size(file.seek(0, 2))
    if is_vcard(file):
        table = read_vcards(file, options.encoding)
        # A card lists what its owner's phone knows, which is seldom all that we do.
        return table, Layout(subject, table.header, options.columns, blanks_erase=False)
    chosen = {header_key(name) for name in options.columns} - {""}

    def known(cell: str) -> bool:
        return header_key(cell) in chosen or guess(subject, cell) is not None

    file.seek(0)
    if sum(block.count(b"\n") for block in iter(lambda: file.read(2**20), b"")) > tables.MAX_ROWS:
        # Counting is many times quicker than finding out by checking each row.
        for _ in read_table(file, known, encoding=options.encoding, sheet=options.sheet).rows:
            pass
    table = read_table(file, known, encoding=options.encoding, sheet=options.sheet)
    return table, Layout(subject, table.header, options.columns)


class Reading:
    def __init__(self, agency: Agency, layout: Layout, options: Options, report: Report) -> None:
        self.layout, self.report = layout, report
        self.reader = EntryReader(agency, layout, options)
        self.entries: Spool[list[Entry]] = Spool()
        self.identities: dict[int, Identity] = {}
        self.refused_names: set[str] = set()
        self._namesakes: dict[int, str] = {}

    def read(self, table: Table, progress: Progress) -> None:
        self.report.begin_pass()
        for batch in batches(self._entries(table.rows)):
            self.entries.append(batch)
            progress("reading", table.fraction())
        # Twins go back into the order in which they were exported, however the file was sorted.
        for row in sorted(self._namesakes, key=lambda row: self._namesakes[row].zfill(9)):
            self.identities[row] = self.identities.pop(row)

    def _entries(self, rows: Iterator[Row]) -> Iterator[Entry]:
        seen: dict[object, tuple[int, int]] = {}
        for row in rows:
            entry, refusals = self.reader.read(row)
            if refusals:
                self.refuse(entry, *refusals)
                self.refused_names.add(name_key(entry.fields.get("name", "")))
            elif not entry.fields["name"] or self._is_first(entry, seen):
                yield entry

    def _is_first(self, entry: Entry, seen: dict[object, tuple[int, int]]) -> bool:
        subject = self.layout.subject
        who = identify(subject, entry)
        lists: tuple[Any, ...] = entry.points, entry.groups, entry.opt_outs, entry.monitors
        values = (each.values() for each in (entry.fields, *entry.locations))
        content = hash(tuple(map(tuple, (*lists, *values))))
        first, was = seen.setdefault(
            who.key or (*who.outward, entry.namesake), (entry.row, content)
        )
        if first == entry.row:
            self.identities[entry.row] = who
            if entry.namesake:
                self._namesakes[entry.row] = entry.namesake
            return True
        if was == content:
            self.report.counts["repeated"] += 1
            self.report.add(
                entry.row, "repeated", entry.fields["name"], f"The same as row {first}."
            )
        elif who.key:
            column = self.layout.header[self.layout.single[subject.key]]
            self.refuse(entry, Refusal(column, f"“{who.key}” is already used by row {first}."))
        else:
            reason = (
                f"Row {first} has the same name, numbers and address, but other details."
                f" Make one row of them, or give each its own {subject.key}."
            )
            self.refuse(entry, Refusal(self.reader.name_column, reason))
        return False

    def refuse(self, entry: Entry, *refusals: Refusal) -> None:
        self.report.counts["refused"] += 1
        for refusal in refusals:
            name = entry.fields.get("name", "")
            self.report.add(entry.row, "refused", name, refusal.reason, refusal.column)
