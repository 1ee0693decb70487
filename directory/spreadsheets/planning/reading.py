"""The first pass over a file: every row is read, and either kept or refused."""

from collections.abc import Callable, Iterator
from typing import IO, Any

from directory.models import Agency
from directory.spreadsheets.columns.headers import CHANNELS, guess
from directory.spreadsheets.columns.layout import Layout
from directory.spreadsheets.columns.options import Options
from directory.spreadsheets.columns.subjects import SUBJECTS
from directory.spreadsheets.files.tables import Table, check_size, header_key, read_table
from directory.spreadsheets.files.vcards import find_vcards, read_vcards
from directory.spreadsheets.planning.identity import Identity, identify, name_key
from directory.spreadsheets.planning.report import Report
from directory.spreadsheets.planning.spool import Spool
from directory.spreadsheets.planning.stored import batches
from directory.spreadsheets.rows.entries import EntryReader
from directory.spreadsheets.rows.records import ANY_FIELD, Entry, Fault, Refusal

# Called now and then with a stage's name and how much of that stage is done, from 0 to 1.
Progress = Callable[[str, float], None]


def open_table(file: IO[bytes], options: Options) -> tuple[Table, Layout]:
    subject = SUBJECTS[options.subject]
    check_size(file.seek(0, 2))
    if cards := find_vcards(file, options.sheet):
        table = read_vcards(cards, options.encoding)
        # A card lists what its owner's phone knows, which is seldom all that we do.
        return table, Layout(subject, table.header, options.columns, blanks_erase=False)
    chosen = {header_key(name) for name in options.columns} - {""}

    def known(cell: str) -> bool:
        return header_key(cell) in chosen or guess(subject, cell) is not None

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
        for batch in batches(self._entries(table)):
            self.entries.append(batch)
            progress("reading", table.fraction())
        # Twins go back into the order in which they were exported, however the file was sorted.
        for row in sorted(self._namesakes, key=lambda row: self._namesakes[row].zfill(9)):
            self.identities[row] = self.identities.pop(row)

    def _entries(self, table: Table) -> Iterator[Entry]:
        seen: dict[object, tuple[int, int]] = {}
        for row in table.rows:
            entry, refusals = self.reader.read(row)
            entry.faults += [Fault("", why, ANY_FIELD) for why in table.damage.pop(row.number, ())]
            if entry.faults and not entry.points:
                self._doubt(entry)
            if refusals:
                self.refuse(entry, *refusals)
                self.refused_names.add(name_key(entry.fields.get("name", "")))
            elif not entry.fields["name"] or self._is_first(entry, seen):
                yield entry

    def _doubt(self, entry: Entry) -> None:
        """With neither a key nor a number, the row may be matched to a namesake."""
        if self.layout.subject.key not in entry.fields:
            entry.faults = [
                fault._replace(field=ANY_FIELD) if fault.field in CHANNELS else fault
                for fault in entry.faults
            ]

    def _is_first(self, entry: Entry, seen: dict[object, tuple[int, int]]) -> bool:
        subject = self.layout.subject
        who = identify(subject, entry)
        lists: tuple[Any, ...] = entry.points, entry.groups, entry.opt_outs.items(), entry.monitors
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
            self.report_faults(entry)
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
        faults, entry.faults = entry.faults, []
        reasons = [(fault.column, fault.reason) for fault in faults]
        for column, reason in reasons + [(one.column, one.reason) for one in refusals]:
            self.report.add(entry.row, "refused", entry.fields.get("name", ""), reason, column)

    def report_faults(self, entry: Entry) -> None:
        self.report.faulty_rows += any(entry.unread)
        for column, reason, _ in dict.fromkeys(entry.faults):
            self.report.add(entry.row, "warning", entry.fields["name"], reason, column)
