"""Everything that an import will do, worked out without writing anything or holding a lock."""

import gc
import json
from array import array
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from functools import cached_property
from itertools import chain
from operator import itemgetter
from typing import IO, Any

from directory.models import Agency, Contact
from directory.spreadsheets.columns.options import Options
from directory.spreadsheets.columns.subjects import SUBJECTS
from directory.spreadsheets.files.tables import check_size
from directory.spreadsheets.planning.changes import Change, describe_location, describe_points
from directory.spreadsheets.planning.identity import identify
from directory.spreadsheets.planning.matching import is_stranger
from directory.spreadsheets.planning.notes import notes_on
from directory.spreadsheets.planning.pairing import Pairing
from directory.spreadsheets.planning.reading import Progress, Reading, open_table
from directory.spreadsheets.planning.report import Report
from directory.spreadsheets.planning.resuming import decided_earlier, fingerprint
from directory.spreadsheets.planning.site_slugs import SiteSlugs
from directory.spreadsheets.planning.spool import Spool
from directory.spreadsheets.planning.staleness import Moment
from directory.spreadsheets.planning.stored import BATCH, load
from directory.spreadsheets.planning.writes import Writes
from directory.spreadsheets.rows.locations import NOWHERE
from directory.spreadsheets.rows.records import Entry, Fault, OptOuts, Refusal, Stored
from directory.spreadsheets.rows.scopes import SCOPE_WORDS, add_opt_out, stored_opt_outs

STEP = 250  # In `Writes.weight`: a few milliseconds of SQLite's lock.
_USUAL_THRESHOLD = gc.get_threshold()[0]


@contextmanager
def fewer_collections() -> Iterator[None]:
    """The collector would keep walking a million rows, in which there are no cycles to find."""
    gc.set_threshold(100_000)
    try:
        yield
    finally:
        gc.set_threshold(_USUAL_THRESHOLD)


