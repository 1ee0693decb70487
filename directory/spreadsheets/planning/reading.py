"""The first pass over a file: every row is read, and either kept or refused."""

import pickle
from collections.abc import Callable
from typing import IO, Any, NamedTuple

from directory.models import Agency
from directory.spreadsheets.columns.headers import CHANNELS, guess
from directory.spreadsheets.columns.layout import Layout
from directory.spreadsheets.columns.options import Options
from directory.spreadsheets.columns.subjects import SUBJECTS
from directory.spreadsheets.files.tables import Row, Table, check_size, header_key, read_table
from directory.spreadsheets.files.vcards import find_vcards, read_vcards
from directory.spreadsheets.planning.identity import identify, name_key
from directory.spreadsheets.planning.report import Report
from directory.spreadsheets.planning.row_index import RowIndex, summarize
from directory.spreadsheets.planning.second_process import map_shared
from directory.spreadsheets.planning.spool import Spool, pack
from directory.spreadsheets.planning.stored import batches
from directory.spreadsheets.rows.entries import EntryReader
from directory.spreadsheets.rows.group_names import check_count
from directory.spreadsheets.rows.records import ANY_FIELD, Entries, Entry, Fault, Refusal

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


class _Batch(NamedTuple):
    """Rows, read. What is only to be put aside is packed already, by whoever read it."""

    entries: bytes
    identities: bytes
    summaries: list[tuple[Any, ...]]
    refused: list[tuple[Entry, list[tuple[str, str]]]]
    new_groups: dict[str, str]


class Reading:
    def __init__(self, agency: Agency, layout: Layout, options: Options, report: Report) -> None:
        self.layout, self.report = layout, report
        self.reader = EntryReader(agency, layout, options)
        self.entries: Spool[list[Entry]] = Spool()
        self.index = RowIndex()
        # For each row of the index, its namesake number and its identity.
        self.identities: Spool[list[tuple[str, tuple[Any, ...]]]] = Spool()
        # By the digest that they share, the numbers and positions of namesakes, last first.
        self.twins: dict[bytes, list[tuple[str, int]]] = {}
        self.refused_names: set[str] = set()
        self.new_groups = dict(self.reader.groups.new)

    def close(self) -> None:
        self.entries.close()
        self.identities.close()

    def read(self, table: Table, progress: Progress) -> None:
        self.report.begin_pass()
        rows = ((*row, table.damage.pop(row.number, ())) for row in table.rows)
        for batch in map_shared(self._read, batches(rows)):
            self._keep(batch)
            progress("reading", table.fraction())
        # Twins go back into the order in which they were exported, however the file was sorted.
        for twins in self.twins.values():
            twins.sort(reverse=True)

    def _read(self, rows: list[tuple[Any, ...]]) -> _Batch:
        entries, identities, summaries, refused = Entries(), [], [], []
        self.reader.groups.forget_new()
        for number, cells, damage in rows:
            entry, refusals = self.reader.read(Row(number, cells))
            if damage:
                entry.faults += [Fault("", why, ANY_FIELD) for why in damage]
            if entry.faults and not entry.points:
                self._doubt(entry)
            if refusals:
                refused.append((entry, [(one.column, one.reason) for one in refusals]))
                continue
            entries.append(entry)
            if entry.fields["name"]:
                who = identify(self.layout.subject, entry)
                identities.append((entry.namesake, tuple(who)))
                summaries.append(summarize(entry, who))
        return _Batch(pack(entries), pack(identities), summaries, refused, self.reader.groups.new)

    def _keep(self, batch: _Batch) -> None:
        self.new_groups = batch.new_groups | self.new_groups
        check_count(self.new_groups)
        repeats = {}
        for summary in batch.summaries:
            row, _, twin, content, *_ = summary
            if (first := self.index.add(summary)) is not None:
                repeats[row] = self.index.rows[first], self.index.contents[first] == content
            elif twin:
                self.twins.setdefault(twin[0], []).append((twin[1], len(self.index) - 1))
        if batch.refused or repeats:
            batch = self._leave_out(batch, repeats)
        self.entries.append_packed(batch.entries)
        self.identities.append_packed(batch.identities)

    def _leave_out(self, batch: _Batch, repeats: dict[int, tuple[int, bool]]) -> _Batch:
        entries: list[Entry] = pickle.loads(batch.entries) if repeats else []
        left_out = batch.refused + [(entry, []) for entry in entries if entry.row in repeats]
        for entry, reasons in sorted(left_out, key=lambda pair: pair[0].row):
            if reasons:
                self.refuse(entry, *(Refusal(*reason) for reason in reasons))
                self.refused_names.add(name_key(entry.fields.get("name", "")))
            else:
                self._repeat(entry, *repeats[entry.row])
        if not repeats:
            return batch
        identities = zip(batch.summaries, pickle.loads(batch.identities), strict=True)
        return batch._replace(
            entries=pack(Entries(entry for entry in entries if entry.row not in repeats)),
            identities=pack([who for (row, *_), who in identities if row not in repeats]),
        )

    def _doubt(self, entry: Entry) -> None:
        """With neither a key nor a number, the row may be matched to a namesake."""
        if self.layout.subject.key not in entry.fields:
            entry.faults = [
                fault._replace(field=ANY_FIELD) if fault.field in CHANNELS else fault
                for fault in entry.faults
            ]

    def _repeat(self, entry: Entry, first: int, same: bool) -> None:
        subject = self.layout.subject
        if same:
            self.report.counts["repeated"] += 1
            self.report.add(
                entry.row, "repeated", entry.fields["name"], f"The same as row {first}."
            )
            self.report_faults(entry)
        elif key := identify(subject, entry).key:
            column = self.layout.header[self.layout.single[subject.key]]
            self.refuse(entry, Refusal(column, f"“{key}” is already used by row {first}."))
        else:
            reason = (
                f"Row {first} has the same name, numbers and address, but other details."
                f" Make one row of them, or give each its own {subject.key}."
            )
            self.refuse(entry, Refusal(self.reader.name_column, reason))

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