class Plan:
    """Close it when done: it keeps its rows in temporary files."""

    def __init__(self, agency: Agency, options: Options) -> None:
        self.agency, self.options, self.subject = agency, options, SUBJECTS[options.subject]
        self.moment = Moment(agency)
        self.report = Report()
        # Batches of steps. A step is the least that one transaction may take.
        self.writes: Spool[list[Writes]] = Spool()
        self.opt_outs: Spool[OptOuts] = Spool()
        self.new_groups: dict[str, str] = {}
        self.monitors: dict[str, list[str]] = {}
        self.changed: array[int] = array("q")  # Contacts' ids.
        self._tally = Counter[str]()
        fields = map(self.subject.model._meta.get_field, self.subject.columns)
        self._defaults = {field.name: field.get_default() for field in fields}
        self._defaults["kind"] = options.kind or Contact.Kind.RESIDENT.value
        self._values = itemgetter(*self.subject.columns)
        self._steps = [Writes()]

    def close(self) -> None:
        self.writes.close()
        self.opt_outs.close()
        self.report.close()

    @fewer_collections()
    def work_out(self, file: IO[bytes], progress: Progress) -> None:
        check_size(file.seek(0, 2))
        self.fingerprint = fingerprint(file, self.options)
        table, self.layout = open_table(file, self.options)
        targets = zip(self.layout.header, self.layout.targets, strict=True)
        self.report.columns = [{"header": name, "target": str(to or "")} for name, to in targets]
        self.layout.require_names()
        self._reading = reading = Reading(self.agency, self.layout, self.options, self.report)
        with closing(reading):
            reading.read(table, progress)
            if not len(reading.entries) and not any(self.report.counts.values()):
                table.notes.append("The file has no rows below its header.")
            earlier = decided_earlier(self.agency, self.fingerprint, reading.index.rows)
            self._matching = Pairing(self.agency, reading, earlier)
            if self.subject.is_site:
                entries = chain.from_iterable(reading.entries)
                self._slugs = SiteSlugs(self.agency, self.subject, entries, self._matching)
            self.report.begin_pass()
            for done, batch in enumerate(reading.entries, 1):
                self._compare(batch)
                progress("comparing", done / len(reading.entries))
            self._put_aside()
        self._tally["faulty_rows"] = self.report.faulty_rows
        tally, groups = self._tally + self.report.counts, list(self.new_groups.values())
        self.report.notes = table.notes + notes_on(self.layout, tally, groups)

    @property
    def size(self) -> int:
        """How many rows and opt-outs there are to save."""
        return self.report.counts["added"] + self.report.counts["changed"] + self._tally["opt_outs"]

    def decisions(self, now: datetime) -> bytes:
        """For an import that begins to save `now`."""
        return self._matching.decisions.packed(self._reading.index.rows, now)

    def _compare(self, entries: list[Entry]) -> None:
        if not entries:
            return
        pairs, unchanged = self._matching.between(entries[0].row, entries[-1].row)
        stored, steps, opt_outs = load(self.subject, list(pairs.values())), self._steps, OptOuts()
        self.report.counts["unchanged"] += len(unchanged)
        for entry in entries:
            try:
                if entry.row not in unchanged and entry.fields["name"]:
                    if steps[-1].weight >= STEP:
                        steps.append(Writes())
                    self._take(entry, stored.get(pairs.get(entry.row, 0)), steps[-1])
            except Refusal as refusal:
                self._reading.refuse(entry, refusal)
            if entry.opt_outs or self._opted_out:
                self._opt_out(entry, opt_outs)
            if entry.faults:
                self._reading.report_faults(entry)
        self.opt_outs.append(opt_outs)
        if sum(step.rows for step in steps) >= BATCH // 2:
            self._put_aside()

    def _put_aside(self) -> None:
        new, steps, self._steps = self._reading.new_groups, self._steps, [Writes()]
        for writes in steps:
            self.new_groups |= {slug: new[slug] for _, slug in writes.joins if slug in new}
            self.changed.extend(writes.changed)
        if steps[0].rows:
            self.writes.append(steps)

    def _take(self, entry: Entry, old: Stored | None, writes: Writes) -> None:
        if entry.row in self._matching.ambiguous:
            reason = "It is not clear which stored row of this name is meant. Give it a unique "
            raise Refusal(self._reading.reader.name_column, f"{reason}{self.subject.key}.")
        if not old and entry.only_a_name and self.layout.points and not self.layout.is_export:
            reason = "The row has nothing but a name, like a heading or a footnote."
            raise Refusal(self._reading.reader.name_column, reason)
        monitors = self._monitors(entry, old) if "monitors" in self.layout.single else {}
        if old:
            self._change(entry, old, writes, monitors)
        else:
            self._add(entry, writes)

    def _monitors(self, entry: Entry, old: Stored | None) -> dict[str, Any]:
        slugs, was = set(), old.monitors if old else []
        for text in entry.monitors:
            if slug := self._slugs.station(text):
                slugs.add(slug)
            else:
                column = self.layout.header[self.layout.single["monitors"]]
                reason = f"“{text}” is not the slug or call sign of one station."
                entry.faults.append(Fault(column, reason, "monitors"))
        slugs.update(was if "monitors" in entry.unread else ())
        if sorted(slugs) == was:
            return {}
        self.monitors[self._slugs.of_row[entry.row]] = sorted(slugs)
        return {"monitors": (", ".join(was), ", ".join(sorted(slugs)))}

    def _add(self, entry: Entry, writes: Writes) -> None:
        owner, fields = ~self.report.counts["added"], self._defaults | entry.fields
        if self.subject.is_site:
            fields |= {"slug": self._slugs.of_row[entry.row], **next(iter(entry.locations), {})}
        else:
            self._tally["residents"] += "kind" not in entry.fields and not self.options.kind
            for location in entry.locations:
                writes.add_location(owner, NOWHERE | location)
        writes.new.append((owner, *self._values(fields)))
        for position, point in enumerate(entry.points):
            writes.add_point(owner, point, position)
        for slug in entry.groups:
            writes.joins.append((owner, slug))
        if not entry.points:
            self._tally["unreachable"] += 1
        parts = [describe_points(entry.points), *map(describe_location, entry.locations)]
        parts += [f"in {', '.join(entry.groups)}"] if entry.groups else []
        self._record(entry, "added", "; ".join(filter(None, parts)))
        if entry.row in self._matching.namesakes:
            self._warn(entry, "Added beside another of this name. If they are one, delete the old.")

    def _change(self, entry: Entry, old: Stored, writes: Writes, more: dict[str, Any]) -> None:
        listed = bool(self.layout.groups)
        replace = listed and (self.options.replace_groups or self.layout.is_export)
        change = Change(self.layout, entry, old, writes, replace)
        self._tally["other_groups"] += listed and change.keeps_other_groups
        if not (differences := change.differences | more):
            self.report.counts["unchanged"] += 1
            return
        writes.changed.append(old.contact_id)
        shown = {name: [str(value) for value in pair] for name, pair in differences.items()}
        writes.history.append((old.id, entry.fields["name"], json.dumps(shown)))
        detail = "; ".join(f"{name}: “{was}” → “{now}”" for name, (was, now) in shown.items())
        self._record(entry, "changed", detail, old.id)
        if "name" in differences and is_stranger(
            *(identify(self.subject, r) for r in (entry, old))
        ):
            self._warn(entry, f"Replaces {old.fields['name']}, who has this {self.subject.key}.")
        for warning in change.warnings:
            self._warn(entry, warning)

    def _record(self, entry: Entry, action: str, detail: str, pk: int = 0) -> None:
        self.report.counts[action] += 1
        self.report.add(entry.row, action, entry.fields["name"], detail)
        self.report.attest(entry.row, pk, detail)

    def _warn(self, entry: Entry, text: str) -> None:
        self.report.add(entry.row, "warning", entry.fields["name"], text)

    @cached_property
    def _opted_out(self) -> OptOuts:
        return stored_opt_outs(self.agency.pk)

    def _opt_out(self, entry: Entry, opt_outs: OptOuts) -> None:
        if known := self._opted_out:
            self._tally["still_out"] += sum(point[:2] in known for point in entry.points)
        for pair, scope in entry.opt_outs.items():
            if pair not in known or (scope and known[pair] not in ("", scope)):
                add_opt_out(known, pair, scope)
                add_opt_out(opt_outs, pair, scope)
                self._tally["opt_outs"] += 1
                self.report.attest(pair, scope)
            elif known[pair] and not scope:
                # A file that knows nothing of scopes must not stop somebody's pages.
                words = SCOPE_WORDS[known[pair]]
                self._warn(entry, f"{' '.join(pair)} opted out of {words} only, and stays so.")
